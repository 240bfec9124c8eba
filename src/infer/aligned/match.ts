// Groups the words of a header and the pieces of the rows into columns, at the least cost.

import { share } from "../kinds.ts";
import { endsWithMoment, type TextRun } from "./gaps.ts";
import { across, overlap, phrases, type Span } from "./spans.ts";

/** A word of the header, or the dashes of a ruler, which have no text. */
export interface Label extends Span {
  text?: string;
}

export interface LabelGroup<L extends Label = Label> extends Span {
  labels: L[];
  /** No row has text in it. */
  empty: boolean;
  /** Another grouping here costs nearly as little. */
  close: boolean;
}

export interface Match<L extends Label = Label> {
  groups: LabelGroup<L>[];
  /** Below 0 where the labels line up with the columns. */
  cost: number;
}

/** The cheapest way to group the first `labels` labels and `pieces` pieces. */
interface Grouping {
  labels: number;
  pieces: number;
  cost: number;
  runnerUp: number;
  previous: Grouping | undefined;
}

const MOST_WORDS_IN_NAME = 8;
const MOST_PIECES = 2000;
const MOST_PIECES_IN_COLUMN = 200;
/** How many labels a header may run ahead of its columns, or behind them. */
const DRIFT = 5;
const CLOSE = 0.45;

const UNNAMED = 1.2;
const EMPTY = 0.8;
const LINED_UP = -0.6;

/** Nothing if the labels cannot be shared out. Without labels, the gaps alone decide. */
export function matchColumns<L extends Label>(labels: readonly L[], pieces: readonly TextRun[]): Match<L> | undefined {
  if (labels.length === 0) return { groups: joinPieces(pieces), cost: 0 };
  if (pieces.length > MOST_PIECES || labels.length > MOST_PIECES) {
    return labels.length === pieces.length ? oneEach(labels.map((label) => [label]), pieces) : undefined;
  }
  // Pieces that can never join are words that runs of blanks part, and those leave no cell empty.
  const rigid = pieces[1]?.joinCost === Infinity;
  const joinCosts = labelJoinCosts(labels, pieces);
  const steps = Array.from({ length: pieces.length + 1 }, (): Grouping[] => []);
  steps[0]![0] = { labels: 0, pieces: 0, cost: 0, runnerUp: Infinity, previous: undefined };
  const passed = pieces.map(({ start }) => labels.filter(({ end }) => end <= start).length);

  function offer(previous: Grouping, i: number, j: number, added: number): void {
    const inReach = i >= (passed[j - 1] ?? 0) - DRIFT && i <= (passed[j] ?? labels.length) + DRIFT;
    const cost = previous.cost + added;
    if (cost === Infinity || (!inReach && Math.abs(i - j) > 1)) return;
    const known = steps[j]![i];
    if (known && known.cost <= cost) known.runnerUp = Math.min(known.runnerUp, cost);
    else steps[j]![i] = { labels: i, pieces: j, cost, runnerUp: known?.cost ?? Infinity, previous };
  }

  for (let j = 0; j <= pieces.length; j++) {
    for (let i = 0; i <= labels.length; i++) {
      const step = steps[j]![i];
      if (!step) continue;
      for (let k = 0, nameCost = 0; k <= MOST_WORDS_IN_NAME && i + k <= labels.length; k++) {
        if (k > 1) nameCost += joinCosts[i + k - 1]!;
        const name = k > 0 ? { ...labels[i]!, end: labels[i + k - 1]!.end } : undefined;
        if (name && !rigid) offer(step, i + k, j, nameCost + emptyCost(name, pieces[j - 1], pieces[j]));
        for (let end = j + 1, dataCost = 0; end <= Math.min(pieces.length, j + MOST_PIECES_IN_COLUMN); end++) {
          if (end > j + 1) dataCost += pieces[end - 1]!.joinCost;
          if (dataCost > 8) break;
          const placeCost = name ? placingCost(name, pieces, j, end) : j === 0 ? UNNAMED / 2 : UNNAMED;
          offer(step, i + k, end, nameCost + dataCost + placeCost);
        }
      }
    }
  }
  const last = steps[pieces.length]![labels.length];
  const unavoidable = pieces.reduce((sum, { joinCost }) => sum + Math.min(0, joinCost), 0);
  return last && { groups: groupsUpTo(last, labels, pieces), cost: last.cost - unavoidable };
}

/** Like `matchColumns`; but a header that was typed without regard to alignment names the columns in turn. */
export function matchNames<L extends Label>(labels: readonly L[], pieces: readonly TextRun[]): Match<L> | undefined {
  const placed = matchColumns(labels, pieces);
  const columns = joinPieces(pieces);
  const isSound = placed && placed.cost <= 0 && placed.groups.every((group) => group.labels.length > 0);
  const counted = [labels.map((label) => [label]), phrases(labels)].find(({ length }) => length === columns.length);
  if (isSound || !counted) return placed;
  // Names that stand exactly above their data, with an empty column among them, are not out of line.
  return placed && placed.cost < LINED_UP * columns.length / 3 ? placed : oneEach(counted, columns);
}

