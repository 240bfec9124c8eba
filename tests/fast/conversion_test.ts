// A conversion gives the same bytes, errors and warnings with its fast path as with no fast path at all.

import { assertEquals, assertLess } from "@std/assert";
import fc from "fast-check";
import { defineLayout, stringify, write } from "../../mod.ts";
import { PieceReader } from "../../src/cli/pieces.ts";
import { Converter } from "../../src/fast/convert/converter.ts";
import { BatchFeed } from "../../src/io/batch_feed.ts";
import { createDecoder } from "../../src/io/decoder.ts";
import { toParquet } from "../../src/tables/parquet.ts";
import { damage, damaged, layoutAndRows, text } from "../properties/arbitraries.ts";
import { cut } from "../support/reading.ts";

const settings = { seed: Number(Deno.env.get("SEED") ?? 1), numRuns: Number(Deno.env.get("RUNS") ?? 250) };
const OUTPUTS = [
  { to: "jsonl" },
  { to: "json" },
  { to: "csv" },
  { to: "tsv", keepFormulas: true },
  { to: "csv", delimiter: "-" },
  { to: "arrow" },
  { to: "parquet" },
];

/** Gives the work's result, and how many rows it converted without making them. */
async function counting(work) {
  const { release } = Converter.prototype;
  let converted = 0;
  Converter.prototype.release = function (length) {
    converted += length;
    return release.call(this, length);
  };
  try {
    return [await work(), converted];
  } finally {
    Converter.prototype.release = release;
  }
}

async function convert(chunks, request, { fast, tolerant = true, ...wanted }) {
  const told = [];
  const bytes = [];
  const keep = (piece) => bytes.push(piece.bytes.toHex());
  const feed = (layout, options, given) =>
    new BatchFeed(chunks, createDecoder(layout, options, fast ? given : { ...given, fast: undefined }));
  const reader = new PieceReader({ namesColumns: false, keepFormulas: false, ...request });
  const listeners = {
    onReject: tolerant ? (error) => told.push(error.toJSON()) : undefined,
    onWarning: ({ message }) => told.push(message),
  };
  let rowCount = 0;
  try {
    for await (const piece of reader.read({ feed }, { ...listeners, ...wanted })) {
      rowCount += piece.rowCount;
      keep(piece);
    }
    keep(reader.rest());
  } catch (error) {
    told.push(error.toJSON());
  }
  return { rowCount, told, bytes: bytes.join("") };
}

/** Gives the number of rows that took the path. */
async function assertSame(source, request, options = {}) {
  const chunks = Array.from(source, (chunk) => chunk.slice());
  const [expected, none] = await counting(() => convert(chunks, request, { ...options, fast: false }));
  const [found, converted] = await counting(() => convert(chunks, request, { ...options, fast: true }));
  const readable = (result) => ({ ...result, bytes: new TextDecoder().decode(Uint8Array.fromHex(result.bytes)) });
  if (JSON.stringify(found) !== JSON.stringify(expected)) assertEquals(readable(found), readable(expected));
  assertEquals(none, 0);
  return converted;
}

const options = fc.record({ tolerant: fc.boolean(), skip: fc.nat(150), limit: fc.integer({ min: 1, max: 200 }) }, {
  requiredKeys: [],
});
const sizes = fc.array(fc.integer({ min: 200, max: 4000 }), { minLength: 1, maxLength: 2 });

/** Without the keys that no loop takes, and with room for most values. */
function withLoop({ escape: _escape, delimiter, eol, fields, ...spec }) {
  const roomy = Object.entries(fields).map((
    [name, field],
  ) => [name, { ...field, ...field.width && !field.storage && { width: field.width + 14 } }]);
  return {
    ...spec,
    ...delimiter?.length === 1 && { delimiter },
    ...eol?.at(-1) === "\n" && { eol },
    fields: Object.fromEntries(roomy),
  };
}

Deno.test("bytes and errors do not depend on the path, for any layout", async () => {
  let runsThatTookIt = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.record({ layoutAndRows, damage, sizes, options, output: fc.constantFrom(...OUTPUTS), selects: fc.boolean() }),
      async ({ layoutAndRows: { spec: drawn, rows }, damage, sizes, options, output, selects }) => {
        const spec = withLoop(drawn);
        // In CSV the first hundred rows settle how values are spelled.
        const many = Array(spec.format === "csv" ? 60 : 10).fill(rows).flat();
        const bytes = await new Response(write(many, defineLayout(spec), { onError() {} })).bytes();
        const select = selects ? Object.keys(spec.fields).reverse().slice(0, 2) : undefined;
        if (await assertSame(cut(damaged(bytes, damage), sizes), { spec, select, ...output }, options)) {
          runsThatTookIt++;
        }
      },
    ),
    { ...settings, numRuns: settings.numRuns * 2 },
  );
  assertLess(settings.numRuns / 4, runsThatTookIt);
});

const cell = fc.oneof(
  text.filter((cell) => cell.isWellFormed()),
  fc.constantFrom("", "-1.5", "=1+1", "a, =b", "a\u00a0b", "a\u202fb", "\\.", "\x7f", "x ", "y".repeat(1100)),
);

