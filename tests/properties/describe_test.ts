// What `describeLayout` says of a record, against what the reader makes of one.

import { assert, assertEquals, assertLess } from "@std/assert";
import fc from "fast-check";
import { defineLayout, describeLayout, LayoutError, parse } from "../../mod.ts";
import { fromCopybook } from "../../src/cobol/mod.ts";
import * as formats from "../../src/formats/mod.ts";
import { sharedPath, sharedTest } from "../support/shared.ts";

const pick = fc.constantFrom;
const QUIET = { jit: false, onWarning() {} };
const PLAIN_CSV = { header: false, delimiter: ",", quote: "" };
const range = (start, width) => Array.from({ length: width }, (_, n) => start + n);
/** Each position holds a character of its own, so a value shows where it was cut. */
const markOf = (position) => String.fromCodePoint(0x20000 + position);
const positionsIn = (text) => [...text].map((mark) => mark.codePointAt(0) - 0x20000);

const dependsOnData = (keys) => /"(when|repeatFrom|repeatToEnd)"/.test(JSON.stringify(keys));

/** `{ path, indexes, value }` for each value of a row. */
function valuesOf(value, path = [], indexes = []) {
  if (Array.isArray(value)) return value.flatMap((item, n) => valuesOf(item, path, [...indexes, n]));
  if (value === null || typeof value !== "object") return [{ path: path.join("."), indexes, value }];
  return Object.entries(value).flatMap(([name, inner]) => valuesOf(inner, [...path, name], indexes));
}

/** Undefined where the description leaves it to the data. */
function describedPositions({ start, width, parts, repeats = [] }, indexes, length) {
  if (start === null || repeats.some(({ stride }, n) => stride === null && indexes[n] > 0)) return undefined;
  const shift = repeats.reduce((sum, { stride }, n) => sum + stride * indexes[n], 0);
  return (parts ?? [{ start, width }]).flatMap((part) => range(part.start + shift, part.width ?? length - start + 1));
}

/**
 * Reads one record of marks by `probe`, a spec whose fields are text, and holds `described` to it. `matched` are the
 * positions that `match` takes. Gives the number of values compared.
 */
function assertCuts(described, probe, matched = [], varies = dependsOnData(probe)) {
  const length = described.length ?? 3000;
  const isCsv = probe.format === "csv";
  const text = range(1, length).map(markOf).join(isCsv ? "," : "");
  const values = valuesOf(parse(text, { ...probe, lengthCheck: "none" }, QUIET)[0]);
  const fields = new Map(described.fields.map((field) => [field.path, field]));
  const [taken, takenByFirst] = [new Set(matched), []];
  let compared = 0;
  for (const { path, indexes, value } of values) {
    if (typeof value !== "string") {
      const inside = described.fields.filter((field) => `${field.path}.`.startsWith(`${path}.`));
      assert(value !== null || (inside.length > 0 && inside.every(({ nullable }) => nullable)), path);
      continue;
    }
    const cut = positionsIn(value.replaceAll(",", ""));
    const field = fields.get(path);
    assertEquals(indexes.map((index, n) => index < field.repeats[n].count), (field.repeats ?? []).map(() => true));
    const expected = describedPositions(field, indexes, length);
    if (expected) compared++;
    assertEquals(cut, expected ?? cut, `${path} ${indexes}`);
    cut.forEach((position) => taken.add(position));
    if (indexes.every((index) => index === 0)) takenByFirst.push(...cut);
  }
  if (varies) return compared;

  // With nothing left to the data, nothing is null, and the rest is gaps.
  assertEquals(compared, values.length);
  assertEquals([...new Set(values.map(({ path }) => path))], [...fields.keys()]);
  const listed = (extents) => extents.flatMap(({ start, width }) => range(start, width ?? length - start + 1));
  const seen = new Set();
  const shared = takenByFirst.filter((position) => seen.has(position) || !seen.add(position));
  assertEquals(listed(described.overlaps), [...new Set(shared)].sort((a, b) => a - b));
  const gaps = listed(described.gaps);
  const free = range(1, described.length ?? 0).filter((position) => !taken.has(position));
  if (!described.fields.some(({ repeats }) => repeats) && described.length !== null) assertEquals(gaps, free);
  else assertEquals(gaps.filter((position) => taken.has(position)), []);
  return compared;
}

function fieldsOf(isCsv, depth) {
  const [small, some] = [fc.integer({ min: 1, max: 4 }), (keys) => fc.record(keys, { requiredKeys: [] })];
  const start = fc.integer({ min: 1, max: 20 });
  const part = fc.record({ start, width: small }, { noNullPrototype: true });
  const follows = fc.oneof(
    fc.constant({}),
    some({ gap: pick(-1, 1, 2), gapAfter: small }),
    start.map((start) => isCsv ? { column: start } : { start }),
  );
  const value = isCsv ? fc.constant({}) : small.map((width) => ({ width }));
  const body = depth === 0 ? value : fc.oneof(
    value,
    fc.tuple(fieldsOf(isCsv, depth - 1), isCsv ? pick({}) : pick({}, {}, { width: 30 }))
      .map(([fields, keys]) => ({ fields, ...keys })),
  );
  const times = pick({}, {}, {}, {}, { repeat: 1 }, { repeat: 2 }, { repeat: 3 });
  const usual = fc.tuple(follows, body, times).map((all) => Object.assign({}, ...all));
  const field = isCsv ? usual : fc.oneof(
    { weight: 6, arbitrary: usual },
    fc.tuple(start, small).map(([start, width]) => ({ end: start + width, width })),
    start.map((start) => ({ start, end: start + 2 })),
    fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => ({ parts })),
  );
  return fc.array(field, { minLength: 1, maxLength: 4 })
    .map((all) => Object.fromEntries(all.map((field, n) => [`f${n}`, field])));
}

