// The keys of a field, as users write them.

import type { Conditions, FieldRules, MatchValue } from "./rule.ts";

/** Where a field is. Positions count from 1. */
export interface FieldPosition {
  /** What the field holds, for people. Errors quote it. */
  readonly description?: string;
  /**
   * Fixed-width: its first position, counted from 1. Default: right after the field before. Inside a nested object, it
   * counts from that object's start.
   */
  readonly start?: number;
  /**
   * Fixed-width: how many positions the field takes. `"rest"` runs to the end of the line. In CSV, only `"rest"` is
   * allowed. With `repeat`, it is the width of each item.
   */
  readonly width?: number | "rest";
  /** Fixed-width: the last position, in place of `width`. */
  readonly end?: number;
  /** Without `start` or `column`: positions to leave after the field before; negative to overlap it. */
  readonly gap?: number;
  /** Positions after the field, or after its array, that belong to it but hold nothing. */
  readonly gapAfter?: number;
  /** Makes an array of this many items. */
  readonly repeat?: number;
  /**
   * Names an earlier `int` field that says how many items there are, such as `n`, `head.n`, or `batch.n` of an earlier
   * record. `repeat` is then the most. Under a CSV header, the cells of unused items are not read.
   */
  readonly repeatFrom?: string;
  /** Translates the value of the `repeatFrom` field: with `{ "30": 48 }`, 30 means 48 items. */
  readonly counts?: { readonly [value: string]: number };
  /** The items go on until the record ends, up to `repeat`. @default {false} */
  readonly repeatToEnd?: boolean;
  /** The field is there only if earlier fields have these values, or pass these tests. Otherwise it is null, and takes no room. */
  readonly when?: Conditions;
  /** CSV: the column's name in the file. Default: the field's name. */
  readonly header?: string;
  /** CSV: other names for the column. The first that the file has is read, and none is written. */
  readonly aliases?: readonly string[];
  /** CSV: the column's number, from 1. */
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
 * What reads as null: a text; a number, however it is spelled; the numbers from `min` to `max`, both included; or text
 * that is no valid number or date, and in which the regular expression `invalid` is found.
 */
export type NullValue =
  | string
  | number
  | { readonly min?: number; readonly max?: number }
  | { readonly invalid: string };

/**
 * The keys that every field with a value has.
 *
 * @typeParam Value What the field's type reads as.
 */
export interface ValueField<Value> extends FieldPosition, FieldRules {
  /** Only a {@linkcode GroupField} has fields. */
  readonly fields?: undefined;
  /** Fixed-width: makes one value from several pieces. Each piece is trimmed, except in a number without `join`. */
  readonly parts?: readonly FieldPart[];
  /** What goes between `parts`. @default {""} */
  readonly join?: string;
  /** A blank is null. Without it, blank text is `""`, and a blank number or date is an error. @default {false} */
  readonly optional?: boolean;
  /** CSV: the header may lack the column, whose value is then null. Implies `optional`. @default {false} */
  readonly mayBeAbsent?: boolean;
  /**
   * Other values that mean null, such as `["N/A"]`. Null is written as the first. For a packed or binary number they
   * are bytes in hexadecimal. Numbers and ranges fit only a number that is stored as text and has its own sign and
   * decimals; in `defaults`, other fields leave them out.
   */
  readonly nulls?: readonly NullValue[];
  /**
   * Makes every guess an error, and accepts a number only as it would be written. `"value"` checks only the numbers
   * whose value could otherwise be misread. Default: the layout's `strict`.
   */
  readonly strict?: boolean | "value";
  /** CSV: `="00123"`, which keeps a spreadsheet from changing text, reads as `00123`. Text is written so. @default {false} */
  readonly formulaText?: boolean;
  /**
   * Where spaces, no-break spaces, tabs and NULs are removed on reading. Text in CSV quotes is not trimmed.
   * @default {"both"}
   */
  readonly trim?: "both" | "start" | "end" | "none";
  /** Fixed-width: the side that the value is written against. Default: `"right"` for numbers, otherwise `"left"`. */
  readonly align?: "left" | "right";
  /**
   * Fixed-width: the character that fills the rest of the field. Default: a space. Zeros go after the sign. Reading
   * removes it from its own side.
   */
  readonly pad?: string;
  /** What is written when a row leaves the field out. */
  readonly default?: unknown;
  /** Changes each value that is not null after reading. The row's type follows its result. */
  decode?(value: Value): unknown;
  /** Changes each value that is not null before writing. Write out the type of its parameter. */
  readonly encode?: (value: never) => unknown;
}

/** Text. */
export interface StringField extends ValueField<string>, ControlKeys {
  /**
   * The type of the value: `"string"` (the default), `"int"`, `"bigint"`, `"float"`, `"decimal"`, `"boolean"`,
   * `"date"`, `"time"` or `"datetime"`.
   */
  readonly type?: "string";
  /** Two bytes for each character: UTF-16, or the double-byte half of the layout's encoding. @default {"text"} */
  readonly storage?: "text" | "utf-16be" | "utf-16le" | "dbcs";
  /** The only texts that are accepted. The field's type is their union. */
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
  /** The fields to add up, each as `type.field`. Strings of digits add up too, and null adds nothing. */
  readonly sum?: string | readonly string[];
  /** A named group of `order`. Default: the whole file. */
  readonly over?: string;
  /** Takes only the records whose fields have these values, or pass these tests. */
  readonly where?: Conditions;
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
  /**
   * A control total, which is checked on reading and filled in on writing. One in a trailer is checked at once, if
   * `order` shows that nothing it covers can follow, and any other when its group or the file ends. To fill in one in a
   * header, the writer goes through an array of rows twice, so `encode` runs twice.
   */
  readonly total?: Total;
  /** A running number from 1, shared by the fields of this name in every record type. */
  readonly sequence?: true | { readonly over: string };
}

/** A `number`: a whole one up to 2^53, or a correctly rounded double. */
export interface NumberField extends ValueField<number>, NumberKeys {
  /** An `int` is a whole `number` up to 2^53. A `float` is a correctly rounded one, and may have an exponent. */
  readonly type: "int" | "float";
  /** For a `float`: read and write infinities and NaN. @default {false} */
  readonly nonFinite?: boolean;
  /**
   * `"fortran"` reads a `float` such as `0.2500-104`, whose exponent has no letter. `"spss"` also reads `25-3`, and
   * implies no decimals before an exponent.
   */
  readonly exponent?: "fortran" | "spss";
}

/** The keys that the four number types share. */
export interface NumberKeys extends ControlKeys {
  /**
   * How many digits follow a point that is not written: with 2, `01250` is 12.50. A written point wins. It may be
   * negative.
   */
  readonly impliedDecimals?: number;
  /** Scales a `decimal` or `float`, with or without a written point: `-2` reads `12.5` as 0.125. Writing undoes it. */
  readonly powerOfTen?: number;
  /** The value that a blank reads as, such as `0`, in place of `optional`. */
  readonly blank?: number;
  /** Fixed-width: where a line ends inside the number, the digits before are read, with a warning. @default {false} */
  readonly mayBeCut?: boolean;
  /** Names the `int` field that says how many of the digits are decimals. Writing rounds only with `round`. */
  readonly decimalsFrom?: string;
  /** Takes the sign from another field of the record. */
  readonly signFrom?: SignSource;
  /** How many digits to write after the point. `0.25` is written as `.25` where only that fits. */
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
  /**
   * Where the sign is. An overpunch puts it into a digit, as in `1K`. Default: `-12` and `12-` are both read, and a
   * minus is written in front.
   */
  readonly sign?: "leading" | "trailing" | "overpunch" | "leading-overpunch" | "parentheses" | "none";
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
  /** Rounds extra decimals on writing, which are otherwise an error. @default {false} */
  readonly round?: Rounding;
}

/** A whole number of any size. */
export interface BigintField extends ValueField<bigint>, NumberKeys {
  /** A whole number of any size, as a `bigint`. */
  readonly type: "bigint";
}

/** An exact number as a string that keeps its scale: `"1234.50"`. */
export interface DecimalField extends ValueField<string>, NumberKeys {
  /** An exact string that keeps its decimals, such as `"1234.50"`. It is written from a string, number or bigint. */
  readonly type: "decimal";
}

/** True or false. Without lists: true/false, yes/no, y/n, t/f or 1/0, in any case. */
export interface BooleanField extends ValueField<boolean> {
  /** A boolean, from true/false, yes/no, y/n, t/f or 1/0 in any case, unless `true` and `false` list other words. */
  readonly type: "boolean";
  /** Texts that mean true. The first is written. */
  readonly true?: readonly string[];
  /** Texts that mean false. The first is written. */
  readonly false?: readonly string[];
}

/** The keys that dates and times share. */
export interface PatternKeys {
  /**
   * How a date or time is written, such as `"yyyyMMdd"`. Default: ISO 8601. `YYYYMMDD` and `%Y%m%d` work too. Of a
   * list, the first that fits is read, and the first is written. Where numbers touch, the longer tokens get their
   * digits first, and a blank may stand for a leading zero.
   */
  readonly pattern?: string | readonly string[];
  /** The first of the hundred years that two digits can mean. @default {1969} */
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
  /** A string such as `"2014-12-31"` or `"14:30:00"`. */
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
  /** A `Date`, unless `as` says otherwise. */
  readonly type: "datetime";
  /**
   * What it reads as: `"date"`, `"epoch"` for seconds, `"string"` for ISO text in UTC that keeps digits below a
   * millisecond, or `"local"` for ISO text without a zone, where text with a zone is an error. @default {"date"}
   */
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
  | (DatetimeField<"local", string> & { readonly as: "local" })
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
  Omit<NumberKeys, "total" | "sequence" | "picture" | "signFrom" | "decimalsFrom" | "powerOfTen">,
  DatetimeKeys {
  /** The type of fields that name none. */
  readonly type?: NonNullable<FieldSpec["type"]>;
  /** What instants read as. */
  readonly as?: "date" | "epoch" | "string" | "local";
}
