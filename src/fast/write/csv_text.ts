// Puts text into CSV cells, looking at each character once. A long text is left to the runtime.

import type { CsvPlan } from "../../layout/plan.ts";
import { DELIMITERS } from "../../read/csv/dialect.ts";
import { MINUS, OTHER, SPACE } from "../../text/codes.ts";
import { loneSurrogateIn } from "../../text/encode.ts";
import { utf8 } from "../../text/encoding.ts";
import { isSurrogate, putUnit } from "../../text/utf8.ts";
import { CELL_MARGIN, NOT_COMMON } from "./csv_cell.ts";
import { putExact } from "./csv_number.ts";

/** What an ASCII character means for its cell. A mark is another dialect's delimiter. */
export const PLAIN = 0;
const [MARK, NEEDS_QUOTES, QUOTE, UNCOMMON] = [1, 2, 3, 4];
/** From this length on, the runtime's own searches and encoder save more time than it takes to call them. */
export const LONG_TEXT = 160;

export class TextCells {
  readonly kinds: Uint8Array = new Uint8Array(0x80).fill(UNCOMMON);
  /** The same for a cell's first character, where a blank or a sign is not plain. */
  readonly firstKinds: Uint8Array;
  /** Some cells go without quotes, and no number holds a mark of the dialect. */
  readonly allowsBare: boolean;
  readonly #quote: number;
  readonly #isUtf8: boolean;
  /** What makes a cell need quotes, and the other dialects' delimiters. Undefined unless quotes are all it takes. */
  readonly #searched: { specials: string[]; marks: string[] } | undefined;
  readonly #encoder = new TextEncoder();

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
    const specials = [...plan.delimiter ?? DELIMITERS, "\n", "\r"];
    const marks = DELIMITERS.filter((char) => !specials.includes(char));
    this.#searched = doubles && plan.multiline && this.#isUtf8 ? { specials, marks } : undefined;
  }

  /** Whether these ASCII characters are all plain. */
  allows(chars: string): boolean {
    return [...chars].every((char) => this.kinds[char.charCodeAt(0)] === PLAIN);
  }

  /** The spelling of a value that is no string, and so is never taken for a formula. */
  putWord(bytes: Uint8Array, at: number, word: string): number {
    if (word === "" || word.length >= CELL_MARGIN) return NOT_COMMON;
    for (let i = 0; i < word.length; i++) {
      const code = bytes[at + i] = word.charCodeAt(i);
      if (code === SPACE || code >= 0x80 || this.kinds[code] !== PLAIN) return NOT_COMMON;
    }
    return at + word.length;
  }

  /** The text is not empty. */
  put(bytes: Uint8Array, start: number, text: string): number {
    const kinds = this.kinds;
    const { length } = text;
    let code = text.charCodeAt(0);
    if (length >= LONG_TEXT || code >= 0x80 || this.firstKinds[code] !== PLAIN) {
      return this.putRest(bytes, start, text, 0);
    }
    bytes[start] = code;
    for (let i = 1; i < length; i++) {
      code = text.charCodeAt(i);
      if (code >= 0x80 || kinds[code] !== PLAIN) return this.putRest(bytes, start, text, i);
      bytes[start + i] = code;
    }
    return code === SPACE ? this.putRest(bytes, start, text, length) : start + length;
  }

  /** The characters before `from` are plain, and in their places. */
  putRest(bytes: Uint8Array, start: number, text: string, from: number): number {
    const kinds = this.kinds;
    const first = text.charCodeAt(0);
    if (first === MINUS) return putExact(bytes, start, text);
    const last = text.charCodeAt(text.length - 1);
    let isQuoted = last === SPACE && kinds[this.#quote] === QUOTE;
    if (mayBeBlank(first) || mayBeSign(first) || (!isQuoted && mayBeBlank(last))) return NOT_COMMON;
    if (text.length >= LONG_TEXT && this.#searched) return this.#putLong(bytes, start, text, isQuoted);
    let at = isQuoted ? this.#openQuote(bytes, start, start + from) : start + from;
    for (let i = from; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code >= 0x80) {
        if (!this.#isUtf8) return NOT_COMMON;
        at = isSurrogate(code) ? putPair(bytes, at, text.codePointAt(i++)!) : putUnit(bytes, at, code);
        if (at === NOT_COMMON) return NOT_COMMON;
        continue;
      }
      const kind = kinds[code]!;
      if (kind !== PLAIN) {
        if (kind === UNCOMMON || (kind === MARK && mayBeginFormula(text, i + 1))) return NOT_COMMON;
        if (kind !== MARK && !isQuoted) {
          at = this.#openQuote(bytes, start, at);
          isQuoted = true;
        }
        if (kind === QUOTE) bytes[at++] = code;
      }
      bytes[at++] = code;
    }
    if (isQuoted) bytes[at++] = this.#quote;
    return at;
  }

  /** Puts a quote before what has been written of the cell. */
  #openQuote(bytes: Uint8Array, start: number, end: number): number {
    for (let at = end; at > start; at--) bytes[at] = bytes[at - 1]!;
    bytes[start] = this.#quote;
    return end + 1;
  }

  #putLong(bytes: Uint8Array, at: number, text: string, isQuoted: boolean): number {
    const { specials, marks } = this.#searched!;
    if (loneSurrogateIn(text)) return NOT_COMMON;
    const quote = String.fromCharCode(this.#quote);
    const hasQuote = text.includes(quote);
    isQuoted ||= hasQuote || hasAny(text, specials);
    if (!isQuoted && hasAny(text, marks)) return NOT_COMMON;
    if (isQuoted) bytes[at++] = this.#quote;
    at += this.#encoder.encodeInto(hasQuote ? text.split(quote).join(quote + quote) : text, bytes.subarray(at)).written;
    if (isQuoted) bytes[at++] = this.#quote;
    return at;
  }
}

function hasAny(text: string, chars: readonly string[]): boolean {
  for (let n = 0; n < chars.length; n++) if (text.includes(chars[n]!)) return true;
  return false;
}

/** The code point of two surrogates, as UTF-8. A lone one is not common. */
function putPair(bytes: Uint8Array, at: number, point: number): number {
  if (point <= 0xffff) return NOT_COMMON;
  bytes[at] = 0xf0 | point >> 18;
  bytes[at + 1] = 0x80 | point >> 12 & 0x3f;
  bytes[at + 2] = 0x80 | point >> 6 & 0x3f;
  bytes[at + 3] = 0x80 | point & 0x3f;
  return at + 4;
}

/** True for every control and white space, the byte-order mark included. */
function mayBeBlank(code: number): boolean {
  if (code < 0x1680) return code <= SPACE || (code >= OTHER && code <= 0xa0);
  if (code >= 0x2000 && code <= 0x205f) return code < 0x2010 || code > 0x2027;
  return code === 0x1680 || code === 0x3000 || code === 0xfeff;
}

/** True for every sign, the full-width ones included. */
function mayBeSign(code: number): boolean {
  return isSign(code) || code >= 0xff00;
}

/** `+`, `-`, `=` or `@`. */
function isSign(code: number): boolean {
  return code <= 0x40 && (code === 0x2b || code === MINUS || code === 0x3d || code === 0x40);
}

function mayBeginFormula(text: string, at: number): boolean {
  while (text.charCodeAt(at) === SPACE) at++;
  return mayBeSign(text.charCodeAt(at));
}
