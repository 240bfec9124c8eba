// Compiles `order` to a deterministic automaton. Each mention of a type becomes a node that knows
// which mentions may follow it; a state is a set of nodes. Rows stream, so where a record could
// either stay in a named group or leave it, it stays.

import { LayoutError } from "../spec/errors.ts";
import { LIMITS } from "../spec/limits.ts";
import { show } from "../text/show.ts";
import { type OrderNode, parseOrder } from "./order_syntax.ts";

export interface State {
  /** The named groups that the last record is in, outermost first. */
  readonly groups: readonly string[];
  readonly accepting: boolean;
  /** By type index. */
  readonly moves: (Move | undefined)[];
}

export interface Move {
  readonly to: State;
  /** How many of the open groups stay open. */
  readonly keep: number;
  /** The same for all pairs of parentheses, named or not. */
  readonly inside: number;
  /** If the record begins a pair, and so is the parent of the others in it: how many pairs are outside that one. */
  readonly parentAt: number | undefined;
}

export interface Order {
  /** The first is the start. */
  readonly states: readonly State[];
  /** What follows the last record is not read. */
  readonly endsEarly: boolean;
}

/** The pairs of parentheses around something, outermost first, by their names. */
type Pairs = readonly (string | undefined)[];

interface Mention {
  readonly id: number;
  readonly type: number;
  readonly groups: readonly string[];
  readonly pairs: Pairs;
  /** Within so many of them it repeats, so that it has siblings there and not children. */
  readonly repeatsIn: number;
  /** What may follow, with the `inside` of that step. */
  readonly next: Map<Mention, number>;
}

interface Fragment {
  first: Mention[];
  last: Mention[];
  optional: boolean;
}

class Builder {
  #mentions = 0;
  #work = 0;

  spend(steps: number): void {
    this.#work += steps;
    if (this.#work > LIMITS.orderWork || this.#mentions > LIMITS.orderSize) throw tooLarge();
  }

  mention(type: number, pairs: Pairs, repeatsIn = 0): Mention {
    return { id: this.#mentions++, type, groups: namesOf(pairs), pairs, repeatsIn, next: new Map() };
  }

  link(from: Mention[], to: Mention[], inside: number): void {
    this.spend(from.length * to.length);
    for (const before of from) {
      for (const after of to) before.next.set(after, Math.max(inside, before.next.get(after) ?? 0));
    }
  }

  build(node: OrderNode, pairs: Pairs, repeatsIn = 0): Fragment {
    if (node.kind !== "group" || node.name) this.spend(1);
    switch (node.kind) {
      case "type": {
        const mention = this.mention(node.type, pairs, repeatsIn);
        return { first: [mention], last: [mention], optional: false };
      }
      case "group":
        if (node.name && pairs.includes(node.name)) {
          throw new LayoutError("order", `found group ${show(node.name)} inside itself`);
        }
        return this.build(node.item, [...pairs, node.name], repeatsIn);
      case "choice": {
        const options = node.items.map((item) => this.build(item, pairs, repeatsIn));
        return {
          first: options.flatMap((option) => option.first),
          last: options.flatMap((option) => option.last),
          optional: options.some((option) => option.optional),
        };
      }
      case "sequence":
        return node.items.reduce(
          (left, item) => this.#join(left, this.build(item, pairs, repeatsIn), pairs.length),
          nothing(),
        );
      case "repeat":
        return this.#repeat(node, pairs, node.most > 1 ? pairs.length : repeatsIn);
    }
  }

  #join(left: Fragment, right: Fragment, inside: number): Fragment {
    this.link(left.last, right.first, inside);
    return {
      first: left.optional ? [...left.first, ...right.first] : left.first,
      last: right.optional ? [...left.last, ...right.last] : right.last,
      optional: left.optional && right.optional,
    };
  }

  /** Writes the copies out. Each follows only the one before, so `{0,9999}` stays linear. */
  #repeat({ item, least, most }: OrderNode & { kind: "repeat" }, pairs: Pairs, repeatsIn: number): Fragment {
    const copies = most === Infinity ? Math.max(least, 1) : most;
    const whole = nothing();
    let previous: Fragment | undefined;
    for (let n = 1; n <= copies; n++) {
      const copy = this.build(item, pairs, repeatsIn);
      if (previous) this.link(previous.last, copy.first, pairs.length);
      else whole.first = copy.first;
      if (n >= least || copy.optional) { for (const mention of copy.last) whole.last.push(mention); }
      whole.optional = least === 0 || copy.optional;
      previous = copy;
    }
    if (most === Infinity) this.link(previous!.last, previous!.first, pairs.length);
    return whole;
  }
}

