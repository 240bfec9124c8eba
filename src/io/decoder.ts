import { fastReading } from "../fast/read/mod.ts";
import { planOf } from "../layout/define.ts";
import { checkOptionNames, suggestion } from "../layout/keys.ts";
import type { Plan } from "../layout/plan.ts";
import { Decoder, type DecoderSettings } from "../read/decoder.ts";
import type { LayoutLike } from "../spec/layout_like.ts";
import type { AnyReadOptions } from "../spec/options.ts";
import { show } from "../text/show.ts";
import { READER_PARTS } from "./parts.ts";
import { consoleListener } from "./warnings.ts";

// deno-fmt-ignore
const OPTIONS = [
  "onError", "onWarning", "lines", "select", "schema", "signal", "jit", "copyStrings", "maxRecordSize", "firstLine",
];

/** The synchronous push decoder that every reading function is a shell over. */
export function createDecoder(layout: LayoutLike, options: AnyReadOptions = {}, settings?: DecoderSettings): Decoder {
  const plan = planOf(layout);
  checkOptionNames(options, OPTIONS);
  for (const key of ["maxRecordSize", "firstLine"] as const) {
    const value = options[key] ?? 1;
    if (!(value >= 1 && (Number.isInteger(value) || (value === Infinity && key === "maxRecordSize")))) {
      throw new RangeError(`Cannot read as "${key}" must be a positive integer: current value is ${show(value)}`);
    }
  }
  if (options.schema && typeof options.schema["~standard"]?.validate !== "function") {
    throw new TypeError('Cannot read as "schema" must follow Standard Schema: it has no "~standard".validate');
  }
  if (options.select !== undefined) checkSelect(options.select, plan);
  const onWarning = options.onWarning ?? consoleListener(plan, layout);
  return new Decoder(plan, { ...options, onWarning }, { ...READER_PARTS, fast: fastReading(plan), ...settings });
}

function checkSelect(select: readonly string[], plan: Plan): void {
  if (!Array.isArray(select)) throw new TypeError(`Cannot use "select" as it must be a list: found ${show(select)}`);
  if (plan.types.length === 0) {
    if (plan.format === "csv" && plan.header !== false) return;
    throw new TypeError('Cannot use "select" on rows that are arrays: give the layout "fields" or a "header"');
  }
  const names = plan.types.flatMap((type) => type.slots.map((slot) => slot.name));
  const unknown = select.find((name) => !names.includes(name));
  if (unknown === undefined) return;
  throw new TypeError(`Cannot select the unknown field ${show(unknown)}${suggestion(`${unknown}`, names)}`);
}
