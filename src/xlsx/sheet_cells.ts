// Gathers cells from the XML of a sheet, and text from that of the shared strings.

import { detach, show } from "../text/show.ts";
import { checkCellSize, checkLimit, damaged, type Limits, SHEET } from "./limits.ts";
import { type NumberFormat, numberText } from "./number_format.ts";
import { type Attributes, unescapedText, type XmlListener } from "./xml.ts";

/** A string is text. Anything else has its `value` in the one spelling that `sheet_text.ts` knows it by. */
export type Cell = string | { readonly value: string };

/** A row that holds something. Its last cell is not empty. */
export interface SheetRow {
  readonly line: number;
  readonly cells: readonly (Cell | undefined)[];
}

/** What all the sheets of a workbook share. */
export interface Lookups {
  readonly strings: readonly string[];
  /** By style. */
  readonly formats: readonly NumberFormat[];
  readonly system: 1900 | 1904;
}

/** The value of a formula that has no result. */
export const NO_RESULT = "=";
export const ERROR_VALUE = /^#(?:N\/A|GETTING_DATA|[A-Z/0]+[!?])$/;

/** Joins the runs of a text, without the readings that Japanese text carries. */
class TextListener implements XmlListener {
  #text = "";
  #isWanted = false;
  #inReading = false;

  open(name: string, _attributes: () => Attributes): void {
    if (name === "rPh") this.#inReading = true;
    this.#isWanted = (name === "t" || name === "v") && !this.#inReading;
  }

  close(name: string): void {
    if (name === "rPh") this.#inReading = false;
    this.#isWanted = false;
  }

  text(text: string): void {
    if (this.#isWanted) checkCellSize((this.#text += text).length);
  }

  protected take(): string {
    const text = this.#text;
    this.#text = "";
    return unescapedText(text);
  }
}

export class StringsListener extends TextListener {
  readonly strings: string[] = [];

  override close(name: string): void {
    super.close(name);
    if (name === "si") this.strings.push(detach(this.take()));
  }
}

export class SheetListener extends TextListener {
  /** Those that are whole, for the caller to take. */
  readonly rows: SheetRow[] = [];
  readonly #lookups: Lookups;
  readonly #limits: Limits;
  #line = 0;
  #width = 0;
  #column = -1;
  #cells: (Cell | undefined)[] | undefined;
  #attributes: Attributes = {};
  #hasFormula = false;
  #hasValue = false;

  constructor(lookups: Lookups, limits: Limits) {
    super();
    [this.#lookups, this.#limits] = [lookups, limits];
  }

  /** The row that is being read. */
  get line(): number {
    return Math.max(this.#line, 1);
  }

  override open(name: string, attributes: () => Attributes): void {
    // Some programs give a text twice, in both of these.
    if (name === "v" || name === "is") this.take();
    super.open(name, attributes);
    if (name === "c" && this.#cells) this.#beginCell(attributes());
    else if (name === "v" || name === "is") this.#hasValue = true;
    else if (name === "f") this.#hasFormula = true;
    else if (name === "row") {
      const line = Number(attributes().r ?? this.#line + 1);
      if (!(Number.isInteger(line) && line > this.#line)) {
        throw damaged(`its rows are out of order after ${this.#line}`);
      }
      [this.#line, this.#column, this.#cells] = [line, -1, []];
    }
  }

  override close(name: string): void {
    super.close(name);
    const cells = this.#cells;
    if (name === "c" && cells) {
      const cell = this.#cell(this.take());
      if (cell === "") return;
      checkLimit(this.#limits, "rows", this.#line);
      checkLimit(this.#limits, "cells", this.#line * (this.#width = Math.max(this.#width, this.#column + 1)));
      cells[this.#column] = cell;
    } else if (name === "row") {
      if (cells?.length) this.rows.push({ line: this.#line, cells });
      this.#cells = undefined;
    }
  }

  #beginCell(attributes: Attributes): void {
    this.#attributes = attributes;
    this.#hasFormula = this.#hasValue = false;
    this.take();
    const column = this.#column = attributes.r ? columnOf(attributes.r) : this.#column + 1;
    if (column < 0 || column >= SHEET.columns || this.#cells![column] !== undefined) {
      throw damaged(`row ${this.#line} has a cell that is out of place`);
    }
  }

  #cell(text: string): Cell {
    const { t: type = "n", s: style = 0 } = this.#attributes;
    const isText = type === "str" || type === "inlineStr";
    const stored = isText ? text : text.trim();
    if (stored === "") return this.#hasFormula && !(isText && this.#hasValue) ? { value: NO_RESULT } : "";
    if (isText) return text;
    const { strings, formats, system } = this.#lookups;
    let value: string | undefined;
    if (type === "s") {
      const shared = strings[Number(stored)];
      if (shared !== undefined) return shared;
    } else if (type === "n") value = numberText(stored, formats[Number(style)] ?? 0, system);
    else if (type === "b") value = /^(1|true)$/i.test(stored) ? "TRUE" : /^(0|false)$/i.test(stored) ? "FALSE" : value;
    else if (type === "e") value = ERROR_VALUE.test(stored) ? stored : "#UNKNOWN!";
    else if (type === "d") value = /^T?(\d+[-:][-\d:.T]*)Z?$/.exec(stored)?.[1];
    if (value !== undefined) return { value };
    // Programs store NaN and infinities, for which Excel has only this.
    if (type === "n") return { value: "#NUM!" };
    throw damaged(`row ${this.#line} has ${show(stored)} in a cell of the type ${show(type)}`);
  }
}

/** From 0, for a reference such as `AB12`. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0, letter; (letter = (reference.charCodeAt(at) | 0x20) - 0x60) > 0; at++) column = column * 26 + letter;
  return column - 1;
}
