// What each CSV column has shown of its spelling. A convention is one way to read a column; a set
// of them is a bit mask, which every value narrows to the ways that it can be read. A value with two
// readings waits for the first rows to vote, so that one typo among them settles nothing.

import { Fault, type Hint } from "../spec/fault.ts";
import { COMMA, POINT } from "../text/codes.ts";
import { show } from "../text/show.ts";
import { type Field, hasConvention, isNumberType, type Spellings } from "./field.ts";

/** Rows that may settle a spelling with two readings. */
export const HEAD_ROWS = 100;

/** The conventions of numbers. Those of dates are their own. */
const DECIMAL_POINT = 1;
const DECIMAL_COMMA = 2;
const ANY = 0xff;

/** Gives false if the guess is not heard, and has to be told again. */
export type GuessListener = (doubt: Fault) => boolean;

export class Conventions implements Spellings {
  /** By field id: the code of a decimal mark that can be taken at face value, or -1. */
  readonly marks: Int16Array;
  /** The head has been seen in full. */
  closed = false;
  /** The file has semicolons or decimal commas, so a point may separate thousands. */
  continental: boolean;
  /** What the values that have been given allow. */
  readonly #masks: Uint8Array;
  /** What most of the head allows. Only the head settles a doubt, so that a byte range reads as the whole file does. */
  #settling: Uint8Array;
  /** By field id, what each value of the head allows. */
  readonly #votes: number[][] = [];
  /** The fields in which some of those were outvoted, or one of them outvotes another column. */
  #disputed = new Set<number>();
  /** Those in which the current row has been refused for agreeing with the majority. */
  readonly #overruled: number[] = [];
  readonly #fields: readonly Field[];
  readonly #spelledDays: Map<string, string>[] = [];
  #scratch: Conventions | undefined;
  readonly #onGuess: GuessListener | undefined;
  readonly #guessed = new Set<string>();
  /** Set while a row is only looked at. */
  #look: { isInDoubt: boolean } | undefined;
  /** What the last choice changes, once its value is known to be good. */
  #choice: [id: number, mask: number] | undefined;

  constructor(fields: readonly Field[], delimiter: string, onGuess?: GuessListener) {
    this.#onGuess = onGuess;
    this.#fields = fields;
    this.marks = Int16Array.from(fields, (field) => field.decimalMark?.charCodeAt(0) ?? -1);
    this.#masks = new Uint8Array(fields.length).fill(ANY);
    this.#settling = this.#masks.slice();
    this.continental = isContinental(fields, delimiter);
    if (!fields.some(hasConvention)) this.close();
  }

  /** Takes over what the head has settled for another reader of the same file. */
  adopt(head: Conventions): void {
    this.marks.set(head.marks);
    this.#masks.set(head.#masks);
    // These no longer change.
    this.#settling = head.#settling;
    this.#disputed = head.#disputed;
    this.continental = head.continental;
    this.closed = true;
  }

