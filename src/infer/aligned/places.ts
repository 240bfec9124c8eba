// Turns the stretches that hold text into the positions of fields.

import { share } from "../kinds.ts";
import { countText, type Span } from "./spans.ts";

/** The side that a column's texts keep to. Numbers of one length count as right-aligned. */
export function alignment(lines: readonly string[], span: Span): "left" | "right" {
  const cells = lines.map((line) => line.slice(span.start, span.end)).filter((cell) => cell.trim() !== "");
  const starts = new Set(cells.map((cell) => cell.length - cell.trimStart().length)).size;
  const ends = new Set(cells.map((cell) => cell.trimEnd().length)).size;
  if (starts === 1 && ends > 1) return "left";
  if (ends === 1 && starts > 1) return "right";
  const texts = cells.map((cell) => cell.trim());
  // Codes and dotted dates are no numbers.
  if (texts.some((text) => /^0\d|\.\d\d?\./.test(text))) return "left";
  return share(texts, (text) => /^[-+(]?[\d.,]+[-)]?$/.test(text)) > 0.5 ? "right" : "left";
}

/**
 * Widens the columns until they touch, so that no later line can have text between them. A gap goes to a
 * right-aligned column after it: a longer number then keeps its sign, and text that runs into it is an error.
 */
export function tile(lines: readonly string[], columns: readonly Span[]): Span[] {
  const sides = columns.map((column) => alignment(lines, column));
  const starts = columns.map((column, i) => {
    if (i === 0) return 0;
    const { end } = columns[i - 1]!;
    // A line may not end inside a number's field.
    const endsEarly = sides[i - 1] === "right" &&
      lines.some((line) => line.length >= end && line.length < column.start);
    return sides[i] === "right" || endsEarly ? end : column.start;
  });
  return starts.map((start, i) => ({ start, end: starts[i + 1] ?? columns[i]!.end }));
}

/**
 * Leaves one position of each gap to no field: where a bar is drawn, or else where most of the `misfits` have text.
 * `fields` are the `columns` as `tile` widened them.
 */
export function leaveGaps(
  fields: readonly Span[],
  columns: readonly Span[],
  bars: ReadonlySet<number>,
  misfits: readonly string[],
): Span[] {
  const counts = countText(misfits);
  const parted = fields.map((field) => ({ ...field }));
  parted.forEach((field, i) => {
    const gap = { start: columns[i - 1]?.end ?? 0, end: columns[i]!.start };
    const positions = Array.from({ length: gap.end - gap.start }, (_, offset) => gap.start + offset);
    const weight = (at: number) => (counts[at] ?? 0) - Math.abs(at + 0.5 - field.start) / (positions.length + 1);
    const at = positions.findLast((at) => bars.has(at)) ??
      (misfits.length > 0 && i > 0 ? positions.sort((a, b) => weight(b) - weight(a))[0] : undefined);
    if (at === undefined) return;
    field.start = at + 1;
    if (i > 0) parted[i - 1]!.end = positions.find((at) => bars.has(at)) ?? at;
  });
  return parted;
}
