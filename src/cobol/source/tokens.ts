// Splits source lines into words, literals and periods, and hands them out one at a time.

import { show } from "../../text/show.ts";
import { CopybookError, type Stage } from "../errors.ts";
import type { SourceLine } from "./margins.ts";

export interface Token {
  readonly kind: "word" | "literal" | "period" | "end";
  readonly line: number;
  /** A literal's text is without its quotes. */
  readonly text: string;
  /** What stands before a literal's quote, such as the X of hexadecimal. */
  readonly prefix: string;
}

export class Tokens {
  readonly #lines: readonly SourceLine[];
  #nextLine = 0;
  #pending: Token[] = [];
  #position = 0;

  constructor(lines: readonly SourceLine[]) {
    this.#lines = lines;
  }

  /** Lines are scanned only when needed, so that faults are met in order and none after the last entry. */
  peek(): Token {
    while (this.#position === this.#pending.length) {
      this.#pending = this.#scanContinuedLine();
      this.#position = 0;
    }
    return this.#pending[this.#position]!;
  }

  next(): Token {
    const token = this.peek();
    this.#position++;
    return token;
  }

  /** The next token in capitals if it is a word, and otherwise nothing. */
  get word(): string {
    const token = this.peek();
    return token.kind === "word" ? token.text.toUpperCase() : "";
  }

  /** Takes the next token if it is one of these words. */
  accept(...words: string[]): boolean {
    const found = words.includes(this.word);
    if (found) this.next();
    return found;
  }

  /** Passes over the rest of the line without scanning what follows. */
  skipLine(): void {
    this.#position = this.#pending.length;
  }

  /** The error for finding the next token instead of what is described. */
  unexpected(expected: string, stage?: Stage): CopybookError {
    const { kind, text, line } = this.peek();
    return new CopybookError(line, `expected ${expected}, found ${kind === "end" ? "the end" : show(text)}`, stage);
  }

  #scanContinuedLine(): Token[] {
    const lines = this.#lines;
    if (this.#nextLine === lines.length) return [token("end", lines.at(-1)?.number ?? 1, "")];
    const first = this.#takeLine();
    const pieces = [first.text];
    let quote = openQuote(first.text);
    while (lines[this.#nextLine]?.continues) {
      const { text, number } = this.#takeLine();
      const rest = text.trimStart();
      if (quote && !rest.startsWith(quote)) {
        throw new CopybookError(number, `expected ${show(quote)} to continue the literal, found ${show(rest.trim())}`);
      }
      if (!quote) pieces.push(pieces.pop()!.trimEnd());
      // The margin may split a doubled quote; the continuation then has one more to open it.
      const splitQuote = !quote && /^(['"])\1/.test(rest) && pieces.at(-1)!.endsWith(rest[0]!);
      pieces.push(quote || splitQuote ? rest.slice(1) : rest);
      quote = openQuote(splitQuote ? rest.slice(1) : rest);
    }
    return scan(pieces.join(""), first.number);
  }

  #takeLine(): SourceLine {
    const line = this.#lines[this.#nextLine++]!;
    if (line.problem) throw new CopybookError(line.number, line.problem, "margin");
    return line;
  }
}

function token(kind: Token["kind"], line: number, text: string, prefix = ""): Token {
  return { kind, line, text, prefix };
}

/** The quote of a literal that the text leaves open. */
function openQuote(text: string): string {
  let quote = "";
  for (let i = 0; i < text.length && (quote || !text.startsWith("*>", i)); i++) {
    if (text[i] === quote) quote = "";
    else if (!quote && (text[i] === '"' || text[i] === "'")) quote = text[i]!;
  }
  return quote;
}

function scan(text: string, line: number): Token[] {
  const tokens: Token[] = [];
  const piece = /\*>|([XNGZBH]|NX)?(['"])|[^\s'"]+/gi;
  for (let found = piece.exec(text); found && found[0] !== "*>"; found = piece.exec(text)) {
    const [whole, prefix = "", quote] = found;
    if (quote) {
      let end = text.indexOf(quote, piece.lastIndex);
      while (end >= 0 && text[end + 1] === quote) end = text.indexOf(quote, end + 2);
      // Reported by whoever needs the literal: prose in a program's heading may hold a lone apostrophe.
      if (end < 0) return [...tokens, token("word", line, text.slice(found.index).trimEnd())];
      const content = text.slice(piece.lastIndex, end).replaceAll(quote + quote, quote);
      tokens.push(token("literal", line, content, prefix.toUpperCase()));
      piece.lastIndex = end + 1;
      continue;
    }
    const [word = "", comment] = whole.split("*>", 2);
    // Only at a word's end is punctuation a separator; inside, it belongs to a picture or a number.
    const bare = /[.,;]$/.test(word) ? word.slice(0, -1) : word;
    if (bare) tokens.push(token("word", line, bare));
    if (word.endsWith(".")) tokens.push(token("period", line, "."));
    if (comment !== undefined) break;
  }
  return tokens;
}
