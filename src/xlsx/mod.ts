/**
 * Reads and writes Excel workbooks, through the same layouts, rules and errors as CSV.
 *
 * @module
 */

import { createEncoder } from "../io/encoder.ts";
import { BatchReader } from "../io/reader.ts";
import { RowFeed } from "../io/row_feed.ts";
import type { Source } from "../io/source.ts";
import { checkRows, streamOf } from "../io/write.ts";
import { planOf } from "../layout/define.ts";
import type { CsvSpec, Layout } from "../spec/layout.ts";
import type { LayoutArgument, RowFrom, Rows, RowsAs, TypesOf } from "../spec/layout_like.ts";
import type { ReadOptions, WriteOptions } from "../spec/options.ts";
import type { Reader } from "../spec/reader.ts";
import type { KnownNames, RowWith } from "../spec/rows.ts";
import { show } from "../text/show.ts";
import { zipLibrary } from "./libraries.ts";
import type { XlsxLimits } from "./limits.ts";
import { sheetEncoder } from "./sheet_encoder.ts";
import { sheetFeed } from "./sheet_feed.ts";
import { specOf, withoutDialect } from "./sheet_layout.ts";
import { sheetName, WorkbookWriter } from "./workbook_writer.ts";

export type { XlsxLimits };

/**
 * The options of `read`, with which sheet to read and how much.
 *
 * @typeParam Names The list in `select`, if there is one.
 * @typeParam Output What `schema` gives, if there is one.
 */
export interface XlsxReadOptions<Names extends readonly string[] = never, Output = never>
  extends Omit<ReadOptions<Names, Output>, "lines" | "firstLine"> {
  /** The sheet's name. Default: the first that is not hidden. */
  readonly sheet?: string | undefined;
  /** A workbook that is past one of these is refused. */
  readonly limits?: XlsxLimits | undefined;
}

/** The options of `write`, with the sheet's name. */
export interface XlsxWriteOptions extends WriteOptions {
  /** The sheet's name. With `records`, each type has a sheet of its own name. @default {"Sheet1"} */
  readonly sheet?: string | undefined;
}

/**
 * Reads the rows of one sheet, as `read` does those of CSV. A row's number is its `line`.
 *
 * - `skipLines` counts rows, and empty rows are skipped as blank lines are. An error's `text` is the row as a line of
 *   CSV.
 * - The number 20270131 is a date under `pattern: "yyyyMMdd"`. A whole number of over 15 digits that is stored as
 *   digits keeps them all. Only a format of zeros alone pads a number.
 * - Dates follow the workbook's 1900 or 1904 system, to the millisecond. A negative date and 29 February 1900 read as
 *   their serial numbers, and a time under `[h]:mm` as `36:00:00`.
 * - A part whose stated size is past the limit is refused before it is unpacked, and one that outgrows its stated size
 *   as soon as it does.
 *
 * @typeParam Row The layout's rows.
 * @typeParam Names The list in `select`.
 * @typeParam Output What `schema` gives.
 * @typeParam Given The plain spec, if one is given in place of a layout.
 * @typeParam Wanted The rows that the result is passed on as.
 * @param source The workbook: a stream, bytes, a `Blob`, a `Response` or an open file.
 * @param layout A CSV layout or its spec. Default: text, by the header.
 * @param options See {@linkcode XlsxReadOptions}.
 * @returns The rows. Without `onError`, the first bad one throws a `RecordError` after the rows before it.
 *
 * @example Reading what was written
 * ```ts
 * import { readXlsx, writeXlsx } from "@flatrec/flatrec/xlsx";
 * import { assertEquals } from "@std/assert";
 *
 * const workbook = writeXlsx([{ item: "bolt", count: 12 }]);
 * const rows = readXlsx(workbook, { format: "csv", fields: { item: {}, count: { type: "int" } } });
 * assertEquals(await rows.toArray(), [{ item: "bolt", count: 12 }]);
 * ```
 */
export function readXlsx<
  Row = Record<string, string>,
  const Names extends readonly string[] = never,
  Output = never,
  const Given = unknown,
  Wanted = never,
>(
  source: Source,
  layout?: LayoutArgument<Layout<Row, never>, Given>,
  options?: XlsxReadOptions<Names, Output> & NoInfer<KnownNames<RowFrom<Given, Row>, Names>>,
): Reader<RowsAs<RowWith<RowFrom<Given, Row>, Names, Output>, Wanted>> {
  return new BatchReader(sheetFeed(source, layout, options));
}

/**
 * Writes rows as a workbook, with real numbers and dates. It checks and fills in each row as `write` does.
 *
 * The header is bold and frozen. Columns are as wide as the first 1,000 rows need, up to 60 characters.
 *
 * @typeParam Input The rows that the layout writes.
 * @typeParam Given The plain spec, if one is given in place of a layout.
 * @param rows An iterable, an async iterable or a stream.
 * @param layout A layout or a plain spec. Default: the keys of the first row are the header.
 * @param options See {@linkcode XlsxWriteOptions}.
 * @returns The bytes. After an error, those so far are no workbook.
 */
export function writeXlsx<Input = object, const Given = unknown>(
  rows: Rows<NoInfer<TypesOf<Given, Input>["input"]>>,
  layout?: LayoutArgument<Layout<unknown, Input>, Given>,
  { sheet: name = "Sheet1", ...options }: XlsxWriteOptions = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  checkRows(rows);
  if (typeof name !== "string" || sheetName(name) !== name) {
    throw new TypeError(
      `Cannot name a sheet ${show(name)}: Excel takes 1 to 31 characters, and none of \\ / ? * [ ] :`,
    );
  }
  const plan = planOf(layout);
  let book: WorkbookWriter | undefined;
  const encoder = createEncoder(
    plan.format === "csv" && !plan.hasParts ? withoutDialect(specOf(layout) as CsvSpec) : layout,
    options,
    Array.isArray(rows) ? rows : undefined,
    undefined,
    undefined,
    (...settings) => sheetEncoder(...settings, { book: () => book!, name }),
  );
  const feed = new RowFeed(encoder, rows);
  return streamOf(feed, async () => book ??= new WorkbookWriter(await zipLibrary()));
}
