// The characters that `characters` allows in a record.

import { Fault } from "../../spec/fault.ts";
import { type RecordType, targetsOf } from "../../structure/record_type.ts";
import { codeRange } from "../../text/code_pages.ts";
import { CR, LF, OTHER, SPACE } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import type { Window } from "../../text/window.ts";
import type { Line } from "./line.ts";

export class CharacterCheck {
  readonly #refused: RegExp;
  readonly #allowsPrintable: boolean;
  #window: Window | undefined;
  /** The stretch of that window that has no refused character. One search serves many lines. */
  #from = 0;
  #until = 0;

  /** `refused` has the flag `g`, and does not match a line end. */
  constructor(refused: RegExp) {
    this.#refused = refused;
    this.#allowsPrintable = codeRange(SPACE, OTHER).search(refused) < 0;
  }

  /** An index of the window up to which no character after `from` is refused. */
  allowedUntil(window: Window, from: number): number {
    if (window !== this.#window || from < this.#from || from > this.#until) {
      const isPlain = this.#allowsPrintable && (window.byteView || window.codes === window.bytes);
      [this.#window, this.#from] = [window, from];
      this.#until = this.#search(window.text, isPlain ? skipPrintable(window, from) : from);
    }
    return this.#until;
  }

  fault(line: Line, type: RecordType): Fault | undefined {
    const { window, start, end } = line;
    if (this.allowedUntil(window, start) >= end) return undefined;
    // Where positions count bytes, only whole fields can be decoded.
    const text = line.whole();
    const at = this.#search(text, 0);
    if (at === text.length) return undefined;
    const char = String.fromCodePoint(text.codePointAt(at)!);
    const target = targetsOf(type).find(({ position, slot }) =>
      window.excerpt(line.index(position), line.index(position + slot.width)).includes(char)
    );
    const position = window.byteView ? target?.position : line.positionOf(start + at);
    const fault = new Fault("characters", `found ${show(char)}, which is not among the allowed "characters"`, position);
    return target ? fault.within(target.names.join("."), target.slot) : fault;
  }

  #search(text: string, from: number): number {
    this.#refused.lastIndex = from;
    return this.#refused.exec(text)?.index ?? text.length;
  }
}

/** Passes over printable ASCII and line ends, four at a time. Any other code gains a high bit in one of the sums. */
function skipPrintable({ words, codes, text: { length } }: Window, at: number): number {
  while (at + 4 <= length) {
    const word = words.getInt32(at, true);
    if (((word + 0x01010101 | word - 0x20202020) & 0x80808080) === 0) at += 4;
    else if (codes[at]! >= SPACE ? codes[at]! < OTHER : codes[at] === LF || codes[at] === CR) at++;
    else break;
  }
  return at;
}
