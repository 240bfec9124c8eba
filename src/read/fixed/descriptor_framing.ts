// Records that each follow a descriptor with their length.

import { Fault } from "../../spec/errors.ts";
import { showBytes } from "../../text/show.ts";
import type { FixedReading } from "../parts.ts";
import type { FixedRecordReader } from "./record_reader.ts";

export const DESCRIPTOR_SIZE = 4;

/** Gives where the first unread descriptor begins. */
export function scanDescribed(reading: FixedReading, records: FixedRecordReader, at: number): number {
  const { cursor, cursor: { window: { bytes, last } }, queue } = reading;
  for (; at < bytes.length && !queue.isFull; cursor.advance(1)) {
    const start = at + DESCRIPTOR_SIZE;
    const end = start > bytes.length ? Infinity : start + describedLength(reading, at);
    if (end > bytes.length) {
      if (!last) break;
      const found = showBytes(bytes.subarray(at));
      const expected = end === Infinity ? "a record descriptor of 4 bytes" : `${end - start} bytes, as described`;
      records.begin(at, bytes.length);
      queue.reject(new Fault("length", `expected ${expected}, but the input ends: bytes ${found}; see "rdw"`));
    } else records.read(start, end);
    at = Math.min(end, bytes.length);
  }
  return at;
}

function describedLength({ cursor, plan: { rdw } }: FixedReading, at: number): number {
  const { bytes } = cursor.window;
  const lengthAt = at + rdw.lengthStart - 1;
  const zerosAt = at + 3 - rdw.lengthStart;
  const [high, low] = rdw.byteOrder === "big" ? [0, 1] : [1, 0];
  const length = (bytes[lengthAt + high]! << 8 | bytes[lengthAt + low]!) - (rdw.includesHeader ? DESCRIPTOR_SIZE : 0);
  if (length >= 0 && bytes[zerosAt] === 0 && bytes[zerosAt + 1] === 0) return length;
  const found = showBytes(bytes.subarray(at, at + DESCRIPTOR_SIZE));
  const why = length < 0 ? "its length is below 4" : "the two bytes beside its length are not zero";
  const problem = `expected a record descriptor, found bytes ${found}: ${why}; see "rdw" and "framing"`;
  return cursor.failAt(at, at + DESCRIPTOR_SIZE, new Fault("length", problem));
}
