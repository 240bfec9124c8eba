// Follows a file's records, read or written, through `order`, `checkTransition`, totals and sequences.

import { callbackFault, Fault, type Whereabouts } from "../spec/fault.ts";
import type { Padding } from "../spec/layout.ts";
import type { Place } from "../spec/messages.ts";
import { show } from "../text/show.ts";
import { type Expectation, typeNames } from "./choose.ts";
import { applyDerived } from "./derived.ts";
import { canFollow, nearestMove, type Order, type State } from "./order.ts";
import { type RecordType, valueAt, type Values } from "./record_type.ts";
import type { EarlierRecords } from "./references.ts";
import { type Ascent, opens, RuleChecker, type RuleClient, ruleHint, type ValueRules } from "./rules.ts";
import { type Adder, RunningTotal, type SequenceRule, type Share, Tally, type TotalRule } from "./totals.ts";

export interface Rules extends ValueRules {
  readonly padding: Padding | undefined;
  readonly order: Order | undefined;
  readonly checkTransition: ((previous: string | null, next: string | null) => boolean) | undefined;
  readonly totals: readonly TotalRule[];
  readonly sequences: readonly SequenceRule[];
}

/** The reader or writer that the checker works for. */
export interface CheckerClient extends RuleClient {
  /** Where a fault of the current record is. */
  place(at: Whereabouts): Place;
  report(fault: Fault, place: Place): void;
  /** Hears the final figure of each total that was stated before its scope ended. */
  onSettled?(total: RunningTotal, place: Place): void;
  /** Gives a faster way to add a type's records, if it has one. */
  makeAdder?: ((shares: readonly Share[]) => Adder | undefined) | undefined;
}

/** Where a row stands among the named groups of `order`. */
export interface Nesting {
  /** The groups that have stayed open since the row before. */
  readonly kept: number;
  readonly groups: readonly string[];
}

/** A figure that a record has stated before its scope has ended. */
interface Claim {
  total: RunningTotal;
  stated: unknown;
  place: Place;
}

interface Counter {
  rule: SequenceRule;
  count: number;
  /** After a gap, numbering may also go on from the number that was found. */
  offset: number;
  /** A record since its last number may have been lost. */
  inDoubt: boolean;
}

/** An adder serves one file, so it is made only once the file has shown this many records. */
const WORTH_GENERATING = 200;

export function hasRules(rules: Rules): boolean {
  const { order, checkTransition, padding, totals, sequences } = rules;
  return !!(order ?? checkTransition ?? padding) || totals.length + sequences.length > 0 || hasValueRules(rules);
}

function hasValueRules({ valueRules, ascending, sources }: Rules): boolean {
  return valueRules.length + ascending.length + sources.length > 0;
}

export class Checker implements Expectation {
  readonly values: RuleChecker | undefined;
  readonly earlier: EarlierRecords | undefined;
  /** Records so far, of any type or none. */
  #count = 0;
  /** The count at the last record of unknown type, which may be what the next one lacks. */
  #lostAt = -1;
  readonly #rules: Rules;
  readonly #client: CheckerClient;
  #state: State | undefined;
  /** The fewest groups that have stayed open since `takeNesting`. */
  #kept = 0;
  /** The last that was taken. Most rows share it with the row before. */
  #nesting: Nesting = { kept: 0, groups: [] };
  /** After an order error: the state to go back to if that record was a stray. */
  #fallback: State | undefined;
  #previous: RecordType | undefined;
  /** By the group that they wait for. */
  readonly #claims = new Map<string | undefined, Claim[]>();
  readonly #totals: RunningTotal[];
  readonly #counters: Counter[];
  /** What starts again with each named group. */
  readonly #scopes: { name: string; totals: RunningTotal[]; counters: Counter[]; ascents: Ascent[] }[];
  /** By type index. */
  readonly #countersOf: Counter[][];
  readonly #addsTo: Share[][];
  readonly #adders: (Adder | null | undefined)[] = [];
  readonly #carries: RunningTotal[][];
  /** No total or sequence is over a group that is nested deeper than this. */
  readonly #scopeDepth: number;
  readonly #incomplete = new Map<RunningTotal, Map<State, boolean>>();

