// Checks a record against the rules on its values, and remembers what later rules need of it.

import { asFault, asFound, Fault, type Hint, together } from "../spec/fault.ts";
import { show } from "../text/show.ts";
import { compare, isEmpty } from "./compare.ts";
import type { Move } from "./order.ts";
import {
  faultAt,
  type RecordType,
  type Reference,
  type Target,
  valueAt,
  type Values,
  valuesAt,
} from "./record_type.ts";
import { EarlierRecords, type Source } from "./references.ts";

export interface OwnField extends Target {
  readonly inArray?: boolean;
}

/** The field that a rule looks at: one of the record, or one of an earlier record. */
export type Operand = OwnField | Reference;

export interface ValueTest {
  /** `other` is the value of the rule's second operand. */
  passes(value: unknown, other?: unknown): boolean;
  /** What was expected, in words. */
  expected(value: unknown, other: unknown): string;
  /** The key that asks for it, and that key's value. */
  readonly key: "required" | "equals" | "not" | "regex" | "min" | "max" | "checkDigit" | "sameAs";
  readonly given?: unknown;
  readonly other?: Operand;
}

export interface RuleCondition {
  readonly operand: Operand;
  readonly test: ValueTest;
  readonly holds: (value: unknown) => boolean;
}

export interface ValueRule {
  readonly when: readonly RuleCondition[];
  readonly description: string | undefined;
  readonly warning: boolean | "reading";
  /** Absent from a rule that has `next`. */
  readonly check?: { readonly operand: Operand; readonly test: ValueTest };
  readonly next?: readonly RecordType[];
}

export interface AscendingRule {
  readonly over: string | undefined;
  /** By type index. */
  readonly targets: (Target | undefined)[];
}

export interface ValueRules {
  readonly types: readonly RecordType[];
  /** By type index. Empty if no type has any. */
  readonly valueRules: readonly (readonly ValueRule[])[];
  readonly ascending: readonly AscendingRule[];
  readonly sources: readonly Source[];
}

/** True if no rule has anything to say about the record; otherwise the table path looks. */
export type FastJudge = (record: Values) => boolean;
export type JudgeMaker = (rules: readonly ValueRule[], earlier: EarlierRecords) => FastJudge | undefined;

export interface RuleClient {
  makeJudge?: JudgeMaker | undefined;
  /** Only a reader has it. */
  warn?(fault: Fault): void;
}

export interface Ascent {
  readonly rule: AscendingRule;
  last: unknown;
  greatest: unknown;
}

export class RuleChecker {
  readonly earlier: EarlierRecords = new EarlierRecords();
  /** The rules with `next` that the last record met. Of those without `warning`, only the first counts. */
  awaited: ValueRule[] | undefined;
  #awaiting: ValueRule[] | undefined;
  readonly #rules: ValueRules["valueRules"];
  readonly ascents: Ascent[];
  /** By type index: its ascents, and the sources that it is a record of. */
  readonly #ascentsOf: Ascent[][];
  readonly #feeds: number[][];
  readonly #judges: (FastJudge | null | undefined)[] = [];
  readonly #looksBack: boolean[] = [];
  readonly #client: RuleClient;

  constructor({ types, valueRules, ascending, sources }: ValueRules, client: RuleClient = {}) {
    this.#rules = valueRules;
    this.ascents = ascending.map((rule) => ({ rule, last: undefined, greatest: undefined }));
    this.#ascentsOf = types.map(({ index }) => this.ascents.filter(({ rule }) => rule.targets[index]));
    this.#feeds = types.map((type) => sources.flatMap(({ types }, source) => types.includes(type) ? source : []));
    this.#client = client;
  }

  /** Adds to `fault` each rule that the record breaks, if it comes by this move. */
  judge(
    type: RecordType,
    record: Values,
    move: Move | undefined,
    isWorthGenerating: boolean,
    fault?: Fault,
  ): Fault | undefined {
    const { index } = type;
    const rules = this.#rules[index] ?? [];
    this.#awaiting = undefined;
    if (isWorthGenerating && this.#judges[index] === undefined) {
      this.#judges[index] = this.#client.makeJudge?.(rules, this.earlier) ?? null;
    }
    if (fault || !this.#surelyPasses(index, record)) {
      for (const rule of rules) {
        const broken = fault && rule.warning ? undefined : this.#faultUnder(rule, record);
        if (broken && this.refuses(rule, broken)) fault = together(fault, broken);
      }
    }
    for (const { rule: { over, targets }, last } of this.#ascentsOf[index]!) {
      const target = targets[index]!;
      const value = valueAt(record, target.names);
      if (last === undefined || isEmpty(value) || compare(target.slot.field!, value, last) > 0 || opens(move, over)) {
        continue;
      }
      const broken = new Fault("ascending", [`more than ${show(last)}, the one before`, show(value)]).advise(
        'see "ascending"',
      );
      fault = together(fault, faultAt(target, Object.assign(broken, { found: asFound(value) })));
    }
    return fault;
  }

