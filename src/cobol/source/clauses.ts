// Parses the clauses of one data description entry into its item.

import { LIMITS } from "../../spec/limits.ts";
import { escapeControls, show } from "../../text/show.ts";
import { CopybookError } from "../errors.ts";
import { type Item, type Literal, nameKey, type QualifiedName, showItem } from "../item.ts";
import { parsePicture } from "../picture.ts";
import { COPY_MARK } from "./copy.ts";
import type { Tokens } from "./tokens.ts";

/** What an entry's meaning depends on besides its own words. */
export interface Parser {
  readonly tokens: Tokens;
  /** Level-78 whole numbers, by `nameKey`. */
  readonly constants: Map<string, number>;
  decimalComma: boolean;
}

type Clause = (parser: Parser, item: Item) => void;

const USAGES: Record<string, Omit<NonNullable<Item["usage"]>, "word">> = {
  "DISPLAY": { kind: "display" },
  "DISPLAY-1": { kind: "wide" },
  "NATIONAL": { kind: "wide" },
  "PACKED-DECIMAL": { kind: "packed" },
  "COMP-3": { kind: "packed" },
  "COMP-6": { kind: "bcd" },
  "POINTER": { kind: "pointer" },
  "PROGRAM-POINTER": { kind: "pointer" },
  "FUNCTION-POINTER": { kind: "pointer" },
  "PROCEDURE-POINTER": { kind: "pointer", size: 8 },
  "POINTER-32": { kind: "pointer", size: 4 },
  "INDEX": { kind: "native", size: 4 },
  "COMP-N": { kind: "compact" },
  "BINARY": { kind: "binary" },
  "COMP": { kind: "binary" },
  "COMP-0": { kind: "binary" },
  "COMP-4": { kind: "binary" },
  "COMP-5": { kind: "native" },
  "COMP-X": { kind: "compact" },
  "BINARY-CHAR": { kind: "native", size: 1 },
  "BINARY-SHORT": { kind: "native", size: 2 },
  "BINARY-LONG": { kind: "native", size: 4 },
  "BINARY-DOUBLE": { kind: "native", size: 8 },
  "COMP-1": { kind: "float", size: 4 },
  "COMP-2": { kind: "float", size: 8 },
  "FLOAT-SHORT": { kind: "float", size: 4 },
  "FLOAT-LONG": { kind: "float", size: 8 },
};

const CLAUSES: Record<string, Clause> = {
  PIC: picture,
  PICTURE: picture,
  USAGE: usage,
  SIGN: sign,
  LEADING: sign,
  TRAILING: sign,
  OCCURS: occurs,
  REDEFINES: redefines,
  RENAMES: renames,
  VALUE: values,
  VALUES: values,
  SYNC: synchronized,
  SYNCHRONIZED: synchronized,
  SYNCHRONISED: synchronized,
  JUST: justified,
  JUSTIFIED: justified,
  BLANK: blankWhenZero,
  // These say who may see the item, not how it is stored.
  IS: visibility,
  GLOBAL: visibility,
  EXTERNAL: visibility,
  VOLATILE: visibility,
};

/** Clauses and usages of some compiler that we refuse. They are listed so that none is taken for a name. */
const UNSUPPORTED = /^(?:COMP(?:UTATIONAL)?-\w|GROUP-USAGE|TYPEDEF|BASED|DYNAMIC|UTF-8|COPY|REPLACE)$/;

const OCCURS_PHRASES = ["DEPENDING", "ASCENDING", "DESCENDING", "INDEXED"];

const FIGURATIVES: [RegExp, Literal][] = [
  [/^SPACES?$/, { kind: "all", text: " " }],
  [/^ZERO(?:E?S)?$/, { kind: "all", text: "0" }],
  [/^QUOTES?$/, { kind: "all", text: '"' }],
  [/^LOW-VALUES?$/, { kind: "all-hex", text: "00" }],
  [/^HIGH-VALUES?$/, { kind: "all-hex", text: "FF" }],
  [/^NULLS?$/, { kind: "other", text: "NULL" }],
];

function usageOf(word: string): Item["usage"] {
  const short = word.replace("COMPUTATIONAL", "COMP");
  return Object.hasOwn(USAGES, short) ? { ...USAGES[short]!, word } : undefined;
}

