// From rows to lines, by the options of CsvUtil's writers.

import { isObject } from "../../../layout/keys.ts";
import { Fault } from "../../../spec/fault.ts";
import type { Encoding } from "../../../text/encoding.ts";
import { show, showChoices } from "../../../text/show.ts";
import { isAbsent, own } from "../../objects.ts";
import { type QoreErrorCode, Reporter } from "../errors.ts";
import { isNotedNumber } from "../number_keys.ts";
import { checkNumber, isNumberType, numberFormatOf, numberWriter, plainText } from "../numbers.ts";
import { checkEncodable } from "../output.ts";
import type { Settings } from "../settings.ts";
import type { RecordDescription } from "../stepper.ts";
import { type DateWriter, dateWriter } from "../write_date.ts";
import { arrange, type Column, declaredTypes, describeColumns, SINGLE, splitArguments, textColumn } from "./columns.ts";

const KEYS = ["separator", "quote", "quote_escape", "eol", "encoding", "number_format", "header_reorder", "block"];
const DASHED_KEYS = ["date_format", "verify_columns", "optimal_quotes", "write_headers"];

/** A column, and where a list of values has its value. */
type Output = Column & { readonly from: number; readonly writeDate: DateWriter };

export class CsvFormatter {
  readonly encoding: Encoding | undefined;
  /** The header line, if the names are known from the start. */
  readonly header: string;
  readonly #code: QoreErrorCode;
  readonly #reporter = Reporter.writing(() => this.#count + 1);
  /** In the order of the cells. */
  readonly #types = new Map<string, Output[]>();
  readonly #separator: string;
  readonly #eol: string;
  readonly #enclose: (text: string) => string;
  readonly #writesHeaders: boolean;
  readonly #verifies: boolean;
  readonly #mask: string;
  readonly #writeDate: DateWriter;
  readonly #writeNumber: ((value: unknown) => string) | undefined;
  #count = 0;

