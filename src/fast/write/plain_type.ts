// A record type whose rows need little preparing: it has no callback, and carries no total.

import type { FixedPlan } from "../../layout/plan.ts";
import type { Checker } from "../../structure/checker.ts";
import { isFlat, type RecordType, someSlot, type Values } from "../../structure/record_type.ts";
import type { Contribution } from "../../structure/totals.ts";
import { fillByMatch, fillByRules, fillSequences } from "../../write/filled_values.ts";
import { given, prepare } from "../../write/prepare.ts";
import { canGenerate, key, Program } from "../program.ts";
import { type Foresee, foreseer } from "./seen_values.ts";

type Copy = (row: Values) => Values;

export class PlainType {
  readonly type: RecordType;
  /** Of the fields that the checker looks at. */
  readonly foresee: Foresee;
  /** The types with a `match` that its records may meet. */
  readonly rivals: readonly RecordType[];
  /** Its tests are all stamps, and only `order` can prefer another type. */
  readonly isToldByStamps: boolean;
  readonly #plan: FixedPlan;
  /** Fields that a stamp fills where the row leaves them out. */
  readonly #stamped: readonly { name: string; text: string }[];
  readonly #isNumbered: boolean;
  /** Undefined if there is nothing to fill in. */
  readonly #copy: Copy | undefined;

  private constructor(plan: FixedPlan, type: RecordType, hasValueRules: boolean, jit: boolean) {
    this.type = type;
    this.#plan = plan;
    this.rivals = plan.matched.filter((other) => !isRuledOut(other, type));
    this.isToldByStamps = type.tests.length > 0 && stampsOf(type).length === type.tests.length &&
      this.rivals.every((other) => type.twins.includes(other) && other.context.length === 0);
    this.foresee = foreseer(hasValueRules ? type.slots : countedSlots(plan, type), jit);
    this.#isNumbered = plan.sequences.some(({ targets }) => targets[type.index]);
    this.#stamped = stampedFields(type);
    const isFilled = hasValueRules || this.#isNumbered || this.#stamped.length > 0 ||
      type.tests.some(({ target }) => target);
    if (isFilled) this.#copy = (jit ? compileCopy(type) : undefined) ?? ((row) => prepare(type, row));
  }

  /** Null for a type that needs the table path. */
  static create(plan: FixedPlan, type: RecordType, hasValueRules: boolean, jit: boolean): PlainType | null {
    const needsCare = someSlot(type, (slot) => slot.encode ?? slot.decode) || type.derived.length > 0 ||
      plan.totals.some(({ carrier }) => carrier === type);
    return needsCare ? null : new PlainType(plan, type, hasValueRules, jit);
  }

  /** The row with the values that a writer puts in itself. Throws a Fault. */
  completed(row: Values, checker: Checker | undefined): Values {
    if (!this.#copy) return row;
    const { type } = this;
    const record = this.#copy(row);
    fillByMatch(type, record);
    if (checker?.values) fillByRules(type, record, this.#plan.valueRules[type.index], checker.values);
    if (this.#isNumbered) fillSequences(type, record, checker!.nextNumbers(type));
    for (const { name, text } of this.#stamped) if (record[name] === undefined) record[name] = text;
    return record;
  }
}

function compileCopy(type: RecordType): Copy | undefined {
  if (!isFlat(type) || !canGenerate()) return undefined;
  const program = new Program();
  const members = type.slots.map(({ name }) => {
    const text = JSON.stringify(name);
    return `${key(name)}: ${name in Object.prototype ? `${program.value(given)}(row, ${text})` : `row[${text}]`}`;
  });
  return program.compile(`function copy(row) { return { ${members.join()} }; }`);
}

/** The slots that totals and sequences look at. */
function countedSlots({ totals, sequences }: FixedPlan, { index, slots }: RecordType): RecordType["slots"] {
  const paths = [
    ...totals.flatMap(({ contributions }) => pathsOf(contributions[index])),
    ...sequences.flatMap(({ targets }) => targets[index] ? [targets[index].names] : []),
  ];
  return slots.filter(({ name }) => paths.some((names) => names[0] === name));
}

function pathsOf(contribution: Contribution | undefined): (readonly string[])[] {
  if (!contribution) return [];
  const { sums = [], where, minus } = contribution;
  return [...sums, ...where.map(({ target }) => target.names), ...pathsOf(minus)];
}

/** The texts that the writer puts at set positions. */
function stampsOf({ tests }: RecordType): { position: number; text: string }[] {
  return tests.flatMap(({ target, position, equals }) =>
    !target && equals?.length === 1 && /^[!-~]+$/.test(`${equals[0]}`) ? { position, text: `${equals[0]}` } : []
  );
}

/** The text fields that lie just under a stamp. */
function stampedFields(type: RecordType): { name: string; text: string }[] {
  return stampsOf(type).flatMap(({ position, text }) => {
    const slot = type.slots.find(({ start, width }) => start === position && width === text.length);
    return slot?.field?.type === "string" && !slot.repeat && !slot.field.optional ? { name: slot.name, text } : [];
  });
}

/** `other` wants something else where `type` has a stamp. */
function isRuledOut(other: RecordType, type: RecordType): boolean {
  return stampsOf(type).some(({ position: at, text }) =>
    other.tests.some(({ target, position, equals }) =>
      !target && position === at && equals?.every((one) => !`${one}`.startsWith(text) && !text.startsWith(`${one}`))
    )
  );
}
