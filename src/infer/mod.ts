/**
 * Works out a layout from a sample of a CSV or fixed-width file.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { defineLayout, parse } from "@flatrec/flatrec";
 * import { infer } from "@flatrec/flatrec/infer";
 *
 * const text = "zip;paid;due\n00420;1.234,50;31.03.2024\n";
 * const { spec } = await infer(new Blob([text]));
 *
 * assertEquals(parse(text, defineLayout(spec)), [{ zip: "00420", paid: "1234.50", due: "2024-03-31" }]);
 * ```
 *
 * @module
 */

export { infer, type Inference, type InferOptions } from "./infer.ts";
