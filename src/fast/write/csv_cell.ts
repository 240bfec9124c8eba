// Puts the common CSV cells straight into bytes, looking at each character once. Each function gives the index after
// the cell, or NOT_COMMON; the table path then writes that cell.

import type { CsvPlan } from "../../layout/plan.ts";
import { DELIMITERS } from "../../read/csv/dialect.ts";
import { isDigit, MINUS, OTHER, POINT, SPACE, ZERO } from "../../text/codes.ts";
import { utf8 } from "../../text/encoding.ts";
import { EXACT_DIGITS, POWERS_OF_TEN } from "../../values/number/decimal.ts";
import { isDay } from "../../values/time/calendar.ts";
import { copyPair, putDigits } from "./value.ts";

export const NOT_COMMON = -1;
/** The most bytes that a cell takes beyond three for each character: a number, or two quotes and a delimiter. */
export const CELL_MARGIN = 24;

/** What an ASCII character means for its cell. A mark is another dialect's delimiter. */
const [PLAIN, MARK, NEEDS_QUOTES, QUOTE, UNCOMMON] = [0, 1, 2, 3, 4];

export class TextCells {
  readonly kinds: Uint8Array = new Uint8Array(0x80).fill(UNCOMMON);
  /** The same for a cell's first character, where a blank or a sign is not plain. */
  readonly firstKinds: Uint8Array;
  /** Some cells go without quotes, and no number holds a mark of the dialect. */
  readonly allowsBare: boolean;
  readonly #quote: number;
  readonly #isUtf8: boolean;

  constructor(plan: CsvPlan, delimiter: string) {
    const { quote, escape, eol = "", encoding = utf8() } = plan;
    const mark = (chars: Iterable<string>, kind: number) => {
      for (const char of chars) this.kinds[char.charCodeAt(0)] = kind;
    };
    this.allowsBare = !plan.quoteAll && !/[-.\d]/.test(delimiter + quote + escape + plan.newline);
    this.#quote = quote.charCodeAt(0);
    this.#isUtf8 = encoding === utf8() && /^[\0-~]*$/.test(quote + escape + eol + delimiter);
    this.kinds.fill(PLAIN, SPACE, OTHER);
    mark(DELIMITERS.filter((char) => char !== "\t"), MARK);
    const doubles = !escape && !eol && this.#quote < OTHER;
    mark(plan.delimiter ?? DELIMITERS, doubles ? NEEDS_QUOTES : UNCOMMON);
    mark("\r\n", doubles && plan.multiline ? NEEDS_QUOTES : UNCOMMON);
    mark(quote, doubles ? QUOTE : UNCOMMON);
    mark(escape + eol, UNCOMMON);
    this.firstKinds = this.kinds.map((kind, code) => code === SPACE || isSign(code) ? UNCOMMON : kind);
  }

  /** The text is not empty. */
  put(bytes: Uint8Array, start: number, text: string): number {
    const kinds = this.kinds;
    const { length } = text;
    let code = text.charCodeAt(0);
    if (code >= 0x80 || this.firstKinds[code] !== PLAIN) return this.putRest(bytes, start, text, 0);
    bytes[start] = code;
    for (let i = 1; i < length; i++) {
      code = text.charCodeAt(i);
      if (code >= 0x80 || kinds[code] !== PLAIN) return this.putRest(bytes, start, text, i);
      bytes[start + i] = code;
    }
    return code === SPACE ? NOT_COMMON : start + length;
  }

  /** The characters before `from` are plain, and in their places. */
  putRest(bytes: Uint8Array, start: number, text: string, from: number): number {
    const kinds = this.kinds;
    const first = text.charCodeAt(0);
    if (first === MINUS) return putExact(bytes, start, text);
    if (!isPlainEdge(first) || isSign(first) || !isPlainEdge(text.charCodeAt(text.length - 1))) return NOT_COMMON;
    let at = start + from;
    let isQuoted = false;
    for (let i = from; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code >= 0x80) {
        if (!this.#isUtf8 || (code & 0xf800) === 0xd800) return NOT_COMMON;
        if (code < 0x800) bytes[at++] = 0xc0 | code >> 6;
        else {
          bytes[at++] = 0xe0 | code >> 12;
          bytes[at++] = 0x80 | code >> 6 & 0x3f;
        }
        bytes[at++] = 0x80 | code & 0x3f;
        continue;
      }
      const kind = kinds[code]!;
      if (kind !== PLAIN) {
        if (kind === UNCOMMON || (kind === MARK && mayBeginFormula(text, i + 1))) return NOT_COMMON;
        if (kind !== MARK && !isQuoted) {
          bytes.copyWithin(start + 1, start, at++);
          bytes[start] = this.#quote;
          isQuoted = true;
        }
        if (kind === QUOTE) bytes[at++] = code;
      }
      bytes[at++] = code;
    }
    if (isQuoted) bytes[at++] = this.#quote;
    return at;
  }
}