  /** Counts the votes of the values that `read` reads. True if one of them needs the whole head to be settled. */
  lookAt(read: () => void): boolean {
    const look = this.#look = { isInDoubt: false };
    try {
      read();
    } finally {
      this.#look = undefined;
    }
    return look.isInDoubt;
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.#votes.forEach((votes, id) => {
      const settling = this.#settling[id] = likeliest(votes);
      // Where the rows that have been given are outvoted, the first row that contradicts them has to say so.
      if (this.#masks[id]! & settling) this.#masks[id]! &= settling;
      if (votes.some((vote) => !(vote & settling & this.#masks[id]!))) this.#disputed.add(id);
      const hasCommas = settling & DECIMAL_COMMA && votes.includes(DECIMAL_COMMA);
      if (hasCommas && isNumberType(this.#fields[id]!.type)) this.continental = true;
    });
    for (const ofNumbers of [true, false]) this.#disputeLoneValues(ofNumbers);
    this.#votes.forEach((_, id) => this.#noteMark(id));
  }

  /** A value that alone sets its column against another column of numbers, or of dates, may be a typo. */
  #disputeLoneValues(ofNumbers: boolean): void {
    const ids = this.#votes.flatMap((_, id) => isNumberType(this.#fields[id]!.type) === ofNumbers ? id : []);
    for (const other of new Set(ids.map((id) => this.#settling[id]!))) {
      for (const id of ids) {
        const against = this.#votes[id]!.filter((vote) => !(vote & other));
        if (against.length === 1 && !(this.#settling[id]! & other)) this.#disputed.add(id);
      }
    }
  }

  /** By field id, the conventions that all values so far allow. */
  get masks(): number[] {
    return [...this.#masks];
  }

  /** Once an error has said that the rows before were spelled otherwise, the majority holds. */
  endRow(): void {
    for (let id; (id = this.#overruled.pop()) !== undefined;) this.#masks[id] = this.#settling[id]!;
  }

  keepChoice(): void {
    if (!this.#choice) return;
    const [id, mask] = this.#choice;
    this.#choice = undefined;
    if (this.#look) return void (this.#votes[id] ??= []).push(mask);
    this.#masks[id]! &= mask;
    this.#noteMark(id);
  }

  /** A value that is refused settles nothing. */
  undoChoice(): void {
    this.#choice = undefined;
  }

  /** Tells of a guess once for the column, or throws a Fault if the field is strict. False if it is yet to be told. */
  guess(field: Field, doubt: Fault): boolean {
    if (field.strict) throw doubt;
    const key = doubt.reason + field.id;
    if (this.#guessed.has(key) || this.#look) return this.#guessed.has(key);
    if (this.#onGuess?.(doubt.within(field.name, field)) !== false) {
      this.#guessed.add(key);
    }
    return this.#guessed.has(key);
  }

  /** The days that the column's texts have meant. Undefined until that is settled. */
  spelledDays({ id }: Field): Map<string, string> | undefined {
    return this.closed ? this.#spelledDays[id] ??= new Map() : undefined;
  }

  /** Conventions that know nothing of this field's other values, and whose changes are thrown away. */
  scratch({ id }: Field): Conventions {
    const scratch = this.#scratch ??= new Conventions(this.#fields, "");
    scratch.close();
    scratch.continental = this.continental;
    scratch.marks[id] = -1;
    scratch.#spelledDays[id]?.clear();
    scratch.#masks[id] = ANY;
    return scratch;
  }

  /**
   * The reading that the column allows. `readings[n]` is the value under the convention with bit n;
   * `identity` is equal for equal values. At least one must be defined.
   */
  choose<T>(field: Field, text: string, readings: (T | undefined)[], identity: (reading: T) => unknown): T {
    const { id } = field;
    const isNumber = isNumberType(field.type);
    const settle: Hint = isNumber
      ? ['set "decimalMark" or "groupMark"', { "field.decimalMark": undefined, "field.groupMark": undefined }]
      : ['set "pattern"', { "field.pattern": undefined }];
    const possible = readings.reduce((mask, reading, n) => reading === undefined ? mask : mask | 1 << n, 0);
    const among = (mask: number) => readings.filter((_, n) => possible & mask & 1 << n) as T[];
    const differ = (mask: number) => new Set(among(mask).map(identity)).size > 1;
    if (this.#look) {
      this.#look.isInDoubt ||= differ(possible) || !(possible & this.#masks[id]!);
      this.#choice = [id, possible];
      return among(possible)[0]!;
    }

    const settling = this.#settling[id]!;
    let candidates = possible & settling;
    // Outside continental files, 1.234 is a fraction, and 1,234 is none if it must be whole.
    if (isNumber && differ(candidates) && !this.continental) {
      const isWhole = field.type === "int" || field.type === "bigint";
      if (isWhole || text.includes(".")) candidates = DECIMAL_POINT;
      if (isWhole && (field.strict || /\.000\D*$/.test(text))) {
        this.guess(
          field,
          new Fault("decimal-mark", `found ${show(text)}, and took a point for the decimal mark`).with(settle),
        );
      }
    }
    const what = isNumber ? "decimal mark" : "way of writing dates";
    if (!(candidates & this.#masks[id]!)) {
      const isOverruled = !(settling & this.#masks[id]!);
      if (isOverruled) this.#overruled.push(id);
      const expected = `the ${what} of the column's ${isOverruled ? "earlier" : "other"} rows`;
      throw new Fault("inconsistent", [expected, show(text)]).with(settle);
    }
    const doubt = () => `found ${show(text)}, which may mean ${among(possible).map(identity).map(show).join(" or ")}`;
    if (differ(candidates)) {
      throw new Fault("ambiguous", `${doubt()}, and the first ${HEAD_ROWS} rows do not say which`).with(settle);
    }
    if (this.#disputed.has(id) && differ(possible)) {
      const problem = `${doubt()}, and took the likeliest ${what} in the first ${HEAD_ROWS} rows`;
      this.guess(field, new Fault(isNumber ? "decimal-mark" : "date-order", problem).with(settle));
    }
    this.#choice = [id, candidates];
    return among(candidates & this.#masks[id]!)[0]!;
  }

  #noteMark(id: number): void {
    const mask = this.#masks[id]!;
    if (!this.closed || this.#disputed.has(id) || !isNumberType(this.#fields[id]!.type)) return;
    const isSettled = this.#settling[id] === mask;
    if (mask === DECIMAL_COMMA && isSettled) this.marks[id] = COMMA;
    if (mask === DECIMAL_POINT && (isSettled || !this.continental)) this.marks[id] = POINT;
  }
}

/** The conventions that the most values allow. */
function likeliest(votes: readonly number[]): number {
  const counts = Array.from({ length: 8 }, (_, n) => votes.filter((vote) => vote & 1 << n).length);
  return counts.reduce((mask, count, n) => count === Math.max(...counts) ? mask | 1 << n : mask, 0);
}

export function isContinental(fields: readonly Field[], delimiter: string): boolean {
  return delimiter === ";" || fields.some((field) => field.decimalMark === ",");
}
