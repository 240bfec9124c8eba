// Tells whether an open file is still what it was, so that no output mixes the rows of two files.

import { Buffer } from "node:buffer";
import { fstatSync, readSync } from "node:fs";

const TAIL = 4096;

/** Plain data, which can pass between threads. */
export interface Version {
  identity: string;
  size: number;
  modified: number;
}

export function versionOf(descriptor: number): Version {
  const { dev, ino, size, mtimeMs } = fstatSync(descriptor);
  return { identity: `${dev}:${ino}`, size, modified: mtimeMs };
}

export function isSame(first: Version, second: Version): boolean {
  return first.identity === second.identity && first.size === second.size && first.modified === second.modified;
}

/** Gives a test that passes while the file is unchanged or, as a log does, only grows at its end. */
export function watchGrowing(descriptor: number, first: Version): () => boolean {
  function oldTail(): Uint8Array {
    const bytes = new Uint8Array(Math.min(first.size, TAIL));
    return bytes.subarray(0, bytes.length && readSync(descriptor, bytes, 0, bytes.length, first.size - bytes.length));
  }
  const tail = oldTail();
  return () => {
    const now = versionOf(descriptor);
    return isSame(first, now) || (now.size > first.size && Buffer.compare(tail, oldTail()) === 0);
  };
}
