// SAS's INPUT statement, in its column and formatted styles.

import { LIMITS } from "../../spec/limits.ts";
import { show } from "../../text/show.ts";
import { type Draft, KEPT_AS_TEXT, type Variable } from "../draft.ts";
import { DictionaryError, noPosition, severalLines } from "../errors.ts";
import { repeated } from "../format_lists.ts";
import { numberedNames, type Tokens } from "../tokens.ts";
import { INFORMAT, type Informat, type Informats, invalidText } from "./informats.ts";

/** `??` says that invalid data is expected, and is missing. */
type Quiet = Informat & { isQuiet?: boolean };
type Move = (column: number) => number;

function takeQuiet(tokens: Tokens): boolean {
  const isQuiet = tokens.take("?");
  tokens.take("?");
  return isQuiet;
}

export class InputStatement {
  readonly variables: Variable[] = [];
  /** It ends in `@`, so the next INPUT goes on in the same line. */
  holdsLine = false;
  column: number;
  readonly #tokens: Tokens;
  readonly #informats: Informats;
  readonly #draft: Draft;

  constructor(tokens: Tokens, column: number, informats: Informats, draft: Draft) {
    [this.#tokens, this.column, this.#informats, this.#draft] = [tokens, column, informats, draft];
    while (!tokens.isDone) {
      if (tokens.peek() === "@" && tokens.peek(1) === "") this.holdsLine = tokens.take("@");
      else if (tokens.take("(")) this.#group();
      else {
        const move = this.#pointer();
        if (move) this.column = move(this.column);
        else this.#single();
      }
    }
  }

  #pointer(): Move | undefined {
    const tokens = this.#tokens;
    if (tokens.take("#", "1")) return () => 1;
    if (tokens.peek() === "#" || tokens.peek() === "/") throw severalLines(tokens.line);
    const mark = tokens.match(/^[@+]$/)?.[0];
    if (!mark) return undefined;
    const isEnclosed = tokens.take("(");
    const sign = isEnclosed && tokens.take("-") ? -1 : 1;
    const count = sign * tokens.integer(`a number after ${show(mark)}`);
    if (isEnclosed) tokens.expect(")");
    return mark === "@" ? () => count : (column) => column + count;
  }

  #name(): string {
    const name = this.#tokens.quoted();
    if (name === undefined) return this.#tokens.name();
    this.#tokens.expect("n");
    return name;
  }

  #single(): void {
    const tokens = this.#tokens;
    const { line, at } = tokens;
    const name = this.#name();
    const isQuiet = takeQuiet(tokens);
    const range = this.#columns();
    if (!range && !INFORMAT.test(tokens.peek(tokens.peek() === "$" ? 1 : 0))) throw noPosition(line, name);
    const { start = this.column, ...informat } = range ?? this.#informats.take(tokens) as Informat & { start?: number };
    this.column = start;
    const label = tokens.all.slice(at, tokens.at).find((token) => token.remark)?.remark;
    this.#place(name, { ...informat, isQuiet }, line, label);
  }

  /** `$ 4-10`, or `21-28 .2` for two implied decimals. Blanks are optional. */
  #columns(): Informat & { start: number } | undefined {
    const tokens = this.#tokens;
    const marks = tokens.peek() === "$" ? 1 : 0;
    const first = /^(\$?)(\d+)$/.exec(tokens.peek(marks));
    if (!first) return undefined;
    tokens.at += marks + 1;
    const last = tokens.take("-") ? tokens.match(/^(\d+)(?:\.(\d*))?$/) : [, first[2]];
    if (!last) throw tokens.unexpected("the last column's number");
    const decimals = Number(last[2] ?? tokens.match(/^\.?(\d+)$/)?.[1] ?? 0);
    const start = Number(first[2]);
    return {
      start,
      width: Number(last[1]) - start + 1,
      ...marks || first[1] ? { kind: "text" } : { kind: "number", decimals },
    };
  }

  /** `(a b q1-q5) (2. +1)`: the second list starts again until each name is read. */
  #group(): void {
    const tokens = this.#tokens;
    const { line } = tokens;
    let names: string[] = [];
    while (!tokens.take(")")) {
      const name = this.#name();
      const more = tokens.take("-") ? numberedNames(name, tokens.name(), line) : [name];
      names = names.concat(repeated(more, 1, names.length, line));
    }
    const steps = this.#steps();
    if (steps.every((step) => typeof step === "function")) throw new DictionaryError(line, "expected an informat");
    for (let [n, done] = [0, 0]; done < names.length; n++) {
      if (n > 20 * names.length + steps.length) throw new DictionaryError(line, "found too many moves for one field");
      const step = steps[n % steps.length]!;
      if (typeof step === "function") this.column = step(this.column);
      else this.#place(names[done++]!, step, line);
    }
  }

  #steps(): (Move | Quiet)[] {
    const tokens = this.#tokens;
    const steps: (Move | Quiet)[] = [];
    tokens.expect("(");
    while (!tokens.take(")")) {
      const times = tokens.peek(1) === "*" ? tokens.integer() : 1;
      tokens.take("*");
      const step = this.#pointer() ?? { isQuiet: takeQuiet(tokens), ...this.#informats.take(tokens) };
      for (const copy of repeated([step], times, steps.length, tokens.line)) steps.push(copy);
      tokens.take(",");
    }
    return steps;
  }

  #place(name: string, { unknown, isQuiet, ...informat }: Quiet, line: number, label?: string): void {
    if (unknown) this.#draft.note(KEPT_AS_TEXT, `${show(name)} (${unknown})`);
    if (this.variables.length >= LIMITS.fields) {
      throw new DictionaryError(line, `expected at most ${LIMITS.fields} fields`);
    }
    this.variables.push({
      ...informat,
      name,
      start: this.column,
      line,
      label,
      ...isQuiet && { invalid: [invalidText(informat)] },
    });
    this.column += informat.width;
  }
}
