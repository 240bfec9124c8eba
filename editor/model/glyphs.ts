// Cuts a line into pieces that each fill a known number of positions on the ruler.

import type { Column } from "./columns.ts";
import type { Line } from "./preview.ts";
import type { Spec } from "./spec.ts";

export interface Glyphs {
  text: string;
  /** Plain ASCII lines up by itself. Anything else is boxed in to this many positions. */
  width?: number;
  isHex?: boolean;
}

const MOST_POSITIONS = 40_000;
const utf8 = new TextEncoder();

export function hexOf(bytes: Uint8Array): string[] {
  return Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, "0"));
}

export function bytesOf(line: Line, { start, width }: Column): Uint8Array {
  return line.bytes?.subarray(start - 1, start - 1 + Math.min(width, 64)) ?? new Uint8Array();
}

/** A control or direction mark would be unseen, or would reorder the text around it. */
export function visible(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}]/gu, (char) => char === "\n" ? "↵" : char === "\t" ? "→" : "·");
}

export function glyphsOf(line: Line, spec: Spec, stored: readonly Column[]): Glyphs[] {
  const text = line.text.slice(0, MOST_POSITIONS);
  if (/^[ -~]*$/.test(text) && !line.bytes) return [{ text }];
  const cells: Glyphs[] = [];
  const characters = spec.unit === "grapheme"
    ? Array.from(new Intl.Segmenter().segment(text), (one) => one.segment)
    : text;
  for (const char of characters) {
    const width = char === "\t" && spec.tabStops ? +spec.tabStops - cells.length % +spec.tabStops : widthOf(char, spec);
    cells.push(/^[ -~]$/.test(char) ? { text: char } : { text: visible(char), width });
    cells.length += width - 1;
  }
  if (line.bytes) showBytes(cells, line, spec, stored);
  return cells.reduce<Glyphs[]>((joined, cell) => {
    const last = joined.at(-1);
    if (last && !last.width && !cell.width) last.text += cell.text;
    else joined.push(cell);
    return joined;
  }, []);
}

function widthOf(char: string, { unit, encoding = "utf-8" }: Spec): number {
  if (unit !== "byte" || char < "\x80") return 1;
  if (/^utf-?8$/i.test(encoding)) return utf8.encode(char).length;
  return /jis|932|euc|gb|big5|949|93[09]|1399/i.test(encoding) && !/[｡-ﾟ]/.test(char) ? 2 : 1;
}

function showBytes(cells: Glyphs[], line: Line, spec: Spec, stored: readonly Column[]): void {
  // Read as UTF-8, packed bytes run together with their neighbors, so each byte is taken alone.
  if (/^utf-?8$/i.test(spec.encoding ?? "utf-8")) {
    const bytes = line.bytes!.subarray(0, utf8.encode(line.text.replaceAll("\ufffd", "?")).length);
    cells.length = 0;
    for (const byte of bytes) {
      cells.push(byte >= 32 && byte < 127 ? { text: String.fromCharCode(byte) } : { text: "·", width: 1 });
    }
  }
  for (const column of stored) {
    for (const [n, text] of hexOf(bytesOf(line, column)).entries()) {
      if (column.start + n <= cells.length) cells[column.start - 1 + n] = { text, width: 1, isHex: true };
    }
  }
}
