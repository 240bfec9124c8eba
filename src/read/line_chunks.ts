// For the option `lines`: sources whose chunks are lines that have lost their ends.

import type { Plan } from "../layout/plan.ts";

/** The line with an end. One that it has already is kept. */
export function asLine(chunk: Uint8Array | string, { eol, hasLines }: Plan): string {
  if (typeof chunk !== "string") throw new TypeError('Cannot read bytes with "lines": each line must be a string');
  if (!hasLines || (eol === undefined ? chunk.endsWith("\n") : chunk.endsWith(eol))) return chunk;
  // A source that cuts at LF leaves the CR of CRLF.
  return (eol === "\r\n" ? chunk.replace(/\r$/, "") : chunk) + (eol ?? "\n");
}
