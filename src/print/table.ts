// A layout's rows as the columns of one table, for `read --to csv` and `write --from csv`.

import { type Item, itemsOf, selectedMembers } from "../layout/members.ts";
import type { Plan } from "../layout/plan.ts";
import { placeColumns, type Table, type TableChoice, tablesOf } from "../tables/table.ts";
import { show } from "../text/show.ts";
import { Failure } from "./failure.ts";

export interface FlatColumn extends Item {
  /** As the header of a CSV layout would name it: `days_1.value`. */
  name: string;
}

function leafOf(item: Item): FlatColumn {
  const name = item.steps.map((step) => typeof step === "number" ? `_${step + 1}` : `.${step}`).join("").slice(1);
  return { ...item, name };
}

export interface FlatTable {
  /** With several record types, the first column, which names the type. */
  typeColumn: string | undefined;
  /** Every other column. Record types share those that they name alike. */
  columns: string[];
  /** By record type; a layout with `fields` has only the type "". */
  leaves: Map<string, FlatColumn[]>;
}

/** Undefined for CSV without fields, whose file has the say. */
export function tableOf({ types, tagged }: Plan, select?: readonly string[]): FlatTable | undefined {
  if (types.length === 0) return undefined;
  const leaves = new Map<string, FlatColumn[]>();
  for (const type of types) {
    const chosen = itemsOf(selectedMembers(type, select)).map(leafOf);
    const names = new Set<string>();
    for (const { name } of chosen) {
      if (names.has(name)) throw new Failure(`Cannot make CSV columns: two fields would be named ${show(name)}`);
      names.add(name);
    }
    leaves.set(type.name ?? "", chosen);
  }
  const columns = new Set([...leaves.values()].flat().map((leaf) => leaf.name));
  let typeColumn = "type";
  while (columns.has(typeColumn)) typeColumn = `_${typeColumn}`;
  return { typeColumn: tagged ? typeColumn : undefined, columns: [...columns], leaves };
}

/** A table for each record type that is wanted. An unknown type is the user's mistake. */
export function chosenTables(plan: Plan, choice: TableChoice): Table[] {
  try {
    return tablesOf(plan, choice);
  } catch (thrown) {
    throw new Failure((thrown as Error).message);
  }
}

/** The plan as if it had only that type's fields, and no `records`. */
export function onlyType(plan: Plan, type: string): Plan {
  return { ...plan, tagged: false, types: [{ ...plan.types.find(({ name }) => name === type)!, name: undefined }] };
}

/** What `read` prints. With a `type`, that is its rows alone, after the columns that say where each is. */
export function printedTable(plan: Plan, { type, select }: TableChoice): FlatTable | undefined {
  if (type === undefined) return tableOf(plan, select);
  const table = tableOf(onlyType(plan, type), select)!;
  return { ...table, columns: [...placeColumns(chosenTables(plan, { type, select })[0]!), ...table.columns] };
}

/** A row of a layout with `records`. */
export interface TypedRow {
  type: string;
  record: Record<string, unknown>;
}
