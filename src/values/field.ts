import type { Fault, Hint } from "../spec/fault.ts";
import type { FieldDefaults, NumberKeys, Rounding } from "../spec/field.ts";
import type { Window } from "../text/window.ts";
import type { Zone } from "./time/calendar.ts";
import type { Locale } from "./time/names.ts";
import type { DayLayout, Pattern } from "./time/pattern.ts";

export type FieldType = NonNullable<FieldDefaults["type"]>;

/** Equals no text that has been trimmed. */
export const NO_TEXT = " ";

/** A word of `positive` or `negative`. */
export interface SignWord {
  readonly word: string;
  readonly negative: boolean;
}

/** How the values of one kind of field are read and written. Each member throws a Fault. */
export interface Codec {
  /** The value between two indexes. Text that was `quoted` keeps its blanks. */
  read(field: Field, window: Window, start: number, end: number, quoted: boolean, column?: Spellings): unknown;
  /** The same for text that `readText` has trimmed, and found to be no null. */
  parse(field: Field, window: Window, start: number, end: number, column?: Spellings): unknown;
  /** For a strict field: looks at what `readText` trims. */
  checkPadding?(field: Field, window: Window, bounds: readonly [number, number, number, number]): void;
  /** For text that is no number. `body` is without its sign and symbols. */
  hints?(field: Field, text: string, body: string): (Hint | undefined)[];
  /** The text of a value. `ebcdicPage` gives the characters of zoned signs. */
  format(field: Field, value: unknown, ebcdicPage: string | undefined): string;
}

/** What a codec asks of a CSV column whose spelling the layout leaves open. `conventions.ts` has the answers. */
export interface Spellings {
  /** By field id: the code of a decimal mark that can be taken at face value, or -1. */
  readonly marks: Int16Array;
  choose<T>(field: Field, text: string, readings: (T | undefined)[], identity: (reading: T) => unknown): T;
  guess(field: Field, doubt: Fault): boolean;
  spelledDays(field: Field): Map<string, string> | undefined;
}

/** How one value is read and written, with every default settled. All fields share one shape. */
export interface Field {
  /** Its number in the layout. */
  readonly id: number;
  /** For messages. */
  readonly name: string;
  /** In the spec. */
  readonly path: string;
  /** The keys that it has, its own or from `defaults`. */
  readonly keys: readonly string[];
  readonly type: FieldType;
  readonly codec: Codec;
  /** Infinity in CSV and for `"rest"`. */
  readonly width: number;
  /** In CSV, where spellings with one possible reading need no setting. */
  readonly spellings: boolean;
  readonly strict: boolean;
  readonly optional: boolean;
  /** A CSV header may lack its column. */
  readonly mayBeAbsent: boolean;
  /** NO_TEXT stands for entries that are no text, so this is empty only if nothing is listed. */
  readonly nulls: readonly string[];
  readonly nullRanges: readonly (readonly [min: number, max: number])[];
  /** What null is written as, if a number is listed first. */
  readonly nullNumber: number | undefined;
  readonly nullsIfInvalid: readonly RegExp[];
  readonly trimStart: boolean;
  readonly trimEnd: boolean;
  readonly alignRight: boolean;
  readonly pad: string;
  /** Reading has to remove `pad`: it is neither a blank nor a number's leading zero. */
  readonly stripsPad: boolean;
  readonly default: unknown;
  readonly truncate: boolean;
  readonly values: ReadonlySet<string> | undefined;
  readonly formulaText: boolean;
  readonly fullWidth: boolean;

  readonly impliedDecimals: number | undefined;
  readonly decimals: number | undefined;
  readonly powerOfTen: number;
  readonly blank: number | undefined;
  readonly mayBeCut: boolean;
  /** Undefined where the column's values decide. */
  readonly decimalMark: string | undefined;
  readonly groupMark: string | undefined;
  readonly currency: string | undefined;
  readonly suffix: string | undefined;
  readonly picture: string | undefined;
  readonly sign: NumberKeys["sign"];
  /** The longest first, as they are tried. */
  readonly signWords: readonly SignWord[];
  /** The words that are written. */
  readonly positiveWord: string | undefined;
  readonly negativeWord: string | undefined;
  /** The sign of digits that have none; 0 where they need a word. */
  readonly bareSign: 1 | 0 | -1;
  /** Positions at the end of a right-aligned number that may be blank, as those of `CR` are. */
  readonly blankTail: number;
  /** What strictness asks of a number's point and sign. */
  readonly pointRule: "always" | "never" | undefined;
  readonly signRule: "leading" | "trailing" | "not-trailing" | undefined;
  readonly nonFinite: boolean;
  readonly exponent: FieldDefaults["exponent"];
  readonly overpunch: NumberKeys["overpunch"];
  /** The characters of the layout's encoding by byte, if that is EBCDIC. */
  readonly ebcdicPage: string | undefined;
  readonly storage: NonNullable<NumberKeys["storage"]> | "dbcs";
  readonly littleEndian: boolean;
  readonly round: Rounding;

  /** Undefined for the default words. */
  readonly trueTexts: readonly string[] | undefined;
  readonly falseTexts: readonly string[] | undefined;

  readonly pattern: Pattern | undefined;
  /** Set for a `date` or `datetime` whose digits are always in the same places. */
  readonly dayLayout: DayLayout | undefined;
  /** Tried in turn on text that `pattern` does not read. */
  readonly otherPatterns: readonly Pattern[];
  readonly pivot: number;
  readonly hasPivot: boolean;
  /** Undefined for English. */
  readonly locale: Locale | undefined;
  readonly serial: 1900 | 1904 | undefined;
  readonly endOfDay: boolean;
  readonly zone: Zone;
  readonly as: "date" | "epoch" | "string" | "local";
  readonly disambiguation: "reject" | "earlier" | "later";
}

export function isNumberType(type: FieldType): boolean {
  return type === "int" || type === "float" || type === "decimal" || type === "bigint";
}

export function isTemporalType(type: FieldType): boolean {
  return type === "date" || type === "time" || type === "datetime";
}

/** Whether `nulls` lists the value of a number field. */
export function isNullNumber({ nullRanges }: Field, value: unknown): boolean {
  const number = Number(value);
  return nullRanges.some(([min, max]) => number >= min && number <= max);
}

/** Whether a blank reads as null. */
export function isNullable({ optional, nulls }: Field): boolean {
  return optional || nulls.includes("");
}

export function isOverpunched(field: Field): boolean {
  return field.sign === "overpunch" || field.sign === "leading-overpunch";
}

/** The column's values decide between decimal marks, or between orders of day and month. */
export function hasConvention(field: Field): boolean {
  if (!field.spellings) return false;
  if (isNumberType(field.type)) return field.decimalMark === undefined;
  return (field.type === "date" || field.type === "datetime") && !field.pattern;
}
