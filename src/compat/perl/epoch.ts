// Seconds since 1970 from a field, as DateTime::Format::Strptime finds them. The engine's scanner does
// the reading; this file says where in the field to try it.

import { LayoutError } from "../../spec/errors.ts";
import { Fault } from "../../spec/fault.ts";
import { isBlank, isDigit } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import { Window } from "../../text/window.ts";
import type { Moment, Zone } from "../../values/time/calendar.ts";
import { compilePattern, type Pattern, type Token } from "../../values/time/pattern.ts";
import { MomentScanner } from "../../values/time/scanner.ts";
import { findZone, instantOf } from "../../values/time/zone.ts";
import { plainMomentReader } from "../plain_moment.ts";

const PIVOT = 1969;

export interface Epoch {
  /** The pattern as the engine spells it. */
  readonly pattern: string;
  readonly zone: Zone;
  /** Null for text with no date in it. Throws a Fault for a time that the clocks skip. */
  read(text: string): number | null;
}

/** The formats of the English locale, which Strptime uses. */
const LOCALE_FORMATS: Readonly<Record<string, string>> = { "%c": "%a %b %e %T %Y", "%x": "%D", "%X": "%T" };

export function compileEpoch(source: string, zoneName: string, patternPath: string, zonePath: string): Epoch {
  const zone = findZone(zoneName === "floating" ? "UTC" : zoneName);
  if (!zone) {
    throw new LayoutError(zonePath, `expected an IANA time zone or an offset such as "+0530", found ${show(zoneName)}`);
  }
  if (!source.includes("%")) {
    throw new LayoutError(patternPath, `expected a strptime pattern such as "%Y%m%d", found ${show(source)}`);
  }
  const pattern = source.replace(/%./g, (token) => LOCALE_FORMATS[token] ?? token);
  // Strptime reads week numbers and then ignores them. So it does fractions, which can stand in for them.
  const weekless = pattern.replace(/%./g, (token) => token === "%G" ? "%4N" : /[gUW]/.test(token) ? "%2N" : token);
  const { tokens } = compilePattern(weekless, patternPath);
  const has = (...parts: Token["part"][]) => tokens.some((token) => parts.includes(token.part));
  if (weekless !== pattern && !has("day", "dayOfYear")) {
    throw new LayoutError(patternPath, `expected a day beside the week in ${show(source)}: a week fixes no date`);
  }
  if (!has("year", "shortYear", "epoch")) return { pattern, zone, read: () => null };
  const guessesCentury = has("shortYear") && !has("century");
  const spellings = spellingsOf(tokens, source);
  const readPlain = plainMomentReader(tokens, PIVOT);
  const fullWidth = tokens.reduce((sum, token) => sum + (token.max || token.text.length), 0);

  function read(text: string): number | null {
    // Strptime takes a space for a leading zero. That is safe only where the date fills the field.
    const moment = readPlain(text) ?? findMoment(text, spellings) ??
      (text.length === fullWidth ? findMoment(text.replace(/ (?=\d)/g, "0"), spellings) : undefined);
    // As in the original, the year "69" gives nothing: only its guessed century puts it before 1970.
    if (!moment || (guessesCentury && moment.year === PIVOT)) return null;
    const inZone = moment.zone ?? zone!;
    if (instantOf(moment.seconds, inZone, "reject") === "skipped") {
      throw new Fault("type", `found ${show(text)}, a local time that the clocks of ${inZone.name} skipped`);
    }
    return instantOf(moment.seconds, inZone, "later") as number;
  }
  return { pattern, zone, read };
}

/** Numbers may have one digit. Where they touch, the later ones give up their second digit first. */
function spellingsOf(tokens: readonly Token[], source: string): Pattern[] {
  const isFlexible = (token: Token) => /^(month|day|dayOfYear|hour|hour12|minute|second)$/.test(token.part);
  let current = tokens.map((token) => isFlexible(token) ? { ...token, min: 1 } : token);
  const spellings = [current];
  for (let i = tokens.length - 2; i >= 0; i--) {
    if (isFlexible(tokens[i]!) && tokens[i + 1]!.max > 0) {
      spellings.push(current = current.with(i, { ...current[i]!, max: 1 }));
    }
  }
  return spellings.map((tokens) => ({ source, tokens }));
}

/** The first date in the text. It never begins inside a number, where "13/05" would pass for "3/05". */
function findMoment(text: string, spellings: readonly Pattern[]): Moment | undefined {
  const window = Window.of(text);
  const { codes } = window;
  const endsInShortYear = spellings[0]!.tokens.at(-1)!.part === "shortYear";
  for (let start = 0; start < text.length; start++) {
    if (isBlank(codes[start]!) || (start > 0 && isDigit(codes[start - 1]!) && isDigit(codes[start]!))) continue;
    for (const pattern of spellings) {
      const scanner = new MomentScanner(window, start, text.length).pattern(pattern, PIVOT);
      if (scanner.failed) continue;
      // "2021" is not the year 20 with something after it.
      if (scanner.moment.exists && !(endsInShortYear && isDigit(scanner.peek()))) return scanner.moment;
      break;
    }
  }
}
