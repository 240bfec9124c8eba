// Cuts a line into pieces that each fill a known number of positions on the ruler, and finds its bad places.

import type { Span } from "../../src/print/viewed_record.ts";
import type { Line } from "./records.ts";
import { visible } from "./words.ts";

export interface Glyphs {
  text: string;
  /** Plain ASCII lines up by itself. Anything else is boxed in to this many positions. */
  width?: number;
  isHex?: boolean;
}

export function hexOf(bytes: Uint8Array): string[] {
  return Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, "0"));
}

export function glyphsOf({ chars, parts }: Line): Glyphs[] {
  const hex = new Map<number, string>();
  for (const { bytes, spans } of parts.values()) {
    if (bytes) hexOf(bytes).forEach((text, n) => hex.set(spans[0]![0] + n, text));
  }
  const glyphs: Glyphs[] = [];
  for (const [position, char] of chars.entries()) {
    const last = glyphs.at(-1);
    if (hex.has(position)) glyphs.push({ text: hex.get(position)!, width: 1, isHex: true });
    else if (char === "" && last?.width) last.width++;
    else if (char.length !== 1 || char < " " || char > "~") glyphs.push({ text: visible(char), width: 1 });
    else if (last && !last.width) last.text += char;
    else glyphs.push({ text: char });
  }
  return glyphs;
}

/** The whole of each bad field, or else the one position that the error names. */
export function badSpansOf({ problems, parts }: Line): Span[] {
  return problems.flatMap(({ field, column }) => {
    const spans = parts.get(field!)?.spans;
    return spans?.length ? spans : [[column - 1, column] as Span];
  });
}
