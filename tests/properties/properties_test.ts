import { assert, assertEquals, assertInstanceOf, assertLess } from "@std/assert";
import fc from "fast-check";
import { byteRange, defineLayout, LayoutError, read, RecordError, stringify, write } from "../../mod.ts";
import { PATHS, watchPaths, writeOn } from "../support/paths.ts";
import { cut, rowsOf, transcript } from "../support/reading.ts";
import { damage, damaged, layoutAndRows, text } from "./arbitraries.ts";

const settings = { seed: Number(Deno.env.get("SEED") ?? 1), numRuns: Number(Deno.env.get("RUNS") ?? 600) };

async function written(rows, layout, jit = true) {
  const errors = [];
  const bytes = await new Response(write(rows, layout, { jit, onError: (error) => errors.push(error) })).bytes();
  return { bytes, errors };
}

Deno.test("whatever is written reads back equal, and the rest is refused whole", async () => {
  const counts = { written: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(layoutAndRows, async ({ spec, rows }) => {
      const layout = defineLayout(spec);
      const { bytes, errors } = await written(rows, layout);
      for (const error of errors) {
        assertInstanceOf(error, RecordError);
        assert(/^f\d/.test(error.field) || error.message.includes("found the line"), error.message);
      }
      const kept = rows.filter((_, n) => !errors.some((error) => error.line === n + 1));
      assertEquals(rowsOf(bytes, layout), kept);
      assertEquals((await written(kept, layout, false)).bytes, bytes);
      counts.written += kept.length;
      counts.refused += errors.length;
    }),
    settings,
  );
  assertLess(settings.numRuns, Math.min(counts.written, counts.refused), "both outcomes must be common");
});

/** Both kinds of fast path have taken records, and only the first has generated code. */
function assertEachPathRan(since) {
  const [generated, interpreted, table] = since("taken");
  assertLess(settings.numRuns / 10, Math.min(generated, interpreted));
  assertEquals(table, 0);
  assertEquals(since("compiled").map(Boolean), [true, false, false]);
}

Deno.test("bytes and errors of writing do not depend on the path", () => {
  const since = watchPaths();
  fc.assert(
    fc.property(layoutAndRows, ({ spec, rows }) => {
      const [generated, interpreted, table] = PATHS.map((path) => writeOn(path, rows, defineLayout(spec)));
      assertEquals(generated, table);
      assertEquals(interpreted, table);
    }),
    settings,
  );
  assertEachPathRan(since);
});

Deno.test("an overlap or an encode that changes nothing changes no byte", async () => {
  await fc.assert(
    fc.asyncProperty(layoutAndRows, async ({ spec, rows }) => {
      const slowing = spec.format === "fixed"
        ? { shadow: { ...spec.fields.f0, start: 1 } }
        : { f0: { ...spec.fields.f0, encode: (value) => value } };
      const twice = rows.map((row) => ({ ...row, shadow: row.f0 }));
      const general = await written(twice, defineLayout({ ...spec, fields: { ...spec.fields, ...slowing } }));
      const quick = await written(rows, defineLayout(spec));
      assertEquals(quick.bytes, general.bytes);
      assertEquals(quick.errors.map((error) => error.message), general.errors.map((error) => error.message));
    }),
    settings,
  );
});

Deno.test("CSV without fields reads back with no settings", () => {
  const table = fc.integer({ min: 1, max: 4 }).chain((width) =>
    fc.array(fc.array(text.filter((cell) => cell.isWellFormed()), { minLength: width, maxLength: width }), {
      minLength: 1,
    })
  );
  fc.assert(
    fc.property(table, fc.boolean(), (cells, header) => {
      const layout = defineLayout({ format: "csv", header, escapeFormulas: false });
      const rows = header ? cells.map((row) => Object.fromEntries(row.map((cell, n) => [`c${n}`, cell]))) : cells;
      const refused = [];
      const csv = stringify(rows, layout, { onError: ({ line }) => refused.push(line) });
      assertEquals(rowsOf(csv, layout), rows.filter((_, n) => !refused.includes(n + 1)));
      assertLess(refused.length, 2);
    }),
    settings,
  );
});

Deno.test("rows and errors depend neither on chunks nor on the path", async () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 4 });
  const since = watchPaths();
  await fc.assert(
    fc.asyncProperty(layoutAndRows, damage, sizes, async ({ spec, rows }, changes, sizes) => {
      const layout = defineLayout(spec);
      const bytes = damaged((await written(rows, layout)).bytes, changes);
      const expected = await transcript(bytes, layout, {}, "table");
      for (const path of PATHS) {
        for (const source of [bytes, cut(bytes, sizes)]) {
          assertEquals(await transcript(source, layout, {}, path), expected);
        }
      }
      assertEquals(await transcript(cut(bytes, [1]), layout), expected);
    }),
    settings,
  );
  assertEachPathRan(since);
});

Deno.test("ranges that tile a file give each record once, with its line", async () => {
  let split = 0;
  await fc.assert(
    fc.asyncProperty(
      layoutAndRows,
      fc.array(fc.nat(1000)),
      fc.integer({ min: 1, max: 50 }),
      async ({ spec, rows }, shares, size) => {
        const layout = defineLayout(spec.format === "csv" ? { ...spec, multiline: false } : spec);
        const { bytes } = await written(new Array(30).fill(rows).flat(), layout);
        const file = { readAt: (at) => Promise.resolve(bytes.subarray(at, at + size * 5)) };
        const cuts = [
          0,
          ...shares.map((share) => Math.floor(bytes.length * share / 1000)).sort((a, b) => a - b),
          bytes.length,
        ];
        const found = [];
        try {
          for (let n = 1, firstLine = 1; n < cuts.length; n++) {
            const reader = read(byteRange(file, cuts[n - 1], cuts[n]), layout, { firstLine });
            for await (const row of reader) found.push([reader.line, row]);
            firstLine += reader.lineCount;
          }
        } catch (error) {
          return assertInstanceOf(error, LayoutError);
        }
        assertEquals(found, (await transcript(bytes, layout)).map(({ line, row }) => [line, row]));
        split++;
      },
    ),
    { ...settings, numRuns: Math.ceil(settings.numRuns / 3) },
  );
  assertLess(settings.numRuns / 6, split);
});
