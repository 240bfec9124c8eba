// A layout before its types are chosen, and what both formats need to make one.

import type { FieldSpec } from "../spec/field.ts";
import type { LayoutSpec } from "../spec/layout.ts";
import { LIMITS } from "../spec/limits.ts";

const MOST_CELLS = 4_000_000;

export interface SampleColumn {
  name: string;
  /** The column's text in each row, without outer blanks. */
  cells: string[];
  /** The keys that say where it is. */
  place: FieldSpec;
  /** Further keys, for when it is not text. */
  typed?: FieldSpec;
  /** Further keys, for when it is. */
  text?: FieldSpec;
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
  columns: SampleColumn[];
  /** The lines on which rows begin that do not fit the table. `columns` and `characters` leave them out. */
  misfits?: readonly number[];
  /** The lines of rows with a damaged cell, which its column leaves out. Its type may refuse them. */
  suspects?: readonly number[];
  /** A doubt says already that the only column's values touch. */
  isOneDenseColumn?: boolean;
  /** Characters other than blanks that the rows hold, unless some of them read as null. */
  characters: number | undefined;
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

/** `line 3`, or `lines 3, 5` with the first few. */
export function listLines(lines: readonly number[]): string {
  const listed = lines.slice(0, 5).join(", ");
  return lines.length === 1 ? `line ${listed}` : `lines ${listed}${lines.length > 5 ? " and more" : ""}`;
}

/** What databases print under a result. */
export function isRowCount(line: string): boolean {
  return /^\s*\(?\d+ (?:rows?|records?|row\(s\)|record\(s\))\b[\w ().]*$/i.test(line);
}
