// Finds each field's column among the headers.

import { bareName, nearestName } from "../layout/keys.ts";
import { cellsByName } from "../read/csv/header_match.ts";
import type { Target as Leaf } from "../structure/record_type.ts";
import type { Target } from "./target.ts";

/** Case, blanks, `_` and `-` do not matter. */
function folded(name: string): string {
  return name.normalize("NFC").toLowerCase().replace(/[\s_-]/g, "");
}

/** The names that a field answers to, the best first. A nested one's bare name serves if no other field has it. */
function namesOf({ names, slot }: Leaf, leaves: Target["leaves"]): string[] {
  const own = [slot.header ?? slot.name, ...slot.aliases];
  if (names.length === 1) return own;
  const isShared = [...leaves.values()].some((other) => other.slot !== slot && other.slot.name === slot.name);
  const paths = [names.join("."), names.join(" ")];
  return slot.header === undefined ? [...paths, ...own.slice(isShared ? 1 : 0)] : [...own, ...paths];
}

/** Gives the cells that have a name, once both are folded. */
function cellFinder(headers: readonly string[], fold: (name: string) => string): (name: string) => number[] {
  const cells = cellsByName(headers.map(fold));
  return (name) => fold(name) === "" ? [] : cells.get(fold(name)) ?? [];
}

/** By field, the cells that it may be read from: one, unless the header lacks it or leaves a doubt. */
export function matchColumns({ leaves, options, spec }: Target, headers: readonly string[]): Map<string, number[]> {
  const found = new Map<string, number[]>();
  const [exact, loose] = [cellFinder(headers, (name) => name), cellFinder(headers, folded)];
  for (const [path, { slot, position }] of leaves) {
    const own = spec.header === false ? position : slot.column;
    const isGiven = Object.hasOwn(options.mapping ?? {}, path);
    if (!isGiven && own === undefined) continue;
    const column = isGiven ? options.mapping![path] ?? null : own! + 1;
    if (typeof column !== "string") found.set(path, column !== null && column - 1 in headers ? [column - 1] : []);
    else found.set(path, (headers.includes(column) ? exact : loose)(column));
  }
  // A column that a field has by its exact name is no other's by a loose one.
  for (const finder of [exact, loose]) {
    const taken = new Set([...found.values()].flat());
    for (const [path, leaf] of leaves) {
      if (found.has(path)) continue;
      const free = (name: string, by = finder) => by(name).filter((cell) => !taken.has(cell));
      const name = namesOf(leaf, leaves).find((name) => free(name).length + free(name, loose).length > 0);
      if (name !== undefined && free(name).length > 0) found.set(path, free(name));
    }
  }
  return new Map([...leaves.keys()].map((path) => [path, found.get(path) ?? []]));
}

/** How many fields have their name in a row. */
export function countNames({ leaves }: Target, cells: readonly string[]): number {
  const names = new Set(cells.filter((cell) => cell !== "").map(folded));
  return [...leaves.values()].filter((leaf) => namesOf(leaf, leaves).some((name) => names.has(folded(name)))).length;
}

/** For fields without a column of their own, a free one whose header resembles their name. */
export function suggestColumns(
  { leaves }: Target,
  headers: readonly string[],
  columns: ReadonlyMap<string, number[]>,
): Map<string, number> {
  const taken = new Set([...columns.values()].filter((cells) => cells.length === 1).flat());
  const free = new Map(headers.map((header, cell) => [cell, bareName(header)]));
  for (const [cell, name] of free) if (taken.has(cell) || name === "") free.delete(cell);
  const resemblances = [
    (name: string, header: string) => name === header,
    (name: string, header: string) => Math.min(name.length, header.length) > 2 && holds(name, header),
    (name: string, header: string) => name.length > 3 && nearestName(name, [header]) !== undefined,
  ];
  const suggestions = new Map<string, number>();
  for (const resembles of resemblances) {
    for (const [path, leaf] of leaves) {
      if (columns.get(path)!.length === 1 || suggestions.has(path)) continue;
      const names = namesOf(leaf, leaves).map(bareName);
      const [cell] = [...free].find(([, header]) => names.some((name) => resembles(name, header))) ?? [];
      if (cell === undefined) continue;
      suggestions.set(path, cell);
      free.delete(cell);
    }
  }
  return suggestions;
}

/** One name begins or ends with the other. */
function holds(a: string, b: string): boolean {
  return a.length < b.length ? holds(b, a) : a.startsWith(b) || a.endsWith(b);
}
