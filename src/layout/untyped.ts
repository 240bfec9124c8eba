// How CSV reads where the layout has no field.

import type { FieldDefaults } from "../spec/field.ts";
import type { RecordType } from "../structure/record_type.ts";
import { resolveField } from "./field.ts";
import { fieldRules } from "./field_keys.ts";
import type { CsvPlan } from "./plan.ts";
import { recent } from "./recent.ts";
import { buildType } from "./records.ts";
import { References } from "./references.ts";

/** `defaults` are those of a layout without fields. */
export function untypedCells(defaults: FieldDefaults): Pick<CsvPlan, "textField" | "typeOfNames"> {
  const context = () => ({
    csv: true,
    byHeader: true,
    defaults,
    fields: [],
    rules: fieldRules(),
    references: new References(),
    declared: 0,
  });
  const types = new Map<string, RecordType>();
  return {
    textField: resolveField({}, Infinity, "", context()),
    typeOfNames: (names) =>
      recent(
        types,
        JSON.stringify(names),
        () => buildType({ fields: Object.fromEntries(names.map((name) => [name, {}])) }, "", context()),
      ),
  };
}
