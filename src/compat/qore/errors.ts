// flatrec's two error classes, with Qore's codes.

import { LayoutError } from "../../spec/errors.ts";
import { Fault } from "../../spec/fault.ts";
import { type Place, recordError } from "../../spec/messages.ts";

/** The codes of FixedLengthUtil and CsvUtil. */
export type QoreErrorCode =
  | "FIXED-LENGTH-UTIL-INVALID-SPEC"
  | "FIXED-LENGTH-UTIL-PADDING-ERROR"
  | "FIXED-LENGTH-UTIL-NON-MATCHING-TYPE"
  | "FIXED-LENGTH-UTIL-INVALID-TRANSITION"
  | "RECORD-ITERATOR-ERROR"
  | "RECORD-WRITER-ERROR"
  | "RECORD-TRANSITION-ERROR"
  | "FIELD-TYPE-ERROR"
  | "FIELD-VALUE-ERROR"
  | "FIELD-INPUT-ERROR"
  | "INVALID-LINE-DATA"
  | "INVALID-RECORD"
  | "INVALID-DATE"
  | "INVALID-ITERATOR"
  | "ABSTRACTCSVITERATOR-ERROR"
  | "ABSTRACTCSVITERATOR-FIELD-ERROR"
  | "CSV-TYPE-ERROR"
  | "SPLIT-ERROR"
  | "CSVSTRINGWRITER-ERROR"
  | "CSVSTREAMWRITER-ERROR"
  | "CSVFILEWRITER-ERROR";

/** A `LayoutError`, a `RecordError` or, for a misused iterator, a `TypeError` that has Qore's code. */
export interface QoreError extends Error {
  /** What Qore calls `err`. */
  readonly code: QoreErrorCode;
}

export function withCode(code: QoreErrorCode, error: Error): QoreError {
  return Object.assign(error, { code });
}

export function specError(code: QoreErrorCode, path: string, problem: string): QoreError {
  return withCode(code, new LayoutError(path, problem));
}

/** Where a class is in its input or output. */
export class Reporter {
  readonly #verb: string;
  readonly #place: () => Place;

  constructor(verb: "parse" | "write", place: () => Place) {
    this.#verb = verb;
    this.#place = place;
  }

  /** `count` gives the number of the record that is being written. */
  static writing(count: () => number): Reporter {
    return new Reporter("write", () => ({ line: count() }));
  }

  error(code: QoreErrorCode, problem: string | Fault, place: Partial<Place> = {}): QoreError {
    const fault = typeof problem === "string" ? new Fault("other", problem) : problem;
    const here = { ...this.#place(), ...place };
    return withCode(code, recordError(this.#verb, fault, here));
  }

  /** Runs a field's conversion, and reports its Fault. Other errors pass as they are. */
  field<T>(code: QoreErrorCode, name: string, place: Partial<Place>, convert: () => T): T {
    try {
      return convert();
    } catch (caught) {
      throw caught instanceof Fault ? this.error(code, caught.within(name), place) : caught;
    }
  }
}
