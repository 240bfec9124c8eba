// Text to bytes. Runtimes only encode UTF-8, so other encoders are derived from their decoders.

import { UNMAPPED } from "./codes.ts";
import type { Encoding } from "./encoding.ts";

/** Code point to its bytes, packed big-endian into a number. */
type ByteTable = Map<number, number>;

const tables = new WeakMap<Encoding, ByteTable>();
let utf8Encoder: InstanceType<typeof TextEncoder> | undefined;

export function loneSurrogateIn(text: string): string | undefined {
  return (text as { isWellFormed?(): boolean }).isWellFormed?.() ? undefined : /\p{Cs}/u.exec(text)?.[0];
}

/** The bytes of the text or, if the encoding lacks one of its characters, that character. */
export function encodeText(text: string, encoding: Encoding): Uint8Array | string {
  if (encoding.encode) return encoding.encode(text);
  if (encoding.kind === "utf-8" || encoding.kind === "utf-16") {
    const loneSurrogate = loneSurrogateIn(text);
    if (loneSurrogate) return loneSurrogate;
    if (encoding.kind === "utf-16") return encodeUtf16(text, encoding.name === "utf-16le");
    return (utf8Encoder ??= new TextEncoder()).encode(text);
  }
  const table = tables.get(encoding) ?? deriveTable(encoding);
  const shifts = encoding.name === "iso-2022-jp";
  const bytes: number[] = [];
  let shifted = false;
  for (const char of text) {
    const point = char.codePointAt(0)!;
    const packed = table.get(point) ?? fourByteSequence(point, encoding);
    if (packed === undefined) return char;
    if (shifts && shifted !== packed > 0xff) {
      shifted = !shifted;
      bytes.push(...(shifted ? TO_JIS : TO_ASCII));
    }
    for (let shift = 24; shift > 0; shift -= 8) {
      if (packed >>> shift) bytes.push(packed >>> shift);
    }
    bytes.push(packed);
  }
  if (shifted) bytes.push(...TO_ASCII);
  return new Uint8Array(bytes);
}

/** The ISO-2022-JP escape sequences that switch between one-byte and two-byte characters. */
const TO_JIS = [0x1b, 0x24, 0x42];
const TO_ASCII = [0x1b, 0x28, 0x42];

function encodeUtf16(text: string, littleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), littleEndian);
  return new Uint8Array(view.buffer);
}

function deriveTable(encoding: Encoding): ByteTable {
  const table: ByteTable = new Map();
  const learn = (bytes: number[], prefix: number[] = []) => {
    const text = encoding.decode(Uint8Array.of(...prefix, ...bytes));
    const point = text.codePointAt(0);
    if (point === undefined || text === UNMAPPED || text !== String.fromCodePoint(point)) return;
    if (!table.has(point)) table.set(point, bytes.reduce((packed, byte) => packed * 256 + byte));
  };
  // The Thai EBCDIC pages repeat their tone marks, whose usual bytes are from ED on.
  if (encoding.ebcdic) { for (let byte = 0xed; byte < 0x100; byte++) learn([byte]); }
  for (let byte = 0; byte < 0x100; byte++) learn([byte]);
  if (encoding.name === "iso-2022-jp") {
    for (let pair = 0x2121; pair < 0x7f00; pair++) learn([pair >> 8, pair & 0xff], TO_JIS);
  } else if (encoding.kind === "multi-byte") {
    // Vendors' duplicates sit in the low rows of Big5 and in ED and EE of Shift_JIS: learn them last.
    const firstLead = encoding.name === "big5" ? 0xa1 : 0x81;
    const isLate = (lead: number) =>
      lead < firstLead || (encoding.name === "shift_jis" && (lead === 0xed || lead === 0xee));
    for (const late of [false, true]) {
      for (let pair = 0x8140; pair < 0xff00; pair++) {
        if (isLate(pair >> 8) === late && (pair & 0xff) >= 0x40) learn([pair >> 8, pair & 0xff]);
      }
    }
    if (encoding.name === "euc-jp") {
      for (let pair = 0xa1a1; pair < 0xff00; pair++) learn([0x8f, pair >> 8, pair & 0xff]);
    }
    if (encoding.name === "gb18030") {
      for (let index = 0; index < GB18030_BMP_SEQUENCES; index++) learn(gb18030Bytes(index));
    }
  }
  tables.set(encoding, table);
  return table;
}

const GB18030_BMP_SEQUENCES = 39420;
const GB18030_FIRST_ASTRAL = 189000;

function gb18030Bytes(index: number): number[] {
  const digit = (unit: number, base: number) => Math.floor(index / unit) % base;
  return [0x81 + digit(12600, 126), 0x30 + digit(1260, 10), 0x81 + digit(10, 126), 0x30 + digit(1, 10)];
}

function fourByteSequence(point: number, encoding: Encoding): number | undefined {
  if (encoding.name !== "gb18030" || point < 0x10000) return undefined;
  return gb18030Bytes(GB18030_FIRST_ASTRAL + point - 0x10000).reduce((packed, byte) => packed * 256 + byte);
}
