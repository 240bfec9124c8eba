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
  /** The text or value, or a list of them. A single one is stamped into written records. */
  readonly equals?: MatchValue | readonly MatchValue[];
  /** Must match at `start`, or anywhere in the cell or field. */
  readonly regex?: string | RegExp;
}

/** One record type of several. */
export interface RecordSpec {
  /** Conditions that must all hold. Without them, the type is told by its length. */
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
  /** Where an editor finds `layout.schema.json`. It changes neither reading nor writing. */
  readonly $schema?: string;
  /** One record type; rows are plain objects. */
  readonly fields?: Fields;
  /** Several record types; rows are `{ type, record }`. */
  readonly records?: { readonly [name: string]: RecordSpec };
  /** Field keys for every field that they fit. */
  readonly defaults?: FieldDefaults;
  /** Rules for every record type that has the fields which they name. */
  readonly rules?: readonly Rule[];
  /** Fills the last block on writing, and checks it on reading. */
  readonly padding?: Padding;
  /** For files written to a standard: each guess and each leniency is an error, unless a key allows it. @default {false} */
  readonly strict?: boolean;
  /** A WHATWG label, `cp437`, `cp850` or an EBCDIC page. Default: UTF-8 or UTF-16, detected. */
  readonly encoding?: string;
  /** Write a byte-order mark, as Excel wants. Default: only for UTF-16. */
  readonly bom?: boolean;
  /** The line end. Default: reads LF, CRLF and CR, and writes LF. */
  readonly eol?: string;
  /** The line end to write, where reading takes any. @default {"\n"} */
  readonly newline?: "\n" | "\r\n" | "\r";
  /** Write a line end after the last line too. @default {true} */
  readonly finalEol?: boolean;
  /** Lines to pass over at the start. @default {0} */
  readonly skipLines?: number;
  /** Lines to pass over at the end, not counting blank lines after them. @default {0} */
  readonly skipTrailingLines?: number;
  /** Lines that begin with this text are passed over. */
  readonly comment?: string;
  /** Lines in which this regular expression matches are passed over, such as subtotals and page numbers. */
  readonly skipPattern?: string | RegExp;
  /** Pass over later copies of the CSV header, or of the lines of `skipLines`. Default: warn of them. */
  readonly skipRepeatedHeaders?: boolean;
  /** Pass over lines of only blanks. @default {true} */
  readonly skipBlankLines?: boolean;
  /** How a record's length may differ from the layout's. @default {"blanks"} */
  readonly lengthCheck?: "blanks" | "exact" | "at-most" | "none";
  /** A regular expression over type names, such as `header batch:(first item+ last)* trailer`. */
  readonly order?: string;
  /** Accepts a step from one record type to the next; null stands for the start and the end. */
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
  /** The file's format. */
  readonly format: "fixed";
  /** Positions in every record. Default: the end of each type's last field. */
  readonly length?: number;
  /** What positions count. Default: code points; bytes under `rdw` framing. */
  readonly unit?: "char" | "byte" | "grapheme";
  /** What separates records: line ends, nothing, either, or record descriptors. @default {"lines"} */
  readonly framing?: "lines" | "fixed" | "auto" | "rdw";
  /** The record descriptor, under `rdw` framing. */
  readonly rdw?: RdwSpec;
  /** Under `fixed` framing: each record is as long as one of its fields says. */
  readonly lengthFrom?: LengthSource;
  /** Where arrays leave a record short of its `length`, the rest must be blank. @default {false} */
  readonly blankTail?: boolean;
  /** Bytes to pass over at the start. @default {0} */
  readonly skipBytes?: number;
  /** Bytes to pass over at the end. @default {0} */
  readonly skipTrailingBytes?: number;
  /** Expands tabs to stops this far apart before fields are cut. */
  readonly tabStops?: number;
  /** The only characters that a record may hold, as between the brackets of a regular expression: `"A-Z0-9 "`. */
  readonly characters?: string;
  /** A row whose bytes writing would change, as in a gap, keeps them under the key `$kept`. @default {false} */
  readonly keepBytes?: boolean;
  /** Write lines without the blanks at their ends. @default {false} */
  readonly trimLines?: boolean;
  /** Names a line's record type, or gives nothing to leave it to `match`. */
  readonly identify?: (line: string) => string | null | undefined;
}

/** A CSV layout. Without `fields` or `records`, its rows are strings keyed by the header. */
export interface CsvSpec extends CommonSpec {
  /** The file's format. */
  readonly format: "csv";
  /** Whether there is a header line, or the names if there is none. Default: true without `records`. */
  readonly header?: boolean | readonly string[];
  /** `"rename"` reads a repeated header `n` as `n_2`. @default {"error"} */
  readonly duplicateHeaders?: "error" | "rename";
  /** `"number"` names a column without a header `column3`, by its place. @default {"error"} */
  readonly emptyHeaders?: "error" | "number";
  /** Lines to pass over right after the header, such as a row of units. @default {0} */
  readonly skipLinesAfterHeader?: number;
  /** What separates cells. Default: detected among `,` `;` tab and `|`; writes a comma. */
  readonly delimiter?: string;
  /** A run of delimiters counts as one, and as none at a line's ends. A blank then stands for tabs too. @default {false} */
  readonly mergeDelimiters?: boolean;
  /** The cell of this number runs to the end of its line, delimiters and all, unless it is quoted. */
  readonly maxCells?: number;
  /** What ends a record, such as `/`. Cells that are left out before it are blank, and a record may follow it. */
  readonly terminator?: string;
  /** The first cell of a line that goes on with the record before it. */
  readonly continuation?: string;
  /** `false` makes a quoted cell text, never null: `""` is the empty string, as in PostgreSQL. @default {true} */
  readonly quotedNulls?: boolean;
  /** What encloses a cell, or `""` for nothing. @default {'"'} */
  readonly quote?: string;
  /** A character that makes the quote, delimiter, line end or itself after it plain data. */
  readonly escape?: string;
  /** `escape` works only on a quote inside quotes, as in PHP's files. @default {false} */
  readonly escapeOnlyQuotes?: boolean;
  /** `escape` also begins `\n`, `\t` and their like, as in the text dumps of PostgreSQL and MySQL. @default {false} */
  readonly escapeSequences?: boolean;
  /** Whether a quoted cell may hold line ends. @default {true} */
  readonly multiline?: boolean;
  /** Write every cell in quotes. @default {false} */
  readonly quoteAll?: boolean;
  /** Write `'` before text that a spreadsheet would run. @default {true} */
  readonly escapeFormulas?: boolean;
  /** Names a row's record type, or gives nothing to leave it to `match`. */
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
