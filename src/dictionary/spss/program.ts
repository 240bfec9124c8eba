// SPSS syntax: the command that reads the file, and those that describe its variables.

import { Draft, type Missing, VALUE_LABELS, type Variable } from "../draft.ts";
import { DictionaryError } from "../errors.ts";
import { oneValue, takeDivision } from "../recodes.ts";
import type { Tokens } from "../tokens.ts";
import { spssCommands } from "./commands.ts";
import { readDataList } from "./data_list.ts";
import { readGetData } from "./get_data.ts";

const CHANGES = /^(recode|compute|if|do|select|rename|delete|count|autorecode|alter|include|insert|filter|sample)$/;
const MOVES = /^(reread|repeating|loop|define)$/;

export function readSpss(lines: readonly string[]): Draft {
  const draft = new Draft();
  draft.pointIsNull = true;
  draft.keys = { unit: "byte" };
  const commands = [...spssCommands(lines)];
  readPositions(commands, draft);
  const all = draft.types.flatMap((type) => type.variables);
  let isConditional = false;
  for (const tokens of commands) {
    tokens.at = 0;
    isConditional = tokens.peek() === "do" || (isConditional && tokens.peek() !== "end");
    if (takeCommand(tokens, /^var\w* lab/)) readLabels(tokens, draft);
    else if (takeCommand(tokens, /^mis\w* val/)) readMissing(tokens, draft, all);
    else if (takeCommand(tokens, /^(val\w* lab|add val)/)) draft.note(VALUE_LABELS);
    else if (CHANGES.test(tokens.peek()) && (isConditional || !takeRecode(tokens, draft, all))) {
      draft.leaveOut(`${tokens}`, tokens.all[0]!.line);
    }
  }
  return draft;
}

/** Commands have two words, which may be shortened. */
function takeCommand(tokens: Tokens, words: RegExp): boolean {
  const isNext = words.test(`${tokens.peek()} ${tokens.peek(1)}`);
  if (isNext) tokens.at += 2;
  return isNext;
}

function readPositions(commands: readonly Tokens[], draft: Draft): void {
  let key: { start: number; width: number } | undefined;
  let awaitsFields = true;
  let justRead = false;
  for (const tokens of commands) {
    const { line } = tokens;
    // A stray period has cut the list of fields in two.
    if (justRead && tokens.isAtName && /^\d+ -$/.test(`${tokens.peek(1)} ${tokens.peek(2)}`)) {
      throw new DictionaryError(line, "found fields after the period that ends DATA LIST");
    }
    if (MOVES.test(tokens.peek()) && (awaitsFields || /^re/.test(tokens.peek()))) throw tokens.unexpected("DATA LIST");
    justRead = takeCommand(tokens, /^(data list|get data)$/);
    if (justRead) {
      if (!awaitsFields) throw new DictionaryError(line, "found a second list of fields; keep only one file's");
      (tokens.peek(-1) === "list" ? readDataList : readGetData)(tokens, draft);
      awaitsFields = false;
    } else if (takeCommand(tokens, /^file handle$/)) {
      draft.recordLength = Math.floor(Number(tokens.setting("lrecl"))) || undefined;
    } else if (takeCommand(tokens, /^file type$/)) {
      if (!tokens.skipPast("record")) throw tokens.unexpected("RECORD");
      while (!tokens.isDone && !tokens.isAtInteger) tokens.at++;
      key = tokens.columns();
    } else if (key && takeCommand(tokens, /^record type$/)) {
      draft.newType({ ...key, values: recordCodes(tokens) });
      awaitsFields = true;
    }
  }
}

function recordCodes(tokens: Tokens): string[] {
  const values: string[] = [];
  do {
    values.push(tokens.quoted() ?? `${tokens.integer("the code of a record type")}`);
    tokens.take(",");
  } while (tokens.isAtInteger || tokens.peek() === '"');
  return values;
}

function readLabels(tokens: Tokens, draft: Draft): void {
  while (!tokens.isDone) {
    const name = tokens.next();
    let label = tokens.quoted();
    while (label !== undefined && tokens.take("+")) label += tokens.quoted() ?? "";
    if (label !== undefined) draft.label(name, label);
  }
}

/** `a b c TO f`, where TO follows the order of the file. */
function takeVariables(tokens: Tokens, draft: Draft, all: readonly Variable[]): string[] {
  let names: string[] = [];
  while (tokens.isAtName) {
    const first = tokens.next();
    const last = tokens.take("to") && !tokens.isDone ? tokens.next() : undefined;
    const place = (name: string) => all.indexOf(draft.named(name)[0]!);
    const span = /^all$/i.test(first) ? all : last ? all.slice(place(first), place(last) + 1) : [{ name: first }];
    names = [...new Set(names.concat(span.map(({ name }) => name)))];
    tokens.take(",");
  }
  return names;
}

/** Values and ranges, up to whatever else comes. */
function takeValues(tokens: Tokens): Missing[] {
  const values: Missing[] = [];
  for (;;) {
    const value = tokens.match(/^lo(west)?$/) ? { from: -Infinity, to: -Infinity } : oneValue(tokens);
    if (value === undefined) return values;
    if (typeof value !== "string" && tokens.take("thru")) {
      value.to = tokens.match(/^hi(ghest)?$/) ? Infinity : tokens.number() ?? NaN;
    }
    values.push(value);
    tokens.take(",");
  }
}

function readMissing(tokens: Tokens, draft: Draft, all: readonly Variable[]): void {
  while (!tokens.isDone) {
    const { line } = tokens;
    if (tokens.take("/") && tokens.isDone) break;
    const names = takeVariables(tokens, draft, all);
    const values = tokens.take("(") ? takeValues(tokens) : [];
    if (!tokens.take(")")) return draft.leaveOut("MISSING VALUES", line);
    // A later declaration replaces an earlier one.
    for (const variable of names.flatMap((name) => draft.named(name))) variable.missing = [...values];
  }
}

/** Takes `COMPUTE x = x / 100` and `RECODE x (9 = SYSMIS)`. */
function takeRecode(tokens: Tokens, draft: Draft, all: readonly Variable[]): boolean {
  if (tokens.take("compute")) return takeDivision(tokens, draft);
  const found: [string[], Missing[]][] = [];
  for (let goesOn = tokens.take("recode"); goesOn; goesOn = tokens.take("/") && !tokens.isDone) {
    const names = takeVariables(tokens, draft, all);
    while (tokens.take("(")) {
      found.push([names, takeValues(tokens)]);
      if (!tokens.take("=", "sysmis", ")")) return false;
    }
  }
  if (!tokens.isDone) return false;
  for (const [names, values] of found) names.forEach((name) => draft.addMissing(name, values));
  return true;
}
