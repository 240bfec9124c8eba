// Sorts the rows between head and footer into data, rows that keys pass over, and rows that do not fit.

import { show } from "../../text/show.ts";
import { listLines, type Remarks } from "../draft.ts";
import { largest } from "../kinds.ts";
import { isTotal } from "./foot.ts";
import { isRemark } from "./head.ts";
import { type Profile, totalLabel, vote } from "./profile.ts";
import { isDrawing, remarkMark, type SampleRow, usedLength } from "./rows.ts";

interface SkipKeys {
  comment?: string;
  skipPattern?: string;
  skipRepeatedHeaders?: boolean;
}

export interface Skipped extends Remarks {
  keys: SkipKeys;
  kept: SampleRow[];
}

export interface SortedRows {
  data: SampleRow[];
  misfits: SampleRow[];
  /** The number of columns. */
  width: number;
  lengthCheck?: "exact" | "none";
}

const MOST_PATTERNS = 20;

/** `head` has the rows above the data; `header` is the one that the layout reads as names. */
export function skipStrays(
  body: SampleRow[],
  head: readonly SampleRow[],
  header: SampleRow | undefined,
  profile: Profile,
): Skipped {
  const skipped: Skipped = { keys: {}, kept: body, notes: [], doubts: [] };
  /** A key is set only if it takes no other row. */
  const skip = (
    strays: readonly SampleRow[],
    takes: (row: SampleRow) => boolean,
    what: string,
    key: keyof SkipKeys,
  ) => {
    const wanted = new Set(strays);
    if (strays.length === 0 || skipped.kept.some((row) => takes(row) !== wanted.has(row))) return false;
    skipped.kept = skipped.kept.filter((row) => !wanted.has(row));
    const lines = listLines(strays.map(({ line }) => line));
    skipped.notes.push(`${show(key)} skips ${what}, on ${lines}: ${show(strays[0]!.text)}`);
    return true;
  };

  const remarks = body.filter((row) => isRemark(row, profile));
  const comment = remarks[0] && remarkMark(remarks[0]);
  const isComment = (row: SampleRow) => row.text.startsWith(comment!);
  if (comment && skip(remarks.filter(isComment), isComment, "remarks", "comment")) skipped.keys.comment = comment;

  const copies = header ? skipped.kept.filter((row) => isCopy(row, header)) : [];
  if (skip(copies, (row) => isCopy(row, header!), "copies of the header", "skipRepeatedHeaders")) {
    skipped.keys.skipRepeatedHeaders = true;
  }

  const patterns: string[] = [];
  const skipMatching = (strays: readonly SampleRow[], patternOf: (row: SampleRow) => string, what: string) => {
    const sources = [...new Set(strays.map(patternOf))];
    if (sources.length === 0 || sources.length > MOST_PATTERNS || strays.some(({ breaks }) => breaks > 0)) return;
    const pattern = new RegExp(sources.join("|"));
    if (head.some((row) => row === header && pattern.test(row.text))) return;
    if (skip(strays, ({ text }) => pattern.test(text), what, "skipPattern")) patterns.push(...sources);
  };
  const headLines = new Set(head.map(({ text }) => text));
  const wholeLine = ({ text }: SampleRow) => `^${escapePattern(text)}$`;
  skipMatching(skipped.kept.filter(isDrawing), wholeLine, "rulers");
  skipMatching(skipped.kept.filter(({ text }) => headLines.has(text)), wholeLine, "lines that repeat the first lines");
  skipMatching(subtotals(skipped.kept, profile), labelPattern, "totals");
  if (patterns.length > 0) skipped.keys.skipPattern = patterns.join("|");
  return skipped;
}

export function isCopy({ cells }: SampleRow, header: SampleRow): boolean {
  return cells.length === header.cells.length && cells.every((cell, i) => cell === header.cells[i]);
}

/** Totals among the rows. Where they are most of a column's labels, they are the data. */
function subtotals(rows: readonly SampleRow[], profile: Profile): SampleRow[] {
  const labeled = rows.flatMap((row, i) => totalLabel(row) ? [i] : []);
  if (labeled.length * 2 > rows.length) return [];
  const totals = labeled.filter((at, n) => {
    const from = n === labeled.length - 1 ? 0 : (labeled[n - 1] ?? -1) + 1;
    return at > 0 && rows[at]!.cells.length === profile.width && isTotal(rows[at]!, rows.slice(from, at), profile);
  });
  return totals.length === labeled.length ? totals.map((at) => rows[at]!) : [];
}

/** The line up to the end of its label's cell. */
function labelPattern(row: SampleRow): string {
  const label = totalLabel(row)!;
  return `^${escapePattern(row.text.slice(0, row.text.indexOf(label) + label.length + 1))}`;
}

function escapePattern(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}

/** The shape that most rows have. `named` is the number of cells that the header uses. */
export function findShape(rows: readonly SampleRow[], named: number, profile: Profile): SortedRows {
  const sound = rows.filter((row) => !row.faulty && !isDrawing(row));
  const usual = sound.filter(({ cells }) => cells.length === profile.width);
  const split = (width: number, fits: (row: SampleRow) => boolean) => {
    const data = new Set(sound.filter(fits));
    return { data: [...data], misfits: rows.filter((row) => !data.has(row)), width };
  };
  const usedBy = (some: readonly SampleRow[]) => largest(some.map(usedLength));
  const width = Math.max(usedBy(usual), Math.min(named, profile.width), 1);
  const isPadded = (row: SampleRow) => row.cells.length >= width && usedLength(row) <= width;
  const others = sound.filter((row) => !isPadded(row));

  // Some programs leave out the empty cells at the end of a row.
  const leftOut = others.filter((row) => usedLength(row) <= named && row.cells.length > width);
  const hasNoMajority = others.length > 1 && others.length * 2 >= sound.length;
  if (hasNoMajority || (leftOut.length > 1 && leftOut.length === others.length)) {
    return { ...split(Math.max(usedBy(sound), named), () => true), lengthCheck: "none" };
  }
  if (sound.length === 0) return split(Math.max(named, 1), () => true);

  // A row that gained a delimiter passes for one with a blank too many, if it ends in a blank.
  const padded = sound.filter((row) => isPadded(row) && row.cells.length !== profile.width);
  const isShifted = (row: SampleRow) => vote({ ...row, cells: row.cells.slice(0, profile.width) }, profile).unlike >= 1;
  const mayEndBlank = usual.some(({ cells }) => cells.at(-1) === "");
  const isExact = width === profile.width && padded.length <= Math.max(1, sound.length / 20) &&
    (mayEndBlank || padded.some(isShifted));
  if (!isExact) return split(width, isPadded);
  return { ...split(width, ({ cells }) => cells.length === width), lengthCheck: "exact" };
}
