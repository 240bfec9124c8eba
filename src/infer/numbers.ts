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
  const plain = plainReadings(values);
  if (plain.length > 0 || values.some((value) => value.length > LONGEST_NUMBER)) return plain;
  for (const spelling of [signWords, trailingPlus, nonFinite, fortran]) {
    const [keys, respelled] = spelling(values) ?? [];
    if (!respelled) continue;
    return numberReadings(respelled).map((reading) => ({
      ...reading,
      field: { ...reading.field, ...keys } as FieldSpec,
    }));
  }
  return [];
}

/** Keys for an unusual spelling that some of the values have, and the values without it. */
type Respelling = [keys: object, values: string[]] | undefined;

/** A statement's credits add to the balance. Where `CR` is the only mark, it is a ledger's minus. */
function signWords(values: readonly string[]): Respelling {
  const wordOf = (value: string) => /^(?:[cd]r|db)\.?(?= ?[^ a-z])|(?<=[^a-z])(?:[cd]r|db)\.?$/i.exec(value)?.[0];
  const words = [...new Set(values.map(wordOf))];
  const [credits, debits] = [/^c/i, /^d/i].map((start) => words.filter((word) => word && start.test(word)));
  const hasFraction = values.some((value) => /\d[.,]\d\d/.test(value));
  // "12 dB" is a level, and "CR12" a code.
  if (credits!.length + debits!.length === 0 || words.includes("dB") || !hasFraction) return undefined;
  const keys = debits!.length > 0
    ? { ...credits!.length > 0 && { positive: credits }, negative: debits }
    : words.includes(undefined)
    ? { negative: credits }
    : { positive: credits };
  return [keys, values.map((value) => value.replace(wordOf(value) ?? "", "").trim())];
}

/** Without a minus among them, "65+" is a bracket. */
function trailingPlus(values: readonly string[]): Respelling {
  const signs = new Set(values.map((value) => /\d([-+])$/.exec(value)?.[1]));
  const isSigned = signs.size === 2 && !signs.has(undefined) && values.some((value) => /[.,]\d|^0\d/.test(value));
  return isSigned ? [{}, values.map((value) => value.replace(/\+$/, ""))] : undefined;
}

function nonFinite(values: readonly string[]): Respelling {
  const finite = values.filter((value) => !/^[-+]?(?:inf|infinity|nan)$/i.test(value));
  if (finite.length === values.length || finite.length === 0 || !finite.every(fitsFloat)) return undefined;
  return [{ type: "float", nonFinite: true }, finite];
}

function fortran(values: readonly string[]): Respelling {
  const respelled = values.map((value) => value.replace(/^([-+]?\d?\.\d+)(?:d(?=[-+]?\d+$)|(?=[-+]\d{3}$))/i, "$1e"));
  // Without a letter anywhere in the column, "1.5-200" is a range.
  const isExponent = values.some((value) => /\d[de][-+]\d/i.test(value)) ||
    values.every((value) => /\.\d{4}/.test(value));
  return isExponent && respelled.some((value, i) => value !== values[i])
    ? [{ exponent: "fortran" }, respelled]
    : undefined;
}

/** NumPy prints more digits than a double needs, but they are those of one. */
function fitsFloat(value: string): boolean {
  // A whole number is kept only if it prints as it was written.
  if (/^\d{16,21}$/.test(value)) return String(Number(value)) === value;
  const count = countDigits(value);
  const digitsOf = (text: string) => text.replace(/e.*|\D/gi, "").replace(/^0+/, "");
  return count <= FLOAT_DIGITS || digitsOf(Number(value).toExponential(count - 1)) === digitsOf(value);
}

function countDigits(number: string): number {
  return number.replace(/e.*|\D/gi, "").replace(/^0+/, "").length;
}

function plainReadings(values: readonly string[]): NumberReading[] {
  if (values.some((value) => value.length > LONGEST_NUMBER || !/\d/.test(value))) return [];
  const currency = values.map((value) => /(?:R|US)?\p{Sc}/u.exec(value)?.[0]).find((symbol) => symbol);
  const padded = isPaddedWithSign(values);
  const bodies = values.map((value) => unsigned(value, currency).replace(padded ? /^0+(?=\d)/ : "", ""));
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

/** Leading zeros mark a code, unless they follow a sign, as in `+008.783`. */
function isPaddedWithSign(values: readonly string[]): boolean {
  const isSigned = (value: string) => /^[-+−]|-$/.test(value);
  const hasFraction = values.some((value) => /[.,]\d/.test(value));
  // Dialing codes have only a plus, and "-0500" is a time zone.
  if (values.every((value) => /^\+\d+$|^-[01]\d[03]0$/.test(value))) return false;
  // A lone "-9" among codes stands for a missing one.
  const isPadded = (value: string) => /^[-+−]?0\d/.test(value) || (hasFraction && value.length === values[0]!.length);
  return values.some((value) => isSigned(value) && isPadded(value));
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

  const digits = bodies.map(countDigits);
  let type = fractions.length > 0 || money ? "decimal" : digits.some((count) => count > 15) ? "bigint" : "int";
  if (seen(3).length > 0) {
    // "12E3" is more often a code than a number.
    const scientific = fractions.length > 0 || seen(3).some((exponent) => /[-+]/.test(exponent!));
    if (!scientific || !bodies.every(fitsFloat)) return undefined;
    type = "float";
  }
  return { type, decimalMark: mark, ...groupMark && { groupMark } };
}
