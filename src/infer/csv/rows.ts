// The rows that a dialect makes of a text, the malformed ones too.

import { trimBlanks } from "../../text/codes.ts";
import { isRuler, kindOf } from "../kinds.ts";
import { attempt } from "../trial.ts";

export interface Dialect {
  delimiter: string;
  quote?: string;
  escape?: string;
  escapeOnlyQuotes?: boolean;
  escapeSequences?: boolean;
  multiline?: boolean;
  eol?: string;
}

/** A record that is not blank. */
export interface SampleRow {
  /** From 1. */
  line: number;
  /** Its first line, as the file has it. */
  text: string;
  /** Without outer blanks. Those of a faulty row are cut with no regard to quotes. */
  cells: string[];
  /** How many cells are not blank. */
  filled: number;
  /** The engine refuses it, whatever the fields. */
  faulty: boolean;
  /** The line ends inside it. */
  breaks: number;
  /** A blank line or row stands right above it. */
  apart: boolean;
}

export interface SampleRows {
  rows: SampleRow[];
  /** The text's lines, as the dialect ends them. */
  lines: string[];
  /** The line of a record that the text's end cuts through, or Infinity. */
  cutAt: number;
}

const LINE_END = /\r\n?|\n/;

export async function readRows(text: string, dialect: Dialect, complete: boolean): Promise<SampleRows> {
  const trial = await attempt<string[]>(text, { format: "csv", header: false, encoding: "utf-8", ...dialect });
  const lineEnd = dialect.eol ?? LINE_END;
  const lines = text.split(lineEnd);
  const toRow = (line: number, cells: string[], breaks: number, faulty: boolean): SampleRow => {
    const filled = cells.reduce((count, cell) => cell === "" ? count : count + 1, 0);
    return { line, text: lines[line - 1] ?? "", cells, filled, faulty, breaks, apart: false };
  };
  const breaksIn = (count: number, cell: string) =>
    dialect.escapeSequences || !/[\r\n]/.test(cell) ? count : count + cell.split(lineEnd).length - 1;
  const sound = trial.rows.map((cells, i) =>
    toRow(trial.lines[i]!, cells.map(trimBlanks), cells.reduce(breaksIn, 0), false)
  );
  const faulty = trial.errors.map((error) => {
    const [first, ...rest] = error.text.split(lineEnd);
    // An error is placed at its fault, which may be lines into the record.
    let line = error.line;
    while (line > Math.max(1, error.line - rest.length) && lines[line - 1] !== first) line--;
    const cells = first!.replaceAll(dialect.quote || '"', "").split(dialect.delimiter).map(trimBlanks);
    return toRow(line, cells, rest.length, true);
  });
  const last = faulty.at(-1);
  const isCut = !complete && last !== undefined && last.breaks > 0 && last.breaks < lines.length * 0.5 &&
    last.line > (sound.at(-1)?.line ?? Infinity);
  const rows = [...sound.filter(({ filled }) => filled > 0), ...isCut ? faulty.slice(0, -1) : faulty];
  if (faulty.length > 0) rows.sort((a, b) => a.line - b.line);
  rows.forEach((row, i) => row.apart = i > 0 && row.line > rows[i - 1]!.line + rows[i - 1]!.breaks + 1);
  return { rows, lines, cutAt: isCut ? last.line : Infinity };
}

/** Cells up to the last that is not blank. */
export function usedLength({ cells }: SampleRow): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** A ruler, or the fence of a Markdown code block. */
export function isDrawing({ text, cells }: SampleRow): boolean {
  return (isRuler(text) && cells.every((cell) => cell.length !== 1)) || /^(?:```|~~~)\w*\s*$/.test(text);
}

/** The mark of a remark that the row begins with. Data may begin so too. */
export function remarkMark({ text }: SampleRow): string | undefined {
  return /^(?:#|\/\/|%|--(?= \p{L}))/u.exec(text)?.[0];
}

/** The rows that say what the table is like. */
export function plainRows(rows: readonly SampleRow[]): SampleRow[] {
  const sound = rows.filter((row) => !row.faulty && !isDrawing(row));
  const unmarked = sound.filter((row) => !remarkMark(row));
  // Remarks come first, while data that begins with their mark goes on to the end.
  const isData = unmarked.length < 2 || (unmarked.length * 2 < sound.length && sound.slice(-2).every(remarkMark));
  return isData ? sound : unmarked;
}

/** The number of cells that most rows have. Rows of values count for more, and sentences around the table for less. */
export function usualWidth(rows: readonly SampleRow[]): number {
  if (rows.every(({ cells }) => cells.length === rows[0]!.cells.length)) return rows[0]?.cells.length ?? 0;
  const first = rows.findIndex(({ cells }) => cells.length > 1);
  const last = rows.findLastIndex(({ cells }) => cells.length > 1);
  const votes = new Map<number, number>();
  rows.forEach(({ cells }, i) => {
    const values = cells.slice(0, 20).filter((cell) => kindOf(cell) === "value").length;
    const isSentence = cells.length === 1 && first < last && (i < first || i > last) && cells[0]!.includes(" ");
    const vote = (isSentence ? 0.25 : cells.length === 1 ? 0.9 : 1) + Math.min(values, 2) / 2;
    votes.set(cells.length, (votes.get(cells.length) ?? 0) + vote);
  });
  return [...votes].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]![0];
}
