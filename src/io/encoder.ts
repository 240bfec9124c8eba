import { fastWriting } from "../fast/write/mod.ts";
import { planOf } from "../layout/define.ts";
import { checkOptionNames } from "../layout/keys.ts";
import type { Plan } from "../layout/plan.ts";
import type { LayoutLike } from "../spec/layout_like.ts";
import type { WriteOptions } from "../spec/options.ts";
import { decimalText } from "../values/number/decimal.ts";
import { CsvEncoder } from "../write/csv/encoder.ts";
import type { Encoder, WriterParts } from "../write/encoder.ts";
import { storeValue } from "../write/fixed/stored.ts";
import { type Figures, type Foresight, WrittenRecordChecks } from "../write/record_checks.ts";
import { isFiller } from "../write/recomputer.ts";
import { hasRules } from "../structure/checker.ts";
import { readAlone } from "./read_alone.ts";
import { FixedEncoder } from "../write/fixed/encoder.ts";
import { warnOfLayout } from "./warnings.ts";

/** A total in a header may add up totals of other headers; each pass settles one more level. */
const MOST_SURVEYS = 8;
/** A survey drops its bytes so many at a time. */
const SURVEY_PIECE = 64 * 1024;

/**
 * The synchronous encoder that every writing function is a shell over. With all `rows`, it can fill in any total.
 * `fast` gives a layout's fast paths.
 */
export function createEncoder(
  layout: LayoutLike,
  options: WriteOptions = {},
  rows?: readonly unknown[],
  fast: FastFor = fastWriting,
  onRecomputed?: Foresight["onRecomputed"],
  make: EncoderMaker = textEncoder,
): Encoder {
  const plan = planOf(layout);
  checkOptionNames(options, ["onError", "onWarning", "signal", "jit", "recompute", "prologue", "epilogue"]);
  checkEdge("prologue", options, plan);
  checkEdge("epilogue", options, plan);
  warnOfLayout(plan, layout, options.onWarning);
  const { recompute } = options;
  const kept = recompute ? rows?.slice(0, rows.findLastIndex((row) => !isFiller(plan, row)) + 1) : rows;
  const foresee = kept && (() => survey(plan, kept, { recompute, onError() {} }, fast));
  return encoderFor(plan, options, { rows: kept, foresee, onRecomputed }, fast, make);
}

type FastFor = typeof fastWriting;
type EncoderMaker = typeof textEncoder;

function encoderFor(
  plan: Plan,
  options: WriteOptions,
  sight: Foresight,
  fastFor: FastFor,
  make = textEncoder,
): Encoder {
  const { writer, ...generators } = fastFor(plan, options);
  const parts: WriterParts = {
    checks: (encoder) => hasRules(plan) ? new WrittenRecordChecks(encoder, sight, generators) : undefined,
    fast: writer,
    store: storeValue,
    readAlone,
  };
  return make(plan, options, parts);
}

function textEncoder(plan: Plan, options: WriteOptions, parts: WriterParts): Encoder {
  return plan.format === "fixed" ? new FixedEncoder(plan, options, parts) : new CsvEncoder(plan, options, parts);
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
function survey(plan: Plan, rows: readonly unknown[], options: WriteOptions, fast: FastFor): Figures {
  let known: Figures = new Map();
  for (let pass = 0; pass < MOST_SURVEYS; pass++) {
    const before = known;
    const encoder = encoderFor(plan, options, { foresee: () => before, survey: known = new Map() }, fast);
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
