import { SPACE, TAB } from "../../text/codes.ts";
import { WindowDecoder } from "../../text/decode.ts";
import { tabWidth } from "../../text/tabs.ts";
import { Window } from "../../text/window.ts";
import type { Line } from "./line.ts";

/** A window that holds just this line, with blanks up to the next stop in place of each tab. */
export function expandTabs(line: Line, stops: number, graphemes: boolean): Window {
  const { window } = line;
  const pieces: [start: number, end: number, blanks: number][] = [];
  let from = line.start;
  let column = 0;
  for (let position = 0; position < line.length; position++, column++) {
    const index = line.index(position);
    if (window.codes[index] !== TAB) continue;
    const blanks = tabWidth(column, stops);
    pieces.push([from, index, blanks]);
    column += blanks - 1;
    from = index + 1;
  }
  pieces.push([from, line.end, 0]);
  if (!window.byteView) {
    const text = pieces.map(([start, end, blanks]) => window.text.slice(start, end) + " ".repeat(blanks)).join("");
    return Window.of(text, graphemes);
  }
  const bytes = new Uint8Array(column).fill(SPACE);
  let length = 0;
  for (const [start, end, blanks] of pieces) {
    bytes.set(window.bytes.subarray(start, end), length);
    length += end - start + blanks;
  }
  return new WindowDecoder(window.encoding, true, false).decode(bytes, true);
}
