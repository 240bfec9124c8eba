// The line that an error is on, with a caret under its place.

import type { RecordIssue } from "../../../mod.ts";
import type { Plan } from "../../layout/plan.ts";
import { encodeText } from "../../text/encode.ts";
import { utf8 } from "../../text/encoding.ts";
import { splitUnits } from "../../text/units.ts";
import { DIM, glyph, RED, type Screen } from "./screen.ts";
import { displayWidth } from "./width.ts";

/** The lines of a CSV record, each with its line end. */
export function linesOf(text: string): string[] {
  return text.split(/(?<=\n|\r(?!\n))/);
}

/** A sheet's error has its cell's number as its column. This is where that cell begins in the row's text, from 1. */
export function columnOfCell(text: string, cell: number): number {
  const before = text.match(/(?:"[^"]*"|[^",])*,/gy)?.slice(0, cell - 1) ?? [];
  return [...before.join("")].length + 1;
}

/** A record's text, and the line that it begins on. */
interface Excerpted {
  text: string;
  firstLine: number;
  isSheet?: boolean;
}

/** Two lines that fit the screen, or none for a fault without a record. */
export function excerpt(issue: RecordIssue, record: Excerpted, plan: Plan, { paint, columns }: Screen): string[] {
  if (record.text === "") return [];
  const [chars, at] = placeIn(issue, record, plan);
  const gutter = String(issue.line).padStart(6);
  const room = Math.max(columns - gutter.length - 5, 20);

  // Grow a stretch around the place: half the room before it, then after it, then what is left before it.
  let [start, end, used] = [at, at, at < chars.length ? 0 : 1];
  const take = (index: number, most: number) => {
    const width = index >= 0 && index < chars.length ? displayWidth(glyph(chars[index]!)) : Infinity;
    if (used + width > most) return false;
    used += width;
    return true;
  };
  while (take(start - 1, room / 2)) start--;
  while (take(end, room)) end++;
  while (take(start - 1, room)) start--;

  const drawn = (from: number, to: number) => chars.slice(from, to).map(glyph).join("");
  const before = (start > 0 ? "…" : "") + drawn(start, at);
  const after = drawn(at + 1, end) + (end < chars.length ? "…" : "");
  return [
    `${paint(DIM, `${gutter} |`)} ${before}${paint(RED, drawn(at, at + 1))}${after}`,
    `${paint(DIM, `${" ".repeat(gutter.length)} |`)} ${" ".repeat(displayWidth(before))}${paint(RED, "^")}`,
  ];
}

/** The record's characters, and the index of the one at the fault's column. */
function placeIn(
  { line, column }: RecordIssue,
  { text, firstLine, isSheet }: Excerpted,
  plan: Plan,
): [chars: string[], at: number] {
  if (isSheet) return [[...text], columnOfCell(text, column) - 1];
  if (plan.format === "csv") {
    const chars = [...(linesOf(text)[line - firstLine] ?? text).replace(/\r?\n$|\r$/, "")];
    return [chars, Math.min(column - 1, chars.length)];
  }
  const chars: string[] = [];
  let position = 0;
  let at: number | undefined;
  for (const char of splitUnits(text, plan.unit === "grapheme" ? "grapheme" : "char")) {
    const blanks = char === "\t" && plan.tabStops ? plan.tabStops - position % plan.tabStops : 0;
    for (const drawn of blanks ? " ".repeat(blanks) : [char]) {
      // U+FFFD stands for a byte that is no character.
      const inBytes = plan.unit === "byte" && drawn > "\x7f" && drawn !== "\ufffd";
      position += inBytes ? encodeText(drawn, plan.encoding ?? utf8()).length : 1;
      if (position >= column) at ??= chars.length;
      chars.push(drawn);
    }
  }
  return [chars, at ?? chars.length];
}
