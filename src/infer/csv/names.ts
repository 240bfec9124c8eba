// Gives each column its name from the header, where the two do not simply match.

import type { Profile } from "./profile.ts";
import type { SampleRow } from "./rows.ts";

const OF_FIGURES = new RegExp(
  "^(?:[nxyz]|qty|quantity|count|num|number|amount|sum|total|price|cost|age|year|len|length|wid|width|height|weight|" +
    "size|score|rate|value|mean|min|max|lat|lon|date|time)$",
);
const OF_TEXT = /^(?:name|city|country|title|label|item|type|kind|text|note|description|comment|status|email|product)$/;

/**
 * The names that several lines of a header make together, where its main line has blanks or repeats.
 * A label stands for the blanks to its right, over names that repeat.
 */
export function joinNames(stack: readonly SampleRow[], header: SampleRow, width: number): string[] | undefined {
  const countNames = (names: readonly string[]) => new Set(names.slice(0, width).filter((name) => name !== "")).size;
  if (stack.length < 2 || countNames(header.cells) >= width) return undefined;
  const levels = stack.map(({ cells }, level) => {
    const below = stack[level + 1]?.cells ?? [];
    const uses = new Map<string, number>();
    for (const cell of below) uses.set(cell, (uses.get(cell) ?? 0) + 1);
    let label = "";
    return cells.map((cell, i) => label = cell || (below[i] && uses.get(below[i])! > 1 ? label : ""));
  });
  const names = header.cells.map((_, i) => [...new Set(levels.map((cells) => cells[i] ?? ""))].join(" ").trim());
  return countNames(names) > countNames(header.cells) ? names : undefined;
}

/** The column that a header lacks a name for, when it is one short: the first, as R writes, or else the last. */
export function unnamedColumn(names: readonly string[], data: readonly SampleRow[], { columns }: Profile): number {
  const fit = (shift: number) =>
    names.reduce((sum, name, i) => {
      const word = name.replace(/(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase().split(/[^a-z]+/).at(-1)!;
      const kind = columns[i + shift]?.kind;
      const wanted = OF_FIGURES.test(word) ? "value" : OF_TEXT.test(word) ? "word" : undefined;
      return !wanted || kind === "blank" || kind === "code" ? sum : sum + (kind === wanted ? 1 : -1);
    }, 0);
  const keys = data.map(({ cells }) => cells[0]!);
  if (new Set(keys).size < keys.length || keys.includes("")) return names.length;
  const counts = keys.every((key, i) => key === String(i + 1));
  const labels = columns[0]?.kind !== "value";
  const labelsFigures = labels && columns.slice(1).every(({ kind }) => kind === "value" || kind === "blank");
  const evidence = fit(1) - fit(0) + (counts || labelsFigures ? 1 : 0) +
    (data.every(({ text }) => text[0] === '"') ? 1 : 0) -
    (/^(?:id|key|no|nr)$/i.test(names[0]!) ? 2.5 : 0);
  return evidence > 0 ? 0 : names.length;
}
