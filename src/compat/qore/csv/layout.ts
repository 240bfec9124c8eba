import { isObject } from "../../../layout/keys.ts";
import type { Fields, FieldSpec } from "../../../spec/field.ts";
import type { Condition, CsvSpec, Layout, RecordSpec } from "../../../spec/layout.ts";
import { definedKeys } from "../../objects.ts";
import { specError } from "../errors.ts";
import { isNumberType, NATIVE_NUMBER_TYPES, nativeNumberKeys } from "../numbers.ts";
import { integerPattern } from "../rules.ts";
import { nativeDateKeys } from "../write_date.ts";
import { fittingTypes } from "./cells.ts";
import { type Column, SINGLE } from "./columns.ts";
import { csvLayout, READER_ERROR, type ReaderOptions, readingOf } from "./reading.ts";
import type { CsvArguments, CsvIteratorOptions, CsvUtilSpec } from "./types.ts";

/**
 * Translates the options or the specification of Qore's CsvUtil to a native layout, which reads and writes by
 * flatrec's stricter rules.
 *
 * @param settings The options of an iterator, a specification, or both.
 * @returns A layout whose rows are plain records or, with named record types, `{ type, record }`.
 *
 * @example Read with the native functions
 * ```ts
 * import { parse } from "@flatrec/flatrec";
 * import { fromCsvSpec } from "@flatrec/flatrec/compat";
 * import { assertEquals } from "@std/assert";
 *
 * const layout = fromCsvSpec({ separator: ";", number_format: ".,", fields: { part: "string", price: "number" } });
 * assertEquals(parse("bolt;1.200,50\n", layout), [{ part: "bolt", price: "1200.50" }]);
 * ```
 */
export function fromCsvSpec(...settings: CsvArguments<CsvIteratorOptions> | readonly [spec: CsvUtilSpec]): Layout {
  const [first, second] = settings;
  const reading = readingOf(second === undefined && isSpec(first) ? [first, {}] : settings);
  const { dialect, types, headerNames, headerLines } = reading;
  const [columns = []] = types.values();
  const hasNoFields = types.size === 1 && columns.length === 0;
  const unsupported = headerNames && (headerLines > 1 ? "header_lines" : reading.lowerCase && hasNoFields && "tolwr");
  if (unsupported) {
    const problem = 'found a key that a native layout cannot follow with "header_names"; CsvIterator can';
    throw specError(READER_ERROR, `options.${unsupported}`, problem);
  }
  const isPlain = types.size === 1 && (types.has(SINGLE) || headerNames) && columns.every((column) => !column.rule);
  return csvLayout({
    ...dialect,
    header: headerNames,
    ...!reading.ignoreWhitespace && { defaults: { trim: "none" } },
    ...!headerNames && headerLines > 0 && { skipLines: headerLines },
    ...!reading.ignoreEmpty && { skipBlankLines: false },
    ...reading.verifyColumns ? { lengthCheck: "exact" } : isPlain && !hasNoFields && { lengthCheck: "none" },
    ...hasNoFields ? {} : isPlain ? { fields: nativeFields(columns, reading) } : nativeRecords(reading),
  } as CsvSpec);
}

/** Of the options, only `fields` holds an object. */
function isSpec(value: unknown): boolean {
  if (!isObject(value) || value instanceof Map) return value instanceof Map;
  const entries = Object.entries(value);
  return entries.length > 0 && entries.every(([key, fields]) => key !== "fields" && isObject(fields));
}

function nativeRecords(reading: ReaderOptions): Pick<CsvSpec, "records" | "identify"> {
  const types = [...reading.types];
  const records = Object.fromEntries(types.map(([name, columns]): [string, RecordSpec] => {
    const match = columns.flatMap(conditionsOf);
    return [name, { ...match.length > 0 && { match }, fields: nativeFields(columns, reading) }];
  }));
  // Natively a match holds for a row of any length; in Qore, only for one of the type's own.
  const lengthMatters = new Set(types.map(([, columns]) => columns.length)).size > 1 &&
    Object.values(records).some((record) => record.match);
  const identify = (cells: string[]) => {
    const names = fittingTypes(reading.types, cells);
    return names.length === 1 ? names[0] : undefined;
  };
  return lengthMatters ? { records, identify } : { records };
}

function conditionsOf({ rule, name, type, index }: Column): Condition[] {
  if (!rule) return [];
  const { value, regex } = rule;
  const column = index + 1;
  if (regex instanceof RegExp) return [{ column, regex: regex.flags ? regex : regex.source }];
  if (!Number.isInteger(value)) return [{ column, equals: `${value}` }];
  return [type === "int" ? { field: name, equals: value! } : { column, regex: integerPattern(value as number) }];
}

function nativeFields(columns: readonly Column[], reading: ReaderOptions): Fields {
  return Object.fromEntries(columns.map((column) => [
    column.name,
    definedKeys<FieldSpec>({
      ...nativeType(column, reading),
      ...reading.headerNames ? { header: column.header } : { column: column.index + 1 },
      optional: column.optional && !(column.type === "string" && reading.forceEmptyString) || undefined,
      default: column.default,
      decode: column.code,
    } as FieldSpec),
  ]));
}

function nativeType({ name, type, mask, zone }: Column, reading: ReaderOptions): FieldSpec {
  if (isNumberType(type)) return { type: NATIVE_NUMBER_TYPES[type], ...nativeNumberKeys(type, reading.numberFormat) };
  if (type === "date") return nativeDateKeys(mask ?? reading.mask, zone ?? reading.zone, `${name}.format`);
  if (type === "string") return {};
  // The native default words would take "t" for true, which Qore takes for false.
  const inAnyCase = (...words: string[]) => [
    ...new Set(words.flatMap((word) => [word, word[0]!.toUpperCase() + word.slice(1), word.toUpperCase()])),
  ];
  return {
    type: "boolean",
    true: inAnyCase("true", "yes", "y", "on", "enable", "enabled", "1"),
    false: inAnyCase("false", "no", "n", "off", "disable", "disabled", "0"),
  };
}
