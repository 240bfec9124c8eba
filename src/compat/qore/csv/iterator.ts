import { isIndexLike } from "../../../layout/keys.ts";
import type { Layout } from "../../../spec/layout.ts";
import { show, showChoices } from "../../../text/show.ts";
import type { CompatSource } from "../../cursor.ts";
import { withEncoding } from "../settings.ts";
import { type RecordDescription, Stepper } from "../stepper.ts";
import { valuesOf } from "../values_of.ts";
import { fittingTypes, tidyCells } from "./cells.ts";
import { type Column, describeColumns, SINGLE, textColumn, widthOf } from "./columns.ts";
import { csvLayout, namedColumns, READER_ERROR, type ReaderOptions, readingOf } from "./reading.ts";
import { RecordReader } from "./record_reader.ts";
import type { CsvArguments, CsvIteratorOptions } from "./types.ts";

/** The type of a row that fits none. */
const UNKNOWN = "<unknown>";

/** What Node's streams look for on any object. */
const PROBES =
  /^(_\w+|pipe(Through|To)?|on|write|(read|writ)able\w*|get(Read|Writ)er|cancel|abort|destroy(ed)?|closed|req|socket|setHeader)$/;

interface Parsed {
  readonly reader: RecordReader;
  readonly values: readonly unknown[];
  /** For `getField`, once that is called. */
  fields?: Record<string, unknown>;
}

/**
 * Reads CSV by the options of Qore's CsvUtil. Use `for await`, or `await next()` and `getValue()`. The fields of
 * the current record are also properties of the iterator.
 *
 * Without `headers` and `header_names`, keys of `fields` that are all numbers are columns, counted from 0: `fields: {
 * 1: "int" }` reads `7,1,2` as `{ 1: 1 }`. Numbers from 1000 up, such as years, are names in the columns' order, unless
 * the first row has those columns.
 *
 * @example Names from the first line, and one typed field
 * ```ts
 * import { CsvIterator } from "@flatrec/flatrec/compat";
 * import { assertEquals } from "@std/assert";
 *
 * const rows = new CsvIterator(new Blob(["part,stock\nbolt,12\n"]), { header_names: true, fields: { stock: "int" } });
 * while (await rows.next()) {
 *   assertEquals(rows.getValue(), { part: "bolt", stock: 12 });
 *   assertEquals(rows.stock, 12);
 * }
 * ```
 */
export class CsvIterator implements AsyncIterable<Record<string, unknown>> {
  /** A field of the current record, unless a method has its name. An unknown name throws, and so does a field while there is no record. */
  readonly [field: string]: unknown;
  static #servesFields = false;
  readonly #reading: ReaderOptions;
  readonly #rows: Stepper<string[]>;
  readonly #readers = new WeakMap<readonly Column[], RecordReader>();
  #types: ReadonlyMap<string, readonly Column[]>;
  /** The columns are only numbered, after the first row. */
  #numbered = false;
  #count = 0;
  #peeked: boolean | undefined;
  #parsed: Parsed | undefined;
  #parsing = false;

