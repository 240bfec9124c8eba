// The fast paths for untyped CSV, wide rows and given text, each against the table path.

import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { RecordError, stringify } from "../../mod.ts";
import { parseOn, PATHS } from "../support/paths.ts";
import { assertSameWriting } from "./same_writing.ts";

const pieces = [
  ..."ab01.-+=@,;|\"'\\# \t\r\né東＝\u00a0\u3000\ufeff\u0085\ud800",
  ..."\udc00…€）＋\u1680\u2003\u2007\u2028\u202f\u205f\u2060",
  "😀",
  "-0",
  "12.50",
  "2024-02-29",
  "2023-02-29",
];
const text = fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((parts) => parts.join(""));
const number = fc.oneof(
  fc.double(),
  // Around the two sizes at which JavaScript turns to an exponent.
  fc.tuple(fc.double({ min: 0.1, max: 10 }), fc.constantFrom(1e-6, -1e-6, 1e21)).map(([n, size]) => n * size),
  fc.integer(),
  fc.tuple(fc.maxSafeInteger(), fc.nat(16), fc.nat(22)).map(([n, cut, scale]) =>
    Math.trunc(n / 10 ** cut) / 10 ** scale
  ),
);
const date = fc.oneof(
  fc.date(),
  fc.date({ min: new Date("0990-01-01"), max: new Date("+010010-01-01") }),
  fc.integer().map((seconds) => new Date(seconds * 1000)),
);
const value = fc.oneof(
  text,
  text,
  number,
  number.map(String),
  fc.oneof(date, fc.bigInt(), fc.maxSafeInteger().map(BigInt), fc.boolean()),
  fc.constantFrom(null, undefined, 7n, -0, "2024-02-29", "0001-12-31"),
);
const dialect = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t", " ", ".", ":", "/", "e"),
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
  { type: "float" },
  { type: "bigint" },
  { type: "bigint", decimals: 2 },
  { type: "boolean" },
  { type: "boolean", true: ["a,b"], false: ["=é"] },
  { type: "boolean", true: ["-"], false: ["no way"], optional: true },
  { type: "date" },
  { type: "date", pattern: "dd/MM/yyyy" },
  { type: "date", pattern: "-yyyy MM,dd" },
  { type: "date", pattern: "yyyy MM dd" },
  { type: "datetime" },
  { type: "datetime", as: "epoch" },
  { type: "datetime", as: "string" },
  { type: "datetime", timeZone: "Europe/Oslo" },
);

const valuesOfType = {
  string: fc.oneof(text, fc.constantFrom("a", "+", "ab")),
  int: fc.oneof(fc.integer(), fc.maxSafeInteger()),
  float: number,
  decimal: fc.oneof(number, number.map(String), fc.integer().map((cents) => (cents / 100).toFixed(2))),
  bigint: fc.oneof(fc.bigInt(), fc.maxSafeInteger().map(BigInt)),
  boolean: fc.boolean(),
  date: date.map((date) => date.toJSON()?.slice(0, 10)),
  datetime: date,
};

function rowsOf(a, b) {
  const whole = fc.record({ a, b }, { noNullPrototype: true });
  const odd = fc.dictionary(fc.constantFrom("a", "b", "c"), value, { noNullPrototype: true });
  return fc.array(fc.oneof({ weight: 6, arbitrary: whole }, odd), { minLength: 8 });
}

const mostlyFitting = ({ type = "string" }) => fc.oneof({ weight: 3, arbitrary: valuesOfType[type] }, value);

Deno.test("CSV cells are written as the table path writes them", () => {
  const untyped = fc.tuple(dialect, rowsOf(value, value)).map(([keys, rows]) => [{ format: "csv", ...keys }, rows]);
  assertSameWriting(untyped, 1500);
  assertSameWriting(untyped.map(([spec, rows]) => [{ ...spec, header: false }, rows.map(Object.values)]), 500);
  const typed = fc.tuple(dialect, field, field).chain(([keys, a, b]) =>
    rowsOf(mostlyFitting(a), mostlyFitting(b)).map((rows) => [{ format: "csv", ...keys, fields: { a, b } }, rows])
  );
  assertSameWriting(typed, 3000);
  // With one field, no other's wrong value hides what it writes.
  assertSameWriting(typed.map(([spec, rows]) => [{ ...spec, fields: { a: spec.fields.a } }, rows]), 3000);

  // Code is generated once a file has proved long.
  const lists = untyped.map(([spec, rows]) => [{ ...spec, header: false }, rows.map(Object.values)]);
  const defaulted = typed.map(([spec, rows]) => [{ ...spec, fields: { ...spec.fields, b: { default: "x,y" } } }, rows]);
  const uneven = fc.constantFrom({ b: "1", a: "2" }, { a: "1" }, { a: "1", b: "2", c: "3" }, ["1"], ["1", "2", "3"]);
  const long = fc.tuple(fc.oneof(untyped, lists, typed, typed, defaulted), uneven)
    .map(([[spec, rows], last]) => [spec, [...Array(20).fill(rows).flat(), last]]);
  assertSameWriting(long, 800);
});

