// What an SPSS input format reads.

import { show } from "../../text/show.ts";
import { type Draft, KEPT_AS_TEXT, type TextForm, type Variable, withSeparators } from "../draft.ts";
import { DictionaryError } from "../errors.ts";

export interface Format {
  /** In lower case. */
  type: string;
  width: number;
  decimals: number;
}

/** `F8.2`, with the count that may stand before it. */
export const FORMAT = /^(\d*)([a-z]+)(\d+)(?:\.(\d+))?$/;

const DATES = new Map([
  ["adate10", "M/d/yyyy"],
  ["edate10", "d.M.yyyy"],
  ["sdate10", "yyyy/M/d"],
  ["date11", "d-MMM-yyyy"],
]);

export function formatOf([, , type, width, decimals = "0"]: RegExpExecArray): Format {
  return { type: type!, width: Number(width), decimals: Number(decimals) };
}

export function variableOf(name: string, start: number, format: Format, line: number, draft: Draft): Variable {
  if (/^(p|pk|p?ib|rb)$/.test(format.type)) {
    throw new DictionaryError(
      line,
      `expected a format for text, found ${show(format.type)}; use a copybook or a layout`,
    );
  }
  const reading = readingOf(format);
  if (!reading) draft.note(KEPT_AS_TEXT, `${show(name)} (${format.type.toUpperCase()})`);
  return { name, start, width: format.width, line, ...reading ?? { kind: "text" } };
}

function readingOf({ type, width, decimals }: Format): TextForm | undefined {
  const pattern = DATES.get(type + width);
  if (pattern) {
    // In any of these formats, a month may be a number or a name.
    const other = pattern.replace(/M+/, (month) => month === "M" ? "MMM" : "M");
    return { kind: "date", patterns: [pattern, other].flatMap((one) => withSeparators(one, "-/., ")) };
  }
  if (type === "a") return { kind: "text" };
  if (type === "e") return { kind: "real", decimals, exponent: "spss" };
  if (type === "f") return { kind: "number", decimals };
  if (type === "comma" || type === "dollar") return { kind: "number", decimals, grouped: true };
  return type === "n" || type === "z" ? { kind: "whole", decimals, overpunch: type === "z" } : undefined;
}
