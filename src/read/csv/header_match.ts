// Matches fields to the names of a header.

import { nearestName } from "../../layout/keys.ts";
import { Fault, MOST_ISSUES, together } from "../../spec/fault.ts";
import { MOST_FIELDS } from "../../spec/limits.ts";
import type { Shape, Slot } from "../../structure/record_type.ts";
import { trimBlanks } from "../../text/codes.ts";
import { show, showChoices } from "../../text/show.ts";

/** One position of a record type, as a header knows it. */
export interface Heading {
  /** The first is written; any of them is read. */
  readonly names: readonly string[];
  /** Set where `column` says where it is. */
  readonly column: number | undefined;
  /** The field's path in a row. */
  readonly field: string;
  readonly slot: Slot;
  readonly mayBeAbsent: boolean;
}

/** The cell of a column that the header lacks. No row is that long, so it reads as blank. */
export const ABSENT: number = MOST_FIELDS;

/** In the order of the type's positions. Nested fields are `group.name`, and items `name_1`, `name_2`. */
export function headingsOf(shape: Shape, outer?: Heading, inArray = false): Heading[] {
  return shape.slots.flatMap((slot) => {
    const own = [slot.header ?? slot.name, ...slot.aliases];
    const dotted = outer?.names.slice(0, 4).flatMap((name) => own.map((inner) => `${name}.${inner}`)) ?? [];
    const names = inArray ? dotted : slot.header === undefined ? [...dotted, ...own] : [...own, ...dotted];
    const mayBeAbsent = !!slot.field?.mayBeAbsent;
    const column = slot.column ?? (outer?.column === undefined ? undefined : outer.column + slot.start);
    const field = outer ? `${outer.field}.${slot.name}` : slot.name;
    const items: Heading[] = slot.repeat === undefined ? [{ names, column, field, slot, mayBeAbsent }] : Array.from(
      { length: slot.repeat },
      (_, n) => ({
        names: names.slice(0, own.length + 1).flatMap((
          name,
        ) => [`${name}_${n + 1}`, `${name}${n + 1}`, n ? `${name}[${n}]` : name]),
        column: column === undefined ? undefined : column + n * slot.width,
        field: `${field}[${n}]`,
        slot,
        mayBeAbsent,
      }),
    );
    return slot.shape ? items.flatMap((item) => headingsOf(slot.shape!, item, inArray || !!slot.repeat)) : items;
  });
}

function folded(name: string): string {
  return trimBlanks(name).normalize("NFC").replace(/\s+/g, " ").toLowerCase();
}

export function cellsByName(names: readonly string[]): Map<string, number[]> {
  const cells = new Map<string, number[]>();
  names.forEach((name, cell) => cells.get(name)?.push(cell) ?? cells.set(name, [cell]));
  return cells;
}

type Miss = readonly [heading: Heading, repeatedAt: number | undefined];

export interface HeaderMatch {
  /** By type index, the cell of each position. */
  cellsByType: number[][];
  /** How many positions have a cell. */
  found: number;
  /** Those that have none, or a second one. */
  misses: Miss[];
}

export function matchHeader(
  headings: readonly (readonly Heading[])[],
  names: readonly string[],
  needsAll = false,
): HeaderMatch {
  const exact = cellsByName(names);
  const loose = cellsByName(names.map(folded));
  const match: HeaderMatch = { cellsByType: [], found: 0, misses: [] };
  // The writer puts a quote before a name that a spreadsheet would run.
  const guarded = (name: string) => /^[\p{L}\p{N}]/u.test(name) ? undefined : loose.get(folded(`'${name}`));
  const cellOf = (heading: Heading): number => {
    let cells = heading.column === undefined ? undefined : heading.column < names.length ? [heading.column] : [];
    for (const name of heading.names) cells ??= exact.get(name) ?? loose.get(folded(name)) ?? guarded(name);
    if (cells?.length) match.found++;
    else if (heading.mayBeAbsent && !needsAll) return ABSENT;
    if (cells?.length !== 1) match.misses.push([heading, cells?.[1]]);
    return cells?.[0] ?? 0;
  };
  match.cellsByType = headings.map((ofType) => ofType.map(cellOf));
  // A line with none of the names is not the header, whatever may be absent.
  return match.found > 0 || match.misses.length > 0 || needsAll ? match : matchHeader(headings, names, true);
}

/** One fault for each miss. */
export function headerFault(misses: readonly Miss[], names: readonly string[]): Fault {
  return misses.slice(0, MOST_ISSUES).map(([heading, repeatedAt]) =>
    (repeatedAt === undefined ? missingFault(heading, names) : repeatedFault(names, repeatedAt)).within(heading.field, {
      ...heading.slot,
      description: undefined,
    })
  ).reduce(together);
}

function missingFault({ names: wanted, column }: Heading, names: readonly string[]): Fault {
  if (column !== undefined) {
    return new Fault("missing-column", [`a header of at least ${column + 1} columns`, `${names.length}`]);
  }
  const nearest = nearestName(wanted[0]!, names);
  const others = nearest === undefined
    ? `: it has only ${showChoices(names, "and")}`
    : `; the nearest is ${show(nearest)}`;
  const fault = new Fault(
    "missing-column",
    `found no column ${showChoices([...new Set(wanted)])} in the header${others}`,
  );
  return Object.assign(fault, { header: wanted[0] }).see("field.header", "delimiter", "skipLines");
}

/** The fault of the first name that is there twice, if one is. */
export function repeatFault(names: readonly string[]): Fault | undefined {
  const cell = [...cellsByName(names).values()].find((cells) => cells.length > 1)?.[1];
  return cell === undefined ? undefined : repeatedFault(names, cell);
}

function repeatedFault(names: readonly string[], cell: number): Fault {
  return new Fault("repeated-column", `found the header ${show(names[cell])} twice`, cell)
    .advise('"duplicateHeaders": "rename" would accept it', { duplicateHeaders: "rename" });
}

/** Reads the second `n` as `n_2`, or as the first such name that is free. */
export function renameRepeats(names: readonly string[]): string[] {
  const taken = new Set(names);
  const counts = new Map<string, number>();
  return names.map((name) => {
    let count = (counts.get(name) ?? 0) + 1;
    while (count > 1 && taken.has(`${name}_${count}`)) count++;
    counts.set(name, count);
    return count === 1 ? name : `${name}_${count}`;
  });
}
