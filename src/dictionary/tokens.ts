// The words of one statement of SAS, SPSS or Stata.

import { LIMITS } from "../spec/limits.ts";
import { show } from "../text/show.ts";
import { DictionaryError } from "./errors.ts";

export interface Token {
  /** Without its quotes. */
  text: string;
  isQuoted: boolean;
  line: number;
  /** The comment that follows it on its line. */
  remark?: string;
}

const NAME = /^[\p{L}_@#$][\p{L}\p{N}_.@#$]*$/u;
const MOST_TOKENS = 5_000_000;

/** `pattern` is global, and its first group is what stands inside quotes. */
export function addTokens(tokens: Token[], text: string, line: number, pattern: RegExp): void {
  for (const [whole, ...groups] of text.matchAll(pattern)) {
    const quoted = groups.find((group) => group !== undefined);
    const unescaped = quoted?.replaceAll(whole.at(-1)!.repeat(2), whole.at(-1)!);
    tokens.push({ text: unescaped ?? whole, isQuoted: quoted !== undefined, line });
    if (tokens.length > MOST_TOKENS) throw new DictionaryError(line, `expected at most ${MOST_TOKENS} words`);
  }
}

export class Tokens {
  readonly all: readonly Token[];
  at = 0;

  constructor(all: readonly Token[]) {
    this.all = all;
  }

  get isDone(): boolean {
    return this.at >= this.all.length;
  }

  get line(): number {
    return (this.all[this.at] ?? this.all.at(-1))?.line ?? 1;
  }

  /** In lower case. Empty at the end, and a quote for quoted text. */
  peek(ahead = 0): string {
    const token = this.all[this.at + ahead];
    return token?.isQuoted ? '"' : token?.text.toLowerCase() ?? "";
  }

  next(what = "more"): string {
    if (this.isDone) throw this.unexpected(what);
    return this.all[this.at++]!.text;
  }

  /** Passes the words if they all come next. */
  take(...words: string[]): boolean {
    const areNext = words.every((word, n) => this.peek(n) === word);
    if (areNext) this.at += words.length;
    return areNext;
  }

  expect(word: string): void {
    if (!this.take(word)) throw this.unexpected(show(word));
  }

  /** Passes the next word if it matches, in lower case. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    const found = pattern.exec(this.peek()) ?? undefined;
    if (found) this.at++;
    return found;
  }

  quoted(): string | undefined {
    return this.peek() === '"' ? this.next() : undefined;
  }

  get isAtName(): boolean {
    return NAME.test(this.peek());
  }

  get isAtInteger(): boolean {
    return /^\d+$/.test(this.peek());
  }

  name(): string {
    if (!this.isAtName) throw this.unexpected("a variable's name");
    return this.next();
  }

  integer(what = "a whole number"): number {
    if (!this.isAtInteger) throw this.unexpected(what);
    return Number(this.next());
  }

  /** A number with its sign, if one comes next. */
  number(): number | undefined {
    const signs = this.peek() === "-" || this.peek() === "+" ? 1 : 0;
    if (!/^(\d+\.?\d*|\.\d+)(e\d+)?$/.test(this.peek(signs))) return undefined;
    return Number((signs ? this.next() : "") + this.next());
  }

  /** `5` or `5-12`. */
  columns(): { start: number; width: number } {
    const start = this.integer("a column's number");
    return { start, width: this.take("-") ? this.integer("the last column's number") - start + 1 : 1 };
  }

  /** Moves past the next such word, wherever it is. */
  skipPast(word: string): boolean {
    for (; !this.isDone; this.at++) if (this.take(word)) return true;
    return false;
  }

  /** What follows `word =` anywhere in the statement. */
  setting(word: string): string | undefined {
    const at = this.all.findIndex((token) => !token.isQuoted && token.text.toLowerCase() === word);
    return at < 0 ? undefined : this.all[at + (this.all[at + 1]?.text === "=" ? 2 : 1)]?.text;
  }

  /** The statement's beginning, for a note. */
  toString(): string {
    return this.all.slice(0, 6).map((token) => token.text).join(" ") + (this.all.length > 6 ? " …" : "");
  }

  unexpected(what: string): DictionaryError {
    const found = this.isDone ? "the end of the statement" : show(this.all[this.at]!.text);
    return new DictionaryError(this.line, `expected ${what}, found ${found}`);
  }
}

/** `q1` to `q3`, or `q01` to `q12`. */
export function numberedNames(first: string, last: string, line: number): string[] {
  const numbered = /^(.*\D)(\d{1,9})$/;
  const [, stem, from] = numbered.exec(first) ?? [];
  const [, lastStem, to] = numbered.exec(last) ?? [];
  const length = Number(to) - Number(from) + 1;
  if (stem?.toLowerCase() !== lastStem?.toLowerCase() || !(length >= 1 && length <= LIMITS.fields)) {
    throw new DictionaryError(line, `expected a range such as "q1" to "q9", found ${show(first)} to ${show(last)}`);
  }
  return Array.from({ length }, (_, n) => stem + `${Number(from) + n}`.padStart(from!.length, "0"));
}
