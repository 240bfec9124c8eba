// Collects values by column.

import type { Shape, Slot, Values } from "../structure/record_type.ts";

type Column = Float64Array | unknown[];

export interface Columns {
  length: number;
  columns: Record<string, Column>;
  nulls: Record<string, Uint8Array>;
}

function plainType({ field, repeat, decode }: Slot): string | undefined {
  return repeat === undefined && !decode ? field?.type : undefined;
}

export class ColumnSink {
  /** By slot. Generated code writes here. */
  arrays: Column[] = [];
  #slots: readonly Slot[] = [];
  #masks: (Uint8Array | undefined)[] = [];
  #length = 0;
  #capacity = 16;
  /** Rows that `take` has given. */
  #taken = 0;

  /** Call before the first row. */
  shapeAs({ slots }: Shape): void {
    this.#slots = slots;
    this.arrays = slots.map((slot) => {
      const type = plainType(slot);
      const isNumber = type === "int" || type === "float" || (type === "datetime" && slot.field!.as === "epoch");
      return isNumber ? new Float64Array(this.#capacity) : new Array(this.#capacity);
    });
    this.#masks = slots.map(({ field, repeat, when }) =>
      repeat === undefined && (field?.optional || field?.nulls.length || when)
        ? new Uint8Array(this.#capacity)
        : undefined
    );
  }

  /** Typed arrays are used again. Others are not: storing new strings in an old array costs more than making one. */
  #renew(): void {
    this.arrays = this.arrays.map((old) => Array.isArray(old) ? new Array(this.#capacity) : old);
    for (const mask of this.#masks) mask?.fill(0);
    this.#length = this.#taken = 0;
  }

  /** Makes room for one more row, and gives its index. */
  reserve(): number {
    if (this.#length === this.#capacity) {
      const capacity = this.#capacity *= 2;
      const grow = <Typed extends Float64Array | Uint8Array>(old: Typed, grown: Typed) => (grown.set(old), grown);
      this.arrays = this.arrays.map((old) =>
        Array.isArray(old) ? Object.assign(old, { length: capacity }) : grow(old, new Float64Array(capacity))
      );
      this.#masks = this.#masks.map((old) => old && grow(old, new Uint8Array(capacity)));
    }
    return this.#length++;
  }

  /** Sets a value of the last reserved row. */
  set(slot: number, value: unknown): void {
    const row = this.#length - 1;
    const array = this.arrays[slot]!;
    if (value === null && this.#masks[slot]) this.#masks[slot][row] = 1;
    array[row] = value === null && !Array.isArray(array) ? NaN : value;
  }

  /** A fast path that has put a row's values here gives the sink itself as the row. */
  add(row: unknown): void {
    if (row === this) return;
    this.reserve();
    this.#slots.forEach((slot, n) => this.set(n, (row as Values)[slot.name]));
  }

  /** The oldest rows that have not been given yet. */
  take(length: number): Columns {
    const [from, to] = [this.#taken, this.#taken += length];
    const isAll = from === 0 && to === this.#length;
    const part = (array: Column) =>
      isAll && Array.isArray(array) ? Object.assign(array, { length }) : array.slice(from, to);
    const entries = this.#slots.map((slot, n) => [slot.name, part(this.arrays[n]!)]);
    const masks = this.#slots.flatMap((slot, n) => this.#masks[n] ? [[slot.name, this.#masks[n].slice(from, to)]] : []);
    if (to === this.#length) this.#renew();
    return { length, columns: Object.fromEntries(entries), nulls: Object.fromEntries(masks) };
  }
}
