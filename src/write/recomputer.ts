// What `recompute` adds to a writer: figures give way to those that are worked out, and old filler is dropped.

import { isObject } from "../layout/keys.ts";
import type { Plan } from "../layout/plan.ts";
import type { NextNumber } from "../structure/checker.ts";
import { type RecordType, setValueAt, type Target, valueAt, type Values } from "../structure/record_type.ts";
import { isSameNumber } from "../structure/totals.ts";
import { type Decimal, isBelowZero } from "../values/number/decimal.ts";
import type { Encoder } from "./encoder.ts";
import { statesNumber } from "./filled_values.ts";

/** A figure that was given, and is written otherwise. */
export interface Recomputed {
  readonly type: string | undefined;
  /** Undefined for the number of filler records. */
  readonly field: string | undefined;
  readonly given: unknown;
  readonly written: unknown;
}

export function isFiller({ padding }: Plan, row: unknown): boolean {
  return !!padding && isObject(row) && row.type === padding.type;
}

export class Recomputer {
  readonly #encoder: Encoder;
  readonly #onChange: ((change: Recomputed) => void) | undefined;
  /** Filler that may turn out to end the file. Undefined while rows go straight through. */
  #held: unknown[] | undefined = [];
  /** Of the current record. */
  #dropped: { target: Target; given: unknown }[] = [];

  constructor(encoder: Encoder, onChange: ((change: Recomputed) => void) | undefined) {
    this.#encoder = encoder;
    this.#onChange = onChange;
  }

  /** Filler before another record is written after all, since `padding` fills only the last block. */
  holdsBack(row: unknown): boolean {
    const held = this.#held;
    if (!held) return false;
    if (isFiller(this.#encoder.plan, row)) return held.push(row) > 0;
    if (held.length === 0) return false;
    this.#held = undefined;
    for (const filler of held) this.#encoder.add(filler);
    this.#held = [];
    return false;
  }

  /** The rows have ended, and `written` filler records are to follow. */
  endRows(written: number): void {
    const given = this.#held!.length;
    this.#held = undefined;
    if (given !== written) {
      this.#onChange?.({ type: this.#encoder.plan.padding!.type, field: undefined, given, written });
    }
  }

  /** Begins a record. */
  dropWrongNumbers({ index }: RecordType, record: Values, numbers: readonly NextNumber[]): void {
    this.#dropped = [];
    for (const { rule: { targets }, number } of numbers) {
      if (!statesNumber(valueAt(record, targets[index]!.names), number)) this.#drop(record, targets[index]!);
    }
  }

  /** A total that is right keeps its spelling, such as a blank for zero. */
  dropWrongTotal({ derived }: RecordType, record: Values, target: Target, figure: Decimal): void {
    if (!isSameNumber(valueAt(record, target.names), figure)) this.#drop(record, target);
    const sign = derived.find((number) => number.target.slot === target.slot)?.sign;
    if (sign && sign.isNegative(valueAt(record, sign.target.names)) !== isBelowZero(figure)) {
      this.#drop(record, sign.target);
    }
  }

  /** The record has been written, and reads back as `seen`. */
  take({ name }: RecordType, seen: Values): void {
    for (const { target: { names }, given } of this.#dropped) {
      this.#onChange?.({ type: name, field: names.join("."), given, written: valueAt(seen, names) });
    }
  }

  #drop(record: Values, target: Target): void {
    const given = valueAt(record, target.names);
    if (given === undefined) return;
    this.#dropped.push({ target, given });
    setValueAt(record, target.names, undefined);
  }
}
