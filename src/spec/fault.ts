// What went wrong, or is in doubt, on its way to becoming an error or a warning.

import { show, showChoices } from "../text/show.ts";
import type { RecordErrorCode, RecordErrorReason, WarningCode } from "./reasons.ts";

/** Words of advice, and the keys that they name with their values, where known. `field.` stands for the field's path. */
export type Hint = readonly [words: string, keys?: Readonly<Record<string, unknown>> | undefined];

/** A clause; or what was expected and what was found. */
export type Problem = string | readonly [expected: string, found: string];

/** By code, its reasons. All others have the code `value`. */
const REASONS = {
  length: /^(too-|tab|framing|line|blank-line|short|path)/,
  "no-match": /^no-match/,
  encoding: /^(encoding|not-text)/,
  quote: /quote/,
  header: /column|^(delimiter|header|title|dialect)/,
  order: /^(order|next|padding)/,
  total: /^(total|sequence|unchecked)/,
  overflow: /^overflow/,
  limit: /^limit/,
};

/** Each layer that a fault passes adds what it knows of the place. It is no Error: a stack would cost more than the record. */
export class Fault {
  declare readonly reason: RecordErrorReason | WarningCode;
  declare code: RecordErrorCode;
  declare problem: Problem;
  hints: Hint[] = [];
  /** From 0, in the record: a position in fixed-width, a cell in CSV. */
  declare position: number | undefined;
  /** The field's path in a row. */
  declare field: string | undefined;
  /** What the layout says of that field. */
  declare slot: FieldFacts | undefined;
  /** Set where `position` is that of the layout, and data may have moved the value: which of the field's values it is. */
  declare item: number | undefined;
  /** The field's value as text, for a writer, which has no text of its own. */
  declare found: string | undefined;
  /** What a validator has said, in place of the first half of `problem`. */
  declare expected: string | undefined;
  /** The name of a column that the file lacks. */
  declare header: string | undefined;
  declare cause: unknown;
  /** It may be no more than the result of an earlier error. */
  follows = false;
  /** The record's further faults. */
  others: Fault[] = [];
  /** What could be read of the record or group, with undefined for each value that could not. */
  declare partial: unknown;

  constructor(reason: Fault["reason"], problem: Problem, position?: number) {
    this.reason = reason;
    this.code =
      (Object.entries(REASONS).find(([, reasons]) => reasons.test(reason))?.[0] ?? "value") as RecordErrorCode;
    this.problem = problem;
    this.position = position;
  }

  /** For a reason that usually has another code. */
  as(code: RecordErrorCode): this {
    this.code = code;
    return this;
  }

  advise(words: string, keys?: Hint[1]): this {
    return this.with([words, keys]);
  }

  with(...hints: (Hint | false | undefined)[]): this {
    for (const hint of hints) if (hint) this.hints.push(hint);
    return this;
  }

  /** Advises to look at keys whose right values are not known. */
  see(...keys: string[]): this {
    const names = keys.map((key) => key.split(".").pop());
    return this.advise(`see ${showChoices(names, "and")}`, Object.fromEntries(keys.map((key) => [key, undefined])));
  }

  /** Puts a field's name, or an index in brackets, before the path so far; also in the record's other faults. */
  within(step: string, slot?: FieldFacts): this {
    for (const fault of [this, ...this.others]) {
      // Only what can pass between threads is kept.
      fault.slot ??= slot && { path: slot.path, width: slot.width, description: undefined };
      if (slot) fault.slot!.description ??= slot.description;
      const inner = fault.field ?? "";
      fault.field = inner === "" || inner.startsWith("[") ? step + inner : `${step}.${inner}`;
    }
    return this;
  }
}

/** What tells where in its record a fault is. */
export type Whereabouts = Pick<Fault, "position" | "slot" | "item">;

interface FieldFacts {
  /** In the spec. */
  readonly path: string;
  readonly width: number;
  description?: string | undefined;
}

/** A value that is to be written, as `found` gives it. */
export function asFound(value: unknown): string {
  return value instanceof Date
    ? value.toJSON()
    : typeof value === "object" && value
    ? show(value)
    : String(value ?? "");
}

/** The caught value if it is a Fault; anything else goes on up. */
export function asFault(caught: unknown): Fault {
  if (caught instanceof Fault) return caught;
  throw caught;
}

export const MOST_ISSUES = 100;

/** One fault that carries the others, with only the first for each field. */
export function together(first: Fault | undefined, next: Fault): Fault {
  if (!first) return next;
  for (const fault of [next, ...next.others.splice(0)]) {
    const isKnown = ({ field, position }: Fault) => field === fault.field && position === fault.position;
    if (first.others.length + 1 < MOST_ISSUES && ![first, ...first.others].some(isKnown)) first.others.push(fault);
  }
  return first;
}

/** A fault for what one of the user's functions threw. */
export function callbackFault(key: string, thrown: unknown): Fault {
  const fault = new Fault("threw", `"${key}" threw ${show(thrown instanceof Error ? thrown.message : thrown)}`);
  fault.cause = thrown;
  return fault;
}
