import { show } from "../../text/show.ts";
import { type Positions, positionsOf } from "../positions.ts";

/** A position from 0, or a function that works it out from the text's length, such as `(n) => n - 2`. */
export type SpliceStart = number | ((length: number) => number);

/** In ASCII without CRLF, every UTF-16 unit is a grapheme. */
const MAY_COMBINE = /[\u0080-\uffff]|\r\n/;

export function graphemesOf(text: string): Positions {
  return positionsOf(text, MAY_COMBINE.test(text) ? "grapheme" : undefined);
}

/**
 * Inserts text at a position. Positions count graphemes from 0; spaces fill the gap up to one past the end.
 *
 * @param text The text to change.
 * @param start Where to insert. A function's result below 0 counts as 0.
 * @param insertion What to insert.
 * @returns The new text, in NFC.
 *
 * @example Insert past the end
 * ```ts
 * import { splice } from "@flatrec/flatrec";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(splice("id", 4, "name"), "id  name");
 * ```
 */
export function splice(text: string, start: SpliceStart, insertion?: string): string;
/**
 * Removes or replaces part of a text. Positions count graphemes from 0; spaces fill the gap up to one past the end.
 *
 * @param text The text to change.
 * @param start Where the part begins. A function's result below 0 counts as 0.
 * @param count How many graphemes to remove, at most.
 * @param replacement What to put in their place.
 * @returns The new text, in NFC.
 *
 * @example Replace near the end
 * ```ts
 * import { splice } from "@flatrec/flatrec";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(splice("at 9:30PM", (length) => length - 2, 1, "A"), "at 9:30AM");
 * ```
 */
export function splice(text: string, start: SpliceStart, count: number, replacement?: string | number): string;
export function splice(
  text: string,
  start: SpliceStart,
  count: number | string = 0,
  replacement?: string | number,
): string {
  if (typeof count === "string" && replacement === undefined) return splice(text, start, 0, count);
  const graphemes = graphemesOf(asText("text", text));
  const from = typeof start === "function"
    ? Math.max(truncated("start", start(graphemes.length)), 0)
    : notNegative("start", start);
  const to = from + notNegative("count", count);
  const gap = " ".repeat(Math.max(from - graphemes.length, 0));
  const result = graphemes.cut(0, from) + gap + asText("replacement", replacement ?? "") + graphemes.cut(to);
  return MAY_COMBINE.test(result) ? result.normalize("NFC") : result;
}

function asText(name: string, value: unknown): string {
  if (value !== null && value !== undefined) return String(value);
  throw new TypeError(`Cannot splice as ${name} must be a string: current value is ${show(value)}`);
}

function truncated(name: string, value: unknown): number {
  if (typeof value === "number" && !Number.isNaN(value)) return Math.trunc(value);
  throw new TypeError(`Cannot splice as ${name} must be a number: current value is ${show(value)}`);
}

function notNegative(name: string, value: unknown): number {
  const whole = truncated(name, value);
  if (whole >= 0) return whole;
  const hint = name === "start" ? `; (length) => length - ${-whole} counts from the end` : "";
  throw new RangeError(`Cannot splice as ${name} must be 0 or more: current value is ${value}${hint}`);
}
