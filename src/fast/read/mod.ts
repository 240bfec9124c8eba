import type { Plan } from "../../layout/plan.ts";
import type { FastReading } from "../../read/parts.ts";
import { isFastLayout } from "../keys.ts";
import { csvArrayLoop, csvLoop } from "./csv_loop.ts";
import { csvRecord } from "./csv_record.ts";
import { fixedLoop } from "./fixed_loop.ts";
import { fixedRecord } from "./fixed_record.ts";
import { judge } from "./rule_code.ts";
import { adder } from "./total_code.ts";
import { fixedType } from "./type_index.ts";
import { usualRecord } from "./usual_code.ts";

/** Undefined for a layout with a key that the fast paths do not understand. */
export function fastReading(plan: Plan): FastReading | undefined {
  return isFastLayout(plan, "read")
    ? { fixedRecord, fixedLoop, fixedType, csvRecord, csvLoop, csvArrayLoop, adder, judge, usualRecord }
    : undefined;
}
