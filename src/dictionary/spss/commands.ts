// Cuts SPSS syntax into commands, without its comments and its lines of data.

import { addTokens, type Token, Tokens } from "../tokens.ts";

const WORD = /"([^"]*(?:""[^"]*)*)"|'([^']*(?:''[^']*)*)'|\/\*.*?(?:\*\/|$)|[\p{L}\p{N}_.$#@]+|\S/gu;
/** Old syntax has no periods: there a command is what begins in the first column. */
const COMMAND =
  /^(?:(?:data\s+list|get\s+data|file\s+(?:handle|type)|record\s+type|end\s+file|var\w*\s+lab\w*|(?:add\s+)?val\w*\s+lab\w*|missing\s+val\w*|formats|begin\s+data|execute|save\s+outfile)\b|\*)/i;

export function* spssCommands(lines: readonly string[]): Generator<Tokens> {
  let tokens: Token[] = [];
  let inside: "comment" | "data" | undefined;
  for (const [index, line] of lines.entries()) {
    if (inside === "data") {
      if (/^end\s+data/i.test(line.trimStart())) inside = undefined;
      continue;
    }
    if (COMMAND.test(line)) {
      // A comment inside a command must not end it unseen, with the fields after it lost.
      if (tokens.length > 0 && line[0] !== "*") yield new Tokens(tokens.splice(0));
      inside = undefined;
    }
    if (tokens.length === 0 && /^begin\s+data/i.test(line.trimStart())) {
      inside = "data";
      yield new Tokens([{ text: "BEGIN", isQuoted: false, line: index + 1 }]);
    } else if (inside || line[0] === "*" || (tokens.length === 0 && /^(\*|comment\b)/i.test(line.trimStart()))) {
      inside = tokens.length > 0 || /^$|\.$/.test(line.trim().slice(-1)) ? undefined : "comment";
    } else if (addLine(tokens, line, index + 1)) {
      if (tokens.length > 0) yield new Tokens(tokens);
      tokens = [];
    }
  }
  if (tokens.length > 0) yield new Tokens(tokens);
}

/** Commands have two words, which may be shortened. */
export function takeCommand(tokens: Tokens, words: RegExp): boolean {
  const isNext = words.test(`${tokens.peek()} ${tokens.peek(1)}`);
  if (isNext) tokens.at += 2;
  return isNext;
}

/** Says whether the line ends its command. */
function addLine(tokens: Token[], line: string, number: number): boolean {
  const all: Token[] = [];
  addTokens(all, line, number, WORD);
  const words = all.filter(({ text, isQuoted }) => isQuoted || !text.startsWith("/*"));
  const last = words.at(-1);
  const ends = !!last && !last.isQuoted && last.text.endsWith(".");
  if (ends) last.text = last.text.slice(0, -1);
  for (const word of words) if (word.text || word.isQuoted) tokens.push(word);
  return ends;
}