/** Surely no blank, byte-order mark or full-width sign. */
function isPlainEdge(code: number): boolean {
  return code < OTHER ? code > SPACE : (code > 0xa0 && code < 0x1680) || (code > 0x3000 && code < 0xd800);
}

/** `+`, `-`, `=` or `@`. */
function isSign(code: number): boolean {
  return code <= 0x40 && (code === 0x2b || code === MINUS || code === 0x3d || code === 0x40);
}

function mayBeginFormula(text: string, at: number): boolean {
  while (text.charCodeAt(at) === SPACE) at++;
  return isSign(text.charCodeAt(at)) || text.charCodeAt(at) >= 0xff00;
}

/** A number that is already spelled as it would be written: no sign on zero, and no zero before its digits. */
export function putExact(bytes: Uint8Array, start: number, text: string): number {
  const first = text.charCodeAt(0) === MINUS ? 1 : 0;
  let point = text.length;
  let isZero = true;
  if (first) bytes[start] = MINUS;
  for (let i = first; i < text.length; i++) {
    const code = bytes[start + i] = text.charCodeAt(i);
    if (code === POINT && i < point && i < text.length - 1) point = i;
    else if (!isDigit(code)) return NOT_COMMON;
    else if (code !== ZERO) isZero = false;
  }
  const hasSpareZero = point > first + 1 && text.charCodeAt(first) === ZERO;
  return point === first || hasSpareZero || (first && isZero) ? NOT_COMMON : start + text.length;
}

/** JavaScript prints smaller numbers with an exponent. */
const MOST_DECIMALS = 6;
const FRACTION_UNITS = 1e6;

/** A number as JavaScript prints it. Any 15 digits that give the number back are its shortest form. */
export function putShortest(bytes: Uint8Array, at: number, number: number): number {
  const size = Math.abs(number);
  const units = Math.round(size * FRACTION_UNITS);
  if (!(size < 1e9) || units / FRACTION_UNITS !== size || Object.is(number, -0)) return putLarge(bytes, at, number);
  if (number < 0) bytes[at++] = MINUS;
  const whole = size | 0;
  const point = putWhole(bytes, at, whole);
  if (whole === size) return point;
  let end = point + 1 + MOST_DECIMALS;
  bytes[point] = POINT;
  putDigits(bytes, point + 1, end, units - whole * FRACTION_UNITS);
  while (bytes[end - 1] === ZERO) end--;
  return end;
}

function putLarge(bytes: Uint8Array, at: number, number: number): number {
  for (let scale = 0; scale < MOST_DECIMALS; scale++) {
    const units = Math.round(number * POWERS_OF_TEN[scale]!);
    if (units / POWERS_OF_TEN[scale]! === number) return putUnits(bytes, at, units, scale);
  }
  return NOT_COMMON;
}

/** A number below 10^9 that is not negative. */
function putWhole(bytes: Uint8Array, at: number, whole: number): number {
  let end = at + 1;
  for (let limit = 10; limit <= whole; limit = limit * 10 | 0) end++;
  putDigits(bytes, at, end, whole);
  return end;
}

/** A whole number of units, with a point before its last `scale` digits. */
export function putUnits(bytes: Uint8Array, at: number, units: number, scale: number): number {
  const size = Math.abs(units);
  if (!(size < 1e15) || Object.is(units, -0)) return NOT_COMMON;
  if (units < 0) bytes[at++] = MINUS;
  if (scale === 0 && size < 1e9) return putWhole(bytes, at, size | 0);
  let digits = scale + 1;
  while (digits < EXACT_DIGITS && size >= POWERS_OF_TEN[digits]!) digits++;
  const end = at + digits;
  putDigits(bytes, at, end, size);
  if (scale === 0) return end;
  for (let i = end; i > end - scale; i--) bytes[i] = bytes[i - 1]!;
  bytes[end - scale] = POINT;
  return end + 1;
}

export function putIsoDay(bytes: Uint8Array, at: number, text: string): number {
  if (text.length !== 10 || text.charCodeAt(4) !== MINUS || text.charCodeAt(7) !== MINUS) return NOT_COMMON;
  bytes[at + 4] = bytes[at + 7] = MINUS;
  const year = copyPair(text, 0, bytes, at) * 100 + copyPair(text, 2, bytes, at + 2);
  return isDay(year, copyPair(text, 5, bytes, at + 5), copyPair(text, 8, bytes, at + 8)) ? at + 10 : NOT_COMMON;
}
