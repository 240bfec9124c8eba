// Notices rows that are shaped like data, but sum up the others or state a balance.

import { show } from "../text/show.ts";
import { listLines } from "./draft.ts";
import { kindOf } from "./kinds.ts";

export interface PlacedRow {
  line: number;
  cells: readonly string[];
}

/** The source of a regular expression. */
export const TOTAL_WORD = "(?:(?:grand|sub|overall)[- ]?)?(?:total(?:s|e|es|t)?|totaal|sum|summe|suma|" +
  "gesamt(?:summe)?|insgesamt|zwischensumme|razem|итого|всего|合計|合计|总计|小計|합계)(?![\\p{L}\\d])";

const HAS_TOTAL = new RegExp(`(?<!\\p{L})${TOTAL_WORD}`, "iu");
const BALANCE = new RegExp(
  "(?<!\\p{L})(?:(?:opening|closing|beginning|ending|starting|previous|initial|final) balance|" +
    "balance (?:forward|[bc]/[fd]|as (?:of|at))|(?:brought|carried) forward|(?:anfangs|end|schluss|begin|eind)saldo|" +
    "saldo (?:inicial|iniziale|finale?|anterior)|solde (?:initial|final|au)|(?:ancien|nouveau) solde)(?!\\p{L})",
  "iu",
);
const BARE_BALANCE = /^(?:balance|saldo|solde|kontostand):?$/i;
const LONGEST_LABEL = 50;
const MOST_TOTALS = 50;

export function mentionsTotal(cell: string): boolean {
  return cell.length <= LONGEST_LABEL && HAS_TOTAL.test(cell);
}

/** Whether the figure is the sum of the others, give or take their rounding. */
export function addsUp(figure: string, parts: readonly string[]): boolean {
  return [/[^-\d.]/g, /[^-\d,]/g].some((others) => {
    const amount = (cell: string) => Number(cell.replace(others, "").replace(",", ".")) || 0;
    const total = amount(figure);
    return total !== 0 &&
      Math.abs(parts.reduce((sum, part) => sum + amount(part), 0) - total) <= Math.abs(total) / 1000;
  });
}

/** Such rows may be meant as data, so they stay. `tail` is the end of a file that is longer than its sample. */
export function doubtSummaries(rows: readonly PlacedRow[], tail: string | undefined): string[] {
  const last = rows.at(-1);
  const isBalance = (cell: string) =>
    cell.length <= LONGEST_LABEL && (BALANCE.test(cell) || (BARE_BALANCE.test(cell) && last!.cells.includes(cell)));
  const balances = rows.filter(({ cells }) => cells.some(isBalance) && cells.some(isFigure));
  // Where most rows are balances, they are the data.
  if (balances.length * 3 > rows.length * 2) return [];
  const found = [...new Set([...balances, ...findTotals(rows)])].sort((a, b) => a.line - b.line);
  const doubt = (where: string, label: string) =>
    `A total or a balance may be read as a row, on ${where}: ${show(label)}; "skipPattern" can skip such lines`;
  if (found[0]) {
    const { cells } = found[0];
    const label = cells.find((cell) => isBalance(cell) || mentionsTotal(cell)) ?? cells.join(" ").trim();
    return [doubt(listLines(found.map(({ line }) => line)), label)];
  }
  const closing = BALANCE.exec(tail?.trimEnd().split(/[\r\n]/).at(-1) ?? "");
  return closing ? [doubt("the last line", closing[0])] : [];
}

function isFigure(cell: string): boolean {
  return kindOf(cell) === "value";
}

/** Rows with a sum of those above, which speak of a total or stand at the end. */
function findTotals(rows: readonly PlacedRow[]): PlacedRow[] {
  const lacksKey = (row: PlacedRow) =>
    row.cells.some((cell, i) => cell === "" && rows.every((other) => other === row || other.cells[i] !== ""));
  const labeled = new Set(rows.filter(({ cells }) => cells.some(mentionsTotal)));
  const last = rows.at(-1);
  const candidates = [...labeled].slice(0, MOST_TOTALS);
  if (last) candidates.push(last);
  return candidates.filter((row) => {
    // In a row that looks like any other, two parts may add up by chance.
    const fewestParts = labeled.has(row) || lacksKey(row) ? 2 : 3;
    const above = rows.slice(0, rows.indexOf(row));
    const sinceTotal = above.slice(above.findLastIndex((other) => labeled.has(other)) + 1);
    const groups = row === last ? [sinceTotal, above.filter((other) => !labeled.has(other))] : [sinceTotal];
    // Small counts add up by chance, as in rows that are numbered 1, 2 and 3.
    const isTelling = (cell: string) => isFigure(cell) && /\d[.,]?\d/.test(cell);
    return row.cells.some((cell, i) =>
      isTelling(cell) && groups.some((group) => {
        const parts = group.map(({ cells }) => cells[i]!).filter((part) => /[1-9]/.test(part));
        return parts.length >= fewestParts && addsUp(cell, parts);
      })
    );
  });
}
