// The table-driven path: builds a record by walking its offset table. It defines what is read and
// words every error.

import { asFault, Fault } from "../spec/errors.ts";
import type { RawRecord } from "../structure/choose.ts";
import { isPresent, type RecordType, type Shape, type Slot, valueAt, type Values } from "../structure/record_type.ts";
import type { EarlierRecords } from "../structure/references.ts";
import { show, showChoices } from "../text/show.ts";

export class SlotReader {
  /** Where the last shape read ends, with its arrays as long as they turned out. */
  extent = 0;
  readonly #raw: RawRecord;
  #type: RecordType | undefined;
  /** The objects under construction, for `repeatFrom` to look in. */
  readonly #scopes: Values[] = [];

  readonly #earlier: EarlierRecords | undefined;

  constructor(raw: RawRecord, earlier?: EarlierRecords) {
    this.#earlier = earlier;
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
        if (slot.when && !isPresent(slot, this.#scopes, depth)) {
          record[slot.name] = slot.repeat === undefined ? null : [];
          this.extent = position;
        } else if (slot.repeat !== undefined) record[slot.name] = this.#readArray(slot, position, depth);
        else {
          record[slot.name] = this.#readItem(slot, position, depth);
          if (!slot.itemsShrink) this.extent = fullEnd;
        }
      } catch (caught) {
        throw asFault(caught).within(slot.name, slot);
      }
      const end = slot.shrinks ? this.extent : fullEnd;
      if (slot.shrinks && end < Infinity) shrunk += fullEnd - end;
      extent = Math.max(extent, end + slot.gapAfter);
    }
    this.extent = extent;
    return record;
  }

  #readArray(slot: Slot, position: number, depth: number): unknown[] {
    const count = slot.count ? itemCount(slot, this.#scopes, depth, this.#earlier, position) : slot.repeat!;
    const raw = this.#raw;
    const end = !slot.repeatsToEnd ? Infinity : raw.isTerminated ? raw.length : raw.usedLength();
    const items: unknown[] = [];
    for (let n = 0; n < count && (position < end || end === Infinity); n++) {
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

/** How many items `repeatFrom` asks for. Throws a Fault. */
export function itemCount(
  { count: from, counts, repeat }: Slot,
  scopes: readonly Values[],
  depth: number,
  earlier: EarlierRecords | undefined,
  position?: number,
): number {
  const isOwn = "up" in from!;
  const name = isOwn ? from.names.join(".") : from!.text;
  const value = isOwn ? valueAt(scopes[depth - from.up], from.names) ?? null : earlier?.need(from!);
  const count = counts ? counts.get(`${value}`) : value === null ? 0 : value as number;
  if (count! >= 0 && count! <= repeat!) return count!;
  const expected = counts ? `${showChoices([...counts.keys()])}, as "counts"` : `0 to ${repeat} items, as "repeat"`;
  const found = value === undefined ? "has not come" : `holds ${show(value)}`;
  throw new Fault("value", `expected ${expected} says, but ${show(name)} ${found}`, position);
}
