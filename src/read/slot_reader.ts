// The table-driven path: builds a record by walking its offset table. It defines what is read and
// words every error.

import { asFault, Fault, MOST_ISSUES, together } from "../spec/fault.ts";
import type { RawRecord } from "../structure/choose.ts";
import {
  isPresent,
  type RecordType,
  type Shape,
  type Slot,
  someSlot,
  valueAt,
  type Values,
  varies,
} from "../structure/record_type.ts";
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
  #hasFailed = false;
  /** A bad value has left it unknown where the slots that slide are. */
  #hasLostPlace = false;

  constructor(raw: RawRecord, earlier?: EarlierRecords) {
    this.#earlier = earlier;
    this.#raw = raw;
  }

  /** `shape` is the type itself, or the part of it that is wanted. Throws a Fault. */
  read(type: RecordType, shape: Shape): Values {
    this.#type = type;
    this.#hasFailed = this.#hasLostPlace = false;
    return this.#readShape(shape, 0, 0);
  }

  /** It goes on after a bad value, so that the fault has every bad field. */
  #readShape({ slots, template }: Shape, base: number, depth: number): Values {
    const record = this.#scopes[depth] = { ...template };
    let shrunk = 0;
    let extent = base;
    let fault: Fault | undefined;
    for (let n = 0; n < slots.length; n++) {
      const slot = slots[n]!;
      if (!slot.slides) shrunk = 0;
      const position = base + slot.start - shrunk;
      const fullEnd = position + slot.width * (slot.repeat ?? 1);
      if (this.#hasFailed && this.#isLost(slot, depth)) {
        record[slot.name] = undefined;
        continue;
      }
      try {
        if (slot.when && !isPresent(slot, this.#scopes, depth)) {
          record[slot.name] = slot.repeat === undefined ? null : [];
          this.extent = position;
        } else if (slot.repeat !== undefined) record[slot.name] = this.#readArray(slot, position, depth);
        else record[slot.name] = this.#readItem(slot, position, depth);
      } catch (caught) {
        this.#hasFailed = true;
        record[slot.name] = asFault(caught).partial;
        fault = together(fault, asFault(caught).within(slot.name, slot));
      }
      const end = slot.shrinks ? this.extent : fullEnd;
      if (slot.shrinks && end < Infinity) shrunk += fullEnd - end;
      extent = Math.max(extent, end + slot.gapAfter);
    }
    this.extent = extent;
    if (fault) throw Object.assign(fault, { partial: record });
    return record;
  }

  /** Whether a bad value leaves it unknown if the slot is there, or where. */
  #isLost(slot: Slot, depth: number): boolean {
    const hasFailed = (source: Slot["count"]) =>
      source && "up" in source && valueAt(this.#scopes[depth - source.up], source.names) === undefined;
    const isUnknown = [slot.count, ...slot.when ?? []].some(hasFailed);
    this.#hasLostPlace ||= isUnknown && slot.shrinks;
    return isUnknown || (this.#hasLostPlace && slot.slides);
  }

  #readArray(slot: Slot, position: number, depth: number): unknown[] {
    const hadLostPlace = this.#hasLostPlace;
    // So it stays if the count is wrong.
    this.#hasLostPlace ||= slot.shrinks;
    const count = slot.count ? itemCount(slot, this.#scopes, depth, this.#earlier, position) : slot.repeat!;
    this.#hasLostPlace = hadLostPlace;
    const raw = this.#raw;
    const end = !slot.repeatsToEnd ? Infinity : raw.isTerminated ? raw.length : raw.usedLength();
    const items: unknown[] = [];
    let fault: Fault | undefined;
    for (let n = 0; n < count && (position < end || end === Infinity); n++) {
      try {
        items.push(this.#readItem(slot, position, depth));
      } catch (caught) {
        items.push(asFault(caught).partial);
        fault = together(fault, asFault(caught).within(`[${n}]`));
        this.#hasLostPlace ||= fault.others.length + 1 === MOST_ISSUES;
        if (this.#hasLostPlace) break;
      }
      position = slot.itemsShrink ? this.extent : position + slot.width;
    }
    this.extent = position;
    if (fault) throw Object.assign(fault, { partial: items });
    return items;
  }

  #readItem(slot: Slot, position: number, depth: number): unknown {
    try {
      if (slot.shape) return this.#readShape(slot.shape, position, depth + 1);
      return slot.skipped ? null : this.#raw.value(slot, position, this.#type!);
    } catch (caught) {
      asFault(caught).position ??= position;
      throw caught;
    } finally {
      if (!slot.itemsShrink) this.extent = position + slot.width;
    }
  }
}

export interface FieldPlace {
  slot: Slot;
  position: number;
}

/** Where each value is. Where data says what is there, it is read from `raw`, as far as it can be. */
export function placesOf(
  type: RecordType,
  raw?: RawRecord,
  earlier?: EarlierRecords,
): FieldPlace[] {
  const places: FieldPlace[] = [];
  const isVariable = someSlot(type, varies);
  function value(slot: Slot, position: number): unknown {
    places.push({ slot, position });
    return isVariable && raw ? raw.value(slot, position, type) : null;
  }
  const spy = { value, length: raw?.length, isTerminated: raw?.isTerminated, usedLength: () => raw?.usedLength() ?? 0 };
  try {
    new SlotReader(spy as unknown as RawRecord, earlier).read(type, type);
  } catch (caught) {
    asFault(caught);
  }
  return places;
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
  throw new Fault("count", [`${expected} says`, `that ${show(name)} ${found}`], position);
}
