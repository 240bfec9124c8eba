// Proposes number fields for a column.

import type { FieldSpec } from "../spec/field.ts";

export type DecimalMark = "." | ",";

/** One way to read every value of a column. */
export interface NumberReading {
  mark: DecimalMark;
  field: FieldSpec;
  /** Some value has this decimal mark, or the other one between thousands. */
  marked: boolean;
}

const LONGEST_NUMBER = 100;
const FLOAT_DIGITS = 17;

/** The readings that lose nothing: none, one, or one for each decimal mark. */
export function numberReadings(values: readonly string[]): NumberReading[] {
  if (values.some((value) => value.length > LONGEST_NUMBER || !/\d/.test(value))) return [];
  const currency = values.map((value) => /(?:R|US)?\p{Sc}/u.exec(value)?.[0]).find((symbol) => symbol);
  const bodies = values.map((value) => unsigned(value, currency));
  // Telephone numbers begin with a plus too.
  if (values.some((value) => /^\+[\d ]{7,}$/.test(value)) && !values.some((value) => value[0] === "-")) return [];
  if (values.every((value) => /^\(\d+\)$|^\d+-$/.test(value))) return [];
  return ([".", ","] as const).flatMap((mark) => {
    const keys = keysUnder(mark, bodies, currency !== undefined);
    if (!keys) return [];
    const field = { ...keys, ...currency && { currency } } as FieldSpec;
    return [{ mark, field, marked: bodies.some((body) => /[.,]/.test(body)) }];
  });
}

function unsigned(value: string, currency = ""): string {
  const bare = value.replace(currency, "").replace(/[\xa0\u2007\u2009\u202f]/g, " ").trim();
  return (/^(?:[-+−](.*)|\((.*)\)|(.*)-)$/.exec(bare)?.slice(1).join("") ?? bare).trim();
}

function keysUnder(mark: DecimalMark, bodies: readonly string[], money: boolean): object | undefined {
  const groupMarks = mark === "." ? ", '’" : ". '’";
  const grouped = `[1-9]\\d{0,2}([${groupMarks}])(?:(?:\\d{3}\\1)*|(?:\\d\\d\\1)*)\\d{3}`;
  const spelling = new RegExp(`^(?:0|[1-9]\\d*|${grouped})?([${mark}]\\d*)?([eE][-+]?\\d{1,3})?$`);
  const matches = bodies.map((body) => spelling.exec(body));
  if (matches.includes(null)) return undefined;
  const seen = (group: number) => [...new Set(matches.map((match) => match![group]))].filter((text) => text);
  const [groupMark, otherGroupMark] = seen(1);
  if (otherGroupMark) return undefined;
  const fractions = seen(2);
  // "1." and "2." number a list.
  if (fractions.length === 1 && fractions[0] === mark) return undefined;

  const digits = bodies.map((body) => body.replace(/e.*|\D/gi, "").replace(/^0+/, "").length);
  let type = fractions.length > 0 || money ? "decimal" : digits.some((count) => count > 15) ? "bigint" : "int";
  if (seen(3).length > 0) {
    // "12E3" is more often a code than a number.
    const scientific = fractions.length > 0 || seen(3).some((exponent) => /[-+]/.test(exponent!));
    if (!scientific || digits.some((count) => count > FLOAT_DIGITS)) return undefined;
    type = "float";
  }
  return { type, decimalMark: mark, ...groupMark && { groupMark } };
}
