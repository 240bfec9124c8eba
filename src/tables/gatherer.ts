// Gathers rows until they are worth a record batch or a row group, and no longer.

import { bufferFor, type ColumnBuffer } from "./buffers.ts";
import type { Rows, TableWriter } from "./table.ts";

const MOST_ROWS = 65_536;
/** Roughly in bytes. It bounds the memory for wide rows and long texts. */
const MOST_WEIGHT = 24 * 1024 * 1024;
const NO_BYTES = new Uint8Array(0);

export class Gatherer {
  weight = 0;
  readonly #writer: TableWriter;
  #buffers: ColumnBuffer[] | undefined;
  #length = 0;

  constructor(writer: TableWriter) {
    this.#writer = writer;
  }

  add(rows: Rows): Uint8Array {
    if (rows.length === 0) return NO_BYTES;
    const { columns, keepsRepeats } = this.#writer;
    this.#buffers ??= columns.map(({ type }, n) => bufferFor(type, rows.cells[n]!, keepsRepeats));
    this.#buffers.forEach((buffer, n) => buffer.add(rows.cells[n]!));
    this.#length += rows.length;
    this.weight = this.#buffers.reduce((sum, { weight }) => sum + weight, 0);
    return this.#length >= MOST_ROWS || this.weight >= MOST_WEIGHT ? this.flush() : NO_BYTES;
  }

  flush(): Uint8Array {
    const [buffers, length] = [this.#buffers, this.#length];
    [this.#buffers, this.#length, this.weight] = [undefined, 0, 0];
    return buffers ? this.#writer.add(buffers, length) : NO_BYTES;
  }

  end(): Uint8Array[] {
    return [this.flush(), this.#writer.end()];
  }
}

/** Several tables share one bound: past it, the heaviest is written. */
export function heaviestIfFull(gatherers: readonly Gatherer[]): number | undefined {
  const weights = gatherers.map(({ weight }) => weight);
  return weights.reduce((a, b) => a + b, 0) < 2 * MOST_WEIGHT ? undefined : weights.indexOf(Math.max(...weights));
}
