import type { FieldRule } from "../rules.ts";
import type { OrderedHash } from "../settings.ts";

/** A field of FixedLengthUtil. It follows the one before it. */
export interface FixedLengthField extends FieldRule {
  /** Its width in characters. */
  readonly length: number;
  /** `string`, `int`, `float`, `number` or `date`; any other needs a `transform`. @default {"string"} */
  readonly type?: string;
  /** A date mask or, for `float` and `number`, a number format. */
  readonly format?: string;
  /** An IANA name or seconds east of UTC. */
  readonly timezone?: string | number;
  /** `"left"` or `"right"`: the side that gets the filler. Default: left for numbers, otherwise right. */
  readonly padding?: string;
  /** The filler. Reading does not remove it. @default {" "} */
  readonly padding_char?: string;
  /** What is written when the value is absent or null. */
  readonly default?: unknown;
  /** Cut a value that is too long instead of refusing it. A number loses only decimals. */
  readonly truncate?: boolean;
  /** How many spaces each tab becomes. */
  readonly tab2space?: number;
  /** Other keys are passed on to `transform`. */
  readonly [key: string]: unknown;
}

/** Record types by name, each with its fields by name. */
export type FixedLengthSpec = OrderedHash<OrderedHash<FixedLengthField>>;

/** The global options of FixedLengthUtil. */
export interface FixedLengthOptions {
  /** The encoding of the bytes. Default: UTF-8. */
  readonly encoding?: string;
  /** LF, CRLF or CR. Default: reads all three, and writes LF. */
  readonly eol?: string;
  /** Pass over lines of no characters. @default {false} */
  readonly ignore_empty?: boolean;
  /** For iterators: each item of the source is one line, as from `node:readline`, and not a chunk. @default {false} */
  readonly lines?: boolean;
  /** An IANA name or seconds east of UTC. @default {"UTC"} */
  readonly timezone?: string | number;
  /** The mask of dates that have no `format`. */
  readonly date_format?: string;
  /** The format of `float` and `number` fields that have none. */
  readonly number_format?: string;
  /** For the fields that do not say. @default {false} */
  readonly truncate?: boolean;
  /** For the fields that do not say. */
  readonly tab2space?: number;
  /** For `FixedLengthFileWriter`: more flags to open the file with, such as `O_APPEND` of `node:fs`. */
  readonly file_flags?: number;
}

/** A line, as it is read and written. */
export interface FixedLengthRecord {
  /** The record type's name. */
  type: string;
  /** The values by field. */
  record: Record<string, unknown>;
}

/** A field's rule with its place, as `identifyRecord` gets it. */
export interface FixedLengthRule extends FieldRule {
  /** Where the field begins, from 0. */
  readonly pos: number;
  /** The field's length. */
  readonly len: number;
}
