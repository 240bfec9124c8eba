// Checks a record against the rules on its values, and remembers what later rules need of it.

import { Fault } from "../spec/errors.ts";
import { show } from "../text/show.ts";
import { compare, isEmpty } from "./compare.ts";
import type { Move } from "./order.ts";
import { type RecordType, type Reference, type Target, valueAt, type Values } from "./record_type.ts";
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
  readonly key: string;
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
  readonly warning: boolean;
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
  warn?(fault: Fault): void;
}

export interface Climb {
  readonly rule: AscendingRule;
  last: unknown;
  greatest: unknown;
}

export class RuleChecker {
  readonly earlier: EarlierRecords = new EarlierRecords();
  /** The rule with `next` that the last record met. */
  awaited: ValueRule | undefined;
  #awaiting: ValueRule | undefined;
  readonly #rules: ValueRules["valueRules"];
  readonly climbs: Climb[];
  /** By type index: its climbs, and the sources that it is a record of. */
  readonly #climbsOf: Climb[][];
  readonly #feeds: number[][];
  readonly #judges: (FastJudge | null | undefined)[] = [];
  readonly #looksBack: boolean[] = [];
  readonly #client: RuleClient;

  constructor({ types, valueRules, ascending, sources }: ValueRules, client: RuleClient = {}) {
    this.#rules = valueRules;
    this.climbs = ascending.map((rule) => ({ rule, last: undefined, greatest: undefined }));
    this.#climbsOf = types.map(({ index }) => this.climbs.filter(({ rule }) => rule.targets[index]));
    this.#feeds = types.map((type) => sources.flatMap(({ types }, source) => types.includes(type) ? source : []));
    this.#client = client;
  }

  /** The first rule that the record breaks, if it comes by this move. */
  judge(type: RecordType, record: Values, move: Move | undefined, isWorthGenerating: boolean): Fault | undefined {
    const { index } = type;
    const rules = this.#rules[index] ?? [];
    this.#awaiting = undefined;
    if (isWorthGenerating && this.#judges[index] === undefined) {
      this.#judges[index] = this.#client.makeJudge?.(rules, this.earlier) ?? null;
    }
    if (!this.#judges[index]?.(record)) {
      for (const rule of rules) {
        const fault = this.#apply(rule, record);
        if (fault && !rule.warning) return fault;
        if (fault) this.#client.warn?.(fault);
      }
    }
    for (const { rule: { over, targets }, last } of this.#climbsOf[index]!) {
      const { names, slot, position } = targets[index]!;
      const value = valueAt(record, names);
      if (last === undefined || isEmpty(value) || compare(slot.field!, value, last) > 0 || opens(move, over)) continue;
      const problem = `expected more than ${show(last)}, the one before, found ${show(value)}; see "ascending"`;
      return new Fault("value", problem, position).within(names.join("."), slot);
    }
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
    const passes = this.#judges[index]!;
    let count = 0;
    while (count < records.length && passes(records[count]!)) count++;
    for (let { rule, last } of this.#climbsOf[index]!) {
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

  #valueOf(operand: Operand, record: Values): unknown {
    return "source" in operand ? this.earlier.find(operand) : valueAt(record, operand.names);
  }

  #apply(rule: ValueRule, record: Values): Fault | undefined {
    for (const { operand, holds } of rule.when) {
      const value = this.#valueOf(operand, record);
      if (value === undefined || !holds(value)) return undefined;
    }
    if (!rule.check) return void (this.#awaiting ??= rule);
    const { operand, test } = rule.check;
    const other = test.other ? this.#valueOf(test.other, record) : null;
    const isOwn = !("source" in operand);
    const found = isOwn ? valuesAt(record, operand.names, "") : [["", this.earlier.find(operand)] as const];
    for (const [path, value] of found) {
      if (value === undefined || other === undefined || test.passes(value, other)) continue;
      const what = `${test.expected(value, other)}${isOwn ? "" : ` in ${show(operand.text)}`}`;
      const problem = `expected ${what}, found ${isEmpty(value) ? "a blank" : show(value)}; ${ruleWords(rule)}`;
      const fault = new Fault("value", problem, isOwn ? operand.position : undefined);
      fault.follows = operandsOf(rule).some((one) => "source" in one && this.earlier.isInDoubt(one));
      return isOwn ? fault.within(path.slice(1), operand.slot) : fault;
    }
  }

  /** Takes the record that was judged last, or without values one that could not be read. */
  remember(type: RecordType, record: Values | undefined, isRejected: boolean): void {
    this.awaited = isRejected ? undefined : this.#awaiting;
    for (const source of this.#feeds[type.index]!) this.earlier.remember(source, record, isRejected);
    for (const climb of this.#climbsOf[type.index]!) {
      const { names, slot } = climb.rule.targets[type.index]!;
      const value = record && valueAt(record, names);
      // After an error, the next value is not held against one that may be wrong.
      if (isRejected) climb.last = undefined;
      if (isRejected || isEmpty(value)) continue;
      if (climb.greatest === undefined || compare(slot.field!, value, climb.greatest) > 0) climb.greatest = value;
      climb.last = value;
    }
  }

  /** For a writer: the ascending fields of the type, each with its greatest value in the file so far. */
  greatest({ index }: RecordType): [Target, unknown][] {
    return this.#climbsOf[index]!.map(({ rule, greatest }) => [rule.targets[index]!, greatest]);
  }
}

export function operandsOf({ when, check }: ValueRule): Operand[] {
  return [check?.operand ?? [], check?.test.other ?? [], when.map(({ operand }) => operand)].flat();
}

export function opens(move: Move | undefined, group: string | undefined): boolean {
  return !!move && move.to.groups.includes(group!, move.keep);
}

export function ruleWords({ description, when, check }: ValueRule): string {
  return description ?? `see "${when.length > 0 || !check ? "rules" : check.test.key}"`;
}

/** Each value that the names lead to, through arrays too, with its path. */
function valuesAt(value: unknown, names: readonly string[], path: string): (readonly [string, unknown])[] {
  if (Array.isArray(value)) return value.flatMap((item, n) => valuesAt(item, names, `${path}[${n}]`));
  if (names.length === 0) return [[path, value]];
  return valuesAt((value as Values | null)?.[names[0]!], names.slice(1), `${path}.${names[0]}`);
}
