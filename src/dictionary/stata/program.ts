// A Stata dictionary or do-file: the command that reads the file, and those that describe its variables.

import { addMissing, Draft, type Missing, VALUE_LABELS, type Variable } from "../draft.ts";
import { DictionaryError } from "../errors.ts";
import { assignedBy, scale, takeScaling, valuesMeeting } from "../recodes.ts";
import { Tokens } from "../tokens.ts";
import { DictionaryBody, infixVariables } from "./fields.ts";
import { stataStatements } from "./statements.ts";

const CHANGES =
  /^(replace|recode|mv(de|en)code|g|gen(erate)?|egen|drop|keep|ren(ame)?|(de|to)string|encode|do|run|include|for(each|v.*)?|while|if|else|by(s.*)?|sample|merge|append|collapse|reshape|duplicates|expand)$/;

const MOST_IN_LIST = 2500;

/** The fields of one `infix`, and the records that the statement after it keeps. */
interface Pass {
  variables: Variable[];
  line: number;
  keeps?: { name: string; value: string; statement: Tokens };
}

export function readStata(lines: readonly string[]): Draft {
  const draft = new Draft();
  draft.pointIsNull = draft.readsCutNumbers = true;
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
      return withExtendedMissing(draft);
    }
    if ((isInfix || tokens.take("infile")) && tokens.peek() === "using") {
      throw new DictionaryError(line, "found a program that reads its fields from another file; use that .dct file");
    }
    const pass = passes.at(-1);
    if (isInfix) passes.push({ variables: infixVariables(tokens, draft), line });
    else if (tokens.peek(-1) === "infile") {
      throw new DictionaryError(line, "expected columns, which infile has none of");
    } else if (!pass || pass.keeps || !takeKept(tokens, pass)) others.push(tokens);
    if (isInfix) takeQualifier(tokens, passes.at(-1)!, draft);
  }
  addPasses(passes, draft);
  describe(others, draft);
  return withExtendedMissing(draft);
}

/** `.a` to `.z` are missing in any number. */
function withExtendedMissing(draft: Draft): Draft {
  for (const variable of draft.types.flatMap((type) => type.variables)) {
    if (variable.kind !== "text" && variable.width > 1) variable.invalid = ["^\\.[a-z]$"];
  }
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

/** Takes the `if` or `in` that may end an `infix`. */
function takeQualifier(tokens: Tokens, pass: Pass, draft: Draft): void {
  while (!tokens.isDone && !/^i[fn]$/.test(tokens.peek())) tokens.at++;
  const qualifier = new Tokens(tokens.all.slice(tokens.at));
  if (!tokens.isDone && !(tokens.take("if") && takeKeptValue(tokens, pass, "=="))) draft.leaveOut(qualifier);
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
  pass.keeps = { name, value: tokens.next(), statement: new Tokens(tokens.all.slice(Math.max(tokens.at - 5, 0))) };
  return true;
}

/** A hierarchical file is read once for each record type. */
function addPasses(passes: readonly Pass[], draft: Draft): void {
  for (const { variables, line, keeps } of passes) {
    const key = variables.find(({ name }) => name.toLowerCase() === keeps?.name);
    if (passes.length === 1) {
      if (keeps) draft.leaveOut(keeps.statement);
    } else if (key) draft.newType({ start: key.start, width: key.width, values: [keeps!.value] });
    else throw new DictionaryError(line, 'found several infix commands, and no test such as keep if kind == "H"');
    variables.forEach((variable) => draft.add(variable));
  }
}

function describe(statements: readonly Tokens[], draft: Draft): void {
  /** For each open brace, whether what is inside may not run just once. */
  const blocks: boolean[] = [];
  let isPreserved = false;
  for (const tokens of statements) {
    if (tokens.take("}")) blocks.pop();
    const [command, second] = [tokens.peek(), tokens.peek(1)];
    if (tokens.all.at(-1)?.text === "{") blocks.push(command !== "{");
    if (command === "preserve" || command === "restore") isPreserved = command === "preserve";
    const mayFollow = !isPreserved && !blocks.includes(true);
    if (/^la(b(el)?)?$/.test(command) && second.startsWith("var")) {
      const [, , name, label] = tokens.all.slice(tokens.at);
      if (name && label?.isQuoted) draft.label(name.text, label.text);
    } else if (/^la(b(el)?)?$/.test(command) && second.startsWith("de")) draft.note(VALUE_LABELS);
    else if (CHANGES.test(command) && !(mayFollow && takeRecode(tokens, draft))) {
      draft.leaveOut(tokens, assignedBy(tokens, draft), isPreserved ? "preserve" : undefined);
    }
  }
}

/** Takes `replace x = x / 100`, `replace x = . if x == 9` and `mvdecode x y, mv(8 9)`. */
function takeRecode(tokens: Tokens, draft: Draft): boolean {
  let names: string[] = [];
  let missing: Missing[] | undefined;
  if (tokens.take("replace")) {
    const scaling = takeScaling(tokens, draft);
    if (scaling) return scale(scaling), true;
    names = [tokens.peek()];
    const blanks = tokens.take(names[0]!, "=") && tokens.match(/^\.[a-z]?$/) && tokens.take("if");
    if (blanks) missing = valuesMeeting(tokens, names[0]!);
  } else if (tokens.take("mvdecode")) {
    while (tokens.isAtName) names.push(tokens.next());
    if (tokens.take(",", "mv", "(")) missing = numberList(tokens);
  }
  if (!missing || names.some((name) => draft.named(name).length === 0)) return false;
  for (const variable of names.flatMap((name) => draft.named(name))) {
    if (variable.kind !== "text") addMissing(variable, missing);
  }
  return true;
}

/** `8 9`, `97/99` or `8=.a \ 9=.b`, up to the closing parenthesis. */
function numberList(tokens: Tokens): Missing[] | undefined {
  const values: Missing[] = [];
  while (!tokens.take(")")) {
    const from = tokens.number();
    const to = tokens.take("/") ? tokens.number() : from;
    if (from === undefined || to === undefined || !(Math.abs(to - from) <= MOST_IN_LIST)) return undefined;
    // Such a range goes in steps of one.
    for (let n = 0; n <= Math.abs(to - from); n++) {
      const value = from + n * Math.sign(to - from);
      values.push({ from: value, to: value });
    }
    while (tokens.match(/^([,=\\]|\.[a-z]?)$/));
  }
  return values;
}
