// Tells a dictionary's kind from its text, and hands it to that kind's reader.

import { defineLayout } from "../layout/define.ts";
import { BOOLEAN, checkKeys, oneOf, TEXT } from "../layout/keys.ts";
import type { LayoutSpec } from "../spec/layout.ts";
import { show } from "../text/show.ts";
import { CDS_HEADING, readCds } from "./cds.ts";
import { findHeader, readColumnTable } from "./column_table.ts";
import { readDdi, type XmlParser } from "./ddi.ts";
import type { Draft } from "./draft.ts";
import { DictionaryError } from "./errors.ts";
import { readSas } from "./sas/program.ts";
import { readSpss } from "./spss/program.ts";
import { readStata } from "./stata/program.ts";
import { toSpec } from "./to_spec.ts";

/** The options of `fromDictionary`. */
export interface DictionaryOptions {
  /** Which to take where the dictionary describes several files: a file's name, or in SAS a data set's. */
  readonly table?: string | undefined;
  /** Read declared missing values as the codes that they are, not as null. @default {false} */
  readonly keepMissing?: boolean | undefined;
  /** Any number may have a fraction, so no field is an `int` or a `bigint`. @default {false} */
  readonly fractions?: boolean | undefined;
  /** What the positions in a table of columns count from. Default: as its first field suggests. */
  readonly origin?: 0 | 1 | undefined;
}

/** What `fromDictionary` gives. */
export interface ImportedDictionary {
  /** The layout, as plain JSON. */
  readonly spec: LayoutSpec;
  /** A sentence for each guess, and for all that was left out. */
  readonly notes: string[];
}

const MOST_CHARACTERS = 64 * 1024 * 1024;
const LONGEST_LINE = 100_000;

const SPSS = /^[ \t]*(data[ \t]+list|get[ \t]+data)\b(?!:|[ \t]*;)/im;
const STATA =
  /^[ \t]*((infile|infix)[ \t]+)?dictionary\b[^\n;]{0,300}(\{|$)|^[ \t]*((qui|cap)\w*:?[ \t]+){0,2}(infix|infile[ \t]+using)\b/m;
const SAS = /(^|;|\*\/|\bthen)[ \t]{0,200}input\b/im;

export function isXml(text: string): boolean {
  return text.trimStart().startsWith("<");
}

/** The XML parser is passed in, so that the command line can load it only when it is needed. */
export function readDictionary(text: string, given: DictionaryOptions, parseXml?: XmlParser): ImportedDictionary {
  if (typeof text !== "string") throw new TypeError(`Cannot use ${show(text)} as a dictionary: pass its text`);
  const rules = { table: TEXT, keepMissing: BOOLEAN, fractions: BOOLEAN, origin: oneOf(0, 1) };
  const options = checkKeys<DictionaryOptions>(given, "options", rules);
  if (text.length > MOST_CHARACTERS) {
    throw new DictionaryError(undefined, `expected at most ${MOST_CHARACTERS} characters`);
  }
  // deno-lint-ignore no-control-regex
  const plain = text.replace(/^\ufeff|\x1a\s{0,9}$/g, "").replace(/\r\n?/g, "\n");
  const draft = isXml(plain) ? readDdi(plain.trimStart(), options.table, parseXml!) : draftOf(plain, options);
  const spec = toSpec(draft, options.keepMissing ?? false, options.fractions ?? false);
  defineLayout(spec);
  return { spec, notes: draft.notes };
}

function draftOf(text: string, { table, origin }: DictionaryOptions): Draft {
  const lines = text.split("\n");
  const long = lines.findIndex((line) => line.length > LONGEST_LINE);
  if (long >= 0) throw new DictionaryError(long + 1, `expected at most ${LONGEST_LINE} characters in a line`);
  if (CDS_HEADING.test(text)) return readCds(lines, table);
  const header = findHeader(lines);
  const isSas = SAS.test(text) && text.includes(";");
  const draft = header && !(isSas && header.index > 0)
    ? readColumnTable(lines, header, origin)
    : SPSS.test(text)
    ? readSpss(lines)
    : STATA.test(text)
    ? readStata(lines)
    : undefined;
  if (!draft && isSas) return readSas(text, table);
  if (draft && table !== undefined) throw new DictionaryError(undefined, 'found only one table, so "table" has no use');
  if (draft) return draft;
  throw new UnknownKind(text);
}

export class UnknownKind extends DictionaryError {
  constructor(text: string) {
    const kinds = "SAS INPUT, SPSS DATA LIST or GET DATA, a Stata dictionary or infix, a DDI codebook, a CDS ReadMe, " +
      "or a table with the headings name, start, and length or end";
    super(undefined, `expected ${kinds}; found ${show(text.trim())}`);
  }
}
