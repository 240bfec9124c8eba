// Finds COPY statements, and applies REPLACING. Both work on text, since they may cut through words.

import type { SourceLine } from "./margins.ts";

export interface Replacement {
  /** Text words, without `==`. */
  readonly from: string;
  readonly to: string;
  /** It takes the start or the end of a word. */
  readonly part?: string | undefined;
}

export interface CopyStatement {
  readonly member: string;
  readonly library: string | undefined;
  readonly replacements: readonly Replacement[];
}

/** Stands where a statement stood, followed by its number. No COBOL word has this character. */
export const COPY_MARK = "\x01";

const WORD = String.raw`[\p{L}\p{N}_\-#@$]`;
const LITERAL = String.raw`'[^'\n]*'|"[^"\n]*"`;
/** What no statement or replacement is looked for in. */
const PASSED_OVER = String.raw`${LITERAL}|\*>.*`;
const NAME = String.raw`(${LITERAL}|${WORD}+(?:\.\w+)?)`;
const OPERAND = String.raw`==(?:[^=]|=(?!=)){0,2000}==|${LITERAL}|[^\s'"=]*[^\s'"=.,;]`;
const PAIR = String.raw`[\s,;]+(?:(LEADING|TRAILING)\s+)?(${OPERAND})\s*BY\s*(${OPERAND})`;
const STATEMENTS = [
  String.raw`(?<!${WORD})COPY\s+${NAME}(?:\s+(?:OF|IN)\s+${NAME})?(?:\s+SUPPRESS(?:\s+PRINTING)?)?` +
  String.raw`(?<pairs>\s+REPLACING(?:${PAIR}){1,500})?\s*\.(?!\S)`,
  String.raw`(?<!${WORD})EXEC\s+SQL\s+INCLUDE\s+(?<included>${WORD}+)\s+END-EXEC\.?`,
  String.raw`^(?:\+\+INCLUDE|-INC)\s+(?<librarian>${WORD}+)`,
];

/** Puts a mark in place of each statement, and adds the statement to the list. */
export function markCopies(lines: readonly SourceLine[], statements: CopyStatement[]): SourceLine[] {
  const pattern = new RegExp([...STATEMENTS, PASSED_OVER].join("|"), "gimu");
  return rewritten(lines, pattern, ({ 1: name, 2: library, groups }) => {
    const member = name ?? groups!.included ?? groups!.librarian;
    if (member === undefined) return undefined;
    const pairs = (groups!.pairs ?? "").replace(/^\s+REPLACING/i, "").matchAll(new RegExp(PAIR, "giu"));
    const replacements = [...pairs].map(([, part, from, to]) => ({ from: bare(from!), to: bare(to!), part }));
    const unquoted = (text: string) => text.replace(/^['"]|['"]$/g, "");
    statements.push({ member: unquoted(member), library: library && unquoted(library), replacements });
    return ` ${COPY_MARK}${statements.length - 1} `;
  });
}

function bare(operand: string): string {
  return operand.replace(/^==|==$/g, "").trim().replace(/\s+/g, " ");
}

/** The first replacement that fits wins, and what it puts in is not looked at again. */
export function replaced(lines: readonly SourceLine[], replacements: readonly Replacement[]): readonly SourceLine[] {
  const usable = replacements.filter(({ from }) => from !== "");
  if (usable.length === 0) return lines;
  const isWord = new RegExp(`^${WORD}$`, "u");
  const sources = usable.map(({ from, part = "" }) => {
    const text = from.replace(/[$()*+.?[\\\]^{|}/]/g, "\\$&").replaceAll(" ", "\\s+");
    const before = isWord.test(from[0]!) && !/TRAILING/i.test(part) ? `(?<!${WORD})` : "";
    const after = isWord.test(from.at(-1)!) && !/LEADING/i.test(part) ? `(?!${WORD})` : "";
    return `(${before}${text}${after})`;
  });
  const pattern = new RegExp([...sources, PASSED_OVER].join("|"), "giu");
  return rewritten(lines, pattern, (match) => usable.find((_, n) => match[n + 1] !== undefined)?.to);
}

/** A match may span lines; each keeps its number. Undefined leaves a match as it is. */
function rewritten(
  lines: readonly SourceLine[],
  pattern: RegExp,
  change: (match: RegExpExecArray) => string | undefined,
): SourceLine[] {
  const text = lines.map((line) => line.text).join("\n");
  let [result, from] = ["", 0];
  for (const match of text.matchAll(pattern)) {
    const replacement = change(match);
    if (replacement === undefined) continue;
    result += text.slice(from, match.index) + replacement + match[0].replace(/[^\n]/g, "");
    from = match.index + match[0].length;
  }
  const texts = (result + text.slice(from)).split("\n");
  return lines.map((line, n) => ({ ...line, text: texts[n]! }));
}
