import { fieldOf, text } from "./field.ts";
import { csvScanner } from "./csv_scanner.ts";
import { isBoolean, matching, refuse } from "./keys.ts";
import { commonPlan, layoutOf } from "./layout.ts";
import type { CsvKeys, LayoutOf, Only } from "./types.ts";

/** A CSV layout. Without `fields`, the header names the columns, and all are text. */
export function csv<const Spec extends CsvKeys = Record<never, never>>(
  keys?: Only<Spec, CsvKeys>,
): LayoutOf<NoInfer<Spec>> {
  const spec: CsvKeys = keys ?? {};
  const { header = true, quote = '"', multiline = true, delimiter } = spec;
  const plan = commonPlan(spec, {
    header: (has) => has === true || (has === false && spec.fields),
    delimiter: matching(/^[^\r\n]+$/),
    quote: matching(/^["'`]?$/),
    multiline: isBoolean,
    escapeFormulas: isBoolean,
  }, header ? { header: matching(/\S/) } : {});
  if (quote && delimiter?.includes(quote)) refuse("", "delimiter", delimiter);
  const textField = fieldOf("", text(), 0, {});
  const dialect = { header, quote, multiline, delimiter, escape: "", defaults: {}, textField };
  return layoutOf({ ...plan, ...dialect, format: "csv", scanner: csvScanner });
}
