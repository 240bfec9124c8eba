// Finds the delimiter by reading the sample with each likely one, and rating the tables that come out.

import { SEP_LINE } from "../../read/csv/dialect.ts";
import { commonest, isMoment, kindOf, share } from "../kinds.ts";
import type { Sample } from "../sample.ts";
import { findQuoting, type Quoting } from "./quoting.ts";
import { type Dialect, plainRows, usualWidth } from "./rows.ts";

export interface DelimiterFit {
  dialect: Dialect;
  /** The cells of the well-formed rows. */
  rows: string[][];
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
  return SEP_LINE.exec(lines[0]!)?.[2];
}

/** The best reading of the sample's start as rows of two or more cells, if there is one. */
export async function findDelimiter(sample: Sample): Promise<DelimiterFit | undefined> {
  const cut = sample.text.slice(TRIAL_LENGTH).search(/[\r\n]/);
  const text = cut < 0 ? sample.text : sample.text.slice(0, TRIAL_LENGTH + cut + 1);
  const complete = sample.complete && cut < 0;
  const declared = declaredDelimiter(sample);
  let best: DelimiterFit | undefined;
  for (const [delimiter, weight] of declared ? [[declared, 1] as const] : DELIMITERS) {
    if (!text.includes(delimiter) || weight <= (best?.score ?? 0)) continue;
    const quoting = await findQuoting(text, delimiter, complete);
    const fit = rate(quoting, weight);
    if (fit.score > (best?.score ?? -1) && (declared || isCredible(fit, quoting))) best = fit;
  }
  return best;
}

function rate({ dialect, rows: all }: Quoting, weight: number): DelimiterFit {
  const rows = plainRows(all).map(({ cells }) => cells);
  const width = commonest(rows.map((cells) => cells.length).filter((length) => length > 1));
  const consistency = share(rows, (cells) => cells.length === width);
  const divided = share(rows, (cells) => cells.length > 1);
  const cleanness = share(rows.slice(0, 300).flatMap((cells) => cells.slice(0, 300)), isClean);
  const score = weight *
    (2 * consistency + divided) / 3 *
    (0.5 + 0.5 * cleanness) *
    (rows.slice(0, 2).some((cells) => cells.length === width) ? 1 : 0.85) *
    (rows[0]?.length === width ? 1 : 0.95) *
    (1 - 0.3 / Math.max(width, 1)) *
    share(all, ({ faulty }) => !faulty);
  return { dialect, rows: all.flatMap(({ faulty, cells }) => faulty ? [] : [cells]), width, consistency, score };
}

/** A cell that shows no sign of a quote or a delimiter that was missed. */
function isClean(cell: string): boolean {
  return !/^["']|"$|\\$|[\t|]|;(?! )|,(?! )|\w[#~^]\w/.test(cell) || kindOf(cell) === "value";
}

function isCredible({ dialect: { delimiter }, width, consistency }: DelimiterFit, quoting: Quoting): boolean {
  const rows = plainRows(quoting.rows);
  if (width < 2) return false;
  if (isUsualDelimiter(delimiter)) return consistency >= 0.5 || usualWidth(rows) > 1;
  // Dates, times and addresses have blanks and colons of their own.
  const isOneValue = (text: string) =>
    delimiter === ":" ? /(?<!\d)\d\d?:\d\d(?!\d)|:\/\/|: /.test(text) : width < 6 && isMoment(text.replaceAll('"', ""));
  if (rows.length < 2 || share(rows, ({ text }) => isOneValue(text)) >= 0.5) return false;
  // In prose these marks come and go, so few rows may differ, and only in a long table.
  return consistency >= 0.99 || (consistency >= 0.9 && rows.length >= 20);
}
