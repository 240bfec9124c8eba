// Reads numbers stored as text.

import { Fault } from "../../spec/errors.ts";
import { LIMITS } from "../../spec/limits.ts";
import { COMMA, isDigit, MINUS, OTHER, PLUS, POINT, ZERO } from "../../text/codes.ts";
import { show, showBytes } from "../../text/show.ts";
import type { Window } from "../../text/window.ts";
import type { Conventions } from "../conventions.ts";
import { type Field, isOverpunched } from "../field.ts";
import { type Decimal, decimalText, EXACT_DIGITS, type Numeric, typedNumber, typedSmallNumber } from "./decimal.ts";

/** The digits 0 to 9 with a plus punched over them, then with a minus. */
export const IBM_OVERPUNCHES = "{ABCDEFGHI}JKLMNOPQR";
export const ASCII_OVERPUNCHES = "0123456789pqrstuvwxy";

/** Marks that only ever separate thousands. */
const PLAIN_GROUP_MARKS = " '’";

/** Reads the codes from `start` to `end`, which begin and end with something that is not blank. */
export function readNumber(field: Field, window: Window, start: number, end: number, column?: Conventions): Numeric {
  const mark = column ? column.marks[field.id]! : field.decimalMark!.charCodeAt(0);
  return readPlainNumber(field, window, start, end, mark) ?? readSpelledNumber(field, window, start, end, column);
}

/** The common case, with no string in between: a sign, up to 15 digits and the column's marks. */
function readPlainNumber(field: Field, window: Window, start: number, end: number, mark: number): Numeric | undefined {
  const { codes } = window;
  let negative = codes[start] === MINUS;
  const signed = negative || codes[start] === PLUS;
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
      end--;
    } else if (markAt < 0 && isGroupMarkAt(field, codes, first, i, end, mark, groups)) groups++;
    else if (i === end - 1 && field.sign === "overpunch" && !signed) {
      const punch = overpunchAt(window, i);
      if (punch < 0) return undefined;
      negative = punch >= 10;
      size = size * 10 + punch % 10;
    } else return undefined;
  }
  const digits = end - first - groups - (markAt < 0 ? 0 : 1);
  // A lone group mark may be a decimal mark, which is for the column to say.
  if (groups === 1 && markAt < 0 && !field.decimalMark) return undefined;
  if (digits === 0 || (digits > EXACT_DIGITS && size >= 1e15)) return undefined;
  return typedSmallNumber(field, negative, size, markAt < 0 ? field.impliedDecimals ?? 0 : end - markAt - 1);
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

/** The overpunched digit, plus 10 if it is negative; or -1. */
function overpunchAt(window: Window, index: number): number {
  if (window.encoding.ebcdic) {
    // The characters for the signed zeros move between pages; the zone nibbles do not.
    const byte = window.bytes[index]!;
    const zone = byte >> 4;
    const digit = byte & 0xf;
    if (zone < 0xa || digit > 9) return -1;
    return zone === 0xb || zone === 0xd ? digit + 10 : digit;
  }
  const char = window.text[index]!;
  return Math.max(IBM_OVERPUNCHES.indexOf(char), ASCII_OVERPUNCHES.indexOf(char));
}

function readSpelledNumber(field: Field, window: Window, start: number, end: number, column?: Conventions): Numeric {
  const text = window.slice(start, end);
  const [negative, body] = splitSign(field, window, start, end);
  const under = (mark: string): Decimal | undefined => {
    const groupMarks = field.groupMark ?? (field.spellings ? PLAIN_GROUP_MARKS + (mark === "." ? "," : ".") : "");
    return parseUnsigned(field, body, negative, mark, plainSpaces(groupMarks));
  };
  const readings = field.decimalMark ? [under(field.decimalMark)] : [under("."), under(",")];
  if (readings.every((reading) => !reading)) {
    throw notANumber(field, text, window.encoding.ebcdic ? window.bytes.subarray(start, end) : undefined);
  }
  const onlyReading = field.decimalMark || !column || !/[.,]/.test(body);
  const identity = (number: Decimal) => Math.abs(number.scale) < 400 ? decimalText(number) : number.scale;
  return typedNumber(field, onlyReading ? readings[0] ?? readings[1]! : column.choose(field, text, readings, identity));
}

function plainSpaces(text: string): string {
  return text.replace(/[\xa0\u2007\u2009\u202f]/g, " ");
}

