// From cells to a record's type and values, by CsvUtil's rules.

import { trimBlanks } from "../../../text/codes.ts";
import { isNumberType, numberReader } from "../numbers.ts";
import { dateReader } from "../read_date.ts";
import { ruleHolds } from "../rules.ts";
import { parseBoolean } from "../settings.ts";
import { type Column, widthOf } from "./columns.ts";
import type { ReaderOptions } from "./reading.ts";

/** Trims the cells that had no quotes, and makes LF of the line ends in the others. An empty line has no cells. */
export function tidyCells(cells: readonly string[], line: string, reading: ReaderOptions): string[] {
  if (line === "") return [];
  const { quote, eol } = reading.dialect;
  if (!quote || !line.includes(quote)) return reading.ignoreWhitespace ? cells.map(trimBlanks) : [...cells];
  let start = 0;
  return cells.map((cell) => {
    const quoted = line[start] === quote;
    // In the line, a quoted cell is longer by its two quotes and by one character for each quote inside.
    start += cell.length + reading.separator.length + (quoted ? cell.split(quote).length + 1 : 0);
    if (quoted) return eol === undefined ? cell.replace(/\r\n?/g, "\n") : cell;
    return reading.ignoreWhitespace ? trimBlanks(cell) : cell;
  });
}

/** A missing cell is undefined. The reader throws a Fault. */
export type CellReader = (cell: string | undefined) => unknown;

export function cellReader(column: Column, reading: ReaderOptions): CellReader {
  const { type, optional } = column;
  if (type === "string") {
    if (!optional) return (cell) => cell ?? null;
    return reading.forceEmptyString ? (cell) => cell ?? "" : (cell) => cell || null;
  }
  let read = (text: string): unknown => parseBoolean(trimBlanks(text));
  if (isNumberType(type)) read = numberReader(type, reading.numberFormat);
  else if (type === "date") read = dateReader(column.mask ?? reading.mask, column.zone ?? reading.zone);
  return (cell) => optional && !cell ? null : read(cell ?? "");
}

/**
 * The types that the row may be: the first of its length whose rules hold, or else all of that length without
 * rules. Qore never saw an empty last cell, so a row that fits nothing is tried again without one.
 */
export function fittingTypes(types: ReadonlyMap<string, readonly Column[]>, cells: readonly string[]): string[] {
  const ofLength = (count: number) => {
    const plain: string[] = [];
    for (const [name, columns] of types) {
      if (widthOf(columns) !== count) continue;
      if (columns.every((column) => !column.rule)) plain.push(name);
      else if (columns.every(({ rule, index }) => !rule || ruleHolds(rule, cells[index]!))) return [name];
    }
    return plain;
  };
  const found = ofLength(cells.length);
  return found.length === 0 && cells.at(-1) === "" ? ofLength(cells.length - 1) : found;
}
