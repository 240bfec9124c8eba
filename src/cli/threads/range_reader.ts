// Reads byte ranges of one file into finished output. Every thread of `read --jobs` has one.

import { byteRange, RecordError } from "../../../mod.ts";
import type { DecoderSettings } from "../../read/decoder.ts";
import type { CsvReading, Findings } from "../../read/parts.ts";
import { type Report, reportOf } from "../../spec/messages.ts";
import type { ReadWarning } from "../../spec/warnings.ts";
import { asFailure } from "../failure.ts";
import { flatContents } from "../files/contents.ts";
import { Input } from "../files/input.ts";
import type { Version } from "../files/version.ts";
import type { Piece } from "../piece_makers.ts";
import { PieceReader } from "../pieces.ts";
import { type HeadMemory, RangeScanner } from "./range_scanner.ts";
import type { Headers, ReadRequest } from "../../print/output_format.ts";

/** Places in `Job.cursors`: the first range that no thread has taken, and the first that is not yet written. */
const NEXT = 0;
export const DUE = 1;

/** What all threads know. */
export interface Job {
  path: string;
  /** A worker opens the path anew, and must find the same file. */
  version: Version;
  reading: ReadRequest;
  collectsRejects: boolean;
  /** Where each range begins, and then where the last one ends. */
  edges: number[];
  cursors: SharedArrayBuffer;
  /** The ranges that are there to be taken. Each later one is the first of a worker. */
  shared: number;
  /** How many ranges may be taken and not yet written. It bounds the memory. */
  mostAhead: number;
}

/** Its line numbers count from the start of the range. */
export interface Result {
  id: number;
  /** Shared, not transferred: once a thread has given a buffer away, V8 checks its every typed array for that. */
  buffer: SharedArrayBuffer;
  /** Where each piece is in the buffer. */
  spans: { start: number; end: number; rowCount: number; tables: Piece["tables"] }[];
  lineCount: number;
  rejects: Report[];
  warnings: Report[];
  findings: Findings;
  headers: Headers;
  /** What stopped the range after its rows: bad data, or something else. */
  error?: Report;
  failure?: { message: string; exitCode: number };
}

export class RangeReader {
  readonly #job: Job;
  readonly #cursors: Int32Array;
  readonly #reader: PieceReader;
  readonly #head: HeadMemory = {};
  #file: ReturnType<Input["seekable"]> | undefined;
  /** This thread's results. Once one is written, its buffer is filled again. */
  readonly #given: Pick<Result, "id" | "buffer">[] = [];

  /** The main thread gives the `input` that it has open. */
  constructor(job: Job, input?: Input) {
    this.#job = job;
    this.#file = input?.seekable("--jobs");
    this.#cursors = new Int32Array(job.cursors);
    this.#reader = new PieceReader(job.reading);
  }

  /** Takes the next range for this thread. Undefined if there is none, or if it is too far ahead for now. */
  claim(): number | undefined {
    const { shared, mostAhead } = this.#job;
    for (;;) {
      const id = Atomics.load(this.#cursors, NEXT);
      if (id >= Math.min(shared, Atomics.load(this.#cursors, DUE) + mostAhead)) return undefined;
      if (Atomics.compareExchange(this.#cursors, NEXT, id, id + 1) === id) return id;
    }
  }

  async read(id: number): Promise<Result> {
    const { path, version, edges, collectsRejects } = this.#job;
    const [start, end] = [edges[id]!, edges[id + 1]!];
    const free = this.#given.findIndex((given) => given.id < Atomics.load(this.#cursors, DUE));
    const buffer = free >= 0 ? this.#given.splice(free, 1)[0]!.buffer : new SharedArrayBuffer((end - start) * 2);
    const result: Result = {
      id,
      buffer,
      spans: [],
      lineCount: 0,
      rejects: [],
      warnings: [],
      findings: {},
      headers: undefined,
    };
    const onReject = collectsRejects ? (error: RecordError) => void result.rejects.push(reportOf(error)) : undefined;
    const onWarning = (warning: ReadWarning) => void result.warnings.push(reportOf(warning));
    const listeners = { onReject, onWarning, onFindings: (findings: Findings) => result.findings = findings };
    try {
      this.#file ??= new Input(path, version).seekable("--jobs");
      const contents = flatContents(byteRange(this.#file, start, end), this.#settingsFrom(start));
      for await (const piece of this.#reader.read(contents, listeners)) {
        append(result, piece);
        result.headers = piece.headers;
      }
      result.lineCount = this.#reader.lineCount;
    } catch (thrown) {
      const failure = asFailure(thrown);
      if (!failure) throw thrown;
      if (thrown instanceof RecordError) result.error = reportOf(thrown);
      else result.failure = { message: failure.message, exitCode: failure.exitCode };
    }
    append(result, this.#reader.rest());
    this.#given.push({ id, buffer: result.buffer });
    return result;
  }

  #settingsFrom(start: number): DecoderSettings {
    if (this.#job.reading.spec.format !== "csv") return {};
    return { scanner: (reading, names) => new RangeScanner(reading as CsvReading, names, this.#head, start) };
  }
}

function append(result: Result, { bytes, tables, rowCount }: Piece): void {
  const { buffer, spans } = result;
  // Shared memory is copied a byte at a time unless both sides are aligned.
  const start = Math.ceil((spans.at(-1)?.end ?? 0) / 8) * 8;
  const end = start + bytes.length;
  if (end > buffer.byteLength) {
    result.buffer = new SharedArrayBuffer(Math.ceil(end * 1.5));
    new Uint8Array(result.buffer).set(new Uint8Array(buffer));
  }
  new Uint8Array(result.buffer).set(bytes, start);
  spans.push({ start, end, rowCount, tables });
}