  constructor(given: readonly unknown[], code: QoreErrorCode) {
    const { options, spec } = splitArguments(given, code);
    options.allowOnly([...KEYS, "info_log", ...spec ? [] : ["fields", "headers", "datamap"]], DASHED_KEYS);
    options.integer("block", 1, true);
    options.callback("info_log");
    this.#code = code;
    this.encoding = options.encoding();
    this.#separator = options.text("separator") ?? ",";
    if (this.#separator === "") throw options.error("separator", "expected a string that is not empty");
    this.#eol = options.lineEnd() ?? "\n";
    this.#enclose = encloser(options, this.#separator);
    this.#writesHeaders = options.flag("write_headers") ?? true;
    this.#verifies = options.flag("verify_columns") ?? false;
    this.#mask = options.text("date_format") ?? "DD/MM/YYYY HH:mm:SS";
    this.#writeDate = dateWriter(this.#mask);
    const numberFormat = numberFormatOf(options, "number_format");
    this.#writeNumber = numberFormat && numberWriter(numberFormat);

    const types = declaredTypes(spec, options, !!options.texts("headers")?.length);
    if (!spec) types.set(SINGLE, columnsOfOptions(types.get(SINGLE)!, options));
    if (this.#writesHeaders && types.size > 1) {
      throw options.error("write_headers", "expected false, since there are several record types");
    }
    for (const [name, columns] of types) this.#types.set(name, this.#outputs(columns));
    this.header = this.#headerLine([...this.#types.values()][0]!);
  }

  describe(): RecordDescription {
    return describeColumns(this.#types);
  }

  /** The row's line, after the header line if this row is the first to name the columns. */
  format(row: unknown): string {
    const tagged = isObject(row) && typeof row.type === "string" && typeof row.record === "object" && !!row.record;
    const values = tagged ? row.record : row;
    const [only] = this.#types.size === 1 ? this.#types.keys() : [];
    const isNameless = only === SINGLE && this.#types.get(SINGLE)!.length === 0;
    const type = tagged && !isNameless ? row.type as string : only;
    let outputs = this.#types.get(type!);
    if (!outputs) {
      const problem = `expected { type, record } of ${showChoices([...this.#types.keys()])}, found ${
        show(type ?? row)
      }`;
      throw this.#reporter.error(this.#code, problem);
    }
    if (Array.isArray(values)) return this.#line(outputs, values, (from) => isNotedNumber(values, from));
    if (!isObject(values) || Symbol.iterator in values || values instanceof Date) {
      throw this.#reporter.error(this.#code, `expected a list or a plain object of values, found ${show(values)}`);
    }
    let header = "";
    if (outputs.length === 0) header = this.#headerLine(outputs = this.#outputs(Object.keys(values).map(textColumn)));
    const list: unknown[] = [];
    for (const output of outputs) {
      const value = own(values, output.name);
      list[output.from] = value === undefined ? output.default : value;
    }
    const line = this.#line(outputs, list, (_, name) => isNotedNumber(values, name));
    this.#types.set(type!, outputs);
    return header + line;
  }

  #outputs(columns: readonly Column[]): Output[] {
    return columns.map((column, from) => {
      const { type, mask = this.#mask, zone } = column;
      return { ...column, from, writeDate: type === "date" ? dateWriter(mask, zone) : this.#writeDate };
    }).sort((a, b) => a.index - b.index);
  }

  #headerLine(outputs: readonly Output[]): string {
    if (!this.#writesHeaders || outputs.length === 0) return "";
    return outputs.map(({ name, header }) => this.#cell(name, () => header)).join(this.#separator) + this.#eol;
  }

  #line(
    outputs: readonly Output[],
    values: readonly unknown[],
    isNumber: (from: number, name: string) => boolean,
  ): string {
    if (this.#verifies && outputs.length > 0 && values.length !== outputs.length) {
      throw this.#reporter.error(this.#code, `expected ${outputs.length} values, found ${values.length}`);
    }
    // A short list makes a short line, but never one that leaves out a value.
    const count = Math.max(values.length, outputs.findLastIndex((output) => output.from < values.length) + 1);
    const cells = Array.from({ length: count }, (_, index) => {
      const output = outputs[index];
      const { name = `${index}`, from = index } = output ?? {};
      return this.#cell(name, () => this.#text(values[from], output, isNumber(from, name)));
    });
    this.#count++;
    return cells.join(this.#separator) + this.#eol;
  }

  #cell(name: string, textOf: () => string): string {
    return this.#reporter.field(this.#code, name, {}, () => {
      const text = this.#enclose(textOf());
      checkEncodable(text, this.encoding);
      return text;
    });
  }

  #text(value: unknown, output: Output | undefined, isNumber: boolean): string {
    const { type = "string", optional = true, writeDate = this.#writeDate } = output ?? {};
    const isStrict = type === "date" || type === "bool";
    if ((isAbsent(value) || value === "") && (optional || !isStrict)) return "";
    if (type === "bool" && typeof value === "boolean") return `${value}`;
    if (isNumberType(type)) checkNumber(type, value);
    else if (value instanceof Date && type !== "bool") return writeDate(value);
    else if (isStrict) {
      throw new Fault("type", [`a ${type === "date" ? "Date" : "boolean"}`, show(value)]);
    }
    const isNumeric = isNumber || isNumberType(type) || typeof value === "number" || typeof value === "bigint";
    return isNumeric && this.#writeNumber ? this.#writeNumber(value) : plainText(value);
  }
}

/** The columns that `fields`, `datamap` and `headers` make together. */
function columnsOfOptions(fields: readonly Column[], options: Settings): Column[] {
  const columns = new Map(fields.map((column) => [column.name, column]));
  const datamap = options.hash("datamap", options.get("datamap") ?? {});
  for (const name of datamap.keys) {
    const header = datamap.text(name) ?? name;
    columns.set(name, { ...columns.get(name) ?? textColumn(name, columns.size), header });
  }
  const headers = options.texts("headers");
  if (headers?.length) return arrange([...columns.values()], headers, options.flag("header_reorder") ?? true);
  return [...columns.values()].slice(0, fields.length || undefined);
}

/** Quotes a cell's text where the options ask for it. Throws a Fault if the cell could not be read back. */
function encloser(options: Settings, separator: string): (text: string) => string {
  const quote = options.text("quote") ?? '"';
  const escape = options.text("quote_escape") ?? "\\";
  const always = !(options.flag("optimal_quotes") ?? true);
  return (text) => {
    const breaksOut = text.includes(separator) || /[\r\n]/.test(text);
    if (quote === "") {
      if (breaksOut) throw new Fault("stray-quote", `found ${show(text)}, which needs a "quote"`);
      return text;
    }
    if (!always && !breaksOut && !text.includes(quote)) return text;
    if (escape !== "" && escape !== quote && text.endsWith(escape)) {
      const reader = escape === "\\" ? "readers of RFC 4180, but not CsvIterator," : "readers of RFC 4180";
      const hint = `${reader} take it with "quote_escape": ${show(quote)}`;
      throw new Fault("stray-quote", `found ${show(text)}, whose end would escape the closing quote`).advise(hint);
    }
    return quote + text.split(quote).join(escape + quote) + quote;
  };
}
