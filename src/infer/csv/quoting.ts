// Finds how cells are quoted and escaped and how lines end, by counting the lines that each way would spoil.

import { kindOf, share } from "../kinds.ts";
import { type Dialect, plainRows, readRows, type SampleRow, type SampleRows, usualWidth } from "./rows.ts";

export interface Quoting extends SampleRows {
  dialect: Dialect;
  /** The first line that the usual quoting would refuse. */
  refused?: number | undefined;
}

/** A dialect, and how many lines it must save to be preferred to the usual one. */
type Candidate = [dialect: Dialect, handicap: number];

/** Below this a handicap only breaks ties. */
const SLIGHT = 0.01;
const MANY_ROWS = 20;

export async function findQuoting(text: string, delimiter: string, complete: boolean): Promise<Quoting> {
  const usual: Dialect = delimiter === '"' ? { delimiter, quote: "" } : { delimiter };
  let best: Quoting = { dialect: usual, ...await readRows(text, usual, complete) };
  let least = spoiledLines(best);
  const refused = best.rows.find(({ faulty }) => faulty)?.line;
  const consider = async (candidates: Candidate[]) => {
    for (const [dialect, handicap] of candidates) {
      if (handicap >= least) continue;
      const quoting = { dialect, refused, ...await readRows(text, dialect, complete) };
      const spoiled = spoiledLines(quoting) + handicap;
      if (spoiled < least) [best, least] = [quoting, spoiled];
    }
  };
  const onOneLine = async () => {
    if (best.dialect.quote === "" || !best.rows.some(({ breaks }) => breaks > 0)) return;
    await consider([[{ ...best.dialect, multiline: false }, SLIGHT]]);
  };
  await onOneLine();
  await consider(quotings(text, usual, best.rows.length));
  await onOneLine();
  await consider(mixedLineEnds(text).map((eol) => [{ ...best.dialect, eol }, 0.5]));
  return best;
}

/** The other ways to quote and escape that the text has a sign of. */
function quotings(text: string, usual: Dialect, rowCount: number): Candidate[] {
  const { delimiter } = usual;
  const plain: Candidate[] = [];
  if (delimiter !== "'" && countEnclosed(text, delimiter, "'") > 0) plain.push([{ delimiter, quote: "'" }, 0.25]);
  // One stray quote among many rows is damage. Files with commas or semicolons quote by custom, so there fewer will do.
  const custom = rowCount >= MANY_ROWS ? 1.1 : /^[,;]$/.test(delimiter) ? Math.min(0.75, rowCount / MANY_ROWS) : 0.25;
  if (text.includes('"')) plain.push([{ delimiter, quote: "" }, custom]);
  if (delimiter === "\\") return plain;
  const escaped = [[usual, 0] as Candidate, ...plain].flatMap(([dialect, handicap]): Candidate[] => {
    const escapesQuote = dialect.quote !== "" && text.includes(`\\${dialect.quote ?? '"'}`);
    const escapes = escapesQuote || text.includes(`\\${delimiter}`) || /\\\r?\n/.test(text);
    return [
      ...escapes ? [[{ ...dialect, escape: "\\" }, handicap + SLIGHT] as Candidate] : [],
      ...escapesQuote
        ? [[{ ...dialect, escape: "\\", escapeOnlyQuotes: true }, handicap + 2 * SLIGHT] as Candidate]
        : [],
    ];
  });
  if (!isDump(text, delimiter)) return [...plain, ...escaped];
  const quoted = delimiter !== "\t" || countEnclosed(text, delimiter, '"') >= rowCount;
  return [...plain, ...escaped, [
    { delimiter, ...!quoted && { quote: "" }, escape: "\\", escapeSequences: true },
    -0.5,
  ]];
}

