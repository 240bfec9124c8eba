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
