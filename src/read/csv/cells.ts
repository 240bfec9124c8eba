// The CSV scanner: finds the cells of one row.
//
// A cell is quoted if a quote is its first character, blanks aside; a quote anywhere else is data.
// After a fault the scan goes on to the row's end, so that the next row can still be read.

import type { CsvPlan } from "../../layout/plan.ts";
import { Fault, type Hint } from "../../spec/fault.ts";
import { MOST_FIELDS } from "../../spec/limits.ts";
import { isBlank, skipBlanks, SPACE, trimBlanks } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import { Window } from "../../text/window.ts";
import type { Field } from "../../values/field.ts";
import type { Spot } from "../cursor.ts";
import { type LineFinder, TextSearch, UNFINISHED } from "../lines.ts";
import { ABSENT } from "./header_match.ts";

// Kinds of cell. Up to QUOTED, the text between `starts` and `ends` reads the same quoted or not.
export const PLAIN = 0;
export const QUOTED = 1;
export const QUOTED_WITH_BLANKS = 2;
export const QUOTED_WITH_ESCAPES = 3;
export const PLAIN_WITH_ESCAPES = 4;

export type Search = Pick<TextSearch, "watch" | "next">;

export abstract class Cells {
  window: Window = new Window();
  /** The number of cells. */
  length = 0;
  starts: Int32Array = new Int32Array(16);
  ends: Int32Array = new Int32Array(16);
  kinds: Uint8Array = new Uint8Array(16);
  /** Where the row begins and ends, where the next begins, and the line ends inside it. */
  start = 0;
  end = 0;
  next = 0;
  breaks = 0;
  fault: Fault | undefined;
  /** The index that `fault` is at. */
  faultAt = 0;
  readonly #plan: CsvPlan;
  readonly #lines: LineFinder;
  readonly #quote: number;
  readonly #allowsBlanks: boolean;
  #delimiter = "";
  /** Its code, if that alone ends a plain cell. Most cells are too short for a search to pay. */
  #mark = 0;
  #delimiters: Search = new TextSearch("");

  constructor(plan: CsvPlan, lines: LineFinder) {
    this.#plan = plan;
    this.#lines = lines;
    this.#quote = plan.quote ? plan.quote.charCodeAt(0) : -1;
    this.#allowsBlanks = plan.defaults.trim !== "none" && !plan.strict;
  }

  get delimiter(): string {
    return this.#delimiter;
  }

  set delimiter(delimiter: string) {
    this.#delimiter = delimiter;
    const { escape, mergeDelimiters, maxCells = Infinity, quote } = this.#plan;
    const isPlain = !escape && !mergeDelimiters && maxCells === Infinity && quote <= "~";
    this.#mark = isPlain && /^[\t!-~]$/.test(delimiter) ? delimiter.charCodeAt(0) : 0;
    this.#delimiters = this.searchFor(delimiter);
    this.watch(this.window);
  }

  watch(window: Window): void {
    this.window = window;
    this.#delimiters.watch(window.text);
  }

