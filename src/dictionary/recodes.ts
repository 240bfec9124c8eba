// The two things that set-up programs do to values after reading them: they blank some codes, and they move the point.

import { type Draft, type Missing, type Range, timesTenTo, type Variable } from "./draft.ts";
import { DictionaryError } from "./errors.ts";
import type { Tokens } from "./tokens.ts";

const MOST_POWER = 30;

export interface Scaling {
  variables: Variable[];
  power: number;
}

/** Takes `x = x / 100`, `x = (x * 0.01)` and `x = 100 * x`, for any power of ten. */
export function takeScaling(tokens: Tokens, draft: Draft): Scaling | undefined {
  const name = tokens.peek();
  const isEnclosed = tokens.peek(2) === "(" && tokens.peek(6) === ")";
  const [left, operator, right] = [2, 3, 4].map((n) => tokens.peek(isEnclosed ? n + 1 : n));
  const factor = left === name && /^[*/]$/.test(operator!) ? right : right === name && operator === "*" ? left : "";
  const exponent = /^1e(.*)/.exec(Number(factor).toExponential())?.[1];
  const variables = draft.named(name);
  const areNumbers = variables.length > 0 && variables.every(({ kind }) => kind !== "text" && kind !== "date");
  if (tokens.peek(1) !== "=" || tokens.peek(isEnclosed ? 7 : 5) !== "" || !exponent || !areNumbers) return undefined;
  return { variables, power: operator === "/" ? -exponent : +exponent };
}

export function scale({ variables, power }: Scaling): void {
  for (const variable of variables) {
    variable.powerOfTen = (variable.powerOfTen ?? 0) + power;
    if (Math.abs(variable.powerOfTen) > MOST_POWER) {
      throw new DictionaryError(variable.line, `expected a number that is scaled by at most ${MOST_POWER} places`);
    }
    if (variable.blank !== undefined) variable.blank = timesTenTo(variable.blank, power);
    // Codes that were named before this statement were not yet scaled.
    variable.missing &&= variable.missing.map((item) =>
      typeof item === "string" ? item : { ...item, from: timesTenTo(item.from, power), to: timesTenTo(item.to, power) }
    );
  }
}

/** The variables to which a statement assigns, under whatever test. */
export function assignedBy({ all }: Tokens, draft: Draft): Variable[] {
  // In a test, a name follows a parenthesis, an operator or IF.
  const comparing = /^([-+*/(&|,<>=]|if|and|or|not)$/i;
  const target = all.find((_, n) => all[n + 1]?.text === "=" && !comparing.test(all[n - 1]?.text ?? ""));
  return target ? draft.named(target.text) : [];
}

/** The values of the variable for which the rest of the tokens hold. Undefined if it is not that simple a test. */
export function valuesMeeting(tokens: Tokens, name: string): Missing[] | undefined {
  const values: Missing[] = [];
  if (bindsOrFirst(tokens)) return undefined;
  do {
    let found = comparison(tokens, name);
    while (found && tokens.match(/^(and|&)$/)) found = both(found, comparison(tokens, name));
    if (!found) return undefined;
    for (const value of found) values.push(value);
  } while (tokens.match(/^(or|\|)$/));
  return tokens.isDone ? values : undefined;
}

/** As in `(a OR b) AND c`. Elsewhere parentheses change nothing, and are passed over. */
function bindsOrFirst(tokens: Tokens): boolean {
  const words = tokens.all.slice(tokens.at).map((_, n) => tokens.peek(n));
  let depth = 0;
  return words.some((word) => /^(and|&)$/.test(word)) &&
    words.some((word) => (depth += word === "(" ? 1 : word === ")" ? -1 : 0) > 0 && /^(or|\|)$/.test(word));
}

/** A quoted text or a number. */
export function oneValue(tokens: Tokens): Missing | undefined {
  const value = tokens.quoted() ?? tokens.number();
  return typeof value === "number" ? { from: value, to: value } : value;
}

function comparison(tokens: Tokens, name: string): Missing[] | undefined {
  while (tokens.take("("));
  const isList = tokens.take("inlist", "(", name, ",") || tokens.take(name, "in", "(");
  const found = isList ? list(tokens) : tokens.take(name) ? bound(tokens) : undefined;
  while (tokens.take(")"));
  return found;
}

function list(tokens: Tokens): Missing[] | undefined {
  const values: Missing[] = [];
  while (!tokens.take(")")) {
    const value = oneValue(tokens);
    if (value === undefined) return undefined;
    values.push(value);
    tokens.take(",");
  }
  return values;
}

function bound(tokens: Tokens): Missing[] | undefined {
  const operator = tokens.match(/^(==?|eq|[<>]=?|[lg][te])$/)?.[0];
  const value = oneValue(tokens);
  if (!operator || value === undefined) return undefined;
  if (/^(=|eq)/.test(operator)) return [value];
  if (typeof value === "string") return undefined;
  const isOpen = /^([<>]|.t)$/.test(operator);
  const isAbove = /^[>g]/.test(operator);
  return [isAbove ? { ...value, to: Infinity, fromOpen: isOpen } : { ...value, from: -Infinity, toOpen: isOpen }];
}

/** Only a lower bound with an upper one. */
function both(first: Missing[], second: Missing[] | undefined): Missing[] | undefined {
  const ranges = [...first, ...second ?? []].filter((item): item is Range => typeof item !== "string");
  const [lower, upper] = [ranges.find(({ to }) => to === Infinity), ranges.find(({ from }) => from === -Infinity)];
  return lower && upper && ranges.length === 2 ? [{ ...upper, ...lower, to: upper.to }] : undefined;
}
