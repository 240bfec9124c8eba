// The async generator protocol by hand: a `yield` for each row would cost more than reading the row.

import type { Batch } from "../read/batch.ts";
import type { Reader } from "../spec/reader.ts";
import type { BatchFeed } from "./batch_feed.ts";

/** Makes items of batches. */
export interface ItemMaker<Item> {
  items(batch: Batch): Item[];
  /** What is left at the end of the input. */
  rest?(): Item[];
}

/** What a reader asks of a `BatchFeed`. */
export interface Feed extends Pick<BatchFeed, "next" | "close"> {
  readonly decoder: Pick<BatchFeed["decoder"], "options" | "status">;
}

type Step<Item> = IteratorResult<Item, void>;

export class BatchReader<Item> implements Reader<Item> {
  readonly #feed: Feed;
  /** Without one, the items are the rows. */
  readonly #itemMaker: ItemMaker<Item> | undefined;
  readonly #signal: AbortSignal | undefined;
  #batch: Batch | undefined;
  #items: Item[] = [];
  #taken = 0;
  #rowsBefore = 0;
  #finished = false;
  /** The place of the current row, saved before its window is written over. */
  #saved: { line: number; text: string; index: number } | undefined = { line: 0, text: "", index: -1 };
  /** The last call that is still waiting. Later ones queue behind it. */
  #waiting: Promise<unknown> | undefined;

  constructor(feed: Feed, itemMaker?: ItemMaker<Item>) {
    this.#feed = feed;
    this.#itemMaker = itemMaker;
    this.#signal = feed.decoder.options.signal;
  }

  get #row(): number {
    return this.#itemMaker ? 0 : Math.max(this.#taken - 1, 0);
  }

  get line(): number {
    return this.#saved?.line ?? this.#batch!.line(this.#row);
  }

  get index(): number {
    return this.#saved?.index ?? this.#rowsBefore + this.#row;
  }

  get text(): string {
    return this.#saved?.text ?? this.#batch!.text(this.#row);
  }

  get headers(): readonly string[] | undefined {
    return this.#feed.decoder.status.headers;
  }

  get lineCount(): number {
    return this.#feed.decoder.status.lineCount;
  }

  next(): Promise<Step<Item>> {
    if (this.#taken < this.#items.length && !this.#waiting && !this.#signal?.aborted) {
      return Promise.resolve({ done: false, value: this.#items[this.#taken++]! });
    }
    const step = this.#waiting ? this.#waiting.then(() => this.#advance()) : this.#advance();
    const settled = () => {
      if (this.#waiting === waiting) this.#waiting = undefined;
    };
    const waiting: Promise<unknown> = this.#waiting = step.then(settled, settled);
    return step;
  }

  async #advance(): Promise<Step<Item>> {
    try {
      while (!this.#finished && (this.#taken >= this.#items.length || this.#signal?.aborted)) {
        this.#unload();
        const batch = await this.#feed.next();
        if (this.#finished) break;
        if (batch) this.#load(batch);
        else {
          this.#finished = true;
          if (this.#itemMaker?.rest) [this.#items, this.#taken] = [this.#itemMaker.rest(), 0];
        }
      }
    } catch (error) {
      await this.#close(error);
      throw error;
    }
    if (this.#taken >= this.#items.length) return { done: true, value: undefined };
    return { done: false, value: this.#items[this.#taken++]! };
  }

  /** Rows that outlive the wait for a busy source teach V8 to put all later ones in its old generation. */
  #unload(): void {
    this.#saved = { line: this.line, text: this.text, index: this.index };
    this.#rowsBefore += this.#batch?.length ?? 0;
    this.#batch = undefined;
    this.#items = [];
  }

  #load(batch: Batch): void {
    this.#batch = batch;
    this.#saved = undefined;
    this.#items = this.#itemMaker ? this.#itemMaker.items(batch) : batch.rows as Item[];
    this.#taken = 0;
  }

  #close(reason?: unknown): Promise<void> {
    this.#finished = true;
    this.#items = [];
    return this.#feed.close(reason);
  }

  async toArray(): Promise<Item[]> {
    const all: Item[] = [];
    for (let step; !(step = await this.next()).done;) {
      all.push(step.value);
      while (this.#taken < this.#items.length) all.push(this.#items[this.#taken++]!);
    }
    return all;
  }

  async return(value: void | PromiseLike<void>): Promise<Step<Item>> {
    await this.#close();
    return { done: true, value: await value };
  }

  async throw(error: unknown): Promise<Step<Item>> {
    await this.#close(error);
    throw error;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#close();
  }
}
