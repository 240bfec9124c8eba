// Writes numbers, as text or as bytes.

import { Fault } from "../../spec/fault.ts";
import { show } from "../../text/show.ts";
import { type Field, isOverpunched } from "../field.ts";
import {
  type Decimal,
  decimalOf,
  decimalText,
  isBelowZero,
  negativeFault,
  rescale,
  splitAtPoint,
  unscaled,
  withoutLeadingZeros,
} from "./decimal.ts";
import { nonFiniteText } from "./non_finite.ts";
import { digitsInPicture, editNumber } from "./picture.ts";
import { OVERPUNCHES } from "./sign.ts";
import { powerOfSixteen } from "./stored.ts";

/** The value as an exact number at the scale that the field writes. */
export function exactNumber(field: Field, value: unknown): Decimal {
  const { type } = field;
  const isWhole = type === "int" || type === "bigint";
  let fits: boolean;
  if (type === "decimal") fits = true;
  else if (type === "float") fits = typeof value === "number";
  else fits = Number.isSafeInteger(value) || (type === "bigint" && typeof value === "bigint");
  const number = fits ? decimalOf(value) : undefined;
  if (!number) {
    const expected = isWhole ? `a whole number${type === "int" ? " below 2^53" : ""}` : "a finite number";
    throw new Fault("type", [expected, show(value)]);
  }
  const written = field.impliedDecimals ?? field.decimals ??
    (isWhole || field.storage !== "text" ? 0 : Math.max(number.scale + field.powerOfTen, 0));
  const scale = written - field.powerOfTen;
  const exact = rescale(number, scale, field.round);
  if (!exact) {
    const expected = scale < 0 ? `a multiple of 1${"0".repeat(-scale)}` : `at most ${scale} decimals`;
    throw new Fault("precision", [expected, show(value)]).advise('"round" would accept it', { "field.round": true });
  }
  if (field.sign === "none" && isBelowZero(exact)) throw negativeFault(value);
  if (field.picture !== undefined) digitsInPicture(field, exact);
  return exact;
}

/** An infinity or NaN that the field takes. Throws a Fault for one that it does not. */
export function isNonFinite(field: Field, value: unknown): boolean {
  if (field.type !== "float" || typeof value !== "number" || Number.isFinite(value)) return false;
  if (value < 0 && field.sign === "none") throw negativeFault(value);
  if (field.nonFinite) return true;
  throw new Fault("type", ["a finite number", `${value}`])
    .with(/text|ieee/.test(field.storage) && ['"nonFinite" would write it', { "field.nonFinite": true }]);
}

/** The number's text. Zero padding is included, since it goes inside the sign. */
export function formatNumber(field: Field, value: unknown, ebcdicPage?: string): string {
  if (isNonFinite(field, value)) return nonFiniteText(field, value as number);
  const exact = exactNumber(field, value);
  const number = field.powerOfTen ? { ...exact, scale: exact.scale + field.powerOfTen } : exact;
  const edited = field.picture === undefined ? undefined : editNumber(field, number);
  if (edited !== undefined) return edited;
  const { sign, width } = field;
  const negative = isBelowZero(number);
  let [whole, fraction] = field.impliedDecimals === undefined
    ? splitAtPoint(number)
    : [withoutLeadingZeros(number.digits) || "0", ""];
  if (field.groupMark && field.impliedDecimals === undefined) whole = grouped(whole, field.groupMark);
  const isFree = field.type === "float" && field.impliedDecimals === undefined && field.decimals === undefined;
  if (isFree && field.powerOfTen) fraction = fraction.replace(/0+$/, "");
  if (fraction) fraction = (field.decimalMark ?? ".") + fraction;

  const word = negative ? field.negativeWord : field.positiveWord;
  // Where digits alone are negative, others need their plus.
  const showsPlus = sign === "leading" || sign === "trailing" || field.bareSign < 0;
  const plainSign = word !== undefined ? "" : negative ? "-" : showsPlus ? "+" : "";
  let before = (sign === "trailing" || isOverpunched(field) ? "" : plainSign) + (field.currency ?? "");
  // In columns a word keeps its place even where it is blank, so that a stripped line loses no digit.
  const wordWidth = field.alignRight && width < Infinity ? field.signWords[0]?.word.length ?? 0 : 0;
  const spacedWord = word && field.spellings ? ` ${word}` : (word ?? "").padEnd(wordWidth);
  let after = (field.suffix?.trimEnd() ?? "") + (sign === "trailing" ? plainSign : spacedWord);
  let body = whole + fraction;
  // A minus takes one position less, and reads the same.
  if (sign === "parentheses" && negative && (before + body + after).length < width) {
    [before, after] = [`(${before.slice(1)}`, `${after})`];
  }
  const room = width - before.length - after.length;
  if (body.length === room + 1 && whole === "0" && fraction && sign !== "leading-overpunch") body = fraction;
  if (field.pad === "0" && field.alignRight && room < Infinity) body = body.padStart(room, "0");

  if (isOverpunched(field)) {
    const punch = (digit: string) => {
      const index = Number(digit) + (negative ? 10 : 0);
      if (ebcdicPage) return ebcdicPage[(negative ? 0xd0 : 0xc0) + Number(digit)]!;
      return OVERPUNCHES[field.overpunch ?? "ibm"][index]!;
    };
    body = sign === "overpunch" ? body.slice(0, -1) + punch(body.at(-1)!) : punch(body[0]!) + body.slice(1);
  } else if (isFree) {
    // A float with no set scale takes an exponent where JavaScript would, or where only that fits.
    const size = field.powerOfTen ? Number(`${number.digits}e${-number.scale}`) : Math.abs(value as number);
    const short = exponentForms(field, size).find((form) => form.length <= room)?.replace(
      ".",
      field.decimalMark ?? ".",
    );
    if ((`${size}`.includes("e") || body.length > room) && short) {
      body = field.pad === "0" && field.alignRight && room < Infinity ? short.padStart(room, "0") : short;
    }
  }
  return before + body + after;
}

