import type { Encoder as AnyEncoder } from "../write/encoder.ts";
import { letGo, type Puller, pullerOf, unlessAborted } from "./source.ts";

const CHUNK_SIZE = 64 * 1024;

type Encoder = Pick<AnyEncoder, "output" | "errors" | "options" | "add" | "end">;
type Step = IteratorResult<unknown, unknown>;

/** Moves rows into an encoder until there is a chunk to give. */
export class RowFeed {
  cancelled = false;
  readonly #encoder: Encoder;
  readonly #open: () => Puller<unknown>;
  #puller: Puller<unknown> | undefined;
  /** A row that has been asked for and has not come. */
  #asked: Promise<Step> | undefined;
  /** An array is read by index, which makes no step objects. */
  readonly #array: readonly unknown[] | undefined;
  #index = 0;
  #ended = false;
  #failure: { error: unknown } | undefined;

  constructor(encoder: Encoder, rows: Iterable<unknown> | AsyncIterable<unknown> | ReadableStream<unknown>) {
    this.#encoder = encoder;
    this.#array = Array.isArray(rows) ? rows : undefined;
    this.#open = () => pullerOf(rows);
  }

  /** Undefined at the end. An error comes once the bytes before it have been given. */
  async next(): Promise<Uint8Array<ArrayBuffer> | undefined> {
    const { output } = this.#encoder;
    try {
      if (!this.#ended) await this.#fill();
    } catch (error) {
      this.#failure = { error };
      await this.#release(error);
    }
    if (output.length > output.held && !this.#encoder.options.signal?.aborted) return output.take();
    this.#encoder.options.signal?.throwIfAborted();
    if (this.#failure) throw this.#failure.error;
  }

  async #fill(): Promise<void> {
    const encoder = this.#encoder;
    const { output, errors, options: { signal, onError } } = encoder;
    const puller = this.#puller ??= this.#open();
    signal?.throwIfAborted();
    const idle = new Idle();
    try {
      while (!this.#ended && output.length < CHUNK_SIZE) {
        let step = this.#asked ?? this.#addAll(puller);
        if (step && "then" in step) {
          this.#asked = step;
          // Rows that come slowly must not hold back the bytes of those before them.
          step = await unlessAborted(output.length > 0 ? idle.race(step) : step, signal);
          if (!step || this.cancelled) return;
          this.#asked = undefined;
          if (!step.done) encoder.add(step.value);
        }
        if (step?.done) {
          this.#ended = true;
          encoder.end();
        }
        if (errors.length > 0) { for (const error of errors.splice(0)) await unlessAborted(onError!(error), signal); }
      }
    } finally {
      idle.stop();
    }
  }

  /** Adds the rows that are at hand, and gives the step that stopped it, if one did. */
  #addAll(puller: Puller<unknown>): Promise<Step> | Step | undefined {
    const encoder = this.#encoder;
    const { output, errors } = encoder;
    const array = this.#array;
    while (output.length < CHUNK_SIZE && errors.length === 0) {
      if (array) {
        if (this.#index >= array.length) return { done: true, value: undefined };
        encoder.add(array[this.#index++]);
        continue;
      }
      const step = puller.next();
      if ("then" in step || step.done) return step;
      encoder.add(step.value);
    }
  }

  cancel(reason: unknown): Promise<void> {
    this.cancelled = true;
    return this.#release(reason);
  }

  async #release(reason: unknown): Promise<void> {
    if (this.#ended) return;
    this.#ended = true;
    await letGo(this.#puller ?? this.#open(), reason, this.#asked !== undefined);
  }
}

/** Notices when the program has nothing left to do but wait. */
class Idle {
  #timer: ReturnType<typeof setTimeout> | undefined;
  #wake: ((nothing: undefined) => void) | undefined;
  #passed = false;

  /** What `pending` gives, or undefined once a timer has had its turn. */
  race<Value>(pending: Promise<Value>): Promise<Value | undefined> {
    this.#timer ??= setTimeout(() => {
      this.#passed = true;
      this.#wake!(undefined);
    });
    return new Promise((resolve, reject) => {
      this.#wake = resolve;
      pending.then(resolve, reject);
      if (this.#passed) resolve(undefined);
    });
  }

  stop(): void {
    clearTimeout(this.#timer);
  }
}
