/**
 * Typed rows from CSV and fixed-width files, in a small bundle. A bundle holds only the builders that it
 * imports. Where the main entry point would guess, this one gives an error; its layouts work there unchanged.
 *
 * | The file has | Set |
 * | --- | --- |
 * | A decimal comma; `1,234`; or `1.234` among semicolons | `decimalMark` |
 * | A date that is not ISO 8601 | `pattern` |
 * | A first line that two delimiters could cut, and no field names to choose by | `delimiter` |
 * | A header that looks like data | `header` |
 * | A blank line that could be a record | `skipBlankLines` |
 * | A short line that ends in a blank; or rare short lines, which show at the end | `lengthCheck` |
 * | A title, a comment, a repeated header, tabs for padding, widths in bytes | A key of the main entry point |
 *
 * Up to 100 rows are held back after a value such as `1.234`, and up to 30 where the first row leaves the delimiter
 * unclear.
 *
 * ```ts
 * import { date, fixed, int, parse } from "@flatrec/flatrec/mini";
 * import { assertEquals } from "@std/assert";
 *
 * const payments = fixed({ fields: { id: int({ width: 5 }), due: date({ width: 8, pattern: "yyyyMMdd" }) } });
 * assertEquals(parse("0004220270131\n", payments), [{ id: 42, due: "2027-01-31" }]);
 * ```
 *
 * @module
 */

export { LayoutError, RecordError } from "../spec/errors.ts";
export type { Infer } from "../spec/rows.ts";
export { csv } from "./csv.ts";
export { boolean, text } from "./field.ts";
export { fixed } from "./fixed.ts";
export { decimal, float, int } from "./numbers.ts";
export { parse, read } from "./read.ts";
export { date, datetime } from "./times.ts";
export { stringify, write } from "./write.ts";
