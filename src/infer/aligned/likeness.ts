// How much a line looks like the rows of a table, and how much like their names.

import { commonest, share } from "../kinds.ts";
import type { SampleLine, Word } from "./lines.ts";
import { across, countText, gather, overlap, phrases, type Span, spansAbove } from "./spans.ts";

/** Lines at least this alike may be rows of one table. */
export const ALIKE = 0.6;
const MOST_WORDS = 60;

const USUAL_NAME =
  /(?:^|[^a-z])(?:id|name|type|code|date|time|status|state|city|country|description|title|address|email|value|version)$/i;

/** From 0 to 1: the words of the two lines begin or end at the same positions, or are of the same kinds in turn. */
export function likeness(a: SampleLine, b: SampleLine): number {
  const [ours, theirs] = [a.words.slice(0, MOST_WORDS), b.words.slice(0, MOST_WORDS)];
  if (ours.length === 1 && theirs.length === 1) return isSameKind(ours[0]!, theirs[0]!) ? 1 : 0;
  const [ourRest, theirRest] = [cellsAfter(ours), cellsAfter(theirs)];
  // Free text may end a row, so the best opening counts, and what follows it counts by phrases.
  const rate = (matched: number, i: number, j: number) => 2 * matched / (i + j + 2 + ourRest[i]! + theirRest[j]!);
  let best = 0;
  for (let i = 0, j = 0, matched = 0, pairs = 0; i < ours.length && j < theirs.length;) {
    const [one, other] = [ours[i]!, theirs[j]!];
    const numbers = one.kind === "value" && other.kind === "value" && overlap(one, other) > 0;
    if (one.start === other.start || one.end === other.end || numbers) {
      matched += isSameKind(one, other) ? 1 : 0.6;
      if (++pairs > 1) best = Math.max(best, rate(matched, i, j));
      i++, j++;
    } else if (one.end < other.end) i++;
    else j++;
  }
  const even = a.words.length === b.words.length;
  for (let i = 0, matched = 0, figures = 0; i < ours.length && i < theirs.length; i++) {
    if (isSameKind(ours[i]!, theirs[i]!)) matched++;
    if (hasDigit(ours[i]!) && hasDigit(theirs[i]!)) figures++;
    if (even && i === ours.length - 1) best = Math.max(best, matched / ours.length * (figures > 0 ? 1 : 0.7));
    else if (figures > 1 && matched > 2) best = Math.max(best, 0.9 * rate(matched, i, i));
  }
  return best;
}

/** For each word, how many cells may follow it. Each phrase is one, and so is each of a run of numbers. */
function cellsAfter(words: readonly Word[]): number[] {
  const counts = words.map(() => 0);
  for (let i = words.length - 2, later = 0; i >= 0; i--) {
    const [word, next] = [words[i]!, words[i + 1]!];
    const parted = next.start - word.end > 1 || (word.kind === "value" && next.kind === "value");
    counts[i] = parted ? ++later : later + 1;
  }
  return counts;
}

function hasDigit({ kind }: Word): boolean {
  return kind === "value" || kind === "code";
}

function isSameKind(a: Word, b: Word): boolean {
  return a.kind === b.kind || a.kind === "blank" || b.kind === "blank";
}

/** What some rows that are surely data say of other lines. */
export class RowModel {
  readonly #rows: readonly SampleLine[];
  readonly #spans: Span[];
  readonly #byPlace: Word[][];
  readonly #byIndex: Word[][] = [];
  readonly #starts: Set<number>;
  readonly #ends: Set<number>;
  /** The usual number of words in a row. */
  readonly width: number;

