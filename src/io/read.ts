import { Batch } from "../read/batch.ts";
import type { Decoder } from "../read/decoder.ts";
import type { Layout } from "../spec/layout.ts";
import type { LayoutArgument, RowFrom, RowsAs } from "../spec/layout_like.ts";
import type { ReadOptions } from "../spec/options.ts";
import type { Reader } from "../spec/reader.ts";
import type { KnownNames, RowWith } from "../spec/rows.ts";
import { BatchFeed, tell } from "./batch_feed.ts";
import { createDecoder } from "./decoder.ts";
import type { ByteRange } from "./range.ts";
import { BatchReader } from "./reader.ts";
import { SchemaCheck, type Verdict } from "./schema.ts";
import { asChunk, type Chunk, type Source } from "./source.ts";

/**
 * Reads rows one by one. It pulls from the source only as fast as rows are taken; `break` and errors cancel it.
 *
 * @typeParam Row The layout's rows.
 * @typeParam Names The list in `select`.
 * @typeParam Output What `schema` gives.
 * @typeParam Given The plain spec, if one is given in place of a layout.
 * @typeParam Wanted The rows that the result is passed on as.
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
  Wanted = never,
>(
  source: Source | ByteRange,
  layout?: LayoutArgument<Layout<Row, never>, Given>,
  options?: ReadOptions<Names, Output> & NoInfer<KnownNames<RowFrom<Given, Row>, Names>>,
): Reader<RowsAs<RowWith<RowFrom<Given, Row>, Names, Output>, Wanted>> {
  return new BatchReader(new BatchFeed(source, createDecoder(layout, options)));
}

/**
 * Reads an array of rows for about each 64 KiB of input: the fastest way to rows.
 *
 * @typeParam Row The layout's rows.
 * @typeParam Names The list in `select`.
 * @typeParam Output What `schema` gives.
 * @typeParam Given The plain spec, if one is given in place of a layout.
 * @typeParam Wanted The rows that the result is passed on as.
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
  Wanted = never,
>(
  source: Source | ByteRange,
  layout?: LayoutArgument<Layout<Row, never>, Given>,
  options?: ReadOptions<Names, Output> & NoInfer<KnownNames<RowFrom<Given, Row>, Names>>,
): Reader<RowsAs<RowWith<RowFrom<Given, Row>, Names, Output>, Wanted>[]> {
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
 * @typeParam Wanted The rows that the result is passed on as.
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
  Wanted = never,
>(
  data: Chunk | ArrayBuffer,
  layout?: LayoutArgument<Layout<Row, never>, Given>,
  options?: ReadOptions<Names, Output> & NoInfer<KnownNames<RowFrom<Given, Row>, Names>>,
): RowsAs<RowWith<RowFrom<Given, Row>, Names, Output>, Wanted>[] {
  return parseAll(createDecoder(layout, options, { keepsRows: true }), data) as never[];
}

/** What `parse` does, with a decoder of any parts. */
export function parseAll(decoder: Decoder, data: Chunk | ArrayBuffer): unknown[] {
  const batches: unknown[][] = [];
  const take = (batch: Batch) => batches.push(batch.rows);
  const schema = decoder.options.schema && new SchemaCheck(decoder.options.schema, decoder);
  decoder.push(asChunk(data));
  drain(decoder, schema, take);
  decoder.end();
  drain(decoder, schema, take);
  return joined(batches);
}

/** `concat` copies arrays whole, which `flat` and `push` do not, but takes only so many. */
function joined(arrays: unknown[][]): unknown[] {
  const most = 4096;
  if (arrays.length <= most) return ([] as unknown[]).concat(...arrays);
  const half = arrays.length >> 1;
  return joined(arrays.slice(0, half)).concat(joined(arrays.slice(half)));
}

function drain(decoder: Decoder, schema: SchemaCheck | undefined, take: (batch: Batch) => void): void {
  const judge = (row: unknown): Verdict => {
    const verdict = schema!.judge(row);
    if (!(verdict instanceof Promise)) return verdict;
    // Zod answers with a promise in both cases.
    throw new TypeError('Cannot parse as the "schema" threw or is asynchronous: use read(), which takes both');
  };
  for (let next = decoder.next(); next; next = decoder.next()) {
    decoder.options.signal?.throwIfAborted();
    const checked = schema && next instanceof Batch && schema.sort(next, next.rows.map(judge));
    for (const event of checked || [next]) {
      if (event instanceof Batch) take(event);
      else tell(event, decoder.options);
    }
  }
}
