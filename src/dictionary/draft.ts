// What every kind of dictionary is read into, before it becomes a spec.

import type { CsvSpec, FixedSpec } from "../spec/layout.ts";
import { LIMITS } from "../spec/limits.ts";
import { show } from "../text/show.ts";
import { DictionaryError } from "./errors.ts";

/** `number` may have a fraction that the dictionary does not mention. `real` is known to be a float. */
export type Kind = "text" | "whole" | "number" | "real" | "date";

/** How a variable's text is read. */
export interface Reading {
  kind: Kind;
  /** Implied, unless the kind is `real`. */
  decimals?: number | undefined;
  pattern?: string;
  overpunch?: boolean;
  /** It may have commas and a dollar sign. */
  grouped?: boolean;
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

export interface Variable extends Reading {
  name: string;
  /** From 1. In a delimited file, the column's number. */
  start: number;
  width: number;
  line: number;
  label?: string | undefined;
  missing?: Missing[];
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

export class Draft {
  readonly types: RecordType[] = [];
  /** Keys of the layout that the dictionary states. */
  keys: Partial<FixedSpec> | Partial<CsvSpec> = {};
  recordLength: number | undefined;
  /** Statistics packages read a lone point as no value. */
  pointIsNull = false;
  readonly #byName = new Map<string, Variable[]>();
  readonly #notes = new Map<string, Set<string>>();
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

  addMissing(name: string, missing: readonly Missing[]): void {
    for (const variable of this.named(name)) for (const item of missing) (variable.missing ??= []).push(item);
  }

  /** Cases of one topic share a note. */
  note(topic: string, example?: string): void {
    const examples = this.#notes.get(topic) ?? new Set();
    this.#notes.set(topic, example === undefined ? examples : examples.add(example));
  }

  leaveOut(statement: string, line: number): void {
    this.note("Statements that could change values or rows are not applied", `${show(statement)} at line ${line}`);
  }

  get notes(): string[] {
    return Array.from(this.#notes, ([topic, examples]) => {
      const more = examples.size - EXAMPLES_IN_NOTE;
      const shown = [...examples].slice(0, EXAMPLES_IN_NOTE).join(", ");
      return examples.size === 0 ? topic : `${topic}: ${shown}${more > 0 ? ` and ${more} more` : ""}`;
    });
  }
}

export const VALUE_LABELS = "The labels of values are left out, so codes are read as codes";
export const KEPT_AS_TEXT = "Fields whose format is not known here are read as text";
