// The columns that text takes on a terminal.

import { optionalLibrary } from "../library.ts";

const ZERO_WIDTH = /[\p{Mn}\p{Me}\u1160-\u11ff\u200b-\u200d\u2060]/u;
const WIDE_RANGES = "\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60";
const WIDE = new RegExp(`[${WIDE_RANGES}\uffe0-\uffe6\u{20000}-\u{3fffd}\\p{Emoji_Presentation}]`, "u");

/** Serves in a clone where nothing is installed. */
let widthOf = (char: string): number => WIDE.test(char) ? 2 : 1;
let emoji: RegExp | undefined;

/** Takes Unicode's own table of widths, if it is installed. */
export async function loadWidths(): Promise<void> {
  const table = await optionalLibrary("get-east-asian-width", () => import("get-east-asian-width"));
  if (table) widthOf = (char) => table.eastAsianWidth(char.codePointAt(0)!);
}

export function displayWidth(text: string): number {
  // A flag, a family or a skin tone is drawn as one picture.
  if (/\u200d|\ufe0f|\ud83c/.test(text)) text = text.replace(emoji ??= new RegExp("\\p{RGI_Emoji}", "gv"), "  ");
  let width = 0;
  for (const char of text) width += char < "\u0300" ? 1 : ZERO_WIDTH.test(char) ? 0 : widthOf(char);
  return width;
}

export function padEnd(text: string, width: number): string {
  return text + " ".repeat(Math.max(width - displayWidth(text), 0));
}

export function padStart(text: string, width: number): string {
  return " ".repeat(Math.max(width - displayWidth(text), 0)) + text;
}
