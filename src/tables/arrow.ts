/**
 * Converts a flat file to Arrow, with its types.
 *
 * @module
 */

import type { Layout, LayoutSpec } from "../spec/layout.ts";
import type { ByteRange } from "../io/range.ts";
import type { Source } from "../io/source.ts";
import { ArrowWriter } from "./arrow_writer.ts";
import { type TableOptions, tableStream } from "./table_stream.ts";

export type { TableOptions };

/** The options of `toArrow`. */
export interface ArrowOptions extends TableOptions {
  /** Arrow's IPC stream format, or its file format, which is also called Feather. @default {"stream"} */
  readonly format?: "stream" | "file" | undefined;
}

/**
 * Reads a source, and gives its records as Arrow, a record batch at a time.
 *
 * ```ts
 * import { toArrow } from "@flatrec/flatrec/arrow";
 *
 * const stream = toArrow(["rent\n1250.00\n"], { format: "csv", fields: { rent: { type: "decimal", decimals: 2 } } });
 * const response = new Response(stream, { headers: { "content-type": "application/vnd.apache.arrow.stream" } });
 * await response.arrayBuffer();
 * ```
 *
 * @param source Anything that `read` takes.
 * @param layout A layout or a plain spec. Default: CSV with a header, as text.
 * @param options As for `read`, with `type` and `format`.
 * @returns The bytes. After an error, those so far are no valid Arrow.
 */
export function toArrow(
  source: Source | ByteRange,
  layout?: Layout<unknown, never> | LayoutSpec,
  { format = "stream", ...options }: ArrowOptions = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  if (format !== "stream" && format !== "file") {
    throw new TypeError('Cannot use "format" as it must be "stream" or "file"');
  }
  return tableStream(source, layout, options, async () => {
    const library = await import("@uwdata/flechette");
    return (table) => new ArrowWriter(library, table, format);
  });
}
