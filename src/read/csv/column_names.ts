// Names the columns that a header leaves without a name of their own.

import { isFigure, type Sampled } from "./dialect.ts";
import { renameRepeats } from "./header_match.ts";

/** The header with a name, empty or not, for each column that the rows below it use. */
export function fittedHeader(header: Sampled, rows: readonly Sampled[], quote: string): string[] {
  const names = [...header.cells];
  const sound = rows.filter((row) => !row.faulty);
  const lacksOneName = sound.length > 0 && header.used === names.length &&
    sound.some((row) => row.used > names.length) &&
    sound.every((row) => row.cells.length === names.length + 1);
  if (lacksOneName) return hasRowNames(header, sound, quote) ? ["", ...names] : [...names, ""];
  return names.slice(0, Math.max(header.used, 1, ...sound.map((row) => row.used)));
}

/** R and its like write each row's name first, and no header for it. */
function hasRowNames(header: Sampled, rows: readonly Sampled[], quote: string): boolean {
  if (new Set(rows.map((row) => row.cells[0])).size < rows.length) return false;
  const isQuoted = (row: Sampled) => quote !== "" && row.text.startsWith(quote);
  const labelsFigures = ({ cells: [label, ...rest] }: Sampled) =>
    !isFigure(label!) && rest.every((cell) => cell === "" || isFigure(cell));
  return [header, ...rows].every(isQuoted) || rows.every(labelsFigures);
}

/** An empty name becomes `column3`, by its place, or the first such name that is free. */
export function numberEmpty(names: readonly string[]): string[] {
  const own = names.filter((name) => name !== "");
  const numbered = renameRepeats([...own, ...names.flatMap((name, cell) => name === "" ? `column${cell + 1}` : [])]);
  let next = own.length;
  return names.map((name) => name === "" ? numbered[next++]! : name);
}