  /** Takes options alone, or a specification and options. The source is first read by `next`. */
  constructor(source: CompatSource, ...settings: CsvArguments<CsvIteratorOptions>);
  /** Takes the encoding of the bytes first. It outranks the option. */
  constructor(source: CompatSource, encoding: string | undefined, ...settings: CsvArguments<CsvIteratorOptions>);
  constructor(source: CompatSource, ...settings: readonly unknown[]) {
    this.#reading = readingOf(withoutEncoding(settings));
    this.#types = this.#reading.types;
    this.#rows = new Stepper(source, cellLayout(this.#reading), this.#reading.lines, "SPLIT-ERROR");
    if (!CsvIterator.#servesFields) CsvIterator.#serveFields();
  }

  /** Puts a proxy last in the prototype chain, where only the names that nothing else has reach it. */
  static #serveFields(): void {
    CsvIterator.#servesFields = true;
    const get = (target: object, name: string | symbol, self: object) => {
      // Left to themselves, consoles would probe for names that are no fields.
      if (name === Symbol.for("nodejs.util.inspect.custom") && #rows in self) {
        return () => `${self.constructor.name} { line: ${self.#rows.lineNumber} }`;
      }
      if (typeof name === "symbol" || name in target || !(#rows in self) || self.#parsing) {
        return Reflect.get(target, name, self);
      }
      // `await` and `JSON.stringify` ask for these.
      if (name === "then" || name === "toJSON") return undefined;
      return self.#rows.valid || self.#mayBeField(name) ? self.getField(name) : undefined;
    };
    Object.setPrototypeOf(CsvIterator.prototype, new Proxy({}, { get }));
  }

  /** While there is no record, other names stay undefined: a subclass or a library may ask for them. */
  #mayBeField(name: string): boolean {
    if ([...this.#types.values()].some((columns) => columns.some((column) => column.name === name))) return true;
    const awaitsHeader = this.#reading.headerNames && this.#types === this.#reading.types;
    return isIndexLike(name) || (awaitsHeader && !PROBES.test(name));
  }

  /** Moves to the next record, or gives false at the end. A string, bytes, a Blob or a path then start again. */
  async next(): Promise<boolean> {
    const peeked = this.#peeked;
    this.#peeked = undefined;
    if (peeked !== undefined) return peeked;
    if (!this.#rows.started) {
      this.#count = 0;
      if (this.#reading.headerNames && !await this.#readHeader()) return false;
    }
    if (this.#nextAtOnce()) return true;
    const found = await this.#rows.step(this.#reading.ignoreEmpty);
    this.#arrive(found);
    if (this.#count === 1 && this.#reading.byNumber) await this.#checkNumbers(this.#reading.byNumber);
    return found;
  }

  /** False for the first record, and for one that has yet to be loaded. */
  #nextAtOnce(): boolean {
    const found = this.#count > 0 && this.#peeked === undefined && this.#rows.stepAtOnce(this.#reading.ignoreEmpty);
    if (found) this.#arrive(true);
    return found;
  }

  #arrive(found: boolean): void {
    this.#parsed = undefined;
    this.#count = found ? this.#count + 1 : 0;
    if (found && this.#types.size === 1 && this.#types.get(SINGLE)?.length === 0) {
      this.#types = new Map([[SINGLE, this.getRawLineValues().map((_, index) => textColumn(`${index}`, index))]]);
      this.#numbered = true;
    }
  }

  /** Reads ahead, so that the headers and the next record are known. The following `next` stays on that record. */
  async peek(): Promise<void> {
    this.#peeked ??= await this.next();
  }

  /** Whether there is a current record. */
  valid(): boolean {
    return this.#rows.valid;
  }

  /** The current record's number, from 1; or 0 if there is none. */
  index(): number {
    return this.#rows.valid ? this.#count : 0;
  }

  /** The line on which the current record begins, from 1; or 0 if there is none. */
  lineNumber(): number {
    return this.#rows.lineNumber;
  }

  /** The same as `getRecord()`. */
  getValue(): Record<string, unknown> {
    return this.getRecord();
  }

  /** The current record; if `extended`, which follows `extended_record` by default, as `{ type, record }`. */
  getRecord(extended: boolean = this.#reading.extended): Record<string, unknown> {
    const { reader, values } = this.#parse();
    const record = reader.record(values);
    return extended ? { type: reader.type, record } : record;
  }

  /** The current record's values; with `extended_record`, as `{ type, record }`. */
  getRecordList(): unknown[] | { type: string; record: unknown[] } {
    const { reader, values } = this.#parse();
    const record = reader.list(values);
    return this.#reading.extended ? { type: reader.type, record } : record;
  }

  /** A field of the current record, whatever its name. */
  getField(name: string): unknown {
    const parsed = this.#parse();
    const record = parsed.fields ??= parsed.reader.record(parsed.values);
    if (Object.hasOwn(record, name)) return record[name];
    const problem = `expected the field ${showChoices(Object.keys(record))}, found ${show(name)}`;
    throw this.#rows.reporter.error("ABSTRACTCSVITERATOR-FIELD-ERROR", problem);
  }

  /** The current record's text, without its line end. */
  getRawLine(): string {
    return this.#rows.current.text;
  }

  /** The current record's cells, unconverted. An empty line has none. */
  getRawLineValues(): string[] {
    const { text, row } = this.#rows.current;
    return tidyCells(row, text, this.#reading);
  }

  /** The columns' names, of the first record type by default; or null while they are unknown. */
  getHeaders(type?: string): string[] | null {
    const columns = type === undefined ? [...this.#types.values()][0] : this.#types.get(type);
    return columns?.length ? columns.map((column) => column.header) : null;
  }

  /** The `separator` option. */
  getSeparator(): string {
    return this.#reading.separator;
  }

  /** The `quote` option. */
  getQuote(): string {
    return this.#reading.quote;
  }

  /** The settings in force, under the original's names. */
  getInfo(): Record<string, string | number | boolean> {
    const { separator, quote, headerLines, headerNames, ignoreWhitespace, ...reading } = this.#reading;
    return {
      separator,
      quote,
      headerLines,
      headerNames,
      ignoreEmptyLines: reading.ignoreEmpty,
      ignoreWhitespace,
      checkElementCounts: reading.verifyColumns,
      extendedRecord: reading.extended,
      compat_force_empty_string: reading.forceEmptyString,
      read_ahead: this.#peeked === true,
      ...reading.zone && { timezone: reading.zone.name },
    };
  }

  /** Describes the fields of the first record type, as far as they are known. */
  getRecordType(): RecordDescription {
    return describeColumns(this.#types);
  }

  /** Stops early and releases the source. Leaving a `for await` loop does the same. */
  close(): Promise<void> {
    this.#peeked = undefined;
    return this.#rows.close();
  }

  /** The records after the current one, as `getValue` gives them. */
  [Symbol.asyncIterator](): AsyncIterator<Record<string, unknown>> {
    return valuesOf(this, () => this.next === OWN_NEXT && this.#nextAtOnce());
  }

  /** Hook: the name of a row's record type, or `"<unknown>"`. It calls `identifyTypeImpl` and checks the answer. */
  identifyType(cells: string[]): string {
    return this.#checkedType(this.identifyTypeImpl(cells), cells);
  }

  /** Hook: the name of a row's record type by its count of cells and the rules, `"<unknown>"`, or nothing. */
  identifyTypeImpl(cells: string[]): string | null | undefined {
    const types = this.#types;
    const names = fittingTypes(types, cells);
    if (names.length > 1) {
      const problem = `found a row that may be ${showChoices(names)}; "value" or "regex" would tell them apart`;
      throw this.#rows.reporter.error(READER_ERROR, problem);
    }
    if (names.length === 1) return names[0];
    const { verifyColumns } = this.#reading;
    const counts = new Set([...types.values()].map(widthOf));
    if (verifyColumns && !counts.has(cells.length)) {
      throw this.#rows.reporter.error(
        READER_ERROR,
        `expected ${showChoices([...counts])} cells, found ${cells.length}`,
      );
    }
    if (!this.#numbered && types.size === 1 && types.has(SINGLE)) return SINGLE;
    return verifyColumns ? undefined : UNKNOWN;
  }

  #checkedType(type: string | null | undefined, cells: string[]): string {
    if (type === UNKNOWN || this.#types.has(type!)) return type!;
    const found = show(type || cells.join(this.#reading.separator));
    throw this.#rows.reporter.error(READER_ERROR, `expected ${showChoices([...this.#types.keys()])}, found ${found}`);
  }

  /** The first row shows whether the numbers in `fields` can be those of columns. */
  async #checkNumbers(byNumber: readonly Column[]): Promise<void> {
    const { length } = this.getRawLineValues();
    const width = widthOf(byNumber);
    if (length >= width) this.#types = new Map([[SINGLE, byNumber]]);
    else if (length > 1 && length === byNumber.length && this.#types.get(SINGLE) === byNumber) {
      const problem = `expected a column ${width - 1}, counted from 0, found ${length} cells`;
      const hint = 'if the numbers in "fields" are names, list them in "headers"';
      const error = this.#rows.reporter.error(READER_ERROR, `${problem}; ${hint}`);
      await this.#rows.abandon();
      throw error;
    }
  }

  async #readHeader(): Promise<boolean> {
    const rows = this.#rows;
    if (!await rows.step(this.#reading.ignoreEmpty)) return false;
    const lastLine = rows.lineNumber + this.#reading.headerLines - 1;
    const names = this.getRawLineValues();
    // A separator at the line's end names no column.
    if (names.at(-1) === "") names.pop();
    try {
      const [type] = this.#types.keys();
      const columns = namedColumns(this.#reading, names, (problem) => rows.reporter.error(READER_ERROR, problem));
      this.#types = new Map([[type!, columns]]);
    } catch (error) {
      await rows.abandon();
      throw error;
    }
    while (rows.lineNumber < lastLine) if (!await rows.step(false)) return false;
    return true;
  }

  #parse(): Parsed {
    if (this.#rows.valid && this.#parsed) return this.#parsed;
    const cells = this.getRawLineValues();
    this.#parsing = true;
    try {
      const type = this.#checkedType(this.identifyType([...cells]), cells);
      const reader = this.#readerOf(type);
      return this.#parsed = { reader, values: reader.values(cells, this.#rows.reporter) };
    } finally {
      this.#parsing = false;
    }
  }

  #readerOf(type: string): RecordReader {
    const columns = this.#types.get(type);
    if (!columns) return new RecordReader(type, undefined, this.#reading);
    let reader = this.#readers.get(columns);
    if (!reader) this.#readers.set(columns, reader = new RecordReader(type, columns, this.#reading));
    return reader;
  }
}

/** As it is before a subclass or a caller replaces it. */
const OWN_NEXT = /* @__PURE__ */ Reflect.get(CsvIterator.prototype, "next");

/** A {@linkcode CsvIterator} over a string. */
export class CsvDataIterator extends CsvIterator {}

/** The arguments without an encoding in front, which goes into the options. */
function withoutEncoding(settings: readonly unknown[]): readonly unknown[] {
  if (typeof settings[0] !== "string" && settings.length < 3) return settings;
  const [encoding, first, second] = settings;
  if (typeof encoding === "object" && encoding !== null) return settings;
  return second === undefined ? [withEncoding(first, encoding)] : [first, withEncoding(second, encoding)];
}

function cellLayout({ dialect, headerNames, headerLines }: ReaderOptions): Layout<string[], never> {
  const skipLines = headerNames ? 0 : headerLines;
  // Without trimming, the engine is as strict as Qore about blanks around quotes.
  return csvLayout({ ...dialect, header: false, skipBlankLines: false, skipLines, defaults: { trim: "none" } });
}
