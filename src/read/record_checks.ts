// Takes each record that has been read through order, totals and rules.

import type { Plan } from "../layout/plan.ts";
import { Fault } from "../spec/fault.ts";
import { Checker, hasRules } from "../structure/checker.ts";
import type { State } from "../structure/order.ts";
import type { RecordType, Values } from "../structure/record_type.ts";
import type { Cursor } from "./cursor.ts";
import { Orphans } from "./orphans.ts";
import type { FastReading } from "./parts.ts";
import type { Checks, RowQueue } from "./row_queue.ts";
import type { Selection } from "./selection.ts";

/** Undefined for a layout with nothing to check. `fast` generates code for rules and totals. */
export function recordChecks(
  plan: Plan,
  cursor: Cursor,
  queue: RowQueue,
  fast: FastReading | undefined,
): Checks | undefined {
  return hasRules(plan) ? new RecordChecks(plan, cursor, queue, fast) : undefined;
}

class RecordChecks implements Checks {
  readonly checker: Checker;
  readonly #plan: Plan;
  readonly #cursor: Cursor;
  readonly #queue: RowQueue;
  /** From a rejected record until it can have no more rows in its group. */
  #orphans: Orphans | undefined;

  constructor(plan: Plan, cursor: Cursor, queue: RowQueue, fast: FastReading | undefined) {
    [this.#plan, this.#cursor, this.#queue] = [plan, cursor, queue];
    this.checker = new Checker(plan, {
      place: queue.place,
      report: (fault, place) => queue.report(fault, place),
      warn: (fault) => queue.warn(Object.assign(fault, { reason: "rule" })),
      makeAdder: fast?.adder,
      makeJudge: fast?.judge,
    });
  }

  get isOver(): boolean {
    return !!this.#plan.order?.endsEarly && this.checker.state!.moves.length === 0;
  }

  allowsRun(type: RecordType): boolean {
    return !this.#orphans && this.checker.allowsRun(type);
  }

  pass(selection: Selection, result: Values | Fault, length: number): Values | undefined {
    const { type } = selection;
    const { state } = this.checker;
    const record = this.#check(type, result, length) ? this.#queue.finished(selection, result as Values) : undefined;
    if (!record) this.#orphansAt(state)?.reject(type.index, this.#cursor.line);
    else if (this.#orphans) {
      for (const [doubt, line] of this.#orphans.doubtsAbout(type.index, this.#cursor.line)) {
        this.#queue.warn(doubt, line);
      }
      if (this.#orphans.isJust(this.checker.state!)) this.#orphans = undefined;
    }
    return record;
  }

  takeUnknown(): void {
    this.checker.countUnknown();
    this.#orphansAt(this.checker.state)?.refuseUnknown(this.#cursor.line);
  }

  #orphansAt(state: State | undefined): Orphans | undefined {
    return this.#orphans ??= state && new Orphans(state);
  }

  #check(type: RecordType, result: Values | Fault, length: number): boolean {
    const { checker } = this;
    const record = result instanceof Fault ? undefined : result;
    let fault = result instanceof Fault ? result : checker.judge(type, result);
    if (!record && fault!.partial) checker.judge(type, fault!.partial as Values, fault);
    let orderFault: Fault | undefined;
    if (!checker.enterPlainly(type)) {
      orderFault = checker.orderFault(type);
      checker.enter(type);
    }
    if (orderFault) {
      this.#queue.reject(orderFault);
      checker.doubtAll();
      // Its rules were checked against records that it may not belong with.
      if (record) fault = undefined;
    }
    if (fault?.code === "value" && this.#plan.strict && this.#plan.format === "fixed") {
      const isShort = length < type.length && type.length < Infinity && !type.shrinks;
      if (isShort) fault.advise(`the line has only ${length} of ${type.length} positions, so fields may have moved`);
    }
    if (fault) this.#queue.reject(record ? Object.assign(fault, { partial: record }) : fault);
    checker.count(type, record, !!(orderFault ?? fault));
    return !orderFault && !fault;
  }
}
