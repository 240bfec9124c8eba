// The positions of a record type that no field takes, and those that several take.

import type { Extent } from "../spec/description.ts";
import type { RecordType } from "../structure/record_type.ts";
import type { Member } from "./members.ts";

/** Positions from 0, with every array full. */
interface Run {
  start: number;
  end: number;
  /** The data may move it. */
  slides: boolean;
}

export function extentOfRun({ start, end, slides }: Run): Extent {
  return { start: slides ? null : start + 1, width: end < Infinity ? end - start : null };
}

/** Of a field's first item. */
export function runsOf({ slot, position, slides }: Pick<Member, "slot" | "position" | "slides">): Run[] {
  const { parts, width, takesRest } = slot;
  return (parts ?? [{ start: 0, width: takesRest ? Infinity : width }])
    .map(({ start, width }) => ({ start: position + start, end: position + start + width, slides }));
}

/** `members` are all of the type's, however deep. */
export function coverageOf(type: RecordType, members: Member[], isCsv: boolean): Record<"gaps" | "overlaps", Extent[]> {
  const byStart = (a: Run, b: Run) => a.start - b.start;
  const taken = members.filter(({ slot }) => slot.field).flatMap(runsOf).sort(byStart);
  // Without later items this is empty, and only tells that what follows may slide.
  const laterItems = members.filter(({ slot, slides }) => slot.repeat || slot.shrinks || slides).map((member): Run => {
    const { slot: { width, repeat = 1, shrinks }, position, slides } = member;
    return { start: position + width, end: position + width * repeat, slides: slides || shrinks };
  });
  const matched = type.tests.filter(({ target }) => !target).map(({ position, equals }): Run => {
    // A regular expression has no width, so it takes all up to the next field.
    const end = equals
      ? position + equals.reduce((most: number, text) => Math.max(most, `${text}`.length), 0)
      : taken.find(({ start }) => start >= position)?.start ?? Infinity;
    return { start: position, end: isCsv ? position + 1 : end, slides: false };
  });
  return {
    gaps: gapsAmong([...taken, ...laterItems, ...matched].sort(byStart), type.length).map(extentOfRun),
    overlaps: overlapsAmong(taken).map(extentOfRun),
  };
}

function gapsAmong(runs: readonly Run[], length: number): Run[] {
  const gaps: Run[] = [];
  let reached = { end: 0, slides: false };
  for (const run of [...runs, { start: length, end: length, slides: false }]) {
    const end = Math.min(run.start, length);
    if (end > reached.end && end < Infinity) gaps.push({ start: reached.end, end, slides: reached.slides });
    if (run.end > reached.end || (run.end === reached.end && run.slides)) reached = run;
  }
  return gaps;
}

function overlapsAmong(runs: readonly Run[]): Run[] {
  const overlaps: Run[] = [];
  let reached = { end: 0, slides: false };
  for (const run of runs) {
    const shared = { start: run.start, end: Math.min(run.end, reached.end), slides: run.slides || reached.slides };
    if (run.end > reached.end) reached = run;
    if (shared.end <= shared.start) continue;
    const last = overlaps.at(-1);
    if (last && last.end >= shared.start && last.slides === shared.slides) last.end = Math.max(last.end, shared.end);
    else overlaps.push(shared);
  }
  return overlaps;
}