/** The usual form first. Fortran's have no letter, and may begin with the point. */
function exponentForms(field: Field, size: number): string[] {
  const usual = size.toExponential();
  if (!field.exponent) return [usual];
  const [mantissa = "", exponent = ""] = usual.split("e");
  const digits = mantissa.replace(".", "");
  return [
    usual,
    `${digits[0]}.${digits.slice(1)}${exponent}`,
    `.${digits}${+exponent < -1 ? "" : "+"}${+exponent + 1}`,
  ];
}

function grouped(whole: string, mark: string): string {
  let text = whole.slice(0, (whole.length - 1) % 3 + 1);
  for (let i = (whole.length - 1) % 3 + 1; i < whole.length; i += 3) text += mark + whole.slice(i, i + 3);
  return text;
}

/** The bytes of a number in storage other than text. */
export function storeNumber(field: Field, value: unknown): Uint8Array {
  const { width, storage } = field;
  const bytes = new Uint8Array(width);
  if (storage === "ieee" || storage === "hexfloat") {
    storeFloat(field, value, new DataView(bytes.buffer));
    return bytes;
  }
  const number = exactNumber(field, value);
  const overflow = () => new Fault("overflow", [`a number that fits ${width} ${storage} bytes`, decimalText(number)]);
  const unsigned = field.sign === "none";
  if (storage === "bcd" && isBelowZero(number)) throw negativeFault(decimalText(number));
  if (storage === "packed" || storage === "bcd") {
    const sign = storage === "bcd" ? "" : unsigned ? "f" : isBelowZero(number) ? "d" : "c";
    const nibbles = (withoutLeadingZeros(number.digits) + sign).padStart(width * 2, "0");
    if (nibbles.length > width * 2) throw overflow();
    return bytes.map((_, i) => parseInt(nibbles.slice(i * 2, i * 2 + 2), 16));
  }
  const integer = unscaled(number);
  if (integer !== (unsigned ? BigInt.asUintN : BigInt.asIntN)(width * 8, integer)) throw overflow();
  return bytes.map((_, i) => Number(integer >> BigInt(8 * (field.littleEndian ? i : width - 1 - i)) & 0xffn));
}

function storeFloat(field: Field, value: unknown, view: DataView): void {
  if (typeof value !== "number") throw new Fault("type", ["a finite number", show(value)]);
  const isSpecial = isNonFinite(field, value);
  if (value < 0 && field.sign === "none") throw negativeFault(value);
  let stored = value;
  if (field.storage === "hexfloat") stored = storeHexFloat(value, view);
  else if (view.byteLength === 8) view.setFloat64(0, value, field.littleEndian);
  else view.setFloat32(0, stored = Math.fround(value), field.littleEndian);
  if (isSpecial) return;
  const what = `${view.byteLength} bytes of ${field.storage}`;
  if (!Number.isFinite(stored)) throw new Fault("overflow", [`a number that fits ${what}`, `${value}`]);
  if (stored !== value && !field.round) {
    throw new Fault("precision", `found ${value}, which ${what} hold as ${stored}`).advise('"round" would accept it', {
      "field.round": true,
    });
  }
}

/** Stores the nearest hexadecimal float, and gives its value. */
function storeHexFloat(value: number, view: DataView): number {
  const size = Math.abs(value);
  if (size === 0) return 0;
  const unit = view.byteLength === 4 ? 0x1000000 : 0x100000000000000;
  const fractionAt = (exponent: number) => Math.round(size / powerOfSixteen(exponent) * unit);
  let exponent = Math.min(Math.max(Math.floor(Math.log2(size) / 4) - 1, -64), 64);
  while (exponent < 64 && fractionAt(exponent) >= unit) exponent++;
  if (exponent > 63) return Infinity;
  const fraction = fractionAt(exponent);
  if (view.byteLength === 4) view.setUint32(0, fraction);
  else view.setBigUint64(0, BigInt(fraction));
  view.setUint8(0, (value < 0 ? 0x80 : 0) | exponent + 64);
  return Math.sign(value) * fraction / unit * powerOfSixteen(exponent);
}
