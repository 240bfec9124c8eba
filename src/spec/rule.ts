// The keys that say what a value must be, as users write them.

/** A value that a field is compared with. */
export type MatchValue = string | number | boolean | null;

/**
 * How a check digit follows from the digits before it: a `method`, or `weights` and a `modulus`.
 *
 * - A Norwegian KID: `{ weights: [2, 3, 4, 5, 6, 7], fromRight: true, modulus: 11, outcomes: { 10: "-" } }`.
 * - A Brazilian CPF: `weights: [[10, 9, …, 2], [11, 10, …, 2]]`, with `outcomes: { 10: "0" }` and `ignore: ".-"`.
 * - A Belgian account: `{ method: "remainder", modulus: 97, outcomes: { 0: "97" } }`.
 */
export interface CheckDigit {
  /**
   * `"mod97"` is ISO 7064's pair of digits at the end. `"remainder"` is what dividing the number by `modulus` leaves,
   * or with `weights`, their sum. Default: what brings that sum to a multiple of `modulus`.
   */
  readonly method?: "luhn" | "mod97" | "iban" | "remainder";
  /** Repeated as needed. Several lists give a digit each, which the next one covers too. */
  readonly weights?: readonly number[] | readonly (readonly number[])[];
  /** The first weight is that of the last digit. @default {false} */
  readonly fromRight?: boolean;
  /** Above 11, the result has as many digits as the greatest needs, unless all have `outcomes`. @default {10} */
  readonly modulus?: number;
  /** What is written for some results, such as `{ 10: "0" }`. By default, 10 in one position is `X`. */
  readonly outcomes?: { readonly [result: string]: string };
  /** Characters that only space the digits out, such as `".-"`. */
  readonly ignore?: string;
  /** The field that this one holds the check digit of. Default: a value ends in its own. */
  readonly of?: string;
}

/** Tests of one value. Null and blank pass all but `required`. */
export interface ValueTests {
  /** The value is neither null nor blank. @default {false} */
  readonly required?: boolean;
  /** Must match the whole value. */
  readonly regex?: string | RegExp;
  /** The least value that is accepted. */
  readonly min?: number | string;
  /** The greatest value that is accepted. */
  readonly max?: number | string;
}

/** The rules that a field may carry. They are checked on reading and on writing. */
export interface FieldRules extends ValueTests {
  /** A check digit. With `of`, it is filled in on writing. */
  readonly checkDigit?: CheckDigit;
  /** A field that this one equals, apart from outer blanks, such as `batch.number`. It is filled in on writing. */
  readonly sameAs?: string;
  /**
   * Each value is greater than the one before, in the file or in a named group of `order`. Writing fills in the
   * greatest in the file so far, plus 1.
   */
  readonly ascending?: true | { readonly over: string };
}

/** Tests of one value, in a rule or its `when`. */
export interface RuleTests extends ValueTests {
  /** The value, or a list of those that are accepted. */
  readonly equals?: MatchValue | readonly MatchValue[];
  /** The value, or a list of those that are refused. */
  readonly not?: MatchValue | readonly MatchValue[];
}

/** Values or tests by field name, which must all hold. Here a blank passes no `regex`, `min` or `max`. */
export interface Conditions {
  /** A field of the record, or of an earlier one as `group.field` or `type.field`. */
  readonly [field: string]: MatchValue | readonly MatchValue[] | RuleTests;
}

/** A rule that holds only on some conditions, or for several record types. It has `field` or `next`. */
export interface Rule extends RuleTests {
  /** The rule in the format's own words, for its errors. */
  readonly description?: string;
  /** A record that breaks the rule is read with a warning, and written unless this is `"reading"`. @default {false} */
  readonly warning?: boolean | "reading";
  /** Default: always. */
  readonly when?: Conditions;
  /** The field to test: one of the record, or of an earlier one as `group.field` or `type.field`. */
  readonly field?: string;
  /** As on a field, but never filled in. */
  readonly checkDigit?: CheckDigit;
  /** As on a field, but never filled in. */
  readonly sameAs?: string;
  /** The record types that may come next. */
  readonly next?: string | readonly string[];
}
