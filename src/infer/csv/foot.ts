// Finds the totals and remarks that close a table.

import { isRowCount } from "../draft.ts";
import { kindOf } from "../kinds.ts";
import { addsUp, mentionsTotal } from "../summaries.ts";
import { isRemark } from "./head.ts";
import { gaps, isNarrow, likeness, type Profile, totalLabel, vote } from "./profile.ts";
import { isDrawing, type SampleRow } from "./rows.ts";

const MOST_FOOTER_ROWS = 60;
const NOTE =
  /^(?:[*†©#]|\(?\d\)? \p{L}|(?:sources?|notes?|quelle|fuente|generated|printed|exported|copyright|end of)\b)/iu;

/** The index of the footer's first row, or the number of rows. `whole` says that no rows are missing above. */
export function footerStart(rows: readonly SampleRow[], profile: Profile, whole: boolean): number {
  let end = rows.length;
  for (let at = end - 1; at > 0 && at >= rows.length - MOST_FOOTER_ROWS; at--) {
    const row = rows[at]!;
    const isSure = isDrawing(row) || isRowCount(row.text) || isRemark(row, profile) || isClosingRemark(row, profile) ||
      isTotal(row, whole ? rows.slice(0, at) : [], profile);
    if (!isSure && !mayBeRemark(row, profile)) break;
    // What may as well be a damaged row is a footer only from a blank line or a plainer remark on.
    if (isSure || row.apart) end = at;
  }
  return end;
}

function mayBeRemark(row: SampleRow, profile: Profile): boolean {
  if (row.cells.length === profile.width && !isNarrow(row, profile)) {
    return row.apart && vote(row, profile).unlike > 0 && likeness(row, profile) < 0.1 &&
      kindOf(row.cells[0]!) !== "value";
  }
  const first = row.cells.find((cell) => cell !== "") ?? "";
  return !profile.usualGaps.has(gaps(row)) && (NOTE.test(first) || (/\p{L}/u.test(first) && kindOf(first) !== "value"));
}

/** Words alone, which no row that was cut short would leave. */
function isClosingRemark(row: SampleRow, profile: Profile): boolean {
  const first = row.cells[0]!;
  if (row.filled > 1 || profile.filled < 2 || kindOf(first) === "value") return false;
  if (NOTE.test(first)) return true;
  if (profile.usualGaps.has(gaps(row)) && profile.columns[0]!.kind !== "value") return false;
  const isSentence = /\p{L}[^\p{L} ]* /u.test(first);
  const longest = [...profile.columns[0]!.texts.keys()].reduce(
    (most, text) => Math.max(most, text.split(" ").length),
    0,
  );
  return isSentence && !/^\d/.test(first) &&
    (profile.columns[0]!.kind === "value" || first.split(" ").length > longest + 2);
}

/** A row that is called a total and is not a record of that name, or one that has only sums. */
export function isTotal(row: SampleRow, above: readonly SampleRow[], profile: Profile): boolean {
  const label = totalLabel(row);
  const { cells } = row;
  const figures = cells.flatMap((cell, i) => kindOf(cell) === "value" ? [i] : []);
  const lacksKey = cells.some((cell, i) => cell === "" && profile.columns[i]?.texts.has("") === false);
  if (label === undefined) {
    // Words in place of the row's date or number, or none there, as in ",Card total,11.00".
    const isKeyless = cells[0] === "" || (figures[0] !== 0 && kindOf(above.at(-1)?.cells[0] ?? "") === "value");
    const isNamed = isKeyless && cells.some(mentionsTotal);
    const isBare = lacksKey && cells[0] === "" && above.length > 2;
    return (isNamed || isBare) && figures.length > 0 && figures.length === row.filled - Number(isNamed) &&
      figures.every((i) => isSum(row, above, i));
  }
  const kind = profile.columns[cells.indexOf(label)]?.kind;
  if (kind === "value" || (kind === "code" && kindOf(label) === "word") || cells.length !== profile.width) return true;
  const hasOnlyFigures = figures.length === row.filled - 1;
  return (lacksKey && hasOnlyFigures) || (above.length > 1 && figures.some((i) => isSum(row, above, i)));
}

/** Whether the cell is the sum of all above it or of those since the last total. */
function isSum(row: SampleRow, above: readonly SampleRow[], column: number): boolean {
  const since = above.findLastIndex(totalLabel) + 1;
  const figure = ({ cells }: SampleRow) => cells[column] ?? "";
  return [above.filter((other) => !totalLabel(other)), above.slice(since)]
    .some((rows) => addsUp(figure(row), rows.map(figure)));
}
