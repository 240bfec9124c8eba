import { intoColumns } from "../fast/read/column_code.ts";
import { fastReading } from "../fast/read/mod.ts";
import { planOf } from "../layout/define.ts";
import { ColumnSink } from "../read/columns.ts";
import type { Layout } from "../spec/layout.ts";
import type { LayoutArgument, RowFrom } from "../spec/layout_like.ts";
import type { ReadOptions } from "../spec/options.ts";
import type { Reader } from "../spec/reader.ts";
import type { DefaultsOf, KnownNames, NullOf, RowWith } from "../spec/rows.ts";
import { BatchFeed } from "./batch_feed.ts";
import { createDecoder } from "./decoder.ts";
import type { ByteRange } from "./range.ts";
import { BatchReader } from "./reader.ts";
import type { Source } from "./source.ts";

/**
 * A batch of rows, by column.
 *
 * @typeParam Row The rows that the columns stand for.
 * @typeParam Spec The layout's spec, which says which fields have `decode`.
 */
export interface ColumnBatch<Row, Spec = unknown> {
  /** The number of rows. */
  readonly length: number;
  /** Numbers in a `Float64Array`, with NaN for null; other values, and all that `decode` gives, in arrays. */
  readonly columns: {
    [Name in keyof Row]: unknown extends Row[Name] ? Float64Array | unknown[]
      : Spec extends { fields: Record<Name, { decode: unknown }> } ? Row[Name][]
      : [Exclude<Row[Name], undefined>] extends [number | null] ? Float64Array
      : Exclude<Row[Name], undefined>[];
  };
  /** For each field that can be null: 1 where it is, and 0 elsewhere. */
  readonly nulls: {
    [
      Name in keyof Row as null extends (
        Spec extends { fields: Record<Name, infer Field extends { decode: unknown }> } ? NullOf<Field, DefaultsOf<Spec>>
          : Row[Name]
      ) ? Name
        : never
    ]: Uint8Array;
  };
}

/**
 * Reads about each 64 KiB of input into columns, usually without making row objects.
 *
 * @typeParam Row The layout's rows.
 * @typeParam Names The list in `select`.
 * @typeParam Spec The layout's spec.
 * @typeParam Given The plain spec, if one is given in place of a layout.
 * @param source As for `read`.
 * @param layout A layout with one record type.
 * @param options See {@linkcode ReadOptions}. There are no rows for a `schema` to check.
 * @returns Batches that are the caller's to keep.
 *
 * @example Adding up a column
 * ```ts
 * import { defineLayout, readColumns } from "@flatrec/flatrec";
 * import { assertEquals } from "@std/assert";
 *
 * const rain = defineLayout({ format: "fixed", fields: { day: { width: 3 }, mm: { width: 3, type: "int" } } });
 * for await (const { columns } of readColumns(["Mon  4\nTue 12\n"], rain)) {
 *   assertEquals(columns.mm, Float64Array.of(4, 12));
 * }
 * ```
 */
export function readColumns<
  Row = Record<string, string>,
  const Names extends readonly string[] = never,
  Spec = unknown,
  const Given = unknown,
>(
  source: Source | ByteRange,
  layout?: LayoutArgument<Layout<Row, never, Spec>, Given>,
  options?: ReadOptions<Names> & NoInfer<KnownNames<RowFrom<Given, Row>, Names>>,
): Reader<ColumnBatch<RowWith<RowFrom<Given, Row>, Names>, Given extends { format: string } ? Given : Spec>> {
  const columns = new ColumnSink();
  const decoder = createDecoder(layout, options, { columns, fast: intoColumns(fastReading(planOf(layout))) });
  const { plan } = decoder;
  if (plan.tagged || (plan.format === "csv" && plan.types.length === 0 && plan.header === false)) {
    throw new TypeError('Cannot read columns of rows that differ in shape: the layout needs "fields" or a header');
  }
  if (decoder.options.schema) throw new TypeError('Cannot read columns with a "schema": it needs rows');
  return new BatchReader(new BatchFeed(source, decoder), {
    items: ({ length }) => [columns.take(length) as never],
  });
}
