// Makes a misspelled or misplaced key of a spec a compile error on that key.
//
// Each check is a member of a conditional type, taken by its index. For a spec that is still a type parameter,
// TypeScript then checks against the parameter's constraint, so generic code compiles.

import type {
  BigintField,
  BooleanField,
  DateField,
  DatetimeField,
  FieldDefaults,
  FieldPart,
  GroupField,
  NumberField,
  SignSource,
  StringField,
  Total,
} from "./field.ts";
import type { Condition, CsvSpec, FixedSpec, LengthSource, Padding, RdwSpec, RecordSpec } from "./layout.ts";
import type { DefaultsOf } from "./rows.ts";
import type { CheckDigit, Rule } from "./rule.ts";

/**
 * No value has this type. Its name is the message.
 * @internal
 */
export interface KeyIsUnknownOrMisplaced<Key> {
  /** The key. */
  readonly "~key": Key;
}

/** A key that may be undefined is let pass, as it is at run time. */
type Only<Given, Known> = {
  readonly [Key in keyof Given as Key extends Known ? never : undefined extends Given[Key] ? never : Key]:
    KeyIsUnknownOrMisplaced<Key>;
};

/** The objects that have keys of their own, by the key that holds them. */
interface Nested {
  total: Total;
  minus: NonNullable<Total["minus"]>;
  signFrom: SignSource;
  checkDigit: CheckDigit;
  parts: FieldPart;
  sequence: { over: string };
  ascending: { over: string };
  match: Condition;
  rules: Rule;
  defaults: FieldDefaults;
  padding: Padding;
  rdw: RdwSpec;
  lengthFrom: LengthSource;
}

/** An object's own keys, and those of the objects in it. */
type Checked<Given, Known> =
  & Only<Given, Known>
  & { readonly [Key in keyof Given & keyof Nested]?: NestedCheck<Given[Key], keyof Nested[Key]>["keys"] };

/** The check of an object, or of each in a list. */
type NestedCheck<Given, Known> = Given extends readonly unknown[]
  ? { keys: { readonly [Index in keyof Given]: NestedCheck<Given[Index], Known>["keys"] } }
  : Given extends object ? { keys: Checked<Given, Known> }
  : { keys: unknown };

/** The keys that fit a field, by its type. */
interface KeysByType {
  string: keyof StringField;
  int: keyof NumberField;
  float: keyof NumberField;
  bigint: keyof BigintField;
  decimal: keyof BigintField;
  boolean: keyof BooleanField | "storage";
  date: keyof DateField;
  time: keyof DateField;
  datetime: keyof DatetimeField<unknown, unknown> | "storage";
}

/** The keys that fit a field. */
type KeysOf<Field, Defaults> = Field extends { fields: object } ? keyof GroupField
  : Field extends { type: infer Type extends keyof KeysByType } ? KeysByType[Type]
  : "type" extends keyof Field | keyof Defaults ? KeysByType[keyof KeysByType]
  : KeysByType["string"];

/** The keys of a field that only the other format has. */
type Foreign<Field, Format> = [Format] extends ["fixed"]
  ? "header" | "aliases" | "mayBeAbsent" | "column" | "formulaText"
  : [Format] extends ["csv"] ?
      | "start"
      | "end"
      | "parts"
      | "join"
      | "align"
      | "pad"
      | "storage"
      | (Field extends { width: number } ? "width" : never)
  : never;

/** The check of one field. */
type FieldCheck<Field, Defaults, Format> = Field extends object ? {
    keys:
      & Checked<Field, Exclude<KeysOf<Field, Defaults>, Foreign<Field, Format>>>
      & FieldsIn<Field, Defaults, Format>;
  }
  : { keys: unknown };

/** The check of an object's `fields`. */
type FieldsIn<Owner, Defaults, Format> = Owner extends { fields: infer Fields }
  ? { readonly fields: FieldsCheck<Fields, Defaults, Format>["keys"] }
  : unknown;

/** The check of each field. Names that are not known belong to a spec that was not written out. */
type FieldsCheck<Fields, Defaults, Format> = Fields extends unknown ? string extends keyof Fields ? { keys: unknown }
  : { keys: { readonly [Name in keyof Fields]: FieldCheck<Fields[Name], Defaults, Format>["keys"] } }
  : never;

/** The check of each record type. */
type RecordsCheck<Types, Defaults, Format> = Types extends unknown ? string extends keyof Types ? { keys: unknown } : {
    keys: {
      readonly [Name in keyof Types]: Checked<Types[Name], keyof RecordSpec> & FieldsIn<Types[Name], Defaults, Format>;
    };
  }
  : never;

/**
 * Under `keys`, what a spec must also be. A layout has nothing more to pass. Nor has `LayoutSpec` itself, which
 * TypeScript falls back on for a wrong spec, and whose check would only lengthen the error.
 * @internal
 */
export type SpecCheck<Spec> = [FixedSpec] extends [Spec] ? { keys: unknown } : Spec extends { format: infer Format } ? {
    keys:
      & Checked<Spec, (Format extends "fixed" ? keyof FixedSpec : keyof CsvSpec)>
      & FieldsIn<Spec, DefaultsOf<Spec>, Format>
      & (Spec extends { records: infer Types }
        ? { readonly records: RecordsCheck<Types, DefaultsOf<Spec>, Format>["keys"] }
        : unknown);
  }
: { keys: unknown };
