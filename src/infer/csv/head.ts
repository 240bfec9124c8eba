// Finds the header and the first row of data. Each row near the top is scored as a title, as the header and as more
// of the header, against being data; the best sum wins.

import { kindOf, share } from "../kinds.ts";
import { gaps, HEAD_ROWS, isNarrow, likeness, type Profile, vote } from "./profile.ts";
import { isDrawing, remarkMark, type SampleRow, usedLength } from "./rows.ts";

export interface HeadGuess {
  /** The index of the header, or -1. */
  header: number;
  /** The index of the first row of data. */
  start: number;
  /** Little in the sample says whether the first row holds names. */
  doubtful: boolean;
}

const MOST_SUBHEADERS = 4;
/** Over nothing but text, a row is the header if it is better than this as names. */
const LEAST_QUALITY = 0.55;

const UNIT = new RegExp(
  "^(?:[([].*[)\\]]|#.+|[%‰°\\p{Sc}].{0,5}|[kMGmcµμunhd]?(?:[mgslLVAWJNKCFST]|Hz|Pa|Wh|mol|bar|eV)[23²³]?|" +
    "\\S{1,8}[/^*]\\S{1,8}|h|hrs?|min|sec|days?|years?|deg\\w*|rad|pp[mb]|ft|in|lbs?|mph|kn|kts?|rpm|dB\\w?|pcs|" +
    "USD|EUR|GBP|UTC|units?|count|percent|int\\w*|float\\d*|double|real|str|string|text|num\\w*|bool\\w*|date\\w*|\\d+[sdnSDN])$",
  "u",
);

/** Most of its cells are units, tags or the names of types. */
export function holdsUnits({ cells }: SampleRow): boolean {
  return share(cells.filter((cell) => cell !== ""), (cell) => UNIT.test(cell)) >= 0.5;
}

export function findHead(rows: readonly SampleRow[], profile: Profile): HeadGuess {
  const top = rows.slice(0, Math.max(rows.findIndex((row) => !remarkMark(row)), 0) + HEAD_ROWS);
  const likenesses = top.map((row) => likeness(row, profile));
  // What is gained by taking the row for anything but data. A first column of figures tells more than one of labels.
  const gains = likenesses.map((like) => -like * (profile.columns[0]?.kind === "value" ? 2 : 1));
  const lower = [...profile.rows];
  let best = { header: -1, start: 0, score: 0 };
  let titles = 0;
  let mayLackHeader = true;
  for (const [at, row] of top.entries()) {
    const next = rows[at + 1];
    const last = top[at - 1];
    const followsTitle = last &&
      (row.apart || !isNearWidth(last, profile) || isRemark(last, profile) || isDrawing(last));
    if (mayLackHeader && followsTitle && titles > best.score && likenesses[at]! >= 0) {
      best = { header: -1, start: at, score: titles };
    }
    if (!isDrawing(row)) {
      const marked = (next && isDrawing(next) && at + 2 < rows.length) || standsOut(row, lower);
      let score = titles + gains[at]! + headerQuality(row, profile) - LEAST_QUALITY + (marked ? 1 : 0);
      for (let start = at + 1; score > -Infinity; start++) {
        if (score > best.score && (start < rows.length || lower.length === 0)) best = { header: at, start, score };
        if (start >= top.length || start > at + MOST_SUBHEADERS) break;
        score += subheaderScore(top, start, row, profile, gains[start]!);
      }
    }
    if (at === 0 && isSurelyData(row, next, profile)) break;
    titles += titleScore(row, next, profile, gains[at]!);
    // Without a header, only what can be neither data nor names is passed over.
    mayLackHeader &&= next?.apart || row.filled < 2 || likenesses[at]! >= 0 || headerQuality(row, profile) < 0.9;
    mayLackHeader &&= next?.apart || !hasUsualGaps(row, profile) || isDrawing(row) || isRemark(row, profile);
    mayLackHeader &&= isDrawing(row) || isRemark(row, profile) ||
      (kindOf(row.cells[0]!) !== "value" && (likenesses[at]! <= 0 || Math.abs(row.cells.length - profile.width) > 1));
    if (titles < best.score - 10) break;
  }
  const { header, start } = best;
  const deciding = header < 0 ? start : header;
  const isMarked = header >= 0 && (rows.slice(header, start).some(isDrawing) || standsOut(rows[header]!, lower));
  return { header, start, doubtful: !isMarked && rows.length > 1 && Math.abs(likenesses[deciding] ?? 1) < 0.6 };
}

function isSurelyData(row: SampleRow, next: SampleRow | undefined, profile: Profile): boolean {
  const { like, unlike } = vote(row, profile);
  return row.cells.length === profile.width && !next?.apart && unlike === 0 && like >= Math.max(1.5, profile.used / 2);
}

