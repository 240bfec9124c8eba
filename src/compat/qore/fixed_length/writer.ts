import { isObject } from "../../../layout/keys.ts";
import { Fault } from "../../../spec/fault.ts";
import type { Encoding } from "../../../text/encoding.ts";
import { show, showChoices } from "../../../text/show.ts";
import { isAbsent, own } from "../../objects.ts";
import { codePointsOf } from "../../positions.ts";
import { Reporter } from "../errors.ts";
import { checkNumber, floatText, isNumberType, numberWriter, plainText } from "../numbers.ts";
import { checkEncodable, StreamOutput, takeRows } from "../output.ts";
import type { RecordDescription } from "../stepper.ts";
import { dateWriter } from "../write_date.ts";
import { transitionProblem } from "./iterator.ts";
import { describeRows, type FixedField, type Options, optionsOf, paddingOf, tabsAsBlanks, typesOf } from "./spec.ts";
import type { FixedLengthOptions, FixedLengthRecord, FixedLengthSpec } from "./types.ts";

function writerOptions(options: FixedLengthOptions | undefined): Options & { eol: string } {
  const checked = optionsOf(options, "RECORD-WRITER-ERROR");
  return { ...checked, eol: checked.eol ?? "\n" };
}

/** What the writers of Qore's FixedLengthUtil share: all but where the lines go. */
export abstract class FixedLengthAbstractWriter {
  readonly #types = new Map<string, (readonly [name: string, write: (value: unknown) => string])[]>();
  readonly #reporter = Reporter.writing(() => this.#linesCount + 1);
  #previousType: string | null = null;
  #linesCount = 0;

  /** Checks the spec and the options. */
  constructor(spec: FixedLengthSpec, options?: FixedLengthOptions) {
    const checked = writerOptions(options);
    for (const [name, { fields }] of typesOf(spec, checked)) {
      this.#types.set(name, fields.map((field) => [field.name, fieldWriter(field, checked.encoding)]));
    }
  }

  /** How many lines have been formatted. */
  linesCount(): number {
    return this.#linesCount;
  }

  /** Describes what `write` takes. */
  getRecordType(): RecordDescription {
    return describeRows();
  }

  /** Hook: whether a record type may follow another, or null at the start. Any may, unless this is overridden. */
  checkTransition(_previous: string | null, _current: string): boolean {
    return true;
  }

