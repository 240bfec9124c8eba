// Cuts a Stata do-file or dictionary into statements, without its comments.

import { addTokens, type Token, Tokens } from "../tokens.ts";

const WORD = /`"(.*?)"'|"([^"]*)"?|\/\*|\*\/|(?<!\S)\/\/.*|%[\w.,-]+|[\p{L}\p{N}_.]+|[=!~<>]=|\S/gu;

/** A statement is a line, unless `///` or a comment joins lines, or `#delimit ;` is in force. */
export function* stataStatements(lines: readonly string[]): Generator<Tokens> {
  let tokens: Token[] = [];
  let isInComment = false;
  let endsAtSemicolon = false;
  for (let [index, line] of lines.entries()) {
    if (isInComment) {
      if (!line.includes("*/")) continue;
      [line, isInComment] = [line.slice(line.indexOf("*/") + 2), false];
    }
    const delimiter = /^#d(?:elimit)?\b\s*(;|cr)?/.exec(line.trimStart());
    if (delimiter) endsAtSemicolon = delimiter[1] !== "cr";
    if (delimiter || (tokens.length === 0 && line.trimStart().startsWith("*"))) continue;
    const words: Token[] = [];
    addTokens(words, line, index + 1, WORD);
    let isJoined = false;
    for (const word of words) {
      const mark = word.isQuoted ? "" : word.text;
      if (isInComment || mark === "/*") isInComment = mark !== "*/";
      else if (mark.startsWith("//")) isJoined = mark.startsWith("///");
      else if (endsAtSemicolon && mark === ";") yield new Tokens(tokens.splice(0));
      else tokens.push(word);
    }
    if (isJoined || isInComment || endsAtSemicolon || tokens.length === 0) continue;
    yield new Tokens(tokens);
    tokens = [];
  }
  if (tokens.length > 0) yield new Tokens(tokens);
}
