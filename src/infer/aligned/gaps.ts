// The gaps between the columns of aligned rows: which rows write across them, and which are just spaces in a value.

import { kindOf, share } from "../kinds.ts";
import { countText, hasText, occupied, type Span, spansAbove, textIn } from "./spans.ts";

/** A stretch in which some row has text. */
export interface TextRun extends Span {
  /** How much speaks against one column for it and the piece before it; below 0, for it. */
  joinCost: number;
  figures: boolean;
}

/** Below this many lines, words of the same length line up by chance. */
const FEW_LINES = 8;
const MOST_TOUCHING = 100;

const MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}";
const TIME = "\\d\\d?:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?";
const DAY = `(?:${MONTH} {1,2}\\d\\d?,?|\\d\\d? ${MONTH})`;
/** The end of a date or time whose last word continues it. */
const MOMENT = new RegExp(
  `(?:^|[ (])(?:(?:mon|tue|wed|thu|fri|sat|sun),? (?:${MONTH}| ?\\d\\d?)|${DAY}(?: {1,2}\\d{4})?(?: {1,2}${TIME}(?: \\d{4})?)?|` +
    `${TIME} (?:[ap]m|utc|gmt|[-+]\\d\\d:?\\d\\d)|\\d{1,4}[-/.]\\w{1,3}[-/.]\\d{1,4} ${TIME}Z?)$`,
  "i",
);
const LINK = /^(?:\/|->|\+\/-|±)$/;
const UNIT = /^(?:[kMGT]i?B|B|ms|secs?|seconds?|minutes?|hours?|days?|weeks?|months?|years?|kg|km|%)$/;

export function endsWithMoment(text: string): boolean {
  return MOMENT.test(text.slice(-48));
}

/** The indexes of the few lines that write across a gap which the others keep. `names` are the words above them. */
export function findCrossers(lines: readonly string[], names: readonly Span[]): Set<number> {
  const counts = countText(lines);
  const few = Math.floor(lines.length / 4);
  const heavy = spansAbove(counts, few);
  const valleys = heavy.slice(1).map((right, i) => ({ start: heavy[i]!.end, end: right.start }))
    .filter((valley, i) => isGutter(lines, heavy[i]!, valley, heavy[i + 1]!, names));
  // A column that is often empty makes no heavy span, so its name has to show where it ends.
  names.forEach(({ start }, i) => {
    const before = names[i - 1];
    if (!before || start - before.end < 2 || share(lines, (line) => startsAt(line, start)) < 0.6) return;
    valleys.push({ start: before.end, end: start });
  });
  const crossers = new Set<number>();
  // A value that is too wide shifts the rest of its row, so such rows are taken out from left to right.
  for (const { start, end } of valleys.sort((a, b) => a.end - b.end)) {
    let least = start;
    for (let at = start; at < end; at++) if (counts[at]! <= counts[least]!) least = at;
    if (!counts[least] || counts[least]! > few) continue;
    if (seamIn(lines.filter((_, i) => !crossers.has(i)), { start, end }) !== undefined) continue;
    lines.forEach((line, i) => {
      if (crossers.has(i) || !hasText(line, least)) return;
      crossers.add(i);
      for (let at = 0; at < line.length; at++) if (hasText(line, at)) counts[at]!--;
    });
  }
  return crossers.size * 2 < lines.length ? crossers : new Set();
}

/** A position in the valley, or at its ends, before which all lines can be cut without cutting a word. */
function seamIn(lines: readonly string[], { start, end }: Span): number | undefined {
  for (let at = start; at <= end; at++) {
    if (!lines.some((line) => hasText(line, at - 1) && hasText(line, at))) return at;
  }
}

function startsAt(line: string, position: number): boolean {
  return hasText(line, position) && !hasText(line, position - 1);
}

/** Whether a stretch that most lines leave blank parts columns, and not words that happen to line up. */
function isGutter(lines: readonly string[], left: Span, valley: Span, right: Span, names: readonly Span[]): boolean {
  const clear = lines.filter((line) =>
    textIn(line, valley) === "" || /^\S* +\S*$/.test(line.slice(valley.start, valley.end))
  );
  const [before, after] = [left, right].map((span) => clear.map((line) => textIn(line, span)));
  const most = (count: number) => count >= 0.6 * lines.length;
  const numbers = clear.filter((_, i) => kindOf(before![i]!) === "value" && kindOf(after![i]!) === "value");
  const wide = clear.filter((line, i) =>
    before![i] !== "" && after![i] !== "" && line.slice(valley.start - 1, valley.end + 1).includes("  ")
  );
  const named = names.some(({ start }) => start === right.start) &&
    most(clear.filter((line) => startsAt(line, right.start)).length);
  return most(numbers.length) || most(wide.length) || named;
}

