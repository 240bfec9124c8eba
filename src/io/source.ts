// Every kind of source as one kind of thing to pull from.

import { show } from "../text/show.ts";

/** A piece of input. */
export type Chunk = Uint8Array | string;

/**
 * What can be read: a stream or an iterable of bytes or strings, bytes, a `Blob`, a `Response`, or anything
 * with a `readable` stream. A bare string is refused, since it may be a path: pass it to `parse`, or in an array.
 *
 * A Node stream is destroyed when reading stops early.
 */
export type Source =
  | ReadableStream<Chunk>
  | AsyncIterable<Chunk>
  | (Iterable<Chunk> & object)
  | Uint8Array
  | ArrayBuffer
  | Blob
  | Response
  | { readonly readable: ReadableStream<Chunk> };

/** Gives one thing at a time. */
export interface Puller<Item> {
  next(): Promise<IteratorResult<Item, unknown>> | IteratorResult<Item, unknown>;
  cancel(reason?: unknown): Promise<unknown> | unknown;
}

/** Checks the source at once, but takes hold of it only when the result is called. */
export function sourceOpener(source: Source): () => Puller<unknown> {
  if (typeof source !== "object" || source === null) {
    const hint = typeof source === "string" ? "open the file, or pass text to parse()" : "pass a stream or bytes";
    throw new TypeError(`Cannot read from ${typeof source === "string" ? "a string" : show(source)}: ${hint}`);
  }
  if (ArrayBuffer.isView(source) || source instanceof ArrayBuffer) return () => pullerOf([source]);
  if (isIterable(source)) return () => pullerOf(source as Iterable<unknown>);
  if ("ok" in source && "body" in source) {
    return () => {
      if (source.bodyUsed) throw new TypeError("Cannot read a response whose body has been read: read a clone() of it");
      if (source.ok) return pullerOf(source.body ?? []);
      source.body?.cancel().catch(() => {});
      throw new TypeError(`Cannot read a response that is not ok: status is ${source.status}`);
    };
  }
  if ("stream" in source && typeof source.stream === "function") return () => pullerOf(source.stream());
  if ("readable" in source && typeof source.readable === "object") return () => pullerOf(source.readable);
  if ("formData" in source) {
    throw new TypeError(
      "Cannot read from a request: pass request.body, or for a form the file in await request.formData()",
    );
  }
  const hint = "then" in source ? "await the promise first" : "pass a stream, an iterable, bytes, a Blob or a Response";
  throw new TypeError(`Cannot read from ${show(source)}: ${hint}`);
}

export function isIterable(value: object): boolean {
  return "getReader" in value || Symbol.asyncIterator in value || Symbol.iterator in value;
}

export function pullerOf<Item>(items: ReadableStream<Item> | AsyncIterable<Item> | Iterable<Item>): Puller<Item> {
  if ("getReader" in items) {
    const reader = items.getReader();
    return {
      next: () => reader.read() as Promise<IteratorResult<Item>>,
      cancel: (reason) => reader.cancel(reason).finally(() => reader.releaseLock()),
    };
  }
  const iterator = Symbol.asyncIterator in items ? items[Symbol.asyncIterator]() : items[Symbol.iterator]();
  function cancel(): unknown {
    // The iterator of a Node stream would wait for the next chunk, or do nothing before the first.
    if ("pipe" in items && "destroy" in items && typeof items.destroy === "function") items.destroy();
    return iterator.return?.();
  }
  return { next: () => iterator.next(), cancel };
}

export function asChunk(chunk: unknown): Chunk {
  if (typeof chunk === "string") return chunk;
  // Also makes a plain view of Node's Buffer, whose `slice` does not copy.
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  if (chunk instanceof ArrayBuffer) return new Uint8Array(chunk);
  throw new TypeError(`Cannot read a chunk that is neither bytes nor a string: found ${show(chunk)}`);
}

/** Settles as the promise does, or is rejected as soon as the signal aborts. */
export function unlessAborted<Value>(pending: Promise<Value> | Value, signal?: AbortSignal): Promise<Value> | Value {
  if (!signal) return pending;
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    Promise.resolve(pending).then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Cancels a source that is no longer wanted. One that is busy may never answer, so then nobody waits for it. */
export async function letGo(puller: Puller<unknown>, reason: unknown, busy: boolean): Promise<void> {
  const cancelled = (async () => await puller.cancel(reason))().catch(() => {});
  if (!busy) await cancelled;
}
