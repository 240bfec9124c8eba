import { detach, show } from "../text/show.ts";

/** What kind of fault a {@linkcode RecordError} reports. */
export type RecordErrorCode =
  | "value"
  | "length"
  | "no-match"
  | "encoding"
  | "quote"
  | "header"
  | "order"
  | "total"
  | "overflow"
  | "limit";

/** What and where a fault is. {@linkcode RecordError} documents each member. */
export interface RecordErrorDetails {
  /** The kind of fault. */
  code: RecordErrorCode;
  /** The line or record number. */
  line: number;
  /** The position in the line. */
  column?: number | undefined;
  /** The offset in the input. */
  byteOffset?: number | undefined;
  /** The record type's name. */
  recordType?: string | undefined;
  /** The field's path. */
  field?: string | undefined;
  /** The record's text. */
  text?: string | undefined;
}

/** Data that does not fit its layout, on reading or writing. The message says where and why. */
export class RecordError extends SyntaxError {
  /** Always `"RecordError"`. */
  override readonly name: string = "RecordError";
  /** The kind of fault. */
  readonly code: RecordErrorCode;
  /** From 1: the line that an editor shows. Without lines, and on writing, the record's number. */
  readonly line: number;
  /** From 1, in the layout's `unit`; in CSV, in characters. */
  readonly column: number;
  /** From 0: where `line` and `column` are in the input. On writing, the bytes written so far. */
  readonly byteOffset: number;
  /** The record type's name, where the layout has `records` and the type is known. */
  readonly recordType: string | undefined;
  /** The field's path, such as `days[3].value`, where one field is at fault. */
  readonly field: string | undefined;
  /** The whole record as it was read, without its line end. Empty on writing. */
  readonly text: string;

  /** Makes an error from its finished message and its position. */
  constructor(message: string, details: RecordErrorDetails, options?: ErrorOptions) {
    super(message, options);
    this.code = details.code;
    this.line = details.line;
    this.column = details.column ?? 1;
    this.byteOffset = details.byteOffset ?? 0;
    this.recordType = details.recordType;
    this.field = details.field;
    this.text = detach(details.text ?? "");
  }

  /** The message and every detail, as plain data. */
  toJSON(): RecordErrorDetails & { message: string } {
    const { code, line, column, byteOffset, recordType, field, message, text } = this;
    return { code, line, column, byteOffset, recordType, field, message, text };
  }
}

/** A layout that has an unknown key, a bad value or a contradiction. */
export class LayoutError extends TypeError {
  /** Always `"LayoutError"`. */
  override readonly name: string = "LayoutError";
  /** Where the fault is in the spec, such as `fields.amount.width`. */
  readonly path: string;

  /** Makes an error from the key's path and what is wrong there. */
  constructor(path: string, problem: string) {
    super(`Cannot define layout${path && ` at ${show(path)}`}: ${problem}`);
    this.path = path;
  }
}

/**
 * A fault on its way to becoming a RecordError: each layer that it passes adds what it knows of the
 * place. It is no Error, since a stack trace would cost more than the record.
 */
export class Fault {
  readonly code: RecordErrorCode;
  readonly problem: string;
  field: string | undefined;
  /** From 0, in the record: a position in fixed-width, a cell in CSV. */
  position: number | undefined;
  cause: unknown;
  /** Later rows of the column may yet settle the value. */
  unsettled = false;
  /** It may be no more than the result of an earlier error. */
  follows = false;
  /** The field's `description`. */
  label: string | undefined;

  constructor(code: RecordErrorCode, problem: string, position?: number) {
    this.code = code;
    this.problem = problem;
    this.position = position;
  }

  /** Puts a field's name, or an index in brackets, before the path so far. */
  within(step: string, slot?: { readonly description: string | undefined }): this {
    this.label ??= slot?.description;
    const inner = this.field ?? "";
    this.field = inner === "" || inner.startsWith("[") ? step + inner : `${step}.${inner}`;
    return this;
  }
}

/** The caught value if it is a Fault; anything else goes on up. */
export function asFault(caught: unknown): Fault {
  if (caught instanceof Fault) return caught;
  throw caught;
}

/** A fault for what one of the user's functions threw. */
export function callbackFault(key: string, thrown: unknown, code: RecordErrorCode = "value"): Fault {
  const fault = new Fault(code, `"${key}" threw ${show(thrown instanceof Error ? thrown.message : thrown)}`);
  fault.cause = thrown;
  return fault;
}

/** Where a record is. */
export type Place = Omit<RecordErrorDetails, "code" | "field"> & {
  /** The same in words: `at line 12, column 31`. */
  words: string;
};

/** Words every data error: `Cannot parse field "a" of "entry" at line 1, column 3: …`. */
export function recordError(verb: string, fault: Fault, place: Place): RecordError {
  const { code, field, label, cause } = fault;
  const type = place.recordType === undefined ? "" : show(place.recordType);
  const name = show(field) + (label ? ` (${show(label).slice(1).replace(/"(…?)$/, "$1")})` : "");
  const subject = field === undefined ? `${type}${type && " "}record` : `field ${name}${type && ` of ${type}`}`;
  const message = detach(`Cannot ${verb} ${subject} ${place.words}: ${fault.problem}`);
  return new RecordError(message, { ...place, code, field }, cause === undefined ? {} : { cause });
}