/**
 * Shows the gap between columns whose values touch on some lines, by blanking a position in those. They are told by a
 * minus that fills the blank between two numbers, or by a value under a name that other lines have there too.
 */
export function withGapsShown(lines: readonly string[], names: readonly Span[]): readonly string[] {
  const signs = new Set(
    lines.flatMap((line) => Array.from(line.matchAll(/\d-(?=\d*\.\d)/g), ({ index }) => index + 1)),
  );
  const isBeforeNumber = (at: number) =>
    lines.every((line) =>
      /\.\d+(?:E[-+]\d+)?$/i.test(line.slice(Math.max(0, at - 30), at)) && /[- ]/.test(line[at] ?? "")
    );
  const isBeforeKnown = (at: number) => {
    const wordOf = (line: string) => line.slice(at + 1, at + 41).split(" ", 1)[0]!;
    const touching = lines.filter((line) => hasText(line, at));
    const known = new Set(lines.filter((line) => startsAt(line, at + 1)).map(wordOf));
    return touching.length > 0 && touching.every((line) => known.has(wordOf(line)) && /^\p{L}{3}/u.test(wordOf(line)));
  };
  const gaps = [
    ...[...signs].slice(0, MOST_TOUCHING).filter(isBeforeNumber),
    ...names.slice(1, MOST_TOUCHING).map(({ start }) => start - 1).filter(isBeforeKnown),
  ];
  return lines.map((line) =>
    gaps.reduce((text, at) => hasText(text, at) ? `${text.slice(0, at)} ${text.slice(at + 1)}` : text, line)
  );
}

export function findPieces(lines: readonly string[]): TextRun[] {
  const spans = occupied(lines);
  const roomy = spans.some((span, i) => i > 0 && span.start - spans[i - 1]!.end > 1);
  let inText = false;
  return spans.map((span, i) => {
    const reaching = lines.filter((line) => textIn(line, span) !== "");
    const figures = share(reaching, (line) => /\d/.test(textIn(line, span))) > 0.5;
    if (i === 0) return { ...span, joinCost: Infinity, figures };
    const joints = reaching.map((line) => jointAt(line, span));
    const dated = share(joints, ({ moment }) => moment) >= 0.9;
    const joinCost = dated ? -1.2 : costOfJoining(lines, spans[i - 1]!, joints, inText, roomy);
    inText = !dated && joinCost <= -1;
    return { ...span, joinCost, figures };
  });
}

/** Where a line's text in a piece meets the text before it. */
interface Joint {
  before: string;
  after: string;
  blanks: number;
  moment: boolean;
}

function jointAt(line: string, piece: Span): Joint {
  let start = piece.start;
  while (!hasText(line, start)) start++;
  let end = start;
  while (hasText(line, end)) end++;
  const opening = line.slice(Math.max(0, start - 40), start);
  const text = opening.trimEnd();
  const before = text.slice(text.lastIndexOf(" ") + 1);
  const after = line.slice(start, end);
  const blanks = opening.length - text.length;
  return { before, after, blanks, moment: blanks < 3 && before.length < 14 && endsWithMoment(opening + after) };
}

/** `inText` says that the left piece itself continues a text. */
function costOfJoining(lines: readonly string[], left: Span, joints: Joint[], inText: boolean, roomy: boolean): number {
  const filled = lines.filter((line) => textIn(line, left) !== "");
  const tight = share(joints, ({ blanks }) => blanks === 1);
  const reach = joints.length / lines.length;
  if (tight < 1) {
    const phrased = inText || share(filled, (line) => textIn(line, left).includes(" ")) > 0.3;
    if (phrased && reach <= 0.1 && joints.every(({ blanks }) => blanks < 4)) return -1;
    return reach < 0.5 ? 1 : 2.5;
  }
  if (joints.every(({ before, after }) => LINK.test(before) || LINK.test(after))) return -1;
  const afterValues = filled.every((line) => kindOf(textIn(line, left)) === "value");
  // Only the longest texts get this far.
  const ragged = filled.some((line) => !hasText(line, left.end - 1));
  if (inText || (ragged && !afterValues)) return -1;
  const all = (test: (joint: Joint) => boolean) => joints.every(test);
  if (afterValues) {
    return all(({ after }) => UNIT.test(after)) ? 0.6 : all(({ after }) => kindOf(after) === "value") ? 2.5 : 1.5;
  }
  const isName = (text: string) => /^\p{Lu}['\p{Ll}][-\p{L}]*\.?,?$/u.test(text);
  if (roomy && all(({ before, after }) => isName(before) && isName(after))) {
    return joints.length < FEW_LINES ? -0.4 : 0.3;
  }
  return all(({ before }) => /\d/.test(before)) ? 1.2 : 0.7;
}
