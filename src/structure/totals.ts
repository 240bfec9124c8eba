// Control totals: what a layout declares, and the running figure of one.

import { asFault, Fault } from "../spec/errors.ts";
import { show } from "../text/show.ts";
import { type Decimal, decimalOf, decimalText, scaled } from "../values/decimal.ts";
import { isAmong } from "./choose.ts";
import { type RecordType, type Target, valueAt, type Values } from "./record_type.ts";
import { Sum, unitsAt } from "./sum.ts";

/** What the records of one type add to a total. */
export interface Contribution {
  /** Paths of the fields to add, or undefined to count the record. A path may lead through arrays. */
  readonly sums: readonly (readonly string[])[] | undefined;
  readonly where: readonly { readonly target: Target; readonly values: readonly unknown[] }[];
}

export interface TotalRule {
  readonly carrier: RecordType;
  readonly target: Target;
  readonly over: string | undefined;
  readonly isCount: boolean;
  /** By type index. */
  readonly contributions: readonly (Contribution | undefined)[];
  readonly per: number;
  /** With `wrap`, the figure is kept below 10 to this power. */
  readonly wrapAt: number | undefined;
}

export interface SequenceRule {
  readonly over: string | undefined;
  /** By type index. */
  readonly targets: (Target | undefined)[];
}

export class RunningTotal {
  readonly rule: TotalRule;
  /** Why the figure is not known, if it is not. */
  gap: string | undefined;
  /** No record of a type that it covers has come. */
  isEmpty = true;
  #sum = new Sum();

  constructor(rule: TotalRule) {
    this.rule = rule;
  }

  reset(): void {
    this.#sum = new Sum();
    this.gap = undefined;
    this.isEmpty = true;
  }

  copy(): RunningTotal {
    const copy = new RunningTotal(this.rule);
    copy.#sum = this.#sum.copy();
    copy.gap = this.gap;
    copy.isEmpty = this.isEmpty;
    return copy;
  }

  /** `record` is undefined for one that was rejected. */
  add({ sums, where }: Contribution, record: Values | undefined): void {
    this.isEmpty = false;
    if (!record) {
      if (sums || where.length > 0) this.gap ??= "a record that it covers was rejected";
      else this.#sum.add(1);
      return;
    }
    for (const { target, values } of where) {
      if (!isAmong(target.slot.field!, valueAt(record, target.names), values)) return;
    }
    if (!sums) this.#sum.add(1);
    else for (const names of sums) this.#addPath(record, names, 0);
  }

  #addPath(value: unknown, names: readonly string[], depth: number): void {
    if (Array.isArray(value)) {
      for (const item of value) this.#addPath(item, names, depth);
    } else if (depth < names.length) {
      this.#addPath((value as Values)[names[depth]!], names, depth + 1);
    } else {
      try {
        if (!this.#sum.add(value)) this.gap ??= `${show(names.join("."))} holds ${show(value)}, which is no number`;
      } catch (caught) {
        this.gap ??= asFault(caught).problem;
      }
    }
  }

  get figure(): Decimal {
    const { per, wrapAt } = this.rule;
    const { value } = this.#sum;
    if (per === 1 && wrapAt === undefined) return value;
    let units = (unitsAt(value, value.scale) + BigInt(per - 1)) / BigInt(per);
    if (wrapAt !== undefined) units %= 10n ** BigInt(Math.max(wrapAt + value.scale, 0));
    return scaled(units, value.scale);
  }

  /** What is wrong with the figure that a record states, if anything. */
  fault(stated: unknown): Fault | undefined {
    const { target, isCount, over } = this.rule;
    const { figure } = this;
    if (!this.gap && isSameNumber(stated, figure)) return undefined;
    const found = stated === null || stated === "" ? "none" : decimalOf(stated) ? `${stated}` : show(stated);
    const what = `the ${isCount ? "count" : "sum"} over ${over === undefined ? "the file" : `this ${show(over)}`}`;
    const problem = this.gap
      ? `found ${found}, but ${what} was not checked: ${this.gap}`
      : `expected ${decimalText(figure)}, ${what}, found ${found}`;
    return new Fault("total", problem, target.position).within(target.names.join("."));
  }
}

/** A blank stands for zero. */
function isSameNumber(stated: unknown, figure: Decimal): boolean {
  const number = decimalOf(stated === null || stated === "" ? 0 : stated);
  if (!number) return false;
  const scale = Math.max(number.scale, figure.scale);
  try {
    return unitsAt(number, scale) === unitsAt(figure, scale);
  } catch (caught) {
    asFault(caught);
    return false;
  }
}
