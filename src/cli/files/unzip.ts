// Reads the one file in a zip archive.

import * as zlib from "node:zlib";
import type { Entry, ZipFile } from "yauzl";
import { showChoices } from "../../text/show.ts";
import { BAD_DATA, Failure, showPath, systemCode } from "../failure.ts";
import { library } from "../library.ts";

export function isZip(path: string): boolean {
  return /\.zip$/i.test(path);
}

/** `progress` hears the share that has been read. */
export async function* unzipped(path: string, progress: (share: number) => void): AsyncGenerator<Uint8Array> {
  const yauzl = await library("yauzl", "read a zip file", () => import("yauzl"));
  let zip: ZipFile | undefined;
  try {
    zip = await yauzl.openPromise(path, { autoClose: false });
    const entry = await onlyMember(zip, path);
    let [size, checksum] = [0, 0];
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      progress((size += chunk.length) / entry.uncompressedSize);
      // Node has it from 20.15 on.
      checksum = zlib.crc32?.(chunk, checksum) ?? entry.crc32;
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error("its checksum is wrong");
  } catch (thrown) {
    if (thrown instanceof Failure || systemCode(thrown).startsWith("E")) throw thrown;
    throw new Failure(`Cannot decompress ${showPath(path)}: ${(thrown as Error).message}`, BAD_DATA);
  } finally {
    zip?.close();
  }
}

async function onlyMember(zip: ZipFile, path: string): Promise<Entry> {
  const members: Entry[] = [];
  for await (const entry of zip.eachEntry()) {
    // macOS adds files of its own to an archive.
    if (!/\/$|^__MACOSX\/|(^|\/)\.DS_Store$/.test(entry.fileName)) members.push(entry);
  }
  if (members.length === 1) return members[0]!;
  const found = showChoices(members.map((entry) => entry.fileName), "and");
  throw new Failure(`Cannot read ${showPath(path)}: expected a zip of one file, found ${found}; unpack it first`);
}