  /** The record's line, without a line end. It counts as written. */
  formatLine(line: FixedLengthRecord): string {
    const reporter = this.#reporter;
    const { type, record } = line ?? {};
    if (!type || !isObject(record) || Object.keys(record).length === 0) {
      const missing = type ? '"record" with some values' : '"type"';
      throw reporter.error("INVALID-LINE-DATA", `expected { type, record }, found no ${missing}`);
    }
    const fields = this.#types.get(type);
    if (!fields) {
      const problem = `expected the type ${showChoices([...this.#types.keys()])}, found ${show(type)}`;
      throw reporter.error("INVALID-RECORD", problem);
    }
    const place = { recordType: type };
    let text = "";
    for (const [name, write] of fields) {
      text += reporter.field("FIELD-INPUT-ERROR", name, place, () => write(own(record, name)));
    }
    if (!this.checkTransition(this.#previousType, type)) {
      throw reporter.error("RECORD-TRANSITION-ERROR", transitionProblem(this.#previousType), place);
    }
    this.#previousType = type;
    this.#linesCount++;
    return text;
  }
}

/**
 * Turns records into text by a spec of Qore's FixedLengthUtil.
 *
 * @example One record
 * ```ts
 * import { FixedLengthDataWriter } from "@flatrec/flatrec/compat";
 * import { assertEquals } from "@std/assert";
 *
 * const writer = new FixedLengthDataWriter({ item: { n: { length: 4, type: "int", padding_char: "0" } } });
 * assertEquals(writer.write({ type: "item", record: { n: -7 } }), "-007\n");
 * ```
 */
export class FixedLengthDataWriter extends FixedLengthAbstractWriter {
  readonly #eol: string;

  /** Checks the spec and the options. */
  constructor(spec: FixedLengthSpec, options?: FixedLengthOptions) {
    super(spec, options);
    this.#eol = writerOptions(options).eol;
  }

  /** The lines of a record or a list. */
  write(lines: FixedLengthRecord | Iterable<FixedLengthRecord>): string;
  /** The lines of an async iterator, such as a `FixedLengthIterator`. */
  write(lines: AsyncIterable<FixedLengthRecord>): Promise<string>;
  write(lines: unknown): string | Promise<string> {
    let text = "";
    return takeRows(lines, (line) => text += this.formatLine(line as FixedLengthRecord) + this.#eol, () => text);
  }
}

/** Writes records to a stream of bytes by a spec of Qore's FixedLengthUtil. */
export class FixedLengthWriter extends FixedLengthAbstractWriter {
  readonly #output: StreamOutput;
  readonly #eol: string;

  /** Checks the spec and the options. The stream stays unlocked between calls. */
  constructor(output: WritableStream<Uint8Array>, spec: FixedLengthSpec, options?: FixedLengthOptions) {
    super(spec, options);
    const { eol, encoding } = writerOptions(options);
    this.#output = new StreamOutput(output, encoding);
    this.#eol = eol;
  }

  /** Writes a record, a list or an iterator. The lines before one that is refused are written. */
  write(lines: FixedLengthRecord | Iterable<FixedLengthRecord> | AsyncIterable<FixedLengthRecord>): Promise<void> {
    return this.#output.write(lines, (line) => this.formatLine(line as FixedLengthRecord) + this.#eol);
  }

  /** Closes the stream, after the calls before this one. */
  close(): Promise<void> {
    return this.#output.close();
  }
}

/** Gives a value's text at the field's full length, or throws a Fault. */
function fieldWriter(field: FixedField, encoding: Encoding | undefined): (value: unknown) => string {
  const { onLeft, filler } = paddingOf(field);
  const textOf = textWriter(field);
  const fallback = field.settings.get("default") ?? field.rule?.value;
  const zerosFollowSign = filler === "0" && isNumberType(field.type);
  return (given) => {
    const text = fitted(tabsAsBlanks(textOf(given ?? fallback), field), field);
    if (/[\r\n]/.test(text)) throw new Fault("read-back", ["no line break", show(text)]);
    const padding = filler.repeat(field.length - codePointsOf(text).length);
    const signLength = zerosFollowSign && /^[-+]/.test(text) ? 1 : 0;
    const padded = onLeft ? text.slice(0, signLength) + padding + text.slice(signLength) : text + padding;
    checkEncodable(padded, encoding);
    return padded;
  };
}

function textWriter({ type, mask, zone, numberFormat }: FixedField): (value: unknown) => string {
  const writeDate = dateWriter((type === "date" && mask) || "YYYYMMDDHHmmSS", zone);
  const writeNumber = numberFormat && numberWriter(numberFormat);
  return (value) => {
    if (isAbsent(value) || value === "") return "";
    if (!isNumberType(type)) return value instanceof Date ? writeDate(value) : plainText(value);
    checkNumber(type, value);
    if (writeNumber) return writeNumber(value);
    return type === "float" && typeof value === "number" ? floatText(value) : plainText(value);
  };
}

function fitted(text: string, { type, length, truncate, numberFormat }: FixedField): string {
  const positions = codePointsOf(text);
  if (positions.length <= length) return text;
  const markAt = text.indexOf(numberFormat?.decimalMark ?? ".");
  const losesOnlyDecimals = markAt >= 0 && markAt <= length && !/e/i.test(text) && /\d/.test(text.slice(0, length));
  const canCut = !isNumberType(type) || losesOnlyDecimals;
  if (truncate && canCut) return positions.cut(0, length);
  // What is left of a date may read as another one.
  const hint = canCut && type !== "date" ? '; "truncate" would cut it' : "";
  throw new Fault("overflow", [`at most ${length} characters`, `${show(text)}${hint}`]);
}
