// Tells a record's type.

import { asFault, callbackFault, Fault } from "../spec/errors.ts";
import { show, showChoices } from "../text/show.ts";
import { decimalOf, decimalText } from "../values/number/decimal.ts";
import { type Field, isNumberType } from "../values/field.ts";
import type { RecordType, Slot, Test } from "./record_type.ts";

/** A line, or a row of cells, before its type is known. */
export interface RawRecord {
  /** In positions or cells. */
  readonly length: number;
  /** The same without the blanks at its end. */
  usedLength(): number;
  has(position: number, text: string): boolean;
  /** The cell, or the rest of the line with blanks after it. */
  textAt(position: number): string;
  /** Throws a Fault. */
  value(slot: Slot, position: number, type: RecordType): unknown;
  /** The same, for a record that may prove to be of another type: it leaves no trace. */
  peek?(slot: Slot, position: number, type: RecordType): unknown;
  /** What `identify` is given. */
  whole(): string | string[];
}

export interface Choices {
  readonly types: readonly RecordType[];
  readonly matched: readonly RecordType[];
  readonly unmatched: readonly RecordType[];
  readonly identify: ((whole: never) => unknown) | undefined;
  readonly lengthCheck: "blanks" | "exact" | "none";
}

/** Says which types may come next. */
export interface Expectation {
  allows(type: RecordType): boolean;
}

/** `matched` may be narrowed to the types that a caller has not already ruled out. Throws a Fault. */
export function chooseType(
  choices: Choices,
  raw: RawRecord,
  order: Expectation | undefined,
  matched: readonly RecordType[] = choices.matched,
): RecordType {
  const named = choices.identify && identifiedType(choices, raw);
  if (named) return named;
  for (const type of matched) {
    if (matches(type, raw)) return allowedTwin(type, order);
  }
  const { unmatched } = choices;
  if (unmatched.length === 1) return unmatched[0]!;
  let fitting = unmatched.filter((type) => type.length === raw.length);
  if (fitting.length === 0) {
    const least = choices.lengthCheck === "exact" ? Infinity : raw.usedLength();
    fitting = unmatched.filter((type) => least <= type.length || (type.shrinks && raw.length <= type.length));
  }
  const chosen = fitting.length === 1 ? fitting[0] : order && fitting.find((type) => order.allows(type));
  if (chosen) return chosen;
  throw noMatchFault(choices, raw, fitting);
}

/** Between types with the same `match`, the first that the order allows. */
export function allowedTwin(type: RecordType, order: Expectation | undefined): RecordType {
  const { twins } = type;
  if (twins.length === 1 || !order) return type;
  for (let n = 0; n < twins.length; n++) if (order.allows(twins[n]!)) return twins[n]!;
  return type;
}

function identifiedType({ types, identify }: Choices, raw: RawRecord): RecordType | undefined {
  let name: unknown;
  try {
    name = identify!(raw.whole() as never);
  } catch (thrown) {
    throw callbackFault("identify", thrown, "no-match");
  }
  if (name === null || name === undefined) return undefined;
  const type = types.find((type) => type.name === name);
  if (type) return type;
  throw new Fault("no-match", `expected "identify" to give ${typeNames(types)}, found ${show(name)}`);
}

function matches(type: RecordType, raw: RawRecord): boolean {
  for (const test of type.tests) {
    if (!(test.target ? fieldPasses(test, type, raw) : textPasses(test, raw))) return false;
  }
  return true;
}

function textPasses({ position, equals, regex }: Test, raw: RawRecord): boolean {
  if (regex) {
    regex.lastIndex = 0;
    return regex.test(raw.textAt(position));
  }
  for (const text of equals!) if (raw.has(position, text as string)) return true;
  return false;
}

function fieldPasses({ target, accepts, regex }: Test, type: RecordType, raw: RawRecord): boolean {
  let value: unknown;
  try {
    value = (raw.peek ?? raw.value).call(raw, target!.slot, target!.position, type);
  } catch (caught) {
    if (asFault(caught).unsettled) throw asFault(caught).within(target!.names.join("."));
    return false;
  }
  if (regex) return value !== null && regex.test(value instanceof Date ? value.toISOString() : `${value}`);
  return accepts!(value);
}

/** Compares as the field's type does: the int 7 equals `"07"`, and the decimal `"1.50"` equals 1.5. */
export function matcherOf({ type }: Field, wanted: readonly unknown[]): (value: unknown) => boolean {
  const takesNull = wanted.includes(null);
  const keyOf = (value: unknown): unknown => {
    if (type === "datetime" && typeof value !== "number") return new Date(value as string).getTime();
    if (type === "int" || type === "float") return Number(value);
    return isNumberType(type) ? shortestForm(value) : `${value}`;
  };
  const keys = new Set(wanted.filter((one) => one !== null).map(keyOf));
  if (type === "string") return (value) => value === null ? takesNull : keys.has(value);
  return (value) => value === null || value === undefined ? takesNull : keys.has(keyOf(value));
}

function shortestForm(value: unknown): string | undefined {
  const number = decimalOf(value);
  return number && decimalText(number).replace(/\.0+$|(\.\d*[1-9])0+$/, "$1");
}

export function typeNames(types: readonly RecordType[]): string {
  return showChoices(types.map((type) => type.name));
}

function noMatchFault({ types, unmatched }: Choices, raw: RawRecord, fitting: RecordType[]): Fault {
  const whole = raw.whole();
  const found = show(typeof whole === "string" ? whole : whole.join());
  if (fitting.length > 1) {
    return new Fault("no-match", `found ${found}, which may be ${typeNames(fitting)}; "match" would tell them apart`);
  }
  const length = unmatched.length > 0 ? ` of length ${raw.length}` : "";
  return new Fault("no-match", `expected a record of type ${typeNames(types)}, found ${found}${length}; see "match"`);
}
