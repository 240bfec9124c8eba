// The options of CsvUtil's iterators, for the classes and the native layout alike.

import { defineLayout } from "../../../layout/define.ts";
import { LayoutError } from "../../../spec/errors.ts";
import type { CsvSpec, Layout } from "../../../spec/layout.ts";
import { show, showChoices } from "../../../text/show.ts";
import type { Zone } from "../../../values/time/calendar.ts";
import { definedKeys } from "../../objects.ts";
import { specError } from "../errors.ts";
import { type NumberFormat, numberFormatOf } from "../numbers.ts";
import { arrange, type Column, declaredTypes, placedByNumber, SINGLE, splitArguments, widthOf } from "./columns.ts";

export const READER_ERROR = "ABSTRACTCSVITERATOR-ERROR";

// deno-fmt-ignore
const KEYS = [
  "separator", "quote", "eol", "encoding", "header_reorder", "tolwr", "number_format", "timezone",
  "compat_force_empty_string", "lines",
];
const DASHED_KEYS = [
  "date_format",
  "ignore_empty",
  "ignore_whitespace",
  "header_names",
  "header_lines",
  "verify_columns",
];

/** From here on, a number in `fields` is more likely a name, such as a year, than a column. */
const LEAST_NUMBER_AS_NAME = 1000;

let forceEmptyStringEverywhere = false;

/** Sets `compat_force_empty_string` for every CSV iterator and layout that is made from now on. */
export function csvutilSetGlobalCompatForceEmptyString(force: boolean): void {
  forceEmptyStringEverywhere = !!force;
}

export interface ReaderOptions {
  readonly separator: string;
  readonly quote: string;
  /** The native keys that find the cells. */
  readonly dialect: CsvSpec;
  readonly hasSpec: boolean;
  readonly lines: boolean;
  /** The columns as `fields` would place them if its keys, which are all numbers, are theirs. */
  readonly byNumber: readonly Column[] | undefined;
  /** As declared, or as `headers` arranges them. */
  readonly types: ReadonlyMap<string, readonly Column[]>;
  readonly headerLines: number;
  readonly headerNames: boolean;
  readonly inFileOrder: boolean;
  readonly lowerCase: boolean;
  readonly ignoreEmpty: boolean;
  readonly ignoreWhitespace: boolean;
  readonly verifyColumns: boolean;
  readonly extended: boolean;
  readonly forceEmptyString: boolean;
  readonly mask: string | undefined;
  readonly zone: Zone | undefined;
  readonly numberFormat: NumberFormat | undefined;
}

export function readingOf(given: readonly unknown[]): ReaderOptions {
  const { options, spec } = splitArguments(given, READER_ERROR);
  options.allowOnly([...KEYS, ...spec ? ["extended_record"] : ["fields", "headers"]], DASHED_KEYS);
  const separator = options.text("separator") ?? ",";
  if (separator === "") throw options.error("separator", "expected a string that is not empty");
  const quote = options.text("quote") ?? '"';
  if (quote.length > 1) throw options.error("quote", `expected one character or none, found ${show(quote)}`);
  const backslashes = quote !== "" && !(quote + separator + (options.text("eol") ?? "")).includes("\\");
  const headers = options.texts("headers");
  const headerNames = options.flag("header_names") ?? false;
  const types = declaredTypes(spec, options, headerNames || !!headers?.length);
  if (headerNames && (headers?.length || types.size > 1 || [...types.values()].flat().some((column) => column.rule))) {
    throw options.error("header_names", 'found a key that does not go with "headers", rules or several record types');
  }
  const byNumber = spec || headerNames || headers?.length ? undefined : placedByNumber(types.get(SINGLE)!);
  if (byNumber && widthOf(byNumber) <= LEAST_NUMBER_AS_NAME) types.set(SINGLE, byNumber);
  const reading: ReaderOptions = {
    separator,
    quote,
    dialect: definedKeys<CsvSpec>({
      format: "csv",
      delimiter: separator,
      quote,
      escape: backslashes ? "\\" : undefined,
      escapeOnlyQuotes: backslashes || undefined,
      eol: options.text("eol") || undefined,
      encoding: options.encoding()?.name,
    }),
    hasSpec: !!spec,
    lines: options.flag("lines") ?? false,
    byNumber,
    types,
    headerLines: options.integer("header_lines", 0, true) || (headerNames ? 1 : 0),
    headerNames,
    inFileOrder: options.flag("header_reorder") ?? true,
    lowerCase: options.flag("tolwr") ?? false,
    ignoreEmpty: options.flag("ignore_empty") ?? true,
    ignoreWhitespace: options.flag("ignore_whitespace") ?? true,
    verifyColumns: options.flag("verify_columns") ?? false,
    extended: options.flag("extended_record") ?? false,
    forceEmptyString: options.flag("compat_force_empty_string") || forceEmptyStringEverywhere,
    mask: options.text("date_format"),
    zone: options.zone(),
    numberFormat: numberFormatOf(options, "number_format"),
  };
  if (headers?.length) {
    types.set(SINGLE, namedColumns(reading, headers, (problem) => options.error("headers", problem)));
  }
  return reading;
}

/** The first type's columns under these names, which must include every declared field's. */
export function namedColumns(
  reading: ReaderOptions,
  names: readonly string[],
  error: (problem: string) => Error,
): Column[] {
  const fold = (name: string) => reading.lowerCase ? name.toLowerCase() : name;
  const headers = names.map(fold);
  const [declared] = reading.types.values();
  const folded = declared!.map((column) => ({ ...column, header: fold(column.header) }));
  const present = new Set(headers);
  const missing = folded.find((column) => !present.has(column.header));
  if (missing) throw error(`expected a column ${show(missing.header)}, found ${showChoices(headers, "and")}`);
  const columns = arrange(folded, headers, reading.inFileOrder);
  const seen = new Set<string>();
  for (const { name } of columns) {
    if (seen.has(name)) throw error(`found two columns for ${show(name)}${renamingHint(reading)}`);
    seen.add(name);
  }
  return columns;
}

function renamingHint({ headerNames, hasSpec }: ReaderOptions): string {
  if (!headerNames || hasSpec) return "";
  return '; in place of "header_names", skip the header with "header_lines" and name each column in "headers"';
}

/** A native layout with these keys. What the engine refuses in them is reported under the option's name. */
export function csvLayout(spec: CsvSpec): Layout<never> {
  try {
    return defineLayout(spec) as Layout<never>;
  } catch (error) {
    if (!(error instanceof LayoutError) || !["delimiter", "quote", "escape", "eol"].includes(error.path)) throw error;
    throw specError(READER_ERROR, `options.${error.path === "delimiter" ? "separator" : error.path}`, error.problem);
  }
}
