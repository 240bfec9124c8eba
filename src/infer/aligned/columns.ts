// Finds the columns of aligned text. Lines come as grids: strings with one unit for each position.

import { isSpacedMoment, kindOf, largest, share } from "../kinds.ts";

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

/** For each word, the index of the span that it overlaps most, or else is nearest to. */
export function nearestSpans(words: readonly Span[], spans: readonly Span[]): number[] {
  let at = 0;
  return words.map((word) => {
    while (at + 1 < spans.length && overlap(word, spans[at + 1]!) > overlap(word, spans[at]!)) at++;
    return at;
  });
}

/** Negative for spans that are apart. */
function overlap(a: Span, b: Span): number {
  return Math.min(a.end, b.end) - Math.max(a.start, b.start);
}

/** Joins each span to the column before it where the test says so. */
function joinSpans(spans: readonly Span[], continues: (column: Span, i: number) => boolean): Span[] {
  const columns: Span[] = [];
  spans.forEach(({ start, end }, i) => {
    const column = columns.at(-1);
    if (column && continues(column, i)) column.end = end;
    else columns.push({ start, end });
  });
  return columns;
}

function isRoomy(spans: readonly Span[]): boolean {
  return spans.some((span, i) => i > 0 && span.start - spans[i - 1]!.end > 1);
}

/** Where the text of each column is, from the blanks alone. No span cuts through a word of any line. */
export function findColumns(lines: readonly string[]): Span[] {
  const spans = occupied(lines);
  const roomy = isRoomy(spans);
  return joinSpans(spans, (column, i) => continuesText(lines, column, spans[i]!, roomy));
}

/** A stretch of data with the words above it, or a word above no data. */
interface Piece extends Span {
  words: Span[];
  empty: boolean;
}

function piecesUnder(words: readonly Span[], spans: readonly Span[]): Piece[] {
  const pieces = spans.map((span): Piece => ({ ...span, words: [], empty: false }));
  nearestSpans(words, spans).forEach((at, i) => {
    const word = words[i]!;
    if (spans[at] && overlap(word, spans[at]) > 0) pieces[at]!.words.push(word);
    else pieces.push({ ...word, words: [word], empty: true });
  });
  return pieces.sort((a, b) => a.start - b.start);
}

/** Like `findColumns`, guided by the words of a header or, if `underlined`, by the dashes of a ruler. */
export function findColumnsUnder(lines: readonly string[], words: readonly Span[], underlined: boolean): Span[] {
  const spans = occupied(lines);
  const roomy = isRoomy(spans);
  const pieces = piecesUnder(words, spans);
  // In a header that leaves two blanks between names, one blank is within a name.
  const tight = words.filter((word, i) => i > 0 && word.start - words[i - 1]!.end === 1).length;
  const spacious = roomy && tight * 2 < words.length;
  let lastWord: Span | undefined;
  let hasData = false;

  function continues(column: Span, i: number): boolean {
    const piece = pieces[i]!;
    const next = pieces[i + 1];
    const [word] = piece.words;
    const gap = piece.start - column.end;
    if (!lastWord) {
      return word
        ? piece.empty || (gap === 1 && column.start > pieces[0]!.start)
        : continuesText(lines, column, piece, roomy);
    }
    if (!word) {
      if (!hasData || lastWord.end > piece.start) return true;
      if (next?.words[0] && (next.empty ? gap > 1 : next.start - piece.end < gap)) return false;
      return gap === 1 || underlined || textsIn(lines, piece).length * 2 < lines.length;
    }
    if (underlined || lines.length === 0 || word.start - lastWord.end > 1) return false;
    if (piece.empty) return !next || next.words.length > 0;
    return !hasData || continuesText(lines, column, piece, spacious);
  }

  return joinSpans(pieces, (column, i) => {
    if (i === 1) [lastWord, hasData] = [pieces[0]!.words.at(-1), !pieces[0]!.empty];
    const joins = continues(column, i);
    lastWord = pieces[i]!.words.at(-1) ?? (joins ? lastWord : undefined);
    hasData = !pieces[i]!.empty || (joins && hasData);
    return joins;
  });
}

/** Whether the one blank between two spans is a space between words. */
function continuesText(lines: readonly string[], left: Span, right: Span, roomy: boolean): boolean {
  if (right.start - left.end > 1) return false;
  const joined = textsIn(lines, { start: left.start, end: right.end });
  if (joined.length > 0 && joined.every(isSpacedMoment)) return true;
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
