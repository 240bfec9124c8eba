// A layout's rows as the columns of one table, for `read --to csv` and `write --from csv`.

import type { Fields, FieldSpec, LayoutSpec } from "../../../mod.ts";
import { show } from "../../text/show.ts";
import { Failure } from "../failure.ts";

type Step = string | number;

/** One value of a record. */
export interface Leaf {
  /** As the header of a CSV layout would name it: `days_1.value`. */
  name: string;
  steps: Step[];
  spec: FieldSpec;
}

function leavesOf(fields: Fields, prefix = "", outer: Step[] = []): Leaf[] {
  return Object.entries(fields).flatMap(([key, spec]) => {
    const items = spec.repeat === undefined ? [[]] : Array.from({ length: spec.repeat }, (_, index) => [index]);
    return items.flatMap((index) => {
      const name = `${prefix}${key}${index.length ? `_${index[0]! + 1}` : ""}`;
      const steps = [...outer, key, ...index];
      return spec.fields ? leavesOf(spec.fields, `${name}.`, steps) : [{ name, steps, spec }];
    });
  });
}

export interface Table {
  /** With several record types, the first column, which names the type. */
  typeColumn: string | undefined;
  /** Every other column. Record types share those that they name alike. */
  columns: string[];
  /** By record type; a layout with `fields` has only the type "". */
  leaves: Map<string, Leaf[]>;
}

/** Undefined for CSV without fields, whose file has the say. */
export function tableOf(spec: LayoutSpec, select?: string[]): Table | undefined {
  const types = spec.fields ? { "": { fields: spec.fields } } : spec.records;
  if (!types) return undefined;
  const leaves = new Map<string, Leaf[]>();
  for (const [type, { fields }] of Object.entries(types)) {
    const all = leavesOf(fields);
    const chosen = select ? [...new Set(select)].flatMap((name) => all.filter(({ steps }) => steps[0] === name)) : all;
    const names = new Set<string>();
    for (const { name } of chosen) {
      if (names.has(name)) throw new Failure(`Cannot make CSV columns: two fields would be named ${show(name)}`);
      names.add(name);
    }
    leaves.set(type, chosen);
  }
  const columns = new Set([...leaves.values()].flat().map((leaf) => leaf.name));
  let typeColumn = "type";
  while (columns.has(typeColumn)) typeColumn = `_${typeColumn}`;
  return { typeColumn: spec.records && typeColumn, columns: [...columns], leaves };
}

/** A row of a layout with `records`. */
export interface TypedRow {
  type: string;
  record: Record<string, unknown>;
}
