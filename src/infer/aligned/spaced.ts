// Reads a table as values that runs of blanks part, whether or not they line up.

import type { CsvSpec } from "../../spec/layout.ts";
import { countCharacters, type Draft, fieldNames } from "../draft.ts";
import { commonest, share } from "../kinds.ts";
import type { Sample } from "../sample.ts";
import { attempt } from "../trial.ts";
import type { Extent } from "./extent.ts";
import type { TextRun } from "./gaps.ts";
import { findHeader, type HeaderLines } from "./header.ts";
import type { SampleLine } from "./lines.ts";
import { findMargins } from "./margins.ts";
import { type Label, type Match, matchColumns, oneEach, shareOut } from "./match.ts";
import { phrases } from "./spans.ts";

export interface SpacedTable {
  header: HeaderLines | undefined;
  width: number;
  /** The last value runs to the end of its line. */
  open: boolean;
  /** The rows that have `width` values, and the others. */
  rows: SampleLine[];
  uneven: SampleLine[];
  /** From 0 to 1: the part of the rows that fit. */
  score: number;
}

/** The readings with as many values as most rows have words, and with as many as the shortest rows have. */
export function findSpacedTables(extent: Extent): SpacedTable[] {
  const counts = extent.rows.map(({ words }) => words.length).sort((a, b) => a - b);
  const least = counts[Math.floor(counts.length / 20)]!;
  const tables = [
    findTable(extent, commonest(counts), false),
    counts.at(-1)! > least && findTable(extent, least, true),
  ];
  return tables.flatMap((table) => table && (!table.open || isTail(table)) ? [table] : []);
}

/** Further words belong to a last text only if a header counts the columns, and no earlier value is out of place. */
function isTail({ header, rows, width }: SpacedTable): boolean {
  if (!header?.groups.every(({ labels, close }) => labels.length > 0 && !close)) return false;
  const numbers = Array.from({ length: width }, (_, i) => share(rows, ({ words }) => words[i]!.kind === "value"));
  const isMixed = (part: number, i: number) => part > 0.8 && rows.some(({ words }) => words[i]!.kind === "word");
  return numbers.at(-1)! < 0.5 && numbers.at(-2)! > 0.8 && !numbers.some(isMixed);
}

function findTable({ above, rows: all, model }: Extent, width: number, open: boolean): SpacedTable | undefined {
  const fits = ({ words }: SampleLine) => words.length === width || (open && words.length > width);
  const rows = all.filter(fits);
  if (width < 2 || rows.length < 0.7 * all.length) return undefined;
  const median = (numbers: number[]) => numbers.sort((a, b) => a - b)[numbers.length >> 1]!;
  const some = rows.slice(0, 101);
  const pieces = rows[0]!.words.slice(0, width).map((_, i): TextRun => ({
    start: median(some.map(({ words }) => words[i]!.start)),
    end: median(some.map(({ words }) => words[i]!.end)),
    joinCost: Infinity,
    figures: share(some, ({ words }) => words[i]!.kind !== "word") > 0.5,
  }));
  const header = findHeader(above, model, (labels) => matchWords(labels, pieces));
  const uneven = all.filter((line) => !fits(line));
  return { header, width, open, rows, uneven, score: rows.length / all.length };
}

function matchWords<L extends Label>(labels: readonly L[], pieces: readonly TextRun[]): Match<L> | undefined {
  const placed = matchColumns(labels, pieces);
  const single = labels.map((label) => [label]);
  const counted = [single, phrases(labels)].find(({ length }) => length === pieces.length);
  if (counted) return { ...oneEach(counted, pieces), cost: Math.min(placed?.cost ?? 0, 0) };
  if (labels.length > pieces.length) {
    const isSound = placed && placed.cost < 0 && placed.groups.every((group) => group.labels.length > 0);
    return isSound ? placed : shareOut(labels, pieces);
  }
  // R writes no name above its column of row names.
  const lacksFirst = labels.length === pieces.length - 1 && labels.length > 1 && (placed?.cost ?? 1) > 0;
  if (!lacksFirst) return placed;
  const match = oneEach([[], ...single], pieces);
  match.groups[0]!.close = true;
  return match;
}

export async function draftSpaced(table: SpacedTable, extent: Extent, sample: Sample): Promise<Draft> {
  const { header, width, open, rows, uneven } = table;
  const margins = findMargins(extent, header, false);
  const words = rows.flatMap(({ words }) => words.filter(({ text }) => text[0] === '"'));
  const quoted = !(open && words.length > 0) && words.every(({ text }) => /^"[^"]*"$/.test(text));
  const cutter: CsvSpec = {
    format: "csv",
    ...sample.keys,
    delimiter: " ",
    mergeDelimiters: true,
    ...open && { maxCells: width },
    ...!quoted && { quote: "" },
    header: false,
    ...margins.keys,
  };
  const cut = await attempt<string[]>(sample.bytes, cutter);
  const cellsByLine = new Map(cut.lines.map((line, i) => [line, cut.rows[i]!]));
  const written = header?.names.map((name) => name.replace(/^"(.+)"$/, "$1")) ?? Array<string>(width).fill("");
  const columns = fieldNames(written).map((name, i) => ({
    name,
    cells: rows.map(({ number }) => cellsByLine.get(number)?.[i] ?? ""),
    place: {},
  }));
  // Names on the line just above the rows can be checked on reading.
  const line = header?.lines.length === 1 ? header.lines[0]! : undefined;
  const byName = line !== undefined && line === extent.above.at(-1) && !line.marker && extent.passed.length === 0 &&
    line.words.length === width && columns.every(({ name }, i) => name === line.words[i]!.text);
  const { skipLines: _, ...unskipped } = cutter;
  const unsure = header?.groups.some(({ close, labels }) => close || labels.length === 0);
  return {
    spec: byName ? { ...unskipped, header: true, ...line.number > 1 && { skipLines: line.number - 1 } } : cutter,
    columns,
    misfits: [...uneven, ...margins.strays].map(({ number }) => number),
    notes: margins.notes,
    doubts: [
      ...margins.doubts,
      ...unsure ? [`Line ${header!.lines[0]!.number} does not have one name for each value; check the names`] : [],
    ],
    characters: countCharacters(columns.flatMap(({ cells }) => cells)),
    cutAt: Infinity,
  };
}
