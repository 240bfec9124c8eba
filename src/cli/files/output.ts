// Where a command writes: standard output, or a file that appears whole or not at all.

import * as fs from "node:fs";
import process from "node:process";
import { Compressor } from "../../files/compressor.ts";
import { descriptorOf, isGzip, placeOf, temporaryFor } from "../../files/paths.ts";
import { escapeControls } from "../../text/show.ts";
import { ClosedPipe, showPath, systemCode, systemFailure } from "../failure.ts";
import { eraseBar } from "../terminal/status.ts";

export interface Output {
  readonly isTerminal: boolean;
  /** Bytes are data, whose controls a terminal gets escaped; a string is ours. Afterwards the bytes may be reused. */
  write(data: Uint8Array | string): Promise<void>;
  /** Puts a file in its place. Without this call, the process leaves nothing behind. */
  commit(): Promise<void>;
}

export function openOutput(path = "-"): Output {
  const place = path === "-" ? "/dev/stdout" : placeOf(path);
  const descriptor = descriptorOf(place);
  let output: Output;
  if (descriptor === 1) output = standardStream(process.stdout, "standard output");
  else if (descriptor === 2) output = standardStream(process.stderr, "standard error");
  else output = new AtomicFile(path, place);
  return isGzip(path) ? compressed(output) : output;
}

function isPlainFile(descriptor: number): boolean {
  try {
    return fs.fstatSync(descriptor).isFile();
  } catch {
    return false;
  }
}

/** A write may take only some of the bytes, as at a limit on the file's size. The next then says why. */
export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += fs.writeSync(descriptor, bytes, done, bytes.length - done);
}

function bytesOf(data: Uint8Array | string): Uint8Array {
  return typeof data === "string" ? new TextEncoder().encode(data) : data;
}

function standardStream(stream: typeof process.stdout | typeof process.stderr, name: string): Output {
  const isTerminal = stream.isTTY === true;
  const isFile = isPlainFile(stream.fd);
  const decoder = new TextDecoder();
  // Each write's callback gets the error too.
  stream.on("error", () => {});

  async function write(data: Uint8Array | string): Promise<void> {
    if (data.length === 0) return;
    if (isTerminal) {
      eraseBar();
      if (typeof data !== "string") {
        data = decoder.decode(data, { stream: true }).replace(/[^\t\r\n]+|\r(?!\n)/g, escapeControls);
      }
    }
    try {
      // Node's stream for a file does not notice a write that falls short.
      if (isFile) return writeAll(stream.fd, bytesOf(data));
      await new Promise<void>((resolve, reject) => stream.write(data, (error) => error ? reject(error) : resolve()));
    } catch (thrown) {
      throw systemCode(thrown) === "EPIPE" ? new ClosedPipe() : systemFailure(`write to ${name}`, thrown);
    }
  }
  return { isTerminal, write, commit: () => Promise.resolve() };
}

/** Files that are still being written, under their temporary names. */
const unfinished = new Set<string>();

export function removeUnfinished(): void {
  for (const path of unfinished) fs.rmSync(path, { force: true });
  unfinished.clear();
}

function removeOnSignals(): void {
  for (const [signal, number] of [["SIGHUP", 1], ["SIGINT", 2], ["SIGTERM", 15]] as const) {
    if (process.listenerCount(signal) > 0 || (process.platform === "win32" && signal !== "SIGINT")) continue;
    process.on(signal, () => {
      eraseBar();
      removeUnfinished();
      process.exit(128 + number);
    });
  }
}

const SYNC_EVERY = 64 * 1024 * 1024;

/** Written beside its place, then renamed. A device or a named pipe is written directly. */
class AtomicFile implements Output {
  readonly isTerminal = false;
  readonly #path: string;
  readonly #descriptor: number;
  #move: [from: string, to: string] | undefined;
  #unsynced = 0;
  #syncing: Promise<Error | null> | undefined;

  constructor(path: string, place: string) {
    this.#path = path;
    this.#descriptor = this.#attempt(() => {
      // This may lead to a file that the shell has opened, which must not be replaced.
      if (descriptorOf(place) !== undefined) return fs.openSync(path, "a");
      const old = fs.statSync(path, { throwIfNoEntry: false });
      if (old && !old.isFile()) return fs.openSync(path, "w");
      const temporary = temporaryFor(place);
      removeOnSignals();
      const descriptor = fs.openSync(temporary, "wx", old ? 0o600 : 0o666);
      unfinished.add(temporary);
      if (old && process.platform !== "win32") fs.chmodSync(temporary, old.mode & 0o777);
      this.#move = [temporary, place];
      return descriptor;
    });
  }

  async write(data: Uint8Array | string): Promise<void> {
    const bytes = bytesOf(data);
    // A plain file never keeps us waiting, and a turn of the event loop for each piece adds up.
    if (this.#move) this.#attempt(() => writeAll(this.#descriptor, bytes));
    else for (let done = 0; done < bytes.length;) done += await this.#writeToDevice(bytes.subarray(done));
    if (this.#move && (this.#unsynced += bytes.length) >= SYNC_EVERY) await this.#startSync();
  }

  #writeToDevice(bytes: Uint8Array): Promise<number> {
    return new Promise((resolve, reject) => {
      fs.write(this.#descriptor, bytes, (error, length) => error ? reject(this.#failure(error)) : resolve(length));
    });
  }

  /** Lets the disk work while we do, so that little is left to wait for at the end. */
  async #startSync(): Promise<void> {
    await this.#finishSync();
    this.#unsynced = 0;
    this.#syncing = new Promise((resolve) => fs.fdatasync(this.#descriptor, resolve));
  }

  async #finishSync(): Promise<void> {
    const error = await this.#syncing;
    if (error) throw this.#failure(error);
  }

  async commit(): Promise<void> {
    await this.#finishSync();
    this.#attempt(() => {
      if (this.#move) fs.fsyncSync(this.#descriptor);
      fs.closeSync(this.#descriptor);
      if (!this.#move) return;
      fs.renameSync(...this.#move);
      unfinished.delete(this.#move[0]);
    });
  }

  #attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (thrown) {
      throw this.#failure(thrown);
    }
  }

  #failure(thrown: unknown): Error {
    return systemFailure(`write ${showPath(this.#path)}`, thrown);
  }
}

function compressed(file: Output): Output {
  const compressor = new Compressor();
  return {
    isTerminal: false,
    async write(data) {
      for (const chunk of await compressor.add(data)) await file.write(chunk);
    },
    async commit() {
      for (const chunk of await compressor.end()) await file.write(chunk);
      await file.commit();
    },
  };
}
