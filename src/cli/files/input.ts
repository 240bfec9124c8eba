// The file that a command reads: a path, a gzip or zip file, or standard input.

import { closeSync, fstatSync, openSync, read, readSync } from "node:fs";
import process from "node:process";
import { gunzipped } from "../../files/gunzip.ts";
import { isGzip } from "../../files/paths.ts";
import { BAD_DATA, Failure, showPath, systemCode, systemFailure } from "../failure.ts";
import type { Progress } from "../terminal/status.ts";
import { isZip, unzipped } from "./unzip.ts";

const CHUNK = 256 * 1024;
/** Every range begins with a look at the file's head, and most layouts need little of it. */
const HEAD = 4096;

export class Input {
  readonly path: string;
  /** Undefined for a pipe or a device. */
  readonly size: number | undefined;
  readonly #descriptor: number | undefined;

  constructor(path: string) {
    this.path = path;
    if (path === "-") return;
    try {
      this.#descriptor = openSync(path, "r");
      const stats = fstatSync(this.#descriptor);
      if (stats.isDirectory()) throw { code: "EISDIR" };
      if (stats.isFile()) this.size = stats.size;
    } catch (thrown) {
      throw this.#failure(thrown);
    }
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
  }

  /** The whole input, decompressed. `progress` counts the bytes as they are stored. */
  async *chunks(progress?: Progress): AsyncGenerator<Uint8Array> {
    try {
      if (isZip(this.path)) {
        for await (const chunk of unzipped(this.path, (share) => progress?.(share * this.size!))) yield plain(chunk);
        return;
      }
      const stored = this.#stored(progress);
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
        return Promise.resolve(bytes.subarray(0, found));
      } catch (thrown) {
        return Promise.reject(this.#failure(thrown));
      }
    };
    return { size: this.size, readAt };
  }

  async *#stored(progress?: Progress): AsyncGenerator<Uint8Array> {
    let done = 0;
    for await (const chunk of this.#descriptor === undefined ? process.stdin : this.#fileChunks(this.#descriptor)) {
      progress?.(done += chunk.length);
      yield plain(chunk);
    }
  }

  /** A plain file is read one chunk ahead. A pipe is not, since it may never answer. */
  async *#fileChunks(descriptor: number): AsyncGenerator<Uint8Array> {
    const isPlain = this.size !== undefined;
    let ahead: Promise<Uint8Array | Error> | undefined;
    try {
      for (let position = 0;;) {
        const chunk = await (ahead ?? readChunk(descriptor, isPlain ? position : null));
        if (chunk instanceof Error) throw chunk;
        if (chunk.length === 0) return;
        if (isPlain) ahead = readChunk(descriptor, position += chunk.length);
        yield chunk;
      }
    } finally {
      await ahead;
    }
  }

  #failure(thrown: unknown): Failure {
    return systemFailure(`read ${this.path === "-" ? "standard input" : showPath(this.path)}`, thrown);
  }
}

/** It gives its error, since nobody may be waiting for it yet. */
function readChunk(descriptor: number, position: number | null): Promise<Uint8Array | Error> {
  const bytes = new Uint8Array(CHUNK);
  return new Promise((resolve) => {
    read(descriptor, bytes, 0, CHUNK, position, (error, length) => resolve(error ?? bytes.subarray(0, length)));
  });
}

/** A Buffer's `slice` does not copy, and a second class of array would slow the engine's loops. */
function plain(chunk: Uint8Array): Uint8Array {
  return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
}
