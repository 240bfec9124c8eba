// The least and the greatest of a column, by which a reader of Parquet passes over row groups.
//
// Each loop is a function of its own, with nothing after it: V8 would compile it again for the code that follows.

import type { NumberBuffer } from "../column_buffer.ts";
import type { ByteValues } from "./dictionary.ts";

export interface Bounds {
  min_value?: number | bigint | Uint8Array;
  max_value?: number | bigint | Uint8Array;
  nan_count?: bigint;
}

/** The footer cuts a bound to less than this, and has to see that it was longer. */
const LONGEST_BOUND = 256;

export function boundsOfFloats({ floats }: NumberBuffer, length: number): Bounds {
  const range = Float64Array.of(Infinity, -Infinity);
  const nans = widenToFloats(range, floats, length);
  const [least, greatest] = [range[0]!, range[1]!];
  // Parquet has a bound of zero take in both zeros.
  const bounds = { min_value: least === 0 ? -0 : least, max_value: greatest === 0 ? 0 : greatest };
  return { ...least <= greatest && bounds, nan_count: BigInt(nans) };
}

/** Gives the number of NaNs. */
function widenToFloats(range: Float64Array, floats: Float64Array, length: number): number {
  let nans = 0;
  for (let n = 0; n < length; n++) {
    const value = floats[n]!;
    if (value < range[0]!) range[0] = value;
    if (value > range[1]!) range[1] = value;
    nans += value === value ? 0 : 1;
  }
  return nans;
}

/** There is at least one. */
export function rangeOfIntegers(buffer: NumberBuffer, length: number): bigint[] {
  const { words, stride } = buffer;
  const found = Int32Array.of(words[0]!, words[0]!);
  if (widenToLowWords(found, words, stride, length)) return Array.from(found, BigInt);
  findExtremeIntegers(found.fill(0), words, stride, length);
  return Array.from(found, (at) => integerAt(buffer, at / stride));
}

/** False, as soon as it shows, unless every value fits its lowest word. */
function widenToLowWords(range: Int32Array, words: Int32Array, stride: number, length: number): boolean {
  for (let at = 0; at < length * stride; at += stride) {
    const low = words[at]!;
    if (stride > 1 && words[at + 1] !== low >> 31) return false;
    if (stride > 2 && (words[at + 2] !== low >> 31 || words[at + 3] !== low >> 31)) return false;
    range[0] = Math.min(range[0]!, low);
    range[1] = Math.max(range[1]!, low);
  }
  return true;
}

function findExtremeIntegers(places: Int32Array, words: Int32Array, stride: number, length: number): void {
  for (let at = 0; at < length * stride; at += stride) {
    if (isLess(words, at, places[0]!, stride)) places[0] = at;
    if (!isLess(words, at, places[1]!, stride)) places[1] = at;
  }
}

/** Only the highest word has a sign. */
function isLess(words: Int32Array, a: number, b: number, stride: number): boolean {
  let n = stride - 1;
  if (words[a + n] !== words[b + n]) return words[a + n]! < words[b + n]!;
  while (n > 0 && words[a + n] === words[b + n]) n--;
  return words[a + n]! >>> 0 < words[b + n]! >>> 0;
}

export function integerAt({ words, longs, stride }: NumberBuffer, row: number): bigint {
  if (stride === 4) return longs[row * 2 + 1]! << 64n | BigInt.asUintN(64, longs[row * 2]!);
  return stride === 2 ? longs[row]! : BigInt(words[row]!);
}

/** There is at least one. */
export function boundsOfTexts({ length, bytes, view, offsets }: ByteValues): Bounds {
  const rows = new Int32Array(2);
  findExtremeTexts(rows, view, offsets, length);
  const bytesAt = (row: number) =>
    bytes.slice(offsets[row], Math.min(offsets[row + 1]!, offsets[row]! + LONGEST_BOUND));
  return { min_value: bytesAt(rows[0]!), max_value: bytesAt(rows[1]!) };
}

const HEAD_MASKS = Int32Array.of(0, -1 << 24, -1 << 16, -1 << 8, -1);

function findExtremeTexts(rows: Int32Array, view: DataView, offsets: Int32Array, length: number): void {
  for (let row = 0, least = 0x7fffffff, greatest = ~least; row < length; row++) {
    const size = offsets[row + 1]! - offsets[row]!;
    // This sorts as the first four bytes do, which mostly settles it.
    const head = view.getInt32(offsets[row]!) & HEAD_MASKS[Math.min(size, 4)]! ^ 1 << 31;
    if (head <= least && compare(view, offsets, row, rows[0]!) <= 0) [rows[0], least] = [row, head];
    if (head >= greatest && compare(view, offsets, row, rows[1]!) >= 0) [rows[1], greatest] = [row, head];
  }
}

function compare(view: DataView, offsets: Int32Array, a: number, b: number): number {
  const sizeA = offsets[a + 1]! - offsets[a]!;
  const sizeB = offsets[b + 1]! - offsets[b]!;
  let order = 0;
  for (let n = 0; order === 0 && n < Math.min(sizeA, sizeB); n++) {
    order = view.getUint8(offsets[a]! + n) - view.getUint8(offsets[b]! + n);
  }
  return order || sizeA - sizeB;
}
