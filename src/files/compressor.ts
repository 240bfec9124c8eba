// Makes gzip a chunk at a time. Node 20's CompressionStream takes thousands of chunks before it holds its source back.

import { once } from "node:events";
import { createGzip } from "node:zlib";

export class Compressor {
  readonly #ready: Uint8Array[] = [];
  readonly #gzip = createGzip().on("data", (chunk: Uint8Array) => this.#ready.push(chunk));

  /** Gives the output that is ready. Afterwards the data may be reused. */
  async add(data: Uint8Array | string): Promise<Uint8Array[]> {
    if (data.length > 0) await new Promise((resolve) => this.#gzip.write(data, resolve));
    return this.#ready.splice(0);
  }

  /** Gives the rest. */
  async end(): Promise<Uint8Array[]> {
    await once(this.#gzip.end(), "end");
    return this.#ready.splice(0);
  }
}
