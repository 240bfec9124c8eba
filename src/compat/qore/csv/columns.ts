// Checks CsvUtil's fields and matches them to headers, for readers, writers and native layouts alike.

import { isIndexLike } from "../../../layout/keys.ts";
import { show, showChoices } from "../../../text/show.ts";
import type { Zone } from "../../../values/time/calendar.ts";
import { type QoreErrorCode, specError } from "../errors.ts";
import { type FieldRule, ruleOf } from "../rules.ts";
import { Settings } from "../settings.ts";
import type { RecordDescription } from "../stepper.ts";

/** The record type's name where there is no specification. */
export const SINGLE = "<single>";

const TYPES = ["string", "int", "float", "number", "date", "bool"] as const;
const FIELD_KEYS = ["type", "format", "timezone", "code", "header"];
const SPEC_FIELD_KEYS = [...FIELD_KEYS, "value", "regex", "index", "default"];

export interface Column {
  readonly name: string;
  readonly header: string;
  /** Its cell, from 0. */
  readonly index: number;
  readonly type: typeof TYPES[number];
  readonly optional: boolean;
  readonly mask?: string | undefined;
  readonly zone?: Zone | undefined;
  readonly code?: ((value: unknown) => unknown) | undefined;
  readonly rule?: FieldRule | undefined;
  readonly default?: unknown;
}

export function textColumn(name: string, index: number): Column {
  return { name, header: name, index, type: "string", optional: true };
}

/** The options, and the specification if the arguments have one. */
export function splitArguments(
  [first, second]: readonly unknown[],
  code: QoreErrorCode,
): { options: Settings; spec: Settings | undefined } {
  const spec = second !== undefined && first ? new Settings(first, "", code) : undefined;
  return { options: new Settings(second ?? (spec ? {} : first ?? {}), "options", code), spec };
}

/** The columns of each record type. Unless `byHeader`, the order of the fields places them. */
export function declaredTypes(spec: Settings | undefined, options: Settings, byHeader: boolean): Map<string, Column[]> {
  if (spec?.keys.length) {
    return new Map(spec.keys.map((name) => [name, columnsOf(spec.hash(name), SPEC_FIELD_KEYS, byHeader)]));
  }
  return new Map([[SINGLE, options.get("fields") ? columnsOf(options.hash("fields"), FIELD_KEYS, byHeader) : []]]);
}

function columnsOf(fields: Settings, keys: readonly string[], byHeader: boolean): Column[] {
  const names = fields.keys;
  const taken = new Set<number>();
  return names.map((name, position) => {
    const given = fields.get(name);
    const field = typeof given === "string" ? fields.hash(name, { type: given }) : fields.hash(name).allowOnly(keys);
    if (field.keys.length === 0) throw fields.error(name, "expected a type or some keys, found an empty object");
    if (!byHeader && position === 0 && field.get("index") === undefined) fields.checkOrder();
    const index = field.integer("index", 0, true) ?? position;
    if (index >= names.length || taken.has(index)) {
      throw field.error("index", `expected a column from 0 to ${names.length - 1} of its own, found ${index}`);
    }
    taken.add(index);
    return columnOf(name, index, field);
  });
}

function columnOf(name: string, index: number, field: Settings): Column {
  const written = field.text("type") ?? "*string";
  const type = TYPES.find((type) => type === written || `*${type}` === written);
  if (!type) {
    const problem = `expected ${showChoices(TYPES)}, with or without a "*" before it, found ${show(written)}`;
    throw specError("CSV-TYPE-ERROR", field.pathOf("type"), problem);
  }
  const dateKey = ["format", "timezone"].find((key) => field.get(key));
  if (dateKey && type !== "date") {
    throw field.error(dateKey, `found a key that only fits a date; the type is "${type}"`);
  }
  return {
    name,
    header: field.text("header") ?? name,
    index,
    type,
    optional: written !== type,
    mask: field.text("format"),
    zone: field.zone(),
    code: field.callback("code"),
    rule: ruleOf(field),
    default: field.get("default"),
  };
}

/** The columns placed by their names, if those are all numbers. */
export function placedByNumber(columns: readonly Column[]): Column[] | undefined {
  if (columns.length === 0 || !columns.every((column) => isIndexLike(column.name))) return undefined;
  return columns.map((column) => ({ ...column, index: Number(column.name) }));
}

/** How many cells a row needs for these columns. */
export function widthOf(columns: readonly Column[]): number {
  return columns.reduce((width, column) => Math.max(width, column.index + 1), 0);
}

/** A column for each header: the declared one with that header or else that name, or one of text. */
export function arrange(declared: readonly Column[], headers: readonly string[], inFileOrder: boolean): Column[] {
  const byHeader = new Map(declared.map((column) => [column.header, column]));
  const byName = new Map(declared.map((column) => [column.name, column]));
  const columns = headers.map((header, index) => {
    return { ...byHeader.get(header) ?? byName.get(header) ?? textColumn(header, index), index };
  });
  if (inFileOrder) return columns;
  const ranks = new Map(declared.map((column, rank) => [column.name, rank]));
  const rankOf = (column: Column) => ranks.get(column.name) ?? declared.length;
  return columns.sort((a, b) => rankOf(a) - rankOf(b));
}

/** The fields of the first record type. */
export function describeColumns(types: ReadonlyMap<string, readonly Column[]>): RecordDescription {
  const [columns = []] = types.values();
  return Object.fromEntries(
    columns.map(({ name, type, optional }) => [name, { name, type: optional ? `*${type}` : type }]),
  );
}
