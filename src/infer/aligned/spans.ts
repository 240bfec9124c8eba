// Stretches of positions in aligned text. Lines come as grids: strings with one unit for each position.

import { largest } from "../kinds.ts";

/** Positions from 0, `end` excluded. */
export interface Span {
  start: number;
  end: number;
}

/** How many of the lines have text at each position. The last count is 0. */
export function countText(lines: readonly string[]): Uint32Array {
  const counts = new Uint32Array(largest(lines.map((line) => line.length)) + 1);
  for (const line of lines) {
    for (let i = 0; i < line.length; i++) if (line[i] !== " ") counts[i]!++;
  }
  return counts;
}

/** The stretches in which the count is above `level`. */
export function spansAbove(counts: Uint32Array, level: number): Span[] {
  const spans: Span[] = [];
  counts.forEach((count, i) => {
    if (count <= level) return;
    if (spans.at(-1)?.end === i) spans.at(-1)!.end++;
    else spans.push({ start: i, end: i + 1 });
  });
  return spans;
}

/** The stretches in which some line has text. */
export function occupied(lines: readonly string[]): Span[] {
  return spansAbove(countText(lines), 0);
}

export function hasText(line: string, position: number): boolean {
  return (line[position] ?? " ") !== " ";
}

export function textIn(line: string, { start, end }: Span): string {
  return line.slice(start, end).trim();
}

/** Negative for spans that are apart. */
export function overlap(a: Span, b: Span): number {
  return Math.min(a.end, b.end) - Math.max(a.start, b.start);
}

/** From the start of the first to the end of the last. */
export function across(spans: readonly Span[]): Span {
  return { start: spans[0]!.start, end: spans.at(-1)!.end };
}

/** For each word, the index of the span that it overlaps most, or else is nearest to. */
export function nearestSpans(words: readonly Span[], spans: readonly Span[]): number[] {
  let at = 0;
  return words.map((word) => {
    while (at + 1 < spans.length && overlap(word, spans[at + 1]!) > overlap(word, spans[at]!)) at++;
    return at;
  });
}

/** The words at each span. */
export function gather<T extends Span>(words: readonly T[], spans: readonly Span[]): T[][] {
  const groups = spans.map((): T[] => []);
  nearestSpans(words, spans).forEach((at, i) => groups[at]?.push(words[i]!));
  return groups;
}

/** The words in groups, which two or more blanks part. */
export function phrases<T extends Span>(words: readonly T[]): T[][] {
  const groups: T[][] = [];
  words.forEach((word, i) => {
    if (word.start - 1 === words[i - 1]?.end) groups.at(-1)!.push(word);
    else groups.push([word]);
  });
  return groups;
}
