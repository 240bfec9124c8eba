// Our own pages, as another library reads them. tests/warehouse/ has the same for pyarrow and DuckDB.

import { assertEquals, assertLess } from "@std/assert";
import fc from "fast-check";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { stringify } from "../../mod.ts";
import { toParquet } from "../../src/tables/parquet.ts";

async function parquetOf(field, values) {
  const spec = { format: "csv", escapeFormulas: false, fields: { n: {}, a: field } };
  const csv = stringify(values.map((a) => ({ n: "x", a })), spec);
  const { buffer: file } = await new Response(toParquet([csv], spec)).bytes();
  const chunks = parquetMetadata(file).row_groups.map(({ columns }) => columns[1].meta_data);
  return { file, chunks };
}

const near = (middle, reach) => fc.bigInt({ min: middle - reach, max: middle + reach });
const INTEGERS = [
  near(0n, 3n),
  near(0n, 2n ** 26n),
  near(2n ** 32n, 9n),
  near(-(2n ** 62n), 2n ** 26n),
  near(0n, 2n ** 62n),
];
const texts = fc.string({ unit: fc.constantFrom(..."abé😀"), minLength: 1, maxLength: 9 });
const KINDS = [
  ...INTEGERS.map((values) => [{ type: "bigint" }, values]),
  [{ type: "float" }, fc.integer().map((n) => n / 8 + 0.0625)],
  [{}, texts],
];
const column = fc.constantFrom(...KINDS).chain(([field, value]) =>
  fc.record({
    field: fc.constant(field),
    pool: fc.array(value, { minLength: 1, maxLength: 700, size: "max" }),
    distinct: fc.constantFrom(1, 2, 9, 700),
    nullsIn: fc.constantFrom(0, 0, 1, 2, 50),
  })
);

Deno.test("every encoding gives its values back, with their bounds", async () => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(column, async ({ field, pool, distinct, nullsIn }) => {
      const values = pool.map((_, n) => n % nullsIn === 0 ? null : pool[n % distinct]);
      const { file, chunks: [{ encodings, statistics }] } = await parquetOf(
        { ...field, optional: nullsIn > 0 },
        values,
      );
      assertEquals((await parquetReadObjects({ file })).map(({ a }) => a), values);
      const present = values.filter((value) => value !== null).sort((a, b) => a < b ? -1 : a > b ? 1 : 0);
      assertEquals(statistics.null_count, BigInt(values.length - present.length));
      for (const [bound, value] of [[statistics.min_value, present[0]], [statistics.max_value, present.at(-1)]]) {
        // The footer cuts a long text.
        if (typeof value !== "string" || value.length < 5) assertEquals(bound, value);
      }
      seen.add(encodings.at(-1));
    }),
    { seed: 1, numRuns: 300 },
  );
  assertEquals([...seen].sort(), ["DELTA_BINARY_PACKED", "PLAIN", "RLE_DICTIONARY"]);
});

Deno.test("a long text's bounds still take it in", async () => {
  const [least, greatest] = [`b${"é".repeat(400)}`, `y${"é".repeat(400)}`];
  const { chunks: [{ statistics }] } = await parquetOf({}, ["c", greatest, least]);
  assertEquals([statistics.min_value <= least, statistics.max_value >= greatest], [true, true]);
  assertLess(statistics.max_value.length, 20);
});

Deno.test("a column with few values takes a few bits for each", async () => {
  let seed = 1;
  const cities = Array.from({ length: 70_000 }, () => `City number ${(seed = seed * 48271 % 2147483647) % 16}`);
  const { chunks } = await parquetOf({}, cities);
  assertEquals(chunks.map(({ encodings }) => encodings.at(-1)), ["RLE_DICTIONARY", "RLE_DICTIONARY"]);
  assertLess(Number(chunks[0].total_compressed_size + chunks[1].total_compressed_size), cities.length * 0.55);
});

Deno.test("differences that some readers get wrong are not used", async () => {
  const encodingFor = async (most) => (await parquetOf({ type: "int" }, [0, most, 0])).chunks[0].encodings.at(-1);
  assertEquals([await encodingFor(2 ** 27 - 1), await encodingFor(2 ** 27)], ["DELTA_BINARY_PACKED", "PLAIN"]);
});
