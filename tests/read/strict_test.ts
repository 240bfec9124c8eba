import { assert, assertEquals, assertLess, assertThrows } from "@std/assert";
import fc from "fast-check";
import { defineLayout, parse, read, RecordError, stringify } from "../../mod.ts";
import { assertUnreadable, csv, fixed, outcome, rowsOf } from "../support/reading.ts";

const strict = true;

Deno.test("strict refuses text in a gap, wherever the gap is", () => {
  const fields = { a: { start: 2, width: 1 }, b: { gap: 1, repeat: 2, width: 2, fields: { c: { width: 1 } } } };
  const layout = fixed(fields, { strict, length: 8 });
  assertEquals(rowsOf(" a b c  \n", layout).length, 1);
  for (const at of [0, 2, 4, 6, 7]) {
    assertUnreadable(` a b c  \n${[..." a b c  "].with(at, "x").join("")}\n`, layout, { line: 2, column: at + 1 });
  }
  const counted = fixed({
    n: { width: 1, type: "int" },
    items: { width: 1, repeat: 3, repeatFrom: "n" },
    z: { gap: 1, width: 1 },
  }, { strict });
  assertEquals(rowsOf("1a z\n2ab z\n", counted).length, 2);
  assertUnreadable("1abz\n", counted, { column: 3 });
});

Deno.test("strict takes what match tests for a field", () => {
  const records = {
    a: { match: [{ start: 1, equals: "AA" }], fields: { n: { start: 4, width: 1 } } },
    b: { match: [{ start: 1, regex: "B\\d+" }], fields: { n: { start: 4, width: 1 } } },
  };
  const layout = defineLayout({ format: "fixed", strict, records });
  assertEquals(rowsOf("AA 1\nB122\n", layout).length, 2);
  assertUnreadable("AAx1\n", layout, { column: 3 });
});

Deno.test("keys that are given outrank strict", () => {
  const fields = { a: { width: 2 }, b: { width: 2 } };
  for (const [text, keys] of [["ab\n", { lengthCheck: "blanks" }], ["abcd\n\n", { skipBlankLines: true }]]) {
    assertUnreadable(text, fixed(fields, { strict }), { code: "length" });
    assertEquals(rowsOf(text, fixed(fields, { strict, ...keys })).length, 1);
  }
  assertUnreadable('a,b\n1,2\n3,12" pipe\n', csv(undefined, { strict }), { code: "quote", line: 3, column: 5 });
  assertEquals(rowsOf('a,b\n3,12" pipe\n', csv(undefined, { strict, quote: "" })), [{ a: "3", b: '12" pipe' }]);
  assertUnreadable("Title\na,b\n1,2\n", csv({ a: {} }, { strict }), { code: "header", says: '"skipLines": 1' });
});

const text = fc.string({ unit: fc.constantFrom(...'abXY12 é,"'), minLength: 1, maxLength: 6 }).map((text) =>
  text.trim() || "x"
);
const cents = fc.integer({ min: -99_999, max: 99_999 }).map((n) => (n / 100).toFixed(2));
const day = fc.date({ min: new Date("1990"), max: new Date("2040"), noInvalidDate: true }).map((at) =>
  at.toJSON().slice(0, 10)
);
const KINDS = [
  [{}, 6, text],
  [{ optional: true }, 6, fc.option(text)],
  [{ type: "int", decimalMark: "." }, 5, fc.integer({ min: -999, max: 9999 })],
  [{ type: "decimal", impliedDecimals: 2, decimalMark: "." }, 7, cents],
  [{ type: "decimal", decimals: 2, decimalMark: ",", groupMark: "." }, 8, cents],
  [{ type: "decimal", impliedDecimals: 2, sign: "overpunch", decimalMark: "." }, 6, cents],
  [{ type: "date", pattern: "dd/MM/yyyy" }, 10, day],
  [{ type: "boolean", true: ["Y"], false: ["N"] }, 1, fc.boolean()],
];

