// The hot path of fixed-width: counts the records ahead that need nothing but building, and builds them.

import { Line } from "../../read/fixed/line.ts";
import type { FastLoop, FixedReading, LoopParts } from "../../read/parts.ts";
import type { Selection } from "../../read/selection.ts";
import { CR, skipBlanks, SPACE } from "../../text/codes.ts";
import { fixedRecords } from "./fixed_record.ts";

export function fixedLoop(
  reading: FixedReading,
  selection: Selection,
  parts: LoopParts,
): FastLoop | undefined {
  const { cursor, queue, filter, plan: { eol, tabStops, unit } } = reading;
  const { direct, finish, type, type: { length, shrinks } } = selection;
  const { keeper, characters, isOfType } = parts;
  const build = !finish && !shrinks && !tabStops && length <= cursor.safeSpan && fixedRecords(reading, selection);
  if (!build || length === Infinity) return undefined;
  const line = new Line();
  line.refusesDoubts = queue.reportsWarnings;
  const { initials } = filter;
  /** The most records to build at once. A fault makes it small, since what follows one is worked on twice. */
  let most = Infinity;

  function take(from: number, stride: number, count: number): number {
    if (count <= 0 || !build) return from;
    const rows = new Array(count);
    line.movedTo(from);
    const made = build(line, stride, rows);
    if (made < count) rows.length = made;
    if (keeper) { for (let n = 0; n < made; n++) keeper.keep(type, line.movedTo(from + n * stride), rows[n]); }
    if (!direct) queue.checkRun(type, rows);
    const taken = rows.length;
    most = taken < count ? taken + 1 : most * 4;
    queue.addAll(rows, from, stride, length);
    cursor.advance(taken);
    return from + taken * stride;
  }

  /** Where records stop that have no irregular or refused character. */
  function plainUntil(from: number): number {
    return Math.min(cursor.regularUntil(from), characters?.allowedUntil(cursor.window, from) ?? Infinity);
  }

  function takeLines(from: number, until: number): number {
    const { lines, window: { codes, text } } = cursor;
    const endsInReturn = codes[from + length] === CR;
    const lineEnd = endsInReturn ? "\r\n" : "\n";
    if ((eol ?? lineEnd) !== lineEnd || !text.startsWith(lineEnd, from + length)) return from;
    const stride = length + lineEnd.length;
    const beforeReturn = endsInReturn ? Infinity : lines.nextReturn(from) - 1;
    const lastEnd = Math.min(plainUntil(from), lines.stop - 1, beforeReturn);
    const stop = Math.min(until, lastEnd - length + 1, from + most * stride);
    let at = from;
    for (; at < stop && text.indexOf("\n", at) === at + stride - 1; at += stride) {
      const first = codes[at]!;
      if (first <= SPACE && skipBlanks(codes, at, at + length) === at + length) break;
      if (initials[first] === 1 && !filter.isPlain(at, at + length)) break;
      if (endsInReturn && text.indexOf("\r", at) !== at + length) break;
      if (isOfType && !isOfType(line.movedTo(at))) break;
    }
    return take(from, stride, (at - from) / stride);
  }

  function takeUnbroken(from: number, until: number): number {
    const { irregular, text } = cursor.window;
    if (irregular || unit === "grapheme") return from;
    const stop = Math.min(until, Math.min(text.length, plainUntil(from)) - length + 1, from + most * length);
    let at = from;
    while (at < stop && (!isOfType || isOfType(line.movedTo(at)))) at += length;
    return take(from, length, (at - from) / length);
  }

  return (from, until) => {
    if (!direct && !queue.allowsRun(type)) return from;
    line.set(cursor.window, from, from + length);
    return cursor.hasLines ? takeLines(from, until) : takeUnbroken(from, until);
  };
}
