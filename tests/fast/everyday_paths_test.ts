// The fast paths for untyped CSV, wide rows and given text, each against the table path.

import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { parse, RecordError } from "../../mod.ts";
import { assertSameWriting } from "./same_writing.ts";

const pieces = [
  ..."ab01.-+=@,;|\"'\\# \t\r\né東＝\u00a0\u3000\ufeff\u0085\ud800",
  "😀",
  "-0",
  "12.50",
  "2024-02-29",
  "2023-02-29",
];
const text = fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((parts) => parts.join(""));
const number = fc.oneof(
  fc.double(),
  fc.integer(),
  fc.tuple(fc.maxSafeInteger(), fc.nat(16), fc.nat(9)).map(([n, cut, scale]) =>
    Math.trunc(n / 10 ** cut) / 10 ** scale
  ),
);
const value = fc.oneof(
  text,
  text,
  number,
  number.map(String),
  fc.constantFrom(null, undefined, true, 7n, new Date(0), -0),
);
const dialect = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t", " ", "."),
  quote: fc.constantFrom("'", "«"),
  escape: fc.constant("\\"),
  encoding: fc.constantFrom("windows-1252", "shift_jis"),
  eol: fc.constantFrom("\r\n", "\n", "~"),
  comment: fc.constant("#"),
  multiline: fc.boolean(),
  quotedNulls: fc.boolean(),
  escapeFormulas: fc.boolean(),
}, { requiredKeys: [] }).chain((keys) =>
  fc.subarray(Object.entries(keys), { maxLength: Math.min(3, Object.keys(keys).length) }).map(Object.fromEntries)
);
const field = fc.constantFrom(
  {},
  { optional: true },
  { values: ["a", "+"] },
  { type: "int" },
  { type: "float", optional: true },
  { type: "float", decimals: 2 },
  { type: "decimal" },
  { type: "decimal", decimals: 2 },
  { type: "date" },
);

Deno.test("CSV cells are written as the table path writes them", () => {
  const rows = fc.array(fc.record({ a: value, b: value }, { noNullPrototype: true }), { minLength: 8 });
  const untyped = fc.tuple(dialect, rows).map(([keys, rows]) => [{ format: "csv", ...keys }, rows]);
  assertSameWriting(untyped, 1500);
  assertSameWriting(untyped.map(([spec, rows]) => [{ ...spec, header: false }, rows.map(Object.values)]), 500);
  const typed = fc.tuple(untyped, field, field).map(([[spec, rows], a, b]) => [{ ...spec, fields: { a, b } }, rows]);
  assertSameWriting(typed, 3000);

  // Code is generated once a file has proved long.
  const lists = untyped.map(([spec, rows]) => [{ ...spec, header: false }, rows.map(Object.values)]);
  const defaulted = typed.map(([spec, rows]) => [{ ...spec, fields: { ...spec.fields, b: { default: "x,y" } } }, rows]);
  const uneven = fc.constantFrom({ b: "1", a: "2" }, { a: "1" }, { a: "1", b: "2", c: "3" }, ["1"], ["1", "2", "3"]);
  const long = fc.tuple(fc.oneof(untyped, lists, typed, typed, defaulted), uneven)
    .map(([[spec, rows], last]) => [spec, [...Array(20).fill(rows).flat(), last]]);
  assertSameWriting(long, 800);
});

function outcome(data, spec, jit) {
  const errors = [];
  const hear = (error) => errors.push({ ...error.toJSON?.() ?? error });
  try {
    return [parse(data, spec, { jit, onError: hear, onWarning: hear }), errors];
  } catch (error) {
    if (!(error instanceof RecordError)) throw error;
    return [error.message, errors];
  }
}

Deno.test("a wide row is read as the table path reads it", () => {
  const odd = fc.array(fc.tuple(fc.nat(119), fc.nat(59), fc.oneof(text, text.map((cell) => `"${cell}"`))), {
    maxLength: 12,
  });
  fc.assert(
    fc.property(odd, fc.boolean(), (odd, isTyped) => {
      const names = Array.from({ length: 60 }, (_, n) => `c${n}`);
      const lines = Array.from({ length: 120 }, (_, row) => names.map((_, n) => `${row * n}`));
      for (const [row, cell, text] of odd) lines[row][cell] = text;
      const fields = Object.fromEntries(names.slice(3).map((name, n) => [name, n % 2 ? { type: "int" } : {}]));
      const data = [names, ...lines].map((cells) => `${cells}\n`).join("");
      const spec = { format: "csv", ...isTyped && { fields } };
      assertEquals(outcome(data, spec, true), outcome(data, spec, false));
    }),
    { numRuns: 150 },
  );
});

Deno.test("line ends and other controls in rows are read as the table path reads them", () => {
  const ends = fc.constantFrom("\n", "\r\n", "\r");
  const stray = fc.constantFrom(
    "\n",
    "\r",
    "\r\n",
    "\t",
    "\0",
    "\v",
    "\x1a",
    ",",
    '"',
    " ",
    "😀",
    "\n,,\n",
    "\na,b,c\n",
  );
  const changes = fc.array(fc.tuple(fc.nat(3000), stray), { maxLength: 8 });
  const keys = fc.record({
    eol: ends,
    strict: fc.boolean(),
    skipTrailingLines: fc.constant(1),
    fields: fc.constant({ a: { type: "int" }, b: { type: "date" }, c: {} }),
  }, { requiredKeys: [] });
  fc.assert(
    fc.property(ends, changes, keys, (end, changes, keys) => {
      const lines = Array.from({ length: 150 }, (_, n) => `${n},2024-02-29,${n % 3 ? `x${n}` : `"y,""${n}"`}`);
      const chars = [...lines.join(end)];
      for (const [at, text] of changes) chars.splice(at, at % 2, text);
      const [data, spec] = [`a,b,c${end}${chars.join("")}${end}`, { format: "csv", ...keys }];
      assertEquals(outcome(data, spec, true), outcome(data, spec, false));
    }),
    { numRuns: 800 },
  );
});

Deno.test("long text gives the rows and the places of its bytes", () => {
  fc.assert(
    fc.property(fc.array(text, { minLength: 3 }), fc.constantFrom("", "\ufeff"), (cells, mark) => {
      const lines = Array.from(
        { length: 9000 },
        (_, n) => `${n % 997 ? n : "x"},é東😀${JSON.stringify(cells[n % cells.length]).replace(/[",\\]/g, "")}.\n`,
      );
      const data = `${mark}a,b\n${lines.join("")}`;
      const spec = { format: "csv", fields: { a: { type: "int" }, b: {} } };
      assertEquals(outcome(data, spec, true), outcome(new TextEncoder().encode(data), spec, true));
    }),
    { numRuns: 20 },
  );
});
