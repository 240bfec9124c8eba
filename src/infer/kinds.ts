// A first look at a cell, enough to tell names from data. `types.ts` has the last word.

/** What people write where a value is missing. */
const NULL_MARKER = /^(?:n\/?a|#n\/a|null|\(null\)|<na>|nil|none|nan|\\n|-{1,80}|\.{1,3}|[?*–—])$/i;

const NUMBER = /^[-+−(]?\p{Sc}? ?[-+]?[.,]?\d[\d.,'’ \xa0\u202f]*(?:e[-+]?\d+)? ?[-)%\p{Sc}]?$/iu;
const MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*";
const MOMENT = new RegExp(
  `^(?:\\d{1,4}[-/.]\\d\\d?[-/.]\\d|\\d\\d?:\\d\\d|\\d\\d?[- ]${MONTH}[- ]\\d|${MONTH} \\d\\d?, \\d)`,
  "i",
);

const WHOLE_MOMENT = new RegExp(
  `^(?:\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}|\\d\\d?[- ]${MONTH}[- ]\\d+|${MONTH} \\d\\d?,? \\d+)` +
    "(?:,? \\d\\d?:\\d\\d[\\d:.]*(?: ?[ap]m)?(?: ?(?:z|utc|gmt|(?:utc|gmt)?[-+][\\d:]+))?)?$",
  "i",
);

const DAY_SO_FAR = new RegExp(`^(?:\\d\\d? ${MONTH}|${MONTH} +\\d\\d?,)(?: \\d{4})?$|\\d:\\d\\d [ap]m$`, "i");

/** A `value` is a number, a date, a time or a truth value; a `code` is other text with a digit. */
export type CellKind = "blank" | "value" | "code" | "word";

export function isNullMarker(cell: string): boolean {
  return NULL_MARKER.test(cell);
}

export function kindOf(cell: string): CellKind {
  if (cell === "" || isNullMarker(cell)) return "blank";
  if (cell.length < 50 && (NUMBER.test(cell) || MOMENT.test(cell) || /^(?:true|false)$/i.test(cell))) return "value";
  return /\d/.test(cell) ? "code" : "word";
}

/** A date, with or without a time, and nothing else. */
export function isMoment(text: string): boolean {
  return text.length < 50 && WHOLE_MOMENT.test(text);
}

/** A date or time that has blanks in it, or its beginning. */
export function isSpacedMoment(text: string): boolean {
  return DAY_SO_FAR.test(text);
}

/** A line drawn with dashes or their like. */
export function isRuler(line: string): boolean {
  return /^[-=_~+|:,;\s\u2500-\u257f]*$/.test(line) && /[-=_~─━═]{3}|--\s+--/.test(line);
}

/** The part of the items, from 0 to 1, that pass the test. */
export function share<T>(items: readonly T[], test: (item: T) => boolean): number {
  return items.length === 0 ? 0 : items.filter(test).length / items.length;
}

/** The most frequent number, the larger on a tie; 0 if there are none. */
export function commonest(numbers: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

export function largest(numbers: readonly number[]): number {
  return numbers.reduce((most, number) => Math.max(most, number), 0);
}
