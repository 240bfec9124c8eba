// The codec of true and false.

import { Fault } from "../spec/fault.ts";
import { show, showChoices } from "../text/show.ts";
import { commonHint } from "./advice.ts";
import type { Codec } from "./field.ts";
import { readText, requiredFault } from "./read_value.ts";

const TRUE_WORDS: readonly string[] = ["true", "yes", "y", "t", "1"];
const FALSE_WORDS: readonly string[] = ["false", "no", "n", "f", "0"];
const LISTS = { "field.true": undefined, "field.false": undefined };

export const BOOLEAN_CODEC: Codec = {
  read: readText,
  parse(field, window, start, end) {
    const { trueTexts, falseTexts } = field;
    const text = window.slice(start, end);
    if (trueTexts?.includes(text)) return true;
    if (falseTexts?.includes(text)) return false;
    if (!trueTexts && TRUE_WORDS.includes(text.toLowerCase())) return true;
    if (!falseTexts && FALSE_WORDS.includes(text.toLowerCase())) return false;
    if (text === "") throw requiredFault(field, "a blank");
    throw new Fault("type", [showChoices([...trueTexts ?? TRUE_WORDS, ...falseTexts ?? FALSE_WORDS]), show(text)])
      .with(commonHint(field, text) ?? ['if it means one of the two, list it in "true" or "false"', LISTS]);
  },
  format(field, value) {
    if (typeof value !== "boolean") throw new Fault("type", ["a boolean", show(value)]);
    const listed = value ? field.trueTexts : field.falseTexts;
    if (listed) return listed[0]!;
    const word = field.width < "false".length ? (value ? "Y" : "N") : `${value}`;
    if (!(value ? field.falseTexts : field.trueTexts)?.includes(word)) return word;
    throw new Fault("read-back", `found ${value}, which has no word of its own`).advise(
      'set both "true" and "false"',
      LISTS,
    );
  },
};
