/**
 * Imports the files that people upload: CSV in any dialect and encoding, and Excel workbooks. The app's schema is the
 * only declaration, and every bad cell is reported at its own place.
 *
 * ```ts
 * import { importRows } from "@flatrec/flatrec/import";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const Contact = z.object({ firstName: z.string(), balance: z.number(), active: z.boolean() });
 * const file = new Blob(["First Name;Balance;Active\nZoë;1.234,50;yes\n"]);
 *
 * assertEquals(await importRows(file, Contact).toArray(), [{ firstName: "Zoë", balance: 1234.5, active: true }]);
 * ```
 *
 * @module
 */

export { importRows } from "./import_rows.ts";
export { inspect, type Inspection } from "./inspect.ts";
export { type RejectsOptions, writeRejects } from "./write_rejects.ts";
export type * from "./types.ts";
