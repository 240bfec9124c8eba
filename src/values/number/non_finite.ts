// Infinities and NaN, as C, Fortran, Python, R, Java and databases print them.

import type { Field } from "../field.ts";

const NON_FINITE = /^([-+−]?)(?:(inf|infinity|∞|1\.#inf0*)|nan|nan\(\w*\)|1\.#(?:ind|qnan)0*)$/i;

export function nonFiniteOf(text: string): number | undefined {
  const match = NON_FINITE.exec(text);
  if (!match) return undefined;
  return !match[2] ? NaN : match[1] && match[1] !== "+" ? -Infinity : Infinity;
}

export function nonFiniteText({ width, pad }: Field, value: number): string {
  const text = `${value}`.length <= width ? `${value}` : `${value}`.replace("inity", "");
  // Zeros in front would make it no word.
  return pad === "0" && width < Infinity ? text.padStart(width) : text;
}
