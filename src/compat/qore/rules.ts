// The `value` and `regex` keys, which tell a record's type.

import { show } from "../../text/show.ts";
import type { Settings } from "./settings.ts";

/** A field's rule: one of `value` and `regex`. */
export interface FieldRule {
  /** A string that must equal the field as it stands, or an integer that must equal its number. */
  readonly value?: string | number;
  /** A regular expression that must be found. */
  readonly regex?: string | RegExp;
}

/** PCRE's POSIX classes, as they stand inside brackets. */
const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alpha: "A-Za-z",
  digit: "0-9",
  alnum: "A-Za-z0-9",
  upper: "A-Z",
  lower: "a-z",
  xdigit: "0-9A-Fa-f",
  space: "\\s",
  blank: " \\t",
  word: "\\w",
  punct: "!-\\/:-@\\[-`{-~",
  print: " -~",
  graph: "!-~",
  cntrl: "\\x00-\\x1f\\x7f",
};

/** JavaScript would take PCRE's own anchors and classes for plain letters. */
function fromPcre(pattern: string): RegExp {
  const [modifiers = "", flags = ""] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  const source = pattern.slice(modifiers.length).replace(/\\[^]|\[:(\w+):\]/g, (piece, name) => {
    if (name) return Object.hasOwn(POSIX_CLASSES, name) ? POSIX_CLASSES[name]! : piece;
    if (/[hHRQEKGXNCVeao]/.test(piece)) throw new SyntaxError(`JavaScript has no ${piece}`);
    return piece === "\\A" ? "^" : /[zZ]/.test(piece) ? "$" : piece;
  });
  return new RegExp(source, flags + (/\\p\{/i.test(source) ? "u" : ""));
}

export function ruleOf(field: Settings): FieldRule | undefined {
  const [value, regex] = [field.get("value"), field.get("regex")];
  if (value !== undefined && regex !== undefined) throw field.error("regex", 'expected "value" or "regex", found both');
  if (typeof value === "string" || typeof value === "number") return { value };
  if (value !== undefined) throw field.error("value", `expected a string or a number, found ${show(value)}`);
  if (regex === undefined) return undefined;
  const pattern = regex instanceof RegExp ? regex : field.text("regex")!;
  if (pattern instanceof RegExp) return { regex: new RegExp(pattern, pattern.flags.replace(/[gy]/g, "")) };
  try {
    return { regex: fromPcre(pattern) };
  } catch (thrown) {
    throw field.error("regex", `expected a regular expression, found ${show(pattern)}: ${(thrown as Error).message}`);
  }
}

export function ruleHolds({ value, regex }: FieldRule, text: string): boolean {
  if (regex !== undefined) return text.search(regex) >= 0;
  return Number.isInteger(value) ? /^-?\d/.test(text) && parseInt(text, 10) === value : text === `${value}`;
}

/** An expression for the texts, of at most `width` characters, that an integer rule accepts. */
export function integerPattern(value: number, width?: number): string {
  const [sign, size] = [value < 0 ? "-" : "", `${Math.abs(value)}`];
  if (width === undefined) return `^${sign}0*${size}(?!\\d)`;
  const zeros = width - sign.length - size.length;
  if (zeros <= 0) return zeros < 0 ? "(?!)" : sign + size;
  return `${sign}(?:0{${zeros}}${size}|0{0,${zeros - 1}}${size}(?!\\d))`;
}
