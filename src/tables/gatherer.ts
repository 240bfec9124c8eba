// Gathers rows until they are worth a record batch or a row group, and no longer.

import type { Cell } from "./cells.ts";
import type { Rows, TableWriter } from "./table.ts";

const MOST_ROWS = 65_536;
/** Roughly in bytes. It bounds the memory for wide rows and long texts. */
const MOST_WEIGHT = 24 * 1024 * 1024;
const VALUE_WEIGHT = 24;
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
    this.weight += weightOf(rows.cells);
    return this.#length >= MOST_ROWS || this.weight >= MOST_WEIGHT ? this.flush() : NO_BYTES;
  }

  flush(): Uint8Array {
    const [held, length] = [this.#held, this.#length];
    if (length === 0) return NO_BYTES;
    [this.#held, this.#length, this.weight] = [[], 0, 0];
    const cells = held[0]!.cells.map((_, column) => {
      const all = new Array<Cell>(length);
      let at = 0;
      for (const { cells } of held) for (const cell of cells[column]!) all[at++] = cell;
      return all;
    });
    return this.#writer.add({ length, cells });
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

function weightOf(cell: Cell): number {
  if (typeof cell === "string") return VALUE_WEIGHT + cell.length;
  if (typeof cell !== "object" || cell === null) return VALUE_WEIGHT;
  const items: Cell[] = Array.isArray(cell) ? cell : Object.values(cell);
  let weight = VALUE_WEIGHT;
  for (let n = 0; n < items.length; n++) weight += weightOf(items[n]);
  return weight;
}
