// ./mini gives the full reader's rows, or an error.

import { assert, assertEquals, assertInstanceOf, assertLess } from "@std/assert";
import fc from "fast-check";
import * as full from "../../mod.ts";
import * as mini from "../../src/mini/mod.ts";
import { damage, damaged } from "../properties/arbitraries.ts";
import { bytesOf, cut } from "../support/reading.ts";

const settings = { seed: Number(Deno.env.get("SEED") ?? 1), numRuns: Number(Deno.env.get("RUNS") ?? 1500) };
const some = fc.constantFrom;
const keysFrom = (choices) =>
  fc.record(Object.fromEntries(Object.entries(choices).map(([key, values]) => [key, some(...values)])), {
    requiredKeys: [],
  });

const NUMBER = { decimalMark: [undefined, undefined, "."], groupMark: [undefined, undefined, " ", ",", ""] };
const FRACTION = fc.oneof(
  keysFrom({ ...NUMBER, decimals: [2, 3] }),
  keysFrom({ impliedDecimals: [2], decimalMark: [","] }),
);
/** By builder: its keys, values to write, and texts that people type. */
const KINDS = {
  text: [keysFrom({ trim: ["both", "start", "end", "none"] }), [
    "",
    "a",
    " b ",
    'c"d',
    "e,f",
    "g;h",
    "é😀",
    "=1+1",
    "x\ny",
    "NA",
    "\ufeffz",
  ], ["f0", "12,50", "\t"]],
  int: [keysFrom(NUMBER), [0, -7, 1234, 1234567], ["1,234", "1.234", "2.000", "+5", "7-", "(3)", "1 234", "1,5"]],
  float: [FRACTION, [0, -1.5, 1.234, 1234.5, 1e21], ["1,5", "1.234", "1,234", "1.234,5", "1,234.5", "1e3", ".5"]],
  decimal: [FRACTION, ["0", "-1.50", "1.234", "12345.678"], ["1,5", "1.234", "0.125", "1.234.567", "1,234,567"]],
  boolean: [keysFrom({ true: [["J"]], false: [["N"], [""]] }), [true, false], ["yes", "0", "J"]],
  date: [keysFrom({ pattern: ["yyyyMMdd", "d/M/yyyy", "%d.%m.%y"], pivot: [1950] }), ["2024-02-29", "1999-12-01"], [
    "03/04/2024",
    "31.03.24",
    "2024-02-30",
    "20240101",
  ]],
  datetime: [keysFrom({ pattern: ["yyyyMMddHHmm"] }), [new Date(0), new Date(1.7e12 + 1)], [
    "2024-01-02 3:04 PM",
    "2024-01-02T03:04+02:00",
  ]],
};

const columnFor = (isFixed) =>
  some("text", ...Object.keys(KINDS)).chain((kind) =>
    fc.record({
      kind: fc.constant(kind),
      own: KINDS[kind][0],
      common: keysFrom({ optional: [true], nulls: [["NA"], [""]] }),
      place: isFixed ? keysFrom({ width: [3, 12], align: ["left", "right"], pad: ["0", "*", " "] }) : fc.constant({}),
    })
  );

const cases = fc.boolean().chain((isFixed) =>
  fc.record({
    isFixed: fc.constant(isFixed),
    columns: fc.array(columnFor(isFixed), { minLength: 1, maxLength: 4 }),
    keys: isFixed
      ? keysFrom({
        lengthCheck: ["blanks", "exact"],
        newline: ["\r\n", "\r"],
        encoding: ["utf-8", "windows-1252", "utf-16le", "shift_jis"],
      })
      : keysFrom({
        header: [true, false],
        delimiter: [",", ";", "\t", "||"],
        quote: ['"', "'", ""],
        newline: ["\r\n"],
        encoding: ["utf-8", "latin1"],
      }),
    picks: fc.array(fc.array(fc.nat(99), { minLength: 4, maxLength: 4 }), { maxLength: 8 }),
    isUntyped: some(false, false, !isFixed),
  })
).map(({ isFixed, columns, keys, picks, isUntyped }) => {
  const fieldOf = ({ kind, own, common, place }) =>
    mini[kind]({ ...isFixed && { width: 24 }, ...own, ...common, ...place });
  const fields = Object.fromEntries(columns.map((column, n) => [`f${n}`, fieldOf(column)]));
  const rowsFrom = (valuesOf) =>
    picks.map((row) =>
      Object.fromEntries(
        columns.map(({ kind }, n) => [`f${n}`, valuesOf(KINDS[kind]).at(row[n] % valuesOf(KINDS[kind]).length)]),
      )
    );
  try {
    const layout = (isFixed ? mini.fixed : mini.csv)(isUntyped ? keys : { ...keys, fields });
    return {
      layout,
      rows: rowsFrom(([, values]) => [...values, null]),
      typed: rowsFrom(([, values, texts]) => [...values, ...texts, ""]),
    };
  } catch (error) {
    assertInstanceOf(error, mini.LayoutError);
  }
}).filter(Boolean);

