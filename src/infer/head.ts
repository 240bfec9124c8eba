// Tells title lines and the header from the data below them, for both formats.

import { type Kind, kindOf, largest, share } from "./kinds.ts";

/** A line that is not blank, cut into cells. */
export interface Row {
  /** From 1. */
  line: number;
  /** Without outer blanks. */
  cells: string[];
  ruler: boolean;
  /** It has too few cells to be a row of the table. */
  misfit: boolean;
  /** How many of the gaps between columns it writes over. */
  crossings: number;
}

export interface Head {
  header: Row | undefined;
  /** The index of the first row of data. */
  start: number;
  /** Nothing in the sample says whether the first row holds names. */
  doubtful: boolean;
}

/** The most rows that may come before the data. */
export const HEAD_ROWS = 200;
const PROFILE_ROWS = 200;
const MOST_SUBHEADERS = 3;

const USUAL_NAME = new RegExp(
  "(?:^|[^a-z])(?:id|name|type|code|date|time|status|state|city|country|description|title|user|address|email|value)$",
  "i",
);

interface Profile {
  kind: Kind;
  values: Map<string, number>;
}

interface Votes {
  names: number;
  data: number;
}

/** With `presumeHeader`, a first row that could be either counts as names. */
export function findHead(rows: readonly Row[], presumeHeader: boolean): Head {
  const fits = (row: Row) => !row.ruler && !row.misfit;
  const firstFit = rows.findIndex(fits);
  if (firstFit < 0) return { header: undefined, start: 0, doubtful: false };
  // Reports repeat their header on every page.
  const opening = rows[firstFit]!.cells.join();
  const lower = lowerRows(rows.filter(fits)).slice(0, PROFILE_ROWS).filter(({ cells }) => cells.join() !== opening);
  const profiles = profileColumns(lower);
  const top = rows.slice(0, firstFit + HEAD_ROWS);
  const votes = top.map((row) => vote(row, profiles, lower.includes(row)));

  const firstData = top.findIndex((row, i) => fits(row) && row.crossings === 0 && votes[i]!.data > votes[i]!.names);
  const typed = profiles.some(({ kind }) => kind === "value" || kind === "code");
  const limit = firstData === firstFit ? firstFit : typed && firstData >= 0 ? firstData : firstFit + 3;
  const at = pickHeader(top.slice(0, limit), profiles);
  if (at >= 0) {
    const { names, data } = votes[at]!;
    const header = top[at]!;
    const marked = top[at + 1]?.ruler === true || standsOut(header, lower);
    if (marked || names > data || (presumeHeader && data === 0)) {
      return { header, start: skipSubheaders(top, votes, at + 1, profiles), doubtful: !marked && names - data < 1 };
    }
  }
  // Without a header, only what cannot be data is passed over.
  const start = top.findIndex((row, i) => fits(row) || (!row.ruler && votes[i]!.data > 0 && row.crossings === 0));
  return { header: undefined, start, doubtful: votes[firstFit]!.data === 0 && rows.length > 1 };
}

/** The rows that are far enough down to be data. */
export function lowerRows<T>(rows: readonly T[]): T[] {
  return rows.slice(Math.max(1, Math.min(rows.length >> 1, HEAD_ROWS)));
}

function profileColumns(rows: readonly Row[]): Profile[] {
  const columns: string[][] = [];
  for (const { cells } of rows) cells.forEach((cell, i) => (columns[i] ??= []).push(cell));
  return columns.map((cells) => {
    const values = new Map<string, number>();
    for (const cell of cells) values.set(cell, (values.get(cell) ?? 0) + 1);
    const kinds = cells.map(kindOf).filter((kind) => kind !== "blank");
    if (kinds.length === 0) return { kind: "blank", values };
    if (share(kinds, (kind) => kind === "value") >= 0.7) return { kind: "value", values };
    return { kind: share(kinds, (kind) => kind !== "word") >= 0.9 ? "code" : "word", values };
  });
}

