// Tells the lines that hold no record, in either format: comments, those of `skipPattern`, and repeated headers.

import type { Plan } from "../layout/plan.ts";
import { asFault, Fault } from "../spec/fault.ts";
import { FORM_FEED, OTHER, skipBlanksBack } from "../text/codes.ts";
import { detach } from "../text/show.ts";
import { testRegex } from "../values/regex.ts";
import type { Cursor } from "./cursor.ts";

const MOST_HEADER_LINES = 100;

export class LineFilter {
  readonly #plan: Plan;
  readonly #cursor: Cursor;
  /** By the code that a line begins with, 1 if it may be other than a record. */
  readonly initials: Uint8Array = new Uint8Array(256);
  /** The lines of the file's head, without the blanks at their ends. */
  readonly #headerLines: string[] = [];
  #names: { delimiter: string; all: Set<string>; inOrder: string; sorted: string; lengths: number[] } | undefined;

  constructor(plan: Plan, cursor: Cursor) {
    this.#plan = plan;
    this.#cursor = cursor;
    this.#mayBeginWith("\ufeff");
    if (plan.format === "fixed") this.initials[FORM_FEED] = 1;
    if (plan.comment !== undefined) this.#mayBeginWith(plan.comment);
    if (plan.skipPattern) this.initials.fill(1);
  }

  #mayBeginWith(text: string): void {
    const code = text.charCodeAt(0);
    // Which code stands for a character beyond ASCII depends on the window.
    if (code < OTHER) this.initials[code] = 1;
    else this.initials.fill(1, OTHER)[0x20] ||= /^\s/.test(text) && code !== 0xfeff ? 1 : 0;
  }

  /** Takes note of a line of the head, so that a later copy is known. */
  remember(start: number, end: number): void {
    const { text, codes } = this.#cursor.window;
    if (codes[start] === FORM_FEED) start++;
    const line = text.slice(start, skipBlanksBack(codes, start, end));
    if (line === "" || this.#headerLines.length === MOST_HEADER_LINES) return;
    // A line of figures that was skipped once may be data the next time.
    if (!this.#plan.skipRepeatedHeaders && /^[\d\s,.;|+-]*$/.test(line)) return;
    this.#headerLines.push(detach(line));
    this.initials[codes[start]!] = this.initials[FORM_FEED] = 1;
  }

  /** The same for a CSV header's names, which another export may quote, capitalize or order otherwise. */
  rememberNames(names: readonly string[], delimiter: string, quote: string): void {
    const folded = names.map((name) => name.toLowerCase());
    const { length } = names.join(delimiter);
    const [inOrder, sorted] = [folded.join("\n"), folded.toSorted().join("\n")];
    if (!/\p{L}/u.test(inOrder)) return;
    this.#names = { delimiter, all: new Set(folded), inOrder, sorted, lengths: [length, length + names.length * 2] };
    for (const name of [quote, ...folded]) [name, name.toUpperCase()].forEach((one) => one && this.#mayBeginWith(one));
  }

  /** Where the line begins without a byte-order mark, which joining files leaves there, or a report's page break. */
  afterMark(start: number): number {
    const { text, codes, bytes, byteView, encoding } = this.#cursor.window;
    if (codes[start] === FORM_FEED && this.#plan.format === "fixed" && this.#plan.dropsPageBreaks) return start + 1;
    if (!byteView) return text.charCodeAt(start) === 0xfeff ? start + 1 : start;
    const isMark = bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf;
    return isMark && encoding.kind === "utf-8" ? start + 3 : start;
  }

  /** For a fast path: nothing here has a say about the line. */
  isPlain(start: number, end: number): boolean {
    if (this.#cursor.window.codes[start] === FORM_FEED) return false;
    return this.afterMark(start) === start && !this.passesOver(start, end, true) && !this.headerCopy(start, end);
  }

  /** The fault of a line that `isAhead` of the cursor waits until that has come, and knows the line's number. */
  passesOver(start: number, end: number, isAhead = false): boolean {
    const { comment, skipPattern, skipRepeatedHeaders } = this.#plan;
    const { window } = this.#cursor;
    if (comment !== undefined && comment.length <= end - start) {
      if (window.byteView ? window.slice(start, end).startsWith(comment) : window.text.startsWith(comment, start)) {
        return true;
      }
    }
    try {
      if (skipPattern && testRegex(skipPattern, window.slice(start, end))) return true;
    } catch (caught) {
      return isAhead || this.#cursor.failAt(start, end, asFault(caught));
    }
    return skipRepeatedHeaders === true && this.headerCopy(start, end) === "same";
  }

  /** Whether the line repeats one of the head. Undefined too where `skipRepeatedHeaders` says that it is data. */
  headerCopy(start: number, end: number): "same" | "reordered" | undefined {
    const { text, codes } = this.#cursor.window;
    if (!this.initials[codes[start]!] || this.#plan.skipRepeatedHeaders === false) return undefined;
    if (codes[start] === FORM_FEED) start++;
    const length = skipBlanksBack(codes, start, end) - start;
    for (const line of this.#headerLines) if (line.length === length && text.startsWith(line, start)) return "same";
    const names = this.#names;
    if (!names || (length !== names.lengths[0] && length !== names.lengths[1])) return undefined;
    const line = text.slice(start, start + length);
    const nameIn = (cell: string) => (length === names.lengths[0] ? cell : cell.slice(1, -1)).toLowerCase();
    // In a narrow file many rows are as long as the header, and their first cell tells them from it.
    const firstEnd = line.indexOf(names.delimiter);
    if (!names.all.has(nameIn(firstEnd < 0 ? line : line.slice(0, firstEnd)))) return undefined;
    const found = line.split(names.delimiter).map(nameIn);
    if (found.join("\n") === names.inOrder) return "same";
    return found.sort().join("\n") === names.sorted ? "reordered" : undefined;
  }
}

export function repeatedHeader(copy: "same" | "reordered"): Fault {
  if (copy === "reordered") {
    return new Fault(
      "repeated-header",
      "found the header's names in another order, so the rows below it may have other columns",
    );
  }
  return new Fault("repeated-header", "found a copy of the header").advise(
    '"skipRepeatedHeaders": true skips such lines',
    { skipRepeatedHeaders: true },
  );
}
