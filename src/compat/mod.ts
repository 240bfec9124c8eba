/**
 * The classes of Perl's Text::FixedWidth::Parser and of Qore's FixedLengthUtil and CsvUtil, on flatrec's engine. Specs
 * and options keep their original spelling. `fromStringMapper`, `fromFixedLengthSpec` and `fromCsvSpec` turn them
 * into native layouts. The classes that take a path are in `compat/files`.
 *
 * A native layout follows flatrec's rules, and so differs from the class:
 *
 * | Topic | The class | The native layout |
 * | --- | --- | --- |
 * | Bad and blank values | 0 or null for some; a mask's separators and the text after it are ignored | An error. So are an exponent outside a `float`, and an `int` past 2^53 |
 * | Rows | Plain records in Perl, and in CSV without `extended_record` | `{ type, record }` wherever types have names or rules. Perl's types are `mapper1`, `mapper2` and so on |
 * | A line of no type | Passed over in Perl; `<unknown>` in CSV | An error, which `onError` can pass over |
 * | Blank lines | In Qore, a line of blanks and the row `,` are records | Passed over. With `ignore_empty: false` written out, they and empty lines are records of blank fields |
 * | Line lengths | A type with rules takes a line of any length, and one without only its own. CSV rows may be ragged | A line may lack its last blanks, and text past the last field is an error. Ragged CSV rows need `fields` or `headers`, and `verify_columns` counts an empty last cell |
 * | A local time that the clocks skip | An error | The later instant |
 * | A mask of only a time | A `Date` on 1970-01-01 | The type `time` |
 * | Blanks before a date | An error under a mask | Removed |
 * | Negative numbers | Only a minus in front | Also `5-` and `(5)` |
 * | `padding_char` | Kept on reading | Removed on reading, so a value that would lose characters to it is not written |
 * | Perl positions | Bytes or code points, from either end. A field past the line's end is null | Code points, from the start only. Such a field is blank, and a tab in a short line is an error |
 * | Perl's rule variables | Stay set | Last for one line |
 * | Perl's joined pieces | A blank piece at an end leaves its `ConcateString` | The joined text is trimmed |
 * | Perl's year `69` | Null | 1969 |
 * | CSV columns | Columns that `fields` lacks are read under a header. Without names, keys are numbers | With `fields`, only those are read, and numbers from 1000 up are always names. Without names, rows are arrays |
 * | An empty cell | Null, and `code` is called for it. Untrimmed blanks are text | `""` without `fields` or `headers`. `code` is not called for null. Untrimmed blanks in a `*` field are null |
 * | Reading CSV dates without a mask | Only ISO 8601 | Also `31/01/2024`, with the order detected |
 * | A blank beside a quote | `a, "b"` keeps its quotes, and `"b" ,` is a `SPLIT-ERROR` | Both give `b`, unless `ignore_whitespace` is false |
 * | A line break in quotes | LF, unless there is an `eol` | As in the file |
 * | `bool` | Other text is false | `true`, `yes`, `y`, `on`, `enable`, `enabled`, `1` or their opposites; other text is an error |
 * | Writing a header | Unless `write_headers` is false | Only with `header_names` |
 * | Writing null or blanks | Filler, an empty cell, or the blanks | An error where the value would not read back: null without `*`, `""` with it, outer blanks in a fixed-length field |
 * | Writing text in a number or date field | Numbers are checked; FixedLengthUtil copies a date's text | Values must have the field's type |
 * | Writing a date without a mask | `YYYYMMDDHHmmSS`; in CSV, `DD/MM/YYYY HH:mm:SS` | ISO 8601 |
 * | Writing `hh` without `P` | 12 hours | 24 hours, as it is read |
 * | Writing a `float` | Nine digits in FixedLengthUtil; no exponent under a number format | All digits; a very small one has an exponent |
 * | Writing an `int` in CSV | With the decimals of `number_format` | Without decimals |
 * | Writing CSV text | As it is | `'` goes before a formula. Outer blanks are quoted, and so is the first cell of an empty row |
 * | `truncate` | Also cuts dates, and a number's decimals | Cuts only strings |
 * | No native form | Works | A `LayoutError`: week tokens in a mask, zeros to the right of a number, and `header_names` with more `header_lines` or with `tolwr` and no fields |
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
