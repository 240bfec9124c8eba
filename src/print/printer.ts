// Puts a format's frame around the pieces of one or more files.

import type { Headers, TextFormat } from "./output_format.ts";

interface Output {
  /** Afterwards the bytes may be reused. */
  write(data: Uint8Array | string): Promise<void>;
}

interface Piece {
  bytes: Uint8Array;
  rowCount: number;
  headers: Headers;
}

export class Printer {
  /** Of the first file that has any. */
  headers: Headers;
  readonly #format: TextFormat;
  readonly #output: Output;
  #opened = false;

  constructor(format: TextFormat, output: Output) {
    this.#format = format;
    this.#output = output;
  }

  async add({ headers, rowCount, bytes }: Piece): Promise<void> {
    this.headers ??= headers;
    if (rowCount === 0) return;
    const isFirst = !this.#opened;
    await this.#open();
    await this.#output.write(isFirst ? bytes.subarray(this.#format.separator) : bytes);
  }

  async #open(): Promise<void> {
    if (!this.#opened) await this.#output.write(this.#format.opening(this.headers));
    this.#opened = true;
  }

  /** After a failure, a closing that would make the output look whole is left out. */
  async during(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (thrown) {
      if (this.#opened && this.#format.closing === "") await this.#output.write("");
      throw thrown;
    }
    await this.#open();
    await this.#output.write(this.#format.closing);
  }
}
