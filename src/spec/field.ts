// The keys of a field, as users write them.

import type { FieldRules, MatchValue } from "./rule.ts";

/** Where a field is. Positions count from 1. */
export interface FieldPosition {
  /** What the field holds, for people. Errors quote it. */
  readonly description?: string;
  /** Fixed-width: the first position, counted from the enclosing field. Default: after the one before. */
  readonly start?: number;
  /** Fixed-width: the width of the field or, with `repeat`, of each item. `"rest"` runs to the end, in CSV too. */
  readonly width?: number | "rest";
  /** Fixed-width: the last position, in place of `width`. */
  readonly end?: number;
  /** Without `start` or `column`: positions to leave after the field before; negative to overlap it. */
  readonly gap?: number;
  /** Positions after the field, or after its array, that belong to it but hold nothing. */
  readonly gapAfter?: number;
  /** Makes an array of this many items. */
  readonly repeat?: number;
  /** An earlier `int` field, also `group.field` of an earlier record, that says how many items are there. */
  readonly repeatFrom?: string;
  /** How many items each value of the `repeatFrom` field stands for. */
  readonly counts?: { readonly [value: string]: number };
  /** The items go on until the record ends. @default {false} */
  readonly repeatToEnd?: boolean;
  /** The field is there only if earlier fields have these values. Otherwise it is null, and takes no room. */
  readonly when?: { readonly [field: string]: MatchValue | readonly MatchValue[] };
  /** CSV: the column's name in the file. Default: the field's name. */
  readonly header?: string;
  /** CSV: other names that the column may have in a header. The first that is there is read. */
  readonly aliases?: readonly string[];
  /** CSV: the column's number. */
  readonly column?: number;
}

/** One piece of a value that is spread over a record. */
export interface FieldPart {
  /** The piece's first position. */
  readonly start: number;
  /** The piece's width. */
  readonly width: number;
}

/**
 * The keys that every field with a value has.
 *
 * @typeParam Value What the field's type reads as.
 */
export interface ValueField<Value> extends FieldPosition, FieldRules {
  /** Only a {@linkcode GroupField} has fields. */
  readonly fields?: undefined;
  /** Fixed-width: pieces that are trimmed, joined and then read as one value. */
  readonly parts?: readonly FieldPart[];
  /** What goes between `parts`. @default {""} */
  readonly join?: string;
  /** Blank reads as null. @default {false} */
  readonly optional?: boolean;
  /** CSV: the header may lack the column, whose value is then null. Implies `optional`. @default {false} */
  readonly mayBeAbsent?: boolean;
  /** Texts that read as null; for stored numbers, bytes in hexadecimal. Null is written as the first. */
  readonly nulls?: readonly string[];
  /**
   * No guess, and a number only with its padding, point and sign in their places. `"value"` asks that only of numbers
   * whose value would otherwise change. Default: the layout's `strict`.
   */
  readonly strict?: boolean | "value";
  /** CSV: `="00123"`, which keeps a spreadsheet from changing text, reads as `00123`. Text is written so. @default {false} */
  readonly formulaText?: boolean;
  /** Where blanks are removed on reading. @default {"both"} */
  readonly trim?: "both" | "start" | "end" | "none";
  /** The side that the value is written against. Default: right for numbers, otherwise left. */
  readonly align?: "left" | "right";
  /** The character that fills the rest of the field. @default {" "} */
  readonly pad?: string;
  /** What is written when a row leaves the field out. */
  readonly default?: unknown;
  /** Changes each value that is not null after reading. The row's type follows its result. */
  decode?(value: Value): unknown;
  /** Changes each value that is not null before writing. */
  readonly encode?: (value: never) => unknown;
}

/** Text. */
export interface StringField extends ValueField<string>, ControlKeys {
  /** The field's type. @default {"string"} */
  readonly type?: "string";
  /** Two bytes for each character: UTF-16, or the double-byte half of the layout's encoding. @default {"text"} */
  readonly storage?: "text" | "utf-16be" | "utf-16le" | "dbcs";
  /** The only texts that are accepted; the row's type is their union. */
  readonly values?: readonly string[];
  /** Cut text that is too long instead of refusing it. @default {false} */
  readonly truncate?: boolean;
}

/** How surplus decimals go. `true` is `"half-up"`: a half goes away from zero. */
export type Rounding = boolean | "half-up" | "half-even" | "down";

