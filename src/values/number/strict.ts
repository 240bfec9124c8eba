// What a strict field asks of a number's text, beyond that it can be read.

import { Fault } from "../../spec/fault.ts";
import { SPACE } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import type { Window } from "../../text/window.ts";
import type { Field } from "../field.ts";
import type { SignSide } from "./sign.ts";

/** What was expected instead, if the point or the sign is not as the field writes it. */
export function strictForm(field: Field, hasPoint: boolean, side: SignSide, isZero: boolean): string | undefined {
  const { pointRule, signRule } = field;
  if (pointRule === "never" && hasPoint) return "no written point";
  if (pointRule === "always" && !hasPoint && !isZero) return "a written point";
  if (signRule === "not-trailing") return side === "trailing" ? "no sign after the digits" : undefined;
  return signRule && signRule !== side ? `a ${signRule} sign` : undefined;
}

/** Throws a Fault unless only the field's padding lies between `start` and `first`, and `last` and `end`. */
export function checkPadding(
  field: Field,
  window: Window,
  [start, first, last, end]: readonly [number, number, number, number],
): void {
  const codes = window.blanks;
  const refuse = (expected: string) => strictFault(expected, window.slice(start, end));
  if (field.alignRight && field.width < Infinity && end - last > field.blankTail) {
    throw refuse("a number that ends where its field does");
  }
  for (let i = start; i < end; i++) {
    const isOutside = i < first || i >= last;
    if (isOutside && codes[i] !== SPACE && codes[i] !== field.pad.charCodeAt(0)) throw refuse("no tab or NUL");
  }
}

export function strictFault(expected: string, text: string): Fault {
  return new Fault("strict", [`${expected}, as the field is strict`, show(text)]);
}
