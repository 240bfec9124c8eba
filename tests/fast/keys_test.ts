import { assert, assertEquals, assertLess } from "@std/assert";
import fc from "fast-check";
import ts from "typescript";
import { defineLayout, write } from "../../mod.ts";
import { fastKeys, isFastField, isFastLayout } from "../../src/fast/keys.ts";
import { createDecoder } from "../../src/io/decoder.ts";
import { planOf } from "../../src/layout/define.ts";
import { damage, damaged, layoutAndRows } from "../properties/arbitraries.ts";
import { FIELD_KEYS } from "./table_path_keys.ts";
import { LAYOUT_KEYS } from "./table_path_layout_keys.ts";

/** By interface, what its keys are named after. Null for those that only the table path ever looks into. */
const PREFIXES = {
  RecordSpec: "records.",
  Condition: "match.",
  Total: "total.",
  RdwSpec: null,
  FieldPart: null,
  Padding: null,
  LengthSource: null,
  SignSource: null,
  CheckDigit: null,
  Conditions: null,
  RuleTests: null,
  Rule: null,
  Layout: null,
};

function keysOfSpec(file, usualPrefix) {
  const text = Deno.readTextFileSync(new URL(`../../src/spec/${file}`, import.meta.url));
  return ts.createSourceFile(file, text, ts.ScriptTarget.Latest).statements.filter(ts.isInterfaceDeclaration)
    .flatMap(({ name, members }) => {
      const { [name.text]: prefix = usualPrefix } = PREFIXES;
      return prefix === null ? [] : members.flatMap((member) => member.name ? prefix + member.name.text : []);
    });
}

for (const direction of ["read", "write"]) {
  Deno.test(`every key of a spec is known to the fast paths that ${direction}, or left to the table path`, () => {
    const spec = new Set([
      ...keysOfSpec("layout.ts", ""),
      ...["field.ts", "rule.ts"].flatMap((file) => keysOfSpec(file, "fields.")),
    ]);
    const table = [...LAYOUT_KEYS[direction], ...FIELD_KEYS[direction].map((key) => `fields.${key}`)];
    assertEquals([...fastKeys(direction), ...table].sort(), [...spec].sort());
  });
}

Deno.test("a key that the fast paths do not list keeps its field or layout off them", () => {
  const plan = planOf(defineLayout({
    format: "fixed",
    defaults: { currency: "$" },
    records: {
      one: { match: [{ start: 1, equals: "1" }], fields: { n: { width: 3, type: "int" }, text: { width: 2 } } },
    },
  }));
  assertEquals(plan.fields.map((field) => isFastField(field, "write")), [false, true]);
  assert(plan.keys.includes("match.equals") && isFastLayout(plan, "read"));
  assert(!isFastLayout({ ...plan, keys: [...plan.keys, "match.unheardOf"] }, "read"));
});

function eventsOf(bytes, layout, settings) {
  const decoder = createDecoder(layout, { onError() {} }, settings);
  const events = [];
  try {
    for (const feed of [() => decoder.push(bytes), () => decoder.end()]) {
      feed();
      for (let event; (event = decoder.next());) events.push(...event.rows ?? [event.message]);
    }
  } catch (error) {
    events.push(error.message);
  }
  return events;
}

Deno.test("reading without any fast path gives the same rows and errors", async () => {
  let count = 0;
  await fc.assert(
    fc.asyncProperty(layoutAndRows, damage, async ({ spec, rows }, changes) => {
      const layout = defineLayout(spec);
      const bytes = damaged(await new Response(write(rows, layout, { onError() {} })).bytes(), changes);
      const expected = eventsOf(bytes, layout, { fast: undefined });
      assertEquals(eventsOf(bytes, layout), expected);
      count += expected.length;
    }),
    { seed: 1, numRuns: 400 },
  );
  assertLess(400, count);
});