  constructor(rules: Rules, client: CheckerClient) {
    this.#rules = rules;
    this.#client = client;
    this.#state = rules.order?.states[0];
    this.values = hasValueRules(rules) ? new RuleChecker(rules, client) : undefined;
    this.earlier = this.values?.earlier;
    const tallies = new Map(rules.totals.map((rule) => [rule.tallyKey, { tally: new Tally(), rule }]));
    const totals = this.#totals = rules.totals.map((rule) => new RunningTotal(rule, tallies.get(rule.tallyKey)!.tally));
    this.#counters = rules.sequences.map((rule) => ({ rule, count: 0, offset: 0, inDoubt: false }));
    const scopes = [...rules.totals, ...rules.sequences, ...rules.ascending].map((rule) => rule.over);
    this.#scopes = [...new Set(scopes)].flatMap((name) => {
      const isOver = ({ rule }: { rule: { over: string | undefined } }) => rule.over === name;
      const [counters, ascents] = [this.#counters.filter(isOver), this.values?.ascents.filter(isOver) ?? []];
      return name === undefined ? [] : { name, totals: totals.filter(isOver), counters, ascents };
    });
    this.#countersOf = rules.types.map(({ index }) => this.#counters.filter(({ rule }) => rule.targets[index]));
    const depthOf = ({ groups }: State) => groups.findLastIndex((group) => scopes.includes(group)) + 1;
    this.#scopeDepth = rules.order?.states.reduce((most, state) => Math.max(most, depthOf(state)), 0) ?? 0;
    this.#carries = rules.types.map((type) => totals.filter((total) => total.rule.carrier === type));
    this.#addsTo = rules.types.map(({ index }) =>
      [...tallies.values()].flatMap(({ tally, rule }) => {
        const contribution = rule.contributions[index];
        return contribution ? [{ tally, contribution }] : [];
      })
    );
  }

  /** Where the records so far have led in `order`. */
  get state(): State | undefined {
    return this.#state;
  }

  takeNesting(): Nesting {
    const { kept, groups } = this.#nesting;
    if (kept !== this.#kept || groups !== this.#groups) this.#nesting = { kept: this.#kept, groups: this.#groups };
    this.#kept = Infinity;
    return this.#nesting;
  }

  /** The named groups that the last record is in. */
  get #groups(): readonly string[] {
    return this.#state?.groups ?? [];
  }

  allows(type: RecordType): boolean {
    return !this.#state || (this.#state.moves[type.index] ?? this.#fallback?.moves[type.index]) !== undefined;
  }

  /** Why the type, or without one the end of the input, cannot come next. Changes nothing. */
  orderFault(type?: RecordType): Fault | undefined {
    const fault = this.#stepFault(type);
    if (fault) fault.follows = this.#lostAt === this.#count;
    return fault;
  }

  #stepFault(type?: RecordType): Fault | undefined {
    const state = this.#state;
    const { types, checkTransition } = this.#rules;
    const broken = this.values?.awaited?.filter((rule) => !rule.next!.includes(type!));
    const inOrder = type ? this.allows(type) : !state || state.accepting || this.#fallback?.accepting;
    if (inOrder && !broken?.length && !checkTransition) return undefined;
    const found = type ? show(type.name) : "the end of the input";
    const after = this.#previous ? `after ${show(this.#previous.name)}` : "at the start";
    if (!inOrder) {
      const next = types.filter((type) => state!.moves[type.index]);
      const expected = [...next.length > 0 ? [typeNames(next)] : [], ...state!.accepting ? ["the end"] : []];
      return new Fault("order", [`${expected.join(", or ")} ${after}`, found]).see("order");
    }
    for (const rule of broken ?? []) {
      const possible = rule.next!.filter((type) => this.allows(type));
      const expected = typeNames(possible.length > 0 ? possible : rule.next!);
      const fault = new Fault("next", [`${expected} ${after}`, found]).with(ruleHint(rule));
      if (this.values!.refuses(rule, fault)) return fault;
    }
    try {
      if (!checkTransition || checkTransition(this.#previous?.name ?? null, type?.name ?? null)) return undefined;
    } catch (thrown) {
      return callbackFault("checkTransition", thrown).as("order");
    }
    return new Fault("order", `found ${found} ${after}, which "checkTransition" refuses`);
  }

  /** As `orderFault` and `enter`, for the common step that is in order. False changes nothing. */
  enterPlainly(type: RecordType): boolean {
    const move = this.#state?.moves[type.index];
    if (!move || this.#rules.checkTransition || this.values?.awaited) return false;
    if (move.keep < this.#scopeDepth) {
      this.enter(type);
      return true;
    }
    if (move.keep < this.#kept) this.#kept = move.keep;
    this.#previous = type;
    this.#state = move.to;
    this.#fallback = undefined;
    return true;
  }

  /** Moves on to a record of this type, even one that is out of order. */
  enter(type: RecordType): void {
    this.#previous = type;
    const from = this.#state;
    if (!from) return;
    let move = from.moves[type.index] ?? this.#fallback?.moves[type.index];
    this.#fallback = move ? undefined : from;
    move ??= nearestMove(from, type.index) ?? nearestMove(this.#rules.order!.states[0]!, type.index);
    if (!move) return;
    const { keep, to } = move;
    if (keep < this.#kept) this.#kept = keep;
    this.#state = to;
    if (keep >= this.#scopeDepth) return;
    if (this.#claims.size > 0) { for (const group of from.groups.slice(keep).reverse()) this.#close(group); }
    for (let depth = keep; depth < to.groups.length; depth++) this.#open(to.groups[depth]!);
  }

  /** Completes the numbers of a record that is to come next, and adds each rule that it breaks to its `fault`. */
  judge(type: RecordType, record: Values, fault?: Fault): Fault | undefined {
    if (!this.values) return fault;
    if (type.derived.length > 0) fault = applyDerived(type, record, fault);
    return this.values.judge(type, record, this.#state?.moves[type.index], this.#count > WORTH_GENERATING, fault);
  }

  /** A record is missing or out of place, so that any figure may be off. */
  doubtAll(): void {
    for (const { tally } of this.#totals) tally.doubts++;
    for (const counter of this.#counters) counter.inDoubt = true;
    this.earlier?.doubtAll();
  }

  /** Adds the entered record to the totals, and checks those that it carries. One that was not read has no values. */
  count(type: RecordType, record: Values | undefined, isRejected = !record): void {
    this.#count++;
    this.values?.remember(type, record, isRejected);
    if (isRejected) this.#doubtShares(type);
    this.#add(type, record);
    for (const counter of this.#countersOf[type.index]!) this.#advance(counter, type, record);
    if (record && this.#carries[type.index]!.length > 0) this.#checkCarried(type, record);
  }

  /** Whether more records of the type that came last need nothing but judging and adding up. */
  allowsRun(type: RecordType): boolean {
    const { index } = type;
    const state = this.#state;
    return (!state || state.moves[index]?.to === state) && !this.#fallback && !this.#rules.checkTransition &&
      this.#carries[index]!.length + this.#countersOf[index]!.length + type.derived.length === 0 &&
      (this.values?.allowsRun(type) ?? true);
  }

  /** Takes such records up to the first that needs a closer look, and gives how many it took. */
  takeRun(type: RecordType, records: readonly Values[]): number {
    const count = this.values?.judgeRun(type, records) ?? records.length;
    if (count === 0) return 0;
    this.#count += count - 1;
    for (let n = 0; n < count - 1; n++) this.#add(type, records[n]);
    // Each may begin a group, but only the last one's is still open.
    this.enter(type);
    this.count(type, records[count - 1]);
    return count;
  }

  #add(type: RecordType, record: Values | undefined): void {
    const adder = this.#adders[type.index];
    if (adder && record) adder(record);
    else this.#addByTable(type, record);
  }

  #addByTable(type: RecordType, record: Values | undefined): void {
    const shares = this.#addsTo[type.index]!;
    for (const { tally, contribution } of shares) tally.add(contribution, record);
    if (shares.length === 0 || this.#count < WORTH_GENERATING || this.#adders[type.index] !== undefined) return;
    this.#adders[type.index] = this.#client.makeAdder?.(shares) ?? null;
  }

  #doubtShares({ index }: RecordType): void {
    for (const { tally } of this.#addsTo[index]!) tally.doubts++;
  }

  #checkCarried(type: RecordType, record: Values): void {
    for (const total of this.#carries[type.index]!) {
      const { target, over } = total.rule;
      if (over !== undefined && !this.#groups.includes(over)) continue;
      const stated = valueAt(record, target.names);
      if (this.isIncomplete(total, this.#state)) {
        if (!this.#claims.has(over)) this.#claims.set(over, []);
        this.#claims.get(over)!.push({ total, stated, place: this.#client.place({ ...target, item: 0 }) });
        continue;
      }
      const fault = total.fault(stated);
      if (fault) this.#doubtShares(type);
      this.#report(fault);
    }
  }

  countUnknown(): void {
    this.countLine();
    this.doubtAll();
    this.#lostAt = this.#count;
    if (this.values) this.values.awaited = undefined;
  }

  /** Adds a continuation, or a record of unknown type, to the counts of all records. */
  countLine(): void {
    this.#count++;
    const countsAll = ({ rule }: RunningTotal) =>
      rule.contributions.every((share) => share && !share.sums && share.where.length === 0);
    const tallies = new Map(this.#totals.filter(countsAll).map((total) => [total.tally, total.rule.contributions[0]!]));
    for (const [tally, contribution] of tallies) tally.add(contribution, undefined);
  }

  /** How many records the last block lacks. */
  get unfilled(): number {
    const block = this.#rules.padding?.block ?? 1;
    return (block - this.#count % block) % block;
  }

  /** Checks what waited for the end of the input. */
  finish(): void {
    const { padding } = this.#rules;
    const fault = this.orderFault();
    this.#report(fault);
    if (fault) this.doubtAll();
    else if (this.unfilled > 0 && !padding!.optional) {
      this.#report(
        new Fault("padding", [`blocks of ${padding!.block} records`, `${this.#count}`]).see("padding"),
      );
    }
    for (const group of this.#groups.toReversed()) this.#close(group);
    this.#close(undefined);
  }

  /** Whether records that add to the total may yet come after `state`. */
  isIncomplete(total: RunningTotal, state: State | undefined): boolean {
    if (!state) return true;
    const { over, contributions } = total.rule;
    const known = this.#incomplete.get(total) ?? new Map<State, boolean>();
    this.#incomplete.set(total, known);
    const depth = over === undefined ? 0 : state.groups.indexOf(over) + 1;
    if (!known.has(state)) known.set(state, canFollow(state, depth, (type) => contributions[type] !== undefined));
    return known.get(state)!;
  }

  /** For a writer: copies of the totals that a record of this type would meet. Changes nothing. */
  nextTotals({ index }: RecordType): { total: RunningTotal; incomplete: boolean }[] {
    const move = this.#state?.moves[index];
    return this.#carries[index]!.map((total) => {
      const copy = total.copy();
      if (opens(move, total.rule.over)) copy.reset();
      return { total: copy, incomplete: this.isIncomplete(total, move?.to) };
    });
  }

  /** The same for its sequence numbers. */
  nextNumbers({ index }: RecordType): NextNumber[] {
    const move = this.#state?.moves[index];
    return this.#countersOf[index]!.map(({ rule, count }) => ({
      rule,
      number: opens(move, rule.over) ? 1 : count + 1,
    }));
  }

  #advance(counter: Counter, type: RecordType, record: Values | undefined): void {
    const { names, position, slot } = counter.rule.targets[type.index]!;
    const expected = ++counter.count + counter.offset;
    const stated = record && valueAt(record, names);
    const found = record ? Number(stated) : expected;
    if (found !== expected && found !== counter.count) {
      const fault = sequenceFault(expected, stated, position).within(names.join("."), slot);
      this.#report(Object.assign(fault, { follows: counter.inDoubt }));
    }
    counter.inDoubt = false;
    if (Number.isSafeInteger(found)) counter.offset = found - counter.count;
  }

  #report(fault: Fault | undefined): void {
    if (fault) this.#client.report(fault, this.#client.place(fault));
  }

  #open(group: string): void {
    for (const { name, totals, counters, ascents } of this.#scopes) {
      if (name !== group) continue;
      for (const total of totals) total.reset();
      for (const counter of counters) counter.count = counter.offset = 0;
      for (const ascent of ascents) ascent.last = undefined;
    }
  }

  #close(group: string | undefined): void {
    const claims = this.#claims.get(group) ?? [];
    this.#claims.delete(group);
    for (const { total, stated, place } of claims) {
      this.#client.onSettled?.(total, place);
      const fault = total.fault(stated);
      if (fault) this.#client.report(fault, place);
    }
  }
}

export interface NextNumber {
  rule: SequenceRule;
  number: number;
}

export function sequenceFault(expected: number, stated: unknown, position: number): Fault {
  return new Fault("sequence", [`${expected}, the next in the "sequence"`, `${show(stated)}`], position);
}
