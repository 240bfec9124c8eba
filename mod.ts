/**
 * Streams fixed-width and CSV files into typed records, and writes them back: the right typed value, or an error
 * that says where and why.
 *
 * ```ts
 * import { defineLayout, read } from "@flatrec/flatrec";
 * import { assertEquals } from "@std/assert";
 *
 * const payments = defineLayout({
 *   format: "fixed",
 *   fields: {
 *     id: { width: 5, type: "int" },
 *     amount: { width: 8, type: "decimal", impliedDecimals: 2 },
 *     due: { width: 8, type: "date", pattern: "yyyyMMdd", optional: true },
 *   },
 * });
 *
 * for await (const payment of read(new Response("000420012345020270131\n"), payments)) {
 *   assertEquals(payment, { id: 42, amount: "1234.50", due: "2027-01-31" });
 * }
 * ```
 *
 * @module
 */

export { defineLayout } from "./src/layout/define.ts";
export { describeLayout } from "./src/io/describe.ts";
export { parse, read, readBatches } from "./src/io/read.ts";
export { type ColumnBatch, readColumns } from "./src/io/read_columns.ts";
export { readGroups } from "./src/io/read_groups.ts";
export { ParseStream } from "./src/io/parse_stream.ts";
export { type ByteRange, byteRange } from "./src/io/range.ts";
export { stringify, StringifyStream, write } from "./src/io/write.ts";
export { type Changes, patch, type PatchOptions } from "./src/io/patch.ts";
export { LayoutError, RecordError, type RecordErrorDetails, type RecordIssue } from "./src/spec/errors.ts";
export { splice, type SpliceStart } from "./src/compat/raku/splice.ts";
export {
  type AppliedFields,
  applyFields,
  StringFields,
  type StringFieldSpec,
} from "./src/compat/raku/string_fields.ts";

export type { RangeFile } from "./src/io/random_access.ts";
export type { Reader } from "./src/spec/reader.ts";
export type { Chunk, Source } from "./src/io/source.ts";
export type * from "./src/spec/description.ts";
export type * from "./src/spec/field.ts";
export type * from "./src/spec/layout.ts";
export type * from "./src/spec/rule.ts";
export type { Group, NamedGroup } from "./src/spec/groups.ts";
export type { LayoutLike, Rows } from "./src/spec/layout_like.ts";
export type { ReadOptions, SchemaResult, StandardSchema, WriteOptions } from "./src/spec/options.ts";
export type { Advice, RecordErrorCode, RecordErrorReason, WarningCode } from "./src/spec/reasons.ts";
export type { ReadWarning } from "./src/spec/warnings.ts";
export type { Infer, InferInput, InputOf, KnownNames, RowOf, RowWith } from "./src/spec/rows.ts";
