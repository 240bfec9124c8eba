// Gathers one table's rows until they are worth a record batch or a row group, and no longer.

import { type Convert, converterOf } from "./cells.ts";
import { bufferOf, CellBuffer, type ColumnBuffer } from "./column_buffer.ts";
import type { Column } from "./column_type.ts";

const MOST_ROWS = 65_536;
/** Roughly in bytes. It bounds the memory for wide rows and long texts. */
export const MOST_WEIGHT = 24 * 1024 * 1024;

export class Gatherer {
  /** Rows that are whole. */
  length = 0;
  readonly columns: readonly Column[];
  readonly buffers: readonly ColumnBuffer[];
  readonly converts: readonly Convert[];
  #capacity = 0;

  constructor(columns: readonly Column[]) {
    this.columns = columns;
    this.buffers = columns.map(({ type }) => bufferOf(type));
    this.converts = columns.map(converterOf);
  }

  get weight(): number {
    return this.buffers.reduce((sum, buffer) => sum + buffer.weightOf(this.length), 0);
  }

  get isFull(): boolean {
    return this.length >= MOST_ROWS || this.weight >= MOST_WEIGHT;
  }

  /** Makes room for so many rows in all. */
  reserve(rows: number): void {
    if (rows <= this.#capacity) return;
    this.#capacity = Math.ceil(rows * 1.5);
    for (const buffer of this.buffers) buffer.grow(this.#capacity);
  }

  /** Adds rows of another gatherer with the same columns. */
  append(other: Gatherer, first: number, length: number): void {
    this.reserve(this.length + length);
    for (const [n, buffer] of this.buffers.entries()) {
      buffer.copy(this.length, other.buffers[n] as never, first, length);
    }
    this.length += length;
  }

  clear(): void {
    this.length = 0;
    for (const buffer of this.buffers) if (buffer instanceof CellBuffer) buffer.cells.length = 0;
  }
}
