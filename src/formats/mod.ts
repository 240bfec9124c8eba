/**
 * Ready layouts for bank and meter files. Each is plain data: its `spec` can be copied and changed.
 *
 * @example Read a bank statement
 * ```ts
 * import { parse } from "@flatrec/flatrec";
 * import { bai2 } from "@flatrec/flatrec/formats";
 * import { assertEquals } from "@std/assert";
 *
 * const rows = parse("01,BANK,CUSTOMER,270129,0800,1,,,2/\n99,0,0,2/\n", bai2);
 * assertEquals(rows.map((row) => row.type), ["fileHeader", "fileTrailer"]);
 * ```
 *
 * @module
 */

export { aba } from "./aba.ts";
export { bai2 } from "./bai2.ts";
export { cfonb120 } from "./cfonb120.ts";
export { nacha } from "./nacha/mod.ts";
export { nem12 } from "./nem12.ts";
export { zengin } from "./zengin.ts";
