import { open } from "node:fs/promises";
import { read } from "../io/read.ts";
import type { Layout } from "../spec/layout.ts";
import type { LayoutArgument, RowFrom, RowsAs } from "../spec/layout_like.ts";
import type { ReadOptions } from "../spec/options.ts";
import type { Reader } from "../spec/reader.ts";
import type { KnownNames, RowWith } from "../spec/rows.ts";
import { gunzipped } from "./gunzip.ts";
import { isGzip, pathOf } from "./paths.ts";

const CHUNK = 256 * 1024;

/**
 * Reads a file's rows one by one. The file is opened for the first row, and closed however the reading ends.
 *
 * @typeParam Row The layout's rows.
 * @typeParam Names The list in `select`.
 * @typeParam Output What `schema` gives.
 * @typeParam Given The plain spec, if one is given in place of a layout.
 * @typeParam Wanted The rows that the result is passed on as.
 * @param path A path or a file URL. A name that ends in `.gz` is decompressed.
 * @param layout A layout or a plain spec. Default: CSV with a header.
 * @param options As for `read`.
 * @returns The rows, for `for await` or `toArray()`.
 */
export function readFile<
  Row = Record<string, string>,
  const Names extends readonly string[] = never,
  Output = never,
  const Given = unknown,
  Wanted = never,
>(
  path: string | URL,
  layout?: LayoutArgument<Layout<Row, never>, Given>,
  options?: ReadOptions<Names, Output> & NoInfer<KnownNames<RowFrom<Given, Row>, Names>>,
): Reader<RowsAs<RowWith<RowFrom<Given, Row>, Names, Output>, Wanted>> {
  const name = pathOf(path);
  return read<Row, Names, Output, Given, Wanted>(
    isGzip(name) ? gunzipped(stored(name), CHUNK) : stored(name),
    layout,
    options,
  );
}

async function* stored(path: string): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  try {
    for (;;) {
      const bytes = new Uint8Array(CHUNK);
      const { bytesRead } = await file.read(bytes, 0, CHUNK, null);
      if (bytesRead === 0) return;
      yield bytes.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}
