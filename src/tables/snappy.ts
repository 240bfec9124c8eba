// Snappy's block format. The libraries in plain JavaScript compare a byte at a time, and took a quarter of the time
// of writing Parquet.

/** Shorter matches save little, and without them text that does not compress is passed over quickly. */
const LEAST_MATCH = 6;
const LONGEST_COPY = 64;
const FARTHEST = 0xffff;
const HASH_BITS = 13;
/** The step grows by one for each 32 tries that found nothing. A match takes back more of them the longer it is. */
const PATIENCE_BITS = 5;

export function snappy(input: Uint8Array): Uint8Array {
  const words = new DataView(input.buffer, input.byteOffset, input.length);
  const output = new Uint8Array(32 + input.length + Math.ceil(input.length / 6));
  // Only the low bits of a place are kept, so no candidate is too far away.
  const lastSeen = new Uint16Array(1 << HASH_BITS);
  let size = 0;
  for (let rest = input.length; size === 0 || rest > 0; rest >>>= 7) {
    output[size++] = rest & 0x7f | (rest > 0x7f ? 0x80 : 0);
  }
  let done = 0;
  for (let at = 1, misses = 0; at <= input.length - LEAST_MATCH;) {
    const head = words.getInt32(at, true);
    const tail = words.getInt32(at + 2, true);
    const hash = Math.imul(head, 0x1e35a7bd) + Math.imul(tail, 0x2545f491) >>> 32 - HASH_BITS;
    const before = at - (at - lastSeen[hash]! & FARTHEST);
    lastSeen[hash] = at;
    if (words.getInt32(before, true) !== head || words.getInt32(before + 2, true) !== tail || before === at) {
      at += 1 + (misses++ >> PATIENCE_BITS);
      continue;
    }
    let length = LEAST_MATCH;
    while (at + length < input.length && input[at + length] === input[before + length]) length++;
    size = putCopy(output, putLiteral(output, size, input, done, at), at - before, length);
    done = at += length;
    misses = Math.max(misses - (length - LEAST_MATCH + 1 << PATIENCE_BITS - 1), 0);
  }
  return output.subarray(0, putLiteral(output, size, input, done, input.length));
}

function putLiteral(output: Uint8Array, at: number, input: Uint8Array, start: number, end: number): number {
  const last = end - start - 1;
  if (last < 0) return at;
  if (last < 60) {
    output[at++] = last << 2;
    for (let i = start; i < end; i++) output[at++] = input[i]!;
    return at;
  }
  const lengthBytes = 4 - (Math.clz32(last) >> 3);
  output[at++] = 59 + lengthBytes << 2;
  for (let n = 0; n < lengthBytes; n++) output[at++] = last >>> n * 8;
  output.set(input.subarray(start, end), at);
  return at + end - start;
}

function putCopy(output: Uint8Array, at: number, distance: number, length: number): number {
  for (; length > 0; length -= LONGEST_COPY) {
    output[at++] = Math.min(length, LONGEST_COPY) - 1 << 2 | 2;
    output[at++] = distance;
    output[at++] = distance >> 8;
  }
  return at;
}
