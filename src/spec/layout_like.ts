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
  | (Given & LayoutSpec & SpecCheck<Given>["keys"])
  // Of an argument that may be either kind of spec, TypeScript infers only one.
  | (CsvSpec extends Given ? LayoutSpec : FixedSpec extends Given ? LayoutSpec : never);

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

/** Rows to write, all at once or as they come. */
export type Rows<Row> = readonly Row[] | Iterable<Row> | AsyncIterable<Row> | ReadableStream<Row>;