function namesOf(pairs: Pairs): string[] {
  return pairs.filter((name) => name !== undefined);
}

function nothing(): Fragment {
  return { first: [], last: [], optional: true };
}

function tooLarge(): LayoutError {
  return new LayoutError("order", `expected an order of at most ${LIMITS.orderSize} states, found a larger one`);
}

export function compileOrder(source: string, typeNames: readonly string[]): Order {
  const builder = new Builder();
  const start = builder.mention(-1, []);
  const records = typeNames.includes("...") ? source : source.replace(/(?<=[\s)])\.{3}\s*$/, "");
  const whole = builder.build(parseOrder(records, typeNames), []);
  builder.link([start], whole.first, 0);
  const last = new Set(whole.optional ? [start, ...whole.last] : whole.last);

  const known = new Map<string, { state: State; mentions: Mention[] }>();
  function stateOf(mentions: Mention[]): State {
    const key = mentions.map((mention) => mention.id).sort().join();
    let entry = known.get(key);
    if (!entry) {
      const { groups, type } = mentions[0]!;
      if (mentions.some((mention) => mention.groups.join(":") !== groups.join(":"))) {
        throw new LayoutError("order", `cannot tell which group a ${show(typeNames[type])} record is in when it comes`);
      }
      if (known.size > LIMITS.orderSize) throw tooLarge();
      entry = { state: { groups, accepting: mentions.some((mention) => last.has(mention)), moves: [] }, mentions };
      known.set(key, entry);
    }
    return entry.state;
  }

  stateOf([start]);
  for (const { state, mentions } of known.values()) {
    const steps = new Map<number, { keep: number; inside: number; to: Set<Mention> }>();
    for (const mention of mentions) {
      builder.spend(mention.next.size);
      for (const [after, inside] of mention.next) {
        const keep = namesOf(mention.pairs.slice(0, inside)).length;
        const step = steps.get(after.type);
        if (!step || keep > step.keep) steps.set(after.type, { keep, inside, to: new Set([after]) });
        else if (keep === step.keep) {
          step.to.add(after);
          step.inside = Math.max(step.inside, inside);
        }
      }
    }
    for (const [type, { keep, inside, to }] of steps) {
      const parent = [...to].find(({ pairs, repeatsIn }) => pairs.length > Math.max(inside, repeatsIn));
      state.moves[type] = {
        to: stateOf([...to]),
        keep,
        inside,
        parentAt: parent && Math.max(inside, parent.repeatsIn),
      };
    }
  }
  const states = [...known.values()].map((entry) => entry.state);
  const endsEarly = records !== source;
  if (endsEarly && states.some(({ accepting, moves }) => accepting && moves.length > 0)) {
    throw new LayoutError("order", 'expected a last record before "...", after which no other can come');
  }
  return { states, endsEarly };
}

/** The nearest move on this type from `from`, as if the records in between had been lost. */
export function nearestMove(from: State, type: number): Move | undefined {
  const reached = new Map([[from, { keep: from.groups.length, inside: Infinity }]]);
  for (const [state, { keep, inside }] of reached) {
    const after = (step: Move) => ({ ...step, keep: Math.min(keep, step.keep), inside: Math.min(inside, step.inside) });
    const move = state.moves[type];
    if (move) return after(move);
    state.moves.forEach((step) => step && !reached.has(step.to) && reached.set(step.to, after(step)));
  }
}

/** Whether one of the types can come after `from` while `depth` groups stay open. */
export function canFollow(from: State, depth: number, wanted: (type: number) => boolean): boolean {
  const reached = new Set([from]);
  for (const state of reached) {
    const found = state.moves.some((move, type) => {
      if (!move || move.keep < depth) return false;
      reached.add(move.to);
      return wanted(type);
    });
    if (found) return true;
  }
  return false;
}
