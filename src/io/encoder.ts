import { isFastLayout } from "../fast/keys.ts";
import { judge } from "../fast/read/rule_code.ts";
import { adder } from "../fast/read/total_code.ts";
import { fastCsvWriter } from "../fast/write/csv_writer.ts";
import { fastFixedWriter } from "../fast/write/fixed_writer.ts";
import { planOf } from "../layout/define.ts";
import { checkOptionNames } from "../layout/keys.ts";
import type { Plan } from "../layout/plan.ts";
import type { LayoutLike } from "../spec/layout_like.ts";
import type { WriteOptions } from "../spec/options.ts";
import { decimalText } from "../values/number/decimal.ts";
import { CsvEncoder } from "../write/csv/encoder.ts";
import type { Encoder, Figures } from "../write/encoder.ts";
import { FixedEncoder } from "../write/fixed/encoder.ts";

/** A total in a header may add up totals of other headers; each pass settles one more level. */
const MOST_SURVEYS = 8;
/** A survey drops its bytes so many at a time. */
const SURVEY_PIECE = 64 * 1024;

/** The synchronous encoder that every writing function is a shell over. With all `rows`, it can fill in any total. */
export function createEncoder(
  layout: LayoutLike,
  options: WriteOptions = {},
  rows?: readonly unknown[],
): Encoder {
  const plan = planOf(layout);
  checkOptionNames(options, ["onError", "signal", "jit", "prologue", "epilogue"]);
  checkEdge("prologue", options, plan);
  checkEdge("epilogue", options, plan);
  const encoder = encoderFor(plan, options);
  if (rows) encoder.foresee = () => survey(plan, rows);
  encoder.rows = rows;
  return encoder;
}

function encoderFor(plan: Plan, options: WriteOptions): Encoder {
  const encoder = plan.format === "fixed" ? new FixedEncoder(plan, options) : new CsvEncoder(plan, options);
  if (!isFastLayout(plan, "write")) return encoder;
  if (options.jit !== false && isFastLayout(plan, "read")) encoder.generators = { adder, judge };
  encoder.makeFast = () => encoder instanceof FixedEncoder ? fastFixedWriter(encoder) : fastCsvWriter(encoder);
  return encoder;
}

function checkEdge(key: "prologue" | "epilogue", options: WriteOptions, plan: Plan): void {
  const lines = key === "prologue" ? plan.skipLines : plan.skipTrailingLines;
  const bytes = plan.format === "csv" ? 0 : key === "prologue" ? plan.skipBytes : plan.skipTrailingBytes;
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
      if (encoder.output.length > SURVEY_PIECE) encoder.output.take();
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
