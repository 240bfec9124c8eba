// Color, and text whose width on a terminal is known.

import process from "node:process";
import { escapeControls } from "../../text/show.ts";
import { displayWidth } from "./width.ts";

export const BOLD = "1";
export const DIM = "2";
export const RED = "1;31";
export const GREEN = "1;32";

/** Wraps text in a style, or leaves it alone where there is no color. */
export type Paint = (style: string, text: string) => string;

export interface Screen {
  paint: Paint;
  columns: number;
  /** A message as escaped lines. Only on a terminal are there several, so that `grep` finds it whole. */
  fold(message: string, indent?: number): string[];
}

const COLUMNS_WITHOUT_TERMINAL = 120;

/** `when` is the value of `--color`. */
export function screenOf(when: string | undefined, isTerminal: boolean): Screen {
  // Deno lets a program read NO_COLOR without --allow-env.
  const colored = when === "always" || (when !== "never" && isTerminal && !process.env.NO_COLOR);
  const columns = (isTerminal && process.stdout.columns) || COLUMNS_WITHOUT_TERMINAL;
  return {
    paint: (style, text) => colored && style && text ? `\x1b[${style}m${text}\x1b[0m` : text,
    columns,
    fold: (message, indent = 0) => wrap(escapeControls(message), isTerminal ? columns - indent : Infinity),
  };
}

/** Breaks text at spaces, but not at those in quotes, which may be what is wrong with a value. */
export function wrap(text: string, columns: number): string[] {
  const lines: string[] = [];
  for (const word of text.match(/(?:"(?:[^"\\]|\\.)*"|[^ ])+/g) ?? []) {
    if (lines.length > 0 && displayWidth(`${lines.at(-1)} ${word}`) <= columns) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** One character as it is drawn in a record. A control gets a picture, so that positions still line up. */
export function glyph(char: string): string {
  if (escapeControls(char) === char) return char;
  return Array.from(char, (part) => {
    const code = part.codePointAt(0)!;
    if (code < 0x20) return String.fromCharCode(0x2400 + code);
    return code === 0x7f ? "\u2421" : escapeControls(part) === part ? part : "\ufffd";
  }).join("");
}

/** `1,234`, whatever the host's locale. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** `1 row`, `2 rows`. */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}
