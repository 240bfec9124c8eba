// Reads numbers stored as text.

import { Fault } from "../../spec/fault.ts";
import { COMMA, isDigit, MINUS, OTHER, PLUS, POINT, ZERO } from "../../text/codes.ts";
import { show, showBytes } from "../../text/show.ts";
import type { Window } from "../../text/window.ts";
import { type Field, isOverpunched, type Spellings } from "../field.ts";
import {
  type Decimal,
  decimalText,
  EXACT_DIGITS,
  negativeFault,
  type Numeric,
  typedNumber,
  typedSmallNumber,
} from "./decimal.ts";
import { nonFiniteOf } from "./non_finite.ts";
import { overpunchAt, plainSpaces, type SignSide, splitSign } from "./sign.ts";
import { strictFault, strictForm } from "./strict.ts";
import { parseUnsigned } from "./unsigned.ts";

/** Marks that only ever separate thousands. */
const PLAIN_GROUP_MARKS = " '’";

/** Reads the codes from `start` to `end`, which begin and end with something that is not blank. */
export function readNumber(field: Field, window: Window, start: number, end: number, column?: Spellings): Numeric {
  const mark = column ? column.marks[field.id]! : field.decimalMark!.charCodeAt(0);
  return readPlainNumber(field, window, start, end, mark) ?? readSpelledNumber(field, window, start, end, column);
}

/** The common case, with no string in between: a sign, up to 15 digits and the column's marks. */
function readPlainNumber(field: Field, window: Window, start: number, end: number, mark: number): Numeric | undefined {
  const { codes } = window;
  let negative = codes[start] === MINUS;
  const signed = negative || codes[start] === PLUS;
  let side: SignSide = signed ? "leading" : undefined;
  let size = 0;
  let markAt = -1;
  let groups = 0;
  const first = signed ? start + 1 : start;
  for (let i = first; i < end; i++) {
    const code = codes[i]!;
    if (isDigit(code)) size = size * 10 + (code - ZERO);
    else if (code === mark && markAt < 0) markAt = i;
    else if (i === end - 1 && !signed && (code === MINUS || code === PLUS) && !isOverpunched(field)) {
      negative = code === MINUS;
      side = "trailing";
      end--;
    } else if (markAt < 0 && isGroupMarkAt(field, codes, first, i, end, mark, groups)) groups++;
    else if (i === end - 1 && field.sign === "overpunch" && !signed) {
      const punch = overpunchAt(field, window, i);
      if (punch < 0) return undefined;
      negative = punch >= 10;
      size = size * 10 + punch % 10;
    } else return undefined;
  }
  const digits = end - first - groups - (markAt < 0 ? 0 : 1);
  // A lone group mark may be a decimal mark, which is for the column to say.
  if (groups === 1 && markAt < 0 && !field.decimalMark) return undefined;
  if (digits === 0 || (digits > EXACT_DIGITS && size >= 1e15)) return undefined;
  if (field.bareSign < 1 || (field.strict && strictForm(field, markAt >= 0, side, size === 0))) return undefined;
  const scale = markAt < 0 ? field.impliedDecimals ?? 0 : end - markAt - 1;
  return typedSmallNumber(field, negative, size, scale - field.powerOfTen);
}

/** Whether the column's usual group mark is at `at`, with three digits after it and a sound group before. */
function isGroupMarkAt(
  field: Field,
  codes: Uint8Array,
  first: number,
  at: number,
  end: number,
  mark: number,
  groups: number,
): boolean {
  const usual = !field.spellings || mark < 0 ? undefined : mark === POINT ? COMMA : POINT;
  if (codes[at] !== (field.groupMark === undefined ? usual : field.groupMark.charCodeAt(0)) || codes[at] === OTHER) {
    return false;
  }
  if (groups === 0 && (at === first || at - first > 3 || codes[first] === ZERO)) return false;
  let after = at + 1;
  while (after < end && isDigit(codes[after]!)) after++;
  return after === at + 4 && !isOverpunched(field);
}

function readSpelledNumber(field: Field, window: Window, start: number, end: number, column?: Spellings): Numeric {
  const text = window.slice(start, end);
  const special = field.nonFinite ? nonFiniteOf(text) : undefined;
  if (special === -Infinity && field.sign === "none") throw negativeFault(text);
  if (special !== undefined) return special;

  const { negative, side, body } = splitSign(field, window, start, end);
  const under = (mark: string): Decimal | undefined => {
    const groupMarks = field.groupMark ?? (field.spellings ? PLAIN_GROUP_MARKS + (mark === "." ? "," : ".") : "");
    return parseUnsigned(field, body, negative, mark, plainSpaces(groupMarks));
  };
  const readings = field.decimalMark ? [under(field.decimalMark)] : [under("."), under(",")];
  if (readings.every((reading) => !reading)) {
    const expected = field.type === "int" || field.type === "bigint" ? "a whole number" : "a number";
    const bytes = window.encoding.ebcdic ? ` (bytes ${showBytes(window.bytes.subarray(start, end))})` : "";
    throw new Fault("type", [expected, `${show(text)}${bytes}`]).with(...field.codec.hints?.(field, text, body) ?? []);
  }
  const hasMark = field.decimalMark ? body.includes(field.decimalMark) : /[.,]/.test(body);
  const isZero = !/[1-9]/.test(body);
  if (field.bareSign === 0 && !side && !isZero) {
    const advice = 'if digits alone have a sign, list "" in "positive" or "negative"';
    throw new Fault("type", ["a word that gives the sign", show(text)]).advise(advice, {
      "field.positive": undefined,
      "field.negative": undefined,
    });
  }
  const expected = strictForm(field, hasMark, side, isZero);
  if (expected) throw strictFault(expected, text);
  const onlyReading = field.decimalMark || !column || !hasMark;
  const identity = (number: Decimal) => Math.abs(number.scale) < 400 ? decimalText(number) : number.scale;
  return typedNumber(field, onlyReading ? readings[0] ?? readings[1]! : column.choose(field, text, readings, identity));
}
