// The fast paths for untyped CSV, wide rows, given text and totals, each against the table path.

import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { parse, RecordError } from "../../mod.ts";
import { createEncoder } from "../../src/io/encoder.ts";

function written(rows, spec, isFast) {
  const encoder = createEncoder(spec, { onError() {} }, rows);
  if (!isFast) encoder.makeFast = undefined;
  let taken = 0;
  for (const row of rows) {
    const { fast } = encoder;
    if (fast && !fast.counts) {
      const row = fast.row.bind(fast);
      Object.assign(fast, { counts: true, row: (given) => row(given) && ++taken > 0 });
    }
    encoder.add(row);
  }
  encoder.end();
  return { taken, result: [[...encoder.output.take()], encoder.errors.map(({ message }) => message)] };
}

function assertSameWriting(cases, numRuns) {
  let taken = 0;
  const property = fc.property(cases, ([spec, rows]) => {
    const fast = written(rows, spec, true);
    taken += fast.taken;
    assertEquals(fast.result, written(rows, spec, false).result);
  });
  fc.assert(property, { numRuns });
  assert(taken > numRuns / 2, `The fast path took only ${taken} rows`);
}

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
