import type { FieldDefaults, NumberKeys, Rounding } from "../spec/field.ts";
import type { Zone } from "./time/calendar.ts";
import type { Locale } from "./time/names.ts";
import type { DayLayout, Pattern } from "./time/pattern.ts";

export type FieldType = NonNullable<FieldDefaults["type"]>;

/** A word of `positive` or `negative`. */
export interface SignWord {
  readonly word: string;
  readonly negative: boolean;
}

/** How one value is read and written, with every default settled. All fields share one shape. */
export interface Field {
  /** Its number in the layout. */
  readonly id: number;
  /** For messages. */
  readonly name: string;
  /** The keys that it has, its own or from `defaults`. */
  readonly keys: readonly string[];
  readonly type: FieldType;
  /** Infinity in CSV and for `"rest"`. */
  readonly width: number;
  /** In CSV, where spellings with one possible reading need no setting. */
  readonly spellings: boolean;
  readonly strict: boolean;
  readonly optional: boolean;
  /** A CSV header may lack its column. */
  readonly mayBeAbsent: boolean;
  readonly nulls: readonly string[];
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
  readonly fortranExponent: boolean;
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
  readonly pivot: number;
  readonly hasPivot: boolean;
  /** Undefined for English. */
  readonly locale: Locale | undefined;
  readonly serial: 1900 | 1904 | undefined;
  readonly endOfDay: boolean;
  readonly zone: Zone;
  readonly as: "date" | "epoch" | "string";
  readonly disambiguation: "reject" | "earlier" | "later";
}

export function isNumberType(type: FieldType): boolean {
  return type === "int" || type === "float" || type === "decimal" || type === "bigint";
}

export function isTemporalType(type: FieldType): boolean {
  return type === "date" || type === "time" || type === "datetime";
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
