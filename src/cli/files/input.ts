// The file that a command reads: a path, a gzip or zip file, or standard input.

import { closeSync, fstatSync, openSync, read, readSync } from "node:fs";
import process from "node:process";
import { setImmediate } from "node:timers/promises";
import { gunzipped } from "../../files/gunzip.ts";
import { isGzip } from "../../files/paths.ts";
import { BAD_DATA, Failure, showPath, systemCode, systemFailure } from "../failure.ts";
import type { Progress } from "../terminal/status.ts";
import { isZip, unzipped } from "./unzip.ts";
import { isSame, type Version, versionOf, watchGrowing } from "./version.ts";

const CHUNK = 256 * 1024;
/** Every range begins with a look at the file's head, and most layouts need little of it. */
const HEAD = 4096;
/** Signals are heard only when the event loop has a turn. */
const CHUNKS_PER_TURN = 8;
const CHANGED = "it was changed or replaced during the reading";

export class Input {
  readonly path: string;
  /** Undefined for a pipe or a device. */
  readonly version: Version | undefined;
  readonly #descriptor: number | undefined;

  /** `version` is what another thread found at that path. */
  constructor(path: string, version?: Version) {
    this.path = path;
    if (path === "-") return;
    try {
      this.#descriptor = openSync(path, "r");
      const stats = fstatSync(this.#descriptor);
      if (stats.isDirectory()) throw { code: "EISDIR" };
      if (stats.isFile()) this.version = version ?? versionOf(this.#descriptor);
    } catch (thrown) {
      throw this.#failure(thrown);
    }
  }

  get size(): number | undefined {
    return this.version?.size;
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
  }

  /**
   * The whole input, decompressed. `progress` counts the bytes as they are stored. A caller that `borrows` is done with
   * one chunk before it asks for the next.
   */
  async *chunks(progress?: Progress, { borrows = false } = {}): AsyncGenerator<Uint8Array> {
    try {
      if (isZip(this.path)) {
        for await (const chunk of unzipped(this.path, (share) => progress?.(share * this.size!))) yield plain(chunk);
        return;
      }
      const stored = this.#stored(progress, borrows && !isGzip(this.path));
      if (!isGzip(this.path)) return yield* stored;
      for await (const chunk of gunzipped(stored, CHUNK)) yield plain(chunk);
    } catch (thrown) {
      if (thrown instanceof Failure) throw thrown;
      if (!systemCode(thrown).startsWith("Z_")) throw this.#failure(thrown);
      throw new Failure(`Cannot decompress ${showPath(this.path)}: ${(thrown as Error).message}`, BAD_DATA);
    }
  }

  /** The file as `byteRange` takes it, for one reader at a time. `option` is what asked for that. */
  seekable(option: string): { size: number; readAt(position: number, length: number): Promise<Uint8Array> } {
    if (this.size === undefined || isGzip(this.path) || isZip(this.path)) {
      const found = this.size === undefined ? "a stream" : isZip(this.path) ? "a zip file" : "gzip data";
      throw new Failure(`Cannot use ${option} on ${found}: it needs a plain file, which can be read from any byte`);
    }
    // A reader is done with one chunk before it asks for the next.
    const bytes = new Uint8Array(CHUNK);
    const readAt = (position: number, length: number) => {
      try {
        const found = readSync(this.#descriptor!, bytes, 0, Math.min(length, position === 0 ? HEAD : CHUNK), position);
        if (!isSame(this.version!, versionOf(this.#descriptor!))) throw new Error(CHANGED);
        return Promise.resolve(bytes.subarray(0, found));
      } catch (thrown) {
        return Promise.reject(this.#failure(thrown));
      }
    };
    return { size: this.size, readAt };
  }

  async *#stored(progress: Progress | undefined, reuses: boolean): AsyncGenerator<Uint8Array> {
    const descriptor = this.#descriptor;
    let done = 0;
    const chunks = descriptor === undefined
      ? process.stdin
      : this.version
      ? fileChunks(descriptor, this.version, reuses)
      : pipeChunks(descriptor);
    for await (const chunk of chunks) {
      progress?.(done += chunk.length);
      yield plain(chunk);
    }
  }

  #failure(thrown: unknown): Failure {
    return systemFailure(`read ${this.path === "-" ? "standard input" : showPath(this.path)}`, thrown);
  }
}

/** Handing each read to another thread would cost more than the read. */
async function* fileChunks(descriptor: number, version: Version, reuses: boolean): AsyncGenerator<Uint8Array> {
  const isIntact = watchGrowing(descriptor, version);
  const reused = reuses && new Uint8Array(CHUNK);
  for (let position = 0, count = 0;; count++) {
    if (count % CHUNKS_PER_TURN === 0) await setImmediate();
    const bytes = reused || new Uint8Array(CHUNK);
    const length = readSync(descriptor, bytes, 0, CHUNK, position);
    if (!isIntact()) throw new Error(CHANGED);
    if (length === 0) return;
    position += length;
    yield bytes.subarray(0, length);
  }
}

/** A pipe or a device may never answer. */
async function* pipeChunks(descriptor: number): AsyncGenerator<Uint8Array> {
  for (;;) {
    const bytes = new Uint8Array(CHUNK);
    const length = await new Promise<number>((resolve, reject) => {
      read(descriptor, bytes, 0, CHUNK, null, (error, length) => error ? reject(error) : resolve(length));
    });
    if (length === 0) return;
    yield bytes.subarray(0, length);
  }
}

/** A Buffer's `slice` does not copy, and a second class of array would slow the engine's loops. */
function plain(chunk: Uint8Array): Uint8Array {
  return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
}
