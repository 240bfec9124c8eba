// Copies texts from a window's codes, four at a time, and notices those whose codes are not their bytes in the output.

import { IRREGULAR, OTHER } from "../../text/codes.ts";
import { Window } from "../../text/window.ts";
import type { Program } from "../program.ts";
import { LENGTH_BITS, LONGEST_SPAN } from "./stand_ins.ts";

/** A copy may scribble so many bytes past its end. */
export const COPY_MARGIN = 4;
/** What an output makes of a code. A text's marks are those of its codes, joined by `|`. */
export const [PLAIN, DELIMITER, SPECIAL] = [0, 1, 2];
/** Fills a word past the end of a text. It is special to no output. */
const FILLER = 0x30303030;

export class SpanCopier {
  /** By pair of codes, their marks. */
  readonly #pairMarks = new Uint8Array(1 << 16);
  #window = new Window();
  /** Generated code reads these: the codes, and the last place at which a word of them begins. */
  words: DataView = this.#window.words;
  lastWord = -1;

  /** `markOf` is asked about ASCII. */
  constructor(markOf: (code: number) => number) {
    const marks = Uint8Array.from({ length: IRREGULAR + 1 }, (_, code) => code >= OTHER ? SPECIAL : markOf(code));
    const beside = [PLAIN, DELIMITER, SPECIAL].map((other) => marks.map((mark) => mark | other));
    for (const [high, mark] of marks.entries()) this.#pairMarks.set(beside[mark]!, high << 8);
  }

  watch(window: Window): void {
    if (window === this.#window) return;
    this.#window = window;
    this.words = withTrueSpaces(window);
    this.lastWord = this.words.byteLength - 4;
  }

  textOf(span: number): string {
    const from = span >> LENGTH_BITS;
    return this.#window.text.slice(from, from + (span & LONGEST_SPAN));
  }

  /** Code that declares what `copyCode` needs. */
  setUpCode(program: Program): string {
    return `const { words: source, lastWord } = ${program.value(this)};`;
  }

  /** Code that copies the span in `value` to the DataView `out`, at `target`. It declares `from`, `size` and `marks`. */
  copyCode(target: string, program: Program): string {
    const pairs = program.value(this.#pairMarks);
    const check = `marks |= ${pairs}[word & 0xffff] | ${pairs}[word >>> 16];`;
    // A shift by 32 does nothing, so the mask for what is past the end takes two.
    return `const from = value >> ${LENGTH_BITS}, size = value & ${LONGEST_SPAN};
      let marks = ${SPECIAL};
      if (from + size <= lastWord) {
        let word, done = 0;
        for (marks = ${PLAIN};; done = done + 4 | 0) {
          out.setInt32(${target} + done | 0, word = source.getInt32(from + done | 0, true), true);
          if (size - done <= 4) break;
          ${check}
        }
        const past = -1 << (size - done << 2) << (size - done << 2);
        word = word & ~past | ${FILLER} & past;
        ${check}
      }`;
  }
}

/** A no-break space has the code of a space, which must not be copied for it. */
function withTrueSpaces(window: Window): DataView {
  const { text, codes, bytes, byteView } = window;
  let marked: Uint8Array | undefined;
  for (const space of codes === bytes || byteView ? "" : "\xa0\u2007\u202f") {
    for (let at = -1; (at = text.indexOf(space, at + 1)) >= 0;) (marked ??= codes.slice(0, text.length))[at] = OTHER;
  }
  return marked ? new DataView(marked.buffer) : window.words;
}
