// Checks the keys of a number, and settles the form of its text.

import { trimBlanks } from "../text/codes.ts";
import { show } from "../text/show.ts";
import type { Field, FieldType } from "../values/field.ts";
import { blankTailOf, symbolsOf } from "../values/number/picture.ts";
import { isWide } from "../values/wide_text.ts";
import type { AnyField } from "./field_keys.ts";

const WIDEST_BINARY = 32;

export function checkNumber(
  spec: AnyField,
  type: FieldType,
  width: number,
  refuse: (key: string, why: string) => void,
): void {
  const { storage = "text", sign = "none", impliedDecimals, groupMark } = spec;
  if (impliedDecimals !== undefined && spec.decimals !== undefined) {
    refuse("decimals", 'expected either "decimals", for a written point, or "impliedDecimals", found both');
  }
  if ((type === "int" || type === "bigint") && impliedDecimals! > 0) {
    refuse("impliedDecimals", `found decimals on a whole number; use "type": "decimal" or "float"`);
  }
  if (groupMark && (groupMark === spec.decimalMark || /[\d+\r\n-]/.test(groupMark))) {
    refuse("groupMark", `expected a mark that is no other part of a number, found ${show(groupMark)}`);
  }
  if (/[\d\r\n()+-]|^[.,]/.test(spec.currency ?? "")) {
    refuse("currency", `expected no other part of a number, found ${show(spec.currency)}`);
  }
  if (/^[\s.,]*($|\d)|[\r\n()+-]/.test(spec.suffix ?? "%")) {
    refuse("suffix", `expected no other part of a number, found ${show(spec.suffix)}`);
  }
  for (const key of ["currency", "suffix"] as const) {
    if (spec[key] && sign.endsWith("overpunch")) refuse(key, "found a key that does not go with an overpunch");
  }
  for (const key of ["positive", "negative"] as const) {
    const odd = spec[key]?.find((word) => /[\d\r\n()+-]|^\s*[.,]/.test(word));
    if (odd !== undefined) refuse(key, `expected no other part of a number, found ${show(odd)}`);
  }
  const folded = (word: string) => trimBlanks(word).toLowerCase();
  const positives = new Set(spec.positive?.map(folded));
  const clash = spec.negative?.find((word) => positives.has(folded(word)));
  if (clash !== undefined) refuse("negative", `found ${show(clash)}, which "positive" lists too`);
  if (storage === "text" || isWide(storage)) return;
  if (sign !== "none") refuse("sign", `expected "none" or no key with "${storage}" storage, found "${sign}"`);
  if (storage === "packed" || storage === "bcd" || storage === "binary") {
    if (width > WIDEST_BINARY) refuse("width", `expected at most ${WIDEST_BINARY} bytes of "${storage}" storage`);
  } else if (type !== "float") refuse("type", `expected "float" with "${storage}" storage, found "${type}"`);
  else if (width !== 4 && width !== 8) refuse("width", `expected 4 or 8 bytes of "${storage}" storage, found ${width}`);
}

type NumberForm = Pick<
  Field,
  "signWords" | "positiveWord" | "negativeWord" | "bareSign" | "blankTail" | "pointRule" | "signRule"
>;

export function numberForm(spec: AnyField, type: FieldType, csv: boolean, strict: boolean): NumberForm {
  const { sign, decimals = 0 } = spec;
  const [positive, negative] = [spec.positive?.map(trimBlanks), spec.negative?.map(trimBlanks)];
  const wordsOf = (words: string[] = [], negative: boolean) => words.map((word) => ({ word, negative }));
  const signWords = [...wordsOf(positive, false), ...wordsOf(negative, true)];
  signWords.sort((a, b) => b.word.length - a.word.length);
  const needsWord = positive && negative && !positive.includes("");

  const symbols = symbolsOf(spec.picture ?? "9");
  const isEdited = /[^S9VP]/.test(symbols);
  const hasPoint = isEdited ? symbols.includes(".") : decimals > 0;
  let pointRule: Field["pointRule"];
  if (hasPoint) pointRule = csv ? undefined : "always";
  else if (spec.impliedDecimals !== undefined || (!csv && (type === "int" || type === "bigint"))) pointRule = "never";
  let signRule: Field["signRule"];
  if (sign === "leading" || sign === "trailing") signRule = sign;
  else if (!sign && !csv && signWords.length === 0) signRule = "not-trailing";
  return {
    signWords,
    positiveWord: positive?.[0],
    negativeWord: negative?.[0],
    bareSign: negative?.includes("") ? -1 : needsWord ? 0 : 1,
    blankTail: signWords[0]?.word.length ?? blankTailOf(symbols),
    pointRule: strict ? pointRule : undefined,
    signRule: strict && !isEdited ? signRule : undefined,
  };
}

/** Whether blanks after the digits, a point among them, or a digit in the place of a sign would change the value. */
export function hasFragileValue({ picture, impliedDecimals, sign }: AnyField, storage: string): boolean {
  if (storage === "packed" || storage === "bcd") return picture !== undefined;
  if (storage !== "text" || /[^S9VP]/.test(symbolsOf(picture ?? "9"))) return false;
  return !!impliedDecimals || sign === "leading" || sign === "trailing";
}
