// Control totals: what a layout declares, and the running figure of one.

import { asFault, asFound, Fault } from "../spec/fault.ts";
import { wordsOf } from "../spec/messages.ts";
import { show } from "../text/show.ts";
import { type Decimal, decimalOf, decimalText, scaled } from "../values/number/decimal.ts";
import { faultAt, type RecordType, type Target, valueAt, type Values } from "./record_type.ts";
import { Sum, unitsAt } from "./sum.ts";

/** What the records of one type add to a total. */
export interface Contribution {
  /** Paths of the fields to add, or undefined to count the record. A path may lead through arrays. */
  readonly sums: readonly (readonly string[])[] | undefined;
  readonly where: readonly { readonly target: Target; readonly accepts: (value: unknown) => boolean }[];
  /** What the same records take away. */
  readonly minus?: Contribution | undefined;
}

export interface TotalRule {
  readonly carrier: RecordType;
  readonly target: Target;
  readonly over: string | undefined;
  readonly isCount: boolean;
  /** By type index. */
  readonly contributions: readonly (Contribution | undefined)[];
  /** Equal for rules with equal contributions. */
  readonly tallyKey: string;
  readonly per: number;
  readonly absolute: boolean;
  /** With `wrap`, the figure is kept below 10 to this power. */
  readonly wrapAt: number | undefined;
}

export interface SequenceRule {
  readonly over: string | undefined;
  /** By type index. */
  readonly targets: (Target | undefined)[];
}

/** Everything that has been added since the start of the file. Totals that differ only in scope share one. */
export class Tally {
  sum: Sum = new Sum();
  records = 0;
  /** Records that could not be added, and why the last could not. */
  gaps = 0;
  lastGap = "";
  /** Records with an error, which may have put the sum off. */
  doubts = 0;

  copy(): Tally {
    return Object.assign(new Tally(), this, { sum: this.sum.copy() });
  }

  /** `record` is undefined for one that was rejected. */
  add({ sums, where, minus }: Contribution, record: Values | undefined): void {
    this.records++;
    if (!record && (sums || where.length > 0 || minus)) return this.#miss("a record that it covers was rejected");
    if (minus) {
      this.sum.negate();
      this.add(minus, record);
      this.sum.negate();
    }
    try {
      for (let n = 0; n < where.length; n++) {
        if (!where[n]!.accepts(valueAt(record!, where[n]!.target.names))) return;
      }
    } catch (caught) {
      return this.missFor(caught);
    }
    if (!sums) return this.sum.addOne();
    for (let n = 0; n < sums.length; n++) this.addPath(record, sums[n]!, 0);
  }

  /** Adds what the names from `depth` on lead to. */
  addPath(value: unknown, names: readonly string[], depth: number): void {
    if (typeof value !== "object" || value === null) this.#addValue(value, names);
    else if (Array.isArray(value)) { for (const item of value) this.addPath(item, names, depth); }
    else if (depth === names.length) this.#addValue(value, names);
    else this.addPath((value as Values)[names[depth]!], names, depth + 1);
  }

  #addValue(value: unknown, names: readonly string[]): void {
    try {
      if (!this.sum.add(value)) this.#miss(`${show(names.join("."))} holds ${show(value)}, which is no number`);
    } catch (caught) {
      this.missFor(caught);
    }
  }

  /** Takes the Fault that kept a record from being added. */
  missFor(caught: unknown): void {
    this.#miss(wordsOf(asFault(caught)));
  }

  #miss(why: string): void {
    this.gaps++;
    this.lastGap = why;
  }
}

/** A tally that the records of some type add to. */
export interface Share {
  readonly tally: Tally;
  readonly contribution: Contribution;
}

/** Adds a record that was not rejected to all the shares of its type. */
export type Adder = (record: Values) => void;

/** What a tally has gained since the total's scope opened. */
export class RunningTotal {
  readonly rule: TotalRule;
  readonly tally: Tally;
  #before = new Tally();

  constructor(rule: TotalRule, tally: Tally) {
    this.rule = rule;
    this.tally = tally;
  }

  reset(): void {
    if (!this.isEmpty || this.tally.doubts > this.#before.doubts) this.#before = this.tally.copy();
  }

  copy(): RunningTotal {
    const copy = new RunningTotal(this.rule, this.tally.copy());
    copy.#before = this.#before;
    return copy;
  }

  /** No record of a type that it covers has come. */
  get isEmpty(): boolean {
    return this.tally.records === this.#before.records;
  }

  /** Why the figure is not known, if it is not. */
  get gap(): string | undefined {
    return this.tally.gaps > this.#before.gaps ? this.tally.lastGap : undefined;
  }

  get figure(): Decimal {
    const { per, wrapAt, absolute } = this.rule;
    let value = this.tally.sum.minus(this.#before.sum);
    if (absolute) value = { ...value, negative: false };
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
    const fault = this.gap
      ? new Fault("unchecked", `found ${found}, but ${what} was not checked: ${this.gap}`)
      : new Fault("total", [`${decimalText(figure)}, ${what}`, found]);
    return Object.assign(faultAt(target, fault), {
      found: asFound(stated),
      follows: this.tally.doubts > this.#before.doubts,
    });
  }
}

/** A blank stands for zero. */
export function isSameNumber(stated: unknown, figure: Decimal): boolean {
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
