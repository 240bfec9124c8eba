// Chooses the line of names among those above the rows, and with it the columns.

import { share } from "../kinds.ts";
import type { RowModel } from "./likeness.ts";
import { dashesOf, isNumbering, isProse, isUnits, nameWords, type SampleLine, type Word } from "./lines.ts";
import type { Label, LabelGroup, Match } from "./match.ts";
import { across, gather, overlap, phrases, type Span } from "./spans.ts";

export interface HeaderLines {
  /** The lines that the names come from. */
  lines: SampleLine[];
  groups: LabelGroup[];
  names: string[];
  /** About 1.5 for names that line up with every column. */
  merit: number;
  /** A ruler marks the columns. */
  underlined: boolean;
  /** The line could as well be data or prose. */
  doubtful: boolean;
}

/** Shares out words or dashes among the columns. */
export type Matcher = <L extends Label>(labels: readonly L[]) => Match<L> | undefined;

const MOST_CANDIDATES = 30;
const LEAST_MERIT = 0.3;

export function findHeader(above: readonly SampleLine[], model: RowModel, match: Matcher): HeaderLines | undefined {
  let best: HeaderLines | undefined;
  above.filter(({ ruler }) => !ruler).slice(-MOST_CANDIDATES).reverse().forEach((line, distance) => {
    const at = above.lastIndexOf(line);
    const rulers = above.slice(at + 1, at + 4).concat(above[at - 1] ?? []).filter(({ ruler }) => ruler);
    if (isListed(line)) return;
    const bare = nameWords(line);
    // A "#" may be the name of the first column.
    for (const words of line.marker === "#" && bare.length !== model.width ? [bare, nameWords(line, true)] : [bare]) {
      const found = rate(words, rulers, model, match);
      if (!found) continue;
      const merit = found.merit - 0.05 * distance - (words[0]!.text[0] === "#" ? words[0]!.text === "#" ? 0.1 : 1 : 0);
      const doubtful = found.doubtful || (line.marker !== "" && merit < 1.1);
      if (merit > (best?.merit ?? LEAST_MERIT)) best = { ...found, lines: [line], merit, doubtful };
    }
  });
  return best && withStackedLines(best, above);
}

/** The line is one of a numbered list, such as describes the columns one by one. */
function isListed({ marker, text }: SampleLine): boolean {
  return marker !== "" && /^\W*\d{1,3}[.:)]? +\p{L}/u.test(text);
}

function rate(
  words: Word[],
  rulers: SampleLine[],
  model: RowModel,
  match: Matcher,
): Omit<HeaderLines, "lines"> | undefined {
  if (words.length === 0 || isNumbering(words)) return undefined;
  const score = model.nameScore(words) + (rulers.length > 0 ? 1.5 : 0);
  if (score <= 0) return undefined;
  const ruled = underDashes(words, rulers, match);
  const found = ruled ?? match(words);
  if (!found) return undefined;
  const { groups, cost } = found;
  const names = groups.map(({ labels }) => textOf(labels));
  const named = names.filter((name) => name !== "");
  const exact = groups.every(({ labels, empty }) => labels.length === 1 && !empty);
  const fit = -cost / groups.length;
  const merit = (named.length + new Set(named).size) / 2 / groups.length + (exact ? Math.max(fit, 0) : fit) -
    (isProse(words) ? 0.9 : 0) - (isUnits(words) && named.some((name) => name.length > 1) ? 0.6 : 0) -
    share(words, ({ text }) => /--/.test(text)) - share(groups, ({ empty }) => empty) / 4;
  return { groups, names, merit, underlined: ruled !== undefined, doubtful: score < 1 || merit < 0.7 };
}

/** The columns that a ruler marks, with the words above them. */
function underDashes(words: readonly Word[], rulers: readonly SampleLine[], match: Matcher): Match<Word> | undefined {
  const dashes = rulers.map(dashesOf).find(({ length }) => length > 1 && length >= phrases(words).length - 1);
  const found = dashes && match(dashes);
  if (!found) return undefined;
  const spans = found.groups.map((group) => group.labels.length > 0 ? across(group.labels) : group);
  const gathered = gather(words, spans);
  const astride = words.filter((word) => spans.filter((span) => overlap(word, span) > 0).length > 1).length;
  const unnamed = gathered.filter(({ length }) => length === 0).length;
  const groups = found.groups.map((group, i) => ({ ...group, labels: gathered[i]! }));
  return { groups, cost: found.cost + astride + unnamed };
}

function textOf(labels: readonly Label[]): string {
  return labels.map(({ text }) => text).join(" ");
}

/** Adds the lines above and below whose words continue the names, each within one column. */
function withStackedLines(header: HeaderLines, above: readonly SampleLine[]): HeaderLines {
  const [main] = header.lines as [SampleLine];
  const at = above.lastIndexOf(main);
  let { lines, names } = header;
  for (const step of [-1, 1]) {
    for (let i = at + step; Math.abs(i - at) < 3; i += step) {
      const line = above[i];
      if (line?.number !== main.number + i - at || line.ruler || line.marker !== main.marker) break;
      const parts = stackedParts(nameWords(line), header.groups, step > 0);
      if (!parts) break;
      names = names.map((name, j) => (step > 0 ? `${name} ${parts[j]}` : `${parts[j]} ${name}`).trim());
      lines = step > 0 ? [...lines, line] : [line, ...lines];
    }
  }
  return { ...header, lines, names };
}

/** Some names go on, where others have a unit in brackets. */
function isMixed(words: readonly Word[]): boolean {
  return words.some(({ text }) => text[0] === "(") && words.some((word) => !isUnits([word]));
}

function stackedParts(words: readonly Word[], groups: readonly LabelGroup[], below: boolean): string[] | undefined {
  if (isNumbering(words) || isProse(words) || (below && isUnits(words) && !isMixed(words))) return undefined;
  if (words.some(({ text, kind }) => kind === "value" || text.includes("--"))) return undefined;
  const nameSpans = groups.map((group): Span => group.labels.length > 0 ? across(group.labels) : group);
  const gathered = gather(words, nameSpans);
  const parts = gathered.flatMap((own, i) => own.length > 0 ? [{ ...across(own), i }] : []);
  const linesUp = (a: Span, b: Span) =>
    a.start === b.start || a.end === b.end || Math.abs(a.start + a.end - b.start - b.end) < 2;
  const intrudes = (part: Span, i: number) => nameSpans[i] !== undefined && overlap(part, nameSpans[i]) > 0;
  const isTitle = !below && parts[0]?.i === 0 && phrases(words).length === 1 && parts.length < groups.length;
  if (isTitle || parts.some((part) => intrudes(part, part.i - 1) || intrudes(part, part.i + 1))) return undefined;
  const fitting = share(parts, (part) => linesUp(part, nameSpans[part.i]!) || linesUp(part, groups[part.i]!));
  return fitting > 0.6 ? gathered.map(textOf) : undefined;
}
