// Reads a table as columns at fixed positions.

import type { FieldSpec } from "../../spec/field.ts";
import type { FixedSpec } from "../../spec/layout.ts";
import { countCharacters, type Draft, fieldNames, isTooLarge } from "../draft.ts";
import { share } from "../kinds.ts";
import type { Sample } from "../sample.ts";
import { attempt } from "../trial.ts";
import { type AlignedTable, doubtsAbout, isSeveral, needsWidths } from "./doubts.ts";
import type { Extent } from "./extent.ts";
import { findCrossers, findPieces, withGapsShown } from "./gaps.ts";
import type { Grid } from "./grid.ts";
import { findHeader } from "./header.ts";
import { dashesOf, nameWords, type SampleLine } from "./lines.ts";
import { findMargins } from "./margins.ts";
import { matchColumns, matchNames } from "./match.ts";
import { alignment, leaveGaps, tile } from "./places.ts";
import { type Span, textIn } from "./spans.ts";

export interface FixedTable extends AlignedTable {
  /** The rows that write across a gap. */
  crossers: SampleLine[];
  /** The positions at which every row has a bar. */
  bars: Set<number>;
  /** From 0 to 1: the part of the rows and columns that come out as single values. */
  score: number;
}

export function findFixedTable({ above, rows: all, model }: Extent): FixedTable | undefined {
  const bars = findBars(all);
  const unbarred = all.map(({ text }) =>
    bars.size > 0 ? text.replace(/[|│]/g, (bar, at) => bars.has(at) ? " " : bar) : text
  );
  const guide = above.findLast((line) => (line.ruler ? dashesOf(line) : line.words).length > 1);
  const names = !guide ? [] : guide.ruler ? dashesOf(guide) : nameWords(guide);
  const parted = withGapsShown(unbarred, names);
  const crossing = findCrossers(parted, names);
  const rows = all.filter((_, i) => !crossing.has(i));
  const texts = unbarred.filter((_, i) => !crossing.has(i));
  const pieces = findPieces(parted.filter((_, i) => !crossing.has(i)));
  if (pieces.length === 0 || isTooLarge(rows.length, pieces.length)) return undefined;
  const header = findHeader(above, model, (labels) => matchNames(labels, pieces));
  const { groups } = header ?? matchColumns([], pieces)!;
  const score = rows.length / all.length * share(groups, (group) => header?.underlined || !isSeveral(texts, group));
  return { header, groups, rows, texts, crossers: all.filter((_, i) => crossing.has(i)), bars, score };
}

export async function draftFixed(table: FixedTable, extent: Extent, sample: Sample, grid: Grid): Promise<Draft> {
  const { header, groups, rows, texts, bars } = table;
  const margins = findMargins(extent, header, true);
  const misfits = [...table.crossers, ...margins.strays];
  const guarded = misfits.length > 0 && bars.size === 0 && groups.length > 1;
  const spans = leaveGaps(tile(texts, groups), groups, bars, guarded ? misfits.map(({ text }) => text) : []);
  const last = spans.at(-1)!;
  const closing = [...bars].find((at) => at >= last.end);
  if (closing !== undefined) last.end = closing;
  const ragged = closing === undefined && isRagged(texts, last, header !== undefined);
  const places = spans.map((span): FieldSpec => ({
    start: span.start + 1,
    width: span === last && ragged ? "rest" : span.end - span.start,
  }));
  const isShort = texts.some(({ length }) => length < (ragged ? last.start : last.end));

  const cutter: FixedSpec = { format: "fixed", ...sample.keys, ...grid.keys };
  const fields = Object.fromEntries(places.map((place, i) => [`_${i}`, place]));
  const cut = await attempt<Record<string, string>>(sample.bytes, { ...cutter, lengthCheck: "none", fields });
  const cellsByLine = new Map(cut.lines.map((line, i) => [line, Object.values(cut.rows[i]!)]));
  const names = fieldNames(header?.names ?? groups.map(() => ""));
  return {
    spec: {
      ...cutter,
      ...margins.keys,
      ...closing !== undefined && { length: Math.max(...bars) + 1 },
      // Only a strict layout refuses text between its fields.
      ...guarded && { strict: true, defaults: { strict: false }, skipBlankLines: true },
      ...(guarded || (isShort && !ragged)) && { lengthCheck: "blanks" },
    },
    columns: names.map((name, i) => ({
      name,
      cells: rows.map(({ number }) => cellsByLine.get(number)?.[i] ?? ""),
      place: places[i]!,
      ...endsInside(texts, spans[i]!) && places[i]!.width !== "rest" && { typed: { align: "left" as const } },
    })),
    misfits: misfits.map(({ number }) => number),
    notes: margins.notes,
    doubts: [
      ...margins.doubts,
      ...grid.keys.tabStops && rows.some(({ written }) => written.includes("\t"))
        ? ['The file is aligned with tabs; "tabStops" is a guess']
        : [],
      ...doubtsAbout(table, names),
    ],
    isOneDenseColumn: names.length === 1 && needsWidths(table),
    characters: countCharacters(rows.map(({ written }) => written)) - bars.size * rows.length,
    cutAt: Infinity,
  };
}

function findBars(rows: readonly SampleLine[]): Set<number> {
  const positions = Array.from(rows[0]!.text.matchAll(/[|│]/g), ({ index }) => index).slice(0, 1000);
  return new Set(
    rows.length > 1 ? positions.filter((at) => rows.every(({ text }) => /[|│]/.test(text[at] ?? ""))) : [],
  );
}

/** The last column has no set end, unless it is right-aligned or every line ends with it. */
function isRagged(lines: readonly string[], span: Span, named: boolean): boolean {
  return alignment(lines, span) === "left" && (named || lines.some((line) => line.length !== span.end));
}

function endsInside(lines: readonly string[], span: Span): boolean {
  return lines.some((line) => line.length < span.end && textIn(line, span) !== "");
}
