// What the writers share.

import { isObject } from "../../layout/keys.ts";
import { Fault } from "../../spec/fault.ts";
import { encodeText } from "../../text/encode.ts";
import { type Encoding, utf8 } from "../../text/encoding.ts";
import { show } from "../../text/show.ts";

/** Text is sent on once this much has gathered. */
const BATCH = 64 * 1024;

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return isObject(value) && Symbol.asyncIterator in value;
}

/** A list or an iterator as it is, and a lone record as a list. */
function asRows(given: unknown): Iterable<unknown> | AsyncIterable<unknown> {
  const isList = typeof given === "object" && given !== null && Symbol.iterator in given;
  return isList || isAsyncIterable(given) ? given as Iterable<unknown> : [given];
}

/** Takes every row and then finishes: at once, unless the rows have to be awaited. */
export function takeRows<T>(given: unknown, take: (row: unknown) => void, finish: () => T): T | Promise<T> {
  const rows = asRows(given);
  if (isAsyncIterable(rows)) {
    return (async () => {
      for await (const row of rows) take(row);
      return finish();
    })();
  }
  for (const row of rows) take(row);
  return finish();
}

/** Throws a Fault for a character that the encoding lacks. */
export function checkEncodable(text: string, encoding: Encoding = utf8()): void {
  const lacking = /[^ -~]/.test(text) || encoding.ebcdic ? encodeText(text, encoding) : undefined;
  if (typeof lacking === "string") throw new Fault("encoding", `found ${show(lacking)}, which ${encoding.name} lacks`);
}

/** Writes to a stream in the order of the calls. The stream is locked only for a moment at a time. */
export class StreamOutput {
  readonly #stream: WritableStream<Uint8Array>;
  readonly #encoding: Encoding;
  #last: Promise<unknown> = Promise.resolve();

  constructor(stream: WritableStream<Uint8Array>, encoding: Encoding = utf8(), header = "") {
    if (typeof stream?.getWriter !== "function") {
      throw new TypeError(`Cannot write as the output must be a WritableStream: current value is ${show(stream)}`);
    }
    this.#stream = stream;
    this.#encoding = encoding;
    // A stream that fails here fails the next call too.
    this.#send(header)?.catch(() => {});
  }

  /** The lines before one that is refused are written. */
  write(given: unknown, format: (row: unknown) => string): Promise<void> {
    return this.#inTurn(async () => {
      let text = "";
      const flush = () => {
        const full = text;
        text = "";
        return this.#send(full);
      };
      try {
        for await (const row of asRows(given)) {
          text += format(row);
          if (text.length >= BATCH) await flush();
        }
      } finally {
        await flush();
      }
    });
  }

  close(): Promise<void> {
    return this.#inTurn(() => this.#withWriter((writer) => writer.close()));
  }

  #inTurn(job: () => Promise<void>): Promise<void> {
    const done = this.#last.then(job);
    this.#last = done.catch(() => {});
    // A promise of its own, so that a failure that the caller ignores is reported as unhandled.
    return done.then();
  }

  #send(text: string): Promise<void> | undefined {
    if (text === "") return undefined;
    const bytes = encodeText(text, this.#encoding);
    if (typeof bytes === "string") {
      throw new TypeError(`Cannot write ${show(bytes)} as ${this.#encoding.name} lacks it`);
    }
    return this.#withWriter((writer) => writer.write(bytes));
  }

  #withWriter(act: (writer: WritableStreamDefaultWriter<Uint8Array>) => Promise<void>): Promise<void> {
    const writer = this.#stream.getWriter();
    const done = act(writer);
    writer.releaseLock();
    return done;
  }
}