/** Joins the words that most likely make one name, until there is a name for each piece. */
export function shareOut<L extends Label>(labels: readonly L[], pieces: readonly TextRun[]): Match<L> {
  const costs = labelJoinCosts(labels, []);
  const order = labels.map((_, i) => i).slice(1).sort((a, b) => costs[a]! - costs[b]! || b - a);
  const joined = new Set(order.slice(0, labels.length - pieces.length));
  const names: L[][] = [];
  labels.forEach((label, i) => joined.has(i) ? names.at(-1)!.push(label) : names.push([label]));
  const groups = oneEach(names, pieces).groups.map((group) => ({ ...group, close: group.labels.length > 1 }));
  return { groups, cost: [...joined].reduce((sum, i) => sum + Math.max(0.5, costs[i]!), 0) };
}

/** Names in the order of the columns, wherever they stand. */
export function oneEach<L extends Label>(names: readonly L[][], pieces: readonly Span[]): Match<L> {
  const groups = pieces.map(({ start, end }, i) => ({ start, end, labels: names[i]!, empty: false, close: false }));
  return { groups, cost: 0 };
}

function joinPieces<L extends Label>(pieces: readonly TextRun[]): LabelGroup<L>[] {
  const groups: LabelGroup<L>[] = [];
  for (const { start, end, joinCost } of pieces) {
    if (joinCost < 0) groups.at(-1)!.end = end;
    else groups.push({ start, end, labels: [], empty: false, close: false });
    groups.at(-1)!.close ||= Math.abs(joinCost) < CLOSE;
  }
  return groups;
}

function groupsUpTo<L extends Label>(
  last: Grouping,
  labels: readonly L[],
  pieces: readonly TextRun[],
): LabelGroup<L>[] {
  const groups: LabelGroup<L>[] = [];
  for (let step = last; step.previous; step = step.previous) {
    const own = labels.slice(step.previous.labels, step.labels);
    const data = pieces.slice(step.previous.pieces, step.pieces);
    const span = data.length > 0 ? across(data) : roomFor(across(own), pieces[step.pieces - 1], pieces[step.pieces]);
    const close = step.runnerUp - step.cost < CLOSE;
    groups.push({ ...span, labels: own, empty: data.length === 0, close });
  }
  return groups.reverse();
}

/** For each label, how much speaks against one name for it and the label before it. */
function labelJoinCosts(labels: readonly Label[], pieces: readonly TextRun[]): number[] {
  const gaps = labels.map((label, i) => label.start - (labels[i - 1]?.end ?? -2));
  // In a header that leaves two blanks between names, one blank is within a name.
  const base = 0.1 + 1.1 * share(gaps.slice(1), (gap) => gap === 1);
  const starts = new Set(pieces.map(({ start }) => start));
  const ends = new Set(pieces.filter(({ figures }) => figures).map(({ end }) => end));
  return labels.map(({ text, start }, i) => {
    const before = labels[i - 1];
    if (text === undefined || before?.text === undefined) return 5;
    if (gaps[i]! > 1) return 3;
    if (endsWithMoment(`${before.text} ${text}`)) return -1;
    const goesOn = /^[(/[#%&-]+$|^[([]|^(?:on|of|by|in|at)$/.test(text) || /[/&]$/.test(before.text) ||
      (/^\p{Ll}/u.test(text) && /^\p{Lu}/u.test(before.text));
    return base - (goesOn ? 0.8 : 0) + (starts.has(start) || ends.has(before.end) ? 0.6 : 0);
  });
}

function roomFor(name: Span, before: Span | undefined, after: Span | undefined): Span {
  return { start: Math.max(name.start, before?.end ?? 0), end: Math.min(name.end, after?.start ?? Infinity) };
}

/** The cost of a name above no data, between two pieces. */
function emptyCost(name: Label, before: TextRun | undefined, after: TextRun | undefined): number {
  const { start, end } = roomFor(name, before, after);
  if (start >= end) return Infinity;
  return end - start < name.end - name.start ? EMPTY + 1.5 : name.text ? EMPTY : 0;
}

/** The cost of a name for the pieces from `first` up to `end`. */
function placingCost(name: Label, pieces: readonly TextRun[], first: number, end: number): number {
  const data = { start: pieces[first]!.start, end: pieces[end - 1]!.end };
  const intrudes = (piece: TextRun | undefined) => piece && overlap(name, piece) > 0 ? name.text ? 0.6 : 2.5 : 0;
  const intrusion = intrudes(pieces[first - 1]) + intrudes(pieces[end]);
  const shared = overlap(name, data);
  if (shared <= 0) return intrusion + 0.5 + Math.min(-shared, 15) / 10;
  if (name.start === data.start) return intrusion + LINED_UP;
  return intrusion + (name.end !== data.end ? 0 : pieces[end - 1]!.figures ? LINED_UP : LINED_UP / 2);
}
