// Builds the tests of one value: `required`, `regex`, `min` and the like.

import { LayoutError } from "../spec/errors.ts";
import type { CheckDigit, Rule } from "../spec/rule.ts";
import type { LayoutWarner } from "../spec/warnings.ts";
import { checkDigitsOf, splitCheckDigits } from "../structure/check_digit.ts";
import { valueMatches } from "../structure/choose.ts";
import { compare, isEmpty, matcherOf } from "../structure/compare.ts";
import type { Operand, RuleCondition, ValueTest } from "../structure/rules.ts";
import { trimBlanks } from "../text/codes.ts";
import { show, showChoices } from "../text/show.ts";
import { type Field, isNumberType } from "../values/field.ts";
import { doubtCompared, mildly } from "./compared_values.ts";
import { checkKeys, compileRegex, isObject, refuseKeys } from "./keys.ts";
import { nestedKeys } from "./nested_keys.ts";

export function fieldOf(operand: Operand): Field {
  return "source" in operand ? operand.field : operand.slot.field!;
}

/** A number has the leading zeros that it has in the file. */
export function digitsIn({ type, width }: Field, value: unknown): string {
  return isNumberType(type) && width < 100 ? `${value}`.padStart(width, "0") : `${value}`;
}

/** What `when` or `where` asks of one field: a value, a list of values, or tests. */
export function buildConditions(
  given: unknown,
  field: Field,
  path: string,
  warn: LayoutWarner | undefined,
): Pick<RuleCondition, "test" | "holds">[] {
  const spec = checkKeys<Rule>(isObject(given) ? given : { equals: given }, path, nestedKeys().tests);
  if (spec.equals !== undefined) doubtCompared(field, spec.equals, path, warn);
  doubtTests({ ...spec, equals: [] }, field, path, warn);
  return buildTests(spec, field, path).map((test) => ({
    test,
    holds: /equals|not/.test(test.key) ? test.passes : (value: unknown) => !isEmpty(value) && test.passes(value),
  }));
}

/** The same as one question. */
export function conditionOf(
  given: unknown,
  field: Field,
  path: string,
  warn: LayoutWarner | undefined,
): (value: unknown) => boolean {
  const all = buildConditions(given, field, path, warn).map(({ holds }) => holds);
  return all.length === 1 ? all[0]! : (value) => all.every((holds) => holds(value));
}

/** Warns of tests that cannot do what they seem to. */
export function doubtTests(spec: Rule, field: Field, path: string, warn: LayoutWarner | undefined): void {
  for (const key of ["equals", "not"] as const) {
    // A list may be shared with fields that hold more of it.
    const list = [spec[key] === undefined ? [] : spec[key]].flat().filter((one) => !field.values?.has(`${one}`));
    if (list.length === [spec[key]].flat().length) doubtCompared(field, list, `${path}.${key}`, mildly(warn));
  }
}

/** `find` gives the field that a name stands for. */
export function buildTests(spec: Rule, field: Field, path: string, find?: (name: string) => Operand): ValueTest[] {
  const tests: ValueTest[] = [];
  const add = (key: ValueTest["key"], expected: string, passes: ValueTest["passes"]) =>
    tests.push({ key, given: spec[key], passes, expected: () => expected });
  if (spec.required) {
    const mayHoldBlanks = field.spellings || !(field.trimStart || field.trimEnd);
    add("required", "a value", (value) => !isEmpty(mayHoldBlanks && value ? trimBlanks(`${value}`) : value));
  }
  if (spec.equals !== undefined) {
    const accepted = [spec.equals].flat();
    add(
      "equals",
      accepted.length > 8 && spec.description ? "another value" : showChoices(accepted),
      matcherOf(field, accepted),
    );
  }
  if (spec.not !== undefined) {
    const isRefused = matcherOf(field, [spec.not].flat());
    add("not", "another value", (value) => !isRefused(value));
  }
  if (spec.regex !== undefined) {
    const { source, flags } = compileRegex(spec.regex, false, `${path}.regex`);
    const regex = new RegExp(`^(?:${source})$`, flags.replace("m", ""));
    add("regex", `a match for ${show(source)}`, (value) => isEmpty(value) || valueMatches(regex, value));
  }
  for (const [key, words, side] of [["min", "least", 1], ["max", "most", -1]] as const) {
    const bound = spec[key];
    if (bound === undefined) continue;
    if (!isBound(field, bound)) {
      throw new LayoutError(`${path}.${key}`, `expected a value of type ${field.type}, found ${show(bound)}`);
    }
    add(key, `at ${words} ${show(bound)}`, (value) => isEmpty(value) || compare(field, value, bound) * side >= 0);
  }
  if (spec.checkDigit) tests.push(checkDigitTest(spec.checkDigit, field, `${path}.checkDigit`, find!));
  if (spec.sameAs !== undefined) {
    tests.push({
      key: "sameAs",
      other: find!(spec.sameAs),
      passes: (value, other) =>
        value === other ||
        (isEmpty(value) || isEmpty(other)
          ? isEmpty(value) && isEmpty(other)
          : compare(field, value, other) === 0 || trimBlanks(`${value}`) === trimBlanks(`${other}`)),
      expected: (_, other) => `${isEmpty(other) ? "a blank" : show(other)}, as in ${show(spec.sameAs)}`,
    });
  }
  return tests;
}

function isBound({ type }: Field, bound: number | string): boolean {
  if (isNumberType(type)) return /^-?\d+(\.\d+)?(e[-+]\d+)?$/.test(`${bound}`);
  if (type === "datetime") return !Number.isNaN(+new Date(bound));
  const form = type === "date" ? /^\d{4}-\d\d-\d\d$/ : type === "time" ? /^\d\d:\d\d:\d\d/ : /^/;
  return typeof bound === "string" && type !== "boolean" && form.test(bound);
}

function checkDigitTest(given: CheckDigit, field: Field, path: string, find: (name: string) => Operand): ValueTest {
  const spec = checkKeys<CheckDigit>(given, path, nestedKeys().checkDigit);
  const { method, weights } = spec;
  if (!method && !weights) throw new LayoutError(path, 'expected "method" or "weights"');
  if (method && method !== "remainder") {
    const others = ["weights", "modulus", "fromRight", "outcomes", ...method === "iban" ? ["of"] : []];
    refuseKeys(spec, path, others, `does not go with "${method}"`);
  }
  const other = spec.of === undefined ? undefined : find(spec.of);
  const otherField = other && fieldOf(other);
  const areStrings = otherField?.type === "string" && field.type === "string";
  const partsOf = (value: unknown, text: unknown): [text: string, digits: string] =>
    otherField ? [digitsIn(otherField, text), digitsIn(field, value)] : splitCheckDigits(digitsIn(field, value), spec);
  return {
    key: "checkDigit",
    ...other && { other },
    passes(value, covered) {
      if (isEmpty(other ? covered : value)) return true;
      if (areStrings) return checkDigitsOf(covered as string, spec) === value;
      const [text, digits] = partsOf(value, covered);
      return checkDigitsOf(text, spec) === digits;
    },
    expected(value, covered) {
      const [text] = partsOf(value, covered);
      const digits = checkDigitsOf(text, spec);
      return digits ? `the check digit ${show(digits)} for ${show(text)}` : `digits with a check digit`;
    },
  };
}
