/**
 * Makes layouts from data dictionaries: SAS, SPSS, Stata, DDI, CDS and tables of columns.
 *
 * @module
 */

import { parseXml } from "@rgrove/parse-xml";
import { type DictionaryOptions, type ImportedDictionary, readDictionary } from "./read_dictionary.ts";

export type { DictionaryOptions, ImportedDictionary };

/**
 * Makes a layout from a data dictionary, whose kind it tells from the text. Nothing in the dictionary is run.
 *
 * A statement that is not applied has a note with its line and the variables that it assigns to. That includes a change
 * in `DO IF`, `DO`, a loop or a macro, under `TEMPORARY` or `preserve`, or after SAS's `OUTPUT`.
 *
 * | In SPSS | Means |
 * | --- | --- |
 * | `MISSING VALUES` | It replaces an earlier one. It takes effect at once, so a `COMPUTE` since the last procedure makes those codes null too |
 * | `SET BLANKS`, `SET DECIMAL` | They count if they come before the first procedure. A lone `.` and a blank date stay null, with a note; PSPP fills them too |
 * | `F8.2` | Two implied decimals in `DATA LIST`, and none in `GET DATA` |
 *
 * A line that ends inside a number is read with a `short-line` warning in SPSS and Stata, and in SAS under `TRUNCOVER`
 * or `PAD`. Elsewhere it is an error.
 *
 * A date is read in its format's usual order, with any of its usual separators. Blank text is null in CDS tables. In a
 * table of columns where no field starts at 0 or 1, positions count from 0 under csvkit's headings
 * `column,start,length`, as csvkit does, and from 1 under any others.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { parse } from "@flatrec/flatrec";
 * import { fromDictionary } from "@flatrec/flatrec/dictionary";
 *
 * const { spec } = fromDictionary("INPUT zip $ 1-5 rent 6-11 .2;");
 * assertEquals(parse("02134125000\n", spec), [{ zip: "02134", rent: "1250.00" }]);
 * ```
 *
 * @param text The dictionary.
 * @param options Which table to take, and what to do with missing values.
 * @returns The layout's spec, and notes of what to check.
 * @throws {LayoutError} With the line, for anything that is not understood and could move a field.
 */
export function fromDictionary(text: string, options: DictionaryOptions = {}): ImportedDictionary {
  return readDictionary(text, options, parseXml);
}
