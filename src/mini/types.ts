// The part of a spec that the builders take.

import type { BooleanField, NumberKeys, PatternKeys, StringField } from "../spec/field.ts";
import type { CsvSpec, FixedSpec, Layout } from "../spec/layout.ts";
import type { ReadOptions, WriteOptions } from "../spec/options.ts";
import type { InputOf, RowOf } from "../spec/rows.ts";

/** @internal */
export interface CommonKeys extends Pick<StringField, "start" | "header" | "optional" | "trim" | "align" | "pad"> {
  readonly width?: number;
  readonly nulls?: readonly string[];
}

/** @internal */
export type TextKeys = CommonKeys & Pick<StringField, "values">;

/** @internal */
export type BooleanKeys = CommonKeys & Pick<BooleanField, "true" | "false">;

/** @internal */
export type IntKeys = CommonKeys & Pick<NumberKeys, "decimalMark" | "groupMark">;

/** @internal */
export type FractionKeys = IntKeys & Pick<NumberKeys, "impliedDecimals" | "decimals">;

/** @internal */
export type TimeKeys = CommonKeys & Pick<PatternKeys, "pivot"> & { readonly pattern?: string };

/** @internal */
export interface AnyKeys extends TextKeys, BooleanKeys, FractionKeys, TimeKeys {
  readonly type: "string" | "boolean" | "int" | "float" | "decimal" | "date" | "datetime";
}

/** @internal */
export interface LayoutKeys extends Pick<CsvSpec, "encoding" | "newline"> {
  readonly fields?: { readonly [name: string]: AnyKeys };
  readonly skipBlankLines?: true;
}

/** @internal */
export interface CsvKeys extends LayoutKeys, Pick<CsvSpec, "delimiter" | "quote" | "multiline"> {
  readonly header?: boolean;
  readonly escapeFormulas?: boolean;
}

/** @internal */
export interface FixedKeys extends LayoutKeys, Pick<FixedSpec, "length"> {
  readonly fields: { readonly [name: string]: AnyKeys };
  readonly lengthCheck?: "blanks" | "exact";
}

/**
 * Makes a key that is not among the `Known` a compile error.
 * @internal
 */
export type Only<Keys, Known> =
  & Keys
  & { readonly [Key in Exclude<keyof Keys, keyof Known>]: "./mini lacks this key here: see the main entry point" };

/**
 * A field's spec, as the main entry point has it.
 * @internal
 */
export type Built<Type, Keys> = NoInfer<{ readonly type: Type } & Keys>;

/**
 * A layout that `csv` or `fixed` has made.
 * @internal
 */
export interface MiniLayout<Row, Input> extends Layout<Row, Input> {
  readonly mini: true;
}

/** @internal */
export type LayoutOf<Spec> = MiniLayout<RowOf<Spec>, InputOf<Spec>>;

/** @internal */
export type MiniReadOptions = Pick<ReadOptions, "onError" | "signal" | "maxRecordSize">;

/** @internal */
export type MiniWriteOptions = Pick<WriteOptions, "onError" | "signal">;
