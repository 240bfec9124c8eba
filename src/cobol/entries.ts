// Finds the data description entries in a copybook or a program.

import { isName, parseClauses, type Parser } from "./clauses.ts";
import { CopybookError } from "./errors.ts";
import { CONDITION_LEVEL, fieldName, type Item, nameKey, newItem, RENAMES_LEVEL } from "./item.ts";
import type { CopybookOptions } from "./options.ts";
import { parseSource } from "./source.ts";
import { Tokens } from "./tokens.ts";

export interface Entries {
  readonly items: readonly Item[];
  readonly decimalComma: boolean;
}

/** Enough for any real copybook, and few enough that looking names up stays quick. */
const MOST_ENTRIES = 20_000;
const CONSTANT_LEVEL = 78;
const SECTIONS = ["FILE", "WORKING-STORAGE", "LOCAL-STORAGE", "LINKAGE"];

export function parseEntries(text: string, options: CopybookOptions): Entries {
  return parseSource(text, options.sourceFormat, (lines, margins) => {
    const parser = { tokens: new Tokens(lines), constants: new Map(), decimalComma: options.decimalMark === "," };
    // Where columns were cut, only the period shows that the last entry is whole.
    const items = parseDataDivision(parser, margins.right);
    return { items, decimalComma: parser.decimalComma };
  });
}

function parseDataDivision(parser: Parser, needsLastPeriod: boolean): Item[] {
  const { tokens } = parser;
  const items: Item[] = [];
  let inFileSection = false;
  skipProgramHeading(parser);
  while (tokens.peek().kind !== "end" && tokens.word !== "PROCEDURE") {
    const { word } = tokens;
    if (SECTIONS.includes(word)) {
      // A program that describes files keeps other things in its later sections.
      if (inFileSection && items.length > 0) break;
      inFileSection = word === "FILE";
      tokens.next();
      if (!tokens.accept("SECTION")) throw tokens.unexpected("SECTION");
    } else if (word === "FD" || word === "SD") skipFileDescription(tokens);
    else if (word === "EXEC") skipDeclaration(tokens);
    else if (tokens.peek().kind === "period") tokens.next();
    else {
      const item = parseEntry(parser);
      if (needsLastPeriod && tokens.peek().kind !== "period") throw tokens.unexpected("a period");
      if (item.level === CONSTANT_LEVEL) defineConstant(parser, item);
      else if (items.push(item) > MOST_ENTRIES) {
        throw new CopybookError(item.line, `expected at most ${MOST_ENTRIES} entries`);
      }
    }
  }
  if (items.length === 0) throw tokens.unexpected("a data description such as 01 NAME PIC X");
  return items;
}

function parseEntry(parser: Parser): Item {
  const { tokens } = parser;
  refuseCopy(tokens);
  const level = /^\d\d?$/.test(tokens.word) ? Number(tokens.word) : 0;
  if ((level < 1 || level > 49) && ![RENAMES_LEVEL, 77, CONSTANT_LEVEL, CONDITION_LEVEL].includes(level)) {
    throw tokens.unexpected("a level number");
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
    `${tokens.word} is not supported; put the text that it names in its place`,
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

/** An FD is about blocks and labels; the options say how records are framed. */
function skipFileDescription(tokens: Tokens): void {
  while (tokens.peek().kind !== "period") {
    refuseCopy(tokens);
    if (tokens.peek().kind === "end" || ["PIC", "PICTURE"].includes(tokens.word)) {
      throw tokens.unexpected("a period after the FD");
    }
    tokens.next();
  }
}

/** DCLGEN puts an SQL declaration, which takes no space, before the record. */
function skipDeclaration(tokens: Tokens): void {
  while (!tokens.accept("END-EXEC")) {
    refuseCopy(tokens);
    if (tokens.peek().kind === "end") throw tokens.unexpected("END-EXEC");
    tokens.next();
  }
}
