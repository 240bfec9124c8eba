// Finds a CSV dialect by reading the sample in each likely one, and rating the tables that come out.

import type { RecordError } from "../spec/errors.ts";
import { commonest, isRuler, kindOf, share } from "./kinds.ts";
import type { Sample } from "./sample.ts";
import { attempt, type Trial } from "./trial.ts";

export interface Dialect {
  delimiter: string;
  quote?: string;
  escape?: string;
  escapeOnlyQuotes?: boolean;
}

export interface Reading extends Trial<string[]> {
  dialect: Dialect;
  /** The line of a record that the text's end cuts through, or Infinity. */
  cutAt: number;
  /** The usual number of cells in a row, and the part of the rows that have it. */
  width: number;
  consistency: number;
  score: number;
}

/** Each with a weight for how often it is a delimiter, against how often it is just text. */
const DELIMITERS = new Map([
  ["\t", 1.1],
  [";", 1],
  [",", 1],
  ["|", 1],
  ["\x01", 1],
  ["\x1f", 1],
  ["│", 1],
  ["||", 1.1],
  ["~", 0.7],
  ["^", 0.7],
  ["#", 0.7],
  [":", 0.5],
  [" ", 0.4],
]);

const TRIAL_LENGTH = 64 * 1024;

export function isUsualDelimiter(delimiter: string): boolean {
  return (DELIMITERS.get(delimiter) ?? 1) >= 1;
}

/** The delimiter that Excel's `sep=` line declares. */
export function declaredDelimiter({ lines }: Sample): string | undefined {
  return /^("?)sep=([^\p{L}\p{N}"])\1[,;\t]*$/iu.exec(lines[0]!)?.[2];
}

/** The best reading of the sample's start as rows of two or more cells, if there is one. */
export async function findDelimiter(sample: Sample): Promise<Reading | undefined> {
  const cut = sample.text.slice(TRIAL_LENGTH).search(/[\r\n]/);
  const text = cut < 0 ? sample.text : sample.text.slice(0, TRIAL_LENGTH + cut + 1);
  const complete = sample.complete && cut < 0;
  const declared = declaredDelimiter(sample);
  const readings: Reading[] = [];
  for (const delimiter of declared ? [declared] : DELIMITERS.keys()) {
    if (!text.includes(delimiter)) continue;
    for (const dialect of dialectsWith(delimiter, text)) readings.push(await readIn(dialect, text, complete));
  }
  return best(readings.filter((reading) => declared || isCredible(reading)));
}

/** The best reading of the whole sample that has no error, and the error that ruled out the usual quoting. */
export async function findQuoting(sample: Sample, delimiter: string): Promise<[Reading?, RecordError?]> {
  const readings: Reading[] = [];
  for (const dialect of dialectsWith(delimiter, sample.text)) {
    readings.push(await readIn(dialect, sample.text, sample.complete));
  }
  const sound = readings.filter(({ errors }) => errors.length === 0);
  const chosen = best(sound) ?? await readIn({ delimiter, quote: "" }, sample.text, sample.complete);
  const error = readings[0]!.errors[0];
  return chosen.errors.length > 0 ? [] : error ? [chosen, error] : [chosen];
}

function best(readings: Reading[]): Reading | undefined {
  return readings.sort((a, b) => b.score - a.score)[0];
}

/** The usual dialect first, then those that the text has a sign of. */
function dialectsWith(delimiter: string, text: string): Dialect[] {
  const quotes: (string | undefined)[] = delimiter === '"' ? [""] : [undefined];
  if (delimiter !== "'" && countEnclosed(text, delimiter, "'") > countEnclosed(text, delimiter, '"')) quotes.push("'");
  return quotes.flatMap((quote) => {
    const plain = { delimiter, ...quote !== undefined && { quote } };
    if (delimiter === "\\") return [plain];
    const escapesQuote = quote !== "" && text.includes(`\\${quote ?? '"'}`);
    return [
      plain,
      ...escapesQuote || text.includes(`\\${delimiter}`) ? [{ ...plain, escape: "\\" }] : [],
      ...escapesQuote ? [{ ...plain, escape: "\\", escapeOnlyQuotes: true }] : [],
    ];
  }).concat(/^[\t|]$/.test(delimiter) && text.includes('"') ? [{ delimiter, quote: "" }] : []);
}

/** Roughly how many cells begin and end with the quote. */
function countEnclosed(text: string, delimiter: string, quote: string): number {
  const beside = (one: string, other: string) => text.split(one).length + text.split(other).length - 2;
  const opening = beside(delimiter + quote, `\n${quote}`) + beside(`${delimiter} ${quote}`, `\r${quote}`);
  const closing = beside(quote + delimiter, `${quote}\n`) + beside(`${quote} ${delimiter}`, `${quote}\r`);
  return Math.min(opening + Number(text[0] === quote), closing + Number(text.endsWith(quote)));
}

async function readIn(dialect: Dialect, text: string, complete: boolean): Promise<Reading> {
  const trial = await attempt<string[]>(text, { format: "csv", header: false, encoding: "utf-8", ...dialect });
  const last = trial.errors.at(-1);
  const isCut = !complete && last?.code === "quote" && last.line > (trial.lines.at(-1) ?? Infinity);
  const cutAt = isCut ? last.line : Infinity;
  if (isCut) trial.errors.pop();

  const filled = trial.rows.filter((cells) => cells.some((cell) => cell !== "") && !isRuler(cells.join("")));
  const uncommented = filled.filter((cells) => !(cells[0]!.startsWith("#")));
  const rows = uncommented.length > 1 ? uncommented : filled;
  const width = commonest(rows.map((cells) => cells.length).filter((length) => length > 1));
  const consistency = share(rows, (cells) => cells.length === width);
  const divided = share(rows, (cells) => cells.length > 1);
  const cleanness = share(rows.slice(0, 300).flatMap((cells) => cells.slice(0, 300)), isClean);
  const score = (DELIMITERS.get(dialect.delimiter) ?? 1) *
    (2 * consistency + divided) / 3 *
    (0.5 + 0.5 * cleanness) *
    (rows[0]?.length === width ? 1 : 0.85) *
    (1 - 0.3 / Math.max(width, 1)) *
    rows.length / (rows.length + trial.errors.length || 1) *
    // Another dialect must do better than the usual one, not just as well.
    (1 - 1e-6 * Object.keys(dialect).length);
  return { ...trial, dialect, cutAt, width, consistency, score };
}

/** A cell that shows no sign of a quote or a delimiter that was missed. */
function isClean(cell: string): boolean {
  return !/^["']|"$|\\$|[\t|]|;(?! )|,(?! )|\w[#~^]\w/.test(cell) || kindOf(cell) === "value";
}

function isCredible({ dialect: { delimiter }, rows, width, consistency }: Reading): boolean {
  if (width < 2) return false;
  if (isUsualDelimiter(delimiter)) return consistency >= 0.3 || share(rows, (cells) => cells.length > 1) >= 0.5;
  if (rows.length < 2 || consistency < 0.99) return false;
  if (delimiter !== ":") return true;
  const inTimeOrAddress = (cells: string[]) => /(?<!\d)\d\d?:\d\d(?!\d)|:\/\/|: /.test(cells.join(":"));
  return share(rows, inTimeOrAddress) < 0.5;
}
