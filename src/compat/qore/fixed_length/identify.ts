// FixedLengthUtil's order of trying record types.

import { codePointsOf, utf8BytesOf } from "../../positions.ts";
import { ruleHolds } from "../rules.ts";
import type { FixedType } from "./spec.ts";
import type { FixedLengthRule } from "./types.ts";

export function rulesHold(rules: readonly FixedLengthRule[], line: string): boolean {
  const positions = codePointsOf(line);
  for (const rule of rules) {
    if (!ruleHolds(rule, positions.cut(rule.pos, rule.regex ? undefined : rule.pos + rule.len))) return false;
  }
  return true;
}

/** The first type whose rules hold; those as long as the line go first. */
export function typeByRules(types: readonly FixedType[], line: string, holds = rulesHold): FixedType | undefined {
  const { length } = codePointsOf(line);
  for (const type of types) if (type.rules.length > 0 && type.length === length && holds(type.rules, line)) return type;
  return types.find((type) => type.rules.length > 0 && type.length !== length && holds(type.rules, line));
}

/**
 * The types without rules that are as long as the line. Qore measures it in bytes but cuts it in characters,
 * so its way is a fallback for the lines where that does no harm: those with only ASCII before the last field.
 */
export function typesByLength(types: readonly FixedType[], line: string): FixedType[] {
  const ofLength = (length: number) => types.filter((type) => type.rules.length === 0 && type.length === length);
  const found = ofLength(codePointsOf(line).length);
  if (found.length > 0) return found;
  const firstWide = line.search(/[\u0080-\uffff]/);
  return ofLength(utf8BytesOf(line).length).filter((type) => type.fields.at(-1)!.start <= firstWide);
}
