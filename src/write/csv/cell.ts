// One value as a CSV cell that reads back the same.

import { encodeOrRefuse } from "../encoder.ts";
import type { CsvPlan } from "../../layout/plan.ts";
import { Fault } from "../../spec/errors.ts";
import { isBlankAt, OTHER, SPACE } from "../../text/codes.ts";
import { utf8 } from "../../text/encoding.ts";
import { show } from "../../text/show.ts";
import type { Field } from "../../values/field.ts";
import { formatValue, refuseIfReadAsNull } from "../../values/write_value.ts";
import { DELIMITERS, freeDelimiters } from "../../read/csv/dialect.ts";

/** What a spreadsheet would run, in its full-width forms too; and the numbers that begin the same way. */
const FORMULA = /^(?:[\t\r]|\s*[-=+@＝＋－＠])/;
const PLAIN_NUMBER = /^[-+](?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?$/i;

export class CellWriter {
  readonly delimiter: string;
  readonly #plan: CsvPlan;
  /** Characters that make a cell need quotes. Without a declared delimiter, any candidate might mislead a reader. */
  readonly #special: RegExp;
  /** By code, 1 for a character that needs no thought. */
  readonly #common: Uint8Array;

  constructor(plan: CsvPlan) {
    const { quote, escape, eol = "" } = plan;
    this.#plan = plan;
    this.delimiter = plan.delimiter ?? freeDelimiters(plan)[0]!;
    const marks = `${plan.delimiter ?? DELIMITERS.join("")}${quote}${escape}${eol}\r\n`;
    const escaped = [...marks].map((mark) => `\\u{${mark.codePointAt(0)!.toString(16)}}`);
    this.#special = new RegExp(`[${escaped.join("")}]`, "gu");
    const isCommon = (code: number) => !plan.quoteAll && code >= SPACE && !marks.includes(String.fromCharCode(code));
    this.#common = new Uint8Array(OTHER).map((_, code) => isCommon(code) ? 1 : 0);
  }

  /** The text of a field's value, before quoting. Throws a Fault. */
  textOf(field: Field, value: unknown): string {
    const text = formatValue(field, value, this.#plan.encoding?.ebcdic ? this.#plan.encoding.page : undefined);
    if (value === null || value === undefined) return text;
    refuseIfReadAsNull(field, text, field.type === "string");
    if (!this.#plan.quote && text !== "") {
      const isTrimmed = (field.trimStart && isBlankAt(text, 0)) || (field.trimEnd && isBlankAt(text, text.length - 1));
      if (isTrimmed) throw new Fault("value", `found ${show(text)}, which needs a "quote" to keep its blanks`);
    }
    return field.type === "string" ? this.guarded(text) : text;
  }

  /** The text of a value that has no field. Throws a Fault. */
  untypedText(value: unknown): string {
    if (typeof value === "string") return this.guarded(value);
    if (value === null || value === undefined) return "";
    if (Number.isFinite(value) || typeof value === "bigint" || typeof value === "boolean") return `${value}`;
    if (value instanceof Date && value.toJSON()) return value.toJSON();
    throw new Fault("value", `expected text, a finite number, a boolean, a Date or null, found ${show(value)}`);
  }

  guarded(text: string): string {
    return this.#plan.escapeFormulas && FORMULA.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text;
  }

  /** Throws a Fault for text that the dialect or the encoding cannot hold. */
  cell(text: string, forced = false): string {
    return !forced && this.#isCommon(text) ? text : this.#protected(text, forced);
  }

  /** Printable ASCII that needs no quotes. */
  #isCommon(text: string): boolean {
    const common = this.#common;
    for (let i = 0; i < text.length; i++) if (common[text.charCodeAt(i)] !== 1) return false;
    return text !== "" && text.charCodeAt(0) !== SPACE && text.charCodeAt(text.length - 1) !== SPACE;
  }

  #protected(text: string, forced: boolean): string {
    const { quote, escape, escapeOnlyQuotes, multiline, quoteAll, eol, defaults, encoding = utf8() } = this.#plan;
    if (/[^\0-\x7f]/.test(text)) encodeOrRefuse(text, encoding);
    if (encoding.ebcdic && text.includes("\x85")) {
      throw new Fault("value", `found ${show(text)}, which holds a line break`);
    }
    const hasOuterBlanks = isBlankAt(text, 0) || (text !== "" && isBlankAt(text, text.length - 1));
    if (!forced && !quoteAll && !hasOuterBlanks && text.search(this.#special) < 0) return text;

    const refuse = (why: string) => new Fault("value", `found ${show(text)}, which ${why}`);
    if (!multiline && (eol === undefined ? /[\r\n]/.test(text) : text.includes(eol))) {
      throw refuse('holds a line break, though "multiline" is false');
    }
    if (quote) {
      if (!escape) return quote + text.replaceAll(quote, () => quote + quote) + quote;
      if (escapeOnlyQuotes && text.endsWith(escape)) throw refuse('ends in the "escape" of a closing quote');
      const escaped = escapeOnlyQuotes ? text : text.replaceAll(escape, () => escape + escape);
      return quote + escaped.replaceAll(quote, () => escape + quote) + quote;
    }
    if (forced || (hasOuterBlanks && defaults.trim !== "none")) throw refuse('needs a "quote" to read back');
    if (
      this.#plan.delimiter === undefined && DELIMITERS.some((mark) => mark !== this.delimiter && text.includes(mark))
    ) {
      throw refuse('could mislead a reader without a "quote" or a "delimiter"');
    }
    const marks = [this.delimiter, ...eol === undefined ? ["\r", "\n"] : [eol]];
    const hasMark = (mark: string) => (text + mark).indexOf(mark) < text.length;
    if (!escape && !marks.some(hasMark) && !/[\r\n]/.test(text)) return text;
    if (!escape || escapeOnlyQuotes || /\r(\n|$)/.test(text)) {
      throw refuse('needs a "quote" or an "escape" to read back');
    }
    const escapable = [escape, "\r", "\n", ...marks.map((mark) => mark[0])];
    return text.replace(this.#special, (char) => escapable.includes(char) ? escape + char : char);
  }
}
