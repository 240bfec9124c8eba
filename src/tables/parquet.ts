/**
 * Converts a flat file to Parquet, with its types.
 *
 * @module
 */

import type { Layout, LayoutSpec } from "../spec/layout.ts";
import type { ByteRange } from "../io/range.ts";
import type { Source } from "../io/source.ts";
import { ParquetWriter } from "./parquet/writer.ts";
import { type TableOptions, tableStream } from "./table_stream.ts";

export type { TableOptions };

/**
 * Reads a source, and gives its records as Parquet with Snappy compression, a row group at a time.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { toParquet } from "@flatrec/flatrec/parquet";
 *
 * const stream = toParquet(["rent\n1250.00\n"], { format: "csv", fields: { rent: { type: "decimal", decimals: 2 } } });
 * assertEquals((await new Response(stream).text()).slice(-4), "PAR1");
 * ```
 *
 * @param source Anything that `read` takes.
 * @param layout A layout or a plain spec. Default: CSV with a header, as text.
 * @param options As for `read`, with `type`.
 * @returns The bytes. After an error, those so far are no valid Parquet.
 */
export function toParquet(
  source: Source | ByteRange,
  layout?: Layout<unknown, never> | LayoutSpec,
  options: TableOptions = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  return tableStream(source, layout, options, async () => {
    // Loaded so, it serves CommonJS too.
    const library = await import("hyparquet-writer");
    return (table) => new ParquetWriter(library, table);
  });
}
