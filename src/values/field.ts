import type { FieldDefaults, NumberKeys, Rounding } from "../spec/field.ts";
import type { Zone } from "./time/calendar.ts";
import type { DayLayout, Pattern } from "./time/pattern.ts";

export type FieldType = NonNullable<FieldDefaults["type"]>;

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

  readonly impliedDecimals: number | undefined;
  readonly decimals: number | undefined;
  /** Undefined where the column's values decide. */
  readonly decimalMark: string | undefined;
  readonly groupMark: string | undefined;
  readonly currency: string | undefined;
  readonly picture: string | undefined;
  readonly sign: NumberKeys["sign"];
  readonly asciiOverpunch: boolean;
  readonly storage: NonNullable<NumberKeys["storage"]>;
  readonly littleEndian: boolean;
  readonly round: Rounding;

  /** Undefined for the default words. */
  readonly trueTexts: readonly string[] | undefined;
  readonly falseTexts: readonly string[] | undefined;

  readonly pattern: Pattern | undefined;
  /** Set for a `date` or `datetime` whose digits are always in the same places. */
  readonly dayLayout: DayLayout | undefined;
  readonly pivot: number;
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
