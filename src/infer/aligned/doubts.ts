// Says where one column of a layout may be several.

import { show, showChoices } from "../../text/show.ts";
import type { Span } from "./columns.ts";
import type { Draft } from "../draft.ts";
import type { Row } from "../head.ts";
import { commonest, kindOf, share } from "../kinds.ts";

/** `lines` has the grid line of each row. */
export function doubtsAbout(
  columns: readonly (Span & { name: string })[],
  rows: readonly Row[],
  lines: readonly string[],
): string[] {
  const notes: string[] = [];
  const dense: string[] = [];
  for (const { name, start, end } of columns) {
    const texts = lines.map((line) => line.slice(start, end));
    const gap = usualGap(texts, end - start);
    const crossing = gap < 0 ? -1 : texts.findIndex((text) => (text[gap] ?? " ") !== " ");
    if (share(texts, (text) => /\d{12}/.test(text) && kindOf(text.trim()) !== "value") >= 0.5) dense.push(name);
    else if (crossing >= 0) {
      notes.push(
        `Field ${show(name)} may be several: most lines have a gap at position ${start + gap + 1}, ` +
          `but line ${rows[crossing]!.line} has none`,
      );
    }
  }
  if (dense.length === 0) return notes;
  const names = showChoices(dense, "and");
  return [...notes, `Values with no blank between them may make up ${names}; only the file's specification can tell`];
}

/** Notices numbers that blanks separate, but that do not line up. */
export function doubtAlignment({ spec, columns }: Draft): string[] {
  if (spec.format === "csv" && columns.length > 1) return [];
  return columns.flatMap(({ name, cells }) => {
    const rows = cells.slice(0, 200).map((cell) => cell.split(/\s+/));
    const count = commonest(rows.map((words) => words.length));
    const numbers = (words: string[]) =>
      words.filter((word) => /^[-+]?\d*\.?\d+(?:e[-+]?\d+)?$/i.test(word.slice(0, 40))).length;
    if (count < 2 || share(rows, (words) => words.length === count && numbers(words) > Math.max(1, count / 2)) < 0.7) {
      return [];
    }
    if (rows.every((words) => words.slice(1).every((word) => /^\d{3}(?:\.|$)/.test(word)))) return [];
    return [
      `Field ${show(name)} holds ${count} values that do not line up; put one delimiter between them to part them`,
    ];
  });
}

/** The position at which most of the texts have a run of blanks between words, or -1. */
function usualGap(texts: readonly string[], width: number): number {
  if (share(texts, (text) => /\S {2,}\S/.test(text)) < 0.5) return -1;
  const counts = new Uint32Array(width);
  for (const text of texts) {
    for (const { 0: gap, index } of text.trimEnd().matchAll(/(?<=\S) +/g)) {
      for (let i = index; i < index + gap.length; i++) counts[i]!++;
    }
  }
  const most = counts.reduce((most, count) => Math.max(most, count), 0);
  return most >= 0.6 * texts.length ? counts.indexOf(most) : -1;
}
