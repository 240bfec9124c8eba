import { eachValue } from "../prepare.ts";
import type { Patcher } from "../patch.ts";
import type { FixedPlan } from "../../layout/plan.ts";
import { LineBuffer } from "./line_buffer.ts";

/** `bytes` is one record, without a line end. */
export function fixedPatcher(plan: FixedPlan, bytes: Uint8Array): Patcher {
  const canvas = new LineBuffer(plan);
  const raw = canvas.lineOf(bytes);
  canvas.units = plan.unit === "byte" ? Array.from(bytes) : canvas.unitsOf(raw.whole());
  return {
    raw,
    apply(type, changes) {
      eachValue(type, changes, (slot, position, value) => {
        if (value === undefined) return;
        if (slot.width === Infinity) canvas.units.length = Math.min(canvas.units.length, position);
        for (const piece of canvas.piecesOf(slot, position, value)) canvas.draw(piece, false);
      });
      const patched = canvas.bytes();
      const line = canvas.lineOf(patched);
      eachValue(type, changes, (slot, position, value) => {
        if (value !== undefined) canvas.verify(slot, position, value, line);
      });
      return { bytes: patched, raw: line };
    },
  };
}
