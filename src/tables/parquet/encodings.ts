// Parquet's encodings. Each function appends to an output.

import type { Output } from "../../write/output.ts";
import type { ByteValues } from "./dictionary.ts";

/** Values that share a least difference, and the parts of them that share a width. */
const BLOCK = 256;
const MINIBLOCK = 64;

export function putByte(output: Output, byte: number): void {
  output.reserve(1);
  output.bytes[output.length++] = byte;
}

/** For a whole number below 2^32 that is not negative. */
export function putVarint(output: Output, number: number): void {
  for (; number > 0x7f; number >>>= 7) putByte(output, number & 0x7f | 0x80);
  putByte(output, number);
}

export function putZigzag(output: Output, number: number): void {
  putVarint(output, (number << 1 ^ number >> 31) >>> 0);
}

function putLongZigzag(output: Output, number: bigint): void {
  let rest = number < 0n ? ~(number << 1n) : number << 1n;
  for (; rest > 0x7fn; rest >>= 7n) putByte(output, Number(rest & 0x7fn) | 0x80);
  putByte(output, Number(rest));
}

/** Packs `width` bits of each value, the lowest first. `room` values' worth is taken, and zeros fill it. */
function putBits(output: Output, values: Int32Array, from: number, to: number, width: number, room: number): void {
  const size = room * width >> 3;
  output.reserve(size + 4);
  const { words } = output;
  const end = output.length + size;
  let at = output.length;
  let word = 0;
  let used = 0;
  for (let n = from; n < to; n++) {
    const value = values[n]!;
    word |= value << used;
    if ((used += width) < 32) continue;
    words.setInt32(at, word, true);
    at += 4;
    used -= 32;
    word = used === 0 ? 0 : value >>> width - used;
  }
  for (; at < end; at += 4, word = 0) words.setInt32(at, word, true);
  output.length = end;
}

/** The hybrid of runs and bit packing, as one run or one pack. Snappy finds what repeats within a pack. */
export function putHybrid(output: Output, values: Int32Array, length: number, width: number): void {
  let same = 1;
  while (same < length && values[same] === values[0]) same++;
  if (same < length) {
    const groups = length + 7 >> 3;
    putVarint(output, groups << 1 | 1);
    return putBits(output, values, 0, length, width, groups * 8);
  }
  putVarint(output, length << 1);
  for (let bit = 0; bit < width; bit += 8) putByte(output, values[0]! >> bit & 0xff);
}

const differences = new Int32Array(BLOCK);

/** DELTA_BINARY_PACKED, for values less than 2^31 apart. So only each one's low word counts, after the `first`. */
export function putDeltas(output: Output, words: Int32Array, stride: number, length: number, first: bigint): void {
  putVarint(output, BLOCK);
  putVarint(output, BLOCK / MINIBLOCK);
  putVarint(output, length);
  putLongZigzag(output, first);
  for (let start = 1; start < length; start += BLOCK) {
    putBlock(output, words, stride, start, Math.min(BLOCK, length - start));
  }
}

function putBlock(output: Output, words: Int32Array, stride: number, start: number, count: number): void {
  let least = 0x7fffffff;
  for (let n = 0, at = start * stride; n < count; n++, at += stride) {
    least = Math.min(least, differences[n] = words[at]! - words[at - stride]! | 0);
  }
  putZigzag(output, least);
  output.reserve(4);
  const widthsAt = output.length;
  output.words.setInt32(widthsAt, 0);
  output.length += BLOCK / MINIBLOCK;
  for (let from = 0; from < count; from += MINIBLOCK) {
    const to = Math.min(from + MINIBLOCK, count);
    let bits = 0;
    for (let n = from; n < to; n++) bits |= differences[n] = differences[n]! - least | 0;
    const width = output.bytes[widthsAt + (from / MINIBLOCK | 0)] = 32 - Math.clz32(bits);
    if (width > 0) putBits(output, differences, from, to, width, MINIBLOCK);
  }
}

/** PLAIN, for texts. */
export function putWithSizes(output: Output, { length, view, offsets }: ByteValues): void {
  output.reserve(offsets[length]! + length * 4 + 4);
  const { words, length: start } = output;
  output.length += offsets[length]! + length * 4;
  for (let n = 0; n < length; n++) {
    const end = offsets[n + 1]!;
    const shift = start + n * 4 + 4 | 0;
    let at = offsets[n]!;
    words.setInt32(at + shift - 4 | 0, end - at | 0, true);
    for (; at < end; at = at + 4 | 0) words.setInt32(at + shift | 0, view.getInt32(at, true), true);
  }
}

/** PLAIN, for decimals of 128 bits. */
export function putBigEndian(output: Output, { length, view }: ByteValues): void {
  output.reserve(length * 16);
  const { words, length: start } = output;
  output.length += length * 16;
  for (let at = 0; at < length * 16; at += 4) words.setInt32(start + at, view.getInt32(at ^ 12, true));
}
