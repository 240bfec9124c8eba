// Matches fields to the names of a header.

import { resolveField } from "../../layout/field.ts";
import { fieldRules } from "../../layout/field_keys.ts";
import { suggestion } from "../../layout/keys.ts";
import type { CsvPlan } from "../../layout/plan.ts";
import { buildType } from "../../layout/records.ts";
import { References } from "../../layout/references.ts";
import { Fault } from "../../spec/errors.ts";
import { LIMITS } from "../../spec/limits.ts";
import type { RecordType, Shape } from "../../structure/record_type.ts";
import { trimBlanks } from "../../text/codes.ts";
import { show, showChoices } from "../../text/show.ts";
import type { Field } from "../../values/field.ts";
import { recentOf } from "../../layout/recent.ts";

/** One position of a record type, as a header knows it. */
export interface Heading {
  /** The first is written; any of them is read. */
  readonly names: readonly string[];
  /** Set where `column` says where it is. */
  readonly column: number | undefined;
  /** The field's path in a row. */
  readonly field: string;
  readonly mayBeAbsent: boolean;
}

/** The cell of a column that the header lacks. No row is that long, so it reads as blank. */
export const ABSENT: number = LIMITS.fields;

/** In the order of the type's positions. Nested fields are `group.name`, and items `name_1`, `name_2`. */
export function headingsOf(shape: Shape, outer?: Heading, inArray = false): Heading[] {
  return shape.slots.flatMap((slot) => {
    const own = [slot.header ?? slot.name, ...slot.aliases];
    const dotted = outer?.names.slice(0, 4).flatMap((name) => own.map((inner) => `${name}.${inner}`)) ?? [];
    const names = inArray ? dotted : slot.header === undefined ? [...dotted, ...own] : [...own, ...dotted];
    const mayBeAbsent = !!slot.field?.mayBeAbsent;
    const column = slot.column ?? (outer?.column === undefined ? undefined : outer.column + slot.start);
    const field = outer ? `${outer.field}.${slot.name}` : slot.name;
    const items: Heading[] = slot.repeat === undefined ? [{ names, column, field, mayBeAbsent }] : Array.from(
      { length: slot.repeat },
      (_, n) => ({
        names: names.slice(0, own.length + 1).flatMap((
          name,
        ) => [`${name}_${n + 1}`, `${name}${n + 1}`, n ? `${name}[${n}]` : name]),
        column: column === undefined ? undefined : column + n * slot.width,
        field: `${field}[${n}]`,
        mayBeAbsent,
      }),
    );
    return slot.shape ? items.flatMap((item) => headingsOf(slot.shape!, item, inArray || !!slot.repeat)) : items;
  });
}

function folded(name: string): string {
  return trimBlanks(name).normalize("NFC").replace(/\s+/g, " ").toLowerCase();
}

function cellsByName(names: readonly string[]): Map<string, number[]> {
  const cells = new Map<string, number[]>();
  names.forEach((name, cell) => cells.get(name)?.push(cell) ?? cells.set(name, [cell]));
  return cells;
}

export interface HeaderMatch {
  /** By type index, the cell of each position. */
  cellsByType: number[][];
  /** How many positions have a cell. */
  found: number;
  /** The first that has none, or several. */
  fault: Fault | undefined;
}

export function matchHeader(
  headings: readonly (readonly Heading[])[],
  names: readonly string[],
  needsAll = false,
): HeaderMatch {
  const exact = cellsByName(names);
  const loose = cellsByName(names.map(folded));
  const match: HeaderMatch = { cellsByType: [], found: 0, fault: undefined };
  // The writer puts a quote before a name that a spreadsheet would run.
  const guarded = (name: string) => /^[\p{L}\p{N}]/u.test(name) ? undefined : loose.get(folded(`'${name}`));
  const cellOf = (heading: Heading): number => {
    let cells = heading.column === undefined ? undefined : heading.column < names.length ? [heading.column] : [];
    for (const name of heading.names) cells ??= exact.get(name) ?? loose.get(folded(name)) ?? guarded(name);
    if (cells?.length) match.found++;
    else if (heading.mayBeAbsent && !needsAll) return ABSENT;
    if (cells?.length !== 1) match.fault ??= headingFault(heading, names, cells?.[1]).within(heading.field);
    return cells?.[0] ?? 0;
  };
  match.cellsByType = headings.map((ofType) => ofType.map(cellOf));
  // A line with none of the names is not the header, whatever may be absent.
  return match.found > 0 || match.fault || needsAll ? match : matchHeader(headings, names, true);
}

function headingFault({ names: wanted, column }: Heading, names: readonly string[], repeatedAt?: number): Fault {
  if (repeatedAt !== undefined) return repeatedFault(names, repeatedAt);
  if (column !== undefined) {
    return new Fault("header", `expected a header of at least ${column + 1} columns, found ${names.length}`);
  }
  const nearest = suggestion(wanted[0]!, names).replace("; expected", ": it has only").replace(
    / or (?=[^,]*$)/,
    " and ",
  );
  const problem = `found no column ${
    showChoices([...new Set(wanted)])
  } in the header${nearest}; see "header", "delimiter" and "skipLines"`;
  return new Fault("header", problem);
}

function repeatedFault(names: readonly string[], cell: number): Fault {
  const problem = `found the header ${show(names[cell])} twice; "duplicateHeaders": "rename" would accept it`;
  return new Fault("header", problem, cell);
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

const typesOfNames = /* @__PURE__ */ new WeakMap<CsvPlan, Map<string, RecordType>>();

/** The type of a layout without fields: a string for each name. Throws a Fault for a repeated one. */
export function typeOfNames(names: readonly string[], plan: CsvPlan): RecordType {
  return recentOf(typesOfNames, plan, names, () => buildTypeOfNames(names, plan));
}

function buildTypeOfNames(names: readonly string[], { defaults }: CsvPlan): RecordType {
  const repeatedAt = [...cellsByName(names).values()].find((cells) => cells.length > 1)?.[1];
  if (repeatedAt !== undefined) throw repeatedFault(names, repeatedAt);
  const fields = Object.fromEntries(names.map((name) => [name, {}]));
  const context = {
    csv: true,
    byHeader: true,
    defaults,
    fields: [],
    rules: fieldRules(),
    references: new References(),
    declared: 0,
  };
  return buildType({ fields }, "", context);
}

/** How a cell reads where the layout has no field for it. */
export function textFieldOf({ defaults: { trim = "both" }, types }: CsvPlan): Field {
  return resolveField(types.length > 0 ? {} : { trim }, Infinity, "", { csv: true, defaults: {}, fields: [] });
}
