import { detach, show } from "../text/show.ts";
import type { Advice, RecordErrorCode, RecordErrorReason } from "./reasons.ts";

/** One fault of a record. {@linkcode RecordError} documents each member. */
export interface RecordIssue {
  /** The kind of fault. */
  code: RecordErrorCode;
  /** The finer kind. */
  reason: RecordErrorReason;
  /** The line or record number. */
  line: number;
  /** The position in the line. */
  column: number;
  /** The field's path. */
  field?: string | undefined;
  /** The column's name in the file. */
  header?: string | undefined;
  /** The column's number. */
  cell?: number | undefined;
  /** What would have been right. */
  expected?: string | undefined;
  /** What was there. */
  found?: string | undefined;
  /** For the reason `"unique"`: the line that had the value first. */
  firstLine?: number | undefined;
  /** The keys that the message advises. */
  advice: readonly Advice[];
  /** All of it in a sentence. */
  message: string;
}

/** What and where a fault is. {@linkcode RecordError} documents each member. */
export interface RecordErrorDetails
  extends Pick<RecordIssue, "code" | "line" | "field" | "header" | "cell" | "expected" | "found"> {
  /** The finer kind. @default {"other"} */
  reason?: RecordErrorReason | undefined;
  /** The position in the line. */
  column?: number | undefined;
  /** The offset in the input. */
  byteOffset?: number | undefined;
  /** The record type's name. */
  recordType?: string | undefined;
  /** The record's text. */
  text?: string | undefined;
  /** The keys that the message advises. */
  advice?: readonly Advice[] | undefined;
  /** Every fault of the record. Default: this one. */
  issues?: readonly RecordIssue[] | undefined;
}

/** Data that does not fit its layout, on reading or writing. The message says where and why. */
export class RecordError extends SyntaxError {
  /** Always `"RecordError"`. */
  override readonly name: string = "RecordError";
  /** The kind of fault. */
  declare readonly code: RecordErrorCode;
  /** A finer word than `code`, such as `"required"`, by which you can reword or translate the fault. */
  declare readonly reason: RecordErrorReason;
  /** From 1: the line that an editor shows. Without lines, and on writing, the record's number. */
  declare readonly line: number;
  /** The position in the line, from 1, in the layout's `unit`. On writing CSV, the field's number. */
  declare readonly column: number;
  /** From 0: where `line` and `column` are in the input. On writing, the bytes written so far. */
  declare readonly byteOffset: number;
  /** The record type's name, where the layout has `records` and the type is known. */
  declare readonly recordType: string | undefined;
  /** The field's path, such as `days[3].value`, where one field is at fault. */
  declare readonly field: string | undefined;
  /** CSV: the column's name in the file. */
  declare readonly header: string | undefined;
  /** CSV: the column's number, from 1. */
  declare readonly cell: number | undefined;
  /** What would have been right, in words, where the message says so. */
  declare readonly expected: string | undefined;
  /** The field's own text, or on writing its value as text. Without a field, what the message says was found. */
  declare readonly found: string | undefined;
  /** The keys of the layout that the message suggests. */
  declare readonly advice: readonly Advice[];
  /** Every fault of the record, up to 100, this error's own first. For a header, every missing column. */
  declare readonly issues: readonly RecordIssue[];
  /** The whole record as it was read, without its line end. Empty on writing. */
  declare readonly text: string;

  /** Makes an error from its finished message and its position. */
  constructor(message: string, details: RecordErrorDetails, options?: ErrorOptions) {
    super(message, options);
    const { byteOffset = 0, recordType, text = "" } = details;
    const own = issueOf(message, details);
    const { message: _, ...members } = own;
    Object.assign(this, members, { byteOffset, recordType, text: detach(text), issues: details.issues ?? [own] });
  }

  /** The message and every detail, as plain data. */
  toJSON(): RecordErrorDetails & { message: string } {
    const { byteOffset, recordType, text, issues } = this;
    return { ...issueOf(this.message, this), byteOffset, recordType, text, issues };
  }
}

/** @internal */
export function issueOf(message: string, details: RecordErrorDetails): RecordIssue {
  const { code, reason = "other", line, column = 1, field, header, cell, expected, found, advice = [] } = details;
  return { code, reason, line, column, field, header, cell, expected, found, advice, message };
}

/** A layout that has an unknown key, a bad value or a contradiction. */
export class LayoutError extends TypeError {
  /** Always `"LayoutError"`. */
  override readonly name: string = "LayoutError";
  /** Where the fault is in the spec, such as `fields.amount.width`. */
  readonly path: string;
  /**
   * What is wrong there.
   * @internal
   */
  readonly problem: string;

  /** Makes an error from the key's path and what is wrong there. */
  constructor(path: string, problem: string) {
    super(`Cannot define layout${path && ` at ${show(path)}`}: ${problem}`);
    this.path = path;
    this.problem = problem;
  }
}
