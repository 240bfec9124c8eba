// Finds the data description entries in a copybook or a program.

import { isName, parseClauses, type Parser } from "./clauses.ts";
import { CopybookError } from "../errors.ts";
import { CONDITION_LEVEL, fieldName, type Item, nameKey, newItem, RENAMES_LEVEL } from "../item.ts";
import type { CopybookOptions } from "../options.ts";
import { COPY_MARK, type CopyStatement, markCopies, replaced, type Replacement } from "./copy.ts";
import { show } from "../../text/show.ts";
import { parseSource } from "./margins.ts";
import { Tokens } from "./tokens.ts";

export interface Entries {
  readonly items: readonly Item[];
  readonly decimalComma: boolean;
}

/** Enough for any real copybook, and few enough that looking names up stays quick. */
const MOST_ENTRIES = 20_000;
const CONSTANT_LEVEL = 78;
const SECTIONS = ["FILE", "WORKING-STORAGE", "LOCAL-STORAGE", "LINKAGE"];

/** Members inside members, and all that are copied. */
const MOST_NESTED = 20;
const MOST_COPIES = 2_000;

/** What a member inherits from the text that copies it. */
interface CopyContext {
  readonly options: CopybookOptions;
  /** The innermost come first. */
  readonly replacements: readonly Replacement[];
  readonly members: readonly string[];
  readonly outer: Parser | undefined;
  readonly copies: { count: number };
}

/** A fault that no other choice of margins could mend. */
class MemberFailure {
  readonly error: CopybookError;

  constructor(error: CopybookError) {
    this.error = error;
  }
}

export function parseEntries(text: string, options: CopybookOptions): Entries {
  const replacements = Object.entries(options.replacing ?? {}).map(([from, to]) => ({
    from: from.trim().replace(/\s+/g, " "),
    to: to.replace(/\s+/g, " "),
  }));
  try {
    return parseText(text, { options, replacements, members: [], outer: undefined, copies: { count: 0 } });
  } catch (thrown) {
    throw thrown instanceof MemberFailure ? thrown.error : thrown;
  }
}

function parseText(text: string, around: CopyContext): Entries {
  const { options, outer } = around;
  return parseSource(text, options.sourceFormat, (lines, margins) => {
    const statements: CopyStatement[] = [];
    const parser = {
      tokens: new Tokens(replaced(markCopies(lines, statements), around.replacements)),
      constants: outer?.constants ?? new Map(),
      decimalComma: outer?.decimalComma ?? options.decimalMark === ",",
    };
    const copy = () => {
      const { text, line } = parser.tokens.next();
      return copied(statements[Number(text.slice(1))], line, { ...around, outer: parser });
    };
    // Where columns were cut, only the period shows that the last entry is whole.
    const items = parseDataDivision(parser, margins.right, copy);
    if (items.length === 0 && !outer) throw parser.tokens.unexpected("a data description such as 01 NAME PIC X");
    return { items, decimalComma: parser.decimalComma };
  });
}

function copied(statement: CopyStatement | undefined, line: number, around: CopyContext): readonly Item[] {
  const refuse = (problem: string) => new MemberFailure(new CopybookError(line, problem));
  if (!statement) throw refuse("found a control character");
  const { member, library, replacements } = statement;
  const members = [...around.members, member];
  if (around.members.some((outer) => nameKey(outer) === nameKey(member))) {
    throw refuse(`COPY goes in a circle: ${members.map(show).join(" copies ")}`);
  }
  if (members.length > MOST_NESTED || ++around.copies.count > MOST_COPIES) {
    throw refuse(`expected at most ${MOST_NESTED} levels of COPY, and ${MOST_COPIES} statements in all`);
  }
  const text = around.options.copy?.(member, library);
  if (typeof text !== "string") {
    throw refuse(`cannot find the member ${show(member)} for COPY; see the option "copy", or --copy-path`);
  }
  try {
    const { items } = parseText(text, { ...around, members, replacements: [...replacements, ...around.replacements] });
    for (const item of items) item.member ??= member;
    return items;
  } catch (thrown) {
    const error = thrown instanceof MemberFailure ? thrown.error : thrown;
    if (!(error instanceof CopybookError)) throw error;
    throw refuse(`in ${show(member)} at line ${error.line}: ${error.problem}`);
  }
}

