import { CsvEncoder } from "../write/csv/encoder.ts";
import type { Encoder, Figures } from "../write/encoder.ts";
import { FixedEncoder } from "../write/fixed/encoder.ts";
import { planOf } from "../layout/define.ts";
import type { Plan } from "../layout/plan.ts";
import type { Layout } from "../spec/layout.ts";
import type { WriteOptions } from "../spec/options.ts";
import { decimalText } from "../values/number/decimal.ts";
import { checkOptionNames } from "./options.ts";

/** A total in a header may add up totals of other headers; each pass settles one more level. */
const MOST_SURVEYS = 8;

/** The synchronous encoder that every writing function is a shell over. With all `rows`, it can fill in any total. */
export function createEncoder(
  layout: Layout<unknown, never>,
  options: WriteOptions = {},
  rows?: readonly unknown[],
): Encoder {
  const plan = planOf(layout);
  checkOptionNames(options, ["onError", "signal", "jit", "prologue", "epilogue"]);
  checkEdge("prologue", options, plan.skipLines, plan.format === "fixed" ? plan.skipBytes : 0, plan);
  checkEdge("epilogue", options, plan.skipTrailingLines, plan.format === "fixed" ? plan.skipTrailingBytes : 0, plan);
  const encoder = encoderFor(plan, options);
  if (rows) encoder.foresee = () => survey(plan, rows);
  return encoder;
}

function encoderFor(plan: Plan, options: WriteOptions): Encoder {
  return plan.format === "fixed" ? new FixedEncoder(plan, options) : new CsvEncoder(plan, options);
}

function checkEdge(
  key: "prologue" | "epilogue",
  options: WriteOptions,
  lines: number,
  bytes: number,
  plan: Plan,
): void {
  const given = options[key];
  if (given === undefined || (given instanceof Uint8Array && given.length === bytes)) return;
  const isLine = (line: unknown) =>
    typeof line === "string" && !/[\r\n]/.test(line) && !line.includes(plan.eol ?? "\n");
  const fits = Array.isArray(given) && given.length === lines && given.every(isLine);
  if (fits && (key === "prologue" || given.at(-1)?.trim() !== "")) return;
  const last = key === "epilogue" ? ", the last not blank" : "";
  throw new RangeError(
    `Cannot use "${key}" as it must be what the layout skips: ${bytes} bytes, or ${lines} lines${last}`,
  );
}

/** Writes the rows for nothing but the totals that come before what they cover. */
function survey(plan: Plan, rows: readonly unknown[]): Figures {
  let known: Figures = new Map();
  for (let pass = 0; pass < MOST_SURVEYS; pass++) {
    const before = known;
    const encoder = encoderFor(plan, { onError() {} });
    encoder.foresee = () => before;
    known = encoder.survey = new Map();
    for (const row of rows) {
      encoder.add(row);
      encoder.output.take();
      encoder.errors.length = 0;
    }
    encoder.end();
    const chained = plan.totals.some(({ carrier, target }) =>
      plan.totals.some((other) =>
        other.contributions[carrier.index]?.sums?.some((names) => `${names}` === `${target.names}`)
      )
    );
    const same = [...known].every(([key, figure]) =>
      before.has(key) && decimalText(before.get(key)!) === decimalText(figure)
    );
    if (!chained || same) break;
  }
  return known;
}