const file = fc.tuple(
  fc.boolean(),
  fc.array(fc.tuple(fc.constantFrom(...KINDS), fc.nat(1)), { minLength: 2, maxLength: 5 }),
  fc.constantFrom("\n", "\r\n"),
)
  .chain(([isFixed, kinds, eol]) => {
    const fields = Object.fromEntries(
      kinds.map(([[keys, width], gap], n) => [`f${n}`, isFixed ? { ...keys, width, gap } : keys]),
    );
    const row = fc.record(Object.fromEntries(kinds.map(([kind], n) => [`f${n}`, kind[2]])), { noNullPrototype: true });
    const spec = isFixed
      ? { format: "fixed", fields }
      : { format: "csv", delimiter: ",", escapeFormulas: false, fields };
    return fc.record({
      spec: fc.constant(spec),
      eol: fc.constant(eol),
      rows: fc.array(row, { minLength: 2, maxLength: 8 }),
    });
  });
const damage = fc.record({
  how: fc.constantFrom("lose", "add", "change", "cut"),
  line: fc.nat(),
  at: fc.nat(),
  char: fc.constantFrom(...'07xA ,."-\t\n\r\0é'),
});

/** The fields that hold the character at `at`, or that an insertion there touches. */
function fieldsAt(line, at, { format, fields }) {
  const names = Object.keys(fields);
  if (format === "csv") return [names[line.slice(0, at).replace(/"[^"]*("|$)/g, "").split(",").length - 1]];
  let end = 0;
  return names.filter((name) => (end += fields[name].gap + fields[name].width) > at && end - fields[name].width <= at);
}

Deno.test("under strict, a damaged line is an error or changes only the field that was hit", () => {
  const counts = { refused: 0, changed: 0 };
  fc.assert(
    fc.property(file, damage, ({ spec, eol, rows }, { how, line, at, char }) => {
      const layout = defineLayout({ ...spec, strict });
      const written = [];
      const lines = stringify(rows, layout, { onError: (error) => written.push(error) }).split("\n");
      fc.pre(written.length === 0);
      assertEquals(rowsOf(lines.join(eol), layout), rows);

      const index = line % rows.length;
      const number = index + (spec.format === "csv" ? 1 : 0);
      const before = lines[number];
      at %= before.length;
      const after = before.slice(0, at) +
        { lose: before.slice(at + 1), add: char + before.slice(at), change: char + before.slice(at + 1), cut: "" }[how];
      fc.pre(after.trim() !== "");
      const found = outcome(lines.with(number, after).join(eol), layout);
      assertEquals(found.rows.slice(0, index), rows.slice(0, index));
      if (found.errors.length > 0) return void counts.refused++;

      const hit = fieldsAt(before, at, spec);
      const others = (row, n) => Object.entries(row).filter(([name]) => n !== index || !hit.includes(name));
      assertEquals(found.rows.map(others), rows.map(others));
      counts.changed++;
    }),
    { seed: Number(Deno.env.get("SEED") ?? 1), numRuns: Number(Deno.env.get("RUNS") ?? 2000) },
  );
  assertLess(200, Math.min(counts.refused, counts.changed), "both outcomes must be common");
});

Deno.test("short lines of a very wide layout are read a few at a time, or refused where all are kept", async () => {
  const layout = fixed({ a: { width: 1, repeat: 100_000 } });
  const reader = read(["x\n".repeat(2000)], layout);
  assertEquals((await reader.next()).value.a.length, 100_000);
  assertLess(reader.lineCount, 20);
  await reader.return();
  const lines = [];
  for await (const { a } of read([`${"x\n".repeat(29)}y`], layout)) lines.push(a[0]);
  assertEquals(lines.join(""), `${"x".repeat(29)}y`);
  assert(assertThrows(() => parse("x\n".repeat(2000), layout), RecordError).code === "limit");
  assertUnreadable("x\n", fixed({ a: { width: 1e9, trim: "none" } }), { code: "limit" });
});
