// A variable's missing values, as the entries of `nulls`.

import type { NullValue } from "../spec/field.ts";
import { show } from "../text/show.ts";
import type { Draft, Range, Variable } from "./draft.ts";
import { DictionaryError } from "./errors.ts";

const MOST_IN_ALL = 2_000_000;

export class MissingCodes {
  readonly #draft: Draft;
  readonly #areKept: boolean;
  #count = 0;

  constructor(draft: Draft, areKept: boolean) {
    this.#draft = draft;
    this.#areKept = areKept;
  }

  /** Null is written as the first, which is a blank wherever a blank is null too. */
  nullsOf(variable: Variable, isWhole: boolean, isOptional: boolean): NullValue[] {
    const { kind, width, name, line, missing = [], nulls = [], invalid = [] } = variable;
    const listed = this.#areKept ? [] : [...nulls, ...missing];
    if ((this.#count += listed.length) > MOST_IN_ALL) {
      throw new DictionaryError(line, `expected at most ${MOST_IN_ALL} missing values`);
    }
    const declared = listed.flatMap((item): NullValue[] => {
      if (typeof item === "string") return item.trim().length <= width ? [item.trim()] : [];
      const isNumber = kind !== "text" && kind !== "date";
      if (isNumber ? [item.from, item.to].some(Number.isNaN) : item.from !== item.to) {
        this.#draft.note("Ranges of missing values that are not of numbers are left out", show(name));
        return [];
      }
      return isNumber ? numbersIn(item, isWhole) : [`${item.from}`, `${item.from}`.padStart(Math.min(width, 40), "0")];
    });
    if (declared.some((item) => item !== "")) this.#draft.note("Declared missing values are read as null", show(name));
    if (kind === "text") return [...new Set(declared)];
    const all = [...this.#draft.pointIsNull ? ["."] : [], ...declared];
    if (invalid.length > 0) all.push({ invalid: invalid.join("|") });
    return [...new Set(all.length > 0 && isOptional ? ["", ...all] : all)];
  }
}

/** A range of `nulls` includes its ends, so an open end becomes the next number inside. */
function numbersIn({ from, to, fromOpen, toOpen }: Range, isWhole: boolean): NullValue[] {
  const above = (end: number) =>
    isWhole ? Math.floor(end) + 1 : end + Math.max(Math.abs(end) * Number.EPSILON, Number.MIN_VALUE);
  const min = Math.max(fromOpen ? above(from) : from, -Number.MAX_VALUE) + 0;
  const max = Math.min(toOpen ? -above(-to) : to, Number.MAX_VALUE) + 0;
  if (!(min < max)) return min === max ? [min] : [];
  return [{ ...(from > -Infinity || to === Infinity) && { min }, ...to < Infinity && { max } }];
}
