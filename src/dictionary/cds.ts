// The byte-by-byte descriptions of a CDS ReadMe, or of an AAS machine-readable table.

import { show } from "../text/show.ts";
import { Draft, missingNumber, type Variable } from "./draft.ts";
import { DictionaryError, NoSuchTable } from "./errors.ts";

export const CDS_HEADING = /^[ \t]*Byte-(?:by|per)-byte Description(?: of(?: files?)?)?:?(.*)/im;

const RULER = /^\s{0,9}(-{10,}|={10,})\s*$/;
const COLUMN = /^(\d+)(?: ?- ?(\d+))? (\d*)([AIFED])(\d+)(?:\.\d+)?(?:,\d*X)? (\S+) (\S+)(?: (.*))?$/i;
/** `*[0/360[?=-1+ `: a note, limits, null, and the order of the column. */
const FLAGS = /^\*?(?:[[\]][^[\]]{0,80}[[\]])?(?:\?(?:=(\S+))?|!)?(?:[+-]=?(?= |$))?/;

interface Table {
  files: string[];
  /** The index of the line after its headings. */
  first: number;
}

export function readCds(lines: readonly string[], wanted: string | undefined): Draft {
  const tables = tablesOf(lines);
  const exact = tables.filter(({ files }) => wanted === undefined || files.some((file) => isNamed(file, wanted)));
  const chosen = exact.length > 0 ? exact : tables.filter(({ files }) => files.some((file) => fits(file, wanted!)));
  if (chosen.length !== 1) throw new NoSuchTable(tables.flatMap(({ files }) => files), wanted);
  const draft = new Draft();
  const end = readColumns(lines, chosen[0]!.first, draft);
  const skipLines = tables.length === 1 ? dataStart(lines, end) : 0;
  if (skipLines) draft.note(`The data follows the description, so ${skipLines} lines are skipped`);
  draft.keys = { unit: "byte", ...skipLines && { skipLines } };
  return draft;
}

function tablesOf(lines: readonly string[]): Table[] {
  const tables: Table[] = [];
  let files: string[] = [];
  let isOpen = false;
  for (const [index, line] of lines.entries()) {
    const heading = CDS_HEADING.exec(line)?.[1];
    if (heading !== undefined || (isOpen && !RULER.test(line) && !/^\s{0,20}Bytes\b/i.test(line))) {
      for (const file of (heading ?? line).split(/[\s,]+/)) if (file) files.push(file);
      isOpen = true;
    } else if (isOpen && !RULER.test(line)) {
      tables.push({ files, first: index + 1 });
      [files, isOpen] = [[], false];
    }
  }
  if (tables.length === 0) throw new DictionaryError(undefined, 'found no line of headings that begins with "Bytes"');
  return tables;
}

function isNamed(file: string, wanted: string): boolean {
  return [wanted, `${wanted}.dat`, wanted.replace(/\.gz$/, "")].includes(file);
}

/** A name may hold `*`, `?` and `[1-3]`. */
function fits(pattern: string, wanted: string): boolean {
  if (!/^[\w./*?[\]+-]{1,80}$/.test(pattern) || pattern.split("*").length > 4) return false;
  try {
    const source = pattern.replace(/[.+]/g, "\\$&").replaceAll("?", ".").replaceAll("*", ".*");
    return new RegExp(`^${source}(\\.gz)?$`).test(wanted.slice(0, 200));
  } catch {
    return false;
  }
}

/** Gives the index of the line that ends the list. */
function readColumns(lines: readonly string[], first: number, draft: Draft): number {
  let last: Variable | undefined;
  let indent = Infinity;
  let index = RULER.test(lines[first] ?? "") ? first + 1 : first;
  for (; index < lines.length && !RULER.test(lines[index]!) && !/^(Note|\(End\))/.test(lines[index]!); index++) {
    const line = lines[index]!;
    const text = line.trim().replace(/\s+/g, " ");
    const column = line.search(/\S/) < indent ? COLUMN.exec(text) : null;
    if (column) {
      // An explanation goes on further right than any format begins.
      if (indent === Infinity) indent = line.search(/[A-Z]/i);
      const found = variablesOf(column, index + 1, draft);
      last = found[0];
      for (const variable of found) draft.add(variable);
    } else if (text && (line.search(/\S/) < indent && /^\d/.test(text) || indent === Infinity)) {
      throw new DictionaryError(index + 1, `expected bytes, a format, a unit and a label, found ${show(text)}`);
    } else if (last && last.label!.length < 500) last.label += ` ${text}`;
  }
  return index;
}

function variablesOf(column: RegExpExecArray, line: number, draft: Draft): Variable[] {
  const [, from, to = from, times, letter, size, unit, name, explanation = ""] = column;
  const [start, span, count] = [Number(from), Number(to) - Number(from) + 1, Number(times || 1)];
  if (name === "---") return [];
  if (count > 1000 || (count !== 1 && span !== count * Number(size))) {
    throw new DictionaryError(line, `expected ${show(name)} to be ${span} wide, as its bytes say`);
  }
  if (span !== count * Number(size)) draft.note("Where bytes and format differ in width, the bytes hold", show(name));
  const [flags, code] = FLAGS.exec(explanation)!;
  const kind = /a/i.test(letter!) ? "text" : /i/i.test(letter!) ? "whole" : "real";
  const text = code?.replaceAll('"', "");
  const missing = text === undefined ? [] : [text, ...kind === "text" ? [] : [missingNumber(text)]];
  const label = explanation.slice(flags.length) + (/^-+$/.test(unit!) ? "" : ` [${unit}]`);
  // Published tables leave numbers blank without saying so; only "!" rules that out.
  const common = {
    kind,
    width: span / count,
    line,
    label,
    missing,
    optional: !flags.includes("!"),
  } as const;
  return Array.from({ length: count }, (_, n) => ({
    ...common,
    name: count === 1 ? name! : `${name}_${n + 1}`,
    // Fractions are lined up by their points and lines lose their last blanks, so a line may end inside one.
    ragged: kind === "real",
    start: start + n * common.width,
  }));
}

/** In a machine-readable table, the data follows the last ruler. */
function dataStart(lines: readonly string[], end: number): number {
  const ruler = lines.findLastIndex((line) => RULER.test(line));
  const next = lines.slice(ruler + 1).find((line) => line.trim() !== "");
  return ruler >= end && next !== undefined && !/^(\(End\)|Note|[A-Z][a-z ]+:)/.test(next) ? ruler + 1 : 0;
}