function vote({ cells }: Row, profiles: readonly Profile[], inProfiles: boolean): Votes {
  const votes = { names: 0, data: 0 };
  const periods = namesPeriods(cells, profiles);
  cells.forEach((cell, i) => {
    const kind = kindOf(cell);
    const column = profiles[i];
    if (kind === "blank") return;
    if (periods && kind === "value") votes.names++;
    else if (!column || column.kind === "blank") votes.data += kind === "value" ? 0.5 : 0;
    else if (column.kind === "value" && kind === "value" && isLike(cell, column)) {
      votes.data += [...column.values.keys()].some((value) => Math.abs(value.length - cell.length) < 3 && value)
        ? 1
        : 0.5;
    } else if (column.kind === "value") votes.names++;
    else if ((column.values.get(cell) ?? 0) > (inProfiles ? 1 : 0)) votes.data += 0.5;
    else if (column.kind === "code" && kind === "word") votes.names += 0.75;
    else if (column.kind === "code") votes.data += hasShapeOf(cell, column) ? 1 : 0;
    else if (USUAL_NAME.test(cell) || kind === "value") votes.names += 0.5;
  });
  return votes;
}

/** Bare digits are no value of a column of dates or times. */
function isLike(cell: string, { values }: Profile): boolean {
  return !/^\d+$/.test(cell) ||
    [...values.keys()].some((value) => kindOf(value) === "value" && !/\d[-/:]\d/.test(value));
}

function hasShapeOf(cell: string, { values }: Profile): boolean {
  const shape = (text: string) => text.replace(/[\p{L}\d]+/gu, "x");
  const digits = (text: string) => text.replace(/\D/g, "").length;
  return digits(cell) > 2 || [...values.keys()].some((value) => shape(value) === shape(cell) && value[0] === cell[0]);
}

/** Wide tables have years or days for names, over values of another sort. */
function namesPeriods(cells: readonly string[], profiles: readonly Profile[]): boolean {
  const isPeriod = (cell: string) => /^(?:(?:1[89]|20)\d\d|\d{1,4}[-/.]\d\d?[-/.]\d{1,4})$/.test(cell);
  const columns = cells.flatMap((cell, i) => kindOf(cell) === "value" ? [i] : []);
  return columns.length > 1 && columns.every((i) => isPeriod(cells[i]!)) &&
    share(columns, (i) => share([...profiles[i]?.values.keys() ?? []], isPeriod) < 0.5) === 1;
}

/** The first row that has nearly as many names as any; or else the last that could be a header. */
function pickHeader(rows: readonly Row[], profiles: readonly Profile[]): number {
  const scores = rows.map(({ cells, ruler, misfit, crossings }, i) => {
    const filled = cells.filter((cell) => cell !== "");
    const names = filled.filter((cell) => kindOf(cell) !== "value" && !/\d{9}/.test(cell));
    const underlined = rows[i + 1]?.ruler && crossings === 0;
    if (ruler || misfit || (names.length * 2 < filled.length && !underlined && !namesPeriods(cells, profiles))) {
      return -1;
    }
    return Math.max(new Set(names).size - 2 * crossings, 0) * (underlined ? 1.5 : 1);
  });
  const best = largest(scores);
  return best > 0 ? scores.findIndex((score) => score >= 0.7 * best) : scores.lastIndexOf(0);
}

/** Commands print their headers in capitals. */
function standsOut(header: Row, lower: readonly Row[]): boolean {
  const inCapitals = ({ cells }: Row) => !/\p{Ll}/u.test(cells.join("")) && /\p{Lu}{2}/u.test(cells.join(""));
  return inCapitals(header) && lower.length > 0 && !lower.some(inCapitals);
}

/** Passes over rulers, and over rows of units or further names. */
function skipSubheaders(rows: readonly Row[], votes: readonly Votes[], from: number, profiles: Profile[]): number {
  let at = from;
  for (; at < rows.length && at < from + MOST_SUBHEADERS; at++) {
    const { cells, ruler } = rows[at]!;
    const { names, data } = votes[at]!;
    // A row that begins with a label of its own is data whose values are words.
    const labeled = cells[0] !== "" && profiles[0]?.kind === "word";
    if (!ruler && (data > 0 || names < 2 || (labeled && !rows[at + 1]?.ruler))) break;
  }
  return at;
}
