// The two things that set-up programs do to values after reading them: they blank some codes, and they divide.

import type { Draft, Missing, Range } from "./draft.ts";
import type { Tokens } from "./tokens.ts";

/** Takes `x = x / 100`, which is the same as two implied decimals. */
export function takeDivision(tokens: Tokens, draft: Draft): boolean {
  const name = tokens.peek();
  const divides = tokens.peek(1) === "=" && tokens.peek(2) === name && tokens.peek(3) === "/" && tokens.peek(5) === "";
  const zeros = /^1(0{1,20})$/.exec(tokens.peek(4))?.[1];
  const variables = draft.named(name);
  const fits = variables.every(({ kind, decimals }) => kind !== "text" && kind !== "date" && !decimals);
  if (!divides || !zeros || variables.length === 0 || !fits) return false;
  for (const variable of variables) {
    const scale = 10 ** zeros.length;
    // Codes that were named before this statement were not yet divided.
    const missing = variable.missing?.map((item) =>
      typeof item === "string" ? item : { ...item, from: item.from / scale, to: item.to / scale }
    );
    Object.assign(variable, { kind: "number", decimals: zeros.length, missing });
  }
  return true;
}

/** The values of the variable for which the rest of the tokens hold. Undefined if it is not that simple a test. */
export function valuesMeeting(tokens: Tokens, name: string): Missing[] | undefined {
  const values: Missing[] = [];
  do {
    let found = comparison(tokens, name);
    while (found && tokens.match(/^(and|&)$/)) found = both(found, comparison(tokens, name));
    if (!found) return undefined;
    for (const value of found) values.push(value);
  } while (tokens.match(/^(or|\|)$/));
  return tokens.isDone ? values : undefined;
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
