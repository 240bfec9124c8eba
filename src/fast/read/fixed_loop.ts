// The hot path of fixed-width: counts the records ahead that need nothing but building, and builds them.

import { Line } from "../../read/fixed/line.ts";
import type { FastLoop, FixedReading } from "../../read/parts.ts";
import type { Selection } from "../../read/selection.ts";
import { CR, skipBlanks, SPACE } from "../../text/codes.ts";
import { fixedRecords } from "./fixed_record.ts";

export function fixedLoop(reading: FixedReading, selection: Selection): FastLoop | undefined {
  const { cursor, queue, filter, plan: { eol, tabStops, hasLines, unit } } = reading;
  const { direct, type: { length, shrinks } } = selection;
  const build = direct && !shrinks && !tabStops && length <= cursor.safeSpan && fixedRecords(reading, selection);
  if (!build || length === Infinity) return undefined;
  const line = new Line();
  const { initials } = filter;
  /** The most records to build at once. A fault makes it small, since what follows one is worked on twice. */
  let most = Infinity;

  function take(from: number, stride: number, count: number): number {
    if (count <= 0 || !build) return from;
    const rows = new Array(count);
    line.set(cursor.window, from, from + length);
    const made = build(line, stride, rows, queue.columns);
    if (made < count) rows.length = made;
    most = made < count ? made + 1 : most * 4;
    queue.addAll(rows, from, stride, length);
    cursor.advance(made);
    return from + made * stride;
  }

  function takeLines(from: number, until: number): number {
    const { lines, window: { codes, text } } = cursor;
    const endsInReturn = codes[from + length] === CR;
    const lineEnd = endsInReturn ? "\r\n" : "\n";
    if ((eol ?? lineEnd) !== lineEnd || !text.startsWith(lineEnd, from + length)) return from;
    const stride = length + lineEnd.length;
    const beforeReturn = endsInReturn ? Infinity : lines.nextReturn(from) - 1;
    const lastEnd = Math.min(cursor.regularUntil(from), lines.stop - 1, beforeReturn);
    const stop = Math.min(until, lastEnd - length + 1, from + most * stride);
    let at = from;
    for (; at < stop && text.indexOf("\n", at) === at + stride - 1; at += stride) {
      const first = codes[at]!;
      if (first <= SPACE && skipBlanks(codes, at, at + length) === at + length) break;
      if (initials[first] === 1 && !filter.isPlain(at, at + length)) break;
      if (endsInReturn && text.indexOf("\r", at) !== at + length) break;
    }
    return take(from, stride, (at - from) / stride);
  }

  function takeUnbroken(from: number, until: number): number {
    const { irregular, text } = cursor.window;
    if (irregular || unit === "grapheme") return from;
    return take(from, length, Math.min(Math.ceil((Math.min(until, text.length - length + 1) - from) / length), most));
  }

  return hasLines ? takeLines : takeUnbroken;
}