function parseDataDivision(parser: Parser, needsLastPeriod: boolean, copy: () => readonly Item[]): Item[] {
  const { tokens } = parser;
  const items: Item[] = [];
  let inFileSection = false;
  let file: Item["file"];
  const add = (item: Item) => {
    item.file ??= file;
    if (item.level === CONSTANT_LEVEL) defineConstant(parser, item);
    else if (items.push(item) > MOST_ENTRIES) {
      throw new CopybookError(item.line, `expected at most ${MOST_ENTRIES} entries`);
    }
  };
  const isCopy = () => tokens.word.startsWith(COPY_MARK);
  skipProgramHeading(parser);
  while (tokens.peek().kind !== "end" && tokens.word !== "PROCEDURE") {
    const { word } = tokens;
    if (SECTIONS.includes(word)) {
      // A program that describes files keeps other things in its later sections.
      if ((inFileSection || file) && items.length > 0) break;
      inFileSection = word === "FILE";
      file = undefined;
      tokens.next();
      if (!tokens.accept("SECTION")) throw tokens.unexpected("SECTION");
    } else if (word === "FD" || word === "SD") file = parseFileDescription(tokens);
    else if (word === "EXEC") skipDeclaration(tokens);
    else if (tokens.peek().kind === "period") tokens.next();
    else if (isCopy()) copy().forEach(add);
    else {
      const item = parseEntry(parser);
      const inner = isCopy() ? copy() : undefined;
      if (!inner && needsLastPeriod && tokens.peek().kind !== "period") throw tokens.unexpected("a period");
      // In the old form `01 NAME COPY MEMBER.`, the name takes the place of the member's own.
      if (inner?.[0]?.level === item.level) Object.assign(inner[0], { name: item.name, key: item.key });
      else add(item);
      inner?.forEach(add);
    }
  }
  return items;
}

function parseEntry(parser: Parser): Item {
  const { tokens } = parser;
  refuseCopy(tokens);
  const level = /^\d\d?$/.test(tokens.word) ? Number(tokens.word) : 0;
  if ((level < 1 || level > 49) && ![RENAMES_LEVEL, 77, CONSTANT_LEVEL, CONDITION_LEVEL].includes(level)) {
    throw tokens.unexpected("a level number", "level");
  }
  const { line } = tokens.next();
  const named = !tokens.accept("FILLER") && isName(tokens.word);
  const item = newItem(line, level, named ? fieldName(tokens.next().text) : undefined);
  parseClauses(parser, item);
  return item;
}

function defineConstant({ constants }: Parser, { name, values }: Item): void {
  const [value] = values ?? [];
  if (name && value?.kind === "number" && /^\+?\d+$/.test(value.text)) constants.set(nameKey(name), Number(value.text));
}

function refuseCopy(tokens: Tokens): void {
  if (!["COPY", "INCLUDE", "++INCLUDE", "-INC"].includes(tokens.word)) return;
  throw new CopybookError(
    tokens.peek().line,
    `expected a member's name, any REPLACING and a period after ${tokens.word}`,
  );
}

/** Passes over the divisions before the data. Of these, only DECIMAL-POINT IS COMMA changes a picture that we read. */
function skipProgramHeading(parser: Parser): void {
  const { tokens } = parser;
  while (["CBL", "PROCESS"].includes(tokens.word)) tokens.skipLine();
  if (!["IDENTIFICATION", "ID", "PROGRAM-ID", "ENVIRONMENT", "DATA"].includes(tokens.word)) return;
  while (!(tokens.accept("DATA") && tokens.accept("DIVISION"))) {
    if (tokens.peek().kind === "end") throw tokens.unexpected("DATA DIVISION");
    if (tokens.word === "DECIMAL-POINT") parser.decimalComma = true;
    if (tokens.word !== "DATA") tokens.next();
  }
}

/** Of an FD, only RECORD CONTAINS counts; the options say how records are framed. */
function parseFileDescription(tokens: Tokens): Item["file"] {
  let words = "";
  while (tokens.peek().kind !== "period" && !tokens.word.startsWith(COPY_MARK)) {
    refuseCopy(tokens);
    if (tokens.peek().kind === "end" || ["PIC", "PICTURE"].includes(tokens.word)) {
      throw tokens.unexpected("a period after the FD");
    }
    words += ` ${tokens.word}`;
    tokens.next();
  }
  const [, length, range] = / RECORD(?: CONTAINS)? (\d{1,7})( TO)?/.exec(words) ?? [];
  return { length: length && !range ? Number(length) : undefined };
}

/** DCLGEN puts an SQL declaration, which takes no space, before the record. */
function skipDeclaration(tokens: Tokens): void {
  while (!tokens.accept("END-EXEC")) {
    refuseCopy(tokens);
    if (tokens.peek().kind === "end") throw tokens.unexpected("END-EXEC");
    tokens.next();
  }
}
