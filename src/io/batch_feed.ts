// Moves chunks from a source into a decoder, as fast as batches are taken.

import { Batch, type DecoderEvent } from "../read/batch.ts";
import type { Decoder } from "../read/decoder.ts";
import { RecordError } from "../spec/errors.ts";
import type { AnyReadOptions } from "../spec/options.ts";
import type { ReadWarning } from "../spec/warnings.ts";
import { SchemaCheck } from "./schema.ts";
import { asChunk, letGo, type Puller, type Source, sourceOpener, unlessAborted } from "./source.ts";

/** A source that has to see the decoder first, as a byte range does. */
export const OPEN_FOR: unique symbol = /* @__PURE__ */ Symbol.for("flatrec.openFor");

export interface RangeSource {
  [OPEN_FOR](decoder: Decoder): () => Puller<unknown>;
}

export class BatchFeed {
  readonly decoder: Decoder;
  readonly #open: () => Puller<unknown>;
  #puller: Puller<unknown> | undefined;
  /** The source has ended or been cancelled. */
  #released = false;
  #pulling = false;
  readonly #schema: SchemaCheck | undefined;
  #validated: DecoderEvent[] = [];

  constructor(source: Source | object, decoder: Decoder, check?: SchemaCheck) {
    this.decoder = decoder;
    this.#schema = check ?? (decoder.options.schema && new SchemaCheck(decoder.options.schema, decoder));
    const isRange = typeof source === "object" && source !== null && OPEN_FOR in source;
    this.#open = isRange ? (source as RangeSource)[OPEN_FOR](decoder) : sourceOpener(source as Source);
    // `node:readline` drops the lines that come before its iterator is asked for.
    if (decoder.options.lines) this.#puller = this.#open();
  }

  /** The next batch, or undefined at the end. After an error the source is cancelled. */
  async next(): Promise<Batch | undefined> {
    const { decoder } = this;
    const { signal } = decoder.options;
    const schema = this.#schema;
    try {
      for (;;) {
        signal?.throwIfAborted();
        const event = this.#validated.pop() ?? (schema ? await this.#nextValidated(schema) : decoder.next());
        if (event instanceof Batch) return event;
        if (event) {
          const heard = tell(event, decoder.options);
          if (heard) await unlessAborted(heard, signal);
        } else if (decoder.done || this.#released) return void await this.close();
        else await this.#pull();
      }
    } catch (error) {
      await this.close(error);
      throw error;
    }
  }

  async #nextValidated(schema: SchemaCheck): Promise<DecoderEvent | undefined> {
    const { decoder } = this;
    const event = decoder.next();
    if (!(event instanceof Batch)) return event;
    const results = [];
    for (const row of event.rows) {
      const result = schema.judge(row);
      results.push(result instanceof Promise ? await unlessAborted(result, decoder.options.signal) : result);
    }
    this.#validated = schema.sort(event, results).reverse();
    return this.#validated.pop();
  }

  async #pull(): Promise<void> {
    this.#puller ??= this.#open();
    this.#pulling = true;
    const { done, value } = await unlessAborted(this.#puller.next(), this.decoder.options.signal);
    this.#pulling = false;
    if (this.#released) return;
    if (done) {
      this.#released = true;
      this.decoder.end();
    } else this.decoder.push(asChunk(value));
  }

  /** Cancels the source, unless it has ended. */
  async close(reason?: unknown): Promise<void> {
    if (this.#released) return;
    this.#released = true;
    try {
      this.#puller ??= this.#open();
    } catch {
      return;
    }
    await letGo(this.#puller, reason, this.#pulling);
  }
}

/** Hands an error or a warning to whoever listens. An error that nobody hears is thrown. */
export function tell(event: RecordError | ReadWarning, { onError, onWarning }: AnyReadOptions): unknown {
  if (!(event instanceof RecordError)) return onWarning?.(event);
  if (!onError) throw event;
  return onError(event);
}
