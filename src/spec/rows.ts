// deno-lint-ignore-file ban-types
// The types of the rows that a spec reads and writes. `& {}` after a mapped type makes editors
// show the finished object instead of the alias.

import type { Layout } from "./layout.ts";

/** The type of a layout's rows: `Infer<typeof layout>`. */
export type Infer<L extends Layout<unknown, never>> = NonNullable<L["~types"]>["row"];

/**
 * The type of the rows that can be written with a layout. The writers also take Temporal's values, which it leaves out.
 *
 * A `date` takes a `PlainDate`, a `time` a `PlainTime`, and a `datetime` an `Instant`, a `ZonedDateTime` or a
 * `PlainDateTime`, from the runtime or a polyfill. Each is written as its ISO text would be, so a `PlainDateTime` is a
 * time in the field's `timeZone`, and digits below a millisecond need `as: "string"`.
 */
export type InferInput<L extends Layout<unknown, never>> = NonNullable<NonNullable<L["~types"]>["spec"]> extends
  infer Spec ? 0 extends 1 & Spec ? Parameters<NonNullable<L["~types"]>["write"]>[0]
  : Spec extends { format: string } ? InputOf<Spec & { defaults: WithoutTemporal }>
  : Parameters<NonNullable<L["~types"]>["write"]>[0]
  : never;

/**
 * Among the defaults, keeps dates the strings and `Date`s that programs read them as.
 * @internal
 */
export type WithoutTemporal = { "~withoutTemporal": true };

/** A key of a field, or else of the defaults. */
type Key<Field, Defaults, Name extends string> = Field extends { [K in Name]: infer Value } ? Value
  : Defaults extends { [K in Name]: infer Value } ? Value
  : undefined;

/** What a type reads as. */
type ValueOf<Field, Defaults, Type = Key<Field, Defaults, "type">> = Type extends "int" | "float" ? number
  : Type extends "bigint" ? bigint
  : Type extends "boolean" ? boolean
  : Type extends "datetime" ? InstantOf<Key<Field, Defaults, "as">>
  : Field extends { values: readonly (infer Text)[] } ? Text
  : string;

/** What an instant reads as. */
type InstantOf<As> = As extends "epoch" ? number : As extends "string" | "local" ? string : Date;

/**
 * Null, if the field can be before `decode`.
 * @internal
 */
export type NullOf<Field, Defaults> = Field extends { when: object } ? Field extends { repeat: number } ? never : null
  : Field extends { fields: object } ? never
  : true extends Key<Field, Defaults, "optional"> | Key<Field, Defaults, "mayBeAbsent"> ? null
  : Key<Field, Defaults, "nulls"> extends undefined | readonly [] ? never
  : null;

/** One item, or an array of them. */
type Repeated<Field, Item, List> = Field extends { repeat: number } ? List : Item;

/** One item of a field on reading. */
type ItemOf<Field, Defaults> = (
  | NullOf<Field, Defaults>
  | (Field extends { decode: (value: never) => infer Decoded } ? Decoded
    : Field extends { fields: infer Inner } ? RecordOf<Inner, Defaults>
    : ValueOf<Field, Defaults>)
) extends infer Item ? Item : never;

/**
 * A record on reading.
 * @internal
 */
export type RecordOf<Fields, Defaults> = string extends keyof Fields ? Record<string, unknown>
  :
    & {
      -readonly [Name in keyof Fields]: Repeated<
        Fields[Name],
        ItemOf<Fields[Name], Defaults>,
        ItemOf<Fields[Name], Defaults>[]
      >;
    }
    & {};

/** What a type is written from. */
type InputValueOf<Field, Defaults, Type = Key<Field, Defaults, "type">> = Type extends "decimal"
  ? string | number | bigint
  : Type extends "bigint" ? bigint | number
  : Defaults extends WithoutTemporal ? ValueOf<Field, Defaults>
  : Type extends "date" ? string | TemporalValue<"PlainDate">
  : Type extends "time" ? string | TemporalValue<"PlainTime">
  : Type extends "datetime" ?
      | ValueOf<Field, Defaults>
      | TemporalValue<
        "PlainDateTime" | (Key<Field, Defaults, "as"> extends "local" ? never : "Instant" | "ZonedDateTime")
      >
  : ValueOf<Field, Defaults>;

/** An object of Temporal, known by its tag, since not every project has its types. */
type TemporalValue<Kind extends string> = { readonly [Symbol.toStringTag]: `Temporal.${Kind}` };

/** One item of a field on writing. */
type InputItemOf<Field, Defaults> = (
  | NullOf<Field, Defaults>
  | (Field extends { encode: (value: infer Given) => unknown } ? Given
    :
      | (Field extends { decode: (value: never) => infer Decoded } ? Decoded : never)
      | (Field extends { fields: infer Inner } ? InputRecordOf<Inner, Defaults> : InputValueOf<Field, Defaults>))
) extends infer Item ? Item : never;

