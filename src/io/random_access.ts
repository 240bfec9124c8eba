// Files, Blobs and URLs as things that can be read from any offset.

import { show } from "../text/show.ts";
import { type Puller, pullerOf } from "./source.ts";

/** Something that `byteRange` can read from any offset. */
export type RangeFile =
  | Blob
  /** An `http:` or `https:` URL whose server answers range requests. */
  | URL
  /** An open Deno file. */
  | { seek(offset: number, whence: 0): Promise<number>; read(buffer: Uint8Array): Promise<number | null> }
  /** An open Node file. */
  | { read(buffer: Uint8Array, offset: number, length: number, position: number): Promise<{ bytesRead: number }> }
  /** Gives at most `length` bytes, and none only at the end. */
  | { readonly size?: number; readAt(position: number, length: number): Promise<Uint8Array> };

const CHUNK_SIZE = 64 * 1024;

/** Gives the bytes from `start` on. `likelyEnd` is about where the reader will stop. */
export type OpenAt = (start: number, likelyEnd: number) => Puller<Uint8Array>;

export function randomAccess(file: RangeFile): OpenAt {
  if (file instanceof URL) return (start, likelyEnd) => pullerOf(requestFrom(file, start, likelyEnd));
  const readAt = typeof file === "object" && file !== null && readerOf(file);
  if (!readAt) throw new TypeError(`Cannot read a range of ${show(file)}: pass a Blob, an open file or a URL object`);
  return (position) => ({
    async next() {
      const value = await readAt(position);
      position += value.length;
      return value.length > 0 ? { done: false, value } : { done: true, value: undefined };
    },
    // The file is the caller's, and other ranges may still need it.
    cancel() {},
  });
}

function readerOf(file: Exclude<RangeFile, URL>): ((position: number) => Promise<Uint8Array>) | undefined {
  if ("readAt" in file) {
    return (at) => at >= (file.size ?? Infinity) ? Promise.resolve(new Uint8Array(0)) : file.readAt(at, CHUNK_SIZE);
  }
  if ("arrayBuffer" in file) return async (at) => new Uint8Array(await file.slice(at, at + CHUNK_SIZE).arrayBuffer());
  if (typeof file.read !== "function") return undefined;
  return async (at) => {
    const buffer = new Uint8Array(CHUNK_SIZE);
    if (!("seek" in file)) return buffer.subarray(0, (await file.read(buffer, 0, CHUNK_SIZE, at)).bytesRead);
    return await inTurn(file, async () => {
      await file.seek(at, 0);
      return buffer.subarray(0, await file.read(buffer) ?? 0);
    });
  };
}

const lastTurns = new WeakMap<object, Promise<unknown>>();

/** A file has one cursor, so ranges that share it take turns. */
function inTurn<Value>(file: object, work: () => Promise<Value>): Promise<Value> {
  const turn = (lastTurns.get(file) ?? Promise.resolve()).then(work);
  lastTurns.set(file, turn.catch(() => {}));
  return turn;
}

async function* requestFrom(url: URL, start: number, likelyEnd: number): AsyncGenerator<Uint8Array> {
  let version: string | null | undefined;
  for (let size = Math.max(likelyEnd - start, 0) + CHUNK_SIZE;; size = Math.min(size * 2, 2 ** 24)) {
    const range = `bytes=${start}-${size === Infinity ? "" : start + size - 1}`;
    const response = await fetch(url, { headers: { range } });
    const [, first, total] = /^bytes (\d+)-\d+\/(\d+|\*)$/.exec(response.headers.get("content-range") ?? "") ?? [];
    const tag = response.headers.get("etag");
    const isEmptyFile = response.status === 200 && response.headers.get("content-length") === "0";
    if (response.status !== 206 || Number(first) !== start || tag !== (version ??= tag)) {
      await response.body?.cancel();
      if (response.status === 416 || isEmptyFile) return;
      const why = response.status === 206 ? "the file changed, or other bytes came" : `status is ${response.status}`;
      throw new TypeError(`Cannot read a range as the server must answer with those bytes and status 206: ${why}`);
    }
    const body = pullerOf(response.body!);
    const before = start;
    try {
      for (let step = await body.next(); !step.done; step = await body.next()) {
        start += step.value.length;
        yield step.value;
      }
    } finally {
      await body.cancel();
    }
    if (start === before || start >= Number(total)) return;
  }
}
