// One value as a CSV cell that reads back the same.

import type { CsvPlan } from "../../layout/plan.ts";
import { DELIMITERS, freeDelimiters } from "../../read/csv/dialect.ts";
import { Fault } from "../../spec/fault.ts";
import { isBlankAt, OTHER, SPACE } from "../../text/codes.ts";
import { utf8 } from "../../text/encoding.ts";
import { show } from "../../text/show.ts";
import type { Field } from "../../values/field.ts";
import { needsGuard } from "../../values/formula_guard.ts";
import { withoutTemporal } from "../../values/time/write.ts";
import { formatValue, refuseIfReadAsNull } from "../../values/write_value.ts";
import { encodeOrRefuse } from "../encode_text.ts";

/** What begins a formula for a spreadsheet that cuts the line at another delimiter. */
const INNER_FORMULA = /[,;\t|] *[-=+@＝＋－＠]/;
/** What lets a formula call a function or a program. */
const CALL = /[(|!（｜！]/;
const SEQUENCES: Record<string, string> = { "\n": "n", "\r": "r", "\t": "t" };

export class CellWriter {
  readonly delimiter: string;
  readonly #plan: CsvPlan;
  /** Characters that make a cell need quotes. Without a declared delimiter, any candidate might mislead a reader. */
  readonly #special: RegExp;
  /** By code, 1 for a character that needs no thought. */
  readonly #common: Uint8Array;
  /** The texts that tell record types. */
  readonly #tags: ReadonlySet<unknown>;
  /** A cell's quotes and escapes have no say in whether it is null. */
  readonly #nullsGoByText: boolean;

  constructor(plan: CsvPlan) {
    const { quote, escape, eol = "" } = plan;
    this.#plan = plan;
    this.delimiter = plan.delimiter ?? freeDelimiters(plan)[0]!;
    this.#tags = new Set(plan.types.flatMap(({ tests }) => tests.flatMap(({ equals }) => equals ?? [])));
    this.#nullsGoByText = plan.quotedNulls && !plan.escapeSequences;
    const tab = plan.escapeSequences || (plan.mergeDelimiters && plan.delimiter === " ") ? "\t" : "";
    const marks = `${plan.delimiter ?? DELIMITERS.join("")}${quote}${escape}${eol}\r\n${tab}`;
    const escaped = [...marks].map((mark) => `\\u{${mark.codePointAt(0)!.toString(16)}}`);
    this.#special = new RegExp(`[${escaped.join("")}]`, "gu");
    const uncommon = marks + (plan.escapeFormulas ? DELIMITERS.join("") : "");
    const isCommon = (code: number) => !plan.quoteAll && code >= SPACE && !uncommon.includes(String.fromCharCode(code));
    this.#common = new Uint8Array(OTHER).map((_, code) => isCommon(code) ? 1 : 0);
  }

  /** The text of a field's value, before quoting. Throws a Fault. */
  textOf(field: Field, value: unknown): string {
    const text = formatValue(field, value, this.#plan.encoding?.ebcdic ? this.#plan.encoding.page : undefined);
    if (value === null || value === undefined) return text;
    if (this.#nullsGoByText) refuseIfReadAsNull(field, text, field.type === "string");
    if (!this.#plan.quote && !this.#plan.escapeSequences && text !== "") {
      const isTrimmed = (field.trimStart && isBlankAt(text, 0)) || (field.trimEnd && isBlankAt(text, text.length - 1));
      if (isTrimmed) throw new Fault("read-back", `found ${show(text)}, which needs a "quote" to keep its blanks`);
    }
    if (field.type !== "string" || field.formulaText) return text;
    const guarded = this.guarded(text);
    if (guarded === text || !(field.values || this.#tags.has(text))) return guarded;
    // A text that the layout lists would not read back with a guard.
    if (!CALL.test(text)) return text;
    throw new Fault("read-back", `found ${show(text)}, which a spreadsheet could run`).advise(
      '"escapeFormulas": false writes it',
      { escapeFormulas: false },
    );
  }

  /** The text of a value that has no field. Throws a Fault. */
  untypedText(value: unknown): string {
    if (typeof value === "string") return this.guarded(value);
    if (value === null || value === undefined) return "";
    if (Number.isFinite(value) || typeof value === "bigint" || typeof value === "boolean") return `${value}`;
    if (value instanceof Date && value.toJSON()) return value.toJSON();
    const iso = withoutTemporal(value);
    if (typeof iso === "string") return iso;
    throw new Fault("type", ["text, a finite number, a boolean, a Date or null", show(value)]);
  }

  guarded(text: string): string {
    return this.#plan.escapeFormulas && needsGuard(text, this.#plan.removesGuards) ? `'${text}` : text;
  }

  /** The cell for the text of a value, which is null only if the value is. Throws a Fault. */
  valueCell(field: Field | undefined, value: unknown, text: string): string {
    const isQuotedText = this.#plan.quotesText && (field ? field.type === "string" : typeof value === "string");
    if (this.#nullsGoByText) return this.cell(text, isQuotedText && value !== null);
    if (value === null || value === undefined) return this.#nullCell(field, text);
    const { quote, quotedNulls, escape, escapeSequences } = this.#plan;
    const quotesMakeText = quote !== "" && !quotedNulls;
    const mayBeNull = text === "" || !!field?.nulls.includes(text);
    const cell = this.cell(
      text,
      isQuotedText || quotesMakeText && mayBeNull && !(escapeSequences && text.includes(escape)),
    );
    const isQuoted = quote !== "" && cell.startsWith(quote);
    if (field && !(isQuoted && quotesMakeText)) {
      const spelling = isQuoted ? cell.slice(1, -1) : cell;
      refuseIfReadAsNull(field, escapeSequences ? spelling : text, field.type === "string");
    }
    return cell;
  }

  /** Whether quotes would keep the cell of this value from reading back. */
  mustBeBare(value: unknown): boolean {
    return !this.#plan.quotedNulls && (value === null || value === undefined);
  }

  #nullCell(field: Field | undefined, text: string): string {
    const { quotedNulls, escape, escapeSequences, mergeDelimiters } = this.#plan;
    if (escapeSequences && field?.nulls.length === 0) return `${escape}N`;
    if (quotedNulls && !text.includes(escape)) return this.cell(text);
    const isSafe = (escape ? text.replaceAll(escape, "") : text).search(this.#special) < 0 &&
      !(escape && text.endsWith(escape)) && !(mergeDelimiters && text === "");
    if (isSafe) return text;
    throw new Fault("read-back", `found a null, whose text ${show(text)} cannot stand without quotes`).advise(
      '"nulls" gives it another',
      { "field.nulls": undefined },
    );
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
      throw new Fault("read-back", `found ${show(text)}, which holds a line break`);
    }
    const hasOuterBlanks = isBlankAt(text, 0) || (text !== "" && isBlankAt(text, text.length - 1));
    const { escapeFormulas, escapeSequences, mergeDelimiters } = this.#plan;
    forced ||= quoteAll || (mergeDelimiters && text === "") || (escapeFormulas && !!quote && INNER_FORMULA.test(text));
    if (!forced && !hasOuterBlanks && text.search(this.#special) < 0) return text;
    if (!forced && escapeSequences) return this.#withSequences(text);

    const refuse = (why: string) => new Fault("read-back", `found ${show(text)}, which ${why}`);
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
    if (mergeDelimiters && this.delimiter === " " && text.includes("\t")) throw refuse('needs a "quote" to read back');
    const marks = [this.delimiter, ...eol === undefined ? ["\r", "\n"] : [eol]];
    const hasMark = (mark: string) => (text + mark).indexOf(mark) < text.length;
    if (!escape && !marks.some(hasMark) && !/[\r\n]/.test(text)) return text;
    if (!escape || escapeOnlyQuotes || /\r(\n|$)/.test(text)) {
      throw refuse(`needs a "quote"${escape || text.includes("\r") ? "" : ' or an "escape"'} to read back`);
    }
    const escapable = [escape, "\r", "\n", ...marks.map((mark) => mark[0])];
    return text.replace(this.#special, (char) => escapable.includes(char) ? escape + char : char);
  }

  /** Without quotes, which the databases' loaders take for data. */
  #withSequences(text: string): string {
    const { escape } = this.#plan;
    return text.split("").map((char, at) => {
      const isOuterBlank = (at === 0 || at === text.length - 1) && isBlankAt(text, at);
      if (!isOuterBlank && char.search(this.#special) < 0) return char;
      // After the escape, a letter or a digit would mean something else.
      return escape + (/\w/.test(char) ? char.charCodeAt(0).toString(8).padStart(3, "0") : SEQUENCES[char] ?? char);
    }).join("");
  }
}

/** Throws a Fault where two fields of one cell disagree. */
export function refuseSecondText(first: string | undefined, second: string): void {
  if ((first ?? second) === second) return;
  throw new Fault("conflict", `found ${show(second)} for a cell that already holds ${show(first)}`);
}
