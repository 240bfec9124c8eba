// A field's form and rules in plain words, for someone who does not know the layout's keys.

import type { Conditions, RuleTests } from "../../spec/rule.ts";
import type { Total } from "../../spec/field.ts";
import type { Slot } from "../../structure/record_type.ts";
import { isNumberType } from "../../values/field.ts";
import { counted } from "../terminal/screen.ts";

type Words = string | false | undefined;

/** Unlike a message, a table cuts no list short. */
function valuesInWords(values: unknown): string {
  const all = [values].flat().map((value) => JSON.stringify(typeof value === "bigint" ? `${value}` : value));
  return all.length === 1 ? all[0]! : `one of ${all.join(", ")}`;
}

export function testsInWords({ required, equals, not, regex, min, max }: RuleTests): string[] {
  return given([
    required && "required",
    equals !== undefined && valuesInWords(equals),
    not !== undefined && `not ${valuesInWords(not)}`,
    regex && `matching ${typeof regex === "string" ? regex : regex.source}`,
    min !== undefined && `at least ${min}`,
    max !== undefined && `at most ${max}`,
  ]);
}

export function conditionsInWords(conditions: Conditions): string {
  return Object.entries(conditions).map(([field, wanted]) => {
    const isTests = typeof wanted === "object" && wanted !== null && !Array.isArray(wanted);
    const tests = testsInWords(isTests ? wanted as RuleTests : { equals: wanted as string });
    return `${field} is ${tests.join(" and ").replace("required", "not blank")}`;
  }).join(" and ");
}

/** How the value is spelled. */
export function formInWords({ field, signFrom, decimalsFrom }: Slot, isFixed: boolean): string[] {
  const { type, storage, pattern, picture, impliedDecimals, decimals, sign, alignRight, pad, width } = field!;
  const isPadded = isFixed && storage === "text" && width > 1 && (type === "string" || isNumberType(type));
  return given([
    storage !== "text" && storage,
    pattern?.source,
    picture && `picture ${picture}`,
    !!impliedDecimals && counted(impliedDecimals, "implied decimal"),
    !!decimals && counted(decimals, "decimal"),
    decimalsFrom && `decimals in ${decimalsFrom}`,
    signFrom
      ? `sign in ${signFrom.field}`
      : sign && isNumberType(type) && (sign === "none" ? "no sign" : `${sign} sign`),
    isPadded && alignRight !== isNumberType(type) && (alignRight ? "right-aligned" : "left-aligned"),
    isPadded && pad !== " " && `padded with ${valuesInWords(pad)}`,
    field!.trueTexts && `true is ${valuesInWords(field!.trueTexts)}`,
    field!.falseTexts && `false is ${valuesInWords(field!.falseTexts)}`,
  ]);
}

/** What the value must be. */
export function rulesInWords({ field, rules = {}, total, sequence }: Slot): string[] {
  const { checkDigit, sameAs, ascending } = rules;
  const method = checkDigit && given([
    checkDigit.method,
    checkDigit.weights && `weights ${checkDigit.weights.join(" ")}`,
    !!checkDigit.modulus && `modulus ${checkDigit.modulus}`,
  ]);
  return given([
    field!.optional && !rules.required && "optional",
    field!.values && valuesInWords([...field!.values]),
    ...testsInWords(rules),
    checkDigit &&
    `${checkDigit.of ? `check digit of ${checkDigit.of}` : "ends in a check digit"} (${method!.join(", ")})`,
    sameAs && `same as ${sameAs}`,
    ascending && `ascending${scopeInWords(ascending)}`,
    sequence && `counts up from 1${scopeInWords(sequence)}`,
    total && totalInWords(total),
    field!.default !== undefined && field!.default !== "" && `by default ${valuesInWords(field!.default)}`,
  ]);
}

function totalInWords({ count, sum, where, minus, per, absolute, wrap, ...scope }: Total): string {
  const share = (sums: Total["sum"], where: Conditions | undefined) => {
    const counts = count === "*" ? "all records" : [count].flat().join(", ");
    const what = sums ? `sum of ${[sums].flat().join(", ")}` : `count of ${counts}`;
    return where ? `${what} where ${conditionsInWords(where)}` : what;
  };
  return given([
    share(sum, where) + scopeInWords(scope),
    minus && `less the ${share(minus.sum ?? sum, minus.where)}`,
    !!per && `in blocks of ${per}`,
    absolute && "without its sign",
    wrap && "rightmost digits only",
  ]).join(", ");
}

function scopeInWords(scope: true | { readonly over?: string | undefined }): string {
  return scope !== true && scope.over !== undefined ? ` in each ${scope.over}` : "";
}

function given(words: readonly Words[]): string[] {
  return words.filter((one): one is string => !!one);
}