/** The rules that give a field its value, and arrays that may be empty. */
type FilledIn =
  | { sameAs: string }
  | { ascending: unknown }
  | { checkDigit: { of: string } }
  | { when: object }
  | { repeatToEnd: true };

/** The fields that hold the sign of another. */
type SignFields<Fields> = Fields[keyof Fields] extends infer Field
  ? Field extends { signFrom: { field: infer Name } } ? Name : never
  : never;

/** The fields that the writer can fill in. */
type Omissible<Fields, Defaults, Stamped> = {
  [Name in keyof Fields]: Name extends Stamped ? Name
    : Fields[Name] extends { default: unknown } | { total: object } | { sequence: unknown } | FilledIn ? Name
    : Name extends SignFields<Fields> ? Name
    : null extends NullOf<Fields[Name], Defaults> ? Name
    : never;
}[keyof Fields];

/** A whole field on writing. */
type InputFieldOf<Field, Defaults> = Repeated<
  Field,
  InputItemOf<Field, Defaults>,
  readonly InputItemOf<Field, Defaults>[]
>;

/**
 * A record on writing.
 * @internal
 */
export type InputRecordOf<Fields, Defaults, Stamped = never, Free = Omissible<Fields, Defaults, Stamped>> =
  string extends keyof Fields ? Record<string, unknown>
    : Flatten<
      & { -readonly [Name in keyof Fields as Exclude<Name, Free>]: InputFieldOf<Fields[Name], Defaults> }
      & {
        -readonly [Name in keyof Fields as Extract<Name, Free>]?: InputFieldOf<Fields[Name], Defaults> | undefined;
      }
    >;

/** An intersection as one object. */
type Flatten<T> = { [Name in keyof T]: T[Name] } & {};

/**
 * The fields that a record type's `match` gives a value.
 * @internal
 */
export type StampedIn<Type> = Type extends { match: readonly (infer Condition)[] }
  ? Condition extends { field: infer Name; equals: string | number | boolean } ? Name : never
  : never;

/**
 * A spec's `defaults`.
 * @internal
 */
export type DefaultsOf<Spec> = Spec extends { defaults: infer Defaults } ? Defaults : unknown;

/** The rows that a spec reads. The first test catches the untyped result of `JSON.parse`. */
export type RowOf<Spec> = 0 extends 1 & Spec ? Record<string, unknown> : Spec extends { records: infer Types } ? {
    [Name in keyof Types]: {
      type: `${Name & (string | number)}`;
      record: Types[Name] extends { fields: infer Fields } ? RecordOf<Fields, DefaultsOf<Spec>> : never;
    };
  }[keyof Types]
: Spec extends { fields: infer Fields } ? RecordOf<Fields, DefaultsOf<Spec>>
: "fields" extends keyof Spec ? Record<string, unknown>
: Spec extends { header: false } ? string[]
: Spec extends { header: boolean }
  ? Spec extends { header: true } ? Record<string, string> : Record<string, string> | string[]
: Record<string, string>;

/** The rows that a spec writes. */
export type InputOf<Spec> = 0 extends 1 & Spec ? Record<string, unknown> : Spec extends { records: infer Types } ? {
    [Name in keyof Types]: {
      type: `${Name & (string | number)}`;
      record: Types[Name] extends { fields: infer Fields }
        ? InputRecordOf<Fields, DefaultsOf<Spec>, StampedIn<Types[Name]>>
        : never;
    };
  }[keyof Types]
: Spec extends { fields: infer Fields } ? InputRecordOf<Fields, DefaultsOf<Spec>>
: "fields" extends keyof Spec ? Record<string, unknown>
: Spec extends { header: false } ? readonly unknown[]
: object;

/**
 * The names that `select` takes.
 * @internal
 */
export type FieldName<Row> = Row extends { type: string; record: infer Fields }
  ? keyof Row extends "type" | "record" ? keyof Fields & string : keyof Row & string
  : keyof Row & string;

/** A record with only some of its fields. */
type Picked<Fields, Name> = string extends keyof Fields ? { [Key in Name & string]: Fields[Key] }
  : { [Key in keyof Fields as Extract<Key, Name>]: Fields[Key] } & {};

/**
 * A row with only the selected fields.
 * @internal
 */
export type Selected<Row, Name> = Row extends { type: infer Type; record: infer Fields }
  ? keyof Row extends "type" | "record" ? { type: Type; record: Picked<Fields, Name> } : Picked<Row, Name>
  : Picked<Row, Name>;

/** Makes a name in `select` that the layout lacks a type error, where the names are known. */
export type KnownNames<Row, Names extends readonly string[]> = [Names] extends [never] ? unknown
  : string extends Names[number] ? unknown
  : { readonly select?: readonly FieldName<Row>[] | undefined };

/** The rows that a reader gives, once `select` and `schema` have had their say. */
export type RowWith<Row, Names extends readonly string[], Output = never> = [Output] extends [never]
  ? [Names] extends [never] ? Row : number extends Names["length"] ? Partial<Row> : Selected<Row, Names[number]>
  : Output;
