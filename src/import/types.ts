// What the functions of this entry point take, and the types that they infer from it.

import type { FieldSpec } from "../spec/field.ts";
import type { CsvSpec, Layout } from "../spec/layout.ts";
import type { ReadOptions, StandardSchema } from "../spec/options.ts";
import type { RowOf } from "../spec/rows.ts";
import type { XlsxLimits } from "../xlsx/limits.ts";

/** An uploaded file, or its bytes. */
export type Upload = Blob | Uint8Array | ArrayBuffer;

/** A validator that also follows Standard JSON Schema, as those of Zod 4 do. */
export interface ImportSchema extends StandardSchema {
  /** The members that the two standards define. */
  readonly "~standard": StandardSchema["~standard"] & {
    readonly vendor: string;
    readonly jsonSchema: {
      input(options: { target: "draft-2020-12"; libraryOptions?: Record<string, unknown> }): Record<string, unknown>;
    };
  };
}

/** What says which columns are wanted: a schema of an object, a CSV layout, or its plain spec. */
export type ImportTarget = ImportSchema | Layout<unknown, never> | CsvSpec;

/** The rows that a target gives. */
export type ImportedRow<Target> = Target extends StandardSchema<infer Output> ? Output
  : Target extends { format: string } ? RowOf<Target>
  : Target extends Layout<infer Row, never> ? Row
  : never;

/** The names of a target's fields. One in a nested object is `address.city`. */
export type ImportField<Target> = PathIn<
  Target extends { "~standard": { types?: { input: infer Input } | undefined } } ? Input : ImportedRow<Target>
>;

/**
 * The dotted paths to the values in an object.
 * @internal
 */
export type PathIn<Row, Depth extends unknown[] = []> = unknown extends Row ? string
  : Depth["length"] extends 4 ? string
  : Row extends Date | readonly unknown[] | string | number | bigint | boolean | null | undefined ? never
  : { [Name in keyof Row & string]: Name | `${Name}.${PathIn<Row[Name], [...Depth, 0]>}` }[keyof Row & string];

/** By field, its column: the header, or the number from 1. Null leaves the field without one. */
export type Mapping<Field extends string = string> = { [Name in Field]?: string | number | null | undefined };

/** The keys of a field of any type, with or without `type`. */
export type ColumnKeys<Spec = FieldSpec> = Spec extends unknown ? Partial<Spec> : never;

/** How far an import has come. */
export interface ImportProgress {
  /** How much of the file has been read. */
  readonly bytes: number;
  /** The file's size. */
  readonly total: number;
}

/**
 * Options of `importRows` and `inspect`. The keys of a CSV layout, such as `encoding`, are options too.
 *
 * @typeParam Field The names of the target's fields.
 */
export interface ImportOptions<Field extends string = string>
  extends
    Pick<ReadOptions, "onError" | "onWarning" | "signal" | "jit" | "copyStrings" | "maxRecordSize">,
    Omit<CsvSpec, "$schema" | "format" | "fields" | "records" | "identify" | "order" | "checkTransition" | "padding"> {
  /** Columns for fields. A field that is not in it finds its column by name. */
  readonly mapping?: Readonly<Mapping<Field>> | undefined;
  /** By field, any keys of a field in a layout: `{ born: { pattern: "dd/MM/yyyy" } }`. */
  readonly fields?: { readonly [Name in Field]?: ColumnKeys } | undefined;
  /** Fields in which no value may come twice. Blanks may. */
  readonly unique?: readonly (Field | (string & Record<never, never>))[] | undefined;
  /** Of a workbook: the sheet's name. Default: the first that is not hidden. */
  readonly sheet?: string | undefined;
  /** A workbook that is past one of these is refused. */
  readonly limits?: XlsxLimits | undefined;
  /** Is called as the import goes on, and last with the whole size. */
  readonly onProgress?: ((progress: ImportProgress) => unknown) | undefined;
}
