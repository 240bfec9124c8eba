// Checks the keys of one object of a spec.

import { LayoutError } from "../spec/errors.ts";
import { show, showChoices } from "../text/show.ts";

/** What a key's value must be, in words and as a test. The JSON Schema is made from `parts`. */
export type Rule = readonly [expected: string, test: (value: unknown) => boolean, parts?: RuleParts];
export type RuleParts = { minimum: number; maximum: number } | { enum: unknown[] } | { anyOf: Rule[] };
export type Rules = Readonly<Record<string, Rule>>;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isString(value: unknown): value is string {
  return typeof value === "string";
}

export const ANYTHING: Rule = ["a value", () => true];
export const BOOLEAN: Rule = ["true or false", (value) => typeof value === "boolean"];
export const FUNCTION: Rule = ["a function", (value) => typeof value === "function"];
export const NUMBER: Rule = ["a number", Number.isFinite];
export const OBJECT: Rule = ["an object", isObject];
export const STRING: Rule = ["a string", isString];
export const TEXT: Rule = ["a string that is not empty", (value) => isString(value) && value !== ""];
export const LIST: Rule = ["a list that is not empty", (value) => Array.isArray(value) && value.length > 0];
export const STRINGS: Rule = ["a list of strings", (value) => Array.isArray(value) && [...value].every(isString)];
export const SOME_STRINGS: Rule = ["a list of one or more strings", (value) => LIST[1](value) && STRINGS[1](value)];
export const REGEX: Rule = ["a string, or a RegExp", (value) => isString(value) || value instanceof RegExp];
export const CHARACTER: Rule = ["one character", (value) => isString(value) && /^\P{Cs}$/u.test(value) && !value[1]];
export const MATCH_VALUES: Rule = [
  "a string, number, boolean or null, or a list of them",
  (value) => {
    const values = [value].flat();
    return values.length > 0 && values.every((one) => one === null || /^(string|number|boolean)/.test(typeof one));
  },
];

/** The largest position or count. It keeps every sum of them an exact integer. */
const MOST = 2 ** 30;

export function integer(least: number, most = MOST): Rule {
  const expected = `a whole number from ${least}${most === MOST ? "" : ` to ${most}`}`;
  const test = (value: unknown) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most;
  return [expected, test, { minimum: least, maximum: most }];
}

export function oneOf(...values: unknown[]): Rule {
  return [showChoices(values), (value) => values.includes(value), { enum: values }];
}

export function either(first: Rule, second: Rule): Rule {
  return [`${first[0]}, or ${second[0]}`, (value) => first[1](value) || second[1](value), { anyOf: [first, second] }];
}

export function pathTo(path: string, key: string): string {
  return path === "" ? key : `${path}.${key}`;
}

/** A copy of the object without its undefined keys, once every key is known and every value passes. */
export function checkKeys<Spec>(object: unknown, path: string, rules: Rules): Spec {
  if (!isObject(object)) throw new LayoutError(path, `expected an object, found ${show(object)}`);
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  for (const [key, value] of entries) {
    if (!Object.hasOwn(rules, key)) {
      throw new LayoutError(pathTo(path, key), `found an unknown key${keyAdvice(key, Object.keys(rules))}`);
    }
    const [expected, test] = rules[key]!;
    if (test(value)) continue;
    const odd = Array.isArray(value) && expected.includes("strings") ? value.findIndex((item) => !isString(item)) : -1;
    const found = odd < 0 ? show(value) : `${show((value as unknown[])[odd])} in it`;
    throw new LayoutError(pathTo(path, key), `expected ${expected}, found ${found}`);
  }
  return Object.fromEntries(entries.map(([key, value]) => [key, Array.isArray(value) ? [...value] : value])) as Spec;
}

export function checkOptionNames(options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new TypeError(`Cannot use the option ${show(unknown)}${keyAdvice(unknown, known)}`);
  for (const [key, value] of Object.entries(options)) {
    if (!/^on[A-Z]/.test(key) || value === undefined || typeof value === "function") continue;
    throw new TypeError(`Cannot use "${key}" as it must be a function: current value is ${show(value)}`);
  }
}

/** The keys that have a value, each after a prefix. */
export function keysOf(object: object, prefix: string): string[] {
  return Object.entries(object).flatMap(([key, value]) => value === undefined ? [] : prefix + key);
}

/** Refuses the first of the keys that the spec has. */
export function refuseKeys(spec: object, path: string, keys: readonly string[], why: string): void {
  const key = keys.find((key) => key in spec);
  if (key !== undefined) throw new LayoutError(pathTo(path, key), `found a key that ${why}`);
}

/** What other libraries call our keys and options. */
const OTHER_NAMES: Record<string, string> = {
  optional: "nullable allownull",
  width: "length len size",
  start: "offset position pos from",
  pattern: "format dateformat mask",
  impliedDecimals: "scale",
  values: "enum choices",
  min: "minimum",
  max: "maximum",
  nulls: "null na navalues missing",
  delimiter: "separator sep",
  eol: "newline linebreak lineterminator",
  skipLines: "skip skiprows fromline",
  skipTrailingLines: "skipfooter",
  skipBlankLines: "skipemptylines",
  encoding: "charset",
  fields: "columns",
  select: "usecols columns",
  decode: "transform parse cast",
};

function keyAdvice(key: string, known: readonly string[]): string {
  const plain = key.toLowerCase().replaceAll("_", "");
  const ours = known.find((name) => OTHER_NAMES[name]?.split(" ").includes(plain));
  if (ours) return `; here that is ${show(ours)}`;
  if (/^(limit|nrows|preview|maxrows)$/.test(plain)) return "; to stop early, break out of the loop";
  if (/^(min|max).*len/.test(plain) && known.includes("regex")) return '; "regex" can check such a rule';
  return suggestion(key, known);
}

/** The end of a message that offers the nearest name, or else all of them. */
export function suggestion(name: string, known: readonly string[]): string {
  const nearest = nearestName(name, known);
  return nearest === undefined ? `; expected ${showChoices(known)}` : `; the nearest is ${show(nearest)}`;
}

export function nearestName(name: string, known: readonly string[]): string | undefined {
  let nearest: string | undefined;
  let best = Math.min(3, Math.ceil(name.length / 3)) + 1;
  for (const candidate of known.slice(0, 1000)) {
    const distance = editDistance(name.slice(0, 40).toLowerCase(), candidate.slice(0, 40).toLowerCase());
    if (distance < best) [nearest, best] = [candidate, distance];
  }
  return nearest;
}

function editDistance(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_, j) => j);
  for (let i = 0; i < from.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < to.length; j++) {
      row.push(Math.min(row[j]! + 1, above[j + 1]! + 1, above[j]! + (from[i] === to[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[to.length]!;
}

/** JavaScript moves such keys to the front of an object. */
export function isIndexLike(name: string): boolean {
  return /^(0|[1-9]\d{0,9})$/.test(name) && Number(name) < 2 ** 32 - 1;
}

export function compileRegex(regex: string | RegExp, anchored: boolean, path: string): RegExp {
  const flags = typeof regex === "string" ? "" : regex.flags.replace(/[gy]/g, "");
  try {
    return new RegExp(regex, anchored ? `${flags}y` : flags);
  } catch {
    throw new LayoutError(path, `expected a regular expression, found ${show(regex)}`);
  }
}

/** Its letters and digits alone, in lower case and without accents. */
export function bareName(name: string): string {
  return name.normalize("NFD").toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}
