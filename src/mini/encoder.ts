// One row to its line. A row is written whole or not at all.

import type { CsvPlan } from "../layout/plan.ts";
import type { RecordError } from "../spec/errors.ts";
import { asFault, asFound, Fault, together } from "../spec/fault.ts";
import { recordError } from "../spec/messages.ts";
import { trimBlanks } from "../text/codes.ts";
import { detect } from "../text/detect.ts";
import { type Encoding, utf8 } from "../text/encoding.ts";
import { show } from "../text/show.ts";
import { Window } from "../text/window.ts";
import { isContinental } from "../values/conventions.ts";
import { type Field, hasConvention, isNumberType, isTemporalType } from "../values/field.ts";
import { POINT_MAY_GROUP } from "../values/number/decimal.ts";
import { formatNumber } from "../values/number/write.ts";
import { readValue } from "../values/read_value.ts";
import { formatTemporal } from "../values/time/write.ts";
import { formatValue, mergesWithPad, refuseIfReadAsNull } from "../values/write_value.ts";
import { CellWriter } from "../write/csv/cell.ts";
import { encodeOrRefuse } from "../write/encode_text.ts";
import { Output } from "../write/output.ts";
import { given, isRow } from "../write/prepare.ts";
import { refuse, withEntryPoint } from "./keys.ts";
import type { MiniPlan } from "./driver.ts";
import type { MiniWriteOptions } from "./types.ts";

export class MiniEncoder {
  readonly options: MiniWriteOptions;
  readonly encoding: Encoding;
  readonly output: Output = new Output();
  /** Errors that `onError` has yet to hear. */
  readonly errors: RecordError[] = [];
  readonly #plan: MiniPlan;
  readonly #fields: readonly Field[];
  /** Undefined in fixed-width. */
  readonly #cells: CellWriter | undefined;
  /** The keys of the rows. Without fields, the first row that is written gives them. */
  #names: string[] | undefined;
  #count = 0;

