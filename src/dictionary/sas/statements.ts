// Cuts a SAS program into statements, without its comments and its lines of data.

import { DictionaryError } from "../errors.ts";
import { addTokens, type Token, Tokens } from "../tokens.ts";

const WORD = /\$?[\p{L}\p{N}_.]+|[<>]=|\S/gu;
const QUOTED = /"([^]*)"|'([^]*)'/g;

export function* sasStatements(text: string): Generator<Tokens> {
  const piece = /\/\*|["';]|\s+|[^\s"';/]+|\//y;
  let tokens: Token[] = [];
  let line = 1;
  let at = 0;
  /** Passes what stands up to a place, and gives it. */
  const passTo = (end: number) => {
    const passed = text.slice(at, end);
    for (let n = passed.indexOf("\n"); n >= 0; n = passed.indexOf("\n", n + 1)) line++;
    at = end;
    return passed;
  };
  const after = (mark: string, from: number) => {
    const found = text.indexOf(mark, from);
    return found < 0 ? text.length : found + mark.length;
  };
  while (at < text.length) {
    piece.lastIndex = at;
    const [found] = piece.exec(text)!;
    const first = line;
    if (found === "/*") {
      const remark = passTo(after("*/", at + 2)).slice(2, -2);
      if (tokens.at(-1)?.line === first) tokens.at(-1)!.remark ??= remark;
    } else if (tokens.length === 0 && /^%?\*/.test(found)) {
      passTo(after(";", at));
    } else if (found === '"' || found === "'") {
      let end = at;
      do end = text.indexOf(found, end + 1) + 1; while (end > 0 && text[end] === found);
      if (end === 0) throw new DictionaryError(line, "found a quote that is never closed");
      addTokens(tokens, passTo(end), first, QUOTED);
    } else if (found === ";") {
      const startsData = tokens.length === 1 && /^(datalines|cards|lines)4?$/i.test(tokens[0]!.text);
      passTo(startsData ? after(";", at + 1) : at + 1);
      if (tokens.length > 0 && !startsData) yield new Tokens(tokens);
      tokens = [];
    } else {
      addTokens(tokens, passTo(at + found.length), first, WORD);
    }
  }
  if (tokens.length > 0) yield new Tokens(tokens);
}
