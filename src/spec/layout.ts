// The keys of a layout, as users write them.

import type { FieldDefaults, Fields } from "./field.ts";
import type { MatchValue, Rule } from "./rule.ts";

/** A test that tells a record type: one of `start`, `column` or `field`, with `equals` or `regex`. */
export interface Condition {
  /** Fixed-width: a position in the line, which counts as padded with blanks. */
  readonly start?: number;
  /** CSV: a cell's number. */
  readonly column?: number;
  /** A field of the type itself, or `group.field` of an earlier record, compared by its typed value. */
  readonly field?: string;
  /** The text or value, or a list of them. A single value is written into the record for you. */
  readonly equals?: MatchValue | readonly MatchValue[];
  /** Must match at `start`, or anywhere in the cell or field. */
  readonly regex?: string | RegExp;
}

/** One record type of several. */
export interface RecordSpec {
  /** Conditions that must all hold. Without them, the type is recognized by its length or number of cells. */
  readonly match?: readonly Condition[];
  /** Positions in the record or, in CSV, cells. Default: the end of the last field. */
  readonly length?: number;
  /** The record's fields. */
  readonly fields: Fields;
  /** Rules for the records of this type. */
  readonly rules?: readonly Rule[];
}

/** Records that fill the last block of a file. */
export interface Padding {
  /** A record type whose fields can all be left out. */
  readonly type: string;
  /** Records in a block. */
  readonly block: number;
  /** Read a file whose last block is not full. @default {false} */
  readonly optional?: boolean;
}

/** The keys that both formats have. */
export interface CommonSpec {
  /** Where a code editor finds `layout.schema.json`. It changes neither reading nor writing. */
  readonly $schema?: string;
  /** The fields of a record, by name. Each row is a plain object. */
  readonly fields?: Fields;
  /** In place of `fields`: several record types. Each row is `{ type, record }`. */
  readonly records?: { readonly [name: string]: RecordSpec };
  /**
   * Field keys for every field that they fit. `{ pad: "0" }` applies only to numbers. Decimals apply only to `float`
   * and `decimal`.
   */
  readonly defaults?: FieldDefaults;
  /** Rules for every record type that has the fields which they name. */
  readonly rules?: readonly Rule[];
  /**
   * Fills the last block of a file with records of one type. Reading requires them, unless the padding is `optional`.
   */
  readonly padding?: Padding;
  /**
   * Makes every guess an error, for files that a program wrote to a standard. A key that you set outranks it.
   * @default {false}
   */
  readonly strict?: boolean;
  /**
   * A WHATWG label such as `"windows-1252"`, or `ascii`, `cp437`, `cp850` or an EBCDIC page. Default: UTF-8 or UTF-16.
   * A byte-order mark outranks it.
   */
  readonly encoding?: string;
  /** Writes a byte-order mark, which Excel needs to recognize UTF-8. Default: only for UTF-16. */
  readonly bom?: boolean;
  /**
   * The line end to write, and the only one that reading accepts. It may be any string. Default: reading accepts LF,
   * CRLF and CR, and writing uses LF.
   */
  readonly eol?: string;
  /** The line end to write. Reading still accepts any. @default {"\n"} */
  readonly newline?: "\n" | "\r\n" | "\r";
  /** `false` writes no line end after the last record. @default {true} */
  readonly finalEol?: boolean;
  /**
   * How many lines to skip at the start. Without it, up to 20 title lines above a CSV header are skipped. Where there
   * are no `fields` to find the header by, a title must be much narrower than the table, and stand apart from it by a
   * blank line, its wording or the figures further down.
   */
  readonly skipLines?: number;
  /** Skips that many lines at the end, not counting blank lines after them. @default {0} */
  readonly skipTrailingLines?: number;
  /** Skips lines that begin with this text. */
  readonly comment?: string;
  /** Skips lines that match this regular expression, such as `"^Subtotal"`. */
  readonly skipPattern?: string | RegExp;
  /** Skips later copies of the header, and of the lines skipped around it. Without the key they give a warning. */
  readonly skipRepeatedHeaders?: boolean;
  /**
   * Skips blank lines. Without the key, one that could be a record gives a warning: in a single column, where every
   * field can be null, or where `order` could take it. @default {true}
   */
  readonly skipBlankLines?: boolean;
  /**
   * `"exact"` accepts only the layout's length or number of cells. `"blanks"` also accepts missing or extra blanks at
   * the end, and extra empty cells. `"at-most"` also reads missing cells as blank, and `"none"` also ignores extra text
   * or cells. @default {"blanks"}
   */
  readonly lengthCheck?: "blanks" | "exact" | "at-most" | "none";
  /**
   * A regular expression over type names, with `? * + {n,m} |`, and `name:( )` for a named group, such as `header
   * batch:(first item+ last)* trailer`. If it ends in `...`, nothing after the last record is read.
   *
   * A record stays in its group if it can, so under `g:(a+)+` three `a` records are one group. With `onError`, a record
   * with a bad value still moves the order on and is counted, and one of unknown type counts as a parent wherever it
   * could be one. On writing, what follows a refused record that the order needed is an `order` error.
   */
  readonly order?: string;
  /**
   * Your function that accepts or refuses a step from one record type to the next. Null stands for the start and the
   * end.
   */
  readonly checkTransition?: (previous: string | null, next: string | null) => boolean;
}