  /** False if the row does not end in this window. A quote that is open after `mostBreaks` lines is a fault. */
  scan(from: number, mostBreaks = Infinity): boolean {
    const { text, codes } = this.window;
    const { escape, escapeOnlyQuotes, multiline, mergeDelimiters, maxCells } = this.#plan;
    this.begin(from);
    this.end = this.#lines.find(from);
    for (let at = from; this.end !== UNFINISHED; at += this.#delimiter.length) {
      if (this.#mark && (at = this.#addPlainCells(at)) > this.end) break;
      if (mergeDelimiters) {
        while (at < this.end && this.#delimiters.next(at) === at) at += this.#delimiter.length;
        if (at >= this.end && this.length > 0) break;
      }
      const first = codes[at]! <= SPACE ? this.#afterBlanks(at) : at;
      if (first < this.end && text.charCodeAt(first) === this.#quote) {
        at = this.#quotedCell(first, multiline ? mostBreaks : 0);
      } else if (this.length + 1 === maxCells) {
        this.add(at, at = this.end, escape && !escapeOnlyQuotes ? PLAIN_WITH_ESCAPES : PLAIN);
      } else if (escape && !escapeOnlyQuotes) at = this.escapedCell!(at);
      else this.add(at, at = Math.min(this.#delimiters.next(at), this.end), PLAIN);
      if (at === this.end) break;
    }
    if (this.#plan.trailingDelimiter && this.length > 1 && this.indexOf(this.length - 1) === this.end) this.length--;
    this.next = this.#lines.next;
    return this.end !== UNFINISHED;
  }

  /** Takes cells up to one that may be quoted, and gives where that begins; or an index past the row's end. */
  #addPlainCells(at: number): number {
    const { window: { codes }, starts, ends, kinds, end } = this;
    const mark = this.#mark;
    const quote = this.#quote;
    let cell = this.length;
    for (; at < end && codes[at]! > SPACE && codes[at] !== quote && cell < kinds.length; at++) {
      starts[cell] = at;
      while (at < end && codes[at] !== mark) at++;
      ends[cell] = at;
      kinds[cell++] = PLAIN;
    }
    this.length = cell;
    return at;
  }

  protected begin(start: number): void {
    this.length = this.breaks = 0;
    this.fault = undefined;
    this.start = start;
  }

  /** Cells past the row's end are blank. Throws a Fault. */
  abstract read(field: Field, cell: number): unknown;

  protected searchFor(delimiter: string): Search {
    return new TextSearch(delimiter);
  }

  protected nextDelimiter(from: number): number {
    return this.#delimiters.next(from);
  }

  /** Under `escape`: adds the unquoted cell at `start`, and gives the index after it. */
  protected escapedCell?(start: number): number;

  /** For text between a closing quote and the end of its cell. */
  protected strayQuoteHint?(close: number, end: number): Hint | undefined;

  /** Makes room for so many cells. */
  reserve(count: number): void {
    const { starts, ends, kinds } = this;
    if (count <= kinds.length) return;
    (this.starts = new Int32Array(count)).set(starts);
    (this.ends = new Int32Array(count)).set(ends);
    (this.kinds = new Uint8Array(count)).set(kinds);
  }

  protected add(start: number, end: number, kind: number): void {
    const cell = this.length;
    if (cell === MOST_FIELDS) return this.#fail(new Fault("limit", [`at most ${cell} cells`, "more"]), start);
    if (cell === this.kinds.length) this.reserve(Math.min(cell * 2, MOST_FIELDS));
    this.starts[cell] = start;
    this.ends[cell] = end;
    this.kinds[cell] = kind;
    this.length++;
  }

  #fail(fault: Fault, index: number): void {
    if (this.fault) return;
    this.fault = fault;
    this.faultAt = index;
  }

  #afterBlanks(at: number): number {
    if (!this.#allowsBlanks) return at;
    return skipBlanks(this.window.codes, at, Math.min(this.end, this.#delimiters.next(at)));
  }

  /** Takes the next line into the row. False if there is none. */
  protected joinLine(): boolean {
    const lines = this.#lines;
    if (lines.next >= lines.stop && this.window.last) return false;
    this.breaks++;
    this.end = lines.find(lines.next);
    return true;
  }

  /** Gives the index of the delimiter or line end after the cell. */
  #quotedCell(open: number, mostBreaks: number): number {
    const { text, codes } = this.window;
    const { quote, escape, escapeOnlyQuotes } = this.#plan;
    const breaksBefore = this.breaks;
    let escaped = false;
    let close = open;
    for (;;) {
      const from = close + 1;
      close = text.indexOf(quote, from);
      while (close < 0 || close > this.end) {
        if (this.breaks >= mostBreaks || !this.joinLine()) return this.#unclosed(open);
        if (this.end === UNFINISHED) return UNFINISHED;
      }
      let escapes = 0;
      while (escape && close - escapes > from && text[close - escapes - 1] === escape) escapes++;
      if (escapeOnlyQuotes ? escapes === 0 : escapes % 2 === 0) {
        if (text.charCodeAt(close + 1) !== this.#quote) break;
        close++;
      }
      escaped = true;
    }
    if (escaped || (escape && text.slice(open, close).includes(escape))) {
      this.add(open + 1, close, QUOTED_WITH_ESCAPES);
    } else {
      const hasOuterBlanks = isBlank(codes[open + 1]!) || isBlank(codes[close - 1]!);
      this.add(open + 1, close, hasOuterBlanks ? QUOTED_WITH_BLANKS : QUOTED);
    }

    const end = Math.min(this.#delimiters.next(close + 1), this.end);
    if (end > close + 1 && this.#afterBlanks(close + 1) < end) {
      const found = show(this.window.excerpt(close + 1, end));
      if (this.breaks > breaksBefore) {
        this.#fail(
          new Fault("unclosed-quote", `found a quote that closes lines later, before ${found}`).see("multiline"),
          open,
        );
      } else {
        const fault = new Fault("stray-quote", [
          `${show(this.#delimiter)} or the line's end after the closing quote`,
          found,
        ]);
        this.#fail(fault.with(this.strayQuoteHint?.(close, end)), close + 1);
      }
    }
    return end;
  }

  #unclosed(open: number): number {
    const { multiline } = this.#plan;
    const fault = new Fault("unclosed-quote", `found a quote that is not closed${multiline ? "" : " on its line"}`);
    this.#fail(
      fault.with(
        multiline && ['if no cell spans lines, "multiline": false keeps the rows after it', { multiline: false }],
      ),
      open,
    );
    this.add(open + 1, this.end, QUOTED_WITH_BLANKS);
    return this.end;
  }

  /** Where the cell begins, its quote included. */
  indexOf(cell: number): number {
    if (cell >= this.length) return this.end;
    return this.starts[cell]! - (this.kinds[cell] === PLAIN || this.kinds[cell] === PLAIN_WITH_ESCAPES ? 0 : 1);
  }

  isBlankCell(cell: number): boolean {
    return skipBlanks(this.window.codes, this.starts[cell]!, this.ends[cell]!) === this.ends[cell];
  }

  /** Has nothing but blanks and delimiters. */
  get isBlank(): boolean {
    for (let cell = 0; cell < this.length; cell++) {
      if (this.kinds[cell] !== PLAIN || !this.isBlankCell(cell)) return false;
    }
    return !this.fault;
  }

  /** Where a cell is; or without one, the row's fault or its start. The row begins on `firstLine`. */
  spotOf(cell: number | undefined, firstLine: number, headers: readonly string[] | undefined): Spot {
    const { fault } = this;
    const index = cell !== undefined ? this.indexOf(cell) : fault ? this.faultAt : this.start;
    if (cell === undefined && fault && fault.code !== "length") {
      for (cell = this.length - 1; cell > 0 && this.indexOf(cell) > index;) cell--;
    }
    let [line, lineStart] = [firstLine, this.start];
    for (; line < firstLine + this.breaks && this.#lines.find(lineStart) < index; line++) lineStart = this.#lines.next;
    const before = this.window.text.slice(lineStart, index);
    const column = before.length - (before.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0) + 1;
    if (cell === undefined || cell === ABSENT) return { index, line, column };
    return { index, line, column, cell: cell + 1, header: headers?.[cell], found: this.typedAt(cell) };
  }

  /** As `textAt`, but as it was typed, and for a row that may be at fault. */
  typedAt(cell: number): string {
    if (cell >= this.length) return "";
    const text = this.window.excerpt(this.starts[cell]!, this.ends[cell]!);
    const { quote, escape } = this.#plan;
    return this.kinds[cell] === PLAIN ? trimBlanks(text) : escape ? text : text.replaceAll(quote + quote, quote);
  }

  usedLength(): number {
    let length = this.length;
    while (length > 0 && this.isBlankCell(length - 1)) length--;
    return length;
  }

  textAt(position: number): string {
    return this.read(this.#plan.textField, position) as string;
  }

  whole(): string[] {
    const cells = new Array<string>(this.length);
    for (let cell = 0; cell < cells.length; cell++) cells[cell] = this.textAt(cell);
    return cells;
  }
}
