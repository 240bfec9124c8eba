// Drafts a layout for text whose values are set apart by blanks: command output, reports and scientific tables.

import { type Draft, isTooLarge } from "../draft.ts";
import { largest, share } from "../kinds.ts";
import type { Sample } from "../sample.ts";
import { findExtent } from "./extent.ts";
import { draftFixed, findFixedTable, type FixedTable } from "./fixed.ts";
import { layOut } from "./grid.ts";
import type { HeaderLines } from "./header.ts";
import { toLines } from "./lines.ts";
import { gather } from "./spans.ts";
import { draftSpaced, findSpacedTables, type SpacedTable } from "./spaced.ts";

export interface Aligned {
  draft: Draft;
  /** From 0 to 1: how much of the text comes out as rows of single values. */
  score: number;
}

/** Without padding, fewer rows than this line up only because their values have the same length. */
const FEW_ROWS = 30;
const TIE = 0.001;

export async function draftAligned(sample: Sample): Promise<Aligned | undefined> {
  const wordCounts = sample.lines.map((line) => line.match(/[^\s\0]+/g)?.length ?? 0).filter((count) => count > 0);
  if (isTooLarge(wordCounts.length, largest(wordCounts))) return undefined;
  const grid = layOut(sample);
  const extent = findExtent(toLines(grid.lines, sample.lines), sample.complete);
  const fixed = findFixedTable(extent);
  const rate = (table: SpacedTable) => fixed ? rateSpaced(table, fixed) : table.score;
  const [spaced] = findSpacedTables(extent).sort((a, b) => rate(b) - rate(a));
  const fitting = extent.rows.length / (extent.rows.length + extent.strays.length);
  if (spaced && (!fixed || rate(spaced) > rateFixed(fixed))) {
    return { draft: await draftSpaced(spaced, extent, sample), score: spaced.score * fitting };
  }
  return fixed && { draft: await draftFixed(fixed, extent, sample, grid), score: fixed.score * fitting };
}

/** Both readings are rated by their rows, and by how well a header names their columns. */
function rateFixed({ score, header, groups }: FixedTable): number {
  return (groups.length > 1 ? score : score / 2) + rateHeader(header);
}

function rateSpaced(spaced: SpacedTable, fixed: FixedTable): number {
  const { score, header, rows, width, open } = spaced;
  const padded = rows.some(({ text }) => /^ | {2}/.test(text.trimEnd()));
  const figures = rows.some(({ words }) => words.some(({ kind }) => kind === "value"));
  // How many words each row has in each fixed column; in an open one, any number counts as one.
  const counts = new Set(
    fixed.rows.map(({ words }) =>
      gather(open ? words.slice(0, width) : words, fixed.groups).map(({ length }) => length).join()
    ),
  );
  const agrees = counts.size === 1 && counts.has(Array(width).fill(1).join());
  // The same cells either way: blanks also part a row that one wide value shifts, and positions keep empty cells.
  if (agrees && (header !== undefined || !fixed.header)) {
    const byChance = !padded && rows.length < FEW_ROWS && !fixed.header;
    return rateFixed(fixed) + (byChance || score > fixed.score || isQuotedWhole(spaced) ? 1 : -1) * TIE;
  }
  // Equal numbers of words that fall into different columns are out of line.
  const crooked = !open && score === 1 && counts.size > 1 && rows.length > 2;
  return score + rateHeader(header) + (crooked ? 0.3 : open ? -0.1 : -TIE) - (figures || padded || header ? 0 : 0.5);
}

/** Quotes that only values with a blank have are there to keep them whole. */
function isQuotedWhole({ rows, header }: SpacedTable): boolean {
  const quoted = rows.flatMap(({ words }) => words.filter(({ text }) => /^".*"$/.test(text)));
  return quoted.length > 0 && quoted.every(({ text }) => text.includes(" ")) && !header?.underlined;
}

function rateHeader(header: HeaderLines | undefined): number {
  return header ? (share(header.names, (name) => name !== "") + header.merit) / 4 : 0;
}