/** The four bytes before each variable-length record. The defaults are IBM's. */
export interface RdwSpec {
  /** Where the two bytes of the length begin. @default {1} */
  readonly lengthStart?: 1 | 3;
  /** Their order. @default {"big"} */
  readonly byteOrder?: "big" | "little";
  /** Whether the length counts these four bytes. @default {true} */
  readonly includesHeader?: boolean;
  /** Records stand in blocks, each after a descriptor. A number is the size of the blocks to write. */
  readonly blocks?: boolean | number;
  /** A record may be cut into segments. @default {false} */
  readonly spanned?: boolean;
}

/** The field that holds its record's length. */
export interface LengthSource {
  /** An `int` that every record type has. */
  readonly field: string;
  /** What to add to it to get the record's length. @default {0} */
  readonly plus?: number;
}

/** A fixed-width layout. */
export interface FixedSpec extends CommonSpec {
  /** Whether fields are at fixed positions (`"fixed"`) or between delimiters (`"csv"`). */
  readonly format: "fixed";
  /** How long a record is. Default: to the end of its last field. */
  readonly length?: number;
  /**
   * What positions count: `"char"` (code points), `"byte"` or `"grapheme"`. `"narrow"` is `"char"`, but writes only
   * one-byte characters. Default: `"char"`, or `"byte"` under `rdw` framing. Without the key, a line that looks padded
   * by bytes is an error.
   */
  readonly unit?: "char" | "byte" | "grapheme" | "narrow";
  /**
   * What separates records: line ends, nothing (`"fixed"`), or record descriptors (`"rdw"`). `"auto"` is lines, if a
   * line ends within the first two records, and otherwise as `"fixed"`, but with any line ends between records skipped.
   * It writes lines. @default {"lines"}
   */
  readonly framing?: "lines" | "fixed" | "auto" | "rdw";
  /** The record descriptor, under `rdw` framing. */
  readonly rdw?: RdwSpec;
  /** Under `"fixed"` framing, makes each record as long as one of its fields says. */
  readonly lengthFrom?: LengthSource;
  /** Where an array leaves a record short of its `length`, requires the rest to be blank. @default {false} */
  readonly blankTail?: boolean;
  /** Skips that many bytes at the start. @default {0} */
  readonly skipBytes?: number;
  /** Skips that many bytes at the end. @default {0} */
  readonly skipTrailingBytes?: number;
  /** Expands tabs to stops this far apart. Without it, a tab in a line that is too short is an error. */
  readonly tabStops?: number;
  /** The only characters allowed, written as in a regular expression's brackets: `"A-Z0-9 "`. */
  readonly characters?: string;
  /**
   * Rows keep the bytes that writing them back would change, under the extra key `$kept`. Those are the record's
   * original bytes, so a name that you blank in a row can still be in them. @default {false}
   */
  readonly keepBytes?: boolean;
  /** Lines are written without their trailing blanks. @default {false} */
  readonly trimLines?: boolean;
  /** Your function that returns the name of a line's record type, or nothing to leave it to `match`. */
  readonly identify?: (line: string) => string | null | undefined;
}

