// One column's cells, packed as soon as they are read. As objects they would cost the garbage collector more time than
// writing them does. A buffer is filled again and again, since fresh memory costs more than copying.

import { Output } from "../write/output.ts";
import type { Cell } from "./cells.ts";
import { type ColumnType, INT64_DIGITS } from "./column_type.ts";

export type ColumnBuffer = NumberBuffer | TextBuffer | CellBuffer;

/** Rows are put in order. Putting a row again forgets it, and those after it. */
interface Fillable<Self> {
  /** Makes room for so many rows in all. */
  grow(rows: number): void;
  put(row: number, cell: Cell): void;
  /** Puts `length` rows of another buffer, from its row `first`. */
  copy(row: number, other: Self, first: number, length: number): void;
  /** Roughly the bytes that it takes to write the first rows. */
  weightOf(rows: number): number;
}

export function bufferOf(type: ColumnType): ColumnBuffer {
  const { kind } = type;
  if (kind === "text") return new TextBuffer();
  if (kind === "boolean" || kind === "list" || kind === "group") return new CellBuffer();
  return new NumberBuffer(
    kind === "date" ? 1 : kind === "decimal" && type.precision > INT64_DIGITS ? 4 : 2,
    kind === "float",
  );
}

function grown<Typed extends Uint8Array | Int32Array>(old: Typed, length: number): Typed {
  const array = new (old.constructor as new (length: number) => Typed)(length);
  array.set(old);
  return array;
}

/** Doubles, or integers in two's complement with their low words first. A null is zero. */
export class NumberBuffer implements Fillable<NumberBuffer> {
  /** Words in a value. */
  readonly stride: 1 | 2 | 4;
  readonly isFloat: boolean;
  words: Int32Array = new Int32Array(0);
  /** By row, 1 for a null. */
  nulls: Uint8Array = new Uint8Array(0);
  /** Other views of `words`. */
  floats: Float64Array = new Float64Array(0);
  longs: BigInt64Array = new BigInt64Array(0);

  constructor(stride: 1 | 2 | 4, isFloat: boolean) {
    [this.stride, this.isFloat] = [stride, isFloat];
  }

  grow(rows: number): void {
    this.nulls = grown(this.nulls, rows);
    // Whole doubles, and a word more, which a reader of four bytes at a time may touch.
    const { buffer } = this.words = grown(this.words, rows * this.stride + 2 & ~1);
    [this.floats, this.longs] = [new Float64Array(buffer), new BigInt64Array(buffer)];
  }

  put(row: number, cell: Cell): void {
    if (typeof cell === "bigint") this.putBigInt(row, cell);
    else if (this.isFloat) this.putFloat(row, cell as number ?? 0);
    else this.putInteger(row, cell as number ?? 0);
    if (cell === null) this.nulls[row] = 1;
  }

  putFloat(row: number, number: number): void {
    this.floats[row] = number;
    this.nulls[row] = 0;
  }

  /** Making a `bigint` of each number would take most of the time. */
  putInteger(row: number, number: number): void {
    const { words, stride } = this;
    const at = row * stride;
    words[at] = number | 0;
    if (stride > 1) words[at + 1] = Math.floor(number / 2 ** 32);
    if (stride > 2) words[at + 2] = words[at + 3] = number < 0 ? -1 : 0;
    this.nulls[row] = 0;
  }

  putBigInt(row: number, number: bigint): void {
    const at = row * this.stride >> 1;
    this.longs[at] = number;
    if (this.stride > 2) this.longs[at + 1] = number >> 64n;
    this.nulls[row] = 0;
  }

  copy(row: number, other: NumberBuffer, first: number, length: number): void {
    const { stride } = this;
    this.words.set(other.words.subarray(first * stride, (first + length) * stride), row * stride);
    this.nulls.set(other.nulls.subarray(first, first + length), row);
  }

  weightOf(rows: number): number {
    return rows * this.stride * 4;
  }
}

/** UTF-8. A null is empty. */
export class TextBuffer implements Fillable<TextBuffer> {
  readonly output: Output = new Output();
  /** Where each text begins, and then where the last one ends. */
  offsets: Int32Array = new Int32Array(1);
  nulls: Uint8Array = new Uint8Array(0);

  grow(rows: number): void {
    this.nulls = grown(this.nulls, rows);
    this.offsets = grown(this.offsets, rows + 1);
  }

  /** Makes room for so many bytes in this row. */
  reserveAfter(row: number, size: number): void {
    this.output.length = this.offsets[row]!;
    this.output.reserve(size);
  }

  put(row: number, cell: Cell): void {
    const { output, offsets } = this;
    output.length = offsets[row]!;
    if (cell !== null) output.appendUtf8(cell as string);
    offsets[row + 1] = output.length;
    this.nulls[row] = cell === null ? 1 : 0;
  }

  copy(row: number, other: TextBuffer, first: number, length: number): void {
    const { output, offsets } = this;
    const from = other.offsets;
    const shift = (output.length = offsets[row]!) - from[first]!;
    output.append(other.output.bytes.subarray(from[first], from[first + length]));
    for (let n = 1; n <= length; n++) offsets[row + n] = from[first + n]! + shift;
    this.nulls.set(other.nulls.subarray(first, first + length), row);
  }

  weightOf(rows: number): number {
    return this.offsets[rows]! + rows * 4;
  }
}

/** Roughly the bytes that a value takes as an object. */
const OBJECT_WEIGHT = 24;

/** Booleans, lists and groups, which the formats' libraries pack. */
export class CellBuffer implements Fillable<CellBuffer> {
  readonly cells: Cell[] = [];
  /** By row, the weight of those before it. */
  readonly #weights: number[] = [0];

  grow(): void {}

  put(row: number, cell: Cell): void {
    this.cells[row] = cell;
    this.#weights[row + 1] = this.#weights[row]! + weightOfCell(cell);
  }

  copy(row: number, other: CellBuffer, first: number, length: number): void {
    for (let n = 0; n < length; n++) {
      this.cells[row + n] = other.cells[first + n];
      this.#weights[row + n + 1] = this.#weights[row]! + other.#weights[first + n + 1]! - other.#weights[first]!;
    }
  }

  weightOf(rows: number): number {
    return this.#weights[rows]!;
  }
}

function weightOfCell(cell: Cell): number {
  if (typeof cell === "string") return OBJECT_WEIGHT + cell.length;
  if (typeof cell !== "object" || cell === null) return OBJECT_WEIGHT;
  const items: Cell[] = Array.isArray(cell) ? cell : Object.values(cell);
  let weight = OBJECT_WEIGHT;
  for (let n = 0; n < items.length; n++) weight += weightOfCell(items[n]);
  return weight;
}
