// Check digits.

import type { CheckDigit } from "../spec/rule.ts";
import { ZERO } from "../text/codes.ts";

/** What goes with the text; undefined if it has a character that the method does not take. */
export function checkDigitsOf(text: string, spec: CheckDigit): string | undefined {
  const { method, weights } = spec;
  text = withoutIgnored(text, spec);
  if (method === "mod97" || method === "iban") return mod97(text);
  if (typeof weights?.[0] !== "object") return resultOf(text, weights as number[] | undefined, spec);
  let digits = "";
  for (const list of weights as number[][]) {
    const next = resultOf(text + digits, list, spec);
    if (next === undefined) return undefined;
    digits += next;
  }
  return digits;
}

function resultOf(text: string, weights: readonly number[] | undefined, spec: CheckDigit): string | undefined {
  const { method, fromRight, modulus = 10, outcomes } = spec;
  let sum = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - ZERO;
    if (!(digit >= 0 && digit <= 9)) return undefined;
    if (weights) sum += digit * weights[(fromRight ? text.length - 1 - i : i) % weights.length]!;
    else if (method === "remainder") sum = (sum * 10 + digit) % modulus;
    else sum += (text.length - i) % 2 === 0 ? digit : digit * 2 - (digit > 4 ? 9 : 0);
  }
  const result = (method === "remainder" ? sum : modulus - sum % modulus) % modulus;
  return outcomes?.[result] ?? (modulus <= 11 ? "0123456789X"[result] : `${result}`.padStart(widthOf(spec), "0"));
}

function widthOf({ modulus = 10, outcomes = {} }: CheckDigit): number {
  if (outcomes[0] && Object.keys(outcomes).length === modulus) return outcomes[0].length;
  return modulus <= 11 ? 1 : `${modulus - 1}`.length;
}

function withoutIgnored(text: string, { ignore }: CheckDigit): string {
  return ignore ? [...text].filter((char) => !ignore.includes(char)).join("") : text;
}

function mod97(text: string): string | undefined {
  if (!/^[0-9A-Z]+$/.test(text)) return undefined;
  let rest = 0;
  for (const char of text) rest = (rest * (char > "9" ? 100 : 10) + parseInt(char, 36)) % 97;
  return `${98 - rest * 100 % 97}`.padStart(2, "0");
}

/** A value that holds its own check digits, taken apart. */
export function splitCheckDigits(value: string, spec: CheckDigit): [text: string, digits: string] {
  const { method, weights } = spec;
  value = withoutIgnored(value, spec);
  if (method === "iban") return [value.slice(4) + value.slice(0, 2), value.slice(2, 4)];
  const at = method === "mod97" ? -2 : -widthOf(spec) * (typeof weights?.[0] === "object" ? weights.length : 1);
  return [value.slice(0, at), value.slice(at)];
}