Deno.test("long texts and wide rows are written as the table path writes them", () => {
  const sentence = fc.tuple(text, text, text).map((parts) => parts.join("no mark".repeat(12)));
  const keys = fc.tuple(dialect, fc.constantFrom({}, { fields: { a: {}, b: { optional: true } } }));
  const long = fc.tuple(keys, rowsOf(sentence, fc.oneof(sentence, text)))
    .map(([[keys, fields], rows]) => [{ format: "csv", ...keys, ...fields }, rows]);
  assertSameWriting(long, 1000);
  assertSameWriting(long.map(([spec, rows]) => [spec, Array(15).fill(rows).flat()]), 100);

  const wideRow = fc.array(fc.oneof(value, fc.constant("plain")), { minLength: 14, maxLength: 14 });
  const wide = fc.tuple(dialect, fc.array(wideRow, { minLength: 8 }));
  const named = (cells) => Object.fromEntries(cells.map((cell, n) => [`c${n}`, cell]));
  assertSameWriting(wide.map(([keys, rows]) => [{ format: "csv", ...keys, header: false }, rows]), 300);
  assertSameWriting(wide.map(([keys, rows]) => [{ format: "csv", ...keys }, rows.map(named)]), 300);
});

Deno.test("a Date is written as toJSON spells it, at the turn of each month of each year", () => {
  const rows = [];
  for (let month = 990 * 12; month < 10_002 * 12; month++) {
    const first = Date.UTC(2000, month - 2000 * 12);
    rows.push([new Date(first - 1), new Date(first)]);
  }
  const lines = stringify(rows, { format: "csv", header: false }).split("\n");
  assertEquals(rows.find((row, n) => lines[n] !== row.map((date) => date.toJSON()).join()), undefined);
});

function outcome(data, spec, path = "generated") {
  const errors = [];
  const hear = (error) => errors.push({ ...error.toJSON?.() ?? error });
  try {
    return [parseOn(path, data, spec, { onError: hear, onWarning: hear }), errors];
  } catch (error) {
    if (!(error instanceof RecordError)) throw error;
    return [error.message, errors];
  }
}

function assertSameOnEachPath(data, spec) {
  const [generated, interpreted, table] = PATHS.map((path) => outcome(data, spec, path));
  assertEquals(generated, table);
  assertEquals(interpreted, table);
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
      assertSameOnEachPath(data, spec);
    }),
    { numRuns: 150 },
  );
});

Deno.test("rows without a header are read as the table path reads them", () => {
  const odd = fc.array(fc.tuple(fc.nat(149), fc.nat(14), fc.oneof(text, text.map((cell) => `"${cell}"`))), {
    maxLength: 40,
  });
  const keys = fc.record({
    defaults: fc.record({ trim: fc.constantFrom("none", "start", "end", "both") }),
    skipBlankLines: fc.boolean(),
    strict: fc.boolean(),
    comment: fc.constant("#"),
  }, { requiredKeys: [] });
  fc.assert(
    fc.property(odd, fc.constantFrom(1, 2, 14), keys, (odd, width, keys) => {
      const lines = Array.from({ length: 150 }, (_, row) => Array.from({ length: width }, (_, n) => `${row * n}`));
      for (const [row, cell, text] of odd) lines[row][cell % (width + 1)] = text;
      const [data, spec] = [lines.map((cells) => `${cells}\n`).join(""), { format: "csv", header: false, ...keys }];
      assertSameOnEachPath(data, spec);
    }),
    { numRuns: 600 },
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
    header: fc.boolean(),
  }, { requiredKeys: [] });
  fc.assert(
    fc.property(ends, changes, keys, (end, changes, keys) => {
      const lines = Array.from({ length: 150 }, (_, n) => `${n},2024-02-29,${n % 3 ? `x${n}` : `"y,""${n}"`}`);
      const chars = [...lines.join(end)];
      for (const [at, text] of changes) chars.splice(at, at % 2, text);
      const [data, spec] = [`a,b,c${end}${chars.join("")}${end}`, { format: "csv", ...keys }];
      assertSameOnEachPath(data, spec);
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
      assertEquals(outcome(data, spec), outcome(new TextEncoder().encode(data), spec));
    }),
    { numRuns: 20 },
  );
});

Deno.test("emoji and replacement characters are text, and an invalid byte among them is an error on its line", () => {
  const names = Array.from({ length: 300 }, (_, n) => ["😀", "\ufffd", "a😀\ufffdb", "plain"][n % 4]);
  const lines = names.map((name, n) => new TextEncoder().encode(`${n},${name}\n`));
  const spec = { format: "csv", header: false, fields: { n: { type: "int" }, name: {} } };
  const rows = names.map((name, n) => ({ n, name }));
  const joined = (lines) => Uint8Array.from(lines.flatMap((line) => [...line]));
  assertEquals(outcome(joined(lines), spec), [rows, []]);

  for (const invalid of [[0xff], [0xef, 0xbf], [0xed, 0xa0, 0x80]]) {
    const [found, errors] = outcome(joined(lines.with(200, [0x31, 0x2c, ...invalid, 0x0a])), spec);
    assertEquals(found, rows.toSpliced(200, 1));
    assertEquals(errors.map(({ code, line }) => [code, line]), [["encoding", 201]]);
  }
});
