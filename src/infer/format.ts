// Tells CSV from fixed-width.

import { draftCsv } from "./csv.ts";
import { declaredDelimiter, findDelimiter, isUsualDelimiter, type Reading } from "./dialect.ts";
import type { Column, Draft } from "./draft.ts";
import { draftFixed } from "./aligned/fixed.ts";
import { share } from "./kinds.ts";
import type { Sample } from "./sample.ts";

/** Nothing where the sample has no columns to be found. */
export async function chooseDraft(sample: Sample): Promise<Draft | undefined> {
  if (isColumnOfDecimals(sample)) {
    const draft = await draftCsv(sample, ";");
    draft?.notes.push('The commas are taken for decimal marks, since the header has none; check "delimiter"');
    return draft;
  }
  const reading = await findDelimiter(sample);
  const asCsv = () => draftCsv(sample, reading?.dialect.delimiter ?? ",");
  if (declaredDelimiter(sample) || (reading && isPlainlyCsv(reading, sample))) return await asCsv();
  if (!reading && lacksLineEnds(sample)) return undefined;
  const fixed = await draftFixed(sample);
  if (reading) return fitsBetter(fixed, reading) ? fixed : await asCsv();
  const isPhrases = sample.lines.length < 10 && !/\d|\t| {2}/.test(sample.text);
  if (fixed && fixed.columns.length > 1 && !isPhrases) return fixed;
  // One column of values is a CSV file, unless nothing but its width gives it a shape.
  const lengths = new Set(sample.lines.filter((line) => line !== "").map((line) => line.length));
  const padded = share(sample.lines, (line) => /\S {2,}\S|\d{20}/.test(line)) >= 0.3;
  return padded || (lengths.size === 1 && [...lengths][0]! > 20) ? fixed : await asCsv();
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

function paddedShare({ rows }: Reading): number {
  return share(rows, isPadded);
}

function isPlainlyCsv(reading: Reading, { text }: Sample): boolean {
  const { dialect, consistency, rows, width } = reading;
  if (!isUsualDelimiter(dialect.delimiter) || consistency < 0.9) return false;
  if (dialect.delimiter === "\t") return consistency === 1 || !rows.some((cells) => cells.includes(""));
  const quoted = text.includes(`${dialect.delimiter}"`) && text.includes(`"${dialect.delimiter}`);
  return rows[0]!.length === width && (quoted || paddedShare(reading) < 0.3 || !isPadded(rows[0]!));
}

/** Whether the aligned columns explain the file better than the delimiter does. */
function fitsBetter(fixed: Draft | undefined, reading: Reading): boolean {
  const count = fixed?.columns.length ?? 0;
  const { dialect: { delimiter }, consistency, width, rows } = reading;
  const padded = paddedShare(reading) >= 0.3;
  // Blanks and tabs that align come in runs, which make empty cells.
  const hasRuns = /\s/.test(delimiter) && rows.some((cells) => cells.slice(0, -1).includes(""));
  if (count < 2) return false;
  if (!isUsualDelimiter(delimiter)) return count >= width || padded || hasRuns;
  if (delimiter === "\t" && hasRuns) return count <= width && share(fixed!.columns, isFilled) === 1;
  return padded ? count >= width || consistency < 0.6 : consistency < 0.6 && count > width;
}

function isFilled({ cells }: Column): boolean {
  return share(cells, (cell) => cell !== "" && !cell.includes("  ")) >= 0.9;
}
