// The Japanese EBCDIC pages, in which shift-out and shift-in enclose characters of two bytes.

import { UNMAPPED } from "../../text/codes.ts";
import { addEncodings, type Encoding } from "../../text/encoding.ts";
import {
  COMMON_ROWS,
  PAIRS_OF_1399,
  READ_ONLY_IN_1399,
  type Rows,
  ROWS_OF_1399,
  SINGLE_BYTES,
} from "./japanese_tables.ts";

const SHIFT_OUT = 0x0e;
const SHIFT_IN = 0x0f;

/** Lets every layout name `cp930`, `cp939` and `cp1399`. Their tables are built on first use. */
export function addMixedPages(): void {
  addEncodings(mixedPage);
}

function mixedPage(name: string): Encoding | undefined {
  if (!Object.hasOwn(SINGLE_BYTES, name)) return undefined;
  const page = SINGLE_BYTES[name]!;
  const doubles = new Map<number, string>();
  addRows(doubles, COMMON_ROWS);
  if (name === "cp1399") {
    addRows(doubles, ROWS_OF_1399);
    for (const [code, text] of Object.entries(PAIRS_OF_1399)) doubles.set(Number(code), text);
  }
  const codes = new Map([...doubles, ...[...page].entries()].flatMap(([code, text]): [string, number][] => {
    const isWritten = text !== UNMAPPED && !(name === "cp1399" && READ_ONLY_IN_1399.includes(code));
    return isWritten ? [[text, code]] : [];
  }));
  return {
    name,
    kind: "multi-byte",
    page,
    ebcdic: true,
    decode: (bytes) => decode(bytes, page, doubles),
    encode: (text) => encode(text, codes),
  };
}

function addRows(doubles: Map<number, string>, rows: Rows): void {
  for (const [lead, row] of Object.entries(rows)) {
    const chars = typeof row === "string"
      ? [...row]
      : [".", ...Array.from({ length: row[1] }, (_, n) => String.fromCodePoint(row[0] + n))];
    chars.forEach((char, n) => {
      const code = Number(lead) << 8 | 0x40 + n;
      if (char === "!") doubles.delete(code);
      else if (char !== ".") doubles.set(code, char);
    });
  }
}

/** Text that ends before its shift-in has been cut off, and counts as invalid. */
function decode(bytes: Uint8Array, page: string, doubles: ReadonlyMap<number, string>): string {
  let text = "";
  let isShifted = false;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at]!;
    if (byte === SHIFT_OUT || byte === SHIFT_IN) isShifted = byte === SHIFT_OUT;
    else text += isShifted ? doubles.get(byte << 8 | bytes[++at]!) ?? UNMAPPED : page[byte];
  }
  return isShifted ? text + UNMAPPED : text;
}

function encode(text: string, codes: ReadonlyMap<string, number>): Uint8Array | string {
  const chars = [...text];
  const bytes: number[] = [];
  let isShifted = false;
  for (let n = 0; n < chars.length; n++) {
    const pair = n + 1 < chars.length ? codes.get(chars[n]! + chars[n + 1]) : undefined;
    const code = pair ?? codes.get(chars[n]!);
    if (code === undefined) return chars[n]!;
    if (pair) n++;
    if (isShifted !== code > 0xff) bytes.push(isShifted ? SHIFT_IN : SHIFT_OUT);
    isShifted = code > 0xff;
    bytes.push(...isShifted ? [code >> 8, code] : [code]);
  }
  return Uint8Array.from(isShifted ? [...bytes, SHIFT_IN] : bytes);
}