/** Every backslash begins a sequence of a database's text dump, and some could be nothing else. */
function isDump(text: string, delimiter: string): boolean {
  if (!text.includes("\\") || delimiter.length > 1) return false;
  const ends = (char: string | undefined) => char === undefined || `${delimiter}\r\n`.includes(char);
  let telling = false;
  for (const { 1: char, index } of text.matchAll(/\\([^]?)/g)) {
    const isNull = char === "N" && ends(text[index - 1]) && ends(text[index + 2]);
    if (!isNull && !`\\bfnrtv0Z"'\r\n${delimiter}`.includes(char!)) return false;
    telling ||= isNull || (char === "\\" && delimiter === "\t");
  }
  return telling;
}

/** Roughly how many cells begin and end with the quote. */
function countEnclosed(text: string, delimiter: string, quote: string): number {
  const beside = (one: string, other: string) => text.split(one).length + text.split(other).length - 2;
  const opening = beside(delimiter + quote, `\n${quote}`) + beside(`${delimiter} ${quote}`, `\r${quote}`);
  const closing = beside(quote + delimiter, `${quote}\n`) + beside(`${quote} ${delimiter}`, `${quote}\r`);
  return Math.min(opening + Number(text[0] === quote), closing + Number(text.endsWith(quote)));
}

/** The kinds of line end in the text, if it has several. */
function mixedLineEnds(text: string): string[] {
  const ends = text.includes("\r") ? [...new Set(text.match(/\r\n?|\n/g))] : [];
  // Half of a CRLF ends no row.
  return ends.length < 2 ? [] : ends.includes("\r\n") ? ["\r\n"] : ends;
}

/** How many lines would be errors or be misread. A line that may or may not be misread counts as half. */
function spoiledLines({ rows, lines, dialect }: Quoting): number {
  const plain = plainRows(rows);
  const width = usualWidth(plain);
  const first = plain.findIndex(({ cells }) => cells.length === width);
  const last = plain.findLastIndex(({ cells }) => cells.length === width);
  const inApostrophes = dialect.quote === "'" ? [] : columnsInApostrophes(plain.slice(0, 200));
  const spoiled = (row: SampleRow, i: number) => {
    const { cells, breaks } = row;
    if (cells.length === 1 && width > 1 && (i < first || i > last)) return breaks + (i > last ? 0.25 : 0);
    const hidden = dialect.eol ? cells.join().split(/[\r\n]/).length - 1 : breaks;
    if (cells.length !== width) return 1 + hidden;
    if (breaks > 0 && holdsRows(lines.slice(row.line - 1, row.line + breaks), dialect.delimiter, width)) {
      return breaks + 1;
    }
    if (dialect.quote !== undefined && cells.some((cell) => cell[0] === '"')) {
      return cells.some((cell) => isEnclosed(cell, '"')) ? 1 : 0.5;
    }
    return inApostrophes.some((column) => isEnclosed(cells[column]!, "'")) ? 0.5 : 0;
  };
  return plain.reduce((sum, row, i) => sum + spoiled(row, i), 0) +
    rows.reduce((sum, { faulty, breaks }) => faulty ? sum + 1 + breaks : sum, 0);
}

function isEnclosed(cell: string, quote: string): boolean {
  return cell.length > 1 && cell[0] === quote && cell.at(-1) === quote;
}

/** An apostrophe or two in a column are part of its text. */
function columnsInApostrophes(rows: readonly SampleRow[]): number[] {
  const counts = new Map<number, number>();
  for (const { cells } of rows) {
    cells.forEach((cell, i) => isEnclosed(cell, "'") && counts.set(i, (counts.get(i) ?? 0) + 1));
  }
  const enough = Math.max(Math.min(2, rows.length - 1), rows.length / 10);
  return [...counts].flatMap(([column, count]) => count >= enough ? [column] : []);
}

/** Whether each line of a record would be a row by itself, as when two stray quotes enclose others. */
function holdsRows(lines: readonly string[], delimiter: string, width: number): boolean {
  const pieces = lines.map((line) => line.replaceAll('"', "").split(delimiter));
  if (width < 2 || pieces.some(({ length }) => length !== width)) return false;
  const values = pieces.map((cells) => cells.map((cell) => Number(kindOf(cell) === "value")).join(""));
  return share(values, (pattern) => pattern === values[0]) > 0.5 && (values[0]!.includes("1") || delimiter === "\t");
}
