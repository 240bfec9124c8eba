// What a PICTURE string says about an item.

import { LIMITS } from "../spec/limits.ts";
import { show } from "../text/show.ts";
import { countDigits, isEditedNumber, LONGEST_PICTURE, scaleOf } from "../values/number/picture.ts";
import { CopybookError } from "./errors.ts";

export interface PictureClause {
  readonly source: string;
  /** `"text"` includes edited pictures that are no plain number, such as `99/99/99`. `"wide"` is N or G. */
  readonly kind: "text" | "wide" | "number" | "edited";
  /** Characters, without a separate sign. */
  readonly width: number;
  /** For numbers: every symbol written out, with `.` for the point, `,` between thousands and `$` for the currency. */
  readonly symbols: string;
  /** Digits that are stored. */
  readonly digits: number;
  /** Digits after the point, whether stored or not. Negative for a trailing P. */
  readonly scale: number;
  readonly currency: string | undefined;
}

export interface PictureContext {
  readonly line: number;
  readonly decimalComma: boolean;
  /** The value of a repetition count, which may be a constant's name. */
  count(text: string): number | undefined;
}

/** With a point, this is no standard COBOL, but has one meaning: a zoned number whose point is written. */
const NUMBER = /^(?:S?(?:9+P*V?|V?P+9+|9*V9+)|S9*\.9+)$/;

export function parsePicture(source: string, context: PictureContext): PictureClause {
  const refuse = (problem: string) => new CopybookError(context.line, `PICTURE ${show(source)} ${problem}`);
  const runs: [symbol: string, count: number][] = [];
  const run = /(CR|DB|[AX9SVPZ*+\-,.B0/ENG]|\p{Sc})(?:\(([^()]*)\))?/uy;
  const upper = source.toUpperCase();
  let width = 0;
  let length = 0;
  while (run.lastIndex < upper.length) {
    const rest = run.lastIndex;
    const [, symbol, times] = run.exec(upper) ?? [];
    if (!symbol) throw refuse(`has no known symbol at ${show(upper.slice(rest))}`);
    const count = times === undefined ? 1 : context.count(times);
    if (!count) throw refuse(`needs a count from 1 in its parentheses, found ${show(times)}`);
    runs.push([symbol, count]);
    length += count;
    if (!"SVP".includes(symbol)) width += symbol.length * count;
  }
  if (width > LIMITS.recordSize) throw refuse(`is wider than ${LIMITS.recordSize} bytes`);
  const text: PictureClause = { source, kind: "text", width, symbols: "", digits: 0, scale: 0, currency: undefined };
  const used = runs.map(([symbol]) => symbol).join("");
  if (/^[NGB0/]+$/.test(used) && /[NG]/.test(used)) return { ...text, kind: "wide" };
  if (/[AXNG]/.test(used)) {
    if (/[NGSVPZ*+E]/.test(used)) throw refuse("mixes the symbols of text and of numbers");
    return text;
  }
  if (length > LONGEST_PICTURE) {
    if (/^[9B]+$/.test(used)) return text;
    throw refuse(`has more than ${LONGEST_PICTURE} symbols`);
  }

  const currency = /\p{Sc}/u.exec(used)?.[0];
  let symbols = runs.map(([symbol, count]) => (symbol === currency ? "$" : symbol).repeat(count)).join("");
  if (context.decimalComma) symbols = symbols.replace(/[.,]/g, (mark) => mark === "." ? "," : ".");
  const number = { ...text, symbols, currency, digits: countDigits(symbols), scale: scaleOf(symbols) };
  if (NUMBER.test(symbols)) return { ...number, kind: "number" };
  if (width === 0 || /S|V.*V|^[9VP]+$/.test(symbols)) throw refuse("has S, V or P out of place");
  return isEditedNumber(symbols) ? { ...number, kind: "edited" } : text;
}
