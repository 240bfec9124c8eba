// A line that is cut at positions, once the engine has found it.

import { Fault } from "../spec/fault.ts";
import { show } from "../text/show.ts";
import { splitUnits } from "../text/units.ts";

export interface Positions {
  readonly length: number;
  /** Positions count from 0, and stop at the end. */
  cut(start: number, end?: number): string;
}

class Utf16Units implements Positions {
  readonly length: number;
  readonly #text: string;

  constructor(text: string) {
    this.length = text.length;
    this.#text = text;
  }

  cut(start: number, end?: number): string {
    return this.#text.slice(start, end);
  }
}

/** Without a `unit`, every UTF-16 unit is a position. */
export function positionsOf(text: string, unit?: "char" | "grapheme"): Positions {
  if (!unit) return new Utf16Units(text);
  const units = splitUnits(text, unit);
  return { length: units.length, cut: (start, end) => units.slice(start, end).join("") };
}

export function codePointsOf(text: string): Positions {
  return positionsOf(text, /[\ud800-\udbff]/.test(text) ? "char" : undefined);
}

/** A cut inside a character throws a Fault. */
export function utf8BytesOf(text: string): Positions {
  if (!/[\u0080-\uffff]/.test(text)) return positionsOf(text);
  const bytes = new TextEncoder().encode(text);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return {
    length: bytes.length,
    cut(start, end = bytes.length) {
      const inside = start < end ? [start, end].find((at) => ((bytes[at] ?? 0) & 0xc0) === 0x80) : undefined;
      if (inside === undefined) return decoder.decode(bytes.subarray(start, end));
      const hint = 'if the positions count characters, set "encoding": "utf-8"';
      throw new Fault("encoding", `byte ${inside + 1} is inside a character of ${show(text)}`, inside).advise(hint);
    },
  };
}
