// The fields of Stata's `dictionary { … }` and `infix`.

import type { Draft, Kind, Variable } from "../draft.ts";
import { noPosition, severalLines } from "../errors.ts";
import type { Tokens } from "../tokens.ts";

/** Stata's own default is a float, but a dictionary that says nothing has not promised one. */
function takeKind(tokens: Tokens): Kind | undefined {
  if (!/^[\p{L}_]/u.test(tokens.peek(1))) return undefined;
  const [, text, whole, real] = tokens.match(/^(?:(str(?:\d*|l|ing))|(byte|int|long)|(float|double)|numeric)$/) ?? [];
  return text ? "text" : whole ? "whole" : real ? "real" : undefined;
}

/** A label may have bare quotes inside it. What is left of its line is no field, unless it has a format. */
function takeLabel(tokens: Tokens): string | undefined {
  const label = tokens.quoted();
  const rest = tokens.all.slice(tokens.at, tokens.at + 100);
  const isBroken = rest.at(-1)?.isQuoted && !rest.some(({ text }) => /^(%|_)/.test(text));
  if (label === undefined || !isBroken) return label;
  tokens.at += rest.length;
  return [label, ...rest.map(({ text }) => text)].join(" ");
}

/** Takes the inside of `dictionary { … }`, a line at a time. */
export class DictionaryBody {
  readonly #draft: Draft;
  #column = 1;

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  take(tokens: Tokens): void {
    while (!tokens.isDone && tokens.peek() !== "}") {
      const [directive] = tokens.match(/^_(column|skip|lines?|newline|lrecl|first(lineoffile)?)$/) ?? [];
      if (directive) this.#follow(directive, tokens);
      else if (tokens.peek() === "*") tokens.at = tokens.all.length;
      else this.#variable(tokens);
    }
  }

  #follow(directive: string, tokens: Tokens): void {
    let count = 1;
    if (tokens.take("(")) {
      count = (tokens.take("-") ? -1 : 1) * tokens.integer();
      tokens.expect(")");
    }
    const draft = this.#draft;
    if (directive === "_column") this.#column = count;
    else if (directive === "_skip") this.#column += count;
    else if (directive === "_lrecl") [draft.recordLength, draft.keys] = [count, { ...draft.keys, framing: "auto" }];
    else if (directive.startsWith("_first")) draft.keys = { ...draft.keys, skipLines: count - 1 };
    else if (directive === "_newline" || count !== 1) throw severalLines(tokens.line);
    else this.#column = 1;
  }

  #variable(tokens: Tokens): void {
    const { line } = tokens;
    const declared = takeKind(tokens);
    const name = tokens.name();
    if (tokens.take(":")) tokens.name();
    const [, width, places, letter] = tokens.match(/^%(\d+)(?:\.(\d+))?([fges])$/) ?? [];
    if (!width) throw tokens.unexpected(`a format with a width, such as "%8.2f", for ${JSON.stringify(name)}`);
    const decimals = Number(places ?? 0);
    const kind = letter === "s" || declared === "text" ? "text" : decimals > 0 ? "number" : declared ?? "number";
    this.#draft.add({
      name,
      start: this.#column,
      width: Number(width),
      kind,
      decimals,
      line,
      label: takeLabel(tokens),
    });
    this.#column += Number(width);
  }
}

/** The specifications of `infix`, up to `using` or the end of its dictionary. */
export function infixVariables(tokens: Tokens, draft: Draft): Variable[] {
  const variables: Variable[] = [];
  while (!tokens.isDone && !/^(using|\})$/.test(tokens.peek())) {
    const { line } = tokens;
    if (tokens.peek() === "/") throw severalLines(line);
    if (tokens.isAtInteger) {
      const count = tokens.integer();
      if (tokens.match(/^first/)) draft.keys = { ...draft.keys, skipLines: count - 1 };
      else if (!tokens.match(/^(lines?|:)$/)) throw tokens.unexpected('"lines" or ":" after a number');
      else if (count !== 1) throw severalLines(line);
      continue;
    }
    const kind = takeKind(tokens) ?? "number";
    const name = tokens.name();
    if (tokens.peek(1) === ":" && !tokens.take("1", ":")) throw severalLines(line);
    if (!tokens.isAtInteger) throw noPosition(line, name);
    variables.push({ name, ...tokens.columns(), kind, line });
  }
  return variables;
}