/** A count or sum of records that a field carries. */
export interface Total {
  /** The record types to count, or `"*"` for all. */
  readonly count?: string | readonly string[];
  /** The fields to add up, each as `type.field`. */
  readonly sum?: string | readonly string[];
  /** A named group of `order`. Default: the whole file. */
  readonly over?: string;
  /** Takes only the records whose fields have these values. */
  readonly where?: { readonly [field: string]: MatchValue | readonly MatchValue[] };
  /** What is taken away, such as debits from credits. Its `sum` defaults to the total's own. */
  readonly minus?: Pick<Total, "sum" | "where">;
  /** Drops the figure's sign. @default {false} */
  readonly absolute?: boolean;
  /** Keeps the rightmost digits that fit the field. @default {false} */
  readonly wrap?: boolean;
  /** Counts blocks of this many records, rounded up. */
  readonly per?: number;
}

/** The field that holds a number's sign. */
export interface SignSource {
  /** A field of the same record. */
  readonly field: string;
  /** Its values that make the number negative. The first is written. */
  readonly negative: MatchValue | readonly MatchValue[];
  /** Its values that make the number positive. The first is written. Default: any other. */
  readonly positive?: MatchValue | readonly MatchValue[];
}

/** The keys of a field that counts or adds up records: a number, or a string of digits. */
export interface ControlKeys {
  /** A control total: checked on reading, filled in on writing. */
  readonly total?: Total;
  /** A running number from 1, shared by the fields of this name in every record type. */
  readonly sequence?: true | { readonly over: string };
}

/** A `number`: a whole one up to 2^53, or a correctly rounded double. */
export interface NumberField extends ValueField<number>, NumberKeys {
  /** The field's type. */
  readonly type: "int" | "float";
  /** For a `float`: read and write infinities and NaN. @default {false} */
  readonly nonFinite?: boolean;
  /** For a `float`: an exponent may lack its letter, as in `0.2500-104`. */
  readonly exponent?: "fortran";
}

/** The keys that the four number types share. */
export interface NumberKeys extends ControlKeys {
  /** Digits after a point that is not written. May be negative. A written point wins. */
  readonly impliedDecimals?: number;
  /** An `int` field of the record that says how many of the digits are decimals. */
  readonly decimalsFrom?: string;
  /** Takes the sign from another field of the record. */
  readonly signFrom?: SignSource;
  /** Digits to write after a visible point. */
  readonly decimals?: number;
  /** The decimal mark. Default: detected in CSV, a point in fixed-width. */
  readonly decimalMark?: "." | ",";
  /** The mark between thousands, or `""` for none. Default: detected in CSV, none in fixed-width. */
  readonly groupMark?: string;
  /** A symbol that may stand before or after the digits. It is written before them. */
  readonly currency?: string;
  /** A symbol such as `%` that may follow the digits, and is written there. It does not change the value. */
  readonly suffix?: string;
  /** Words such as `Cr` that make the digits beside them positive. The first is written. */
  readonly positive?: readonly string[];
  /** Words such as `Dr` that make the digits beside them negative. The first is written. */
  readonly negative?: readonly string[];
  /** Also read full-width digits and marks. @default {false} */
  readonly fullWidth?: boolean;
  /** Where the sign is. Default: a minus in front, and no plus. */
  readonly sign?: "leading" | "trailing" | "overpunch" | "leading-overpunch" | "none";
  /**
   * Outside EBCDIC, overpunches are `{A-I}J-R` (`"ibm"`), `0-9p-y` or `@A-IP-Y` (`"fujitsu"`). In EBCDIC, any of them
   * lets an unsigned number end in a plus. @default {"ibm"}
   */
  readonly overpunch?: "ibm" | "ascii" | "fujitsu";
  /** How the number is stored. All but text need `unit: "byte"`. @default {"text"} */
  readonly storage?: "text" | "packed" | "bcd" | "binary" | "ieee" | "hexfloat" | "utf-16be" | "utf-16le";
  /** A COBOL picture such as `S9(4)V99` or `$$,$$9.99CR`. On writing it limits the digits and shapes the text. */
  readonly picture?: string;
  /** For `binary` and `ieee` storage. @default {"big"} */
  readonly byteOrder?: "big" | "little";
  /** Round surplus decimals on writing instead of refusing them. @default {false} */
  readonly round?: Rounding;
}

