// Says where a column's type may not be the one that was meant.

import type { FieldSpec } from "../spec/field.ts";
import { show } from "../text/show.ts";
import { numberReadings } from "./numbers.ts";

/** For a column of text that is nearly one of numbers. */
export function doubtText(values: readonly string[]): string | undefined {
  const words = values.filter((value) => !/\d/.test(value));
  if (words.length !== 1 || words[0]!.length > 20 || values.length < 3) return undefined;
  if (numberReadings(values.filter((value) => value !== words[0])).length === 0) return undefined;
  return `is kept as text for ${
    show(words[0])
  } among its numbers; if that means a missing value, set "type" and "nulls"`;
}

const BETWEEN_ITEMS = /[, ]/;

/** Whether every value could be whole numbers with commas or blanks between them, and some have several. */
export function mayBeLists(values: readonly string[]): boolean {
  return values.every((value) => /^[1-9]\d*(?:(?:,[1-9]\d*)*|(?: [1-9]\d*)*)$/.test(value)) &&
    values.some((value) => BETWEEN_ITEMS.test(value));
}

/** For numbers such as `3,4` and `101,102`. `expected` says whether the file gives reason to expect a decimal comma. */
export function doubtLists(values: readonly string[], hasDecimalComma: boolean, expected: boolean): string | undefined {
  if (!mayBeLists(values)) return undefined;
  const lists = values.filter((value) => BETWEEN_ITEMS.test(value));
  const steps = lists.flatMap((list) => {
    const items = list.split(BETWEEN_ITEMS).map(Number);
    return items.slice(1).map((item, i) => item - items[i]!);
  });
  const areRuns = steps.every((step) => step > 0 && step <= 10);
  const areNeighbors = new Set(lists).size > 1 && steps.every((step) => step === 1);
  const areAmounts = !areRuns && values.every((value) => /,\d\d$/.test(value));
  const isDoubtful = (hasDecimalComma && !expected && !areAmounts) || areNeighbors ||
    (areRuns && lists.some((list) => /^\d{3}/.test(list)));
  return isDoubtful ? `is read as numbers, but ${show(lists[0])} may be a list; if so, make it text` : undefined;
}

/** Which of credit and debit is negative depends on whose books they are. */
export function doubtSigns(field: FieldSpec): string | undefined {
  const { positive, negative } = field as { positive?: string[]; negative?: string[] };
  const word = negative?.[0] ?? positive?.[0];
  return word && `reads ${show(word)} as a ${negative ? "minus" : "plus"}; check "positive" and "negative"`;
}

/** For numbers with a run of nines far from all the others, as instruments write where they have none. */
export function doubtNines(values: readonly string[]): string | undefined {
  const isNines = (value: string) => /^(?:-9{2,}|9{3,})(?:[.,](?:9+0*|0+))?$|^-32768$/.test(value);
  const size = (value: string) => Math.abs(parseFloat(value.replace(",", ".")));
  const others = values.filter((value) => !isNines(value));
  const mark = values.find((nines) =>
    isNines(nines) && others.length > 0 &&
    others.every((value) => (nines[0] === "-" && value[0] !== "-") || size(value) * 2 < size(nines))
  );
  return mark && `has ${show(mark)}, far from its other numbers; if that means a missing value, add it to "nulls"`;
}
