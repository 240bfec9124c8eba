// Where a column's cells wait. Plain values go into typed arrays at once, since the garbage collector would spend
// more time on them than writing does.

import { detach } from "../text/show.ts";
import { utf8Length } from "../text/window.ts";
import type { Cell } from "./cells.ts";
import type { ColumnType } from "./column_type.ts";

export type ColumnBuffer = NumberBuffer | TextBuffer | CellBuffer;

/** Roughly the bytes that a value takes as an object. */
const OBJECT_WEIGHT = 24;
const INT64_DIGITS = 18;

/** `first` are the cells that it will be given first. */
export function bufferFor(type: ColumnType, first: readonly Cell[], keepsRepeats: boolean): ColumnBuffer {
  switch (type.kind) {
    case "text":
      return keepsRepeats && new Set(first).size <= first.length / 2 + 1 ? new CellBuffer() : new TextBuffer();
    case "float":
      return new NumberBuffer(Float64Array);
    case "date":
      return new NumberBuffer(Int32Array);
    case "boolean":
    case "list":
    case "group":
      return new CellBuffer();
    default:
      return type.kind === "decimal" && type.precision > INT64_DIGITS
        ? new CellBuffer()
        : new NumberBuffer(BigInt64Array);
  }
}

interface Growing {
  readonly length: number;
  set(values: never): void;
}

function withRoom<Values extends Growing>(values: Values, length: number): Values {
  if (length <= values.length) return values;
  const grown = new (values.constructor as new (length: number) => Values)(length * 2);
  grown.set(values as never);
  return grown;
}

export class NumberBuffer {
  length = 0;
  /** The indexes of the nulls, whose values are 0. */
  readonly nulls: number[] = [];
  #values: Float64Array | Int32Array | BigInt64Array;

  constructor(Values: typeof Float64Array | typeof Int32Array | typeof BigInt64Array) {
    this.#values = new Values(0);
  }

  get values(): Float64Array | Int32Array | BigInt64Array {
    return this.#values.subarray(0, this.length);
  }

  get weight(): number {
    return this.length * 8;
  }

  add(cells: readonly Cell[]): void {
    const values = this.#values = withRoom(this.#values, this.length + cells.length);
    const start = this.length;
    for (let n = 0; n < cells.length; n++) {
      const cell = cells[n] as number | null;
      if (cell === null) this.nulls.push(start + n);
      else if (values instanceof BigInt64Array) values[start + n] = BigInt(cell);
      else values[start + n] = cell;
    }
    this.length += cells.length;
  }
}

export class TextBuffer {
  length = 0;
  readonly nulls: number[] = [];
  #bytes: Uint8Array = new Uint8Array(0);
  #offsets: Int32Array = new Int32Array(1);

  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.#offsets[this.length]);
  }

  /** Where each text begins in the bytes, and then where the last one ends. */
  get offsets(): Int32Array {
    return this.#offsets.subarray(0, this.length + 1);
  }

  get weight(): number {
    return this.length * OBJECT_WEIGHT + this.#offsets[this.length]!;
  }

  /** Encodes all at once, which is several times as fast as text by text. */
  add(cells: readonly Cell[]): void {
    const offsets = this.#offsets = withRoom(this.#offsets, this.length + cells.length + 1);
    let at = offsets[this.length]!;
    const all = cells.join("");
    this.#bytes = withRoom(this.#bytes, at + all.length * 3);
    const isAscii = new TextEncoder().encodeInto(all, this.#bytes.subarray(at)).written === all.length;
    for (const text of cells as (string | null)[]) {
      if (text === null) this.nulls.push(this.length);
      else at += isAscii ? text.length : utf8Length(text, 0, text.length);
      offsets[++this.length] = at;
    }
  }
}

/** For groups, lists, wide decimals, booleans, and texts that repeat. */
export class CellBuffer {
  readonly cells: Cell[] = [];
  weight = 0;
  /** One copy of each text, which does not hold on to the input that it was cut from. */
  readonly #texts = new Map<string, string>();

  add(cells: readonly Cell[]): void {
    for (const cell of cells) {
      const known = typeof cell === "string" ? this.#texts.get(cell) : undefined;
      if (known === undefined) this.weight += weightOf(cell);
      this.cells.push(known ?? (typeof cell === "string" ? this.#keep(cell) : cell));
    }
    this.weight += cells.length * 8;
  }

  #keep(text: string): string {
    const copy = detach(text);
    this.#texts.set(copy, copy);
    return copy;
  }
}

function weightOf(cell: Cell): number {
  if (typeof cell === "string") return OBJECT_WEIGHT + cell.length;
  if (typeof cell !== "object" || cell === null) return OBJECT_WEIGHT;
  const items: Cell[] = Array.isArray(cell) ? cell : Object.values(cell);
  let weight = OBJECT_WEIGHT;
  for (let n = 0; n < items.length; n++) weight += weightOf(items[n]);
  return weight;
}
