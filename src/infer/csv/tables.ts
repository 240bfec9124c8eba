// Notices a second table below the first.

import { commonest, kindOf } from "../kinds.ts";
import { isDrawing, remarkMark, type SampleRow } from "./rows.ts";

/** The index at which another table begins, with its titles; or the number of rows. */
export function secondTableStart(rows: readonly SampleRow[]): number {
  let first: SampleRow | undefined;
  let from = 0;
  let end = 0;
  for (const [at, row] of rows.entries()) {
    if (row.faulty || isDrawing(row) || remarkMark(row) || row.filled < 2) continue;
    const above = rows[end - 1];
    const opens = !above || row.apart || at > end || row.cells.length !== above.cells.length;
    if (opens && isHeader(row, rows[at + 1], above)) {
      if (!first && isTable(rows.slice(from, end), rows.length - at)) first = rows[from];
      if (first && !isAlike(first, row)) return end;
      if (!first) from = at;
    } else if (!above) from = at;
    end = at + 1;
  }
  return rows.length;
}

function valuesOf({ cells }: SampleRow): boolean[] {
  return cells.map((cell) => kindOf(cell) === "value");
}

/** Names over a row of values; or, set off from what is above, over a row of its own new length. */
function isHeader(row: SampleRow, below: SampleRow | undefined, above: SampleRow | undefined): boolean {
  if (!below || Math.abs(below.cells.length - row.cells.length) > Number(row.filled > 5)) return false;
  if (valuesOf(row).includes(true)) return false;
  if (above && above.cells.length === row.cells.length && !valuesOf(above).includes(true)) return false;
  return valuesOf(below).some((isValue, i) => isValue && kindOf(row.cells[i] ?? "") !== "blank") ||
    (row.apart && above?.cells.length !== row.cells.length);
}

function isAlike(one: SampleRow, other: SampleRow): boolean {
  const shared = one.cells.filter((cell, i) => cell !== "" && cell === other.cells[i]);
  return one.cells.length === other.cells.length && shared.length * 2 > one.filled;
}

/** Labels with their values, as banks and instruments put above a table, are not one themselves. */
function isTable(block: readonly SampleRow[], rowsBelow: number): boolean {
  const [header, ...data] = block.filter((row) => row.filled > 1 && !isDrawing(row) && !remarkMark(row));
  if (!header || data.length === 0) return false;
  const width = commonest(data.map(({ cells }) => cells.length));
  const fitting = data.filter(({ cells }) => cells.length === width);
  if (fitting.length < 0.8 * data.length || fitting.some(({ cells }) => /[:=]$/.test(cells[0]!))) return false;
  const shape = (cell: string) => cell.replace(/^-|\.\d+$/g, "").replace(/\d+/g, "0");
  const isTyped = fitting[0]!.cells.some((_, i) => {
    const cells = fitting.slice(0, 50).map((row) => row.cells[i]!).filter((cell) => kindOf(cell) !== "blank");
    return cells.length * 2 > Math.min(fitting.length, 50) &&
      cells.every((cell) => kindOf(cell) === "value" && shape(cell) === shape(cells[0]!));
  });
  const isLabeled = fitting.every(({ cells }) => kindOf(cells[0]!) !== "value");
  if (header.filled === 2 && isLabeled) return isTyped && fitting.length > 1 && rowsBelow < 10 * block.length;
  if (fitting.length === 1) return isTyped && !valuesOf(header).includes(true) && rowsBelow < 10;
  return isTyped || fitting.every(({ filled }) => filled === header.filled);
}