/** Makes fields depend on `key`, the record's first position, as `choices` says in turn. */
function varied(fields, choices) {
  const ways = [{}, {}, { when: { key: markOf(1) } }, { when: { key: "other" } }];
  return Object.fromEntries(
    Object.entries(fields).map(([name, field]) => {
      const choice = choices.pop() ?? 0;
      const counted = field.repeat && { repeatFrom: "key", counts: { [markOf(1)]: choice % (field.repeat + 1) } };
      const inner = field.fields && { fields: varied(field.fields, choices) };
      return [name, { ...field, ...choice < ways.length ? ways[choice] : counted, ...inner }];
    }),
  );
}

function unlessRefused(spec) {
  try {
    return defineLayout(spec);
  } catch (thrown) {
    if (!(thrown instanceof LayoutError)) throw thrown;
    fc.pre(false);
  }
}

for (const format of ["fixed", "csv"]) {
  Deno.test(`describeLayout says where read cuts generated ${format} layouts`, () => {
    const choices = fc.oneof(fc.constant([]), fc.array(fc.nat(9), { minLength: 4 }));
    let compared = 0;
    const property = fc.property(
      fieldsOf(format === "csv", 2),
      choices,
      pick(false, false, true),
      (some, choices, rest) => {
        const key = format === "csv" ? {} : { width: 1 };
        const fields = { key, ...varied(some, [...choices]), ...rest && { rest: { width: "rest" } } };
        const spec = { format, fields, ...format === "csv" && PLAIN_CSV };
        compared += assertCuts(describeLayout(unlessRefused(spec)).records[0], spec);
      },
    );
    fc.assert(property, { numRuns: 300 });
    assertLess(1000, compared);
  });
}

Deno.test("describeLayout names the columns that read takes from a header", () => {
  const headed = (fields, prefix = "") =>
    Object.fromEntries(
      Object.entries(fields).map(([name, { gap: _, gapAfter: __, ...field }], n) => [name, {
        ...field,
        ...field.fields ? { fields: headed(field.fields, prefix + name) } : n % 2 && { header: `Of ${prefix}${name}` },
      }]),
    );
  fc.assert(
    fc.property(fieldsOf(true, 2), (some) => {
      const spec = { format: "csv", fields: headed(some) };
      const [described] = describeLayout(unlessRefused(spec)).records;
      // The columns that have a number come first, under names that no field has. The others are in reverse.
      const names = [...range(1, 200).map((n) => `x${n}`), ...described.fields.map(({ header }) => header).reverse()];
      const text = `${names}\n${names.map((_, n) => markOf(n + 1))}`;
      const [row] = parse(text, { ...spec, defaults: { mayBeAbsent: true } }, QUIET);
      for (const { path, indexes, value } of valuesOf(row)) {
        const field = described.fields.find((field) => field.path === path);
        if (field.repeats?.some(({ stride }, n) => stride === null && indexes[n] > 0)) continue;
        assertEquals(positionsIn(value), describedPositions(field, indexes) ?? [names.indexOf(field.header) + 1]);
      }
    }),
    { numRuns: 200 },
  );
});

/** The same places, with every value as text. Each open array has `count` items or one, and with 0 no `when` holds. */
function asText(fields, count) {
  const places = /^(start|end|width|gap|gapAfter|column|parts|repeat|repeatToEnd)$/;
  return Object.fromEntries(
    Object.entries(fields).flatMap(([name, field]) => {
      const text = Object.fromEntries(Object.entries(field).filter(([key]) => places.test(key)));
      if (field.fields) text.fields = asText(field.fields, count);
      if (field.repeatFrom ?? field.repeatToEnd) text.repeat = Math.min(count || 1, field.repeat);
      return field.when && count === 0 ? [] : [[name, text]];
    }),
  );
}

function assertCutsOfEachType(spec) {
  const types = Object.values(spec.records ?? [spec]);
  const { records } = describeLayout(spec);
  assertEquals(records.map(({ type }) => type), spec.records ? Object.keys(spec.records) : [null]);
  let compared = 0;
  for (const [n, { fields, match = [] }] of types.entries()) {
    if (Object.keys(fields).length === 0) continue;
    const matched = match.flatMap(({ start, column, equals, regex }) => {
      const next = regex && records[n].fields.find((field) => field.start >= start)?.start;
      return column ??
        (start ? range(start, next ? next - start : Math.max(...[equals].flat().map((text) => text.length))) : []);
    });
    const varies = dependsOnData(fields);
    for (const count of varies ? [0, 1, 2] : [1]) {
      const probe = {
        format: spec.format,
        fields: asText(fields, count),
        ...spec.format === "csv" && PLAIN_CSV,
      };
      compared += assertCuts(records[n], probe, matched, varies);
    }
  }
  assertLess(records.length, compared);
}

Deno.test("describeLayout says where read cuts every ready format", async (t) => {
  for (const [name, { spec }] of Object.entries(formats)) await t.step(name, () => assertCutsOfEachType(spec));
});

sharedTest("describeLayout says where read cuts the corpus's copybooks", "corpus/mainframe", async (t) => {
  const names = [...Deno.readDirSync(sharedPath("corpus/mainframe"))].filter(({ name }) => /\.(cob|cpy)$/.test(name));
  assertLess(5, names.length);
  for (const { name } of names) {
    const copybook = Deno.readTextFileSync(sharedPath(`corpus/mainframe/${name}`));
    await t.step(name, () => assertCutsOfEachType(fromCopybook(copybook, { encoding: "cp037", floats: "ieee" })));
  }
});
