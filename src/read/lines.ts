// Finds line ends in a window.

import { Fault } from "../spec/fault.ts";
import { CR, CTRL_Z, LF, skipBlanks } from "../text/codes.ts";
import { show } from "../text/show.ts";
import type { Window } from "../text/window.ts";

/** The line does not end in this window. */
export const UNFINISHED = -1;

/** The next place of a text, remembered so that one that is rare is not searched for on every line. */
export class TextSearch {
  readonly #wanted: string;
  #text = "";
  #from = 0;
  #found = -1;

  constructor(wanted: string) {
    this.#wanted = wanted;
  }

  watch(text: string): void {
    this.#text = text;
    this.#found = -1;
  }

  /** The text's length if there is none. */
  next(from: number): number {
    if (from > this.#found || from < this.#from) {
      const found = this.#text.indexOf(this.#wanted, this.#from = from);
      this.#found = found < 0 ? this.#text.length : found;
    }
    return this.#found;
  }
}

export class LineFinder {
  /** Where the line after the last one found begins. */
  next = 0;
  /** Records end here: before a final Ctrl-Z and trailing lines. */
  stop = 0;
  readonly eol: string | undefined;
  readonly #ends: TextSearch;
  readonly #returns = new TextSearch("\r");
  readonly #tabs = new TextSearch("\t");
  text = "";
  #last = false;

  /** Without `eol`: LF, CRLF or CR. */
  constructor(eol: string | undefined) {
    this.eol = eol;
    this.#ends = new TextSearch(eol ?? "\n");
  }

  watch(window: Window): void {
    const text = this.text = window.text;
    this.#last = window.last;
    this.#ends.watch(text);
    this.#returns.watch(text);
    this.#tabs.watch(text);
    this.stop = text.length;
    while (text.charCodeAt(this.stop - 1) === CTRL_Z) this.stop--;
  }

  /** The end of the line that `from` is in, or UNFINISHED. */
  find(from: number): number {
    let end = this.#ends.next(from);
    let next = end + 1;
    if (this.eol !== undefined) next = end + this.eol.length;
    else {
      const carriageReturn = this.#returns.next(from);
      if (carriageReturn < end) {
        if (carriageReturn + 1 < end || end === this.text.length) next = carriageReturn + 1;
        if (carriageReturn + 1 === this.text.length && !this.#last) return UNFINISHED;
        end = carriageReturn;
      }
    }
    if (end >= this.stop) {
      if (!this.#last) return UNFINISHED;
      end = next = this.stop;
    }
    this.next = next;
    return end;
  }

  /** The window's length if there is none. */
  nextReturn(from: number): number {
    return this.#returns.next(from);
  }

  /** The line end at an index that `find` has given; empty at the end of the input. */
  lineEndAt(end: number): string {
    const text = this.text;
    if (end >= this.stop) return "";
    return this.eol ?? (text.charCodeAt(end) === LF ? "\n" : text.charCodeAt(end + 1) === LF ? "\r\n" : "\r");
  }

  nextTab(from: number): number {
    return this.#tabs.next(from);
  }
}

/** The fault of a line that has the mark of another line end than the declared one. */
export function lineEndFault({ eol, text, stop }: LineFinder, start: number, end: number): Fault | undefined {
  if (eol === undefined || start >= end) return undefined;
  const isCrLf = (eol === "\n" && text.charCodeAt(end - 1) === CR) || (eol === "\r" && text.charCodeAt(start) === LF);
  const other = end === stop && /^[\r\n]+$/.test(eol) && /[\r\n]/.exec(text.slice(start, end))?.[0];
  const found = isCrLf ? "CRLF" : other && (other === "\n" ? "LF" : "CR");
  if (found) return new Fault("line-end", [`lines that end in ${show(eol)}`, found]).see("eol");
}

/** Ends the records before the last `count` lines. Later input can only move that forward, so it is safe in any window. */
export function stopBeforeTrailing(lines: LineFinder, window: Window, count: number): void {
  const { eol, text, stop } = lines;
  if (eol !== undefined && !/[\r\n]/.test(eol)) {
    // Editors end a file with a line end of their own.
    const added = /\r?\n$|$/.exec(text.slice(Math.max(stop - 2, 0), stop))![0].length;
    if (stop === added || text.endsWith(eol, stop - added)) lines.stop -= added;
  }
  if (count === 0) return;
  // Only the last so many starts are kept, since blank lines may wait here by the million.
  const starts: number[] = [];
  let before = 0;
  for (let at = 0, line = 0, end; at < lines.stop && (end = lines.find(at)) !== UNFINISHED; at = lines.next) {
    starts[line++ % count] = at;
    const isUsed = window.isFollowed || skipBlanks(window.codes, at, end) < end;
    if (line >= count && isUsed) before = starts[line % count]!;
  }
  lines.stop = before;
}
