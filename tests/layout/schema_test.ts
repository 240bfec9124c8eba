import { assert, assertEquals } from "@std/assert";
import { Ajv } from "ajv";
import { defineLayout } from "../../mod.ts";
import { layoutSchema } from "../../scripts/layout_schema.ts";
import { fromCopybook } from "../../src/cobol/mod.ts";
import * as formats from "../../src/formats/mod.ts";
import { defaultRules, fieldRules, ruleKeys } from "../../src/layout/field_keys.ts";
import { FUNCTION, LIST, OBJECT } from "../../src/layout/keys.ts";
import { layoutKeys } from "../../src/layout/layout_keys.ts";
import { nestedKeys } from "../../src/layout/nested_keys.ts";

const shipped = JSON.parse(Deno.readTextFileSync(new URL("../../layout.schema.json", import.meta.url)));
const ajv = new Ajv({ strict: true, strictTypes: false, strictRequired: false }).addSchema(shipped, "layout");
const passes = (value, path = "") => ajv.validate(`layout${path}`, value);

Deno.test('layout.schema.json is what "deno task schema" writes', () => assertEquals(shipped, layoutSchema()));

Deno.test("the schema takes the ready formats and a copybook's layout", () => {
  const copybook = fromCopybook("01 A. 05 N PIC 9. 05 B PIC S9(3)V9 COMP-3 OCCURS 1 TO 3 DEPENDING ON N.", {
    encoding: "cp037",
    framing: "rdw",
  });
  for (const layout of [...Object.values(formats), copybook]) {
    const spec = JSON.parse(JSON.stringify({ $schema: "layout.schema.json", ...layout.spec ?? layout }));
    assert(passes(spec), ajv.errorsText());
    defineLayout(spec);
  }
});

Deno.test("the schema refuses a wrong key at any depth", () => {
  const withField = (a) => ({ format: "fixed", fields: { a } });
  assert(passes(withField({ width: 1 })));
  for (
    const spec of [
      {},
      { format: "csv", length: 80 },
      { format: "fixed", delimiter: ";" },
      withField({ widht: 1 }),
      withField({ fields: { b: { type: "integer" } } }),
      withField({ total: { sums: "a" } }),
      { format: "csv", records: { a: { match: [{ colum: 1 }] } } },
      { format: "csv", rules: [{ when: { a: { equal: 1 } } }] },
    ]
  ) assertEquals(passes(spec), false, JSON.stringify(spec));
});

Deno.test("the schema and the checks agree on each key's plain values", () => {
  const values = [null, true, false, 0, 1, -1, 1.5, 1900, 2 ** 31, "", "x", "xy", "rest", "int", [], ["a"], [1]];
  const { common, fixed, csv } = layoutKeys();
  const nested = { field: fieldRules(), defaults: defaultRules(), rule: ruleKeys(), ...nestedKeys() };
  const tables = [
    ["#", { ...common, ...fixed, ...csv }],
    ...Object.entries(nested).map(([name, rules]) => [`#/definitions/${name}`, rules]),
  ];
  for (const [path, rules] of tables) {
    for (const [key, rule] of Object.entries(rules)) {
      if ([FUNCTION, LIST, OBJECT].includes(rule) || ["picture", "rules", "match"].includes(key)) continue;
      for (const value of values) {
        assertEquals(passes(value, `${path}/properties/${key}`), rule[1](value), `${key}: ${JSON.stringify(value)}`);
      }
    }
  }
});
