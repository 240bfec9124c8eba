// One DATA step: where its INPUT statements put each variable, and what its other statements say of them.

import { addMissing, Draft, type RecordType, type Variable } from "../draft.ts";
import { DictionaryError, severalLines } from "../errors.ts";
import { assignedBy, oneValue, scale, takeScaling, valuesMeeting } from "../recodes.ts";
import { Tokens } from "../tokens.ts";
import type { Informats } from "./informats.ts";
import { InputStatement } from "./input.ts";

const HARMLESS = /^(format|informat|options?|title\d*|footnote\d*|libname|filename|retain|missing|output|run)$/;

export function readDataStep(statements: readonly Tokens[], informats: Informats): Draft {
  const draft = new Draft();
  draft.pointIsNull = true;
  draft.keys = { unit: "byte" };
  const placing = new Placing(draft, informats);
  const others = statements.flatMap((tokens) => {
    const { hasRead, isInBlock } = placing;
    return placing.take(tokens) ? [] : { tokens, reachesAll: hasRead && !isInBlock };
  });
  placing.finish();
  let isWritten = false;
  for (const { tokens, reachesAll } of others) {
    tokens.at = 0;
    // What comes after these may not reach the data set.
    isWritten ||= (reachesAll && tokens.peek() === "output") ||
      tokens.all.some(({ text }) => /^(return|goto)$/i.test(text));
    if (tokens.take("infile")) readInfile(tokens, draft);
    else if (tokens.take("label")) readLabels(tokens, draft);
    else if (tokens.take("length") || tokens.take("attrib")) readAttributes(tokens, draft);
    else if (!HARMLESS.test(tokens.peek()) && !(reachesAll && !isWritten && takeChange(tokens, draft))) {
      draft.leaveOut(tokens, assignedBy(tokens, draft));
    }
  }
  return draft;
}

/** Follows INPUT statements. Under `IF kind = "H" THEN`, after one that holds its line, they make a record type. */
class Placing {
  readonly #draft: Draft;
  readonly #informats: Informats;
  #shared: Variable[] = [];
  #last: InputStatement | undefined;
  /** For each open DO, the test of the IF that it follows. */
  readonly #blocks: (Tokens | undefined)[] = [];

