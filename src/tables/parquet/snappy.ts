// Snappy's block format. The libraries in plain JavaScript compare a byte at a time, and took a quarter of the time
// of writing Parquet.

/** Shorter matches save little, and without them text that does not compress is passed over quickly. */
const LEAST_MATCH = 6;
/** Up to here, a literal has its length in its tag. */
const SHORT_LITERAL = 60;
const LONGEST_COPY = 64;
const FARTHEST = 0xffff;
const HASH_BITS = 13;
/** The step grows by one for each 64 tries that found nothing. A match takes back more of them the longer it is. */
const PATIENCE_BITS = 6;

export function mostCompressed(length: number): number {
  return 32 + length + Math.ceil(length / 6);
}

export function snappy(
  input: Uint8Array,
  output: Uint8Array = new Uint8Array(mostCompressed(input.length)),
): Uint8Array {
  const source = new DataView(input.buffer, input.byteOffset, input.length);
  const target = new DataView(output.buffer, output.byteOffset, output.length);
  // Only the low bits of a place are kept, so no candidate is too far away.
  const lastSeen = new Uint16Array(1 << HASH_BITS);
  let size = 0;
  for (let rest = input.length; size === 0 || rest > 0; rest >>>= 7) {
    output[size++] = rest & 0x7f | (rest > 0x7f ? 0x80 : 0);
  }
  let done = 0;
  for (let at = 1, misses = 0; at <= input.length - LEAST_MATCH;) {
    const head = source.getInt32(at, true);
    const tail = source.getInt32(at + 2, true);
    const hash = Math.imul(head, 0x1e35a7bd) + Math.imul(tail, 0x2545f491) >>> 32 - HASH_BITS;
    const before = at - (at - lastSeen[hash]! & FARTHEST);
    lastSeen[hash] = at;
    if (source.getInt32(before, true) !== head || source.getInt32(before + 2, true) !== tail || before === at) {
      at += 1 + (misses++ >> PATIENCE_BITS);
      continue;
    }
    let length = LEAST_MATCH;
    while (at + length < input.length && input[at + length] === input[before + length]) length++;
    size = at - done > SHORT_LITERAL
      ? putLiteral(output, size, input, done, at)
      : putShort(target, size, source, done, at);
    size = putCopy(output, size, at - before, length);
    done = at += length;
    misses = Math.max(misses - (length - LEAST_MATCH + 1 << PATIENCE_BITS - 1), 0);
  }
  return output.subarray(0, putLiteral(output, size, input, done, input.length));
}

/** For a literal before a match, which leaves bytes to spare for whole words. */
function putShort(target: DataView, at: number, source: DataView, start: number, end: number): number {
  const length = end - start;
  if (length === 0) return at;
  target.setUint8(at, length - 1 << 2);
  for (let n = 0; n < length; n += 4) target.setInt32(at + 1 + n, source.getInt32(start + n, true), true);
  return at + 1 + length;
}

function putLiteral(output: Uint8Array, at: number, input: Uint8Array, start: number, end: number): number {
  const last = end - start - 1;
  if (last < 0) return at;
  const lengthBytes = last < SHORT_LITERAL ? 0 : 4 - (Math.clz32(last) >> 3);
  output[at++] = (lengthBytes === 0 ? last : SHORT_LITERAL - 1 + lengthBytes) << 2;
  for (let n = 0; n < lengthBytes; n++) output[at++] = last >>> n * 8;
  output.set(input.subarray(start, end), at);
  return at + end - start;
}

function putCopy(output: Uint8Array, at: number, distance: number, length: number): number {
  // A short copy from nearby takes a byte less.
  if (length < 12 && distance < 2048) {
    output[at] = distance >> 8 << 5 | length - 4 << 2 | 1;
    output[at + 1] = distance;
    return at + 2;
  }
  for (; length > 0; length -= LONGEST_COPY) {
    output[at++] = Math.min(length, LONGEST_COPY) - 1 << 2 | 2;
    output[at++] = distance;
    output[at++] = distance >> 8;
  }
  return at;
}
