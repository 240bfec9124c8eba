// A Stata dictionary or do-file: the command that reads the file, and those that describe its variables.

import { Draft, type Missing, VALUE_LABELS, type Variable } from "../draft.ts";
import { DictionaryError } from "../errors.ts";
import { takeDivision, valuesMeeting } from "../recodes.ts";
import type { Tokens } from "../tokens.ts";
import { DictionaryBody, infixVariables } from "./fields.ts";
import { stataStatements } from "./statements.ts";

const CHANGES = /^(replace|recode|mvdecode|gen(erate)?|egen|drop|keep|rename|destring|encode|do|run|include|for.*)$/;

/** The fields of one `infix`, and the records that the statement after it keeps. */
interface Pass {
  variables: Variable[];
  line: number;
  keeps?: { name: string; value: string };
}

export function readStata(lines: readonly string[]): Draft {
  const draft = new Draft();
  draft.pointIsNull = true;
  draft.keys = { unit: "byte" };
  const statements = stataStatements(lines);
  const passes: Pass[] = [];
  const others: Tokens[] = [];
  for (const tokens of statements) {
    while (tokens.match(/^(qui(et(ly)?)?|cap(ture)?|noi(sily)?|:)$/));
    const { line } = tokens;
    const isInfix = tokens.take("infix");
    if (tokens.take("dictionary") || tokens.take("infile", "dictionary")) {
      readBraces(tokens, statements, isInfix, draft);
      return draft;
    }
    if ((isInfix || tokens.take("infile")) && tokens.peek() === "using") {
      throw new DictionaryError(line, "found a program that reads its fields from another file; use that .dct file");
    }
    const pass = passes.at(-1);
    if (isInfix) passes.push({ variables: infixVariables(tokens, draft), line });
    else if (tokens.peek(-1) === "infile") {
      throw new DictionaryError(line, "expected columns, which infile has none of");
    } else if (!pass || pass.keeps || !takeKept(tokens, pass)) others.push(tokens);
    if (isInfix && tokens.skipPast("if")) takeKeptValue(tokens, passes.at(-1)!, "==");
  }
  addPasses(passes, draft);
  describe(others, draft);
  return draft;
}

/** What follows the closing brace is data, or remarks. */
function readBraces(first: Tokens, statements: Iterator<Tokens>, isInfix: boolean, draft: Draft): void {
  const body = new DictionaryBody(draft);
  let isOpen = false;
  for (let tokens: Tokens | undefined = first; tokens; tokens = statements.next().value) {
    isOpen ||= tokens.skipPast("{");
    if (isInfix) infixVariables(tokens, draft).forEach((variable) => draft.add(variable));
    else body.take(tokens);
    if (tokens.take("}")) return;
    if (!tokens.isDone) throw tokens.unexpected("a field");
  }
  throw new DictionaryError(first.line, 'found a dictionary that no "}" closes');
}

/** Takes `keep if kind == "H"` or `drop if kind != "H"`. */
function takeKept(tokens: Tokens, pass: Pass): boolean {
  const { at } = tokens;
  const operator = tokens.take("keep", "if") ? "==" : tokens.take("drop", "if") ? "!=" : undefined;
  if (operator && takeKeptValue(tokens, pass, operator)) return true;
  tokens.at = at;
  return false;
}

function takeKeptValue(tokens: Tokens, pass: Pass, operator: string): boolean {
  const name = tokens.peek();
  const isValue = /^("|\d+)$/.test(tokens.peek(2)) && /^,?$/.test(tokens.peek(3));
  if (!isValue || !tokens.take(name, operator)) return false;
  pass.keeps = { name, value: tokens.next() };
  return true;
}

/** A hierarchical file is read once for each record type. */
function addPasses(passes: readonly Pass[], draft: Draft): void {
  for (const { variables, line, keeps } of passes) {
    const key = variables.find(({ name }) => name.toLowerCase() === keeps?.name);
    if (passes.length === 1) {
      if (keeps) draft.leaveOut(`keep if ${keeps.name} == ${keeps.value}`, line);
    } else if (key) draft.newType({ start: key.start, width: key.width, values: [keeps!.value] });
    else throw new DictionaryError(line, 'found several infix commands, and no test such as keep if kind == "H"');
    variables.forEach((variable) => draft.add(variable));
  }
}

function describe(statements: readonly Tokens[], draft: Draft): void {
  for (const tokens of statements) {
    const [command, second] = [tokens.peek(), tokens.peek(1)];
    if (/^la(b(el)?)?$/.test(command) && second.startsWith("var")) {
      const [, , name, label] = tokens.all.slice(tokens.at);
      if (name && label?.isQuoted) draft.label(name.text, label.text);
    } else if (/^la(b(el)?)?$/.test(command) && second.startsWith("de")) draft.note(VALUE_LABELS);
    else if (CHANGES.test(command) && !takeRecode(tokens, draft)) draft.leaveOut(`${tokens}`, tokens.all[0]!.line);
  }
}

/** Takes `replace x = x / 100`, `replace x = . if x == 9` and `mvdecode x y, mv(8 9)`. */
function takeRecode(tokens: Tokens, draft: Draft): boolean {
  let names: string[] = [];
  let missing: Missing[] | undefined;
  if (tokens.take("replace")) {
    if (takeDivision(tokens, draft)) return true;
    names = [tokens.peek()];
    const blanks = tokens.take(names[0]!, "=") && tokens.match(/^\.[a-z]?$/) && tokens.take("if");
    if (blanks) missing = valuesMeeting(tokens, names[0]!);
  } else if (tokens.take("mvdecode")) {
    while (tokens.isAtName) names.push(tokens.next());
    if (tokens.take(",", "mv", "(")) missing = numberList(tokens);
  }
  if (!missing || names.some((name) => draft.named(name).length === 0)) return false;
  names.forEach((name) => draft.addMissing(name, missing));
  return true;
}

/** `8 9`, `97/99` or `8=.a \ 9=.b`, up to the closing parenthesis. */
function numberList(tokens: Tokens): Missing[] | undefined {
  const values: Missing[] = [];
  while (!tokens.take(")")) {
    const from = tokens.number();
    const to = tokens.take("/") ? tokens.number() : from;
    if (from === undefined || to === undefined) return undefined;
    values.push({ from: Math.min(from, to), to: Math.max(from, to) });
    while (tokens.match(/^([,=\\]|\.[a-z]?)$/));
  }
  return values;
}
