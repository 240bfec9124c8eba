import type { QoreErrorCode } from "../errors.ts";
import { StreamOutput, takeRows } from "../output.ts";
import type { RecordDescription } from "../stepper.ts";
import { CsvFormatter } from "./formatter.ts";
import type { CsvArguments, CsvRow, CsvWriterOptions } from "./types.ts";

/** What `writeLine` takes: a row, or a record type's name and a row. */
export type CsvLine = readonly [row: CsvRow] | readonly [type: string, row: CsvRow];

function rowOf(line: CsvLine): unknown {
  return line.length === 2 ? { type: line[0], record: line[1] } : line[0];
}

/**
 * Gathers CSV text by the options of Qore's CsvUtil.
 *
 * @example Names from the first record
 * ```ts
 * import { CsvStringWriter } from "@flatrec/flatrec/compat";
 * import { assertEquals } from "@std/assert";
 *
 * const writer = new CsvStringWriter({ separator: ";" });
 * writer.writeLine({ part: "nut; small", stock: 3 });
 * assertEquals(writer.getContent(), 'part;stock\n"nut; small";3\n');
 * ```
 */
export class CsvStringWriter {
  readonly #formatter: CsvFormatter;
  #content: string;

  /** Takes options alone, or a specification and options. */
  constructor(...settings: CsvArguments<CsvWriterOptions>) {
    this.#formatter = new CsvFormatter(settings, "CSVSTRINGWRITER-ERROR");
    this.#content = this.#formatter.header;
  }

  /** Adds one row. */
  writeLine(...line: CsvLine): void {
    this.#content += this.#formatter.format(rowOf(line));
  }

  /** Adds a list of rows, and gives all the text so far. */
  write(rows: Iterable<CsvRow>): string;
  /** Adds the rows of an async iterator, such as a `CsvIterator`, and gives all the text so far. */
  write(rows: AsyncIterable<CsvRow>): Promise<string>;
  write(rows: unknown): string | Promise<string> {
    return takeRows(rows, (row) => this.writeLine(row as CsvRow), () => this.#content);
  }

  /** All the text so far. */
  getContent(): string {
    return this.#content;
  }

  /** Describes the fields of the first record type, as far as they are known. */
  getRecordType(): RecordDescription {
    return this.#formatter.describe();
  }
}

/** Writes CSV to a stream of bytes by the options of Qore's CsvUtil. */
export class CsvWriter {
  /** The code of this class's errors. */
  protected static readonly errorCode: QoreErrorCode = "CSVSTREAMWRITER-ERROR";
  readonly #formatter: CsvFormatter;
  readonly #output: StreamOutput;

  /** Takes options alone, or a specification and options. The stream stays unlocked between calls. */
  constructor(output: WritableStream<Uint8Array>, ...settings: CsvArguments<CsvWriterOptions>) {
    this.#formatter = new CsvFormatter(settings, new.target.errorCode);
    this.#output = new StreamOutput(output, this.#formatter.encoding, this.#formatter.header);
  }

  /** Writes one row. */
  writeLine(...line: CsvLine): Promise<void> {
    return this.write([rowOf(line) as CsvRow]);
  }

  /** Writes a list or an iterator of rows. Those before one that is refused are written. */
  write(rows: Iterable<CsvRow> | AsyncIterable<CsvRow>): Promise<void> {
    return this.#output.write(rows, (row) => this.#formatter.format(row));
  }

  /** Closes the stream, after the calls before this one. */
  close(): Promise<void> {
    return this.#output.close();
  }

  /** Describes the fields of the first record type, as far as they are known. */
  getRecordType(): RecordDescription {
    return this.#formatter.describe();
  }
}
