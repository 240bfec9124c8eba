// Takes each record that is written through order, totals and rules, and fills in what follows from them.

import { isObject } from "../layout/keys.ts";
import type { Plan } from "../layout/plan.ts";
import type { RecordError } from "../spec/errors.ts";
import { Fault, type Hint } from "../spec/fault.ts";
import { Checker, type CheckerClient } from "../structure/checker.ts";
import { canFollow, type State } from "../structure/order.ts";
import { type RecordType, valueAt, type Values } from "../structure/record_type.ts";
import { RefusedParents } from "../structure/refused_parents.ts";
import type { RunningTotal, TotalRule } from "../structure/totals.ts";
import { type Decimal, scaled } from "../values/number/decimal.ts";
import type { Encoder, WriteChecks } from "./encoder.ts";
import { asWritten, fill, fillByRules, fillSequences, splitDerived } from "./filled_values.ts";
import { type Recomputed, Recomputer } from "./recomputer.ts";

/** By record number and rule, the final figures of totals that come before the records they cover. */
export type Figures = Map<string, Decimal>;

/** What is known of the rows that are yet to come. */
export interface Foresight {
  /** All of them, if the caller has them. */
  readonly rows?: readonly unknown[] | undefined;
  /** Asked at most once. */
  readonly foresee?: (() => Figures) | undefined;
  /** Set for a pass that only finds those figures, and gets them. */
  readonly survey?: Figures;
  /** Hears of what `recompute` changes. */
  readonly onRecomputed?: ((change: Recomputed) => void) | undefined;
}

export const NEEDS_ALL_ROWS: Hint = ["give it, or pass the rows as an array"];
const MOST_FILLER = 100;

/** Whether some total may come before records that it covers, so that working it out needs all the rows. */
export function hasEarlyTotal({ totals, order, types, padding }: Plan): boolean {
  return totals.some(({ carrier, over, contributions, per }) =>
    order?.states.some(({ moves }) => {
      const state = moves[carrier.index]?.to;
      const depth = state && over !== undefined ? state.groups.indexOf(over) + 1 : 0;
      // Filler leaves a count of blocks as it is.
      const adds = (type: number) =>
        !!contributions[type] && !(types[type]!.name === padding?.type && per === padding?.block);
      return state && canFollow(state, depth, adds);
    }) ?? true
  );
}

export class WrittenRecordChecks implements WriteChecks {
  readonly checker: Checker;
  readonly recomputer: Recomputer | undefined;
  readonly #encoder: Encoder;
  readonly #sight: Foresight;
  #figures: Figures | undefined;
  /** The last record that got a total before all that it covers had come. */
  #lastGuess = 0;
  /** From a refused row until what is given and what is written are at the same place in `order` again. */
  #refused: RefusedParents | undefined;
  #lastError: RecordError | undefined;
  /** Where the records before the current one have led. */
  #state: State | undefined;