function clauseOf(word: string): Clause | undefined {
  return Object.hasOwn(CLAUSES, word) ? CLAUSES[word] : usageOf(word) && usage;
}

/** Whether the word can name an item. Other reserved words can, as copybooks for other tools use them. */
export function isName(word: string): boolean {
  return /^[\p{L}\p{N}_:(#@$][\p{L}\p{N}\-_:()#@$]*$/u.test(word) && /[^\d:()]/.test(word) && !clauseOf(word) &&
    !UNSUPPORTED.test(word);
}

/** Parses up to, but not including, the period. */
export function parseClauses(parser: Parser, item: Item): void {
  const { tokens } = parser;
  const seen = new Set<Clause>();
  while (tokens.peek().kind !== "period" && tokens.peek().kind !== "end") {
    const { word } = tokens;
    // DATE is a clause only here: copybooks for other tools have it as a name.
    const clause = word === "DATE" ? dateFormat : clauseOf(word);
    if (UNSUPPORTED.test(word) && !clause) throw unsupported(tokens, word);
    if (word.startsWith(COPY_MARK)) return;
    if (!clause && tokens.peek().kind === "literal" && item.name === undefined) {
      const { line, text } = tokens.peek();
      const advice = `if it stands for part of one, set "replacing": ${JSON.stringify({ [`'${text}'`]: "NAME" })}`;
      throw new CopybookError(line, `expected a name, found a literal; ${escapeControls(advice)}`);
    }
    if (!clause) throw tokens.unexpected(`a period or a supported clause for ${showItem(item)}`);
    if (seen.has(clause) && clause !== visibility) throw tokens.unexpected(`each clause of ${showItem(item)} once`);
    seen.add(clause);
    clause(parser, item);
  }
}

function unsupported(tokens: Tokens, what: string): CopybookError {
  return new CopybookError(tokens.peek().line, `${show(what)} is not supported`);
}

function name(tokens: Tokens): string {
  if (!isName(tokens.word)) throw tokens.unexpected("a name");
  return tokens.next().text;
}

function reference(tokens: Tokens): QualifiedName {
  const names = [name(tokens)];
  while (tokens.accept("OF", "IN")) names.push(name(tokens));
  return names;
}

function wholeNumber({ constants }: Parser, text: string): number | undefined {
  return /^\d+$/.test(text) ? Number(text) : constants.get(nameKey(text));
}

function picture(parser: Parser, item: Item): void {
  const { tokens, decimalComma } = parser;
  tokens.next();
  tokens.accept("IS");
  if (tokens.word === "") throw tokens.unexpected("a picture");
  const { text, line } = tokens.next();
  let source = text;
  // Compilers refuse a blank before or inside the parentheses, but it can mean nothing else.
  for (let open = /\([^()]*$/.test(text); tokens.word.startsWith("(") || (open && tokens.word !== "");) {
    const piece = tokens.next().text;
    open = piece.lastIndexOf("(") >= piece.lastIndexOf(")");
    source += piece;
  }
  item.picture = parsePicture(source, { line, decimalComma, count: (times) => wholeNumber(parser, times) });
}

function usage({ tokens }: Parser, item: Item): void {
  if (tokens.accept("USAGE")) tokens.accept("IS");
  const found = usageOf(tokens.word);
  if (!found) throw tokens.word ? unsupported(tokens, `USAGE ${tokens.word}`) : tokens.unexpected("a usage");
  tokens.next();
  const takesSign = found.word.startsWith("BINARY-");
  item.usage = takesSign && !tokens.accept("SIGNED") && tokens.accept("UNSIGNED")
    ? { ...found, unsigned: true }
    : found;
}

function sign({ tokens }: Parser, item: Item): void {
  if (tokens.accept("SIGN")) tokens.accept("IS");
  const leading = tokens.accept("LEADING");
  if (!leading && !tokens.accept("TRAILING")) throw tokens.unexpected("LEADING or TRAILING");
  const separate = tokens.accept("SEPARATE");
  if (separate) tokens.accept("CHARACTER");
  item.sign = { leading, separate };
}

function occurs(parser: Parser, item: Item): void {
  const { tokens } = parser;
  const count = (least: number): number => {
    const value = wholeNumber(parser, tokens.word) ?? -1;
    if (value < least || value > LIMITS.repeat) throw tokens.unexpected(`a count from ${least} to ${LIMITS.repeat}`);
    tokens.next();
    return value;
  };
  const { line } = tokens.next();
  let times = count(0);
  const ranged = tokens.accept("TO");
  if (ranged) times = count(Math.max(times, 1));
  tokens.accept("TIMES");
  let counter: QualifiedName | undefined;
  while (OCCURS_PHRASES.includes(tokens.word)) {
    if (!counter && tokens.accept("DEPENDING")) {
      tokens.accept("ON");
      counter = reference(tokens);
      continue;
    }
    // Keys and indexes serve SEARCH and take no space in the record.
    if (!tokens.accept("ASCENDING", "DESCENDING", "INDEXED")) throw tokens.unexpected("DEPENDING ON only once");
    for (const noise of ["KEY", "IS", "BY"]) tokens.accept(noise);
    do reference(tokens); while (isName(tokens.word) && !OCCURS_PHRASES.includes(tokens.word));
  }
  if (times === 0) throw new CopybookError(line, "expected OCCURS at least 1, found 0");
  if (ranged && !counter) throw new CopybookError(line, "expected DEPENDING ON after OCCURS with TO");
  item.occurs = { times, counter };
}

function redefines({ tokens }: Parser, item: Item): void {
  tokens.next();
  item.redefines = name(tokens);
}

function renames({ tokens }: Parser, item: Item): void {
  tokens.next();
  const first = reference(tokens);
  item.renames = tokens.accept("THRU", "THROUGH") ? [first, reference(tokens)] : [first];
}

function values(parser: Parser, item: Item): void {
  const { tokens } = parser;
  const required = (): Literal => {
    const value = literal(parser);
    if (!value) throw tokens.unexpected("a value");
    return value;
  };
  tokens.next();
  tokens.accept("IS", "ARE");
  const list: Literal[] = [];
  // Only a condition has several; after any other item, a number is the next level and a period is missing.
  for (let value: Literal | undefined = required(); value; value = item.level === 88 ? literal(parser) : undefined) {
    list.push(tokens.accept("THRU", "THROUGH") ? { ...value, through: required() } : value);
  }
  for (const noise of ["WHEN", "SET", "TO"]) tokens.accept(noise);
  if (tokens.accept("FALSE")) {
    tokens.accept("IS");
    required();
  }
  item.values = list;
}

function literal(parser: Parser): Literal | undefined {
  const { tokens } = parser;
  const all = tokens.accept("ALL");
  const { word } = tokens;
  const { kind, prefix, text } = tokens.peek();
  let value = FIGURATIVES.find(([spelling]) => spelling.test(word))?.[1];
  if (kind === "literal" && prefix === "") value = { kind: all ? "all" : "text", text };
  else if (kind === "literal") value = { kind: prefix !== "X" ? "other" : all ? "all-hex" : "hex", text };
  else if (/^[-+]?[\d.,]*\d(?:E[-+]?\d+)?$/.test(word)) value = { kind: "number", text };
  else if (parser.constants.has(nameKey(word))) value = { kind: "number", text: `${wholeNumber(parser, word)}` };
  else if (/^['"]/.test(word)) throw tokens.unexpected("a closing quote");
  if (value) tokens.next();
  return value;
}

function synchronized({ tokens }: Parser, item: Item): void {
  tokens.next();
  tokens.accept("LEFT", "RIGHT");
  item.synchronized = true;
}

function justified({ tokens }: Parser, item: Item): void {
  tokens.next();
  tokens.accept("RIGHT");
  item.justified = true;
}

function blankWhenZero({ tokens }: Parser): void {
  tokens.next();
  tokens.accept("WHEN");
  if (!tokens.accept("ZERO", "ZEROS", "ZEROES")) throw tokens.unexpected("ZERO");
}

/** It steers comparisons in a program; the bytes are as the picture says. */
function dateFormat({ tokens }: Parser): void {
  tokens.next();
  if (!tokens.accept("FORMAT")) throw tokens.unexpected("FORMAT");
  tokens.accept("IS");
  if (!/^[XY]+$/.test(tokens.word)) throw tokens.unexpected("a date pattern such as YYXXXX");
  tokens.next();
}

function visibility({ tokens }: Parser): void {
  tokens.accept("IS");
  if (!tokens.accept("GLOBAL", "EXTERNAL", "VOLATILE")) throw tokens.unexpected("GLOBAL or EXTERNAL");
}
