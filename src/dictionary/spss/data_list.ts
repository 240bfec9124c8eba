// DATA LIST, with columns (`a b 1-4 (A)`) or with a list of formats (`a b (2X, 2F3.1)`).

import { show } from "../../text/show.ts";
import type { Draft } from "../draft.ts";
import { DictionaryError, noPosition, severalLines } from "../errors.ts";
import { repeated } from "../format_lists.ts";
import { numberedNames, type Tokens } from "../tokens.ts";
import { FORMAT, type Format, formatOf, variableOf } from "./formats.ts";

type Step = Format | ((column: number) => number);

const MOST_NESTING = 20;

export function readDataList(tokens: Tokens, draft: Draft): void {
  readOptions(tokens, draft);
  let column = 1;
  while (!tokens.isDone) {
    if (tokens.take("/") && tokens.isDone) break;
    if (tokens.peek(-1) === "/" && column > 1) throw severalLines(tokens.line);
    const { line } = tokens;
    const names = takeNames(tokens);
    if (!tokens.isAtInteger && tokens.peek() !== "(") throw noPosition(line, names[0]!);
    const steps = tokens.isAtInteger ? columnSteps(tokens, names.length) : listSteps(tokens, 0);
    const formats = steps.filter((step) => typeof step !== "function").length;
    if (formats !== names.length) {
      throw new DictionaryError(line, `expected ${names.length} formats from ${show(names[0])} on, found ${formats}`);
    }
    let done = 0;
    for (const step of steps) {
      if (typeof step === "function") column = step(column);
      else column += draft.add(variableOf(names[done++]!, column, step, line, draft)).width;
    }
  }
}

function readOptions(tokens: Tokens, draft: Draft): void {
  while (!tokens.take("/")) {
    const { line } = tokens;
    const [option] = tokens.match(/^(file|encoding|records|skip|end|fixed|table|notable)$/) ?? [];
    // Some programs that write this command leave out the slash.
    if (!option && /^\d+$/.test(tokens.peek(1))) return;
    if (!option) throw tokens.unexpected('FIXED columns, which begin after "/"');
    if (/^(fixed|.*table)$/.test(option)) continue;
    tokens.take("=");
    const value = tokens.next();
    if (option === "records" && Number(value) !== 1) throw severalLines(line);
    if (option === "skip") draft.keys = { ...draft.keys, skipLines: Number(value) };
    if (option === "encoding") draft.keys = { ...draft.keys, encoding: value };
  }
  if (tokens.isAtInteger && tokens.integer() !== 1) throw severalLines(tokens.line);
}

function takeNames(tokens: Tokens): string[] {
  const names: string[] = [];
  do {
    const name = tokens.name();
    const more = tokens.take("to") ? numberedNames(name, tokens.name(), tokens.line) : [name];
    for (const one of repeated(more, 1, names.length, tokens.line)) names.push(one);
    tokens.take(",");
  } while (tokens.isAtName);
  return names;
}

/** Several names share the columns evenly. */
function columnSteps(tokens: Tokens, count: number): Step[] {
  const { line } = tokens;
  const columns = tokens.columns();
  const format = { type: "f", width: columns.width / count, decimals: 0 };
  if (!Number.isInteger(format.width)) {
    throw new DictionaryError(line, `cannot share ${columns.width} columns evenly among ${count} variables`);
  }
  if (tokens.take("(")) {
    const whole = tokens.match(FORMAT);
    if (whole && Number(whole[3]) !== format.width) {
      throw new DictionaryError(line, `expected a format ${format.width} wide, found ${show(whole[0])}`);
    }
    if (whole) Object.assign(format, formatOf(whole));
    else format.type = tokens.match(/^[a-z]+$/)?.[0] ?? "f";
    tokens.take(",");
    if (tokens.isAtInteger) format.decimals = tokens.integer();
    tokens.expect(")");
  }
  tokens.take(",");
  return [() => columns.start, ...repeated([format], count, 0, line)];
}

function listSteps(tokens: Tokens, depth: number): Step[] {
  if (depth > MOST_NESTING) throw new DictionaryError(tokens.line, `expected at most ${MOST_NESTING} nested lists`);
  const steps: Step[] = [];
  tokens.expect("(");
  while (!tokens.take(")")) {
    if (tokens.peek() === "/") throw severalLines(tokens.line);
    const times = tokens.isAtInteger ? tokens.integer() : 1;
    const inner = tokens.peek() === "(" ? listSteps(tokens, depth + 1) : oneItem(tokens);
    for (const step of repeated(inner, times, steps.length, tokens.line)) steps.push(step);
    tokens.take(",");
  }
  return steps;
}

/** `T20` goes to a column, and `3X` skips three. */
function oneItem(tokens: Tokens): Step[] {
  const [, tab, skip] = tokens.match(/^(?:t(\d+)|(\d*)x)$/) ?? [];
  if (tab) return [() => Number(tab)];
  if (skip !== undefined) return [(column) => column + Number(skip || 1)];
  const format = tokens.match(FORMAT);
  if (!format) throw tokens.unexpected('a format such as "F8.2" or "A10"');
  return repeated([formatOf(format)], Number(format[1] || 1), 0, tokens.line);
}