  /** `generators` make faster code for rules and totals. */
  constructor(encoder: Encoder, sight: Foresight, generators: Pick<CheckerClient, "makeAdder" | "makeJudge">) {
    this.#encoder = encoder;
    this.#sight = sight;
    this.recomputer = encoder.options.recompute ? new Recomputer(encoder, sight.onRecomputed) : undefined;
    this.checker = new Checker(encoder.plan, {
      ...generators,
      place: (at) => encoder.place({ position: at.position, field: at.slot?.path }),
      report: (fault, place) => {
        const wasGuessed = fault.reason === "total" && (this.recomputer || place.line === this.#lastGuess);
        encoder.report(
          wasGuessed ? fault.advise("that was the figure before later records came").with(NEEDS_ALL_ROWS) : fault,
          place,
        );
      },
      onSettled: ({ rule, figure }, { line }) => sight.survey?.set(this.#key(rule, line), figure),
    });
  }

  get isWary(): boolean {
    return this.#refused !== undefined;
  }

  admit(type: RecordType): void {
    this.#state = this.checker.state;
    const parent = this.#refused?.enter(type.index)[0];
    if (parent) {
      const fault = new Fault(
        "parent",
        `found a record whose group depends on record ${parent.line}, which was refused`,
      );
      throw Object.assign(fault, { cause: this.#lastError });
    }
    const fault = this.checker.orderFault(type);
    if (fault) throw fault;
  }

  fill(type: RecordType, record: Values): void {
    const { checker } = this;
    if (checker.values) fillByRules(type, record, this.#encoder.plan.valueRules[type.index], checker.values);
    const numbers = checker.nextNumbers(type);
    this.recomputer?.dropWrongNumbers(type, record, numbers);
    fillSequences(type, record, numbers);
    this.#fillTotals(type, record);
    splitDerived(type, record);
  }

  take(type: RecordType, seen: Values): void {
    const { checker } = this;
    const broken = checker.judge(type, seen);
    if (broken) throw broken;
    checker.enter(type);
    checker.count(type, seen);
    this.recomputer?.take(type, seen);
    this.#refused?.take(type.index);
    if (this.#refused?.isJust(checker.state!)) this.#refused = undefined;
  }

  refuse(type: RecordType | undefined, error: RecordError): void {
    const state = type ? this.#state : this.checker.state;
    if (!state) return;
    if (error.reason !== "parent") this.#lastError = error;
    const isFirst = !this.#refused;
    const refused = this.#refused ??= new RefusedParents(state);
    if (!type) return refused.refuseUnknown(error.line);
    if (isFirst) refused.enter(type.index);
    refused.refuse(error.line);
  }

  #fillTotals(type: RecordType, record: Values): void {
    for (const { total, incomplete } of this.checker.nextTotals(type)) {
      const { target, contributions } = total.rule;
      const comesFirst = total.isEmpty;
      if (contributions[type.index]) total.tally.add(contributions[type.index]!, asWritten(type, record));
      if (this.recomputer) {
        // A guess is no better than the given figure, unless it has what it covers behind it.
        const guess = comesFirst || this.#sight.survey ? undefined : total.figure;
        const figure = incomplete ? this.#final(total) ?? guess : total.figure;
        if (figure) this.recomputer.dropWrongTotal(type, record, target, figure);
      }
      const stated = valueAt(record, target.names);
      if (stated === undefined && incomplete) this.#lastGuess = this.#encoder.count;
      if (stated === undefined) fill(record, target, incomplete ? this.#foreseen(total, comesFirst) : total.figure);
      const fault = incomplete || this.#sight.survey ? undefined : total.fault(valueAt(record, target.names));
      if (fault) throw fault;
    }
  }

  /** Without all the rows, the figure so far is written, and checked when the scope ends. */
  #foreseen(total: RunningTotal, comesFirst: boolean): Decimal {
    const { rule } = total;
    const final = this.#final(total);
    if (final) return final;
    if (this.#figures || !comesFirst || !this.#encoder.plan.order) {
      // A survey only needs the record to be taken, and zero may be listed as null.
      return this.#sight.survey && rule.target.slot.field!.nulls.length > 0 ? scaled(1n, 0) : total.figure;
    }
    throw new Fault("total", "found no value for a total of records that come later", rule.target.position).with(
      NEEDS_ALL_ROWS,
    ).within(rule.target.names.join("."));
  }

  /** The figure at the end of the total's scope, if the rows to come are known. */
  #final(total: RunningTotal): Decimal | undefined {
    const final = this.#figures ? undefined : this.#withFiller(total);
    return final ?? (this.#figures ??= this.#sight.foresee?.())?.get(this.#key(total.rule, this.#encoder.count));
  }

  /** Near the end only filler may be left, and counting that needs no pass over all rows. */
  #withFiller(total: RunningTotal): Decimal | undefined {
    const { count, plan: { padding, types, tagged, format } } = this.#encoder;
    const { rows } = this.#sight;
    const { over, contributions } = total.rule;
    // A row of CSV may yet turn out to take several lines, which all count.
    if (!rows || format === "csv" || over !== undefined) return undefined;
    // Where rows may be refused, it is not known which of them count.
    if (rows.length - count > (this.#encoder.options.onError ? 0 : MOST_FILLER)) return undefined;
    const names = rows.slice(count).map((row) => tagged && isObject(row) ? row.type : undefined);
    const { unfilled } = this.checker;
    while (padding && (names.length + 1 - unfilled) % padding.block !== 0) names.push(padding.type);
    const final = total.copy();
    for (const name of names) {
      const share = contributions[types.findIndex((type) => type.name === name)];
      if (share && (share.sums || share.minus || share.where.length > 0)) return undefined;
      if (share) final.tally.add(share, undefined);
    }
    return final.figure;
  }

  #key(rule: TotalRule, record: number): string {
    return `${record} ${this.#encoder.plan.totals.indexOf(rule)}`;
  }
}
