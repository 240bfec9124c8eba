// A line that is cut at positions, once the engine has found it.

import { Fault } from "../spec/errors.ts";
import { show } from "../text/show.ts";
import { splitUnits } from "../text/units.ts";

export interface Positions {
  readonly length: number;
  /** Positions count from 0, and stop at the end. */
  cut(start: number, end?: number): string;
}

function unitsOf(text: string): Positions {
  return { length: text.length, cut: (start, end) => text.slice(start, end) };
}

export function codePointsOf(text: string): Positions {
  if (!/[\ud800-\udbff]/.test(text)) return unitsOf(text);
  const points = splitUnits(text, "char");
  return { length: points.length, cut: (start, end) => points.slice(start, end).join("") };
}

/** A cut inside a character throws a Fault. */
export function utf8BytesOf(text: string): Positions {
  if (!/[\u0080-\uffff]/.test(text)) return unitsOf(text);
  const bytes = new TextEncoder().encode(text);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return {
    length: bytes.length,
    cut(start, end = bytes.length) {
      const inside = start < end ? [start, end].find((at) => ((bytes[at] ?? 0) & 0xc0) === 0x80) : undefined;
      if (inside === undefined) return decoder.decode(bytes.subarray(start, end));
      const problem = `byte ${inside + 1} is inside a character of ${show(text)}; "encoding" would count characters`;
      throw new Fault("encoding", problem, inside);
    },
  };
}
