import type { Plan } from "../../layout/plan.ts";
import type { WriteOptions } from "../../spec/options.ts";
import type { CheckerClient } from "../../structure/checker.ts";
import type { CsvEncoder } from "../../write/csv/encoder.ts";
import type { WriterParts } from "../../write/encoder.ts";
import type { FixedEncoder } from "../../write/fixed/encoder.ts";
import { isFastLayout } from "../keys.ts";
import { judge } from "../read/rule_code.ts";
import { adder } from "../read/total_code.ts";
import { fastCsvWriter } from "./csv_writer.ts";
import { fastFixedWriter } from "./fixed_writer.ts";

export interface FastWriting extends Pick<CheckerClient, "makeAdder" | "makeJudge"> {
  readonly writer?: WriterParts["fast"];
}

/** Empty for a layout with a key that the fast paths do not understand. */
export function fastWriting(plan: Plan, { jit }: WriteOptions): FastWriting {
  if (!isFastLayout(plan, "write")) return {};
  const generates = jit !== false && isFastLayout(plan, "read");
  return {
    writer: (encoder) =>
      plan.format === "fixed"
        ? fastFixedWriter(encoder as FixedEncoder, generates)
        : fastCsvWriter(encoder as CsvEncoder),
    ...generates && { makeAdder: adder, makeJudge: judge },
  };
}
