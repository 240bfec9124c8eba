// Makes layout.schema.json from the tables that check a layout, with the descriptions of the spec's types.
// `deno task schema` writes it, and a test fails when it is out of date.

import { defaultRules, fieldRules, ruleKeys } from "../src/layout/field_keys.ts";
import * as keys from "../src/layout/keys.ts";
import { layoutKeys } from "../src/layout/layout_keys.ts";
import { nestedKeys } from "../src/layout/nested_keys.ts";

type Schema = Record<string, unknown>;

const ref = (name: string): Schema => ({ $ref: `#/definitions/${name}` });
const listOf = (items: Schema, minItems = 0): Schema => ({ type: "array", items, ...minItems > 0 && { minItems } });
const mapOf = (additionalProperties: Schema): Schema => ({ type: "object", additionalProperties });

const STRING = { type: "string" };
const NUMBER = { type: "number" };
const COUNT = { type: "integer", minimum: 0 };
const SCALAR = { anyOf: ["string", "number", "boolean", "null"].map((type) => ({ type })) };
const MATCH_VALUES = { anyOf: [SCALAR, listOf(SCALAR, 1)] };
const CONDITIONS = mapOf({ anyOf: [MATCH_VALUES, ref("tests")] });
const SCOPE = { anyOf: [{ enum: [true] }, ref("scope")] };

const PLAIN_RULES = new Map<keys.Rule, Schema>([
  [keys.ANYTHING, {}],
  [keys.BOOLEAN, { type: "boolean" }],
  [keys.STRING, STRING],
  [keys.REGEX, STRING],
  [keys.TEXT, { ...STRING, minLength: 1 }],
  [keys.CHARACTER, { ...STRING, minLength: 1, maxLength: 1 }],
  [keys.NUMBER, NUMBER],
  [keys.STRINGS, listOf(STRING)],
  [keys.SOME_STRINGS, listOf(STRING, 1)],
  [keys.MATCH_VALUES, MATCH_VALUES],
]);

/** The keys whose contents are checked later than the key itself. A name with a dot is for one definition. */
const CONTENTS: Record<string, Schema> = {
  fields: mapOf(ref("field")),
  records: mapOf(ref("records")),
  match: listOf(ref("match")),
  rules: listOf(ref("rule")),
  parts: listOf(ref("parts"), 1),
  weights: { anyOf: [listOf(COUNT, 1), listOf(listOf(COUNT, 1), 1)] },
  outcomes: mapOf({ ...STRING, minLength: 1 }),
  counts: mapOf(COUNT),
  nulls: listOf({
    anyOf: [STRING, NUMBER, someOf({ min: NUMBER, max: NUMBER }), someOf({ invalid: STRING })],
  }),
  picture: STRING,
  sequence: SCOPE,
  ascending: SCOPE,
  where: CONDITIONS,
  when: CONDITIONS,
};

/** For each definition, the interfaces whose comments describe its keys. The first that has a key wins. */
const INTERFACES: Record<string, RegExp> = {
  common: /CommonSpec|FixedSpec/,
  fixed: /FixedSpec/,
  csv: /CsvSpec/,
  field: /Field|Keys|ValueTests/,
  defaults: /Field|Keys/,
  rule: /^Rule|ValueTests/,
  tests: /Tests/,
  records: /RecordSpec/,
  match: /Condition$/,
  rdw: /RdwSpec/,
  lengthFrom: /LengthSource/,
  padding: /Padding/,
  parts: /FieldPart/,
  total: /Total/,
  minus: /Total/,
  scope: /Total/,
  signFrom: /SignSource/,
  checkDigit: /CheckDigit/,
};

/** Keys that several interfaces describe, each for its own case. */
const DESCRIPTIONS: Record<string, string> = {
  "defaults.type": "The type of each field that gives none.",
};

function someOf(properties: Record<string, Schema>): Schema {
  return { type: "object", properties, minProperties: 1, additionalProperties: false };
}

function commentsOfSpec(): { owner: string; key: string; text: string }[] {
  const source = ["field", "layout", "rule"]
    .map((name) => Deno.readTextFileSync(new URL(`../src/spec/${name}.ts`, import.meta.url))).join("\n");
  return [...source.matchAll(/^export interface (\w+)[^]*?^}/gm)].flatMap(([body, owner]) =>
    [...body.matchAll(/\/\*\*((?:(?!\*\/)[^])*)\*\/\s+readonly ([$\w]+)/g)].map(([, comment, key]) => ({
      owner: owner!,
      key: key!,
      text: comment!.replace(/\s*\n\s*\*?\s*/g, " ").replace(/@default \{(.*)\}/, "Default: $1.").trim(),
    }))
  );
}

function schemaOf(rule: keys.Rule): Schema {
  const [expected, , parts] = rule;
  const plain = PLAIN_RULES.get(rule);
  if (plain) return plain;
  if (!parts) throw new Error(`Cannot say ${JSON.stringify(expected)} in JSON Schema; add its key to CONTENTS`);
  if ("anyOf" in parts) return { anyOf: parts.anyOf.map(schemaOf) };
  return "enum" in parts ? parts : { type: "integer", ...parts };
}

export function layoutSchema(): Schema {
  const comments = commentsOfSpec();
  const { common, fixed, csv } = layoutKeys();
  const tables = { field: fieldRules(), defaults: defaultRules(), rule: ruleKeys(), ...nestedKeys() };

  function propertiesOf(name: string, rules: keys.Rules): Schema {
    const inJson = Object.entries(rules).filter(([, rule]) => rule !== keys.FUNCTION);
    return Object.fromEntries(inJson.map(([key, rule]) => {
      const description = DESCRIPTIONS[`${name}.${key}`] ??
        comments.find((comment) => comment.key === key && INTERFACES[name]!.test(comment.owner))?.text;
      if (!description) throw new Error(`Cannot find a comment on the key "${key}" of ${name}`);
      const isNested = rule === keys.OBJECT && key in tables;
      const schema = CONTENTS[`${name}.${key}`] ?? CONTENTS[key] ?? (isNested ? { allOf: [ref(key)] } : schemaOf(rule));
      return [key, { description, ...schema }];
    }));
  }
  const closed = (properties: Schema) => ({ type: "object", properties, additionalProperties: false });
  const refuses = (format: string, others: keys.Rules) => ({
    if: { properties: { format: { const: format } }, required: ["format"] },
    then: { properties: Object.fromEntries(Object.keys(others).map((key) => [key, false])) },
  });
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "flatrec layout",
    description: "Checks each key and its value. Only flatrec itself checks that keys agree with each other.",
    ...closed({ ...propertiesOf("common", common), ...propertiesOf("fixed", fixed), ...propertiesOf("csv", csv) }),
    required: ["format"],
    allOf: [refuses("fixed", csv), refuses("csv", fixed)],
    definitions: Object.fromEntries(
      Object.entries(tables).map(([name, rules]) => [name, closed(propertiesOf(name, rules))]),
    ),
  };
}

if (import.meta.main) Deno.writeTextFileSync("layout.schema.json", `${JSON.stringify(layoutSchema(), null, 2)}\n`);
