// Chooses between delimited cells, aligned columns and a single column, by rating each reading from 0 to 1.

import { draftCsv } from "./csv/draft.ts";
import { declaredDelimiter, type DelimiterFit, findDelimiter, isUsualDelimiter } from "./csv/dialect.ts";
import type { Draft, SampleColumn } from "./draft.ts";
import { type Aligned, draftAligned } from "./aligned/mod.ts";
import { kindOf, share } from "./kinds.ts";
import type { Sample } from "./sample.ts";

/** Nothing where the sample has no columns to be found. */
export async function chooseDraft(sample: Sample): Promise<Draft | undefined> {
  if (isColumnOfDecimals(sample)) {
    const draft = await draftCsv(sample, ";");
    draft?.doubts.push('The commas are taken for decimal marks, since the header has none; check "delimiter"');
    return draft;
  }
  const fit = await findDelimiter(sample);
  const asCsv = () => draftCsv(sample, fit?.dialect.delimiter ?? ",");
  if (declaredDelimiter(sample) || (fit && isPlainlyCsv(fit, sample))) return await asCsv();
  if (!fit && lacksLineEnds(sample)) return undefined;
  const aligned = await draftAligned(sample);
  const rating = aligned ? rateAligned(aligned, sample) : 0;
  if (fit) {
    return aligned && rating * clearOf(fit, aligned) > rateDelimited(fit) ? aligned.draft : await asCsv();
  }
  return rating >= rateOneColumn(sample) ? aligned?.draft : await asCsv();
}

function isColumnOfDecimals({ lines: [header, ...rest] }: Sample): boolean {
  return /^[^,;\t|]+$/.test(header!) && rest.some((line) => line.includes(",")) &&
    rest.every((line) => /^(?:-?[\d.]+(?:,\d+)?)?$/.test(line));
}

export function lacksLineEnds({ lines }: Sample): boolean {
  return lines[0]!.length > 400 && lines.slice(1).every((line) => line === "");
}

/** Alignment leaves runs of blanks inside what a delimiter would make one cell. */
function isPadded(cells: readonly string[]): boolean {
  return cells.some((cell) => /\S {2,}\S/.test(cell));
}

function paddedShare({ rows }: DelimiterFit): number {
  return share(rows, isPadded);
}

function isPlainlyCsv(fit: DelimiterFit, { text }: Sample): boolean {
  const { dialect, consistency, rows, width } = fit;
  if (!isUsualDelimiter(dialect.delimiter) || consistency < 0.9) return false;
  if (dialect.delimiter === "\t") {
    // Tabs that align come in runs, which make rows of several lengths with empty cells.
    const usual = rows.filter(({ length }) => length === width);
    return consistency === 1 || rows.length - usual.length === 1 || !usual.some((cells) => cells.includes(""));
  }
  const quoted = text.includes(`${dialect.delimiter}"`) && text.includes(`"${dialect.delimiter}`);
  return quoted || (rows[0]!.length === width && (paddedShare(fit) < 0.3 || !isPadded(rows[0]!)));
}

function rateDelimited(fit: DelimiterFit): number {
  const { dialect: { delimiter }, consistency } = fit;
  const weight = isUsualDelimiter(delimiter) ? 1 : delimiter === " " ? 0.6 : 0.8;
  return weight * consistency * (1 - 0.7 * paddedShare(fit));
}

function rateAligned({ draft: { columns }, score }: Aligned, sample: Sample): number {
  if (columns.length < 2) return 0;
  // Phrases have blanks too, and a few of them line up by chance.
  return hasPadding(sample) || /\d/.test(sample.text) || sample.lines.length >= 10 ? score : score / 2;
}

/** How far aligned columns explain away a delimiter: it is padding, or part of values that are clearly set apart. */
function clearOf(fit: DelimiterFit, { draft: { columns } }: Aligned): number {
  const { dialect: { delimiter }, rows, width } = fit;
  if (delimiter === " " || (paddedShare(fit) >= 0.3 && width < 3 * columns.length)) return 1;
  // Tabs that align come in runs, which make empty cells.
  if (delimiter === "\t") {
    return rows.some((cells) => cells.slice(0, -1).includes("")) && columns.every(isFilled) ? 1 : 0;
  }
  const clear = share(columns, ({ cells }) => !cells.some((cell) => cell.includes(delimiter)));
  // Where bars are drawn between all columns, both readings give the same cells.
  return clear === 1 && columns.length <= width ? 0 : clear * Math.min(1, columns.length / width);
}

/** One column of values is a CSV file, unless padding or a common width gives its lines a shape. */
function rateOneColumn(sample: Sample): number {
  const lines = sample.lines.filter((line) => line !== "");
  const [first, ...rest] = lines as [string, ...string[]];
  const isRecords = first.length > 20 && rest.every(({ length }) => length === first.length);
  if (isRecords || share(lines, (line) => /\S(?: {2,}|\t+)\S|\d{20}/.test(line)) >= 0.3) return 0;
  const isFigures = (line: string) =>
    line.split(" ").filter((word) => kindOf(word) === "value" && /[.-]/.test(word)).length > 1;
  const named = /^(?:\p{L}[^\s:]*|"[^"]+")$/u.test(first) && !hasPadding(sample) && share(rest, isFigures) < 0.5;
  return named ? 1.1 : 0.55;
}

function hasPadding({ text }: Sample): boolean {
  return /\t| {2}/.test(text);
}

function isFilled({ cells }: SampleColumn): boolean {
  return share(cells, (cell) => cell !== "" && !cell.includes("  ")) >= 0.9;
}
