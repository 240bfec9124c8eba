// Values that a writer puts into a record itself.

import { digitsIn, fieldOf } from "../layout/value_tests.ts";
import { asFault, Fault } from "../spec/fault.ts";
import { checkDigitsOf } from "../structure/check_digit.ts";
import { type NextNumber, sequenceFault } from "../structure/checker.ts";
import { isEmpty } from "../structure/compare.ts";
import { decimalsIn } from "../structure/derived.ts";
import { type RecordType, setValueAt, type Target, targetsOf, valueAt, type Values } from "../structure/record_type.ts";
import type { RuleChecker, ValueRule, ValueTest } from "../structure/rules.ts";
import { show } from "../text/show.ts";
import { isNumberType } from "../values/field.ts";
import {
  type Decimal,
  decimalOf,
  decimalText,
  isBelowZero,
  rescale,
  scaled,
  typedNumber,
  unitsOfText,
  unscaled,
} from "../values/number/decimal.ts";
import { smallDecimalText } from "../values/number/decimal_text.ts";
import { exactNumber } from "../values/number/write.ts";

export function fill(record: Values, { names, slot: { field, signFrom }, position }: Target, figure: Decimal): void {
  try {
    const digits = decimalText(figure).padStart(field!.width < Infinity && !figure.negative ? field!.width : 0, "0");
    setValueAt(
      record,
      names,
      field!.type === "string" ? digits : typedNumber(signFrom ? { ...field!, sign: undefined } : field!, figure),
    );
  } catch (caught) {
    throw Object.assign(asFault(caught), { position }).within(names.join("."));
  }
}

/** As `fill`, for a safe integer that is not negative. */
function fillCount(record: Values, target: Target, count: number): void {
  const { type, width } = target.slot.field!;
  if (type === "int") setValueAt(record, target.names, count);
  else if (type === "string" && width < Infinity) {
    setValueAt(record, target.names, smallDecimalText(false, count, 0).padStart(width, "0"));
  } else fill(record, target, scaled(BigInt(count), 0));
}

/** Fills in the fields that were left out, and that `match` allows only one value. */
export function fillByMatch({ tests }: RecordType, record: Values): void {
  for (const { target, equals } of tests) {
    if (target && equals?.length === 1 && valueAt(record, target.names) === undefined) {
      setValueAt(record, target.names, stampFor(target, equals[0]));
    }
  }
}

/** Throws a Fault if the record states another number. */
export function fillSequences({ index }: RecordType, record: Values, numbers: readonly NextNumber[]): void {
  for (const { rule, number } of numbers) {
    const target = rule.targets[index]!;
    const stated = valueAt(record, target.names);
    if (stated === undefined) fillCount(record, target, number);
    else if (!statesNumber(stated, number)) {
      throw sequenceFault(number, stated, target.position).within(target.names.join("."));
    }
  }
}

export function statesNumber(stated: unknown, number: number): boolean {
  return stated === number || (!!decimalOf(stated) && Number(stated) === number);
}

/** An `equals` may be spelled as another type than its field has. */
export function stampFor({ slot: { field } }: Target, equals: unknown): unknown {
  if (equals === null) return null;
  if (field!.type === "string") return `${equals}`;
  if (field!.type === "bigint" && /^-?\d+$/.test(`${equals}`)) return BigInt(`${equals}`);
  return field!.type === "int" || field!.type === "float" ? Number(equals) : equals;
}

/** Gives the record its defaults and rounds its numbers, so that its own totals add up what will be written. */
export function asWritten(type: RecordType, record: Values): Values {
  for (const target of targetsOf(type)) {
    const { names, slot: { field, decimalsFrom } } = target;
    if (decimalsFrom || (names.length > 1 && typeof valueAt(record, names.slice(0, -1)) !== "object")) continue;
    let value = valueFor(record, target);
    try {
      if (
        field!.round && isNumberType(field!.type) && field!.storage !== "ieee" && field!.storage !== "hexfloat" && value
      ) value = typedNumber(field!, exactNumber(field!, value));
    } catch (caught) {
      // Rendering says what is wrong with it.
      asFault(caught);
    }
    setValueAt(record, names, value);
  }
  return record;
}