async function written(library, rows, layout) {
  const refused = [];
  const bytes = await new Response(library.write(rows, layout, { onError: ({ line }) => refused.push(line) })).bytes();
  return { bytes, refused };
}

/** As people type it: no value is checked, and lines may have lost their blanks. */
function typedFile({ layout: { spec }, typed }, delimiter, isStripped) {
  const text = (value) => value instanceof Date ? value.toJSON() : `${value}`;
  const cell = (value) =>
    /[\n"]/.test(text(value)) || text(value).includes(delimiter)
      ? `"${text(value).replaceAll('"', '""')}"`
      : text(value);
  const lines = spec.format === "csv"
    ? [...spec.header === false ? [] : [Object.keys(typed[0] ?? {})], ...typed.map(Object.values)].map((cells) =>
      cells.map(cell).join(spec.delimiter ?? delimiter)
    )
    : typed.map((row) =>
      Object.entries(row).map(([name, value]) => text(value).padStart(spec.fields[name].width)).join("")
    );
  return bytesOf(lines.map((line) => `${isStripped ? line.trimEnd() : line}\n`).join(""));
}

async function outcome(library, source, layout, options = {}) {
  const [rows, errors] = [[], []];
  try {
    for await (
      const row of library.read(source, layout, { onError: (error) => errors.push(error.toJSON()), ...options })
    ) rows.push(row);
  } catch (error) {
    assertInstanceOf(error, full.RecordError);
    return { rows, errors, fatal: error.toJSON() };
  }
  return { rows, errors };
}

Deno.test("mini gives the full reader's rows or an error, however the file is damaged or cut", async () => {
  const counts = { clean: 0, refused: 0 };
  const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 3 });
  const forms = fc.tuple(fc.boolean(), some(",", ";", "\t"), fc.boolean(), fc.oneof(fc.constant([]), damage));
  await fc.assert(
    fc.asyncProperty(cases, forms, sizes, async (given, [isTyped, delimiter, isStripped, changes], sizes) => {
      const { layout } = given;
      const sound = isTyped ? typedFile(given, delimiter, isStripped) : (await written(full, given.rows, layout)).bytes;
      const bytes = damaged(sound, changes);
      const warnings = [];
      const expected = await outcome(full, bytes, layout, { onWarning: (warning) => warnings.push(warning) });
      const found = await outcome(mini, bytes, layout);
      const context = JSON.stringify([layout.spec, new TextDecoder().decode(bytes), expected, warnings, found]);
      assertEquals(await outcome(mini, cut(bytes, sizes), layout), found, context);
      const left = expected.rows.values();
      for (const row of found.rows) assert(left.some((other) => Deno.inspect(other) === Deno.inspect(row)), context);
      if (found.fatal || found.errors.length > 0) return void counts.refused++;
      assertEquals([expected, warnings], [found, []], context);
      if (found.rows.length > 0) counts.clean++;
    }),
    settings,
  );
  assertLess(settings.numRuns / 10, Math.min(counts.clean, counts.refused), "both outcomes must be common");
});

Deno.test("mini writes the full writer's bytes, and reads them back alike", async () => {
  let count = 0;
  await fc.assert(
    fc.asyncProperty(cases, async ({ layout, rows }) => {
      const { bytes, refused } = await written(mini, rows, layout);
      const kept = rows.filter((_, n) => !refused.includes(n + 1));
      const context = JSON.stringify([layout.spec, kept, new TextDecoder().decode(bytes)]);
      assertEquals(await written(full, kept, layout), { bytes, refused: [] }, context);
      const back = await outcome(mini, bytes, layout);
      assertEquals(back, { rows: full.parse(bytes, layout), errors: [] }, context);
      count += back.rows.length;
    }),
    settings,
  );
  assertLess(settings.numRuns, count);
});
