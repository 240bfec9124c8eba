// Builds the rules on values: those of fields, and those that `rules` lists.

import { LayoutError } from "../spec/errors.ts";
import type { LayoutSpec } from "../spec/layout.ts";
import type { Conditions, Rule } from "../spec/rule.ts";
import type { LayoutWarner } from "../spec/warnings.ts";
import type { Order } from "../structure/order.ts";
import { findSlots, type RecordType, type Shape } from "../structure/record_type.ts";
import type { AscendingRule, Operand, OwnField, RuleCondition, ValueRule, ValueRules } from "../structure/rules.ts";
import { escapeControls, show } from "../text/show.ts";
import { ruleKeys } from "./field_keys.ts";
import { checkKeys, pathTo } from "./keys.ts";
import { nestedKeys } from "./nested_keys.ts";
import type { SlotContext } from "./slots.ts";
import { findTarget, unknownField } from "./targets.ts";
import { checkScope, isInGroup } from "./totals.ts";
import { buildConditions, buildTests, doubtTests, fieldOf } from "./value_tests.ts";

export function buildValueRules(
  spec: LayoutSpec,
  types: readonly RecordType[],
  order: Order | undefined,
  context: SlotContext,
): Omit<ValueRules, "types"> {
  const ascending = new Map<string, AscendingRule>();
  const builders = types.map((type) => new RuleBuilder(type, types, order, context));
  for (const builder of builders) {
    const { type } = builder;
    for (const target of ruledTargets(type)) {
      const { names, inArray, slot: { rules, path } } = target;
      if (inArray && (rules!.ascending || rules!.sameAs || rules!.checkDigit?.of)) {
        throw new LayoutError(path, 'expected "ascending", "sameAs" and "of" outside every array');
      }
      builder.addChecks(target, rules!, path, { when: [], description: undefined, warning: false });
      if (!rules!.ascending) continue;
      const given = rules!.ascending === true ? {} : rules!.ascending;
      const { over } = checkKeys<{ over?: string }>(given, `${path}.ascending`, nestedKeys().scope);
      checkScope(over, type, order, `${path}.ascending.over`);
      const key = JSON.stringify([names, over]);
      if (!ascending.has(key)) ascending.set(key, { over, targets: [] });
      ascending.get(key)!.targets[type.index] = target;
    }
    spec.records?.[type.name!]?.rules?.forEach((rule, n) => builder.add(rule, `records.${type.name}.rules[${n}]`));
  }
  spec.rules?.forEach((rule, n) => {
    const path = `rules[${n}]`;
    if (types.length === 0) throw new LayoutError(path, 'found a key that needs "fields" or "records"');
    const fitting = builders.filter((builder) => builder.fits(checkKeys(rule, path, ruleKeys())));
    // Where no type fits, the first says why.
    const doubted: string[] = [];
    // A rule that several types share need not be one that each of them can meet.
    const warn: LayoutWarner = (code, at, problem, loadsUnderStrict) => {
      doubted.push(at);
      if (doubted.filter((one) => one === at).length < fitting.length) return;
      context.warn!(code, at, problem, loadsUnderStrict || fitting.length > 1);
    };
    for (const builder of fitting.length > 0 ? fitting : builders.slice(0, 1)) builder.add(rule, path, warn);
  });
  const hasAny = builders.some(({ rules, type }) => rules.length + type.derived.length > 0);
  const valueRules = hasAny ? builders.map((builder) => builder.rules) : [];
  return { valueRules, ascending: [...ascending.values()], sources: context.references.sources };
}

/** The fields with rules of their own, inside arrays too. */
function ruledTargets(shape: Shape, outer: string[] = [], base = 0, inOuterArray = false): OwnField[] {
  return shape.slots.flatMap((slot) => {
    const [names, position, inArray] = [[...outer, slot.name], base + slot.start, inOuterArray || !!slot.repeat];
    if (slot.shape) return ruledTargets(slot.shape, names, position, inArray);
    return slot.rules ? { names, slot, position, inArray } : [];
  });
}

/** Collects the rules of one record type. */
class RuleBuilder {
  readonly type: RecordType;
  readonly rules: ValueRule[] = [];
  readonly #types: readonly RecordType[];
  readonly #order: Order | undefined;
  readonly #context: SlotContext;

  constructor(type: RecordType, types: readonly RecordType[], order: Order | undefined, context: SlotContext) {
    [this.type, this.#types, this.#order, this.#context] = [type, types, order, context];
  }

  /** Whether the type has, or can see, each field that the rule names. */
  fits({ field, when = {}, sameAs }: Rule): boolean {
    return [field, sameAs, ...Object.keys(when)].every((name) => {
      if (name === undefined || findSlots(this.type.slots, name)) return true;
      const source = this.#context.references.sourceOf(name);
      return source && (!source.isGroup || isInGroup(source.name, this.type, this.#order));
    });
  }

  add(given: unknown, path: string, warn = this.#context.warn): void {
    const spec = checkKeys<Rule>(given, path, ruleKeys());
    const { field, next, description: words, warning = false, when: conditions = {}, ...tests } = spec;
    const [when, description] = [
      this.#conditions(conditions, `${path}.when`, warn),
      words && escapeControls(words),
    ];
    if (!field === !next || !field !== (Object.keys(tests).length === 0)) {
      throw new LayoutError(path, 'expected either "field" and what it must be, or "next"');
    }
    if (field) {
      return this.addChecks(this.#operand(field, `${path}.field`), spec, path, { when, description, warning }, warn);
    }
    const typeOf = (name: string) => this.#types.find((type) => type.name === name);
    const unknown = [next!].flat().find((name) => !typeOf(name));
    if (unknown) throw new LayoutError(`${path}.next`, `expected a record type, found ${show(unknown)}`);
    this.rules.push({ when, description, warning, next: [next!].flat().map((name) => typeOf(name)!) });
  }

  addChecks(operand: Operand, spec: Rule, path: string, rule: ValueRule, warn = this.#context.warn): void {
    doubtTests(spec, fieldOf(operand), path, warn);
    for (const test of buildTests(spec, fieldOf(operand), path, (name) => this.#operand(name, path))) {
      this.rules.push({ ...rule, check: { operand, test } });
    }
  }

  #conditions(conditions: Conditions, path: string, warn: LayoutWarner | undefined): RuleCondition[] {
    return Object.entries(conditions).flatMap(([name, given]) => {
      const at = pathTo(path, name);
      const operand = this.#operand(name, at);
      return buildConditions(given, fieldOf(operand), at, warn).map((condition) => ({ operand, ...condition }));
    });
  }

  #operand(name: string, path: string): Operand {
    const { type } = this;
    const { references } = this.#context;
    if (findSlots(type.slots, name)) return findTarget(type, name, path);
    const refuse = () => unknownField(name, path, type);
    const source = references.sourceOf(name) ?? refuse();
    if (!source.isGroup) return references.refer(name, refuse);
    checkScope(source.name, type, this.#order, path);
    // The record that begins a group finds the group's fields in itself.
    if (source.types.includes(type)) return findTarget(type, name.slice(source.name.length + 1), path);
    return references.refer(name, refuse);
  }
}
