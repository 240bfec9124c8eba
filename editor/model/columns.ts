// The values of a record type, with groups and arrays laid out flat, and where each one stands.

import type { FieldDescription } from "../../mod.ts";
import type { Entry } from "./entries.ts";
import type { Path } from "./spec.ts";
import { pathText } from "./words.ts";

/** One value of a record. */
export interface Column {
  /** As errors spell it: `cards[0].limit`. */
  name: string;
  /** In a row. */
  path: Path;
  type: string;
  /** From 1, with every array full. NaN under a header. */
  start: number;
  /** Infinity for the rest of the line. */
  width: number;
  /** Undefined in CSV without fields. */
  entry?: Entry;
}

const MOST_SHOWN = 20_000;

export function columnsOf(entries: readonly Entry[]): Column[] {
  const columns: Column[] = [];
  /** `indexes` are those of the arrays that the values have in common. */
  function add(values: readonly Entry[], indexes: number[]): void {
    const arrayOf = (entry: Entry | undefined) => entry?.place?.repeats?.[indexes.length];
    for (const [n, entry] of values.entries()) {
      const array = arrayOf(entry);
      if (!array) columns.push({ ...itemOf(entry.place!, indexes), type: entry.type!, entry });
      if (!array || array.path === arrayOf(values[n - 1])?.path) continue;
      let end = n + 1;
      while (arrayOf(values[end])?.path === array.path) end++;
      const inside = values.slice(n, end);
      for (let index = 0; index < array.count && columns.length < MOST_SHOWN; index++) add(inside, [...indexes, index]);
    }
  }
  add(entries.filter(({ type, place }) => type && place), []);
  return columns;
}

function itemOf({ names, repeats = [], parts, ...whole }: FieldDescription, indexes: number[]): Omit<Column, "type"> {
  const path = names.flatMap((name, depth) => {
    const index = indexes[repeats.findIndex(({ path }) => path === names.slice(0, depth + 1).join("."))];
    return index === undefined ? [name] : [name, index];
  });
  const { start, width } = parts?.[0] ?? whole;
  return {
    name: pathText(path),
    path,
    start: indexes.reduce((sum, index, n) => sum + (index && index * (repeats[n]!.stride ?? NaN)), start ?? NaN),
    width: width ?? Infinity,
  };
}

/** For CSV without fields, whose rows are keyed by the header or are arrays. */
export function untypedColumns(rows: readonly (object | undefined)[]): Column[] {
  const keys = new Set(rows.flatMap((row) => Object.keys(row ?? {})));
  return [...keys].map((name) => ({ name, path: [name], type: "string", start: NaN, width: 1 }));
}

export function textOf(value: unknown): string {
  return value instanceof Date ? value.toISOString() : String(value);
}
