// The table-driven path: builds a record by walking its offset table. It defines what is read and
// words every error.

import { asFault, Fault } from "../spec/errors.ts";
import type { RawRecord } from "../structure/choose.ts";
import { type RecordType, type Shape, type Slot, valueAt, type Values } from "../structure/record_type.ts";

export class SlotReader {
  /** Where the last shape read ends, with its arrays as long as they turned out. */
  extent = 0;
  readonly #raw: RawRecord;
  #type: RecordType | undefined;
  /** The objects under construction, for `repeatFrom` to look in. */
  readonly #scopes: Values[] = [];

  constructor(raw: RawRecord) {
    this.#raw = raw;
  }

  /** `shape` is the type itself, or the part of it that is wanted. Throws a Fault. */
  read(type: RecordType, shape: Shape): Values {
    this.#type = type;
    return this.#readShape(shape, 0, 0);
  }

  #readShape({ slots, template }: Shape, base: number, depth: number): Values {
    const record = this.#scopes[depth] = { ...template };
    let shrunk = 0;
    let extent = base;
    for (let n = 0; n < slots.length; n++) {
      const slot = slots[n]!;
      if (!slot.slides) shrunk = 0;
      const position = base + slot.start - shrunk;
      const fullEnd = position + slot.width * (slot.repeat ?? 1);
      try {
        if (slot.repeat !== undefined) record[slot.name] = this.#readArray(slot, position, depth);
        else record[slot.name] = this.#readItem(slot, position, depth);
      } catch (caught) {
        throw asFault(caught).within(slot.name);
      }
      const end = slot.shrinks ? this.extent : fullEnd;
      if (slot.shrinks && end < Infinity) shrunk += fullEnd - end;
      extent = Math.max(extent, end + slot.gapAfter);
    }
    this.extent = extent;
    return record;
  }

  #readArray(slot: Slot, position: number, depth: number): unknown[] {
    const count = slot.count ? itemCount(slot, this.#scopes[depth - slot.count.up]!, position) : slot.repeat!;
    const items: unknown[] = [];
    for (let n = 0; n < count; n++) {
      try {
        items.push(this.#readItem(slot, position, depth));
      } catch (caught) {
        throw asFault(caught).within(`[${n}]`);
      }
      position = slot.itemsShrink ? this.extent : position + slot.width;
    }
    this.extent = position;
    return items;
  }

  #readItem(slot: Slot, position: number, depth: number): unknown {
    if (slot.shape) return this.#readShape(slot.shape, position, depth + 1);
    if (slot.skipped) return null;
    try {
      return this.#raw.value(slot, position, this.#type!);
    } catch (caught) {
      asFault(caught).position ??= position;
      throw caught;
    }
  }
}

function itemCount(slot: Slot, scope: Values, position: number): number {
  const { names } = slot.count!;
  const count = valueAt(scope, names) as number | null ?? 0;
  if (count >= 0 && count <= slot.repeat!) return count;
  const problem = `expected 0 to ${slot.repeat} items, as "repeat" says, but "${names.join(".")}" holds ${count}`;
  throw new Fault("value", problem, position);
}
