// Gathers rows until they are worth a record batch or a row group, and no longer.

import { joinParts, weightOf } from "./packed.ts";
import type { Rows, TableWriter } from "./table.ts";

const MOST_ROWS = 32_768;
/** A source of tiny chunks gives a part for each row. */
const MOST_PARTS = 10_000;
/** Roughly in bytes. It bounds the memory for wide rows and long texts. */
const MOST_WEIGHT = 24 * 1024 * 1024;
const NO_BYTES = new Uint8Array(0);

export class Gatherer {
  weight = 0;
  readonly #writer: TableWriter;
  #held: Rows[] = [];
  #length = 0;

  constructor(writer: TableWriter) {
    this.#writer = writer;
  }

  add(rows: Rows): Uint8Array {
    if (rows.length === 0) return NO_BYTES;
    this.#held.push(rows);
    this.#length += rows.length;
    for (const part of rows.columns) this.weight += weightOf(part);
    return this.#length >= MOST_ROWS || this.#held.length >= MOST_PARTS || this.weight >= MOST_WEIGHT
      ? this.flush()
      : NO_BYTES;
  }

  flush(): Uint8Array {
    const [held, length] = [this.#held, this.#length];
    if (length === 0) return NO_BYTES;
    [this.#held, this.#length, this.weight] = [[], 0, 0];
    return this.#writer.add(held[0]!.columns.map((_, n) => joinParts(held.map(({ columns }) => columns[n]!))), length);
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
