// The CSV scanner: finds the cells of one row, and gives their values.
//
// A cell is quoted if a quote is its first character, blanks aside; a quote anywhere else is data.
// After a fault the scan goes on to the row's end, so that the next row can still be read.

import type { CsvPlan } from "../../layout/plan.ts";
import { asFault, Fault } from "../../spec/errors.ts";
import { LIMITS } from "../../spec/limits.ts";
import type { RawRecord } from "../../structure/choose.ts";
import type { RecordType, Slot } from "../../structure/record_type.ts";
import { isBlank, skipBlanks, SPACE, trimBlanks } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import { Window } from "../../text/window.ts";
import type { Conventions } from "../../values/conventions.ts";
import { type Field, hasConvention } from "../../values/field.ts";
import { readValue } from "../../values/read_value.ts";
import { type LineFinder, TextSearch, UNFINISHED } from "../lines.ts";
import { PartScanner } from "./continued.ts";
import { unescaped } from "./escapes.ts";

// Kinds of cell. Up to QUOTED, the text between `starts` and `ends` reads the same quoted or not.
export const PLAIN = 0;
export const QUOTED = 1;
export const QUOTED_WITH_BLANKS = 2;
export const QUOTED_WITH_ESCAPES = 3;
export const PLAIN_WITH_ESCAPES = 4;

export class Row implements RawRecord {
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
  conventions: Conventions | undefined;
  /** How the first line ends, unless `eol` says. One that ends otherwise needs a look. */
  lineEnd = "";
  /** Under a header: by type index, the cell of each position. */
  cellsByType: readonly (readonly number[])[] | undefined;
  /** Where the layout has a terminator, a continuation or free text. */
  readonly parts: PartScanner | undefined;
  readonly #plan: CsvPlan;
  readonly #lines: LineFinder;
  /** How cells read where the layout has no field for them. */
  readonly #textField: Field;
  readonly #quote: number;
  readonly #allowsBlanks: boolean;
  #delimiter = "";
  #delimiters: Pick<TextSearch, "watch" | "next"> = new TextSearch("");
  readonly #quotes: TextSearch;

  constructor(plan: CsvPlan, lines: LineFinder, textField: Field) {
    this.#plan = plan;
    this.#lines = lines;
    this.parts = plan.hasParts ? new PartScanner(plan, lines) : undefined;
    this.#textField = textField;
    this.#quote = plan.quote ? plan.quote.charCodeAt(0) : -1;
    this.#allowsBlanks = plan.defaults.trim !== "none" && !plan.strict;
    this.#quotes = new TextSearch(plan.quote);
  }

  get delimiter(): string {
    return this.#delimiter;
  }

  set delimiter(delimiter: string) {
    this.#delimiter = delimiter;
    this.#delimiters = this.#plan.mergeDelimiters && delimiter === " " ? new BlankSearch() : new TextSearch(delimiter);
    this.watch(this.window);
  }

  watch(window: Window): void {
    this.window = window;
    this.#delimiters.watch(window.text);
    this.#quotes.watch(window.text);
  }

  nextQuote(from: number): number {
    return this.#quotes.next(from);
  }

  /** False if the row does not end in this window. A quote that is open after `mostBreaks` lines is a fault. */
  scan(from: number, mostBreaks = Infinity): boolean {
    const { text, codes } = this.window;
    const { escape, escapeOnlyQuotes, multiline, mergeDelimiters, maxCells } = this.#plan;
    this.length = this.breaks = 0;
    this.fault = undefined;
    this.start = from;
    if (this.parts) return this.#scanParts(this.parts);
    this.end = this.#lines.find(from);
    for (let at = from; this.end !== UNFINISHED; at += this.#delimiter.length) {
      if (mergeDelimiters) {
        while (at < this.end && this.#delimiters.next(at) === at) at += this.#delimiter.length;
        if (at >= this.end && this.length > 0) break;
      }
      const first = codes[at]! <= SPACE ? this.#afterBlanks(at) : at;
      if (first < this.end && text.charCodeAt(first) === this.#quote) {
        at = this.#quotedCell(first, multiline ? mostBreaks : 0);
      } else if (this.length + 1 === maxCells) {
        this.#add(at, at = this.end, escape && !escapeOnlyQuotes ? PLAIN_WITH_ESCAPES : PLAIN);
      } else if (escape && !escapeOnlyQuotes) at = this.#escapedCell(at);
      else this.#add(at, at = Math.min(this.#delimiters.next(at), this.end), PLAIN);
      if (at === this.end) break;
    }
    this.next = this.#lines.next;
    return this.end !== UNFINISHED;
  }

  #scanParts(scanner: PartScanner): boolean {
    if (!scanner.scan(this.window, this.start)) return false;
    [this.end, this.next, this.breaks] = [scanner.end, scanner.next, scanner.breaks];
    for (const part of scanner.parts) {
      part.firstCell = this.length;
      for (let at = part.start;; at += this.#delimiter.length) {
        this.#add(at, at = Math.min(this.#delimiters.next(at), part.end), PLAIN);
        if (at === part.end) break;
      }
    }
    return true;
  }

