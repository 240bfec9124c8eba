import type { FixedPlan } from "../../layout/plan.ts";
import type { Patcher } from "../patch.ts";
import { eachValue } from "../prepare.ts";
import { LineBuffer } from "./line_buffer.ts";

/** `bytes` is one record, without a line end. */
export function fixedPatcher(plan: FixedPlan, bytes: Uint8Array): Patcher {
  const buffer = new LineBuffer(plan);
  const raw = buffer.lineOf(bytes);
  buffer.units = plan.unit === "byte" ? Array.from(bytes) : buffer.unitsOf(raw.whole());
  return {
    raw,
    apply(type, changes) {
      eachValue(type, changes, (slot, position, value) => {
        if (value === undefined) return;
        if (slot.width === Infinity) buffer.units.length = Math.min(buffer.units.length, position);
        for (const piece of buffer.piecesOf(slot, position, value)) buffer.draw(piece, false);
      });
      const patched = buffer.bytes();
      const line = buffer.lineOf(patched);
      eachValue(type, changes, (slot, position, value) => {
        if (value !== undefined) buffer.verify(slot, position, value, line);
      });
      return { bytes: patched, raw: line };
    },
  };
}