/** A whole number of any size. */
export interface BigintField extends ValueField<bigint>, NumberKeys {
  /** The field's type. */
  readonly type: "bigint";
}

/** An exact number as a string that keeps its scale: `"1234.50"`. */
export interface DecimalField extends ValueField<string>, NumberKeys {
  /** The field's type. */
  readonly type: "decimal";
}

/** True or false. Without lists: true/false, yes/no, y/n, t/f or 1/0, in any case. */
export interface BooleanField extends ValueField<boolean> {
  /** The field's type. */
  readonly type: "boolean";
  /** Texts that mean true. The first is written. */
  readonly true?: readonly string[];
  /** Texts that mean false. The first is written. */
  readonly false?: readonly string[];
}

/** The keys that dates and times share. */
export interface PatternKeys {
  /** Such as `yyyy-MM-dd`, `YYYYMMDD` or `%Y%m%d`. Default: ISO 8601. */
  readonly pattern?: string;
  /** The first year of the century that two-digit years fall in. @default {1969} */
  readonly pivot?: number;
  /** The language of the names of months and weekdays, such as `"fr"`. Default: English. */
  readonly locale?: string;
  /** The value is a spreadsheet's count of days, in the date system of this year. */
  readonly serial?: 1900 | 1904;
  /** For a `time` or `datetime`: `24:00` is the end of the day. @default {false} */
  readonly endOfDay?: boolean;
  /** Also read full-width digits and marks. @default {false} */
  readonly fullWidth?: boolean;
  /** On writing, drop what the pattern has no place for instead of refusing it. @default {false} */
  readonly truncate?: boolean;
}

/** A calendar day as `"2014-12-31"`, or a time of day as `"14:30:00"`. */
export interface DateField extends ValueField<string>, PatternKeys {
  /** The field's type. */
  readonly type: "date" | "time";
  /** The digits of `pattern` may be stored as a number. @default {"text"} */
  readonly storage?: "text" | "packed" | "bcd" | "binary";
}

/** The keys of an instant. */
export interface DatetimeKeys extends PatternKeys {
  /** An IANA name or an offset such as `+05:30`, for text that has no offset. @default {"UTC"} */
  readonly timeZone?: string;
  /** Which instant a local time means when the clocks skip or repeat it. @default {"reject"} */
  readonly disambiguation?: "reject" | "earlier" | "later";
}

/**
 * An instant.
 *
 * @typeParam As The `as` key.
 * @typeParam Value What it makes the field read as.
 */
export interface DatetimeField<As, Value> extends ValueField<Value>, DatetimeKeys {
  /** The field's type. */
  readonly type: "datetime";
  /** A `Date`, seconds since 1970, or ISO text in UTC at full precision. @default {"date"} */
  readonly as?: As;
}

/** A nested object. */
export interface GroupField extends FieldPosition {
  /** A group has no type. */
  readonly type?: undefined;
  /** The fields inside. Their positions count from the group's start. */
  readonly fields: Fields;
  /** Changes the object after reading. The row's type follows its result. */
  decode?(value: Record<string, unknown>): unknown;
  /** Changes the value back into an object before writing. */
  readonly encode?: (value: never) => unknown;
}

/** Any field. */
export type FieldSpec =
  | StringField
  | NumberField
  | BigintField
  | DecimalField
  | BooleanField
  | DateField
  | DatetimeField<"date", Date>
  | (DatetimeField<"epoch", number> & { readonly as: "epoch" })
  | (DatetimeField<"string", string> & { readonly as: "string" })
  | GroupField;

/** Fields by name, in the order of the record. */
export interface Fields {
  /** One field. */
  readonly [name: string]: FieldSpec;
}

/** Keys for every field that they fit and that does not set them itself. */
export interface FieldDefaults extends
  Pick<
    ValueField<unknown>,
    "width" | "optional" | "mayBeAbsent" | "nulls" | "strict" | "formulaText" | "trim" | "align" | "pad"
  >,
  Pick<NumberField, "nonFinite" | "exponent">,
  Pick<BooleanField, "true" | "false">,
  Omit<NumberKeys, "total" | "sequence" | "picture" | "signFrom" | "decimalsFrom">,
  DatetimeKeys {
  /** The type of fields that name none. */
  readonly type?: NonNullable<FieldSpec["type"]>;
  /** What instants read as. */
  readonly as?: "date" | "epoch" | "string";
}
