// Tells a record's type.

import { asFault, callbackFault, Fault } from "../spec/fault.ts";
import { show, showChoices } from "../text/show.ts";
import { testRegex } from "../values/regex.ts";
import type { RecordType, Slot, Test } from "./record_type.ts";
import type { EarlierRecords } from "./references.ts";

/** A line, or a row of cells, before its type is known. */
export interface RawRecord {
  /** In positions or cells. */
  readonly length: number;
  /** A terminator has shown that no cell is lost, and that blank ones are meant. */
  readonly isTerminated?: boolean;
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
  readonly lengthCheck: "blanks" | "exact" | "at-most" | "none";
}

/** Says which types may come next. */
export interface Expectation {
  allows(type: RecordType): boolean;
  /** Undefined in a layout that names no field of an earlier record. */
  readonly earlier: EarlierRecords | undefined;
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
  let outOfOrder: RecordType | undefined;
  for (const type of matched) {
    if (!matches(type, raw)) continue;
    if (type.context.length === 0) {
      const twin = allowedTwin(type, order);
      return outOfOrder && !order!.allows(twin) ? outOfOrder : twin;
    }
    if (!fitsContext(type, order?.earlier)) continue;
    if (order?.allows(type) ?? true) return type;
    outOfOrder ??= type;
  }
  if (outOfOrder) return outOfOrder;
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
    throw callbackFault("identify", thrown).as("no-match");
  }
  if (name === null || name === undefined) return undefined;
  const type = types.find((type) => type.name === name);
  if (type) return type;
  throw new Fault("no-match", [`"identify" to give ${typeNames(types)}`, show(name)]);
}

/** Where the earlier record has not come, `order` has the better words for it. Throws a Fault. */
function fitsContext({ context }: RecordType, earlier: EarlierRecords | undefined): boolean {
  if (!earlier) throw new Fault("no-match", `cannot tell the type without ${show(context[0]!.reference.text)}`);
  for (const { reference, holds } of context) {
    const value = earlier.need(reference);
    if (value === undefined ? earlier.hasCome(reference) : !holds(value)) return false;
  }
  return true;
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
    return testRegex(regex, raw.textAt(position));
  }
  for (const text of equals!) if (raw.has(position, text as string)) return true;
  return false;
}

function fieldPasses({ target, accepts, regex }: Test, type: RecordType, raw: RawRecord): boolean {
  let value: unknown;
  try {
    value = (raw.peek ?? raw.value).call(raw, target!.slot, target!.position, type);
  } catch (caught) {
    if (asFault(caught).reason === "ambiguous") throw asFault(caught).within(target!.names.join("."));
    return false;
  }
  return regex ? valueMatches(regex, value) : accepts!(value);
}

export function valueMatches(regex: RegExp, value: unknown): boolean {
  return value !== null && testRegex(regex, value instanceof Date ? value.toISOString() : `${value}`);
}

export function typeNames(types: readonly RecordType[]): string {
  return showChoices(types.map((type) => type.name));
}

function noMatchFault({ types, unmatched }: Choices, raw: RawRecord, fitting: RecordType[]): Fault {
  const whole = raw.whole();
  const found = show(typeof whole === "string" ? whole : whole.join());
  if (fitting.length > 1) {
    return new Fault("no-match", `found ${found}, which may be ${typeNames(fitting)}`).advise(
      '"match" would tell them apart',
    );
  }
  const length = unmatched.length > 0 ? ` of length ${raw.length}` : "";
  return new Fault("no-match", [`a record of type ${typeNames(types)}`, `${found}${length}`]).advise('see "match"');
}
