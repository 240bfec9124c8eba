// The stable words for what is wrong, and for what is in doubt. `docs/errors.md` says what each means.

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

/** What kind of guess a {@linkcode ReadWarning} reports. `docs/errors.md` names the key to set for each. */
export type WarningCode =
  | "blank-bytes"
  | "blank-line"
  | "century"
  | "column-names"
  | "date-order"
  | "decimal-mark"
  | "dialect"
  | "encoding"
  | "escape"
  | "header"
  | "layout"
  | "line-end"
  | "lines"
  | "orphan"
  | "page-break"
  | "path"
  | "quoted-rows"
  | "repeated-header"
  | "rule"
  | "short-line"
  | "time-zone"
  | "title";

/**
 * Why a record was refused, more finely than {@linkcode RecordErrorCode} says. A rule's reason is its key, and a
 * guess that `strict` refuses has the code of its warning. Later releases may add reasons.
 */
export type RecordErrorReason =
  | "type"
  | "required"
  | "values"
  | "range"
  | "precision"
  | "ambiguous"
  | "inconsistent"
  | "strict"
  | "regex"
  | "min"
  | "max"
  | "equals"
  | "not"
  | "checkDigit"
  | "sameAs"
  | "ascending"
  | "characters"
  | "count"
  | "gap"
  | "schema"
  | "threw"
  | "unique"
  | "read-back"
  | "conflict"
  | "parent"
  | "too-short"
  | "too-long"
  | "tab"
  | "framing"
  | "no-match"
  | "not-text"
  | "unclosed-quote"
  | "stray-quote"
  | "missing-column"
  | "repeated-column"
  | "unknown-column"
  | "delimiter"
  | "order"
  | "next"
  | "padding"
  | "total"
  | "sequence"
  | "unchecked"
  | "overflow"
  | "limit"
  | "other"
  | Exclude<WarningCode, "layout" | "orphan" | "rule" | "time-zone">;

/** A key of the layout that a message advises. */
export interface Advice {
  /** The key's path in the spec, such as `fields.amount.optional`. */
  readonly path: string;
  /** What to set it to, where that is known. */
  readonly value?: unknown;
}