  constructor(draft: Draft, informats: Informats) {
    [this.#draft, this.#informats] = [draft, informats];
  }

  get hasRead(): boolean {
    return this.#last !== undefined;
  }

  get isInBlock(): boolean {
    return this.#blocks.length > 0;
  }

  /** Says whether the statement is dealt with. */
  take(tokens: Tokens): boolean {
    if (tokens.take("end")) return this.#blocks.pop(), true;
    const isElse = tokens.take("else");
    const test = testOf(tokens);
    if (tokens.match(/^(do|select)$/)) return this.#blocks.push(tokens.isDone ? test : undefined), !!test;
    if (tokens.peek() !== "input" || tokens.peek(1) === "=") {
      if (tokens.peek() === "when" && tokens.skipPast("input")) throw conditional(tokens.line);
      return this.isInBlock && HARMLESS.test(tokens.peek());
    }
    const { line } = tokens;
    tokens.at++;
    const tests = [...this.#blocks, ...test || isElse ? [test] : []];
    if (this.#last && !this.#last.holdsLine) throw tests.length > 0 ? conditional(line) : severalLines(line);
    const input = new InputStatement(tokens, this.#last?.column ?? 1, this.#informats, this.#draft);
    if (tests.length === 0 && this.#draft.types.length === 0) {
      this.#shared = this.#shared.concat(input.variables);
      this.#last = input;
    } else if (input.variables.length > 0) {
      this.#addType(tests.length === 1 && !input.holdsLine ? this.#matchOf(tests[0]) : undefined, input, line);
    }
    return true;
  }

  finish(): void {
    if (this.#draft.types.length === 0) { for (const variable of this.#shared) this.#draft.add(variable); }
  }

  #addType(match: RecordType["match"], { variables }: InputStatement, line: number): void {
    if (!match) throw conditional(line);
    const type = this.#draft.newType(match);
    const own = new Set(variables.map(({ name }) => name.toLowerCase()));
    const shared = this.#shared.filter(({ name }) => !own.has(name.toLowerCase()));
    for (const variable of [...shared, ...variables]) this.#draft.add({ ...variable }, type);
  }

  #matchOf(test: Tokens | undefined): RecordType["match"] {
    const name = test?.peek(test.peek() === "(" ? 1 : 0);
    const key = this.#shared.find((variable) => variable.name.toLowerCase() === name);
    const values = key && valuesMeeting(new Tokens(test!.all), name!);
    if (!values?.every((value) => typeof value === "string" || value.from === value.to)) return undefined;
    const texts = values.map((value) => typeof value === "string" ? value : `${value.from}`);
    return { start: key!.start, width: key!.width, values: texts };
  }
}

function conditional(line: number): DictionaryError {
  return new DictionaryError(
    line,
    'found an INPUT in a loop or under a test other than one such as IF kind = "H" THEN',
  );
}

/** Passes `IF … THEN`, and gives what stands between. */
function testOf(tokens: Tokens): Tokens | undefined {
  const from = tokens.at + 1;
  return tokens.take("if") && tokens.skipPast("then") ? new Tokens(tokens.all.slice(from, tokens.at - 1)) : undefined;
}

/** Takes `x = x / 100` and `IF x = 9 THEN x = .` */
function takeChange(tokens: Tokens, draft: Draft): boolean {
  const scaling = takeScaling(tokens, draft);
  if (scaling) return scale(scaling), true;
  const test = testOf(tokens);
  const name = tokens.peek();
  if (!test || !tokens.take(name, "=")) return false;
  const blanks = tokens.match(/^\.[a-z_]?$/) || `${oneValue(tokens)}`.trim() === "";
  const missing = blanks && tokens.isDone ? valuesMeeting(test, name) : undefined;
  if (missing) draft.named(name).forEach((variable) => addMissing(variable, missing));
  return missing !== undefined;
}

function readInfile(tokens: Tokens, draft: Draft): void {
  const [length, first, encoding] = ["lrecl", "firstobs", "encoding"].map((name) => tokens.setting(name));
  if (/^\d{1,8}$/.test(length ?? "")) draft.recordLength = Number(length);
  const has = (option: RegExp) => tokens.all.some(({ text, isQuoted }, n) => n > 1 && !isQuoted && option.test(text));
  draft.readsCutNumbers = has(/^(truncover|pad)$/i);
  if (has(/^obs$/i)) draft.leaveOut(tokens);
  draft.keys = {
    ...draft.keys,
    ...Number(first) > 1 && { skipLines: Math.floor(Number(first)) - 1 },
    ...encoding && { encoding: /^wlatin1$/i.test(encoding) ? "windows-1252" : encoding },
    ...draft.recordLength && /^fb?$/i.test(tokens.setting("recfm") ?? "") && { framing: "auto" },
    ...tokens.skipPast("expandtabs") && { tabStops: 8 },
  } as Draft["keys"];
}

function readLabels(tokens: Tokens, draft: Draft): void {
  while (!tokens.isDone) {
    const name = tokens.next();
    if (!tokens.take("=")) continue;
    const words = [];
    // A label needs no quotes.
    while (!tokens.isDone && tokens.peek(1) !== "=") words.push(tokens.next());
    draft.label(name, words.join(" "));
  }
}

/** `LENGTH a b $ 9 c 3`, or `ATTRIB a b LENGTH=$9 LABEL="…"`. A length with `$` makes text of what INPUT reads. */
function readAttributes(tokens: Tokens, draft: Draft): void {
  while (!tokens.isDone) {
    const names: string[] = [];
    while (/^[^$\d"]/.test(tokens.peek()) && tokens.peek(1) !== "=") names.push(tokens.next());
    do {
      const key = tokens.peek(1) === "=" ? tokens.peek() : "length";
      tokens.take(key, "=");
      const isText = tokens.take("$") || tokens.peek().startsWith("$");
      const value = tokens.isDone ? "" : tokens.next();
      if (key === "label") names.forEach((name) => draft.label(name, value));
      else if (isText) names.flatMap((name) => draft.named(name)).forEach((variable) => variable.kind = "text");
    } while (tokens.peek(1) === "=");
  }
}