/** Of a row with blanks: rows of data have the same, or its first cell is one, which no title's is. */
function hasUsualGaps(row: SampleRow, profile: Profile): boolean {
  return row.cells.length === profile.width && row.filled < profile.width &&
    (profile.usualGaps.has(gaps(row)) || (profile.width === 2 && row.cells[0] === ""));
}

function isNearWidth(row: SampleRow, { width }: Profile): boolean {
  return row.cells.length >= width - 1 && (row.filled > 1 || row.cells.length < width || width === 1);
}

/** It begins with a remark's mark, and is no row of the table. */
export function isRemark(row: SampleRow, profile: Profile): boolean {
  if (!remarkMark(row) || profile.rows.has(row)) return false;
  if ([...profile.rows].some(remarkMark)) return false;
  return row.cells.length !== profile.width || isNarrow(row, profile) || /^\W+ /.test(row.text) ||
    (profile.columns[0]?.kind === "value" && kindOf(row.cells[0]!) !== "value");
}

/** From 0 to 1: how much the filled cells look like distinct names. */
function nameQuality({ cells, filled }: SampleRow): number {
  const rate = (cell: string) => {
    const kind = kindOf(cell);
    if (kind === "value" || /\d{9}|\d\.\d\d"|"\d+\.\d/.test(cell)) return 0;
    const isSentence = /:$|: |=/.test(cell) || cell.split(" ", 7).length > 6;
    return isSentence ? 0.5 : kind === "code" ? 0.7 : 1;
  };
  return [...new Set(cells)].reduce((sum, cell) => cell === "" ? sum : sum + rate(cell), 0) / Math.max(filled, 1);
}

function headerQuality(row: SampleRow, profile: Profile): number {
  const { used, width } = profile;
  const length = row.cells.length;
  const covered = Math.min(
    1,
    (row.filled + 0.3 * Math.max(Math.min(used, length) - row.filled, 0)) / Math.max(used, 1),
  );
  const fits = length === width || (length >= used && usedLength(row) <= width);
  const shape = fits ? covered : 0.75 * (Math.abs(length - width) === 1 ? 1 : covered);
  return nameQuality(row) * shape * (isRemark(row, profile) ? 0.7 : 1);
}

function titleScore(row: SampleRow, next: SampleRow | undefined, profile: Profile, gain: number): number {
  if (isDrawing(row)) return 1;
  const setOff = next?.apart ? 1 : 0;
  // A remark right above the data may well hold the names.
  if (isRemark(row, profile)) return Math.max(gain, 0) + (row.cells.length === profile.width ? 0 : 1);
  if (isNarrow(row, profile) && profile.usualGaps.has(gaps(row))) return gain + setOff - 0.1;
  if (isNarrow(row, profile) || !isNearWidth(row, profile)) return Math.max(gain, -0.3) + 0.6 + setOff;
  const otherWidth = row.cells.length === profile.width ? 0 : 0.4;
  return gain + otherWidth + 1.2 * (setOff - 1) * Math.max(nameQuality(row), 0.25);
}

/** For a ruler, a row of units or further names. */
function subheaderScore(
  rows: readonly SampleRow[],
  at: number,
  header: SampleRow,
  profile: Profile,
  gain: number,
): number {
  const row = rows[at]!;
  if (isDrawing(row) || isRemark(row, profile) || row.cells.join() === header.cells.join()) {
    return Math.max(gain, 0) + 0.5;
  }
  const { like, unlike } = vote(row, profile);
  const isTags = row.cells.every((cell) => /^(?:#\p{L}|$)/u.test(cell)) && ![...profile.rows].some(remarkMark);
  if (isTags) return Math.max(gain, 0) + 0.5;
  if (like > 0 || unlike === 0 || row.faulty || row.cells.length !== header.cells.length) return -Infinity;
  const completes = row.cells.some((cell, i) => cell !== "" && header.cells[i] === "");
  const underlined = rows[at + 1] !== undefined && isDrawing(rows[at + 1]!);
  // One word among the figures of a single column is more often a value than a unit.
  if (holdsUnits(row) || completes || underlined) return gain - (row.apart ? 0.7 : 0.1);
  return row.filled < 2 ? -Infinity : gain - (row.cells[0] === "" ? 0.5 : 0.9) - (row.apart ? 1 : 0);
}

/** Commands and databases print their headers in capitals. */
function standsOut(header: SampleRow, lower: readonly SampleRow[]): boolean {
  const inCapitals = ({ cells }: SampleRow) => !/\p{Ll}/u.test(cells.join("")) && /\p{Lu}{2}/u.test(cells.join(""));
  return lower.length > 0 && header.cells.length === lower[0]!.cells.length && header.filled >= lower[0]!.filled &&
    !/\d/.test(header.text) && inCapitals(header) && lower.every(({ text }) => /\p{Ll}/u.test(text));
}