/** Takes off whatever stands around the digits: the sign in any of its forms, and the currency. */
function splitSign(field: Field, window: Window, start: number, end: number): [negative: boolean, body: string] {
  let body = plainSpaces(window.slice(start, end));
  if (field.picture?.includes("*")) {
    // Asterisks stand for leading zeros, and for all the digits of a zero.
    body = body.replaceAll("*", body.endsWith("*") || body.includes(".*") ? "0" : " ").trim();
  }
  const punchAt = field.sign === "overpunch" ? end - 1 : start;
  const punch = isOverpunched(field) && !isDigit(window.codes[punchAt]!) && window.codes[punchAt] !== POINT
    ? overpunchAt(window, punchAt)
    : -1;
  if (punch >= 0) {
    return [punch >= 10, field.sign === "overpunch" ? body.slice(0, -1) + punch % 10 : punch % 10 + body.slice(1)];
  }

  const takeOff = (before: string, after: string): boolean => {
    if (!body.startsWith(before) || !body.endsWith(after)) return false;
    body = body.slice(before.length, body.length - after.length).replace(/^ +/, "");
    while (body.endsWith(" ")) body = body.slice(0, -1);
    return true;
  };
  const takeOffEitherSide = (symbol: string | undefined) => !!symbol && (takeOff(symbol, "") || takeOff("", symbol));
  const hadCurrency = takeOffEitherSide(field.currency);
  const negative = takeOffEitherSide("-") || takeOff("−", "") || (field.spellings && takeOff("(", ")")) ||
    (field.sign === "trailing" && (takeOff("", "CR") || takeOff("", "DB")));
  if (!negative) takeOffEitherSide("+");
  if (!hadCurrency) takeOffEitherSide(field.currency);
  return [negative, body];
}

function parseUnsigned(
  field: Field,
  body: string,
  negative: boolean,
  mark: string,
  groupMarks: string,
): Decimal | undefined {
  const mayHaveExponent = field.type === "float" || (field.spellings && field.impliedDecimals === undefined);
  const exponent = mayHaveExponent ? /[ed]([-+]?\d{1,9})$/i.exec(body) : null;
  const [whole = "", fraction, surplus] = body.slice(0, exponent?.index).split(mark, 3);
  const groupMark = /\D/.exec(whole)?.[0];
  let wholeDigits = whole;
  if (groupMark !== undefined) {
    if (!groupMarks.includes(groupMark) || (exponent && field.groupMark === undefined)) return undefined;
    const groups = whole.split(groupMark);
    const middle = groups.slice(1, -1);
    // Middle groups have three digits, or two as in India. Only a declared mark may follow zero padding.
    const sound = groups[0] !== "" && groups.at(-1)!.length === 3 &&
      (field.groupMark !== undefined || (groups[0]!.length <= 3 && !whole.startsWith("0"))) &&
      (middle.every((group) => group.length === 3) || middle.every((group) => group.length === 2));
    if (!sound) return undefined;
    wholeDigits = groups.join("");
  }
  const digits = wholeDigits + (fraction ?? "");
  if (surplus !== undefined || !/^\d+$/.test(digits)) return undefined;
  const scale = (fraction?.length ?? field.impliedDecimals ?? 0) - Number(exponent?.[1] ?? 0);
  // An exact number must show its units: spreadsheets write 1.23E+11 where they have dropped digits.
  if (exponent && field.type !== "float" && (scale < 0 || scale > LIMITS.decimals || !/e[-+]/i.test(body))) {
    return undefined;
  }
  return { negative, digits, scale };
}

function notANumber(field: Field, text: string, bytes: Uint8Array | undefined): Fault {
  let key: string | undefined;
  if (/^\d+[{}A-R]$/.test(text) && field.sign !== "overpunch") key = '"sign": "overpunch"';
  else if (/^[-+]?[\d.]+e[-+]?\d+$/i.test(text) && field.type !== "float") key = '"type": "float"';
  else if (/^[-+]?\d[\d.,' ]*$/.test(text)) key = 'another "decimalMark" or "groupMark"';
  else if (/\p{Sc}/u.test(text) && !field.currency) key = '"currency"';
  else if (!/\p{Nd}/u.test(text)) key = '"nulls"';
  const expected = field.type === "int" || field.type === "bigint" ? "a whole number" : "a number";
  const found = show(text) + (bytes ? ` (bytes ${showBytes(bytes)})` : "");
  return new Fault("value", `expected ${expected}, found ${found}${key ? `; ${key} may accept it` : ""}`);
}