  constructor(rows: readonly SampleLine[]) {
    this.#rows = rows;
    this.width = commonest(rows.map(({ words }) => words.length));
    this.#spans = spansAbove(countText(rows.map(({ text }) => text)), Math.floor(rows.length / 4));
    const placed = rows.map(({ words }) => gather(words, this.#spans));
    this.#byPlace = this.#spans.map((_, i) => placed.flatMap((groups) => groups[i]!));
    const regular = rows.filter(({ words }) => words.length === this.width);
    if (regular.length >= 0.8 * rows.length) {
      this.#byIndex = regular[0]!.words.map((_, i) => regular.map(({ words }) => words[i]!));
    }
    this.#starts = new Set(rows.flatMap(({ words }) => words.map(({ start }) => start)));
    this.#ends = new Set(rows.flatMap(({ words }) => words.map(({ end }) => end)));
  }

  isLike(line: SampleLine, least: number): boolean {
    return this.#rows.some((row) => likeness(line, row) >= least);
  }

  /** Each phrase begins or ends where a word of some row does, as in a row with empty cells. */
  keepsEdges({ words }: SampleLine): boolean {
    return phrases(words).map(across).every(({ start, end }) => this.#starts.has(start) || this.#ends.has(end));
  }

  /** The line is a text in a first column of texts, and nothing else. */
  fitsFirstColumn({ words, text }: SampleLine): boolean {
    const [first, second] = this.#spans;
    const opensColumn = (span: Span, i: number) =>
      i > 0 && (span.start - this.#spans[i - 1]!.end > 1 || this.#byPlace[i]!.every(hasDigit));
    const next = this.#spans.find(opensColumn) ?? second;
    return next !== undefined && words[0]!.start === first!.start && words.at(-1)!.end < next.start &&
      !/[\d:=.{]/.test(text) && this.#byPlace[0]!.some(({ kind }) => kind === "word");
  }

  /** Above 0 for names or prose, and below it for data. Each column gives up to 2 either way. */
  nameScore(words: readonly Word[]): number {
    const byIndex = words.length === this.#byIndex.length;
    const groups = byIndex ? words.map((word) => [word]) : gather(words, this.#spans);
    const columns = byIndex ? this.#byIndex : this.#byPlace;
    const periods = words.filter(({ text }) => isPeriod(text)).length > 1;
    return groups.reduce((sum, group, i) => {
      const scores = group.slice(0, 5).map((word) => scoreWord(word, columns[i]!, periods));
      return sum + scores.reduce((a, b) => a + b, 0) / (scores.length || 1);
    }, 0);
  }
}

/** With `periods`, years and days may be names, as in wide tables. */
function scoreWord(word: Word, column: readonly Word[], periods: boolean): number {
  const others = column.filter((other) => other !== word && other.kind !== "blank");
  if (word.kind === "blank" || others.length === 0) return word.kind === "value" ? -0.5 : 0;
  if (others.some(({ text }) => text === word.text)) return word.kind === "value" ? -2 : -1.5;
  const values = share(others, ({ kind }) => kind === "value");
  const figures = share(others, hasDigit);
  if (word.kind === "value") {
    if (periods && isPeriod(word.text) && !others.some(({ text }) => isPeriod(text))) return 1;
    return values > 0 ? -2 : figures > 0 ? -0.5 : 0;
  }
  if (word.kind === "code") {
    if (values === 1) return /^[-+<>]?[\d.]/.test(word.text) ? -0.5 : 1.5;
    return figures > 0 && /\d.*\d|^\d/.test(word.text) ? -1.5 : -0.3;
  }
  if (figures >= 0.9) return values >= 0.9 ? 2 : 1.2;
  if (USUAL_NAME.test(word.text)) return 1;
  const style = caseOf(word.text);
  return others.some(({ text }) => caseOf(text) === style) ? -0.2 : style === "upper" ? 0.7 : 0.4;
}

function caseOf(text: string): "upper" | "title" | "lower" {
  return !/^\p{Lu}/u.test(text) ? "lower" : /\p{Ll}/u.test(text) ? "title" : "upper";
}

function isPeriod(text: string): boolean {
  return /^(?:(?:1[89]|20)\d\d(?:-\d\d)?|\d{1,4}[-/.]\d\d?[-/.]\d{1,4})$/.test(text);
}
