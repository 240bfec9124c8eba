// The fast path for fixed-width records with types, totals and rules, against the table path.

import { assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { stringify } from "../../mod.ts";
import { createEncoder } from "../../src/io/encoder.ts";
import { assertSameWriting } from "./same_writing.ts";

const pick = fc.constantFrom;
/** Mostly the first, so that most rows are sound. */
const mostly = (usual, ...others) =>
  fc.oneof({ weight: 6, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary: pick(...others) });
const rowsOf = (row) => fc.array(row, { minLength: 10, maxLength: 30 });
const encoding = pick({}, {}, { encoding: "cp037" }, { encoding: "latin1" }, { unit: "byte" });

Deno.test("record types, sequences and totals are written as the table path writes them", () => {
  const amount = fc.constantFrom(
    { type: "decimal", impliedDecimals: 2 },
    { type: "decimal", decimals: 2, round: true },
    { type: "decimal" },
    { type: "float", impliedDecimals: 1 },
    { type: "int", optional: true },
    {},
  );
  const figure = fc.oneof(
    fc.integer({ min: -999, max: 999 }).chain((n) =>
      fc.constantFrom(n, n / 100, `${n}`, (n / 100).toFixed(2), n / 1000)
    ),
    fc.constantFrom(null, undefined, "007.50", "-0.00", "+1.25", "x.25", "1.2e"),
  );
  const item = fc.record({
    kind: fc.constantFrom("I", undefined, undefined, "T"),
    n: fc.constantFrom(undefined, undefined, 2),
    side: fc.constantFrom("C", "D", "é"),
    amount: figure,
  });
  const row = fc.oneof(
    { weight: 5, arbitrary: item.map((record) => ({ type: "item", record })) },
    fc.constant({ type: "tail", record: {} }),
  );
  const cases = fc.tuple(amount, fc.boolean(), fc.boolean(), fc.array(row, { minLength: 8, maxLength: 30 })).map((
    [amount, isNumbered, hasRule, rows],
  ) => [{
    format: "fixed",
    order: "batch:(item+ tail)+",
    records: {
      item: {
        match: [{ start: 1, equals: "I" }],
        fields: {
          kind: { width: 1 },
          n: { width: 2, type: "int", ...isNumbered ? { sequence: true } : { optional: true } },
          side: { width: 1, ...hasRule && { regex: "[CD]" } },
          amount: { width: 8, ...amount },
        },
      },
      tail: {
        match: [{ start: 1, equals: "T" }],
        fields: {
          sum: {
            start: 2,
            width: 12,
            type: "decimal",
            total: { sum: "item.amount", where: { side: "C" }, over: "batch" },
          },
        },
      },
    },
  }, rows]);
  assertSameWriting(cases, 1000);
});

Deno.test("a record that would read back as another type is refused as the table path refuses it", () => {
  const matchOf = (letter) =>
    pick(
      [{ start: 1, equals: letter }],
      [{ start: 1, equals: "A" }],
      [{ start: 1, equals: `${letter}1` }],
      [{ start: 1, equals: `${letter} ` }],
      [{ start: 1, equals: [letter, "é"] }],
      [{ start: 2, equals: "1" }],
      [{ start: 1, regex: `${letter}[12]` }],
      [{ field: "kind", equals: letter }],
      [{ field: "code", equals: [1, 2] }],
      [{ start: 1, equals: letter }, { field: "note", regex: "^x" }],
      [{ start: 1, equals: "A" }, { field: "head.kind", equals: letter }],
      undefined,
    );
  const typeOf = (letter) =>
    fc.tuple(matchOf(letter), pick(3, 8)).map(([match, width]) => ({
      ...match && { match },
      fields: { kind: { width: 1 }, code: { width: 1, type: "int", optional: true }, note: { width, default: "" } },
    }));
  const rowOf = (type) =>
    fc.record({
      kind: mostly(type.toUpperCase(), undefined, "A", "é"),
      code: pick(1, 1, 2, null, undefined),
      note: pick("x", "y", "é", undefined),
    }).map((record) => ({ type, record }));
  const head = { match: [{ start: 2, equals: "H" }], fields: { kind: { width: 1 } } };
  const headRow = pick("A", "B").map((kind) => ({ type: "head", record: { kind } }));
  const order = pick({}, { order: "(head | a | b)*" }, { order: "(head a* b*)*" });
  const rows = fc.tuple(headRow, rowsOf(fc.oneof(rowOf("a"), rowOf("a"), rowOf("b"), rowOf("b"), headRow)));
  const cases = fc.tuple(typeOf("A"), typeOf("B"), order, encoding, rows)
    .map(([a, b, order, keys, rows]) => [{ format: "fixed", ...order, ...keys, records: { head, a, b } }, rows.flat()])
    .filter(([spec]) => loads(spec));
  assertSameWriting(cases, 1500);
});

function loads(spec) {
  try {
    return !!createEncoder(spec);
  } catch {
    return false;
  }
}

Deno.test("rules are kept, and their fields filled in, as the table path does it", () => {
  const some = (keys) => pick({}, keys);
  const fields = fc.record({
    bank: some({ sameAs: "head.bank" }).map((keys) => ({ start: 2, width: 3, ...keys })),
    check: some({ checkDigit: { of: "bank", method: "luhn" } }).map((keys) => ({ width: 1, default: "0", ...keys })),
    trace: pick({}, { type: "int" }, { type: "bigint" }).map((keys) => ({ width: 2, ascending: true, ...keys })),
    amount: pick({}, { min: "0.01" }, { max: 5 }, { regex: "0.*" })
      .map((keys) => ({ width: 6, type: "decimal", decimals: 2, ...keys })),
    name: pick({}, { required: true }, { trim: "none" }, { optional: true }, { values: ["ab", "é"] }, {
      truncate: true,
    })
      .map((keys) => ({ width: 2, ...keys })),
    day: pick({}, { type: "date", min: "2020-01-01" }).map((keys) => ({ width: 10, optional: true, ...keys })),
  });
  const rules = pick([], [{ when: { name: "x" }, next: "head" }], [{ when: { name: "x" }, field: "amount", max: 1 }]);
  const item = fc.record({
    bank: mostly("123", undefined, "124", "1x"),
    check: mostly(undefined, "0", "7"),
    trace: mostly(undefined, "50", 50, 99),
    amount: mostly("1.50", "01.50", "1.5", "1", 0, "0.00", "-1.25", "+1.25", 7.25, "1.255", "1x.25"),
    name: mostly("ab", "x", "", "é", "abc", "a ", "a~", null),
    day: mostly(undefined, "2019-12-31", "2024-02-29"),
  }).map((record) => ({ type: "item", record }));
  const head = { match: [{ start: 1, equals: "H" }], fields: { bank: { start: 2, width: 3 } } };
  const headRow = { type: "head", record: { bank: "123" } };
  const rows = rowsOf(fc.oneof({ weight: 8, arbitrary: item }, fc.constant(headRow)));
  const cases = fc.tuple(fields, rules, encoding, some({ characters: " -z" }), rows)
    .map(([fields, rules, keys, characters, rows]) => {
      const records = { head, item: { match: [{ start: 1, equals: "I" }], fields, rules } };
      return [{ format: "fixed", order: "(head item*)+", ...keys, ...characters, records }, [headRow, ...rows]];
    });
  assertSameWriting(cases, 1500);
});

Deno.test("text that blanks would change is refused in any row", () => {
  for (const trim of ["none", "start"]) {
    const spec = { format: "fixed", fields: { a: { width: 4, trim }, b: { width: 1 } } };
    const rows = (a) => [{ a: "abcd", b: "x" }, { a, b: "y" }];
    assertEquals(stringify(rows("efgh"), spec), "abcdx\nefghy\n");
    assertThrows(() => stringify(rows("ef"), spec), Error, 'would read back as "ef  "');
  }
});

Deno.test("a count of all records takes in the filler that is given after it, and any padding", () => {
  const of = (kind, fields = {}) => ({ match: [{ start: 1, equals: kind }], fields });
  const all = { start: 2, width: 3, type: "int", total: { count: "*" } };
  const records = { item: of("I"), foot: of("F", { all }), pad: of("P") };
  const row = (type) => ({ type, record: {} });
  for (const padding of [{}, { padding: { type: "pad", block: 4 } }]) {
    for (const fillers of [0, 1, 2, 3, 150]) {
      const rows = [row("item"), row("foot"), ...Array(fillers).fill(row("pad"))];
      const lines = stringify(rows, { format: "fixed", order: "item foot pad*", records, ...padding }).split("\n");
      const count = padding.padding ? Math.ceil(rows.length / 4) * 4 : rows.length;
      assertEquals([Number(lines[1].slice(1)), lines.length - 1], [count, count]);
    }
  }
});
