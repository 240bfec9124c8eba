// What public functions take where they want a layout.

import type { SpecCheck } from "./exact.ts";
import type { CsvSpec, FixedSpec, Layout, LayoutSpec } from "./layout.ts";
import type { InputOf, RowOf } from "./rows.ts";

/** A layout, a plain spec, or nothing for CSV with a header. */
export type LayoutLike = Layout<unknown, never> | LayoutSpec | undefined;

/**
 * The argument `layout`: a layout of the given types, or a spec whose keys are checked. With `format` on both sides,
 * TypeScript tells them apart, and puts an error on the key that is at fault.
 * @internal
 */
export type LayoutArgument<Known, Given> =
  | (Known & { readonly format?: undefined })
  | (Given & LayoutSpec & SpecCheck<Given>["keys"] & OnlyIfSpec<Given>["spec"])
  // Of an argument that may be either kind of spec, or a layout, TypeScript infers only one.
  | (CsvSpec extends Given ? LayoutSpec
    : FixedSpec extends Given ? LayoutSpec
    : Given extends LayoutSpec | undefined ? never
    : LayoutSpec);

/**
 * Leaves only `LayoutSpec` for a spec with a wrong value, so that the error is about that value alone.
 * @internal
 */
export type OnlyIfSpec<Given> = Given extends LayoutSpec ? { spec: unknown } : { spec: never };

/**
 * Under `input`, the rows that the argument `layout` writes. Taken by its index, it serves generic code too.
 * @internal
 */
export type TypesOf<Given, Input> = Given extends { format: string } ? { input: InputOf<Given> } : { input: Input };

/**
 * The rows that the argument `layout` reads.
 * @internal
 */
export type RowFrom<Given, Row> = Given extends { format: string } ? RowOf<Given> : Row;

/**
 * The rows that a reading function gives. Where they are passed on as `Wanted`, that may say more of them than the
 * layout does, such as which columns an untyped file has, but it cannot make a number of text.
 * @internal
 */
export type RowsAs<Row, Wanted> = [Wanted] extends [never] ? NotInferred<Row, Wanted>
  : [Wanted] extends [Narrowable<Row, Wanted>] ? Wanted
  : NotInferred<Row, Wanted>;

/**
 * As `NoInfer<Row>`, which would stay in the names of users' types.
 * @internal
 */
type NotInferred<Row, Later> = [Row][[Later] extends [never] ? 0 : 0];

/** @internal */
type Narrowable<Row, Wanted> = unknown extends Row ? unknown
  : Row extends readonly unknown[] ? Readonly<Row>
  : Wanted extends object ? {
      [Name in keyof Wanted]: unknown extends Wanted[Name] ? unknown
        : Name extends keyof Row ? Row[Name] | null | undefined
        : undefined;
    }
  : never;

/** Rows to write, all at once or as they come. */
export type Rows<Row> = readonly Row[] | Iterable<Row> | AsyncIterable<Row> | ReadableStream<Row>;
