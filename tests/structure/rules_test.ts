import { assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { byteRange, defineLayout, LayoutError, parse, patch, read, RecordError, stringify, write } from "../../mod.ts";
import { assertUnreadable, assertUnwritable, bytesOf, csv, fixed, outcome, rowsOf } from "../support/reading.ts";

const VALUE_RULES = [
  [{ required: true }, "a", ""],
  [{ required: true, trim: "none" }, " a", "  "],
  [{ regex: "[A-Z]+|x" }, "AB", "ABx"],
  [{ regex: "[0-9]{3}" }, "007", "07"],
  [{ type: "int", min: 1, max: 9 }, 9, 10],
  [{ type: "decimal", max: "9007199254740992.1" }, "9007199254740992.10", "9007199254740992.11"],
  [{ type: "decimal", min: 0.01 }, "0.01", "0.00"],
  [{ type: "bigint", min: 0 }, 0n, -1n],
  [{ type: "date", min: "2020-01-01" }, "2020-01-01", "2019-12-31"],
  [{ type: "datetime", max: "2020-01-01T00:00:00Z" }, new Date(0), new Date(2e12)],
  [{ checkDigit: { method: "luhn" } }, "79927398713", "79927398710"],
  [{ checkDigit: { method: "iban" } }, "GB82WEST12345698765432", "GB82WEST12345698765423"],
  [{ checkDigit: { method: "mod97" } }, "79444", "79445"],
  [{ checkDigit: { weights: [3, 7, 1] } }, "021000021", "021000022"],
  [{ checkDigit: { weights: [10, 9, 8, 7, 6, 5, 4, 3, 2], modulus: 11 } }, "080442957X", "0804429571"],
];

for (const [keys, good, bad] of VALUE_RULES) {
  Deno.test(`${JSON.stringify(keys)} holds on reading and writing, early and late in a file`, () => {
    for (const [make, place] of [[csv, {}], [fixed, { width: 26, trim: keys.trim && "end" }]]) {
      const layoutOf = (own) => make({ id: { ...place, type: "int" }, value: { ...own, ...place } });
      const [layout, lenient] = [layoutOf(keys), layoutOf({ type: keys.type })];
      const rows = Array.from({ length: 500 }, (_, id) => ({ id, value: good }));
      assertEquals(rowsOf(stringify(rows, layout), layout), rows);
      for (const id of [0, 450]) {
        const broken = rows.with(id, { id, value: make === fixed && bad === "  " ? "" : bad });
        assertUnwritable(broken, layout, { code: "value", field: "value", line: id + 1 });
        const found = outcome(stringify(broken, lenient), layout);
        assertEquals([found.errors.map((error) => error.field), found.rows], [["value"], rows.toSpliced(id, 1)]);
      }
    }
  });
}

Deno.test("a blank passes every rule but required, and rules reach into arrays", () => {
  const layout = fixed({
    a: { width: 2, regex: "x" },
    n: { width: 1, type: "int", optional: true, min: 5, repeat: 2 },
  });
  assertEquals(rowsOf("  5 ", layout), [{ a: "", n: [5, null] }]);
  assertUnreadable("x 54", layout, { field: "n[1]", says: "at least 5" });
});

const BATCHES = {
  format: "fixed",
  defaults: { pad: "0" },
  order: "batch:(head (item note?)+ foot)+ pad*",
  padding: { type: "pad", block: 4 },
  records: {
    head: {
      match: [{ start: 1, equals: "H" }],
      fields: { number: { start: 2, width: 2, type: "int", ascending: true }, kind: { width: 1, values: ["A", "B"] } },
    },
    item: {
      match: [{ start: 1, equals: "I" }, { field: "batch.kind", equals: ["A", "B"] }],
      fields: {
        id: { start: 2, width: 3, ascending: { over: "batch" } },
        check: { width: 1, checkDigit: { of: "id", method: "luhn" } },
        side: { width: 1 },
        amount: { width: 3, type: "int", signFrom: { field: "side", negative: "D", positive: "C" } },
      },
      rules: [
        { description: "kind B takes no debit", when: { "batch.kind": "B" }, field: "amount", min: 0 },
        { description: "a large item has a note", when: { amount: { min: 900 } }, next: "note" },
        { warning: true, field: "amount", not: 13 },
      ],
    },
    note: { match: [{ start: 1, equals: "N" }], fields: {} },
    foot: {
      match: [{ start: 1, equals: "F" }],
      fields: {
        number: { start: 2, width: 2, type: "int", sameAs: "batch.number", description: "Batch Number" },
        net: { width: 4, type: "int", total: { sum: "item.amount", over: "batch" } },
      },
    },
    pad: { match: [{ start: 1, equals: "99" }], fields: {} },
  },
};
const batches = defineLayout(BATCHES);
const row = (type, record = {}) => ({ type, record });
const batch = (
  kind,
  ...amounts
) => [row("head", { kind }), ...amounts.map((amount) => row("item", { amount })), row("foot")];
const TEXT = "H01A\nI0018C005\nI0026D007\nF01-002\nH02B\nI0034C001\nF020001\n99\n";

Deno.test("what follows from other values is filled in, from a stream too", async () => {
  const rows = [...batch("A", 5, -7), ...batch("B", 1)];
  assertEquals(stringify(rows, batches), TEXT);
  assertEquals(await new Response(write(rows.values(), batches)).text(), TEXT);
  assertEquals(rowsOf(TEXT, batches)[2], row("item", { id: "002", check: "6", side: "D", amount: -7 }));
  assertEquals(rowsOf(TEXT, batches, { select: ["amount"] })[2], row("item", { amount: -7 }));
});

Deno.test("each fault between records is one error, and what follows from it names it as its cause", () => {
  const faults = [
    ["F01-", "F03-", 4, '"number" (Batch Number) of "foot" at line 4, column 2: expected 1, as in "batch.number"'],
    ["I0026", "I0018", 3, 'expected more than "001"'],
    ["I0026", "I0027", 3, 'expected the check digit "6" for "002"'],
    ["C005", "X005", 2, 'expected a sign in "side"'],
    ["C001", "D001", 6, "kind B takes no debit"],
    ["H02B", "H02Z", 5, '"values"'],
    ["I0018", "?0018", 2, "expected a record of type"],
    ["H02B\n", "", 5, '"order"'],
    ["99\n", "", 7, "expected blocks of 4 records, found 7"],
  ];
  for (const [from, to, line, says] of faults) {
    const text = TEXT.replace(from, to) + (to === "" && line === 5 ? "99\n" : "");
    assertUnreadable(text, batches, { line, says });
    const [first, ...others] = outcome(text, batches).errors;
    assertEquals(others.filter((error) => error.cause !== first).map((error) => error.message), [], to);
  }
});

Deno.test("a rule may ask for the next record, or only warn", () => {
  assertUnwritable(batch("A", 900), batches, { code: "order", says: "a large item has a note" });
  const noted = stringify(batch("A", 13, 900).toSpliced(3, 0, row("note")), batches);
  const heard = [];
  parse(noted, batches, { onWarning: ({ code, line }) => heard.push([code, line]) });
  assertEquals(heard, [["rule", 2]]);
  assertUnreadable(noted.replace("N\n", ""), batches, { code: "order", line: 4 });
});

Deno.test("a refused row leaves no trace in what is filled in", () => {
  const errors = [];
  const rows = [...batch("A", 5, -7), ...batch("B", -9, 1)];
  assertEquals(stringify(rows, batches, { onError: (error) => errors.push(error.line) }), TEXT);
  assertEquals(errors, [6]);
});

Deno.test("runs of records give what single records give, whatever is damaged", () => {
  const { side: _, amount, ...others } = BATCHES.records.item.fields;
  const item = { ...BATCHES.records.item, fields: { ...others, amount: { ...amount, signFrom: undefined } } };
  const layout = defineLayout({ ...BATCHES, characters: " -~", records: { ...BATCHES.records, item } });
  const amounts = Array.from({ length: 300 }, (_, n) => n % 11);
  const text = stringify([...batch("A", ...amounts), ...batch("B", ...amounts)], layout);
  assertEquals(rowsOf(text, layout).length, 604);
  const damage = fc.tuple(fc.nat(text.length), fc.constantFrom("", "0", "9", "-", "H", "\n", "\x01", "é"));
  fc.assert(fc.property(damage, ([at, char]) => void outcome(text.slice(0, at) + char + text.slice(at + 1), layout)), {
    seed: 14,
    numRuns: 200,
  });
});

Deno.test("decimals come from another field, and are never rounded in silence", () => {
  const layout = fixed({
    places: { width: 1, type: "int" },
    sum: { width: 5, type: "decimal", decimalsFrom: "places", pad: "0" },
  });
  assertEquals(rowsOf("201250\n001250\n3-0005", layout).map((row) => row.sum), ["12.50", "1250", "-0.005"]);
  assertEquals(stringify([{ places: 2, sum: "12.5" }, { sum: "-0.005" }], layout), "201250\n3-0005\n");
  assertUnwritable([{ places: 1, sum: "1.25" }], layout, { code: "overflow", field: "sum" });
  assertEquals(patch("201250", layout, { sum: "3" }), "200300");
});

Deno.test("a total nets debits against credits", () => {
  const total = { sum: "item.amount", where: { side: "C" }, minus: { where: { side: "D" } } };
  const layoutOf = (keys) =>
    defineLayout({
      format: "csv",
      order: "item* end",
      records: {
        item: { match: [{ column: 1, equals: ["C", "D"] }], fields: { side: {}, amount: { type: "decimal" } } },
        end: {
          match: [{ column: 1, equals: "E" }],
          fields: { net: { column: 2, type: "decimal", total: { ...total, ...keys } } },
        },
      },
    });
  const rows = [row("item", { side: "C", amount: "1.5" }), row("item", { side: "D", amount: "4.25" }), row("end")];
  assertEquals(stringify(rows, layoutOf({})), "C,1.5\nD,4.25\nE,-2.75\n");
  assertEquals(stringify(rows, layoutOf({ absolute: true })), "C,1.5\nD,4.25\nE,2.75\n");
  assertUnreadable("C,1.5\nD,4.25\nE,5.75\n", layoutOf({}), { code: "total" });
});

Deno.test("characters, trimLines, newline and finalEol shape the lines", async () => {
  const layout = fixed({ a: { width: 2 }, b: { width: 3 } }, {
    characters: "A-Z ",
    trimLines: true,
    newline: "\r\n",
    finalEol: false,
    strict: true,
  });
  const rows = [{ a: "A", b: "B" }, { a: "C", b: "" }];
  assertEquals(stringify(rows, layout), "A B\r\nC");
  assertEquals(await new Response(write(rows.values(), layout)).text(), "A B\r\nC");
  assertEquals([rowsOf("A B\nC\n", layout), stringify([], layout)], [rows, ""]);
  assertUnreadable("A BéC", layout, { field: "b", column: 4, says: '"characters"' });
  assertUnwritable([{ a: "A", b: "😀" }], layout, { field: "b", says: '"😀"' });
  assertThrows(() => patch("A B", layout, { a: "x" }), RecordError, '"characters"');
});

Deno.test("patch keeps to the rules, and a byte range to those within a record", async () => {
  const layout = fixed({ n: { width: 1, type: "int", max: 5 } });
  assertThrows(() => patch("1", layout, { n: 6 }), RecordError, "at most 5");
  const file = new Blob([bytesOf("1\n2\n")]);
  assertEquals(await Array.fromAsync(read(byteRange(file, 2, 4), layout)), [{ n: 2 }]);
  assertThrows(
    () => read(byteRange(file, 2, 4), fixed({ n: { width: 1, ascending: true } })),
    LayoutError,
    "ascending",
  );
});

Deno.test("a count in the last row takes in the padding that follows it", () => {
  const of = (kind, fields = {}) => ({ match: [{ start: 1, equals: kind }], fields });
  const counted = { all: { start: 2, width: 2, type: "int", total: { count: "*" } } };
  const layout = defineLayout({
    format: "fixed",
    order: "item+ foot pad*",
    padding: { type: "pad", block: 4 },
    records: { item: of("I"), foot: of("F", counted), pad: of("P") },
  });
  for (const [items, count] of [[1, 4], [2, 4], [3, 4], [4, 8]]) {
    const rows = [...Array(items).fill({ type: "item", record: {} }), { type: "foot", record: {} }];
    assertEquals(stringify(rows, layout), `${"I\n".repeat(items)}F ${count}\n${"P\n".repeat(count - items - 1)}`);
  }
});

Deno.test("a rule that cannot work is refused with its path", () => {
  const withRule = (rule) => ({ ...BATCHES, rules: [rule] });
  const withField = (keys) => ({ format: "csv", fields: { a: keys } });
  const specs = [
    [withRule({ field: "batch.knd", equals: "A" }), "rules[0].field"],
    [withRule({ field: "amount" }), "rules[0]"],
    [withRule({ next: "nobody" }), "rules[0].next"],
    [withField({ type: "date", min: 5 }), "fields.a.min"],
    [withField({ regex: "(" }), "fields.a.regex"],
    [withField({ checkDigit: {} }), "fields.a.checkDigit"],
    [withField({ ascending: { over: "batch" } }), "fields.a.ascending.over"],
    [withField({ sameAs: "b" }), "fields.a"],
    [{ ...BATCHES, padding: { type: "none", block: 2 } }, "padding.type"],
    [{ ...BATCHES, characters: "]" }, "characters"],
  ];
  for (const [spec, path] of specs) assertEquals(assertThrows(() => defineLayout(spec), LayoutError).path, path);
});