Deno.test("nor for CSV without a layout", async () => {
  const table = fc.constantFrom(1, 2, 3, 12).chain((width) =>
    fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 2, maxLength: 8 })
  );
  let runsThatTookIt = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.record({ table, header: fc.boolean(), damage, sizes, options, output: fc.constantFrom(...OUTPUTS) }),
      async ({ table, header, damage, sizes, options, output }) => {
        const names = ['a"', "2020", "__proto__", "é", ..."bcdefghi"].slice(0, table[0].length);
        const lines = [...header ? [names] : [], ...Array(30).fill(table).flat()];
        const csv = stringify(lines, { format: "csv", header: false, escapeFormulas: false }, { onError() {} });
        const chunks = cut(damaged(new TextEncoder().encode(csv), damage), sizes);
        if (await assertSame(chunks, { spec: { format: "csv", header }, ...output }, options)) runsThatTookIt++;
      },
    ),
    settings,
  );
  assertLess(settings.numRuns / 3, runsThatTookIt);
});

Deno.test("nor for numbers, decimals and days of every size", async () => {
  const digits = (most) => fc.string({ unit: fc.constantFrom(..."0019457"), maxLength: most, size: "max" });
  const number = fc.tuple(fc.constantFrom("", "", "-", "+"), digits(16), digits(10))
    .map(([sign, whole, fraction]) => `${sign}${whole || 0}${fraction && `.${fraction}`}`);
  const day = fc.tuple(fc.nat(9999), fc.nat(13), fc.nat(31))
    .map((parts) => parts.map((part, n) => `${part}`.padStart(n ? 2 : 4, "0")).join("-"));
  const fields = {
    float: { width: 28, type: "float" },
    open: { width: 28, type: "decimal" },
    cents: { start: 57, width: 18, type: "decimal", decimals: 2, blank: 0 },
    whole: { width: 17, type: "int" },
    day: { width: 10, type: "date", pattern: "yyyy-MM-dd" },
  };
  const row = fc.tuple(number, number, number, number, day).map(([float, open, cents, whole, day]) =>
    float.padStart(28) + open.padStart(28) + cents.replace(/(\...).*/, "$1").slice(0, 18).padStart(18) +
    whole.split(".")[0].padStart(17) + day + "\n"
  );
  let converted = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 20 }), fc.constantFrom(...OUTPUTS), async (rows, output) => {
      converted += await assertSame([rows.join("")], { spec: { format: "fixed", fields }, ...output });
    }),
    settings,
  );
  assertLess(settings.numRuns * 5, converted);
});

Deno.test("the path takes every row of each kind of file that it is for", async () => {
  const ROWS = 400;
  const money = { type: "decimal", impliedDecimals: 2 };
  const mainframe = { format: "fixed", encoding: "cp037", unit: "byte", framing: "fixed", keepBytes: true };
  const wide = Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`f${n}`, { width: 2, type: "int" }]));
  for (
    const [spec, row, select] of [
      [{ format: "fixed", fields: { a: { width: 6 }, b: { width: 6 } } }, { a: "Zoë", b: "東京" }],
      [{ format: "csv", fields: { a: {}, b: {} } }, { a: 'a "b", c', b: "😀" }],
      [{ format: "csv", fields: { a: { type: "int", optional: true }, b: {} } }, { a: null, b: "x" }],
      [{ format: "csv", fields: { a: money, b: { type: "boolean" }, c: {} } }, { a: "-1.50", b: true, c: "x" }, [
        "b",
        "a",
      ]],
      [{ format: "csv" }, { a: "1", b: "x" }],
      [{ format: "fixed", fields: { a: { repeat: 2, fields: { b: { width: 2 } } } } }, { a: [{ b: "x" }, { b: "y" }] }],
      [{ format: "fixed", fields: wide }, Object.fromEntries(Object.keys(wide).map((name) => [name, 7]))],
      [
        { ...mainframe, fields: { a: { ...money, width: 9, storage: "packed" }, b: { width: 3 } } },
        { a: "-12.50", b: "Zoë" },
      ],
    ]
  ) {
    const bytes = await new Response(write(Array(ROWS).fill(row), defineLayout(spec))).bytes();
    for (const to of ["jsonl", "csv", "parquet"]) {
      const converted = await assertSame([bytes], { spec, select, to });
      assertLess(ROWS - (spec.format === "csv" ? 110 : 10), converted, `${to}: ${JSON.stringify(row)}`);
    }
  }
});

Deno.test("JSON has the bytes that a record keeps", async () => {
  const spec = { format: "fixed", keepBytes: true, fields: { a: { width: 3, type: "int" } } };
  const chunks = ["  1\n002\n  3\n"];
  assertEquals(await assertSame(chunks, { spec, to: "jsonl" }), 3);
  const { bytes } = await convert(chunks, { spec, to: "jsonl" }, { fast: true });
  assertEquals(new TextDecoder().decode(Uint8Array.fromHex(bytes)).split("\n")[1], '{"a":2,"$kept":"utf-8 1:303032"}');
});

Deno.test("toParquet takes the path, unless jit is off", async () => {
  const spec = { format: "fixed", fields: { a: { width: 2 } } };
  const made = (jit) => counting(() => new Response(toParquet(["ab\ncd\nef\n"], spec, { jit })).bytes());
  const [[fast, converted], [plain, none]] = [await made(true), await made(false)];
  assertEquals([fast, converted, none], [plain, 3, 0]);
});
