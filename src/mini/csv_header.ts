// The first line of CSV: its delimiter, and the columns that it names.

import { Cells, PLAIN, QUOTED_WITH_ESCAPES } from "../read/csv/cells.ts";
import { DELIMITERS, isFigure, isYear, NO_DELIMITER } from "../read/csv/dialect.ts";
import { type Heading, matchHeader } from "../read/csv/header_match.ts";
import { Fault, together } from "../spec/fault.ts";
import { show } from "../text/show.ts";
import { Window } from "../text/window.ts";
import type { Field, Spellings } from "../values/field.ts";
import { CHARACTER_CODEC } from "../values/text.ts";
import type { Marks } from "./field.ts";
import type { MiniPlan } from "./driver.ts";

export class MiniRow extends Cells {
  marks: Marks | undefined;

  read(field: Field, cell: number): unknown {
    const kind = this.kinds[cell];
    const { window } = this;
    const start = this.starts[cell]!;
    const end = this.ends[cell]!;
    const { codec } = field;
    // An engine inlines a call that always meets one codec.
    if (kind === PLAIN && codec === CHARACTER_CODEC) return codec.read(field, window, start, end, false);
    const column = this.marks as Spellings | undefined;
    if (kind !== QUOTED_WITH_ESCAPES) return codec.read(field, window, start, end, kind !== PLAIN, column);
    const quote = window.text[end]!;
    const text = window.slice(start, end).replaceAll(quote + quote, quote);
    return codec.read(field, Window.of(text), 0, text.length, true, column);
  }
}

function matchOf({ types }: MiniPlan, names: string[]): ReturnType<typeof matchHeader> {
  return matchHeader([
    types[0]!.slots.map((slot) => ({ names: [slot.header ?? slot.name], slot }) as unknown as Heading),
  ], names);
}

/**
 * Scans the row at `start` by the delimiter that finds most names, or else by the only one outside its quotes. Gives the
 * row a fault if that is in doubt. False if the row does not end in this window.
 */
export function scanFirstRow(row: MiniRow, start: number, plan: MiniPlan, declared: string | undefined): boolean {
  const { fields } = plan;
  const isNamed = plan.header && fields.length > 0;
  let best = declared ?? (fields.length === 1 && fields[0]!.marks ? NO_DELIMITER : ",");
  let [bestScore, cutters] = [0, 0];
  for (row.delimiter of declared ? [] : DELIMITERS) {
    // A quote that stays open for long is a sign of the wrong delimiter.
    if (!row.scan(start, 200)) return false;
    const runs = row.window.slice(start, row.end).split(plan.quote || "\n");
    if (!runs.some((run, n) => n % 2 === 0 && run.includes(row.delimiter))) continue;
    const score = (isNamed ? matchOf(plan, row.whole()).found * 2 ** 20 : 0) + row.length;
    if (score > bestScore) [bestScore, best] = [score, row.delimiter];
    cutters++;
  }
  row.delimiter = best;
  if (!row.scan(start)) return false;
  if (!isNamed && cutters > (fields.length === 1 ? 0 : 1)) [row.fault, row.faultAt] = [delimiterFault(), start];
  return true;
}

export function delimiterFault(): Fault {
  return new Fault("delimiter", "found a line whose delimiter is unclear").see("delimiter");
}

/** By field, its cell. Throws a Fault for the columns that are missing. */
export function cellsOf(plan: MiniPlan, names: string[]): number[] {
  const { cellsByType, misses } = matchOf(plan, names);
  if (misses.length === 0) return cellsByType[0]!;
  throw misses.map(([{ names: [header], slot }, repeatedAt]): Fault => {
    const [reason, count] = repeatedAt ? ["repeated-column", "two"] as const : ["missing-column", "none"] as const;
    const fault = new Fault(reason, [`a column ${show(header)} in the header`, count]);
    return Object.assign(fault, { header }).see("field.header", "skipLines").within(slot.name, slot);
  }).reduce(together);
}

/** Throws a Fault unless the names of a layout without fields can be keys, and look like a header. */
export function checkNames({ spec }: MiniPlan, names: string[]): void {
  const figures = names.filter((name) => isFigure(name) && /\d/.test(name));
  if (!spec.header && (figures.length === names.length || !figures.every(isYear))) {
    throw new Fault("header", "found a header that looks like data").see("header");
  }
  if (new Set(names).size < names.length) {
    throw new Fault("repeated-column", "found a name twice").see("duplicateHeaders");
  }
  if (names.length === 1 && !spec.delimiter && /[^\p{L}\d_.-]|\d{6}/u.test(names[0]!)) throw delimiterFault();
}
