// Decompresses every member of a gzip file. zlib's stream alone ends, with no error, at a zero byte after a member.

import { createGunzip, type Gunzip } from "node:zlib";

/** Zeros between members or after them, as tapes and block devices leave, are passed over. */
export async function* gunzipped(chunks: AsyncIterable<Uint8Array>, chunkSize: number): AsyncGenerator<Uint8Array> {
  const open = () => createGunzip({ chunkSize }).on("error", () => {});
  let gunzip: Gunzip | undefined = open();
  try {
    for await (let chunk of chunks) {
      while (chunk.length > 0) {
        if (!gunzip) {
          const start = chunk.findIndex((byte) => byte !== 0);
          if (start < 0) break;
          [chunk, gunzip] = [chunk.subarray(start), open()];
        }
        const before = gunzip.bytesWritten;
        yield* outputOf(gunzip, chunk);
        chunk = chunk.subarray(gunzip.bytesWritten - before);
        if (chunk.length > 0) gunzip = void gunzip.destroy();
      }
    }
    if (gunzip) yield* gunzip.end();
  } finally {
    gunzip?.destroy();
  }
}

/** All that one chunk gives, only as fast as it is taken. */
async function* outputOf(gunzip: Gunzip, chunk: Uint8Array): AsyncGenerator<Uint8Array> {
  let isTaken = false;
  let resume = () => {};
  const wake = () => resume();
  gunzip.on("readable", wake).on("close", wake);
  gunzip.write(chunk, () => {
    isTaken = true;
    wake();
  });
  for (;;) {
    const bytes: Uint8Array | null = gunzip.read();
    if (bytes) yield bytes;
    else if (gunzip.errored) throw gunzip.errored;
    else if (isTaken || gunzip.destroyed) break;
    else await new Promise<void>((resolve) => resume = resolve);
  }
  gunzip.off("readable", wake).off("close", wake);
}
