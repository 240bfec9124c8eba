// Rows without quotes that end at a `terminator`, go on after a `continuation` mark, or end in free text.

import type { CsvPlan } from "../../layout/plan.ts";
import { type RecordType, someSlot } from "../../structure/record_type.ts";
import { skipBlanks, skipBlanksBack } from "../../text/codes.ts";
import type { Window } from "../../text/window.ts";
import { type LineFinder, UNFINISHED } from "../lines.ts";

/** One piece of a row: all that stands on one line, without the mark before it and the terminator after it. */
export interface Part {
  readonly start: number;
  readonly end: number;
  /** It follows a line break in free text, with no mark. */
  readonly isBare: boolean;
  firstCell: number;
}

export class PartScanner {
  readonly parts: Part[] = [];
  /** Where the row ends, where the next begins, the line ends inside it, and whether one follows it. */
  end = 0;
  next = 0;
  breaks = 0;
  endsLine = true;
  isTerminated = false;
  readonly #plan: CsvPlan;
  readonly #lines: LineFinder;
  /** First cells: of any record or continuation, and of the records that end in free text. */
  readonly #codes: string[];
  readonly #textCodes: string[];
  #window!: Window;
  /** The cell and the part that free text begins in, once it has been read. */
  #textCell = Infinity;
  #firstTextPart = Infinity;

  constructor(plan: CsvPlan, lines: LineFinder) {
    const codesOf = ({ tests }: RecordType) => tests.find((test) => test.position === 0)?.equals?.map(String) ?? [""];
    this.#plan = plan;
    this.#lines = lines;
    this.#codes = [...plan.types.flatMap(codesOf), plan.continuation ?? []].flat();
    this.#textCodes = plan.types.filter((type) => someSlot(type, (slot) => slot.takesRest)).flatMap(codesOf);
  }

  /** False if the window does not show where the row ends. */
  scan(window: Window, from: number): boolean {
    const { continuation, delimiter } = this.#plan;
    const lines = this.#lines;
    this.#window = window;
    this.parts.length = this.breaks = 0;
    this.#textCell = this.#firstTextPart = Infinity;
    const hasText = this.#beginsWith(this.#textCodes, from);
    for (let [at, isBare] = [from, false];;) {
      if (!this.#scanPart(at, hasText, isBare)) return false;
      if (continuation === undefined || this.end === from) return true;
      if (this.next >= lines.stop) return window.last;
      const nextEnd = lines.find(this.next);
      if (nextEnd === UNFINISHED) return false;
      isBare = !this.#beginsWith([continuation], this.next);
      const isText = hasText && !this.isTerminated && skipBlanks(window.codes, this.next, nextEnd) < nextEnd;
      if (isBare && !(isText && !this.#beginsWith(this.#codes, this.next))) return true;
      at = isBare ? this.next : this.next + continuation.length + delimiter!.length;
      if (this.endsLine) this.breaks++;
    }
  }

  /** The empty code stands for a type that is not told by its first cell. */
  #beginsWith(codes: readonly string[], at: number): boolean {
    return codes.some((code) => code === "" || this.#window.text.startsWith(code + this.#plan.delimiter, at));
  }

  #scanPart(start: number, hasText: boolean, isBare: boolean): boolean {
    const { text, codes } = this.#window;
    const { terminator } = this.#plan;
    const lineEnd = this.#lines.find(start);
    if (lineEnd === UNFINISHED) return false;
    [this.end, this.next, this.endsLine, this.isTerminated] = [lineEnd, this.#lines.next, true, false];
    let end = lineEnd;
    for (let at = start; terminator && !this.isTerminated && at < lineEnd; at++) {
      if (!text.startsWith(terminator, at)) continue;
      const after = at + terminator.length;
      const next = skipBlanks(codes, after, lineEnd);
      // In free text, it is data unless blanks and another record follow.
      if (next < lineEnd && hasText && !(next > after && this.#beginsWith(this.#codes.filter(Boolean), next))) continue;
      [end, this.end, this.isTerminated] = [at, after, true];
      if (next < lineEnd) [this.next, this.endsLine] = [next, false];
    }
    this.parts.push({ start, end, isBare, firstCell: 0 });
    return true;
  }

  /** The free text that begins with a cell, which is at an index. A continuation is a line break in it. */
  textFrom(cell: number, index: number): string {
    const { text, codes } = this.#window;
    let joined = "";
    this.#textCell = cell;
    this.parts.forEach(({ start, end, isBare }, n) => {
      if (end < index) return;
      const from = Math.max(start, index);
      if (joined === "") this.#firstTextPart = n;
      else joined += isBare ? " " : "\n";
      joined += text.slice(from, skipBlanksBack(codes, from, end));
    });
    return joined;
  }

  get continuations(): number {
    return this.parts.filter((part) => !part.isBare).length - 1;
  }

  /** Once the row has been read: the cells that begin a continuation, other than inside free text. */
  get kept(): string {
    const before = this.parts.slice(1, this.#firstTextPart + 1).filter((part) => !part.isBare);
    return before.map((part) => Math.min(part.firstCell, this.#textCell)).join();
  }

  /** A line without a mark may only go on with free text. */
  get bareLine(): "in text" | "astray" | undefined {
    const first = this.parts.find((part) => part.isBare);
    return first && (first.firstCell > this.#textCell ? "in text" : "astray");
  }
}
