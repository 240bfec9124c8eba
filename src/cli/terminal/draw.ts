// Draws a dissected record: its text under a ruler, then its values.

import type { RecordError } from "../../../mod.ts";
import { escapeControls } from "../../text/show.ts";
import type { ViewedField, ViewedRecord } from "../../print/viewed_record.ts";
import { columnOfCell, linesOf } from "./excerpt.ts";
import { BOLD, DIM, glyph, type Paint, RED, type Screen } from "./screen.ts";
import { displayWidth, padEnd } from "./width.ts";

/** Red is kept for errors. */
const COLORS = ["36", "33", "32", "35", "94"];
const FAULTY = "1;31;7";
const INDENT = "  ";

/** `unit` is `line`, or `record` where the file has no lines. */
export function drawRecord(record: ViewedRecord, unit: string, screen: Screen): string {
  const { line, type, parts, errors } = record;
  const { paint } = screen;
  const styles = parts.map(({ value }, index) => value === undefined ? RED : COLORS[index % COLORS.length]!);
  return [
    paint(BOLD, `${unit} ${line}${type === undefined ? "" : `: ${escapeControls(type)}`}`),
    ...drawText(record, styles, screen).map((text) => INDENT + text),
    ...drawValues(parts, styles, paint).map((text) => INDENT + text),
    ...errors.flatMap((error) => drawError(error, screen)).map((text) => INDENT + text),
    "\n",
  ].join("\n");
}

export function drawError({ message }: RecordError, { paint, fold }: Screen): string[] {
  return fold(message, INDENT.length).map((text) => paint(RED, text));
}

/** One position, drawn three times: on the ruler, as text, and in the bracket under its field. */
interface DrawnPosition {
  text: string;
  width: number;
  style: string;
  bracket: string;
}

function cellsOf({ chars, parts, errors, line, isSheet }: ViewedRecord, styles: string[]): DrawnPosition[] {
  const cells: DrawnPosition[] = [];
  // A wide character of several bytes takes room from its later bytes.
  let owed = 0;
  for (const [position, char] of chars.entries()) {
    const text = glyph(char);
    const width = chars[position + 1] === "" || char === "" ? 1 : Math.max(displayWidth(text), 1);
    owed += width - displayWidth(text);
    // A combining mark that is a position of its own needs something to stand on.
    cells.push({ text: " ".repeat(Math.max(owed, 0)) + text, width, style: DIM, bracket: " " });
    owed = Math.min(owed, 0);
  }
  parts.forEach(({ spans }, index) => {
    for (const [start, end] of spans) {
      cells.slice(start, end).forEach((cell, at) => {
        cell.style = styles[index]!;
        cell.bracket = end - start === 1 ? "╵" : at === 0 ? "└" : start + at === end - 1 ? "┘" : "─";
      });
    }
  });
  for (const error of errors) {
    // A total in a header is found wrong at a later record.
    if (error.line < line) continue;
    const before = [...linesOf(error.text).slice(0, error.line - line).join("")].length;
    const cell =
      cells[Math.min(before + (isSheet ? columnOfCell(error.text, error.column) : error.column), cells.length) - 1];
    if (cell) Object.assign(cell, { style: FAULTY, bracket: "^" });
  }
  return cells;
}

/** A long record goes in bands, each of a whole number of tens. */
function drawText(record: ViewedRecord, styles: string[], { paint, columns }: Screen): string[] {
  const cells = cellsOf(record, styles);
  const room = Math.max(columns - INDENT.length, 20);
  const lines: string[] = [];
  for (let start = 0; start < cells.length;) {
    let end = start;
    for (let used = 0; end < cells.length && (used += cells[end]!.width) <= room;) end++;
    if (end < cells.length) end = Math.max(end - end % 10, start + 10);
    const band = cells.slice(start, end);
    const bracket = ({ bracket, width }: DrawnPosition) => {
      return bracket === "┘" ? bracket.padStart(width, "─") : bracket.padEnd(width, "└─".includes(bracket) ? "─" : " ");
    };
    lines.push(paint(DIM, ruler(band, start)), painted(band, (cell) => cell.text, paint));
    const brackets = painted(band, bracket, paint).trimEnd();
    if (band.some((cell) => cell.bracket !== " ")) lines.push(brackets);
    start = end;
  }
  return lines;
}

/** `1···:···10····:···20`: each number ends at the position that it names. */
function ruler(band: DrawnPosition[], before: number): string {
  let text = "";
  band.forEach(({ width }, index) => {
    const position = before + index + 1;
    const label = position % 10 === 0 || position === 1 ? `${position}` : position % 5 === 0 ? ":" : "·";
    text = text.slice(0, text.length + 1 - label.length) + label + " ".repeat(width - 1);
  });
  return text;
}

function painted(band: DrawnPosition[], textOf: (cell: DrawnPosition) => string, paint: Paint): string {
  let line = "";
  let run = "";
  band.forEach((cell, index) => {
    run += textOf(cell);
    if (band[index + 1]?.style === cell.style) return;
    line += paint(cell.style, run);
    run = "";
  });
  return line;
}

function drawValues(parts: ViewedField[], styles: string[], paint: Paint): string[] {
  const names = parts.map(({ name }) => escapeControls(name));
  const nameWidth = names.reduce((most, name) => Math.max(most, displayWidth(name)), 0);
  const placeWidth = parts.reduce((most, { place }) => Math.max(most, place.length), 0);
  return parts.map(({ place, value, found }, index) => {
    const shown = value === undefined ? paint(RED, "cannot be read") : literal(value);
    const label = `${paint(DIM, place.padStart(placeWidth))}  ${
      paint(styles[index]!, padEnd(names[index]!, nameWidth))
    }`;
    return `${label}  ${shown}${found === undefined ? "" : `  ${paint(DIM, `(${found})`)}`}`;
  });
}

function literal(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  return typeof value === "string" ? escapeControls(JSON.stringify(value)) : String(value);
}
