// The bars of a field's small chart.

import { textOf } from "./columns.ts";

export interface Bars {
  counts: number[];
  /** The same in words. */
  caption: string;
}

const BARS = 12;

/** A histogram of numbers and dates, and the commonest values of anything else. */
export function summaryOf(values: readonly unknown[], type: string): Bars {
  const given = values.filter((value) => value !== null && value !== undefined && value !== "");
  if (given.length === 0) return { counts: [], caption: "no values" };
  const measure = /^date/.test(type) ? (value: unknown) => +new Date(value as string) : Number;
  const scaled = given.map((value) => ({ value, at: measure(value) })).filter(({ at }) => Number.isFinite(at));
  if (/^(string|boolean|time)$/.test(type) || scaled.length === 0) {
    const counts = new Map<unknown, number>();
    for (const value of given) counts.set(value, (counts.get(value) ?? 0) + 1);
    return { counts: [...counts.values()].sort((a, b) => b - a).slice(0, BARS), caption: `${counts.size} distinct` };
  }
  scaled.sort((a, b) => a.at - b.at);
  const [least, greatest] = [scaled[0]!, scaled.at(-1)!];
  const counts = new Array<number>(BARS).fill(0);
  for (const { at } of scaled) {
    counts[Math.min(BARS - 1, Math.floor(BARS * (at - least.at) / (greatest.at - least.at || 1)))]!++;
  }
  return { counts, caption: [...new Set([textOf(least.value), textOf(greatest.value)])].join(" to ") };
}
