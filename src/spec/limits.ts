// These two stand alone, so that a small bundle need not hold the others.
export const RECORD_SIZE = 16_777_216;
export const MOST_FIELDS = 100_000;

/** Bounds that keep time and memory in check. `docs/errors.md` lists them for users. */
export const LIMITS = {
  /** Bytes in one record, unless `maxRecordSize` says otherwise. */
  recordSize: RECORD_SIZE,
  /** Fields declared in one layout, and cells in one CSV row. */
  fields: MOST_FIELDS,
  /** Values in one record, with every `repeat` multiplied out. */
  values: 1_000_000,
  /** Values that `parse` makes up for the positions that short records of a very wide layout lack. */
  missingValues: 50_000_000,
  recordTypes: 1_000,
  /** Depth of `fields` inside `fields`, and of parentheses in `order`. */
  nesting: 64,
  repeat: 100_000,
  /** `impliedDecimals` and `decimals`, either way from zero. */
  decimals: 1_000,
  /** Digits in a `bigint` or a summed field; converting more takes longer than linear time. */
  integerDigits: 10_000,
  patternLength: 200,
  /** Type names in `order` with every `{n,m}` written out, and states of its automaton. */
  orderSize: 50_000,
  /** Steps spent on building that automaton. */
  orderWork: 2_000_000,
} as const;
