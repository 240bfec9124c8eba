// The files that can be saved from a reading of the whole file.

import type { LayoutSpec, RecordError } from "../../mod.ts";
import {
  delimitedFormat,
  type Headers,
  jsonFormat,
  type ReadRequest,
  type TextFormat,
} from "../../src/print/output_format.ts";
import { Printer } from "../../src/print/printer.ts";
import { problemsOf } from "./problems.ts";

export interface Saver {
  /** What follows the data's own name. */
  suffix: string;
  output: BlobOutput;
  rows?(rows: unknown[], headers: Headers): Promise<void>;
  /** Hears of every record that is left out. */
  rejected?(error: RecordError): void;
  /** Hears of the errors that `check` counts. */
  counted?(error: RecordError): void;
  during?(read: () => Promise<void>, headers: () => Headers): Promise<void>;
}

/** As the options of `flatrec read`. */
export type CsvStyle = Pick<ReadRequest, "bom" | "delimiter" | "decimalComma">;

const PART_BYTES = 4 * 1024 * 1024;

/** Each part is a Blob of its own, which the browser may keep on disk. */
export class BlobOutput {
  readonly #parts: Blob[] = [];
  #pending: BlobPart[] = [];
  #pendingSize = 0;

  write(data: Uint8Array | string): Promise<void> {
    this.#pending.push(data.slice());
    if ((this.#pendingSize += data.length) >= PART_BYTES) {
      this.#parts.push(new Blob(this.#pending));
      [this.#pending, this.#pendingSize] = [[], 0];
    }
    return Promise.resolve();
  }

  get blob(): Blob {
    return new Blob([...this.#parts, ...this.#pending]);
  }
}

function csvFormat(spec: LayoutSpec, style: CsvStyle): TextFormat {
  const request = { to: "csv", namesColumns: false, select: undefined, keepFormulas: false, maxRecordSize: undefined };
  return delimitedFormat({ ...request, ...style, spec }, ",");
}

function rowSaver(suffix: string, format: TextFormat): Saver {
  const output = new BlobOutput();
  const printer = new Printer(format, output);
  return {
    suffix,
    output,
    rows: (rows, headers) => printer.add({ bytes: format.rows(rows, headers), rowCount: rows.length, headers }),
    during: (read, headers) =>
      printer.during(async () => {
        await read();
        // A file without rows may still have had a header.
        await printer.add({ bytes: new Uint8Array(), rowCount: 0, headers: headers() });
      }),
  };
}

export function csvSaver(spec: LayoutSpec, style: CsvStyle): Saver {
  return rowSaver("rows.csv", csvFormat(spec, style));
}

export function jsonLinesSaver(): Saver {
  return rowSaver("rows.jsonl", jsonFormat(false));
}

/** What `--rejects` writes. */
export function rejectsSaver(): Saver {
  const output = new BlobOutput();
  return { suffix: "rejects.jsonl", output, rejected: (error) => output.write(`${JSON.stringify(error)}\n`) };
}

/** A row for each fault, to send to whoever made the file. */
export function errorListSaver(style: CsvStyle): Saver {
  const headers = ["line", "column", "type", "field", "reason", "problem", "record"];
  const format = csvFormat({ format: "csv" }, style);
  const output = new BlobOutput();
  output.write(format.opening(headers));
  function counted(error: RecordError): void {
    const rows = problemsOf(error).map((problem) => ({ ...problem, problem: problem.words, record: error.text }));
    output.write(format.rows(rows, headers));
  }
  return { suffix: "errors.csv", output, counted };
}
