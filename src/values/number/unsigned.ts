// The digits, marks and exponent of a number.

import { LIMITS } from "../../spec/limits.ts";
import type { Field } from "../field.ts";
import type { Decimal } from "./decimal.ts";

const EXPONENT = /[ed]([-+]?\d{1,9})$/i;
/** Fortran drops the letter to make room for a third digit, and once wrote a blank for the plus. */
const FORTRAN_EXPONENT = /(?:[edq] ?|(?=[-+]))([-+]?\d{1,9})$/i;

/** The number that `body` is with this decimal mark and any one of the group marks. */
export function parseUnsigned(
  field: Field,
  body: string,
  negative: boolean,
  mark: string,
  groupMarks: string,
): Decimal | undefined {
  const mayHaveExponent = field.type === "float" || (field.spellings && field.impliedDecimals === undefined);
  // Fortran always writes the point, which tells its numbers from 2024-01.
  const isSpss = field.exponent === "spss";
  const form = isSpss || (field.exponent && body.includes(mark)) ? FORTRAN_EXPONENT : EXPONENT;
  const exponent = mayHaveExponent ? form.exec(body) : null;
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
  const scale = (fraction?.length ?? (exponent && isSpss ? 0 : field.impliedDecimals ?? 0)) -
    Number(exponent?.[1] ?? 0);
  // An exact number must show its units: spreadsheets write 1.23E+11 where they have dropped digits.
  if (exponent && field.type !== "float" && (scale < 0 || scale > LIMITS.decimals || !/e[-+]/i.test(body))) {
    return undefined;
  }
  return { negative, digits, scale: scale - field.powerOfTen };
}
