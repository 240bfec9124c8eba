// The keys and columns in the input of `write` that the layout has no field for.

import { bareName, nearestName } from "../../layout/keys.ts";
import { show, showChoices } from "../../text/show.ts";
import { say } from "../terminal/status.ts";

export function sayLeftOut(names: string[]): void {
  if (names.length > 0) say(`Leaving out what the layout has no field for: ${showChoices(names, "and")}`);
}

export function misspelling(name: string, field: string): string {
  return `found ${show(name)}, which the layout has no field for, and no ${show(field)}`;
}

/** Narrower than a suggestion, since it refuses data: `account` is no slip for `amount`. */
export function isSlipFor(name: string, field: string): boolean {
  const [typed, meant] = [bareName(name), bareName(field)];
  if (typed === meant) return typed !== "";
  const [short, long] = typed.length < meant.length ? [typed, meant] : [meant, typed];
  if (long.length < 3 || long.length - short.length > 2) return false;
  let at = 0;
  while (short[at] === long[at]) at++;
  if (short.length === long.length) {
    const isSwap = short[at] === long[at + 1] && short[at + 1] === long[at];
    const rest = at + (isSwap ? 2 : 1);
    return short.slice(rest) === long.slice(rest);
  }
  // Letters were left out or added, as in `amnt` and `ammount`.
  for (const letter of long.slice(at)) if (short[at] === letter) at++;
  return at === short.length && nearestName(short, [long]) !== undefined;
}
