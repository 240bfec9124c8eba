// What every kind of dictionary is read into, before it becomes a spec.

import type { CsvSpec, FixedSpec } from "../spec/layout.ts";
import { LIMITS } from "../spec/limits.ts";
import { show } from "../text/show.ts";
import { DictionaryError } from "./errors.ts";
import type { Tokens } from "./tokens.ts";

/** `number` may have a fraction that the dictionary does not mention. `real` is known to be a float, and `decimal` to be exact. */
export type Kind = "text" | "whole" | "number" | "real" | "decimal" | "date";

/** How a variable's text is read. */
export interface TextForm {
  kind: Kind;
  /** Implied. */
  decimals?: number | undefined;
  /** The first is written. */
  patterns?: string[];
  exponent?: "spss";
  overpunch?: boolean;
  /** It may have commas and a dollar sign. */
  grouped?: boolean;
  /** Parentheses make it negative. */
  parentheses?: boolean;
  decimalComma?: boolean;
  /** Texts that stand for no value. */
  nulls?: string[];
}

/** Numbers from one to another, both included unless they are open. */
export interface Range {
  from: number;
  to: number;
  fromOpen?: boolean;
  toOpen?: boolean;
}

export type Missing = string | Range;

export interface Variable extends TextForm {
  name: string;
  /** From 1. In a delimited file, the column's number. */
  start: number;
  width: number;
  line: number;
  label?: string | undefined;
  /** In terms of the value, after `powerOfTen`. */
  missing?: Missing[];
  /** Regular expressions for text that is no value, and is read as null. */
  invalid?: string[];
  /** The program multiplies it by ten to this power. */
  powerOfTen?: number;
  /** What a blank reads as, if not as null. */
  blank?: number;
  /** Whether a blank is null. Default: unless it is text. */
  optional?: boolean;
  /** A line may end inside it. */
  ragged?: boolean;
}

export interface RecordType {
  /** Absent where there is only one type. */
  match?: { start: number; width: number; values: string[] };
  variables: Variable[];
}

const EXAMPLES_IN_NOTE = 5;
/** For each statement that is left out. */
const MOST_TARGETS = 100;

export function addMissing(variable: Variable, missing: readonly Missing[]): void {
  for (const item of missing) (variable.missing ??= []).push(item);
}

/** A code as a number, unless it is none or has more digits than a double tells apart. */
export function missingNumber(code: string): Missing {
  const value = code.trim() === "" ? NaN : Number(code);
  return Number.isFinite(value) && !/[1-9]\d{15}/.test(code) ? { from: value, to: value } : code;
}

/** Shifts the digits, since 0.07 * 100 is not 7. */
export function timesTenTo(value: number, power: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return exponent ? Number(`${digits}e${Number(exponent) + power}`) : value;
}

/** A date's pattern with each of the separators in place of its own. */
export function withSeparators(pattern: string, separators: string): string[] {
  return [...new Set([pattern, ...[...separators].map((mark) => pattern.replace(/\W/g, mark))])];
}

export class Draft {
  readonly types: RecordType[] = [];
  /** Keys of the layout that the dictionary states. */
  keys: Partial<FixedSpec> | Partial<CsvSpec> = {};
  recordLength: number | undefined;
  /** Statistics packages read a lone point as no value. */
  pointIsNull = false;
  /** The package reads the digits of a number that its line ends in. */
  readsCutNumbers = false;
  readonly #byName = new Map<string, Variable[]>();
  readonly #notes = new Map<string, { examples: Set<string>; most: number }>();
  #count = 0;

  newType(match?: RecordType["match"]): RecordType {
    const type = { variables: [], ...match && { match } };
    this.types.push(type);
    return type;
  }

  add(variable: Variable, type: RecordType = this.types.at(-1) ?? this.newType()): Variable {
    const { name, start, width, line, decimals = 0 } = variable;
    if (++this.#count > LIMITS.fields) throw new DictionaryError(line, `expected at most ${LIMITS.fields} fields`);
    if (!(start >= 1 && width >= 1 && start + width <= 2 ** 24)) {
      const place = `columns ${start} to ${start + width - 1}`;
      throw new DictionaryError(line, `expected ${show(name)} to lie within columns 1 to ${2 ** 24}, found ${place}`);
    }
    if (Math.abs(decimals) > 30) throw new DictionaryError(line, `expected at most 30 decimals, found ${decimals}`);
    type.variables.push(variable);
    const namesakes = this.named(name);
    namesakes.push(variable);
    this.#byName.set(name.toLowerCase(), namesakes);
    return variable;
  }

  /** In any case, and in every record type. */
  named(name: string): Variable[] {
    return this.#byName.get(name.toLowerCase()) ?? [];
  }

  label(name: string, label: string): void {
    for (const variable of this.named(name)) variable.label = label;
  }

  /** Cases of one topic share a note, which shows the first few. */
  note(topic: string, example?: string, most: number = EXAMPLES_IN_NOTE): void {
    const note = this.#notes.get(topic) ?? { examples: new Set(), most };
    if (example !== undefined) note.examples.add(example);
    this.#notes.set(topic, note);
  }

  /** Every such statement is named, with the variables that it would change. */
  leaveOut(statement: Tokens, targets: readonly Variable[] = [], under?: string): void {
    const names = [...new Set(targets.map(({ name }) => show(name)))];
    const place = `at line ${statement.all[0]?.line}${under ? ` under ${under}` : ""}`;
    const example = `${show(`${statement}`)} ${place}${
      names.length > 0 ? ` (for ${listOf(names, MOST_TARGETS)})` : ""
    }`;
    this.note("Statements that could change values or rows are not applied", example, Infinity);
  }

  get notes(): string[] {
    return Array.from(
      this.#notes,
      ([topic, { examples, most }]) => examples.size === 0 ? topic : `${topic}: ${listOf([...examples], most)}`,
    );
  }
}

function listOf(items: readonly string[], most: number): string {
  return items.slice(0, most).join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");
}

export const VALUE_LABELS = "The labels of values are left out, so codes are read as codes";
export const KEPT_AS_TEXT = "Fields whose format is not known here are read as text";
