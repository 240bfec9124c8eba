// A list of formats in parentheses, as SAS and SPSS both have: it places several variables in turn.

import { LIMITS } from "../spec/limits.ts";
import { DictionaryError } from "./errors.ts";

/** A step moves the column, or reads the next variable there. */
export function repeated<Step>(steps: readonly Step[], times: number, before: number, line: number): Step[] {
  if (before + steps.length * times > 2 * LIMITS.fields) {
    throw new DictionaryError(line, `expected at most ${2 * LIMITS.fields} formats in a list`);
  }
  return steps.length === 0 ? [] : Array.from({ length: times }, () => steps).flat();
}
