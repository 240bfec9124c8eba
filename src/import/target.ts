// Makes one CSV spec of a schema or a layout, and of the options.

import { planOf } from "../layout/define.ts";
import { checkOptionNames, isObject, suggestion } from "../layout/keys.ts";
import { layoutKeys } from "../layout/layout_keys.ts";
import type { Fields, FieldSpec } from "../spec/field.ts";
import type { CsvSpec } from "../spec/layout.ts";
import type { AnyReadOptions } from "../spec/options.ts";
import { type Target as Leaf, targetsOf } from "../structure/record_type.ts";
import { show } from "../text/show.ts";
import { propertiesOf, type Property } from "./json_schema.ts";
import type { ImportOptions, ImportSchema, ImportTarget } from "./types.ts";

const READ_OPTIONS = ["onError", "onWarning", "signal", "jit", "copyStrings", "maxRecordSize"];
const OWN_OPTIONS = ["mapping", "fields", "unique", "sheet", "limits", "onProgress"];
const NO_OPTIONS = /^(\$schema|format|records|identify|order|checkTransition|padding)$/;

export interface Target {
  /** Its fields have no columns yet. A schema's lack their `decode`. */
  readonly spec: CsvSpec;
  /** The fields that a column can be mapped to, by path. */
  readonly leaves: ReadonlyMap<string, Leaf>;
  readonly schema: ImportSchema | undefined;
  readonly properties: readonly Property[] | undefined;
  readonly options: ImportOptions;
  readonly readOptions: AnyReadOptions;
}

/** Throws for a wrong argument or option, before any of the file is read. */
export function targetOf(given: ImportTarget, options: ImportOptions): Target {
  const { common, csv } = layoutKeys();
  const keys = Object.keys({ ...common, ...csv }).filter((key) => !NO_OPTIONS.test(key) && key !== "fields");
  checkOptionNames(options, [...OWN_OPTIONS, ...READ_OPTIONS, ...keys]);
  const only = (names: string[]) =>
    Object.fromEntries(Object.entries(options).filter(([key, value]) => names.includes(key) && value !== undefined));

  const schema = (given as ImportSchema | undefined)?.["~standard"] && given as ImportSchema;
  const properties = schema && propertiesOf(schema);
  const base: CsvSpec = properties ? { format: "csv", fields: fieldsOf(properties, false) } : specOf(given);
  const fields = base.fields && changeFields(base.fields, (field, path) => {
    const own = Object.hasOwn(options.fields ?? {}, path) ? options.fields![path] : undefined;
    // Another type has other keys.
    const kept = schema && own?.type ? { as: undefined } : {};
    return { ...field, ...kept, ...own, ...schema && { decode: undefined } };
  });
  const spec = { ...base, ...only(keys), ...fields && { fields } };
  const target = { spec, leaves: leavesOf(spec), schema, properties, options, readOptions: only(READ_OPTIONS) };
  if (fields) checkNames(target);
  return target;
}

/** A layout without fields has one for each header. */
export function withFields(target: Target, headers: readonly string[]): Target {
  if (target.spec.fields) return target;
  const fields = Object.fromEntries(headers.filter((name) => name !== "").map((name) => [name, {}]));
  return targetOf({ ...target.spec, fields }, target.options);
}

function specOf(layout: ImportTarget): CsvSpec {
  if (!isObject(layout)) throw new TypeError(`Cannot import into ${show(layout)}: pass a schema or a CSV layout`);
  const { format, tagged } = planOf(layout as CsvSpec);
  if (format === "csv" && !tagged) return (isObject(layout.spec) ? layout.spec : layout) as object as CsvSpec;
  throw new TypeError("Cannot import with a layout that is not CSV of one record type: use read()");
}

function fieldsOf(properties: readonly Property[], mayLack: boolean): Fields {
  return Object.fromEntries(properties.map(({ name, title, keys, properties, blank }) => {
    const isOptional = mayLack || !!blank;
    if (properties) return [name, { fields: fieldsOf(properties, isOptional) }];
    return [name, { ...keys, ...title && { aliases: [title] }, ...isOptional && { mayBeAbsent: true } }];
  }));
}

/** Calls `change` for every field and group, with its dotted path. */
export function changeFields(fields: Fields, change: (field: FieldSpec, path: string) => object, outer = ""): Fields {
  return Object.fromEntries(
    Object.entries(fields).map(([name, field]) => {
      const inner = field.fields && { fields: changeFields(field.fields, change, `${outer}${name}.`) };
      return [name, change({ ...field, ...inner } as FieldSpec, outer + name) as FieldSpec];
    }),
  );
}

export function leavesOf(spec: CsvSpec): Map<string, Leaf> {
  return new Map(planOf(spec).types.flatMap((type) => targetsOf(type)).map((leaf) => [leaf.names.join("."), leaf]));
}

function checkNames({ spec, leaves, options: { mapping = {}, fields = {}, unique = [] } }: Target): void {
  if (!Array.isArray(unique)) throw new TypeError(`Cannot use "unique" as it must be a list: found ${show(unique)}`);
  const paths: string[] = [];
  changeFields(spec.fields!, (field, path) => (paths.push(path), field));
  for (
    const [option, names] of Object.entries({ mapping: Object.keys(mapping), fields: Object.keys(fields), unique })
  ) {
    const known = option === "fields" ? paths : [...leaves.keys()];
    const unknown = names.find((name) => !known.includes(name));
    if (unknown === undefined) continue;
    throw new TypeError(
      `Cannot use the unknown field ${show(unknown)} in "${option}"${suggestion(`${unknown}`, known)}`,
    );
  }
}
