// The positions of a record that no field takes. Under `strict` they must be blank.

import { Fault } from "../../spec/fault.ts";
import { type RecordType, someSlot, varies } from "../../structure/record_type.ts";
import type { EarlierRecords } from "../../structure/references.ts";
import { skipBlanks } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import { placesOf } from "../slot_reader.ts";
import type { Line } from "./line.ts";

type Span = [start: number, end: number];

const fixedGaps = new WeakMap<RecordType, Span[]>();

export function gapsOf(type: RecordType, line?: Line, earlier?: EarlierRecords): Span[] {
  const known = fixedGaps.get(type);
  if (known) return known;
  const taken = placesOf(type, line, earlier).flatMap(({ slot: { parts, width }, position }) =>
    (parts ?? [{ start: 0, width }]).map(({ start, width }): Span => [position + start, position + start + width])
  );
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
  if (!someSlot(type, varies)) fixedGaps.set(type, gaps);
  return gaps;
}

/** Call for a line whose values have been read. */
export function gapFault(type: RecordType, line: Line, earlier?: EarlierRecords): Fault | undefined {
  for (const [start, end] of gapsOf(type, line, earlier)) {
    const stop = line.index(end);
    const at = skipBlanks(line.window.codes, line.index(start), stop);
    if (at === stop) continue;
    const found = show(line.window.excerpt(at, stop));
    return new Fault("gap", ["blanks between fields", found], line.positionOf(at)).advise("it needs a field");
  }
}
