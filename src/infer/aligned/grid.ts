// Lays lines out so that one string index is one position, in the unit under which they line up.

import type { FixedSpec } from "../../spec/layout.ts";
import { encodeText } from "../../text/encode.ts";
import { expandTabs } from "../../text/tabs.ts";
import { splitUnits } from "../../text/units.ts";
import { occupied } from "./spans.ts";
import type { Sample } from "../sample.ts";

export interface Grid {
  lines: string[];
  keys: Pick<FixedSpec, "unit" | "tabStops">;
}

/** Stands for a position that does not hold a whole character. */
export const FILLER = "\u02b0";
const TAB_STOPS = 8;

export function layOut(sample: Sample): Grid {
  const { text, encoding } = sample;
  const units: NonNullable<FixedSpec["unit"]>[] = ["char"];
  if (/\P{ASCII}/u.test(text)) {
    if (encoding.kind === "multi-byte") units.unshift("byte");
    if (encoding.kind === "utf-8") units.push("byte");
    if (/[\p{M}\u200d]/u.test(text)) units.push("grapheme");
  }
  const tabs = text.includes("\t") && { tabStops: TAB_STOPS };
  const grids = units.map((unit) => {
    const lines = sample.lines.map((line) => expandTabs(positions(line, unit, sample), TAB_STOPS));
    const filled = lines.filter((line) => line.trim() !== "");
    return { lines, keys: { ...unit !== "char" && { unit }, ...tabs }, score: rate(filled) };
  });
  return grids.sort((a, b) => b.score - a.score)[0]!;
}

/** In the right unit, words begin and end at the fewest different positions. */
function rate(lines: readonly string[]): number {
  // Titles are at the top.
  const body = lines.length > 20 ? lines.slice(Math.min(lines.length >> 1, 200)) : lines;
  const edges = new Set<number>();
  for (const line of body) {
    for (const { index } of line.matchAll(/(?<= )\S|(?<=\S)(?: |$)/g)) edges.add(index);
  }
  return occupied(body).length - edges.size / 4;
}

function positions(line: string, unit: NonNullable<FixedSpec["unit"]>, { encoding }: Sample): string {
  if (!/[^\t -~]/.test(line)) return line;
  return splitUnits(line, unit === "grapheme" ? unit : "char").map((char) => {
    if (/^[\t -~]$/.test(char)) return char;
    if (char === "\0") return " ";
    const shown = char.length > 1 ? FILLER : char.replace(/\s/, FILLER);
    if (unit === "byte") return shown.padEnd(encodeText(char, encoding).length, FILLER);
    return /^[\xa0\u2007\u202f]$/.test(char) ? " " : shown;
  }).join("");
}