  constructor(plan: MiniPlan, options: MiniWriteOptions) {
    const { fields, spec, types: [type] } = this.#plan = plan;
    this.options = options;
    this.encoding = plan.encoding ?? utf8();
    this.#fields = fields.map((field) => {
      const { type, codec } = field;
      const format = isNumberType(type) ? formatNumber : isTemporalType(type) ? formatTemporal : codec.format;
      return { ...field, codec: { ...codec, format } };
    });
    if (plan.format === "csv") {
      this.#cells = new CellWriter(
        { ...plan, quotedNulls: true, escapeFormulas: spec.escapeFormulas !== false } as CsvPlan,
      );
    }
    const inOrder = type?.slots.toSorted((a, b) => a.start - b.start) ?? [];
    const overlap = inOrder.find(({ start }, n) => n > 0 && start < inOrder[n - 1]!.start + inOrder[n - 1]!.width);
    if (overlap) refuse(`${overlap.path}.`, "start", overlap.start + 1);
    if (this.encoding.kind === "utf-16") this.output.append(encodeOrRefuse("\ufeff", this.encoding));
    if (!type) return;
    this.#names = fields.map(({ name }) => name);
    if (plan.header) this.#guard(() => this.#appendHeader(type.slots.map(({ header, name }) => header ?? name)), true);
  }

  /** Throws a RecordError for a row that is refused, unless there is an `onError`. */
  add(row: unknown): void {
    this.#count++;
    this.#guard(() => {
      if (!isRow(row)) throw new Fault("type", ["an object", show(row)]);
      const names = this.#names ?? Object.keys(row);
      if (this.#fields.length === 0) {
        const extra = Object.keys(row).find((key) => row[key] !== undefined && !names.includes(key));
        if (extra !== undefined) throw new Fault("unknown-column", "found a key that the header lacks").within(extra);
        if (!names.at(-1)) throw new Fault("missing-column", "expected a last key that is not empty");
        if (!this.#names) this.#appendHeader(names);
      }
      const texts = this.#textsOf(names, (name) => given(row, name));
      if (this.#cells) this.#appendCells(texts);
      else this.#appendLine(texts);
      this.#names = names;
    }, !this.options.onError);
  }

  /** Nothing waits for the last row. */
  end(): void {}

  #guard(work: () => void, throws: boolean): void {
    const { output } = this;
    const mark = output.length;
    try {
      work();
    } catch (caught) {
      output.cutTo(mark);
      const line = Math.max(this.#count, 1);
      const error = recordError("write", withEntryPoint(asFault(caught)), ({ field, position = 0 }) => ({
        words: field === undefined ? `${line}` : `in record ${line}`,
        line,
        column: position + 1,
        byteOffset: output.taken + mark,
      }));
      if (throws) throw error;
      this.errors.push(error);
    }
  }

  /** Throws one Fault for all the values that cannot be written. */
  #textsOf(names: readonly string[], valueOf: (name: string) => unknown): string[] {
    let faults: Fault | undefined;
    const texts = names.map((name, n) => {
      const [field, value] = [this.#fields[n], valueOf(name)];
      try {
        const text = !field
          ? this.#cells!.untypedText(value)
          : this.#cells
          ? this.#cellText(field, value)
          : padded(field, value);
        this.#cells?.cell(text) ?? encodeOrRefuse(text, this.encoding);
        return text;
      } catch (caught) {
        const position = this.#plan.types[0]?.slots[n]?.start ?? n;
        faults = together(
          faults,
          Object.assign(asFault(caught), { position, found: asFound(value) }).within(name, field),
        );
        return "";
      }
    });
    if (faults) throw faults;
    return texts;
  }

  #cellText(field: Field, value: unknown): string {
    const text = this.#cells!.textOf(field, value);
    const mayBeGrouped = isNumberType(field.type) && hasConvention(field) && POINT_MAY_GROUP.test(text);
    if (!mayBeGrouped || !isContinental(this.#fields, this.#cells!.delimiter)) return text;
    throw new Fault("ambiguous", `found ${show(text)}, whose point may be taken for a group mark`).see(
      "field.decimalMark",
    );
  }

  #appendHeader(names: readonly string[]): void {
    this.#appendCells(names.map((name) => this.#cells!.guarded(name)));
  }

  #appendCells(texts: readonly string[]): void {
    const writer = this.#cells!;
    const cells = texts.map((text) => writer.cell(text));
    const line = cells.join(writer.delimiter);
    // Quotes keep a reader from passing over the line, and PostgreSQL from taking it for the end of the data.
    if (cells.every((cell) => !trimBlanks(cell)) || (this.#plan.quote && line === "\\.") || this.#misleads(line)) {
      cells[0] = writer.cell(texts[0]!, true);
    }
    this.#append(cells.join(writer.delimiter));
  }

  #appendLine(texts: readonly string[]): void {
    const { slots, length } = this.#plan.types[0]!;
    const chars = new Array<string>(length).fill(" ");
    slots.forEach(({ start }, n) => [...texts[n]!].forEach((char, at) => chars[start + at] = char));
    this.#append(chars.join(""));
  }

  #append(line: string): void {
    if (!trimBlanks(line) && !line.includes(this.#cells?.delimiter ?? "\n") || this.#misleads(line, true)) {
      throw new Fault("read-back", `found the line ${show(line)}, which a reader would not take for a record`);
    }
    this.output.append(encodeOrRefuse(line + (this.#plan.spec.newline ?? "\n"), this.encoding));
  }

  /** Whether the line's start would be dropped, or make a reader take the file for something else. */
  #misleads(line: string, isQuoted = false): boolean {
    if (line.startsWith("\ufeff") || (!this.#cells && line.startsWith("\f"))) return true;
    if (this.output.taken + this.output.length > (this.encoding.kind === "utf-16" ? 2 : 0)) return false;
    if (this.#cells && (isQuoted ? /^"sep=."[,;\t]*$/i : /^sep=/i).test(line)) return true;
    const found = detect(encodeOrRefuse(`${line}\n`, this.encoding), true, this.#plan.encoding)!;
    return found.markLength > 0 || !!found.foreign || found.encoding.name !== this.encoding.name;
  }
}

/** The text of a fixed-width value. Throws a Fault unless it would read back. */
function padded(field: Field, value: unknown): string {
  const text = formatValue(field, value);
  const room = field.width - [...text].length;
  if (room < 0) throw new Fault("overflow", [`at most ${field.width} characters, the "width"`, show(text)]);
  if (/[\r\n]/.test(text)) throw new Fault("read-back", `found ${show(text)}, which holds a line break`);
  const isNull = value === null || value === undefined;
  const padding = (isNull ? " " : field.pad).repeat(room);
  const whole = field.alignRight ? padding + text : text + padding;
  if (isNull) return whole;
  refuseIfReadAsNull(field, whole, false);
  const isChanged = field.type === "string"
    ? readValue({ ...field, values: undefined }, Window.of(whole), 0, whole.length) !== text
    : mergesWithPad(field, text);
  if (!isChanged) return whole;
  throw new Fault("read-back", `found ${show(text)}, which would read back as other text`).see(
    field.stripsPad ? "field.pad" : "field.trim",
  );
}
