// Sources of strings, whose chunks may be lines that have lost their ends.

import type { Plan } from "../layout/plan.ts";
import { Fault } from "../spec/fault.ts";

/** The line with an end. One that it has already is kept. */
export function asLine(chunk: Uint8Array | string, { eol, hasLines }: Plan): string {
  if (typeof chunk !== "string") throw new TypeError('Cannot read bytes with "lines": each line must be a string');
  if (!hasLines || (eol === undefined ? chunk.endsWith("\n") : chunk.endsWith(eol))) return chunk;
  // A source that cuts at LF leaves the CR of CRLF.
  return (eol === "\r\n" ? chunk.replace(/\r$/, "") : chunk) + (eol ?? "\n");
}

const DATA_FILE = /^[^\r\n,;|\t]{1,1000}\.(?:csv|tsv|psv|tab|txt|dat|data|asc|prn|fwf|ach|aba|bai|gz)$/i;

/** Notices strings that were meant as a path, or as lines, and not as pieces of the text. */
export class StringChunks {
  #count = 0;
  #isPath = false;
  #mayBeLines = true;

  note(chunk: Uint8Array | string, eol: string | undefined): void {
    if (!this.#mayBeLines || chunk === "") return;
    this.#mayBeLines = typeof chunk === "string" &&
      !(eol === undefined ? /[\r\n]/.test(chunk) : chunk.includes(eol[0]!));
    this.#isPath = ++this.#count === 1 && this.#mayBeLines && DATA_FILE.test(chunk as string);
  }

  /** Once the input has ended. */
  get doubt(): Fault | undefined {
    if (this.#isPath) {
      return new Fault("path", "found what looks like a path, and read it as the data itself").advise("open the file");
    }
    if (!this.#mayBeLines || this.#count < 2) return undefined;
    return new Fault("lines", `joined ${this.#count} strings into one line`).advise(
      'if each is a line, set the option "lines"',
    );
  }
}
