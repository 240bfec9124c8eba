// What `defineLayout` makes of a spec: everything that readers and writers need, with defaults settled.

import type { FieldDefaults } from "../spec/field.ts";
import type { CsvSpec, FixedSpec, RdwSpec } from "../spec/layout.ts";
import type { Report } from "../spec/messages.ts";
import type { Rules } from "../structure/checker.ts";
import type { Choices } from "../structure/choose.ts";
import type { RecordType, Reference, Target } from "../structure/record_type.ts";
import type { Encoding } from "../text/encoding.ts";
import type { Field } from "../values/field.ts";

export interface CommonPlan extends Rules, Choices {
  /** The keys in use, nested ones as `match.start`, without those that only a codec sees. */
  readonly keys: readonly string[];
  readonly strict: boolean;
  /** Doubts about the layout itself, which every reader tells first. */
  readonly warnings: readonly Report[];
  readonly defaults: FieldDefaults;
  /** By id. */
  readonly fields: readonly Field[];
  /** Rows are `{ type, record }`. */
  readonly tagged: boolean;
  readonly encoding: Encoding | undefined;
  readonly bom: boolean | undefined;
  /** False under `fixed` and `rdw` framing. Under `auto`, a file that is read may turn out to have none. */
  readonly hasLines: boolean;
  readonly eol: string | undefined;
  /** The line end that is written. */
  readonly newline: string;
  readonly finalEol: boolean;
  /** Every field of an earlier record that the layout names. */
  readonly references: readonly Reference[];
  readonly skipLines: number;
  readonly skipTrailingLines: number;
  readonly comment: string | undefined;
  readonly skipPattern: RegExp | undefined;
  /** Undefined where a repeated header is to be warned of. */
  readonly skipRepeatedHeaders: boolean | undefined;
  readonly skipBlankLines: boolean;
}

export interface FixedPlan extends CommonPlan {
  readonly format: "fixed";
  readonly unit: "char" | "byte" | "grapheme";
  /** Only characters of one byte are written. */
  readonly isNarrow: boolean;
  readonly unitDeclared: boolean;
  readonly framing: NonNullable<FixedSpec["framing"]>;
  readonly rdw: RdwSpec & Required<Pick<RdwSpec, "lengthStart" | "byteOrder" | "includesHeader">>;
  /** `targets` goes by type index. */
  readonly lengthFrom: { readonly targets: readonly Target[]; readonly plus: number } | undefined;
  readonly blankTail: boolean;
  readonly skipBytes: number;
  readonly skipTrailingBytes: number;
  readonly tabStops: number | undefined;
  /** Finds a character that `characters` does not allow. */
  readonly refusedCharacters: RegExp | undefined;
  readonly keepBytes: boolean;
  readonly trimLines: boolean;
  /** A form feed at the start of a line is no position of its record. */
  readonly dropsPageBreaks: boolean;
  /** Some field is not stored as text. */
  readonly binary: boolean;
}

/** Without `fields` or `records`, it has no types. */
export interface CsvPlan extends CommonPlan {
  readonly format: "csv";
  readonly header: NonNullable<CsvSpec["header"]>;
  /** Where no field names find the header, the shape of the rows may. */
  readonly guessesTitles: boolean;
  readonly renameDuplicates: boolean;
  readonly numbersEmptyHeaders: boolean;
  readonly skipLinesAfterHeader: number;
  readonly delimiter: string | undefined;
  readonly maxCells: number;
  readonly mergeDelimiters: boolean;
  readonly terminator: string | undefined;
  readonly continuation: string | undefined;
  /** It has either of those, or a field that takes the rest of its row. */
  readonly hasParts: boolean;
  readonly quotedNulls: boolean;
  /** Empty for none. */
  readonly quote: string;
  readonly escape: string;
  readonly escapeOnlyQuotes: boolean;
  readonly escapeSequences: boolean;
  readonly multiline: boolean;
  readonly quoteAll: boolean;
  readonly quotesText: boolean;
  readonly trailingDelimiter: boolean;
  readonly escapeFormulas: boolean;
  readonly removesGuards: boolean;
  /** How a cell reads that has no field. */
  readonly textField: Field;
  /** For a layout without fields: a type with a string for each of these names, which all differ. */
  typeOfNames(names: readonly string[]): RecordType;
}

export type Plan = FixedPlan | CsvPlan;
