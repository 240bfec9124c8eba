/**
 * Makes layouts from COBOL copybooks, to read and write mainframe files: EBCDIC, packed and binary
 * numbers, variable-length records. Importing it also lets any layout name the pages cp930, cp939 and cp1399.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { defineLayout, parse } from "@flatrec/flatrec";
 * import { fromCopybook } from "@flatrec/flatrec/cobol";
 *
 * const copybook = `
 *   01 SALE.
 *      05 ITEM-CODE PIC X(2).
 *      05 PRICE     PIC S9(3)V99 COMP-3.`;
 * const sales = defineLayout(fromCopybook(copybook, { encoding: "cp037" }));
 *
 * assertEquals(parse(Uint8Array.of(0xc1, 0xf7, 0x01, 0x99, 0x5d), sales), [{ ITEM_CODE: "A7", PRICE: "-19.95" }]);
 * ```
 *
 * @module
 */

import { addMixedPages } from "./pages/mixed.ts";

addMixedPages();

export { fromCopybook } from "./from_copybook.ts";
export type { CopybookOptions, CopybookRecord } from "./options.ts";
