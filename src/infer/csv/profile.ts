// What the rows of a table are like, and how much another row is like them.

import { type CellKind, commonest, kindOf, share } from "../kinds.ts";
import { TOTAL_WORD } from "../summaries.ts";
import { plainRows, type SampleRow, usedLength, usualWidth } from "./rows.ts";

interface ColumnProfile {
  kind: CellKind;
  /** Every cell that is not blank is a value, and there are enough to say so. */
  pure: boolean;
  /** How often each text occurs. */
  texts: Map<string, number>;
}

export interface Profile {
  /** The usual number of cells, how many of them are filled, and how many columns hold anything. */
  width: number;
  filled: number;
  used: number;
  columns: ColumnProfile[];
  /** The rows that it was made from. */
  rows: Set<SampleRow>;
  /** The {@linkcode gaps} that recur far enough down to be those of data. */
  usualGaps: Set<string>;
}

/** The weight of the cells that are like their column's, and of those that are unlike them. */
export interface Votes {
  like: number;
  unlike: number;
}

/** The most rows that may come before the data. */
export const HEAD_ROWS = 200;
const PROFILE_ROWS = 200;

const USUAL_NAME = new RegExp(
  "(?:^|[^a-z])(?:id|name|type|code|date|time|status|state|city|country|description|title|user|address|email|value)$",
  "i",
);
const TOTAL = new RegExp(`^${TOTAL_WORD}`, "iu");

/** The cell that calls the row a total. */
export function totalLabel({ cells }: SampleRow): string | undefined {
  const label = cells.find((cell) => cell !== "");
  return label !== undefined && TOTAL.test(label) ? label : undefined;
}

/** Made from rows that are far enough down to be data. */
export function profileOf(all: readonly SampleRow[]): Profile {
  const plain = plainRows(all);
  const width = usualWidth(plain);
  const fitting = plain.filter(({ cells }) => cells.length === width);
  const filled = commonest(fitting.map((row) => row.filled).filter((count) => count > 1)) || 1;
  const full = fitting.filter((row) => row.filled > 1 || filled === 1);
  // Reports repeat their header on every page.
  const opening = full.find((row) => row.filled >= filled)?.cells.join();
  const isCopy = (row: SampleRow) =>
    row.cells.join() === opening && !row.cells.some((cell) => kindOf(cell) === "value");
  const candidates = full.filter((row, i) => i === 0 || !totalLabel(row));
  const from = Math.max(fitting[0] === plain[0] || candidates.length > 1 ? 1 : 0, candidates.length >> 1);
  const rows = candidates.slice(Math.min(from, HEAD_ROWS)).slice(0, PROFILE_ROWS).filter((row) => !isCopy(row));
  const columns = Array.from({ length: width }, (_, i) => profileColumn(rows.map(({ cells }) => cells[i]!)));
  const used = fitting.reduce((most, row) => Math.max(most, usedLength(row)), 0);
  const [seen, usualGaps] = [new Set<string>(), new Set<string>()];
  for (const row of fitting.slice(fitting.indexOf(rows[0]!), fitting.indexOf(rows.at(-1)!)).slice(0, PROFILE_ROWS)) {
    (seen.has(gaps(row)) ? usualGaps : seen).add(gaps(row));
  }
  return { width, filled, used, columns, rows: new Set(rows), usualGaps };
}

/** Which of the cells are blank. */
export function gaps({ cells }: SampleRow): string {
  return cells.map((cell) => cell === "" ? "-" : "x").join("");
}

function profileColumn(cells: readonly string[]): ColumnProfile {
  const texts = new Map<string, number>();
  for (const cell of cells) texts.set(cell, (texts.get(cell) ?? 0) + 1);
  const kinds = cells.map(kindOf).filter((kind) => kind !== "blank");
  const values = share(kinds, (kind) => kind === "value");
  const coded = share(kinds, (kind) => kind !== "word") >= 0.9;
  const kind = kinds.length === 0 ? "blank" : values >= 0.7 ? "value" : coded ? "code" : "word";
  return { kind, pure: values >= 0.9 && kinds.length >= 2, texts };
}

