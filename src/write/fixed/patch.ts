import type { FixedPlan } from "../../layout/plan.ts";
import type { Line } from "../../read/fixed/line.ts";
import { Fault } from "../../spec/fault.ts";
import { type Edit, edited, type Patcher } from "../patch.ts";
import { eachValue } from "../prepare.ts";
import { LineBuffer, type Units } from "./line_buffer.ts";
import { storeValue } from "./stored.ts";

/** `bytes` is one record, without a line end. Throws a Fault. */
export function fixedPatcher(plan: FixedPlan, bytes: Uint8Array): Patcher {
  const buffer = new LineBuffer(plan, storeValue);
  const raw = buffer.lineOf(bytes);
  const { text } = raw.window;
  if (plan.hasLines && !plan.binary && (plan.eol === undefined ? /[\r\n]/.test(text) : text.includes(plan.eol))) {
    throw new Fault("too-long", ["one line", "several"]);
  }
  if (plan.tabStops && text.includes("\t")) {
    throw new Fault("conflict", "found a tab, which stands for positions that cannot be changed one by one");
  }
  if (raw.window.findInvalid(0, text.length) >= 0) {
    throw new Fault("encoding", [raw.window.encoding.name, "invalid bytes"]).see("encoding");
  }
  const old: Units = plan.unit === "byte"
    ? Array.from(bytes)
    : Array.from({ length: raw.length }, (_, position) => text.slice(raw.index(position), raw.index(position + 1)));
  buffer.units = [...old];
  return {
    plan,
    raw,
    apply(type, changes) {
      eachValue(type, changes, (slot, position, value) => {
        if (value === undefined) return;
        if (slot.width === Infinity) buffer.units.length = Math.min(buffer.units.length, position);
        for (const piece of buffer.piecesOf(slot, position, value)) buffer.draw(piece, false);
      });
      const patched = plan.unit === "byte" ? buffer.bytes() : edited(raw.window, editsOf(raw, old, buffer.units));
      const line = buffer.drawnLine(patched);
      if (plan.hasLines && !plan.binary) buffer.refuseMark(line);
      eachValue(type, changes, (slot, position, value) => {
        if (value !== undefined) buffer.verify(slot, position, value, line);
      });
      return { bytes: patched, raw: line };
    },
  };
}

function editsOf(line: Line, old: Units, units: Units): Edit[] {
  const edits: Edit[] = [];
  for (let position = 0; position < Math.max(old.length, units.length); position++) {
    if (units[position] === old[position]) continue;
    edits.push([line.index(position), line.index(position + 1), `${units[position] ?? ""}`]);
  }
  return edits;
}
