// Finds each field's column in the CSV that `write` takes.

import { pathOfItem } from "../../layout/members.ts";
import type { Plan } from "../../layout/plan.ts";
import type { FlatColumn, FlatTable } from "../../print/table.ts";
import { headingsOf } from "../../read/csv/header_match.ts";

/** By leaf, its column's name in the file. A leaf without a column is not there. */
export type ColumnNames = Map<FlatColumn, string>;

export function folded(name: string): string {
  return name.trim().normalize().replace(/\s+/g, " ").toLowerCase();
}

/**
 * A column has the name that `read --to csv` prints, or one that a CSV layout reads. One field's `header` may be
 * another's own name, so the kind of name that places more fields goes first.
 */
export function findColumns(plan: Plan, table: FlatTable, headers: readonly string[]): ColumnNames {
  const exact = new Set(headers);
  const loose = new Map<string, string>();
  // Reading refuses a name that fits two columns, and neither exactly.
  for (const name of headers) loose.set(folded(name), loose.has(folded(name)) ? folded(name) : name);
  // The writer puts a quote before a name that a spreadsheet would run.
  const find = (name: string) => exact.has(name) ? name : loose.get(folded(name)) ?? loose.get(folded(`'${name}`));
  const own: ColumnNames = new Map();
  const declared: ColumnNames = new Map();
  for (const type of plan.types) {
    const headings = new Map(plan.format === "csv" ? headingsOf(type).map(({ field, names }) => [field, names]) : []);
    for (const leaf of table.leaves.get(type.name ?? "")!) {
      const [first, second] = [find(leaf.name), headings.get(pathOfItem(leaf))?.map(find).find(Boolean)];
      if (first !== undefined) own.set(leaf, first);
      if (second !== undefined && second !== table.typeColumn) declared.set(leaf, second);
    }
  }
  const [ownFirst, declaredFirst] = [joined(own, declared), joined(declared, own)];
  const used = (columns: ColumnNames) => new Set(columns.values()).size;
  return used(declaredFirst) > used(ownFirst) ? declaredFirst : ownFirst;
}

/** The second fills in with the columns that the first leaves. */
function joined(first: ColumnNames, second: ColumnNames): ColumnNames {
  const taken = new Set(first.values());
  return new Map([...[...second].filter(([, name]) => !taken.has(name)), ...first]);
}