  /** Whether breaking the rule is an error. If not, a reader hears of it. */
  refuses({ warning }: ValueRule, fault: Fault): boolean {
    if (warning) this.#client.warn?.(fault);
    return !warning || (warning === "reading" && !this.#client.warn);
  }

  /** No rule waits for the next record, and none looks at the one before. */
  allowsRun({ index, context }: RecordType): boolean {
    const isFed = (operand?: Operand) => operand && "source" in operand && this.#feeds[index]!.includes(operand.source);
    this.#looksBack[index] ??= context.some(({ reference }) => isFed(reference)) ||
      (this.#rules[index] ?? []).flatMap(operandsOf).some(isFed);
    return !this.awaited && !!this.#judges[index] && !this.#looksBack[index];
  }

  /** How many of the records, from the first, surely break no rule. */
  judgeRun({ index }: RecordType, records: readonly Values[]): number {
    let count = 0;
    while (count < records.length && this.#surelyPasses(index, records[count]!)) count++;
    for (let { rule, last } of this.#ascentsOf[index]!) {
      const { names, slot: { field } } = rule.targets[index]!;
      for (let n = 0; n < count; n++) {
        const value = valueAt(records[n], names);
        if (isEmpty(value) || !(last === undefined || compare(field!, value, last) > 0)) count = n;
        last = value;
      }
    }
    this.#awaiting = undefined;
    return count;
  }

  #surelyPasses(type: number, record: Values): boolean {
    try {
      return !!this.#judges[type]?.(record);
    } catch (caught) {
      return !asFault(caught);
    }
  }

  #faultUnder(rule: ValueRule, record: Values): Fault | undefined {
    try {
      return this.#apply(rule, record);
    } catch (caught) {
      const operand = rule.when.length === 0 ? rule.check?.operand : undefined;
      return !operand || "source" in operand ? asFault(caught) : faultAt(operand, asFault(caught));
    }
  }

  #valueOf(operand: Operand, record: Values): unknown {
    return "source" in operand ? this.earlier.find(operand) : valueAt(record, operand.names);
  }

  #apply(rule: ValueRule, record: Values): Fault | undefined {
    for (const { operand, holds } of rule.when) {
      const value = this.#valueOf(operand, record);
      if (value === undefined || !holds(value)) return undefined;
    }
    if (!rule.check) {
      if (rule.warning || !this.#awaiting?.some((one) => !one.warning)) (this.#awaiting ??= []).push(rule);
      return undefined;
    }
    const { operand, test } = rule.check;
    const other = test.other ? this.#valueOf(test.other, record) : null;
    const isOwn = !("source" in operand);
    const found = isOwn ? valuesAt(record, operand.names) : [["", this.earlier.find(operand)] as const];
    let faults: Fault | undefined;
    found.forEach(([path, value], item) => {
      if (value === undefined || other === undefined || test.passes(value, other)) return;
      const what = `${test.expected(value, other)}${isOwn ? "" : ` in ${show(operand.text)}`}`;
      const fault = new Fault(test.key, [what, isEmpty(value) ? "a blank" : show(value)]).with(ruleHint(rule));
      fault.found = asFound(value);
      fault.follows = operandsOf(rule).some((one) => "source" in one && this.earlier.isInDoubt(one));
      faults = together(faults, isOwn ? faultAt(operand, fault, path, item) : fault);
    });
    return faults;
  }

  /** Takes the record that was judged last, or without values one that could not be read. */
  remember(type: RecordType, record: Values | undefined, isRejected: boolean): void {
    this.awaited = isRejected ? undefined : this.#awaiting;
    for (const source of this.#feeds[type.index]!) this.earlier.remember(source, record, isRejected);
    for (const ascent of this.#ascentsOf[type.index]!) {
      const { names, slot } = ascent.rule.targets[type.index]!;
      const value = record && valueAt(record, names);
      // After an error, the next value is not held against one that may be wrong.
      if (isRejected) ascent.last = undefined;
      if (isRejected || isEmpty(value)) continue;
      if (ascent.greatest === undefined || compare(slot.field!, value, ascent.greatest) > 0) ascent.greatest = value;
      ascent.last = value;
    }
  }

  /** For a writer: the ascending fields of the type, each with its greatest value in the file so far. */
  greatest({ index }: RecordType): [Target, unknown][] {
    return this.#ascentsOf[index]!.map(({ rule, greatest }) => [rule.targets[index]!, greatest]);
  }
}

export function operandsOf({ when, check }: ValueRule): Operand[] {
  return [check?.operand ?? [], check?.test.other ?? [], when.map(({ operand }) => operand)].flat();
}

export function opens(move: Move | undefined, group: string | undefined): boolean {
  return !!move && move.to.groups.includes(group!, move.keep);
}

/** A rule is no advice: the data is what has to change. */
export function ruleHint({ description, when, check }: ValueRule): Hint {
  return [description ?? `see "${when.length > 0 || !check ? "rules" : check.test.key}"`];
}
