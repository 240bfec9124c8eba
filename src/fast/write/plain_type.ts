// A record type whose rows need not be read back: its stamps alone tell it from the others, and the few values that
// totals look at can be taken from the row.

import type { FixedPlan } from "../../layout/plan.ts";
import type { Checker } from "../../structure/checker.ts";
import { type RecordType, type Slot, someSlot, type Values } from "../../structure/record_type.ts";
import type { Contribution } from "../../structure/totals.ts";
import type { Field } from "../../values/field.ts";
import { smallUnits } from "../../values/number/decimal.ts";
import { smallDecimalText } from "../../values/number/decimal_text.ts";
import { POINT } from "../../text/codes.ts";

export class PlainType {
  readonly type: RecordType;
  readonly #watched: readonly Slot[];
  /** Fields that a stamp fills where the row leaves them out. */
  readonly #stamped: readonly [name: string, text: string][];
  readonly #isNumbered: boolean;
  readonly #seen: Values = {};

  private constructor(plan: FixedPlan, type: RecordType, watched: Slot[]) {
    this.type = type;
    this.#watched = watched;
    this.#isNumbered = plan.sequences.some(({ targets }) => targets[type.index]);
    this.#stamped = stampsOf(type).flatMap(([position, text]) => {
      const slot = type.slots.find(({ start, width }) => start === position && width === text.length);
      return slot?.field?.type === "string" && !slot.repeat && !slot.field.optional ? [[slot.name, text]] : [];
    });
  }

  static create(plan: FixedPlan, type: RecordType): PlainType | undefined {
    const needsCare = someSlot(type, (slot) => slot.encode ?? slot.decode) || type.derived.length > 0 ||
      plan.totals.some(({ carrier }) => carrier === type);
    if (needsCare || (plan.tagged && !isToldByStamps(plan, type))) return undefined;
    const paths = [
      ...plan.totals.flatMap(({ contributions }) => pathsOf(contributions[type.index])),
      ...plan.sequences.flatMap(({ targets }) => targets[type.index] ? [targets[type.index]!.names] : []),
    ];
    const watched = [...new Set(paths.map((names) => type.slots.find(({ name }) => name === names[0])!))];
    const isSimple = ({ field, repeat, name }: Slot) => field && !repeat && !(name in Object.prototype);
    return watched.every(isSimple) ? new PlainType(plan, type, watched) : undefined;
  }

  /** The record with its stamped fields and its sequence numbers. Undefined if it states a wrong number. */
  completed(record: Values, checker: Checker | undefined): Values | undefined {
    for (const [name, text] of this.#stamped) if (record[name] === undefined) record = { ...record, [name]: text };
    if (!this.#isNumbered) return record;
    for (const { rule, number } of checker!.preview(this.type).numbers) {
      const name = rule.targets[this.type.index]!.names[0]!;
      if (record[name] === undefined) record = { ...record, [name]: number };
      else if (record[name] !== number) return undefined;
    }
    return record;
  }

  /** What a reader would find in the watched fields, good until the next call. Undefined if that is not certain. */
  seenIn(record: Values): Values | undefined {
    for (const { name, field } of this.#watched) {
      const value = this.#seen[name] = asRead(field!, record[name]);
      if (value === undefined) return undefined;
    }
    return this.#seen;
  }
}

function asRead(field: Field, value: unknown): unknown {
  const { type, impliedDecimals, decimals } = field;
  if (value === null) return null;
  if (type === "string") return typeof value === "string" && !field.truncate && !field.fullWidth ? value : undefined;
  if (type === "boolean") return typeof value === "boolean" ? value : undefined;
  if (type !== "int" && type !== "float" && type !== "decimal") return undefined;
  const scale = type === "int" ? impliedDecimals ?? 0 : impliedDecimals ?? decimals;
  const isExact = scale !== undefined && (type !== "int" || scale === 0) && field.storage !== "ieee" &&
    field.storage !== "hexfloat";
  // The writer refuses such a text unless the rest is digits.
  const hasScale = type === "decimal" && typeof value === "string" &&
    value.charCodeAt(value.length - scale! - 1) === POINT;
  if (isExact && hasScale) return value;
  const units = isExact ? smallUnits(field, value, scale) : NaN;
  if (Number.isNaN(units) || Object.is(units, -0)) return undefined;
  return type === "decimal" && typeof value === "number" ? smallDecimalText(units < 0, Math.abs(units), scale!) : value;
}

function pathsOf(contribution: Contribution | undefined): (readonly string[])[] {
  if (!contribution) return [];
  const { sums = [], where, minus } = contribution;
  return [...sums, ...where.map(({ target }) => target.names), ...pathsOf(minus)];
}

/** The texts that the writer puts at set positions. */
function stampsOf({ tests }: RecordType): [position: number, text: string][] {
  return tests.flatMap(({ target, position, equals }) =>
    !target && equals?.length === 1 && /^[ -~]+$/.test(`${equals[0]}`) ? [[position, `${equals[0]}`]] : []
  );
}

/** All its tests are stamps, and every other type that has tests has one that a stamp fails. */
function isToldByStamps({ types, identify }: FixedPlan, type: RecordType): boolean {
  const stamps = stampsOf(type);
  const rulesOut = ({ target, position, equals }: RecordType["tests"][number]) =>
    !target &&
    stamps.some(([at, text]) =>
      at === position && equals?.every((other) => !`${other}`.startsWith(text) && !text.startsWith(`${other}`))
    );
  return !identify && stamps.length > 0 && stamps.length === type.tests.length &&
    types.every((other) => other === type || other.tests.length === 0 || other.tests.some(rulesOut));
}
