// Takes lines, or rows of cells, from the engine one at a time.

import { BatchFeed } from "../io/batch_feed.ts";
import { createDecoder } from "../io/decoder.ts";
import type { Chunk, Source } from "../io/source.ts";
import { defineLayout } from "../layout/define.ts";
import { isObject } from "../layout/keys.ts";
import type { Batch } from "../read/batch.ts";
import { RecordError } from "../spec/errors.ts";
import type { Hint } from "../spec/fault.ts";
import type { Layout } from "../spec/layout.ts";
import { errorOf, type Place, reportOf } from "../spec/messages.ts";
import type { Window } from "../text/window.ts";

/** Any flatrec source, or a string that holds the data. */
export type CompatSource = Source | string;

export class Line<Row> {
  readonly row: Row;
  readonly text: string;
  readonly number: number;
  readonly #cursor: Cursor<Row>;
  readonly #batch: Batch;
  readonly #index: number;

  constructor(cursor: Cursor<Row>, batch: Batch, index: number) {
    this.row = batch.rows[index] as Row;
    this.text = batch.text(index);
    this.number = batch.line(index);
    this.#cursor = cursor;
    this.#batch = batch;
    this.#index = index;
  }

  /** Good until the cursor moves on. */
  place(): Place {
    return this.#batch.place(this.#index);
  }

  /** Where its codes are. Undefined once the cursor has moved on to other input. */
  locate(): [window: Window, start: number, end: number] | undefined {
    return this.#cursor.isIn(this.#batch) ? this.#batch.locate(this.#index) : undefined;
  }
}

/** A source that begins anew each time it is iterated. */
export class Reopened implements AsyncIterable<Chunk> {
  readonly #open: () => AsyncIterator<Chunk>;

  constructor(open: () => AsyncIterator<Chunk>) {
    this.#open = open;
  }

  [Symbol.asyncIterator](): AsyncIterator<Chunk> {
    return this.#open();
  }
}

export function isRereadable(source: CompatSource): boolean {
  return typeof source === "string" || Array.isArray(source) || ArrayBuffer.isView(source) ||
    source instanceof ArrayBuffer || source instanceof Blob || source instanceof Reopened;
}

/**
 * The source, ready to be read later. `node:readline` drops the lines that come before its iterator is asked for,
 * so that is done now.
 */
export function listenedTo(source: CompatSource): CompatSource {
  if (!isObject(source) || !(Symbol.asyncIterator in source) || "getReader" in source || isRereadable(source)) {
    return source;
  }
  const iterator = (source as AsyncIterable<Chunk>)[Symbol.asyncIterator]();
  return { [Symbol.asyncIterator]: () => iterator };
}

/** Every line, whatever is in it. */
export function lineLayout(eol: string | undefined, encoding: string | undefined): Layout<unknown, never> {
  return defineLayout({
    format: "fixed",
    skipBlankLines: false,
    fields: { text: { width: "rest", trim: "none" } },
    ...eol && { eol },
    ...encoding && { encoding },
  });
}

export class Cursor<Row> {
  readonly #feed: BatchFeed;
  #batch: Batch | undefined;
  #taken = 0;
  #ended = false;
  #loading: Promise<void> | undefined;

  /** `lines` says that each item of the source is a line. A string, bytes, a Blob and a path have no items. */
  constructor(source: CompatSource, layout: Layout<Row, never>, lines: boolean) {
    const options = { lines: lines && (Array.isArray(source) || !isRereadable(source)), onWarning() {} };
    this.#feed = new BatchFeed(typeof source === "string" ? [source] : source, createDecoder(layout, options));
  }

  /** The source gives strings, not bytes. Known once a line has been read. */
  get isText(): boolean {
    return this.#feed.decoder.status.isText;
  }

  /** Undefined at the end, and after an error. */
  async next(): Promise<Line<Row> | undefined> {
    while (!this.#ended && this.#taken >= (this.#batch?.length ?? 0)) await (this.#loading ??= this.#load());
    return this.take();
  }

  /** The next line, if it has been loaded. */
  take(): Line<Row> | undefined {
    if (this.#ended || this.#taken >= (this.#batch?.length ?? 0)) return undefined;
    return new Line(this, this.#batch!, this.#taken++);
  }

  isIn(batch: Batch): boolean {
    return batch === this.#batch;
  }

  close(): Promise<void> {
    this.#ended = true;
    return this.#feed.close();
  }

  async #load(): Promise<void> {
    this.#batch = undefined;
    try {
      this.#batch = await this.#feed.next();
    } catch (error) {
      throw error instanceof RecordError ? withoutNativeAdvice(error) : error;
    } finally {
      this.#ended ||= !this.#batch;
      this.#taken = 0;
      this.#loading = undefined;
    }
  }
}

/** Of the keys that the engine may advise, the classes have only `eol` and `encoding`. */
function withoutNativeAdvice(error: RecordError): RecordError {
  const report = reportOf(error);
  const isKept = ([, keys = {}]: Hint) => Object.keys(keys).every((key) => key === "eol" || key === "encoding");
  return errorOf({
    ...report,
    faults: report.faults.map(([fault, place]) => [{ ...fault, hints: fault.hints.filter(isKept) }, place]),
  });
}
