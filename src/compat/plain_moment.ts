// The short way to a date whose numbers all have their full width.

import { ZERO } from "../text/codes.ts";
import { Moment, yearFromPivot } from "../values/time/calendar.ts";
import { type DayLayout, dayLayoutOf, type Token } from "../values/time/pattern.ts";

/** The reader gives undefined for any text but a day that exists, spelled just as the pattern is. */
export function plainMomentReader(tokens: readonly Token[], pivot: number): (text: string) => Moment | undefined {
  const layout = fullWidthLayout(tokens);
  if (!layout) return () => undefined;
  const { length, yearAt, yearDigits, monthAt, dayAt, separators, clockAt: [hourAt, minuteAt, secondAt] } = layout;
  return (text) => {
    if (text.length !== length) return undefined;
    for (let i = 0; i < separators.length; i += 2) {
      if (text.charCodeAt(separators[i]!) !== separators[i + 1]) return undefined;
    }
    const moment = new Moment();
    const year = twoDigits(text, yearAt);
    if (yearDigits === 4) moment.year = year * 100 + twoDigits(text, yearAt + 2);
    else moment.year = year < 100 ? yearFromPivot(year, pivot) : year;
    moment.month = twoDigits(text, monthAt);
    moment.day = twoDigits(text, dayAt);
    if (hourAt !== undefined) moment.hour = twoDigits(text, hourAt);
    if (minuteAt !== undefined) moment.minute = twoDigits(text, minuteAt);
    if (secondAt !== undefined) moment.second = twoDigits(text, secondAt);
    return moment.exists ? moment : undefined;
  };
}

/** The classes take patterns that a native layout would refuse, which `dayLayoutOf` does not expect. */
function fullWidthLayout(tokens: readonly Token[]): DayLayout | undefined {
  const parts = tokens.flatMap(({ part }) => part === "literal" ? [] : [part]);
  const isOdd = new Set(parts).size < parts.length || (parts.includes("minute") && !parts.includes("hour")) ||
    tokens.some(({ part, text }) => part === "literal" && !/^[-/.,: T]$/.test(text));
  return isOdd ? undefined : dayLayoutOf({ source: "", tokens: tokens.map((token) => ({ ...token, min: token.max })) });
}

/** Anything else gives a number so large that no date has it. */
function twoDigits(text: string, at: number): number {
  const tens = text.charCodeAt(at) - ZERO;
  const ones = text.charCodeAt(at + 1) - ZERO;
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? tens * 10 + ones : 10_000;
}
