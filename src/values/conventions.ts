// What each CSV column has shown of its spelling. A convention is one way to read a column; a set
// of them is a bit mask, which every value narrows to the ways that it can be read.

import { Fault } from "../spec/errors.ts";
import type { WarningCode } from "../spec/warnings.ts";
import { COMMA, POINT } from "../text/codes.ts";
import { show } from "../text/show.ts";
import { type Field, hasConvention, isNumberType } from "./field.ts";

/** Rows that may settle a spelling with two readings. */
export const HEAD_ROWS = 100;

/** The conventions of numbers. Those of dates are their own. */
const DECIMAL_POINT = 1;
const DECIMAL_COMMA = 2;
const ANY = 0xff;

/** Gives false while rows are only being looked at, and a guess would be told of the wrong line. */
export type GuessListener = (field: Field, code: WarningCode, problem: string) => boolean;

export class Conventions {
  /** By field id: the code of a decimal mark that can be taken at face value, or -1. */
  readonly marks: Int16Array;
  /** The head has been seen in full. */
  closed = false;
  /** The file has semicolons or decimal commas, so a point may separate thousands. */
  continental: boolean;
  readonly #masks: Uint8Array;
  /** Only the head settles a doubt, so that a byte range reads as the whole file does. */
  #settling: Uint8Array;
  readonly #fields: readonly Field[];
  readonly #spelledDays: Map<string, string>[] = [];
  #scratch: Conventions | undefined;
  readonly #onGuess: GuessListener | undefined;
  readonly #guessed = new Set<number>();
  /** What the last choice changed, until its value is known to be good. */
  #before: [id: number, mask: number, mark: number, continental: boolean] | undefined;

  constructor(fields: readonly Field[], delimiter: string, onGuess?: GuessListener) {
    this.#onGuess = onGuess;
    this.#fields = fields;
    this.marks = Int16Array.from(fields, (field) => field.decimalMark?.charCodeAt(0) ?? -1);
    this.#masks = this.#settling = new Uint8Array(fields.length).fill(ANY);
    this.continental = isContinental(fields, delimiter);
    if (!fields.some(hasConvention)) this.close();
  }

  close(): void {
    if (!this.closed) this.#settling = this.#masks.slice();
    this.closed = true;
  }

  /** By field id, the conventions that all values so far allow. */
  get masks(): number[] {
    return [...this.#masks];
  }

  keepChoice(): void {
    this.#before = undefined;
  }

  /** A value that is refused settles nothing. */
  undoChoice(): void {
    if (!this.#before) return;
    const [id] = this.#before;
    [, this.#masks[id], this.marks[id], this.continental] = this.#before;
  }

  /** Tells of a guess once for the column, or throws a Fault if the field is strict. False if it is yet to be told. */
  guess(field: Field, code: WarningCode, problem: () => string): boolean {
    if (field.strict) throw new Fault("value", problem());
    if (!this.#guessed.has(field.id) && this.#onGuess?.(field, code, problem()) !== false) this.#guessed.add(field.id);
    return this.#guessed.has(field.id);
  }

  /** The days that the column's texts have meant. A convention only narrows, so each stays right. */
  spelledDays({ id }: Field): Map<string, string> {
    return this.#spelledDays[id] ??= new Map();
  }

  /** Conventions that know nothing of this field's other values, and whose changes are thrown away. */
  scratch({ id }: Field): Conventions {
    const scratch = this.#scratch ??= new Conventions(this.#fields, "");
    scratch.close();
    scratch.continental = this.continental;
    scratch.marks[id] = -1;
    scratch.#spelledDays[id]?.clear();
    scratch.#masks[id] = ANY;
    scratch.#settling[id] = ANY;
    return scratch;
  }

  /**
   * The reading that the column allows. `readings[n]` is the value under the convention with bit n;
   * `identity` is equal for equal values. At least one must be defined.
   */
  choose<T>(field: Field, text: string, readings: (T | undefined)[], identity: (reading: T) => unknown): T {
    const { id } = field;
    const isNumber = isNumberType(field.type);
    const keys = isNumber ? '"decimalMark" or "groupMark"' : '"pattern"';
    const possible = readings.reduce((mask, reading, n) => reading === undefined ? mask : mask | 1 << n, 0);
    const among = (mask: number) => readings.filter((_, n) => possible & mask & 1 << n) as T[];
    const differ = (mask: number) => new Set(among(mask).map(identity)).size > 1;

    let candidates = possible & this.#settling[id]!;
    // Outside continental files, 1.234 is a fraction, and 1,234 is none if it must be whole. Any row of the
    // head may yet show a decimal comma.
    if (isNumber && differ(candidates) && !this.continental && this.closed) {
      const isWhole = field.type === "int" || field.type === "bigint";
      if (isWhole || text.includes(".")) candidates = DECIMAL_POINT;
      if (isWhole && (field.strict || /\.000\D*$/.test(text))) {
        this.guess(
          field,
          "decimal-mark",
          () => `found ${show(text)}, and took a point for the decimal mark; set ${keys}`,
        );
      }
    }
    if (!(candidates & this.#masks[id]!)) {
      const what = isNumber ? "decimal mark" : "way of writing dates";
      throw new Fault("value", `expected the ${what} of the column's other rows, found ${show(text)}; set ${keys}`);
    }
    if (differ(candidates)) {
      const values = among(candidates).map((reading) => show(identity(reading))).join(" or ");
      const fault = new Fault(
        "value",
        `found ${show(text)}, which may mean ${values}, and the first ${HEAD_ROWS} rows do not say which; set ${keys}`,
      );
      if (!this.closed) this.#masks[id]! &= candidates;
      fault.unsettled = true;
      throw fault;
    }
    this.#before = [id, this.#masks[id]!, this.marks[id]!, this.continental];
    const mask = this.#masks[id]! &= candidates;
    if (isNumber) this.#noteMark(id, mask);
    return among(mask)[0]!;
  }

  #noteMark(id: number, mask: number): void {
    if (mask === DECIMAL_COMMA && !this.closed) this.continental = true;
    const settled = this.#settling[id] === mask;
    if (mask === DECIMAL_COMMA && settled) this.marks[id] = COMMA;
    if (mask === DECIMAL_POINT && (settled || !this.continental)) this.marks[id] = POINT;
  }
}

export function isContinental(fields: readonly Field[], delimiter: string): boolean {
  return delimiter === ";" || fields.some((field) => field.decimalMark === ",");
}
