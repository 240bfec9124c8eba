// Takes lines, or rows of cells, from the engine one at a time.

import { BatchFeed } from "../io/batch_feed.ts";
import { createDecoder } from "../io/decoder.ts";
import type { Chunk, Source } from "../io/source.ts";
import { defineLayout } from "../layout/define.ts";
import type { Batch } from "../read/batch.ts";
import type { Place } from "../spec/errors.ts";
import type { Layout } from "../spec/layout.ts";

/** Any flatrec source, or a string that holds the data. */
export type CompatSource = Source | string;

export interface Line<Row> {
  readonly row: Row;
  readonly text: string;
  readonly number: number;
  /** Good until the cursor moves on. */
  place(): Place;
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
    [ArrayBuffer, Blob, Reopened].some((type) => source instanceof type);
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

  constructor(source: CompatSource, layout: Layout<Row, never>) {
    this.#feed = new BatchFeed(typeof source === "string" ? [source] : source, createDecoder(layout));
  }

  /** The source gives strings, not bytes. Known once a line has been read. */
  get isText(): boolean {
    return this.#feed.decoder.status.isText;
  }

  /** Undefined at the end, and after an error. */
  async next(): Promise<Line<Row> | undefined> {
    while (!this.#ended && this.#taken >= (this.#batch?.length ?? 0)) await (this.#loading ??= this.#load());
    if (this.#ended) return undefined;
    const [batch, index] = [this.#batch!, this.#taken++];
    const place = () => batch.place(index);
    return { row: batch.rows[index] as Row, text: batch.text(index), number: batch.line(index), place };
  }

  close(): Promise<void> {
    this.#ended = true;
    return this.#feed.close();
  }

  async #load(): Promise<void> {
    this.#batch = undefined;
    try {
      this.#batch = await this.#feed.next();
    } finally {
      this.#ended ||= !this.#batch;
      this.#taken = 0;
      this.#loading = undefined;
    }
  }
}
