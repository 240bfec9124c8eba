// Finds a column's distinct values, where they are few.

import { Output } from "../../write/output.ts";

/** Values as bytes that follow each other. Up to four bytes after the last can be read. */
export interface ByteValues {
  readonly length: number;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Where each begins, and then where the last one ends. */
  readonly offsets: Int32Array;
}

/** So many rows are enough to see that hardly a value repeats. */
const SAMPLE = 2048;
const MOST_IN_SAMPLE = 1950;
/** On average. More means that the values were made to collide. */
const MOST_PROBES = 8;

/** A hash table that serves one column after another, since fresh memory costs more than clearing. */
export class DictionaryMaker {
  /** An id plus one, or zero. */
  #slots = new Int32Array(0);
  /** By id: the first row that has the value, and its hash. */
  #rows = new Int32Array(0);
  #hashes = new Int32Array(0);
  #count = 0;

  /** The distinct values in the order in which they come, unless there are over `most`. It fills `ids` with each row's. */
  make(values: ByteValues, most: number, ids: Int32Array): ByteValues | undefined {
    if (most < this.#rows.length) this.#slots.fill(0);
    else {
      const room = 1 << 32 - Math.clz32(most);
      [this.#slots, this.#rows, this.#hashes] = [new Int32Array(room * 2), new Int32Array(room), new Int32Array(room)];
    }
    this.#count = 0;
    for (let from = 0; from < values.length; from += SAMPLE) {
      const fits = this.#add(values, ids, from, Math.min(from + SAMPLE, values.length), most);
      if (!fits || (from === 0 && this.#count > MOST_IN_SAMPLE)) return undefined;
    }
    return gathered(values, this.#rows, this.#count);
  }

  #add({ view, offsets }: ByteValues, ids: Int32Array, from: number, to: number, most: number): boolean {
    const slots = this.#slots;
    const rows = this.#rows;
    const hashes = this.#hashes;
    const shift = Math.clz32(slots.length) + 1;
    let probes = SAMPLE * MOST_PROBES;
    for (let row = from; row < to; row++) {
      const start = offsets[row]!;
      const size = offsets[row + 1]! - start;
      const hash = hashOf(view, start, size);
      for (let slot = hash >>> shift;; slot = slot + 1 & slots.length - 1) {
        if (slots[slot] === 0) {
          rows[this.#count] = row;
          hashes[this.#count] = hash;
          if ((slots[slot] = ++this.#count) > most) return false;
        }
        const id = ids[row] = slots[slot]! - 1;
        const other = offsets[rows[id]!]!;
        const isAlike = hashes[id] === hash && offsets[rows[id]! + 1]! - other === size;
        // Values of one size and under four bytes never share a hash.
        if (isAlike && (size < 4 || areSame(view, other, start, size))) break;
        if (probes-- === 0) return false;
      }
    }
    return true;
  }
}

function hashOf(view: DataView, start: number, size: number): number {
  let hash = size;
  let n = 0;
  for (; n + 4 <= size; n += 4) hash = Math.imul(hash ^ hash >>> 15 ^ view.getInt32(start + n, true), 0x2c1b3c6d);
  return Math.imul(hash ^ hash >>> 15 ^ view.getInt32(start + n, true) & ~(-1 << (size << 3)), 0x9e3779b1);
}

function areSame(view: DataView, a: number, b: number, size: number): boolean {
  for (let n = 0; n + 4 < size; n += 4) if (view.getInt32(a + n, true) !== view.getInt32(b + n, true)) return false;
  return view.getInt32(a + size - 4, true) === view.getInt32(b + size - 4, true);
}

function gathered({ bytes, offsets: places }: ByteValues, rows: Int32Array, length: number): ByteValues {
  const output = new Output();
  const offsets = new Int32Array(length + 1);
  for (let id = 0; id < length; id++) {
    const end = places[rows[id]! + 1]!;
    output.reserve(end - places[rows[id]!]! + 4);
    for (let at = places[rows[id]!]!; at < end; at++) output.bytes[output.length++] = bytes[at]!;
    offsets[id + 1] = output.length;
  }
  return { length, bytes: output.bytes, view: output.words, offsets };
}
