// A layout before its types are chosen, and what both formats need to make one.

import type { FieldSpec } from "../spec/field.ts";
import type { LayoutSpec } from "../spec/layout.ts";
import { LIMITS } from "../spec/limits.ts";
import { show } from "../text/show.ts";
import type { Head, Row } from "./head.ts";

const MOST_CELLS = 4_000_000;

export interface Column {
  name: string;
  /** The column's text in each row, without outer blanks. */
  cells: string[];
  /** The keys that say where it is. */
  place: FieldSpec;
  /** Further keys, for when it is not text. */
  typed?: FieldSpec;
}

/** Sentences for the user. No sentence is in both lists. */
export interface Remarks {
  /** What the layout does. */
  notes: string[];
  /** What a person should check. */
  doubts: string[];
}

export interface Draft extends Remarks {
  /** Without `fields`. */
  spec: LayoutSpec;
  columns: Column[];
  /** The lines on which rows begin that do not fit the table. `columns` and `characters` leave them out. */
  misfits?: readonly number[];
  /** Characters other than blanks that the rows hold. */
  characters: number;
  /** The line of a record that the sample's end cuts through, or Infinity. */
  cutAt: number;
}

/** One very wide row over many short ones would make a table far larger than the sample. */
export function isTooLarge(rows: number, columns: number): boolean {
  return columns > LIMITS.fields || rows * columns > MOST_CELLS;
}

export function countCharacters(texts: Iterable<string>): number {
  let count = 0;
  for (const text of texts) count += text.replace(/[\s\0]+/g, "").length;
  return count;
}

/** A distinct name for each column, which is its header where that can be. */
export function fieldNames(headers: readonly string[]): string[] {
  const written = new Set(headers);
  const taken = new Set<string>();
  const repeats = new Map<string, number>();
  return headers.map((header, i) => {
    // JavaScript would move a key such as "2024" to the front.
    const base = header === "" ? `column${i + 1}` : header.replace(/\s+/g, " ").replace(/^\d+$/, "_$&");
    let name = base;
    while (taken.has(name) || (name !== header && written.has(name))) {
      repeats.set(base, (repeats.get(base) ?? 1) + 1);
      name = `${base}_${repeats.get(base)}`;
    }
    taken.add(name);
    return name;
  });
}

/** `Line 3 is` or `Lines 3 to 5 are`. */
function linesAre(first: number, last: number): string {
  return first === last ? `Line ${first} is` : `Lines ${first} to ${last} are`;
}

/** Notes for the lines around the data that the layout passes over. */
export function marginNotes(lines: readonly string[], rows: readonly Row[], head: Head, end: number): string[] {
  const { header, start, doubtful } = head;
  const headerAt = header ? rows.indexOf(header) : start;
  const passed = (some: readonly Row[], what: string) => {
    const shown = some.find((row) => !row.ruler);
    if (!shown) return [];
    return [`${linesAre(some[0]!.line, some.at(-1)!.line)} passed over as ${what}: ${show(lines[shown.line - 1])}`];
  };
  const line = (header ?? rows[start])?.line;
  const doubt = header ? "names, but may be data" : "data, but may hold names";
  return [
    ...passed(rows.slice(0, headerAt), "a title"),
    ...doubtful ? [`Line ${line} is taken for ${doubt}`] : [],
    ...passed(rows.slice(headerAt + 1, start), "more of the header"),
    ...passed(rows.slice(end), 'a footer, by "skipTrailingLines"'),
  ];
}

/** The keys that pass over the lines before `firstLine`, and those from `footer` on. */
export function marginKeys(lines: readonly string[], firstLine: number, footer: Row | undefined): object {
  const lastLine = lines.findLastIndex((line) => line.trim() !== "") + 1;
  return {
    ...firstLine > 1 && { skipLines: firstLine - 1 },
    ...footer && { skipTrailingLines: lastLine - footer.line + 1 },
  };
}

/** What databases print under a result. */
export function isRowCount(line: string): boolean {
  return /^\s*\(?\d+ (?:rows?|records?|row\(s\)|record\(s\))\b[\w ().]*$/i.test(line);
}

/** A prefix that the stray rows share and no other row has, fit for `comment`. */
export function commentPrefix(
  lines: readonly string[],
  rows: readonly Row[],
  isStray: (row: Row) => boolean,
): string | undefined {
  const textOf = (row: Row) => lines[row.line - 1]!;
  const stray = rows.find((row) => isStray(row) && /^(?:#|\/\/|[-=+├┣╞])/.test(textOf(row)));
  if (!stray) return undefined;
  const prefix = textOf(stray).slice(0, stray.ruler ? 3 : textOf(stray)[0] === "/" ? 2 : 1);
  if (!stray.ruler && !/^[#/]/.test(prefix)) return undefined;
  return rows.every((row) => isStray(row) || !textOf(row).startsWith(prefix)) ? prefix : undefined;
}

export function commentNotes(comment: string | undefined, count: number): string[] {
  return comment
    ? [`Lines that begin with ${show(comment)} are passed over, by "comment"; the sample has ${count}`]
    : [];
}
