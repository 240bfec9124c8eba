// Check digits.

import type { CheckDigit } from "../spec/rule.ts";
import { ZERO } from "../text/codes.ts";

/** What goes with the text; undefined if it has a character that the method does not take. */
export function checkDigitsOf(text: string, { method, weights, modulus = 10 }: CheckDigit): string | undefined {
  if (method === "mod97" || method === "iban") return mod97(text);
  let sum = 0;
  for (let i = 0, turn = 0; i < text.length; i++, turn++) {
    const digit = text.charCodeAt(i) - ZERO;
    if (!(digit >= 0 && digit <= 9)) return undefined;
    if (weights) sum += digit * weights[turn < weights.length ? turn : turn = 0]!;
    else sum += (text.length - i) % 2 === 0 ? digit : digit * 2 - (digit > 4 ? 9 : 0);
  }
  return "0123456789X"[(modulus - sum % modulus) % modulus];
}

function mod97(text: string): string | undefined {
  if (!/^[0-9A-Z]+$/.test(text)) return undefined;
  let rest = 0;
  for (const char of text) rest = (rest * (char > "9" ? 100 : 10) + parseInt(char, 36)) % 97;
  return `${98 - rest * 100 % 97}`.padStart(2, "0");
}

/** A value that holds its own check digits, taken apart. */
export function splitCheckDigits(value: string, { method }: CheckDigit): [text: string, digits: string] {
  if (method === "iban") return [value.slice(4) + value.slice(0, 2), value.slice(2, 4)];
  const at = method === "mod97" ? -2 : -1;
  return [value.slice(0, at), value.slice(at)];
}
