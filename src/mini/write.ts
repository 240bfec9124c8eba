// The writer of ./mini: the engine's formats and quoting, without record types, totals or fast paths.

import { RowFeed } from "../io/row_feed.ts";
import { checkRows, streamOf } from "../io/write.ts";
import type { Rows } from "../spec/layout_like.ts";
import { checkOptions } from "./keys.ts";
import { planOf } from "./layout.ts";
import { MiniEncoder } from "./encoder.ts";
import type { MiniLayout, MiniWriteOptions } from "./types.ts";

/**
 * Writes rows as a stream of bytes. A row that would not read back is a `RecordError`, and no part of it is written.
 *
 * @typeParam Input The rows that the layout writes.
 * @param rows An iterable, an async iterable or a stream.
 * @param layout What `csv` or `fixed` gives.
 * @param options `onError` and `signal`, as in the main entry point.
 * @returns Chunks that each end with a whole record.
 */
export function write<Input>(
  rows: Rows<NoInfer<Input>>,
  layout: MiniLayout<unknown, Input>,
  options: MiniWriteOptions = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  return streamOf(new RowFeed(encoderOf(rows, layout, options), rows));
}

/**
 * Writes rows as text.
 *
 * @typeParam Input The rows that the layout writes.
 * @param rows An iterable.
 * @param layout What `csv` or `fixed` gives.
 * @param options As for {@linkcode write}.
 * @returns The whole file.
 */
export function stringify<Input>(
  rows: Iterable<NoInfer<Input>>,
  layout: MiniLayout<unknown, Input>,
  options: MiniWriteOptions = {},
): string {
  const encoder = encoderOf(rows, layout, options);
  for (const row of rows) {
    options.signal?.throwIfAborted();
    encoder.add(row);
    for (const error of encoder.errors.splice(0)) options.onError!(error);
  }
  encoder.end();
  return encoder.encoding.decode(encoder.output.take()).replace(/^\ufeff/, "");
}

function encoderOf(rows: unknown, layout: object, options: MiniWriteOptions): MiniEncoder {
  checkRows(rows);
  checkOptions(options);
  return new MiniEncoder(planOf(layout), options);
}
