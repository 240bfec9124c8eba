// Numeric COBOL pictures. "Symbols" are a picture with its counts written out, `.` for the point,
// `,` between thousands and `$` for the currency.

import { Fault } from "../../spec/fault.ts";
import { show } from "../../text/show.ts";
import type { Field } from "../field.ts";
import { type Decimal, decimalText, isBelowZero, rescale, withoutLeadingZeros } from "./decimal.ts";

/** Symbols in a numeric picture. */
export const LONGEST_PICTURE = 100;

export function symbolsOf(picture: string): string {
  return picture.toUpperCase().replace(/(.)\((\d+)\)/g, (_, symbol, count) => symbol.repeat(count));
}

/** Positions at the end that a positive number leaves blank. */
export function blankTailOf(symbols: string): number {
  return /B*(CR|DB|(?<!-)-)?B*$/.exec(symbols.slice(-LONGEST_PICTURE))![0].length;
}

/** The first of each floating symbol holds the symbol; the others hold digits. */
export function countDigits(symbols: string): number {
  return symbols.replace("$", "").replace(/[+-]/, "").replace(/[^9Z*$+-]/g, "").length;
}

/** Digits after the point, whether stored or not. Negative for a trailing P. */
export function scaleOf(symbols: string): number {
  const trailing = /[9Z*$+-](P+)(?![P9Z*])/.exec(symbols)?.[1];
  if (trailing) return -trailing.length;
  const point = symbols.search(/[.VP]/);
  if (point < 0) return 0;
  const unstored = symbols.split("P").length - 1;
  return unstored + countDigits(symbols) - countDigits(symbols.slice(0, point));
}

/** Fixed symbols, the whole part, the fraction, and fixed symbols again. F is the first of a floating symbol. */
const EDITED = /^[B$+-]*(F[Z9,]*|[Z*9][Z*9,]*)?(?:P*V?|[.V][Z*9]+)[B$]*(?:CR|DB|[+-]?B*)$/;
const THOUSANDS = /^[^,]*(?:(?:,[^,]{3})*|(?:,[^,]{2})+,[^,]{3})$/;

/** Whether the edited text is digits in thousands, with at most a sign and a currency around them. */
export function isEditedNumber(symbols: string): boolean {
  const floating = floatingSymbol(symbols);
  const shape = floating ? symbols.replace(floating, "F").replaceAll(floating, "Z") : symbols;
  const match = EDITED.exec(shape);
  if (!match || /^[9VP]*$/.test(shape) || !/[9Z*]/.test(shape) || /,.*V[Z*9]|9.*[Z*]|Z.*\*|\*.*Z/.test(shape)) {
    return false;
  }
  const marks = shape.replace("F", floating ?? "").replace(/CR|DB|\+/g, "-");
  return !/-.*-|\$.*\$/.test(marks) && THOUSANDS.test(match[1] ?? "");
}

function floatingSymbol(symbols: string): string | undefined {
  return /([$+-])[,.V]?\1/.exec(symbols)?.[1];
}

interface Picture {
  readonly symbols: string;
  readonly digits: number;
  readonly scale: number;
  readonly edited: boolean;
}

const pictures = new WeakMap<Field, Picture>();

function pictureOf(field: Field): Picture {
  let picture = pictures.get(field);
  if (!picture) {
    const symbols = symbolsOf(field.picture!);
    const edited = symbols.length <= LONGEST_PICTURE && isEditedNumber(symbols);
    pictures.set(field, picture = { symbols, digits: countDigits(symbols), scale: scaleOf(symbols), edited });
  }
  return picture;
}

/** The most digits that packed bytes may hold: a strict field's picture may leave a nibble spare. */
export function mostPackedDigits(field: Field): number {
  return field.strict && field.picture !== undefined ? pictureOf(field).digits : Infinity;
}

/** The digits that the field's picture stores for the number. Throws a Fault if they are not all of it. */
export function digitsInPicture(field: Field, number: Decimal): string {
  const picture = pictureOf(field);
  const scaled = rescale(number, picture.scale, false);
  const digits = scaled && withoutLeadingZeros(scaled.digits).padStart(picture.digits, "0");
  if (digits?.length === picture.digits && (!isBelowZero(number) || /[S+\-CD]/.test(picture.symbols))) return digits;
  throw new Fault("overflow", [`a number that fits the "picture" ${show(field.picture)}`, decimalText(number)]);
}

/** The number as COBOL edits it, or undefined if the picture does no editing. */
export function editNumber(field: Field, number: Decimal): string | undefined {
  const { symbols, scale, edited } = pictureOf(field);
  if (!edited) {
    if (/^S?[9VP]+$/.test(symbols)) return undefined;
    throw new Fault("type", ['a "picture" whose text reads back as a number', show(field.picture)]);
  }
  const missing = missingKey(field, symbols, scale);
  if (missing) throw new Fault("type", `expected ${missing}, to read back what ${show(field.picture)} writes`);

  const negative = isBelowZero(number);
  const digits = digitsInPicture(field, number);
  const marks: Record<string, string> = {
    "$": field.currency!,
    "+": negative ? "-" : "+",
    "-": negative ? "-" : " ",
    ".": field.decimalMark ?? ".",
    ",": field.groupMark!,
    "B": " ",
    "CR": negative ? "CR" : "  ",
    "DB": negative ? "DB" : "  ",
  };
  const floating = floatingSymbol(symbols);
  const fill = symbols.includes("*") ? "*" : " ";
  const text: string[] = [];
  const placed = new Set<string>();
  let next = 0;
  let suppressing = true;
  for (const symbol of symbols.match(/CR|DB|[^P]/g)!) {
    const holdsDigit = "9Z*".includes(symbol) || placed.has(symbol);
    if (symbol === floating) placed.add(symbol);
    // COBOL would blank the last digit of a zero too, but that would read back as null.
    const shows = holdsDigit
      ? symbol === "9" || digits[next] !== "0" || next === digits.length - 1
      : ".V".includes(symbol);
    if (suppressing && shows) {
      suppressing = false;
      if (floating) text[text.length - 1] = marks[floating]!;
    }
    const digit = holdsDigit ? digits[next++] : undefined;
    if (suppressing && (holdsDigit || symbol === floating || symbol === ",")) text.push(fill);
    else text.push(digit ?? marks[symbol] ?? "");
  }
  return text.join("");
}

/** Reading goes by the other keys, so they must agree with the picture. */
function missingKey(field: Field, symbols: string, scale: number): string | undefined {
  if (!symbols.includes(".") && scale !== (field.impliedDecimals ?? 0)) return `"impliedDecimals": ${scale}`;
  if (symbols.includes("$") && !field.currency) return 'a "currency"';
  if (symbols.includes(",") && !field.groupMark) return 'a "groupMark"';
  if (/CR|DB/.test(symbols) && field.sign !== "trailing") return '"sign": "trailing"';
}
