// The codes of UTF-8, and its invalid bytes.

import { codeOf, IRREGULAR, OTHER } from "./codes.ts";
import { utf8 } from "./encoding.ts";
import type { Window } from "./window.ts";

/** Stands in a text for a byte that is not valid. */
export const INVALID = "\udcff";
/** With more bytes than this for each unit of text, runs of ASCII are too short to be worth seeking. */
const DENSE = 1.1;

let byteCodes: Uint8Array | undefined;

export function sequenceLength(lead: number): number {
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

export function isSurrogate(unit: number): boolean {
  return (unit & 0xf800) === 0xd800;
}

/** Writes a UTF-16 unit that is no surrogate, and gives the index after it. */
export function putUnit(bytes: Uint8Array, at: number, unit: number): number {
  if (unit < 0x80) {
    bytes[at] = unit;
    return at + 1;
  }
  if (unit < 0x800) bytes[at++] = 0xc0 | unit >> 6;
  else {
    bytes[at++] = 0xe0 | unit >> 12;
    bytes[at++] = 0x80 | unit >> 6 & 0x3f;
  }
  bytes[at] = 0x80 | unit & 0x3f;
  return at + 1;
}

/** Gives the window the codes of its bytes, which are valid, in `buffer` if need be. Gives their number. */
export function codeUtf8(window: Window, buffer: Uint8Array, bytesPerUnit: number, graphemes: boolean): number {
  window.valid = true;
  window.codes = bytesPerUnit === 1 ? window.bytes : buffer;
  if (bytesPerUnit === 1) return window.bytes.length;
  return bytesPerUnit > DENSE && !graphemes ? compactDense(window) : compactSparse(window, graphemes);
}

/** Each byte is stored, and all but the later ones of a character move on, so that few branches are guessed wrong. */
function compactDense(window: Window): number {
  const { bytes, codes, text } = window;
  const table = byteCodes ??= new Uint8Array(256).map((_, byte) =>
    byte === 0xc2 || byte === 0xe2 || byte >= 0xf0 ? IRREGULAR : Math.min(byte, OTHER)
  );
  let index = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at]!;
    // These begin the no-break spaces, and the pairs of surrogates.
    if ((codes[index] = table[byte]!) === IRREGULAR) {
      codes[index] = codeOf(text.charCodeAt(index), false);
      if (byte >= 0xf0) [codes[++index], window.irregular] = [IRREGULAR, true];
    }
    index += (~byte >> 7 | byte >> 6) & 1;
  }
  return index;
}

/** Copies ASCII four bytes at a time. */
function compactSparse(window: Window, graphemes: boolean): number {
  const { bytes, codes, text } = window;
  const from = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const to = new DataView(codes.buffer);
  const lastWord = bytes.length - 4;
  let seen = 0;
  let index = 0;
  for (let byte = 0; byte < bytes.length;) {
    for (; byte <= lastWord; byte += 4, index += 4) {
      const word = from.getInt32(byte, true);
      if (word & 0x80808080) break;
      to.setInt32(index, word, true);
    }
    if (byte === bytes.length) break;
    const lead = bytes[byte]!;
    if (lead < 0x80) {
      codes[index++] = lead;
      byte++;
      continue;
    }
    seen |= codes[index] = codeOf(text.charCodeAt(index++), graphemes);
    if (lead >= 0xf0) codes[index++] = IRREGULAR;
    byte += sequenceLength(lead);
  }
  window.irregular = seen >= IRREGULAR;
  return index;
}

/** Decodes UTF-8 with each invalid byte as one lone surrogate, so that offsets stay countable. */
export function escapeInvalidUtf8(bytes: Uint8Array): string {
  const pieces: string[] = [];
  let validFrom = 0;
  for (let i = 0; i < bytes.length;) {
    const length = validSequenceLength(bytes, i);
    if (length === 0) {
      if (i > validFrom) pieces.push(utf8().decode(bytes.subarray(validFrom, i)));
      pieces.push(INVALID);
      validFrom = i + 1;
    }
    i += length || 1;
  }
  return pieces.join("") + utf8().decode(bytes.subarray(validFrom));
}

function validSequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at]!;
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = sequenceLength(lead);
  let point = lead & 0x7f >> length;
  for (let i = 1; i < length; i++) {
    const byte = bytes[at + i] ?? 0;
    if ((byte & 0xc0) !== 0x80) return 0;
    point = point << 6 | byte & 0x3f;
  }
  const overlong = point < (length === 4 ? 0x10000 : length === 3 ? 0x800 : 0x80);
  return overlong || point > 0x10ffff || (point & 0x1ff800) === 0xd800 ? 0 : length;
}
