// Finds the columns of aligned text. Lines come as grids: strings with one unit for each position.

import { kindOf, largest, share } from "./kinds.ts";

/** Positions from 0, `end` excluded. */
export interface Span {
  start: number;
  end: number;
}

/** Below this many lines, words of the same length line up by chance. */
const FEW_LINES = 8;

/** The stretches in which some line has text. */
export function occupied(lines: readonly string[]): Span[] {
  const used = new Uint8Array(largest(lines.map((line) => line.length)) + 1);
  for (const line of lines) {
    for (let i = 0; i < line.length; i++) if (line[i] !== " ") used[i] = 1;
  }
  const spans: Span[] = [];
  for (let start = used.indexOf(1); start >= 0; start = used.indexOf(1, spans.at(-1)!.end)) {
    spans.push({ start, end: used.indexOf(0, start) });
  }
  return spans;
}

export function textIn(line: string, { start, end }: Span): string {
  return line.slice(start, end).trim();
}

function textsIn(lines: readonly string[], span: Span): string[] {
  return lines.map((line) => textIn(line, span)).filter((text) => text !== "");
}

/** Where the text of each column is. No span cuts through a word of any line. */
export function findColumns(lines: readonly string[], header?: string, ruler?: string): Span[] {
  const underlines = ruler !== undefined && occupied([ruler]).length > 1 ? ruler : undefined;
  const guide = underlines ?? header;
  const spans = occupied([...lines, header ?? "", underlines ?? ""]);
  const gaps = spans.map((span, i) => i === 0 ? Infinity : span.start - spans[i - 1]!.end);
  const roomy = gaps.some((gap, i) => i > 0 && gap > 1);
  const named = spans.map((span) => guide !== undefined && textIn(guide, span) !== "");
  const texts = spans.map((span) => textsIn(lines, span));

  function continues(column: Span, i: number): boolean {
    const span = spans[i]!;
    const gap = gaps[i]!;
    if (guide === undefined) return gap === 1 && continuesText(lines, column, span, roomy);
    const hasName = textIn(guide, column) !== "";
    if (!named[i]) {
      if (!hasName) return gap === 1 && continuesText(lines, column, span, roomy);
      const closerToNext = named[i + 1] === true && gaps[i + 1]! < gap;
      return !closerToNext && (gap === 1 || underlines !== undefined || texts[i]!.length * 2 < lines.length);
    }
    if (!hasName) return column.start > spans[0]!.start && gap === 1;
    if (underlines !== undefined || lines.length === 0) return false;
    // The words of one name, such as "Mounted on", are one blank apart.
    if (guide[span.start] === " " || guide[span.start - 2] === " " || gap > 1) return false;
    if (texts[i]!.length === 0 || textsIn(lines, column).length === 0) return true;
    return continuesText(lines, column, span, roomy && !/\S \S/.test(guide.slice(span.start)));
  }

  const columns: Span[] = [];
  spans.forEach((span, i) => {
    const column = columns.at(-1);
    if (column && continues(column, i)) column.end = span.end;
    else columns.push({ ...span });
  });
  return columns;
}

/** Whether the one blank between two spans is a space between words. */
function continuesText(lines: readonly string[], left: Span, right: Span, roomy: boolean): boolean {
  const reaching = lines.filter((line) => textIn(line, right) !== "");
  if (!reaching.every((line) => line[left.end - 1] !== " " && line[right.start] !== " ")) return false;
  const before = textsIn(lines, left);
  if (before.every((text) => kindOf(text) === "value")) return false;
  // Only the longest texts get this far.
  if (lines.some((line) => textIn(line, left) !== "" && (line[left.end - 1] ?? " ") === " ")) return true;
  const after = textsIn(reaching, right);
  const inCapitals = (texts: string[]) => !/\p{Ll}/u.test(texts.join(""));
  return roomy && reaching.length < FEW_LINES && inCapitals(before) === inCapitals(after) &&
    [...before, ...after].every((text) => kindOf(text) === "word");
}

/** The side that a column's texts keep to. Numbers of one length count as right-aligned. */
export function alignment(lines: readonly string[], span: Span): "left" | "right" {
  const cells = lines.map((line) => line.slice(span.start, span.end)).filter((cell) => cell.trim() !== "");
  const starts = new Set(cells.map((cell) => cell.length - cell.trimStart().length)).size;
  const ends = new Set(cells.map((cell) => cell.trimEnd().length)).size;
  if (starts === 1 && ends > 1) return "left";
  if (ends === 1 && starts > 1) return "right";
  return share(cells, (cell) => /^[-+(]?[\d.,]+[-)]?$/.test(cell.trim())) > 0.5 ? "right" : "left";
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
