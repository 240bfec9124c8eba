import { Batch } from "../read/batch.ts";
import type { Decoder } from "../read/decoder.ts";
import type { Layout } from "../spec/layout.ts";
import type { LayoutArgument, RowFrom } from "../spec/layout_like.ts";
import type { ReadOptions, SchemaResult } from "../spec/options.ts";
import type { Reader } from "../spec/reader.ts";
import type { KnownNames, RowWith } from "../spec/rows.ts";
import { BatchFeed, tell } from "./batch_feed.ts";
import { createDecoder } from "./decoder.ts";
import type { ByteRange } from "./range.ts";
import { BatchReader } from "./reader.ts";
import { sortByResults } from "./schema.ts";
import { asChunk, type Chunk, type Source } from "./source.ts";

/**
 * Reads rows one by one. It pulls from the source only as fast as rows are taken; `break` and errors cancel it.
 *
 * @typeParam Row The layout's rows.
 * @typeParam Names The list in `select`.
 * @typeParam Output What `schema` gives.
 * @typeParam Given The plain spec, if one is given in place of a layout.
 * @param source A stream, bytes, a `Blob`, a `Response`, an open file or a byte range.
 * @param layout A layout or a plain spec. Default: CSV with a header.
 * @param options See {@linkcode ReadOptions}.
 * @returns The rows. Without `onError`, the first bad record throws a `RecordError` after the rows before it.
 *
 * @example Reading a response
 * ```ts
 * import { defineLayout, read } from "@flatrec/flatrec";
 * import { assertEquals } from "@std/assert";
 *
 * const stock = defineLayout({ format: "csv", fields: { item: {}, count: { type: "int" } } });
 * let total = 0;
 * for await (const row of read(new Response("item,count\nbolt,12\nnut,30\n"), stock)) total += row.count;
 * assertEquals(total, 42);
 * ```
 */
export function read<
  Row = Record<string, string>,
  const Names extends readonly string[] = never,
  Output = never,
  const Given = unknown,
>(
  source: Source | ByteRange,
  layout?: LayoutArgument<Layout<Row, never>, Given>,
  options?: ReadOptions<Names, Output> & NoInfer<KnownNames<RowFrom<Given, Row>, Names>>,
): Reader<RowWith<RowFrom<Given, Row>, Names, Output>> {
  return new BatchReader(new BatchFeed(source, createDecoder(layout, options)));
}

/**
 * Reads an array of rows for each window of about 64 KiB: the fastest way to rows.
 *
 * @typeParam Row The layout's rows.
 * @typeParam Names The list in `select`.
 * @typeParam Output What `schema` gives.
 * @typeParam Given The plain spec, if one is given in place of a layout.
 * @param source As for {@linkcode read}.
 * @param layout A layout or a plain spec. Default: CSV with a header.
 * @param options See {@linkcode ReadOptions}.
 * @returns Arrays that are never empty, and are the caller's to keep.
 */
export function readBatches<
  Row = Record<string, string>,
  const Names extends readonly string[] = never,
  Output = never,
  const Given = unknown,
>(
  source: Source | ByteRange,
  layout?: LayoutArgument<Layout<Row, never>, Given>,
  options?: ReadOptions<Names, Output> & NoInfer<KnownNames<RowFrom<Given, Row>, Names>>,
): Reader<RowWith<RowFrom<Given, Row>, Names, Output>[]> {
  const feed = new BatchFeed(source, createDecoder(layout, options));
  return new BatchReader(feed, { items: (batch) => [batch.rows as never[]] });
}

/**
 * Reads all the rows of text or bytes that are in memory.
 *
 * @typeParam Row The layout's rows.
 * @typeParam Names The list in `select`.
 * @typeParam Output What `schema` gives.
 * @typeParam Given The plain spec, if one is given in place of a layout.
 * @param data The whole input.
 * @param layout A layout or a plain spec. Default: CSV with a header.
 * @param options See {@linkcode ReadOptions}. A `schema` must be synchronous.
 * @returns The rows.
 */
export function parse<
  Row = Record<string, string>,
  const Names extends readonly string[] = never,
  Output = never,
  const Given = unknown,
>(
  data: Chunk | ArrayBuffer,
  layout?: LayoutArgument<Layout<Row, never>, Given>,
  options?: ReadOptions<Names, Output> & NoInfer<KnownNames<RowFrom<Given, Row>, Names>>,
): RowWith<RowFrom<Given, Row>, Names, Output>[] {
  const decoder = createDecoder(layout, options, { keepsRows: true });
  const batches: unknown[][] = [];
  const take = (batch: Batch) => batches.push(batch.rows);
  decoder.push(asChunk(data));
  drain(decoder, take);
  decoder.end();
  drain(decoder, take);
  return joined(batches) as never[];
}

/** `concat` copies arrays whole, which `flat` and `push` do not, but takes only so many. */
function joined(arrays: unknown[][]): unknown[] {
  const most = 4096;
  if (arrays.length <= most) return ([] as unknown[]).concat(...arrays);
  const half = arrays.length >> 1;
  return joined(arrays.slice(0, half)).concat(joined(arrays.slice(half)));
}

function drain(decoder: Decoder, take: (batch: Batch) => void): void {
  const { schema, signal } = decoder.options;
  const validate = (row: unknown): SchemaResult<unknown> => {
    const result = schema!["~standard"].validate(row);
    if (result instanceof Promise) throw new TypeError('Cannot parse with an asynchronous "schema": use read()');
    return result;
  };
  for (let next = decoder.next(); next; next = decoder.next()) {
    signal?.throwIfAborted();
    const checked = schema && next instanceof Batch &&
      sortByResults(next, next.rows.map(validate), decoder.plan.tagged);
    for (const event of checked || [next]) {
      if (event instanceof Batch) take(event);
      else tell(event, decoder.options);
    }
  }
}