/** A CSV layout. Without `fields` or `records`, its rows are strings keyed by the header. */
export interface CsvSpec extends CommonSpec {
  /** Whether fields are at fixed positions (`"fixed"`) or between delimiters (`"csv"`). */
  readonly format: "csv";
  /** CSV: whether there is a header line, or the names if there is none. Default: `true` without `records`. */
  readonly header?: boolean | readonly string[];
  /**
   * `"rename"` reads the second `n` as `n_2`. With `fields`, only their own names must not repeat. @default {"error"}
   */
  readonly duplicateHeaders?: "error" | "rename";
  /**
   * Without `fields`, `"number"` names a column that has no name by its place, such as `column3`. The writer then
   * refuses a row with the key `""`. @default {"error"}
   */
  readonly emptyHeaders?: "error" | "number";
  /** Skips that many lines below the header, such as a row of units. They are written blank. @default {0} */
  readonly skipLinesAfterHeader?: number;
  /**
   * CSV: what separates cells. Default: detected among `,` `;` tab and `|`; a comma is written. It may be any string.
   */
  readonly delimiter?: string;
  /**
   * A run of delimiters counts as one, so `,a,,b,` has two cells. With `" "`, tabs count too. An empty cell is written
   * in quotes. @default {false}
   */
  readonly mergeDelimiters?: boolean;
  /** The cell of this number runs to the end of its line, delimiters and all, unless it is quoted. */
  readonly maxCells?: number;
  /**
   * Ends a record, such as `"/"`. Cells left out before it are blank, and another record may follow on the line; its
   * errors count columns from its own start. In free text it is data, unless it ends the line, or blanks and another
   * record follow it.
   */
  readonly terminator?: string;
  /**
   * The first cell of a line that continues the record before it, such as `"88"`. In free text it reads as `\n`, and
   * `\n` is written as one. A row that is continued elsewhere has the extra key `$kept`, which tells the writer where
   * its lines break. A total that counts `"*"` counts these lines too.
   */
  readonly continuation?: string;
  /**
   * `false` makes a quoted cell text and never null, as in PostgreSQL's CSV. A null is then written without quotes, and
   * `""` or a text that `nulls` lists with them. @default {true}
   */
  readonly quotedNulls?: boolean;
  /** The quote character, or `""` for none. A quote inside an unquoted cell is text. @default {'"'} */
  readonly quote?: string;
  /** Makes the next quote, delimiter, line end or escape plain text. Default: a quote is doubled. */
  readonly escape?: string;
  /** `escape` works only on a quote inside quotes, as in PHP's files. @default {false} */
  readonly escapeOnlyQuotes?: boolean;
  /**
   * `escape` also begins `\n`, `\t`, `\r`, `\b`, `\f`, `\v`, `\Z` and octal or hex ASCII, and `\N` is null, as in the
   * text dumps of PostgreSQL and MySQL. Writing uses these in place of quotes, and the first of `nulls`, if there is
   * one, for null. @default {false}
   */
  readonly escapeSequences?: boolean;
  /** `false` says that no cell contains a line end. @default {true} */
  readonly multiline?: boolean;
  /** Writes every cell in quotes. `"text"` quotes only text. @default {false} */
  readonly quoteAll?: boolean | "text";
  /** Each line ends in a delimiter, which begins no cell. @default {false} */
  readonly trailingDelimiter?: boolean;
  /**
   * Writes `'` before text that a spreadsheet would run as a formula. `"round-trip"` also removes it on reading, and so
   * guards text such as `'=1` too. @default {true}
   */
  readonly escapeFormulas?: boolean | "round-trip";
  /** Your function that returns the name of a row's record type, or nothing to leave it to `match`. */
  readonly identify?: (cells: string[]) => string | null | undefined;
}

/** What `defineLayout` takes. A layout file is the same object as JSON. */
export type LayoutSpec = FixedSpec | CsvSpec;

/**
 * A checked layout, made by `defineLayout`.
 *
 * @typeParam Row What reading gives.
 * @typeParam Input What writing takes.
 * @typeParam Spec The spec's exact type, where it is known.
 */
export interface Layout<Row = Record<string, unknown>, Input = NoInfer<Row>, Spec = unknown> {
  /** The spec that the layout was made from. */
  readonly spec: LayoutSpec;
  /** Carries the types. It is absent at run time. */
  readonly "~types"?: { readonly row: Row; readonly spec?: Spec; write(input: Input): void };
}