/** A row of another length may have lost or gained a delimiter anywhere, so its cells are tried from both ends. */
export function vote(row: SampleRow, profile: Profile): Votes {
  const { columns, width } = profile;
  const cells = row.cells.map((cell) => cell.replaceAll('"', ""));
  const shift = width - cells.length;
  if (namesPeriods(cells, columns) || countsColumns(cells, profile)) return { like: 0, unlike: row.filled };
  const votes = { like: 0, unlike: 0 };
  const own = Number(profile.rows.has(row));
  cells.forEach((cell, i) => {
    let weight = weigh(cell, columns[i], own);
    if (shift !== 0) {
      const other = weigh(cell, columns[i + shift], own);
      weight = Math.max(weight, other) > 0 ? Math.max(weight, other) : Math.min(weight, other);
      if (weight <= 0 && shift === 1 && isJoined(cell, columns[i]!, columns[i + 1]!)) weight = 0.5;
      else if (weight < 0 && Math.abs(shift) === 1 && /\d/.test(cell)) weight = 0;
    }
    if (weight > 0) votes.like += weight;
    else votes.unlike -= weight;
  });
  return votes;
}

/** From -1 for a row that cannot be data, to 1 for one that must be. */
export function likeness(row: SampleRow, profile: Profile): number {
  const { like, unlike } = vote(row, profile);
  const balance = (like - unlike) / (like + unlike + 0.5);
  // Names may be numbers, and a label may have a value beside it; but no word opens a row of figures.
  const opensWithWord = profile.columns[0]?.pure && row.cells.length === profile.width &&
    kindOf(row.cells[0]!.replaceAll('"', "")) === "word";
  return opensWithWord && profile.rows.size >= 4 ? Math.min(balance, -0.5) : balance;
}

/** Above zero where the cell is like those of the column, and below where it is more like their name. */
function weigh(cell: string, column: ColumnProfile | undefined, own: number): number {
  const kind = kindOf(cell);
  if (kind === "blank" || !column) return 0;
  if (column.kind === "blank") return kind === "value" ? 0.5 : 0;
  if ((column.texts.get(cell) ?? 0) > own) return column.kind === "word" ? 0.5 : 1;
  const texts = [...column.texts.keys()].filter((text) => text !== "");
  if (column.kind === "value") {
    // Bare digits are no value of a column of dates or times.
    if (kind !== "value" || (/^\d+$/.test(cell) && texts.every((text) => /\d[-/:]\d/.test(text)))) return -1;
    return texts.some(({ length }) => Math.abs(length - cell.length) < 3) ? 1 : 0.5;
  }
  if (column.kind === "code") return kind === "word" ? -0.75 : hasShapeOf(cell, texts) ? 1 : 0;
  return USUAL_NAME.test(cell) || kind === "value" ? -0.5 : 0;
}

/** Whether the cell begins with a text of one column or ends with one of the next, as after a lost delimiter. */
function isJoined(cell: string, left: ColumnProfile, right: ColumnProfile): boolean {
  const has = ({ texts }: ColumnProfile, test: (text: string) => boolean) =>
    [...texts.keys()].some((text) => text.length > 2 && test(text));
  return has(left, (text) => cell.startsWith(text)) || has(right, (text) => cell.endsWith(text));
}

function hasShapeOf(cell: string, texts: readonly string[]): boolean {
  const shape = (text: string) => text.replace(/[\p{L}\d]+/gu, "x");
  return cell.replace(/\D/g, "").length > 2 || texts.some((text) => text[0] === cell[0] && shape(text) === shape(cell));
}

/** Wide tables have years or days for names, over values of another sort. */
function namesPeriods(cells: readonly string[], columns: readonly ColumnProfile[]): boolean {
  const isPeriod = (cell: string) => /^(?:(?:1[89]|20)\d\d(?:[-/]\d\d)?|\d{1,4}[-/.]\d\d?[-/.]\d{1,4})$/.test(cell);
  const places = cells.flatMap((cell, i) => kindOf(cell) === "value" ? [i] : []);
  return cells.length === columns.length && places.length > 1 && places.every((i) => isPeriod(cells[i]!)) &&
    places.every((i) => share([...columns[i]!.texts.keys()], isPeriod) < 0.5);
}

/** Data frames number the columns that have no names, after a blank for the index. */
function countsColumns(cells: readonly string[], { width }: Profile): boolean {
  return cells.length === width && width > 1 && cells.every((cell, i) => cell === (i === 0 ? "" : String(i - 1)));
}

/** It has too few cells to be a row of the table, and lacks the last. */
export function isNarrow(row: SampleRow, { filled, used }: Profile): boolean {
  return row.filled * 2 <= filled && usedLength(row) < used;
}