  get isTerminated(): boolean {
    return !!this.parts?.isTerminated;
  }

  /** Lines from this row's first to the next row's. */
  get lineCount(): number {
    return this.breaks + (this.parts?.endsLine === false ? 0 : 1);
  }

  /** Makes room for so many cells. */
  reserve(count: number): void {
    const { starts, ends, kinds } = this;
    if (count <= kinds.length) return;
    (this.starts = new Int32Array(count)).set(starts);
    (this.ends = new Int32Array(count)).set(ends);
    (this.kinds = new Uint8Array(count)).set(kinds);
  }

  #add(start: number, end: number, kind: number): void {
    const cell = this.length;
    if (cell === LIMITS.fields) return this.#fail("limit", `expected at most ${cell} cells, found more`, start);
    if (cell === this.kinds.length) this.reserve(cell * 2);
    this.starts[cell] = start;
    this.ends[cell] = end;
    this.kinds[cell] = kind;
    this.length++;
  }

  #fail(code: "quote" | "limit", problem: string, index: number): void {
    if (this.fault) return;
    this.fault = new Fault(code, problem);
    this.faultAt = index;
  }

  #afterBlanks(at: number): number {
    if (!this.#allowsBlanks) return at;
    return skipBlanks(this.window.codes, at, Math.min(this.end, this.#delimiters.next(at)));
  }

  /** Takes the next line into the row. False if there is none. */
  #joinLine(): boolean {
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
        if (this.breaks >= mostBreaks || !this.#joinLine()) return this.#unclosed(open);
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
      this.#add(open + 1, close, QUOTED_WITH_ESCAPES);
    } else {
      const hasOuterBlanks = isBlank(codes[open + 1]!) || isBlank(codes[close - 1]!);
      this.#add(open + 1, close, hasOuterBlanks ? QUOTED_WITH_BLANKS : QUOTED);
    }

    const end = Math.min(this.#delimiters.next(close + 1), this.end);
    if (end > close + 1 && this.#afterBlanks(close + 1) < end) {
      const found = show(this.window.excerpt(close + 1, end));
      if (this.breaks > breaksBefore) {
        this.#fail("quote", `found a quote that closes lines later, before ${found}; see "multiline"`, open);
      } else {
        const problem = `expected ${show(this.#delimiter)} or the line's end after the closing quote, found ${found}`;
        this.#fail("quote", `${problem}; see "delimiter", "quote" and "escape"`, close + 1);
      }
    }
    return end;
  }

  #unclosed(open: number): number {
    const hint = this.#plan.multiline
      ? '; if no cell spans lines, "multiline": false keeps the rows after it'
      : " on its line";
    this.#fail("quote", `found a quote that is not closed${hint}`, open);
    this.#add(open + 1, this.end, QUOTED_WITH_BLANKS);
    return this.end;
  }

  #escapedCell(start: number): number {
    const { text } = this.window;
    const { escape, multiline } = this.#plan;
    let kind = PLAIN;
    let at = start;
    while (at < this.end && at !== this.#delimiters.next(at)) {
      if (text[at++] !== escape) continue;
      kind = PLAIN_WITH_ESCAPES;
      if (at < this.end) at++;
      else if (multiline) {
        const next = this.#lines.next;
        if (this.#joinLine()) at = next;
      }
    }
    this.#add(start, at, kind);
    return this.end === UNFINISHED ? UNFINISHED : at;
  }

  /** Cells past the row's end are blank. Throws a Fault. */
  read(field: Field, cell: number): unknown {
    if (cell >= this.length) return readValue(field, this.window, 0, 0);
    const kind = this.kinds[cell]!;
    if (kind !== PLAIN && kind !== PLAIN_WITH_ESCAPES && !this.#plan.quotedNulls) field = neverNull(field);
    try {
      if (kind > QUOTED_WITH_BLANKS) return this.#readEscaped(field, cell, kind === QUOTED_WITH_ESCAPES);
      return readValue(field, this.window, this.starts[cell]!, this.ends[cell]!, kind !== PLAIN, this.conventions);
    } catch (caught) {
      if (!asFault(caught).unsettled) this.conventions?.undoChoice();
      throw caught;
    } finally {
      this.conventions?.keepChoice();
    }
  }

  #readEscaped(field: Field, cell: number, quoted: boolean): unknown {
    const { escape, escapeSequences } = this.#plan;
    let raw = this.window.text.slice(this.starts[cell], this.ends[cell]);
    if (escapeSequences) {
      // Nulls are told before the escapes go, so that `\N` differs from `\\N`.
      if (field.nulls.includes(raw) || (raw === `${escape}N` && field.optional)) return null;
      if (raw === `${escape}N` && this.#plan.types.length === 0) return raw;
      if (raw === `${escape}N` && field !== this.#textField) {
        throw new Fault(
          "value",
          `expected a value of type ${field.type}, found ${raw}; "optional" would read it as null`,
        );
      }
      if (!quoted && field.trimStart) raw = raw.replace(/^ +/, "");
      if (!quoted && field.trimEnd && raw.endsWith(" ")) {
        raw = raw.slice(0, trimBlanks(`.${raw}`).length - (raw.trimEnd().endsWith(escape) ? 0 : 1));
      }
      field = neverNull(field);
    }
    const text = unescaped(raw, quoted, this.#plan, this.#delimiter);
    const isPlainText = field.type === "string" && !field.values && !field.formulaText && field.nulls.length === 0;
    if (quoted && isPlainText) return text;
    return readValue(field, Window.of(text), 0, text.length, quoted || escapeSequences, this.conventions);
  }

  /** The cell that a position of the type is in. */
  cellOf(position: number, type: RecordType | undefined): number {
    return type && this.cellsByType ? this.cellsByType[type.index]![position] ?? position : position;
  }

  value(slot: Slot, position: number, type: RecordType): unknown {
    if (slot.takesRest) {
      const text = this.parts!.textFrom(position, this.indexOf(position));
      return readValue(slot.field!, Window.of(text), 0, text.length, false, this.conventions);
    }
    return this.read(slot.field!, this.cellOf(position, type));
  }

  peek(slot: Slot, position: number, type: RecordType): unknown {
    const { conventions } = this;
    if (hasConvention(slot.field!)) this.conventions = conventions!.scratch(slot.field!);
    try {
      return this.value(slot, position, type);
    } finally {
      this.conventions = conventions;
    }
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

  usedLength(): number {
    let length = this.length;
    while (length > 0 && this.isBlankCell(length - 1)) length--;
    return length;
  }

  has(position: number, text: string): boolean {
    return this.textAt(position) === text;
  }

  textAt(position: number): string {
    return this.read(this.#textField, position) as string;
  }

  whole(): string[] {
    const cells = new Array<string>(this.length);
    for (let cell = 0; cell < cells.length; cell++) cells[cell] = this.textAt(cell);
    return cells;
  }
}

const textOnly = new WeakMap<Field, Field>();

/** The field as it reads a cell that cannot be null. */
function neverNull(field: Field): Field {
  if (!textOnly.has(field)) textOnly.set(field, { ...field, optional: false, nulls: [] });
  return textOnly.get(field)!;
}

/** Finds spaces and tabs alike. */
class BlankSearch {
  readonly #spaces = new TextSearch(" ");
  readonly #tabs = new TextSearch("\t");

  watch(text: string): void {
    this.#spaces.watch(text);
    this.#tabs.watch(text);
  }

  next(from: number): number {
    return Math.min(this.#spaces.next(from), this.#tabs.next(from));
  }
}
