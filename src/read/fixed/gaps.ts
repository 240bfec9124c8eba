// The positions of a record that no field takes. Under `strict` they must be blank.

import { Fault } from "../../spec/errors.ts";
import type { RawRecord } from "../../structure/choose.ts";
import { type RecordType, type Slot, someSlot } from "../../structure/record_type.ts";
import { skipBlanks } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import { SlotReader } from "../slot_reader.ts";
import type { Line } from "./line.ts";

type Span = [start: number, end: number];

const fixedGaps = new WeakMap<RecordType, Span[]>();

/** Where counts say how long its arrays are, they are read from `line`. Throws a Fault. */
export function gapsOf(type: RecordType, line?: Line): Span[] {
  const known = fixedGaps.get(type);
  if (known) return known;
  const taken: Span[] = [];
  function value(slot: Slot, position: number): unknown {
    for (const { start, width } of slot.parts ?? [{ start: 0, width: slot.width }]) {
      taken.push([position + start, position + start + width]);
    }
    return varies && line && slot.field!.type === "int" ? line.value(slot, position) : null;
  }
  const reader = new SlotReader({ value } as unknown as RawRecord);
  const varies = someSlot(type, (slot) => slot.count);
  reader.read(type, type);
  for (const { target, position, equals } of type.tests) {
    // A regular expression has no width, so it takes all up to the next field.
    const nextField = () =>
      taken.reduce((least, [start]) => start >= position ? Math.min(least, start) : least, Infinity);
    if (!target) {
      taken.push([
        position,
        equals ? position + Math.max(...equals.map((text) => `${text}`.length)) : nextField(),
      ]);
    }
  }
  const gaps: Span[] = [];
  let reached = 0;
  for (const [start, end] of [...taken.sort((a, b) => a[0] - b[0]), [type.length, type.length] as Span]) {
    if (start > reached) gaps.push([reached, start]);
    reached = Math.max(reached, end);
  }
  if (!varies) fixedGaps.set(type, gaps);
  return gaps;
}

/** Call for a line whose values have been read. */
export function gapFault(type: RecordType, line: Line): Fault | undefined {
  for (const [start, end] of gapsOf(type, line)) {
    const stop = line.index(end);
    const at = skipBlanks(line.window.codes, line.index(start), stop);
    if (at === stop) continue;
    const found = show(line.window.excerpt(at, stop));
    return new Fault("value", `expected blanks between fields, found ${found}; it needs a field`, line.positionOf(at));
  }
}
