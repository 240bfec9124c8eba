// The lists of variables and of values that several commands take.

import type { Draft, Missing, Variable } from "../draft.ts";
import { oneValue } from "../recodes.ts";
import type { Tokens } from "../tokens.ts";

export interface VariableList {
  variables: Variable[];
  /** False if a range ends in a variable that is not in the file, so that what it takes in is not known. */
  isKnown: boolean;
}

/** `a b c TO f`, where TO follows the order of `all`. */
export function takeVariables(tokens: Tokens, draft: Draft, all: readonly Variable[]): VariableList {
  const variables = new Set<Variable>();
  const place = (name: string) => all.indexOf(draft.named(name)[0]!);
  let isKnown = true;
  while (tokens.isAtName && tokens.peek() !== "into") {
    const first = tokens.next();
    let span: readonly { name: string }[] = /^all$/i.test(first) ? all : [{ name: first }];
    if (tokens.take("to") && !tokens.isDone) {
      const [from, to] = [place(first), place(tokens.next())];
      // Variables that the program makes come after those of the file.
      span = from < 0 ? [] : all.slice(from, to < 0 ? undefined : to + 1);
      isKnown &&= from < 0 ? to < 0 : from <= to;
    }
    for (const { name } of span) draft.named(name).forEach((variable) => variables.add(variable));
    tokens.take(",");
  }
  return { variables: [...variables], isKnown };
}

/** Values and ranges, up to whatever else comes. */
export function takeValues(tokens: Tokens): Missing[] {
  const values: Missing[] = [];
  for (;;) {
    const value = tokens.match(/^lo(w|west)?$/) ? { from: -Infinity, to: -Infinity } : oneValue(tokens);
    if (value === undefined) return values;
    if (typeof value !== "string" && tokens.take("thru")) {
      const end = tokens.match(/^hi(gh|ghest)?$/) ? Infinity : tokens.number() ?? NaN;
      [value.from, value.to] = [Math.min(value.from, end), Math.max(value.from, end)];
    }
    values.push(value);
    tokens.take(",");
  }
}
