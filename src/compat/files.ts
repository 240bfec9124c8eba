/**
 * The classes of Qore's FixedLengthUtil and CsvUtil that take a path. They use `node:fs`, so they run on Deno and Node.
 *
 * @example Write a file and read it back
 * ```ts
 * import { CsvFileIterator, CsvFileWriter } from "@flatrec/flatrec/compat/files";
 * import { assertEquals } from "@std/assert";
 *
 * const path = await Deno.makeTempFile();
 * await new CsvFileWriter(path).write([{ part: "bolt", stock: 12 }]);
 * for await (const row of new CsvFileIterator(path, { header_names: true, fields: { stock: "int" } })) {
 *   assertEquals(row, { part: "bolt", stock: 12 });
 * }
 * await Deno.remove(path);
 * ```
 *
 * @module
 */

import { appendFileSync, closeSync, constants, openSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { resolve } from "node:path";
import { CsvIterator } from "./qore/csv/iterator.ts";
import type { CsvArguments, CsvIteratorOptions, CsvWriterOptions } from "./qore/csv/types.ts";
import { CsvWriter } from "./qore/csv/writer.ts";
import { Reopened } from "./cursor.ts";
import { FixedLengthIterator } from "./qore/fixed_length/iterator.ts";
import type { FixedLengthOptions, FixedLengthSpec } from "./qore/fixed_length/types.ts";
import { FixedLengthWriter } from "./qore/fixed_length/writer.ts";
import type { QoreErrorCode } from "./qore/errors.ts";
import { Settings } from "./qore/settings.ts";

const CHUNK = 64 * 1024;

/** What Qore's `hstat` tells of a file: `dev`, `inode`, `mode`, `size`, `mtime` and so on. */
export type FileStatus = Record<string, number | Date | null>;

function statusOf(path: string): FileStatus {
  const { dev, ino, mode, nlink, uid, gid, rdev, size, atime, mtime, ctime, blksize, blocks } = statSync(path);
  return { dev, inode: ino, mode, nlink, uid, gid, rdev, size, atime, mtime, ctime, blksize, blocks };
}

function fileSource(path: string): Reopened {
  const absolute = resolve(path);
  return new Reopened(async function* () {
    const file = await open(absolute);
    // The last chunk is held back until the file is closed, so that a short file is never left open.
    let held: Uint8Array | undefined;
    try {
      for (;;) {
        const buffer = new Uint8Array(CHUNK);
        const { bytesRead } = await file.read(buffer, 0, CHUNK, null);
        if (bytesRead === 0) break;
        if (held) yield held;
        held = buffer.subarray(0, bytesRead);
      }
    } finally {
      await file.close();
    }
    if (held) yield held;
  });
}

/** Qore's writers have no `close`, so the file is open only while bytes go into it. */
function fileSink(path: string): WritableStream<Uint8Array> {
  const absolute = resolve(path);
  return new WritableStream({ write: (bytes) => appendFileSync(absolute, bytes) });
}

/** Writers call this once the spec has passed, so that a bad one costs no file. Their streams start later. */
function createFile(path: string, flags = 0): void {
  const { O_WRONLY, O_CREAT, O_APPEND, O_TRUNC } = constants;
  closeSync(openSync(path, O_WRONLY | O_CREAT | flags | (flags & O_APPEND ? 0 : O_TRUNC)));
}

/** A `FixedLengthIterator` over a file. */
export class FixedLengthFileIterator extends FixedLengthIterator {
  readonly #path: string;
  readonly #encoding: string;

  /** Checks the spec and the options. The file is opened by `next`. */
  constructor(path: string, spec: FixedLengthSpec, options?: FixedLengthOptions) {
    super(fileSource(path), spec, options);
    this.#path = path;
    this.#encoding = options?.encoding ?? "UTF-8";
  }

  /** The path, as it was given. */
  getFileName(): string {
    return this.#path;
  }

  /** The `encoding` option, or `"UTF-8"`. */
  getEncoding(): string {
    return this.#encoding;
  }

  /** The file's status. */
  hstat(): FileStatus {
    return statusOf(this.#path);
  }

  /** The values of `hstat`, in Qore's order. */
  stat(): FileStatus[string][] {
    return Object.values(this.hstat());
  }
}

/** A `FixedLengthWriter` on a file. What `write` has finished is in the file; `close` is optional. */
export class FixedLengthFileWriter extends FixedLengthWriter {
  readonly #path: string;

  /** Checks the spec and the options, and then empties the file, unless `file_flags` has `O_APPEND`. */
  constructor(path: string, spec: FixedLengthSpec, options?: FixedLengthOptions) {
    super(fileSink(path), spec, options);
    createFile(path, new Settings(options ?? {}, "options", "RECORD-WRITER-ERROR").integer("file_flags", 0));
    this.#path = path;
  }

  /** The path, as it was given. */
  getFileName(): string {
    return this.#path;
  }
}

/** A `CsvIterator` over a file. */
export class CsvFileIterator extends CsvIterator {
  readonly #file: { path: string; encoding: string };

  /** Takes options alone, or a specification and options. The file is opened by `next`. */
  constructor(path: string, ...settings: CsvArguments<CsvIteratorOptions>) {
    super(fileSource(path), ...settings);
    const options = (settings[1] ?? settings[0]) as CsvIteratorOptions | undefined;
    this.#file = { path, encoding: options?.encoding ?? "UTF-8" };
  }

  /** The path, as it was given. */
  getFileName(): string {
    return this.#file.path;
  }

  /** The `encoding` option, or `"UTF-8"`. */
  getEncoding(): string {
    return this.#file.encoding;
  }

  /** The file's status. */
  hstat(): FileStatus {
    return statusOf(this.#file.path);
  }

  /** The values of `hstat`, in Qore's order. */
  stat(): FileStatus[string][] {
    return Object.values(this.hstat());
  }
}

/** A `CsvWriter` on a file. What `write` has finished is in the file; `close` is optional. */
export class CsvFileWriter extends CsvWriter {
  /** The code of this class's errors. */
  protected static override readonly errorCode: QoreErrorCode = "CSVFILEWRITER-ERROR";
  readonly #path: string;

  /** Takes options alone, or a specification and options. It checks them, and then empties the file. */
  constructor(path: string, ...settings: CsvArguments<CsvWriterOptions>) {
    super(fileSink(path), ...settings);
    createFile(path);
    this.#path = path;
  }

  /** The path, as it was given. */
  getFileName(): string {
    return this.#path;
  }
}
