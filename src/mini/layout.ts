// What the layouts of both formats share.

import type { RecordType, Slot } from "../structure/record_type.ts";
import { UNMAPPED } from "../text/codes.ts";
import { type Encoding, unicode } from "../text/encoding.ts";
import { SUSPECT } from "../text/multi_byte.ts";
import { show } from "../text/show.ts";
import type { MiniPlan } from "./driver.ts";
import { fieldOf } from "./field.ts";
import { checkKeys, isText, matching, refuse, type Rules } from "./keys.ts";
import type { LayoutKeys, LayoutOf } from "./types.ts";

const plans = /* @__PURE__ */ new WeakMap<object, MiniPlan>();

export function planOf(layout: object): MiniPlan {
  const plan = plans.get(layout);
  if (!plan) throw new TypeError(`Cannot use ${show(layout)} as a layout: pass what csv() or fixed() gives`);
  return plan;
}

export function layoutOf<Spec>(plan: Partial<MiniPlan>): LayoutOf<Spec> {
  const layout = Object.freeze({ spec: { format: plan.format, ...plan.spec }, mini: true });
  plans.set(layout, plan as MiniPlan);
  return layout as LayoutOf<Spec>;
}

export function commonPlan(
  spec: LayoutKeys,
  rules: Rules,
  fieldRules: Rules,
): Partial<MiniPlan> & Pick<MiniPlan, "fields"> {
  checkKeys(spec, "", {
    fields: (fields) => Object.keys(fields ?? 0).length,
    encoding: isText,
    newline: matching(/^(\r?\n|\r)$/),
    skipBlankLines: (skips) => skips === true,
    ...rules,
  });
  const entries = Object.entries(spec.fields ?? {});
  const built = entries.map(([name, field], id) => fieldOf(name, field, id, fieldRules));
  // The codecs are much faster where all fields have the same members.
  const members = Object.fromEntries(built.flatMap(Object.keys).map((key) => [key, undefined]));
  const fields = built.map((field) => ({ ...members, ...field }));
  let length = 0;
  const slots = entries.map(([name, { start, width = 1, header }], id) => {
    // JavaScript moves names that are numbers to the front.
    if (/^\d+$/.test(name) && !start && !fieldRules.header) refuse("", "fields", name);
    const slot = { name, path: fields[id]!.path, start: start ? start - 1 : length, width, header };
    length = slot.start + width;
    return slot as Slot;
  });
  length = slots.reduce((most, { start, width }) => Math.max(most, start + width), 0);
  const types = spec.fields ? [{ slots, length, tests: [] } as unknown as RecordType] : [];
  return {
    spec,
    fields,
    types,
    hasLines: true,
    encoding: spec.encoding === undefined ? undefined : encodingOf(spec.encoding),
  };
}

/** By the runtime's decoder, where that reads as the main entry point does. */
function encodingOf(label: string): Encoding {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  try {
    decoder = new TextDecoder(label.replace(/^gb(k|2312)$/i, "gb18030"));
  } catch { /* It is refused below. */ }
  const name = decoder?.encoding;
  if (!name || /ascii|2022|koi8-u|874|1253/i.test(label + name)) refuse("", "encoding", label);
  if (name.startsWith("utf-")) return unicode(name);
  const isWide = /^(shift|euc|gb|big)/.test(name);
  function decode(bytes: Uint8Array): string {
    // Without `stream`, some versions of Node read Windows-1252 as Latin-1.
    const text = decoder!.decode(bytes, { stream: true }) + decoder!.decode();
    return isWide ? text.split(SUSPECT).join(UNMAPPED) : text;
  }
  return { name, kind: isWide ? "multi-byte" : "single-byte", page: "", ebcdic: false, decode };
}
