// What the first rows of a file say about its delimiter and title lines, where no field names help.

import type { CsvPlan } from "../../layout/plan.ts";

export const DELIMITERS: readonly string[] = [",", ";", "\t", "|"];
export const MOST_TITLE_LINES = 20;
/** Rows that are looked at where no names vouch for the header and the delimiter: the titles, and ten more. */
export const SAMPLED_ROWS = 30;
/** Stands for the delimiter of a single column of numbers, whose commas are decimal or group marks. */
export const NO_DELIMITER = "\x1f";
/** Excel's line that names the delimiter, which is the second group. */
export const SEP_LINE = /^("?)sep=([^\p{L}\p{N}"])\1[,;\t]*$/iu;

/** The usual delimiters that the layout does not use for something else. */
export function freeDelimiters({ quote, escape, eol = "" }: CsvPlan): string[] {
  return DELIMITERS.filter((mark) => !(quote + escape + eol).includes(mark));
}

/** A number, a date or a time, as far as a first look can tell. */
export function isFigure(cell: string): boolean {
  return /^[-+(]?[\d.,:/ -]+(?:[eE][-+]?\d+)?\)?$/.test(cell);
}

export function isYear(cell: string): boolean {
  return /^(19|20)\d\d$/.test(cell);
}

/** A row as one delimiter would cut it. */
export interface Sampled {
  readonly start: number;
  /** Lines since the start of the sample. */
  readonly lines: number;
  readonly cells: readonly string[];
  /** Cells up to the last that is not blank. */
  readonly used: number;
  readonly faulty: boolean;
  /** A blank line stands right before it. */
  readonly afterBlank: boolean;
  readonly text: string;
}

/** The commonest number of cells among rows that have several, and how many rows have it. */
function usualLength(rows: readonly Sampled[]): [length: number, rows: number] {
  let best: [number, number] = [1, 0];
  for (const { cells: { length } } of rows) {
    const count = length > 1 ? rows.filter((row) => row.cells.length === length).length : 0;
    if (count > best[1] || (count === best[1] && length > best[0])) best = [length, count];
  }
  return best;
}

/**
 * The delimiters that fit the rows best: one, unless the rows leave a doubt.
 * `fits` says whether the layout expects such a row.
 */
export function likeliestDelimiters(
  samples: ReadonlyMap<string, readonly Sampled[]>,
  fits: (row: Sampled) => boolean,
): string[] {
  const scores = new Map<string, number>();
  for (const [delimiter, rows] of samples) {
    const sound = rows.filter((row) => !row.faulty && row.cells.length > 1);
    const fitting = sound.filter(fits);
    // Text that only a few rows have is part of a single column, unless the layout expects more.
    if (sound.length * 2 < rows.length && fitting.length === 0 && usualLength(sound)[1] < 2) continue;
    const faults = rows.filter((row) => row.faulty).length;
    if (sound.length > 0) scores.set(delimiter, sound.length + usualLength(sound)[1] + 2 * (fitting.length - faults));
  }
  const top = Math.max(...scores.values());
  let best = [...scores.keys()].filter((delimiter) => scores.get(delimiter) === top);
  if (best.length > 1 && best.includes("\t")) return ["\t"];
  if (best.length > 1) best = best.filter((delimiter) => delimiter !== "," || !hasOnlyInnerCommas(samples.get(",")!));
  return best;
}

/** Every comma is one of a number or of prose. */
function hasOnlyInnerCommas(rows: readonly Sampled[]): boolean {
  return rows.every((row) => !/(?<!\d),(?! )|,(?![\d ])/.test(row.text));
}

/** Which row is the header. Rows above it must be clearly narrower than the table, or stand apart from it. */
export function headerIndex(rows: readonly Sampled[]): number {
  const [usual] = usualLength(rows);
  const width = Math.max(0, ...rows.filter((row) => row.cells.length === usual).map((row) => row.used));
  const isNarrow = (row: Sampled) => row.used < width && row.used <= Math.max(1, width / 2);
  let index = 0;
  while (index + 1 < rows.length && index < MOST_TITLE_LINES) {
    if (!isNarrow(rows[index]!) && !(rows[index]!.used < width && rows[index + 1]!.afterBlank)) break;
    index++;
  }
  if (index === 0 || isNarrow(rows[index]!)) return 0;
  const { cells, used, afterBlank, text } = rows[index]!;
  const names = cells.slice(0, used);
  if (afterBlank) return names.every(isFigure) ? 0 : index;
  const isPadded = rows[index - 1]!.cells.length === cells.length;
  const hasRowsBelow = rows.slice(index + 1).some((row) => row.cells.length === cells.length);
  const readsAsNames = !names.some((name) => isFigure(name) && !isYear(name)) &&
    !names.slice(1).includes("") && (isPadded || !/[,;] /.test(text));
  // Over nothing but text, one word may as well be the header of a single column.
  const hasFiguresBelow = rows.slice(index + 1).some((row) => row.cells.slice(0, used).some(isFigure));
  const readsAsTitle = (used > 2 || isPadded) && rows.slice(0, index).some((row) => /\S\s+\S/.test(row.cells[0]!));
  return hasRowsBelow && readsAsNames && (hasFiguresBelow || readsAsTitle) ? index : 0;
}
