/**
 * The classes of Perl's Text::FixedWidth::Parser and of Qore's FixedLengthUtil and CsvUtil, on flatrec's engine. Specs
 * and options keep their original spelling. `fromStringMapper`, `fromFixedLengthSpec` and `fromCsvSpec` turn them
 * into native layouts. The classes that take a path are in `compat/files`.
 *
 * @example From fixed-length lines to CSV
 * ```ts
 * import { CsvStringWriter, FixedLengthDataIterator } from "@flatrec/flatrec/compat";
 * import { assertEquals } from "@std/assert";
 *
 * const spec = { part: { name: { length: 5 }, stock: { length: 3, type: "int" } } };
 * const csv = new CsvStringWriter();
 * for await (const { record } of new FixedLengthDataIterator("bolt 012\nnut  300\n", spec)) csv.writeLine(record);
 * assertEquals(csv.getContent(), "name,stock\nbolt,12\nnut,300\n");
 * ```
 *
 * @module
 */

export type { CompatSource } from "./cursor.ts";

export { fromStringMapper } from "./perl/layout.ts";
export { FixedWidthParser } from "./perl/parser.ts";
export type * from "./perl/types.ts";

export type { QoreError, QoreErrorCode } from "./qore/errors.ts";
export type { FieldRule } from "./qore/rules.ts";
export type { OrderedHash } from "./qore/settings.ts";
export type { RecordDescription } from "./qore/stepper.ts";

export { FixedLengthDataIterator, FixedLengthIterator } from "./qore/fixed_length/iterator.ts";
export { fromFixedLengthSpec } from "./qore/fixed_length/layout.ts";
export type * from "./qore/fixed_length/types.ts";
export { FixedLengthAbstractWriter, FixedLengthDataWriter, FixedLengthWriter } from "./qore/fixed_length/writer.ts";

export { CsvDataIterator, CsvIterator } from "./qore/csv/iterator.ts";
export { fromCsvSpec } from "./qore/csv/layout.ts";
export { csvutilSetGlobalCompatForceEmptyString } from "./qore/csv/reading.ts";
export type * from "./qore/csv/types.ts";
export { type CsvLine, CsvStringWriter, CsvWriter } from "./qore/csv/writer.ts";
