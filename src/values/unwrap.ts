// Spellings that hide a value of any type: a spreadsheet's `="00123"`, and full-width characters.

import type { Field } from "./field.ts";

export const FULL_WIDTH = /[\u3000\uff01-\uff5e]/;
/** From a full-width character to its ASCII form. */
const FULL_WIDTH_SHIFT = 0xfee0;

/** The text inside `="…"`, or undefined if it is anything else, such as `="a"&"b"`. */
export function textOfFormula(formula: string): string | undefined {
  if (formula.length < 3 || !formula.startsWith('="') || !formula.endsWith('"')) return undefined;
  const inner = formula.slice(2, -1);
  return inner.replaceAll('""', "").includes('"') ? undefined : inner.replaceAll('""', '"');
}

/** A formula that gives the text, and can do nothing else. */
export function formulaOfText(text: string): string {
  return `="${text.replaceAll('"', '""')}"`;
}

/** The text in ASCII, except for the characters that the field's own keys spell full-width. */
export function narrowed(field: Field, text: string): string {
  if (!FULL_WIDTH.test(text)) return text;
  const { currency, suffix, groupMark, pad, pattern, signWords } = field;
  const own = [currency, suffix, groupMark, pad, pattern?.source, ...signWords.map(({ word }) => word)].join("");
  return text.replace(new RegExp(FULL_WIDTH, "g"), (char) => {
    if (own.includes(char)) return char;
    return char === "\u3000" ? " " : String.fromCharCode(char.charCodeAt(0) - FULL_WIDTH_SHIFT);
  });
}
