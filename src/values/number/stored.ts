// Reads numbers stored as bytes: packed decimal, two's complement, IEEE and IBM hexadecimal floats.

import { Fault } from "../../spec/fault.ts";
import { skipBlanks } from "../../text/codes.ts";
import { hexOf, show, showBytes } from "../../text/show.ts";
import type { Window } from "../../text/window.ts";
import { nullBytesHint } from "../advice.ts";
import type { Field } from "../field.ts";
import { IF_OPTIONAL } from "../read_value.ts";
import { scaled, typedNumber, typedSmallNumber } from "./decimal.ts";
import { mostPackedDigits } from "./picture.ts";

/** Bytes that a double can accumulate exactly. */
const SMALL_PACKED = 8;
const SMALL_BINARY = 6;

export function readStored(field: Field, window: Window, start: number, end: number): unknown {
  const { bytes } = window;
  if (end - start < field.width) {
    if (start === end && field.optional) return null;
    throw new Fault("too-short", `expected ${field.width} bytes, but the record ends after ${end - start}`);
  }
  if (field.nulls.length > 0 && field.nulls.includes(hexOf(bytes, start, end))) return null;
  if (field.storage === "bcd") return readUnsignedPacked(field, window, start, end);
  if (field.storage === "packed") return readPacked(field, window, start, end);
  if (field.storage === "binary") return readBinary(field, bytes, start, end);
  const view = new DataView(bytes.buffer, bytes.byteOffset + start, field.width);
  let float: number;
  if (field.storage === "hexfloat") float = readHexFloat(view);
  else float = field.width === 4 ? view.getFloat32(0, field.littleEndian) : view.getFloat64(0, field.littleEndian);
  const isTaken = field.nonFinite || Number.isFinite(float);
  if (isTaken && !(float < 0 && field.sign === "none")) return float;
  throw new Fault("type", ["a number", `${float} in bytes ${showBytes(bytes.subarray(start, end))}`])
    .with(!isTaken && ['if the file may hold such values, set "nonFinite"', { "field.nonFinite": true }]);
}

function readPacked(field: Field, window: Window, start: number, end: number): unknown {
  const { bytes } = window;
  let size = 0;
  let highest = 0;
  for (let i = start; i < end - 1; i++) {
    const high = bytes[i]! >> 4;
    const low = bytes[i]! & 0xf;
    highest = Math.max(highest, high, low);
    size = size * 100 + high * 10 + low;
  }
  const lastDigit = bytes[end - 1]! >> 4;
  const sign = bytes[end - 1]! & 0xf;
  const negative = sign === 0xd || sign === 0xb;
  const badDigit = highest > 9 || lastDigit > 9;
  if (badDigit || sign < 0xa || (negative && field.sign === "none")) {
    // Spaces and low-values have no valid sign, so they cannot be taken for a number.
    const blank = skipBlanks(window.codes, start, end) === end;
    if (blank && field.optional) return null;
    const found = bytes.subarray(start, end);
    const hint = blank ? IF_OPTIONAL : found.every((byte) => byte === 0xff) && nullBytesHint(field, found);
    const why = badDigit
      ? "a digit is above 9"
      : `the sign nibble is not ${field.sign === "none" ? "C or F" : "A to F"}`;
    throw new Fault(blank ? "required" : "type", [
      "packed decimal",
      `bytes ${showBytes(found)}${hint ? "" : `: ${why}`}`,
    ]).with(hint);
  }
  for (let nibble = 0; nibble < (end - start) * 2 - 1 - mostPackedDigits(field); nibble++) {
    if ((bytes[start + (nibble >> 1)]! & (nibble & 1 ? 0xf : 0xf0)) === 0) continue;
    const found = showBytes(bytes.subarray(start, end));
    throw new Fault("range", [`no more digits than the picture ${show(field.picture)} has`, `bytes ${found}`]);
  }
  const scale = field.impliedDecimals ?? 0;
  const small = end - start <= SMALL_PACKED
    ? typedSmallNumber(field, negative, size * 10 + lastDigit, scale)
    : undefined;
  if (small !== undefined) return small;
  let digits = "";
  for (let i = start; i < end; i++) digits += `${bytes[i]! >> 4}${i < end - 1 ? bytes[i]! & 0xf : ""}`;
  return typedNumber(field, { negative, digits, scale });
}

function readUnsignedPacked(field: Field, { bytes }: Window, start: number, end: number): unknown {
  const digits = hexOf(bytes, start, end);
  const spare = digits.slice(0, Math.max(digits.length - mostPackedDigits(field), 0));
  if (!/\D/.test(digits) && !/[^0]/.test(spare)) {
    return typedNumber(field, { negative: false, digits, scale: field.impliedDecimals ?? 0 });
  }
  throw new Fault("type", ["packed digits without a sign", `bytes ${showBytes(bytes.subarray(start, end))}`]);
}

function readBinary(field: Field, bytes: Uint8Array, start: number, end: number): unknown {
  const width = end - start;
  const step = field.littleEndian ? -1 : 1;
  const first = field.littleEndian ? end - 1 : start;
  const negative = field.sign !== "none" && bytes[first]! >= 0x80;
  const scale = field.impliedDecimals ?? 0;
  // A negative number's bytes, inverted, are its size less one.
  const invert = negative ? 0xff : 0;
  let size = 0;
  for (let n = 0; n < width; n++) size = size * 256 + (bytes[first + n * step]! ^ invert);
  const small = size < 256 ** SMALL_BINARY
    ? typedSmallNumber(field, negative, negative ? size + 1 : size, scale)
    : undefined;
  if (small !== undefined) return small;
  let integer = 0n;
  for (let n = 0; n < width; n++) integer = integer << 8n | BigInt(bytes[first + n * step]!);
  return typedNumber(field, scaled(negative ? BigInt.asIntN(width * 8, integer) : integer, scale));
}

/** A sign bit, a power of 16 in excess 64, and a fraction. */
function readHexFloat(view: DataView): number {
  const first = view.getUint8(0);
  const low = view.byteLength === 8 ? view.getUint32(4) : 0;
  const fraction = (view.getUint32(0) & 0xffffff) / 2 ** 24 + low / 2 ** 56;
  const size = fraction * powerOfSixteen((first & 0x7f) - 64);
  return first & 0x80 ? 0 - size : size;
}

/** Exact, which `**` is not bound to be. */
export function powerOfSixteen(exponent: number): number {
  const power = Number(1n << BigInt(Math.abs(exponent) * 4));
  return exponent < 0 ? 1 / power : power;
}
