// Says where one column of a fixed-width layout may be several.

import { show, showChoices } from "../text/show.ts";
import type { Span } from "./columns.ts";
import type { Row } from "./head.ts";
import { kindOf, share } from "./kinds.ts";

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
