// One CSV row as a record: the values of its cells, by any layout.

import type { CsvPlan } from "../../layout/plan.ts";
import type { Hint } from "../../spec/fault.ts";
import type { RawRecord } from "../../structure/choose.ts";
import type { RecordType, Slot } from "../../structure/record_type.ts";
import { skipBlanks, trimBlanks } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import { Window } from "../../text/window.ts";
import type { Conventions } from "../../values/conventions.ts";
import { type Field, hasConvention } from "../../values/field.ts";
import { withoutGuard } from "../../values/formula_guard.ts";
import { readValue, requiredFault } from "../../values/read_value.ts";
import { type LineFinder, TextSearch, UNFINISHED } from "../lines.ts";
import { Cells, PLAIN, PLAIN_WITH_ESCAPES, QUOTED_WITH_BLANKS, QUOTED_WITH_ESCAPES, type Search } from "./cells.ts";
import { PartScanner } from "./continued.ts";
import { DELIMITERS } from "./dialect.ts";
import { unescaped } from "./escapes.ts";

export class Row extends Cells implements RawRecord {
  conventions: Conventions | undefined;
  /** How the first line ends, unless `eol` says. One that ends otherwise needs a look. */
  lineEnd = "";
  /** Under a header: by type index, the cell of each position. */
  cellsByType: readonly (readonly number[])[] | undefined;
  /** Where the layout has a terminator, a continuation or free text. */
  readonly parts: PartScanner | undefined;
  readonly #plan: CsvPlan;
  readonly #lines: LineFinder;
  readonly #quotes: TextSearch;

  constructor(plan: CsvPlan, lines: LineFinder) {
    super(plan, lines);
    this.#plan = plan;
    this.#lines = lines;
    this.#quotes = new TextSearch(plan.quote);
    this.parts = plan.hasParts ? new PartScanner(plan, lines) : undefined;
  }

  override watch(window: Window): void {
    super.watch(window);
    this.#quotes.watch(window.text);
  }

  nextQuote(from: number): number {
    return this.#quotes.next(from);
  }

  override scan(from: number, mostBreaks = Infinity): boolean {
    const scanner = this.parts;
    if (!scanner) return super.scan(from, mostBreaks);
    this.begin(from);
    if (!scanner.scan(this.window, this.start)) return false;
    [this.end, this.next, this.breaks] = [scanner.end, scanner.next, scanner.breaks];
    for (const part of scanner.parts) {
      part.firstCell = this.length;
      for (let at = part.start;; at += this.delimiter.length) {
        this.add(at, at = Math.min(this.nextDelimiter(at), part.end), PLAIN);
        if (at === part.end) break;
      }
    }
    return true;
  }

  protected override searchFor(delimiter: string): Search {
    return this.#plan.mergeDelimiters && delimiter === " " ? new BlankSearch() : super.searchFor(delimiter);
  }

  protected override escapedCell(start: number): number {
    const { text } = this.window;
    const { escape, multiline } = this.#plan;
    let kind = PLAIN;
    let at = start;
    while (at < this.end && at !== this.nextDelimiter(at)) {
      if (text[at++] !== escape) continue;
      kind = PLAIN_WITH_ESCAPES;
      if (at < this.end) at++;
      else if (multiline) {
        const next = this.#lines.next;
        if (this.joinLine()) at = next;
      }
    }
    this.add(start, at, kind);
    return this.end === UNFINISHED ? UNFINISHED : at;
  }

  protected override strayQuoteHint(close: number, end: number): Hint | undefined {
    const { text, codes } = this.window;
    const next = text[close + 1]!;
    const quoting = "a cell that holds quotes needs outer quotes, and its inner ones doubled";
    if (skipBlanks(codes, close + 1, end) === end) return undefined;
    if (!this.#plan.escape && text[close - 1] === "\\") {
      return ['if a backslash escapes quotes, set "escape"', { escape: "\\" }];
    }
    if (!DELIMITERS.includes(next)) return [quoting];
    return [`if ${show(next)} separates the cells, set "delimiter", but otherwise ${quoting}`, { delimiter: next }];
  }

  get isTerminated(): boolean {
    return !!this.parts?.isTerminated;
  }

  /** Why a row may have more cells than it should. */
  get splitHint(): Hint | undefined {
    return [`a cell that holds ${show(this.delimiter)} needs quotes`];
  }

  /** Lines from this row's first to the next row's. */
  get lineCount(): number {
    return this.breaks + (this.parts?.endsLine === false ? 0 : 1);
  }

  read(field: Field, cell: number): unknown {
    if (cell >= this.length) return readValue(field, this.window, 0, 0);
    const kind = this.kinds[cell]!;
    if (kind !== PLAIN && kind !== PLAIN_WITH_ESCAPES && !this.#plan.quotedNulls) field = neverNull(field);
    try {
      const value = kind > QUOTED_WITH_BLANKS
        ? this.#readEscaped(field, cell, kind === QUOTED_WITH_ESCAPES)
        : readValue(field, this.window, this.starts[cell]!, this.ends[cell]!, kind !== PLAIN, this.conventions);
      return this.#plan.removesGuards && field.type === "string" && !field.values
        ? withoutGuard(value as string | null)
        : value;
    } catch (caught) {
      this.conventions?.undoChoice();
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
      if (raw === `${escape}N` && field !== this.#plan.textField) {
        throw requiredFault(field, raw);
      }
      if (!quoted && field.trimStart) raw = raw.replace(/^ +/, "");
      if (!quoted && field.trimEnd && raw.endsWith(" ")) {
        raw = raw.slice(0, trimBlanks(`.${raw}`).length - (raw.trimEnd().endsWith(escape) ? 0 : 1));
      }
      field = neverNull(field);
    }
    const text = unescaped(raw, quoted, this.#plan, this.delimiter);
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

  has(position: number, text: string): boolean {
    return this.textAt(position) === text;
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