/** What a record that is to be written has in a field. */
function valueFor(record: Values, { names, slot }: Target): unknown {
  const given = valueAt(record, names);
  return given === undefined ? slot.field!.default : given;
}

/** Fills in the fields that were left out and have `sameAs`, `ascending` or a `checkDigit`. Throws a Fault. */
export function fillByRules(
  type: RecordType,
  record: Values,
  rules: readonly ValueRule[] | undefined,
  checker: RuleChecker,
): void {
  for (const [target, greatest = 0] of checker.greatest(type)) {
    if (valueAt(record, target.names) === undefined) fillNext(record, target, greatest);
  }
  for (const { key, target, other } of rules ? fillable(rules) : []) {
    if (valueAt(record, target.names) !== undefined) continue;
    let value = "source" in other ? checker.earlier.find(other) : valueFor(record, other);
    if (key === "checkDigit" && !isEmpty(value)) {
      // Where there is none, the rule says why.
      value = checkDigitsOf(digitsIn(fieldOf(other), value), target.slot.rules![key]!) ?? "0";
    }
    if (value !== undefined) setValueAt(record, target.names, value instanceof Date ? value : stampFor(target, value));
  }
}

/** Fills in the first whole number above `greatest`, if that is a number. */
function fillNext(record: Values, target: Target, greatest: unknown): void {
  const small = typeof greatest === "string" ? unitsOfText(greatest, 0) : greatest;
  if (typeof small === "number" && small >= 0 && Number.isSafeInteger(small + 1)) {
    return fillCount(record, target, small + 1);
  }
  const number = decimalOf(greatest);
  if (number) fill(record, target, scaled(unscaled(rescale(number, 0, "down")!) + 1n, 0));
}

interface Fillable {
  key: "sameAs" | "checkDigit";
  target: Target;
  other: NonNullable<ValueTest["other"]>;
}

const fillables = /* @__PURE__ */ new WeakMap<readonly ValueRule[], Fillable[]>();

/** A check digit comes last, since it may be of a field that is filled in. */
function fillable(rules: readonly ValueRule[]): Fillable[] {
  if (fillables.has(rules)) return fillables.get(rules)!;
  const found = (["sameAs", "checkDigit"] as const).flatMap((key) =>
    rules.flatMap(({ check }) => {
      const { operand: target, test: { other } = {} as Partial<ValueTest> } = check ?? {};
      return !other || check!.test.key !== key || "source" in target! || !target!.slot.rules?.[key]
        ? []
        : { key, target: target!, other };
    })
  );
  fillables.set(rules, found);
  return found;
}

/** Moves the signs and decimals of numbers to the fields that hold them. Throws a Fault. */
export function splitDerived({ derived }: RecordType, record: Values): void {
  for (const { target, target: { names, slot, position }, decimals, sign } of derived) {
    let number = decimalOf(valueFor(record, target));
    if (!number) continue;
    try {
      if (sign) {
        const negative = isBelowZero(number);
        const given = valueAt(record, sign.target.names);
        const mark = given === undefined ? sign.written[Number(negative)] ?? valueFor(record, sign.target) : given;
        if (mark !== undefined) setValueAt(record, sign.target.names, stampFor(sign.target, mark));
        if (sign.isNegative(mark) !== negative && /[1-9]/.test(number.digits)) {
          const problem = `found ${decimalText(number)}, but ${show(sign.target.names.join("."))} says ${show(mark)}`;
          throw new Fault("conflict", problem);
        }
        number = { ...number, negative: false };
      }
      if (decimals) {
        setValueAt(record, decimals.names, valueFor(record, decimals) ?? Math.max(number.scale, 0));
        const count = decimalsIn(record, decimals);
        const exact = rescale(number, count, slot.field!.round);
        if (!exact) throw new Fault("overflow", [`at most ${count} decimals`, decimalText(number)]);
        number = { ...exact, scale: 0 };
      }
      setValueAt(record, names, typedNumber(slot.field!, number));
    } catch (caught) {
      throw Object.assign(asFault(caught), { position }).within(names.join("."), slot);
    }
  }
}
