// Legacy encodings take nearly any bytes, so UTF-8 reads without an error, as "cafÃ©". The first bytes beyond ASCII tell.

import { Fault } from "../spec/fault.ts";
import { OTHER } from "../text/codes.ts";
import { isValid, utf8 } from "../text/encoding.ts";
import { show } from "../text/show.ts";
import type { Window } from "../text/window.ts";
import { UNFINISHED } from "./lines.ts";
import type { Progress, Reading, Scanner } from "./parts.ts";

/** Bytes that are looked at. */
const SAMPLE = 48;

export class EncodingDoubt {
  #isOpen = true;

  /** Has the scanner stop on its way to tell of the doubt, so that it comes at its own line. */
  scan({ cursor, queue }: Reading, scanner: Scanner, from: number, until: number): Progress {
    const { window, lines } = cursor;
    const [index, doubt] = this.#find(window, from) ?? [];
    if (!doubt) return scanner.scan(from, until);
    let [start, end, line] = [from, index!, cursor.line];
    for (; cursor.hasLines && (end = lines.find(start)) < index! && end !== UNFINISHED; line++) start = lines.next;
    if (end === UNFINISHED || start >= Math.min(until, lines.stop)) return scanner.scan(from, until);
    const progress = scanner.scan(from, start);
    if (progress.at < start) return progress;
    this.#isOpen = false;
    const refusal = queue.guess(doubt, line);
    if (refusal) cursor.failAt(start, end, refusal);
    return scanner.scan(progress.at, until);
  }

  /** Where in the window the text looks like UTF-8. */
  #find(window: Window, from: number): [index: number, doubt: Fault] | undefined {
    const { encoding, bytes, codes, text } = window;
    this.#isOpen &&= !encoding.kind.startsWith("utf-") && !encoding.ebcdic;
    const index = this.#isOpen ? codes.subarray(0, text.length).indexOf(OTHER, from) : -1;
    if (index < 0) return undefined;
    const start = window.byteAt(index);
    let end = start;
    while (end < start + SAMPLE && bytes[end]! > OTHER) end++;
    if (end === bytes.length && !window.last) return undefined;
    const sample = bytes.subarray(start, end);
    const meant = isValid(sample, utf8(), end < start + SAMPLE) ? utf8().decode(sample) : "";
    // In GBK and its like, a common character is by chance an accented letter of UTF-8.
    const isInWord = /[A-Za-z]/.test(String.fromCharCode(bytes[start - 1] ?? 0, bytes[end] ?? 0));
    const isLatin = /^[\xa0-\u021b]/.test(meant) && (encoding.kind === "single-byte" || isInWord);
    this.#isOpen = isLatin || /^([\u0370-\u06ff]{2}|[^\0-\u07ff])/.test(meant);
    if (!this.#isOpen) return undefined;
    const found = `found ${show(encoding.decode(sample))} in ${encoding.name}, but the bytes look like UTF-8`;
    return [
      index,
      new Fault("encoding", found).advise(`if ${show(meant)} is meant, set "encoding": "utf-8"`, { encoding: "utf-8" }),
    ];
  }
}
