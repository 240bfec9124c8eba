import type { FieldRule } from "../rules.ts";
import type { OrderedHash } from "../settings.ts";

/** A field of CsvUtil. `value`, `regex`, `index` and `default` belong to a specification, not to `fields`. */
export interface CsvField extends FieldRule {
  /** `string`, `int`, `float`, `number`, `date` or `bool`; after a `*`, empty is null. @default {"*string"} */
  readonly type?: string;
  /** A date's mask. */
  readonly format?: string;
  /** A date's zone: an IANA name or seconds east of UTC. */
  readonly timezone?: string | number;
  /** Changes the value after reading, null included. */
  code?(value: unknown): unknown;
  /** The column's name in the file. Default: the field's name. */
  readonly header?: string;
  /** The column, from 0. */
  readonly index?: number;
  /** What is written when a record lacks the key. */
  readonly default?: unknown;
}

/** Fields by name. A string is a type. */
export type CsvFields = OrderedHash<string | CsvField>;

/** Record types by name. */
export type CsvUtilSpec = OrderedHash<CsvFields>;

/** The options that the readers and writers of CsvUtil share. */
export interface CsvCommonOptions {
  /** What separates cells. @default {","} */
  readonly separator?: string;
  /** What encloses a cell. @default {'"'} */
  readonly quote?: string;
  /** The line end; for writing LF, CRLF or CR. Default: reads all three, and writes LF. */
  readonly eol?: string;
  /** The encoding of the bytes. Default: UTF-8. */
  readonly encoding?: string;
  /** The columns' names. Not with a specification. */
  readonly headers?: readonly string[];
  /** The fields by name or, in a reader without names, by column number from 0. Not with a specification. */
  readonly fields?: CsvFields;
  /** Values follow the columns' order; if false, declared fields come first. @default {true} */
  readonly header_reorder?: boolean;
  /** Refuse a row with an unknown number of cells. @default {false} */
  readonly verify_columns?: boolean;
  /** The same as `verify_columns`. */
  readonly "verify-columns"?: boolean;
  /** The mask of dates that have no `format`. Default: reads ISO 8601, and writes `DD/MM/YYYY HH:mm:SS`. */
  readonly date_format?: string;
  /** The same as `date_format`. */
  readonly "date-format"?: string;
  /** A group mark, a decimal mark and, for writing, a count of decimals: `".,2"`. */
  readonly number_format?: string;
}

/** The options of CsvUtil's iterators. */
export interface CsvIteratorOptions extends CsvCommonOptions {
  /** Pass over lines of no characters. @default {true} */
  readonly ignore_empty?: boolean;
  /** The same as `ignore_empty`. */
  readonly "ignore-empty"?: boolean;
  /** Trim cells that have no quotes. @default {true} */
  readonly ignore_whitespace?: boolean;
  /** The same as `ignore_whitespace`. */
  readonly "ignore-whitespace"?: boolean;
  /** Lines before the records. @default {0} */
  readonly header_lines?: number;
  /** The same as `header_lines`. */
  readonly "header-lines"?: number;
  /** The first line has the columns' names. @default {false} */
  readonly header_names?: boolean;
  /** The same as `header_names`. */
  readonly "header-names"?: boolean;
  /** Turn the columns' names to lower case. @default {false} */
  readonly tolwr?: boolean;
  /** An IANA name or seconds east of UTC. @default {"UTC"} */
  readonly timezone?: string | number;
  /** With a specification: give `{ type, record }`. @default {false} */
  readonly extended_record?: boolean;
  /** Each item of the source is one line, as from `node:readline`, and not a chunk. @default {false} */
  readonly lines?: boolean;
  /** An empty `*string` reads as `""`. @default {false} */
  readonly compat_force_empty_string?: boolean;
}

/** The options of CsvUtil's writers. */
export interface CsvWriterOptions extends CsvCommonOptions {
  /** What goes before each quote in a cell; a quote gives RFC 4180. @default {"\\"} */
  readonly quote_escape?: string;
  /** Quote only the cells that need it. @default {true} */
  readonly optimal_quotes?: boolean;
  /** The same as `optimal_quotes`. */
  readonly "optimal-quotes"?: boolean;
  /** Write the columns' names first. It must be false for several record types. @default {true} */
  readonly write_headers?: boolean;
  /** The same as `write_headers`. */
  readonly "write-headers"?: boolean;
  /** Columns' names by the records' keys. Not with a specification. */
  readonly datamap?: OrderedHash<string>;
  /** Checked but unused: it belongs to SQL input. */
  readonly block?: number;
  /** Checked but unused: it belongs to SQL input. */
  readonly info_log?: (message: string) => void;
}

/** What CsvUtil's classes take last: options alone, or a specification and options. */
export type CsvArguments<Options> =
  | readonly [options?: Options]
  | readonly [spec: CsvUtilSpec, options: Options]
  // Adds nothing, but `deno publish` checks a subclass's `super(…, ...settings)` with this type.
  | readonly never[];

/** A row to write: a list of values, values by name, or `{ type, record }` with either. */
export type CsvRow = readonly unknown[] | Readonly<Record<string, unknown>>;
