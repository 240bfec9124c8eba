// Compiles date patterns, in either dialect, to tokens.

import { LayoutError } from "../../spec/errors.ts";
import { LIMITS } from "../../spec/limits.ts";
import { show } from "../../text/show.ts";

export type NumberPart =
  | "year"
  | "shortYear"
  | "century"
  | "month"
  | "day"
  | "dayOfYear"
  | "weekday"
  | "hour"
  | "hour12"
  | "minute"
  | "second"
  | "fraction"
  | "epoch";

export type TextPart = "literal" | "monthName" | "weekdayName" | "meridiem" | "offset" | "zoneName";

export interface Token {
  readonly part: NumberPart | TextPart;
  /** The fewest and the most digits read. Zero for parts that are not numbers. */
  readonly min: number;
  readonly max: number;
  /** Digits written at least. */
  readonly pad: number;
  /** A literal's text. For the other parts, a sample of how they are written, such as `Jan`. */
  readonly text: string;
}

export interface Pattern {
  readonly source: string;
  readonly tokens: readonly Token[];
  /** The blanks before the tokens and after them, which only writing heeds. */
  readonly margins?: readonly [string, string];
}

/** Where the digits of a day and its time are, in a pattern of fixed width. */
export interface DayLayout {
  readonly length: number;
  readonly yearAt: number;
  readonly yearDigits: number;
  readonly monthAt: number;
  readonly dayAt: number;
  /** Of the hour, minute and second, as far as the pattern has them. */
  readonly clockAt: readonly number[];
  /** Pairs of an offset and the code that must be there. */
  readonly separators: readonly number[];
}

export const ISO_DAY: DayLayout = {
  length: 10,
  yearAt: 0,
  yearDigits: 4,
  monthAt: 5,
  dayAt: 8,
  clockAt: [],
  separators: [4, 45, 7, 45],
};

export function numberToken(part: NumberPart, min: number, max = min, pad = min): Token {
  return { part, min, max, pad, text: "" };
}

export function textToken(part: TextPart, text: string): Token {
  return { part, min: 0, max: 0, pad: 0, text };
}

export function compilePattern(source: string, path: string): Pattern {
  if (source.length > LIMITS.patternLength) {
    throw new LayoutError(path, `expected at most ${LIMITS.patternLength} characters, found ${source.length}`);
  }
  const unknown = (token: string, hint: string): never => {
    throw new LayoutError(path, `found the unknown token ${show(token)} in ${show(source)}; ${hint}`);
  };
  const tokens = source.includes("%") ? strptimeTokens(source.trim(), unknown) : letterTokens(source.trim(), unknown);
  const isBlank = (token: Token | undefined) => token?.part === "literal" && /^ +$/.test(token.text);
  let [before, after] = [/^ */.exec(source)![0], / *$/.exec(source)![0]];
  while (isBlank(tokens[0])) before += tokens.shift()!.text;
  while (isBlank(tokens.at(-1))) after += tokens.pop()!.text;
  return before || after ? { source, tokens, margins: [before, after] } : { source, tokens };
}

type Unknown = (token: string, hint: string) => never;

// deno-fmt-ignore
const ONE_OR_TWO_DIGITS: Record<string, NumberPart> = {
  M: "month", d: "day", D: "day", H: "hour", h: "hour12", m: "minute", s: "second",
};

function letterTokens(source: string, unknown: Unknown): Token[] {
  const tokens: Token[] = [];
  for (const [piece] of source.matchAll(/'(?:[^']|'')*'|CCYY|MON|MI|HH24|([A-Za-z])\1*|[^]/g)) {
    const previous = tokens.findLast((token) => token.part !== "literal")?.part;
    const token = letterToken(piece, previous, source);
    tokens.push(token ?? unknown(piece, tokenAdvice(piece)));
  }
  return tokens;
}

/** What other libraries' tokens are here. */
const OTHER_TOKENS: readonly [RegExp, string][] = [
  [/^(a+|A+|t+|P)$/, 'AM or PM is "a"'],
  [/^([yY]+|u{4})$/, 'the year is "yyyy" or "yy"'],
  [/^d{3,}$/, 'the weekday is "EEE" or "EEEE"'],
  [/^(f+|F+|s{3,})$/, 'a fraction of a second is "SSS"'],
  [/^(z+|K)$/, 'an offset is "XXX", and the name of a zone "VV"'],
];

function tokenAdvice(piece: string): string {
  const meant = OTHER_TOKENS.find(([form]) => form.test(piece))?.[1];
  const plain = "put plain letters in single quotes";
  return !meant ? plain : piece.length > 1 ? meant : `${meant}; ${plain}`;
}

/** The pattern that is meant, if this one has the minute in its date and the month in its time. */
export function unswapped({ source, tokens }: Pattern): string | undefined {
  const parts = tokens.map(({ part }) => part).filter((part) => part !== "literal");
  const followsHour = (part: NumberPart) => /^hour/.test(parts[parts.indexOf(part) - 1] ?? "");
  if (!parts.includes("minute") || followsHour("minute") || !followsHour("month")) return undefined;
  const swap = (piece: string) =>
    piece[0] === "'" ? piece : /m/.test(piece) ? piece.toUpperCase() : piece.toLowerCase();
  return source.replace(source.includes("%") ? /%m/gi : /'[^']*'|m/gi, swap);
}

function letterToken(piece: string, previous: Token["part"] | undefined, source: string): Token | undefined {
  const letter = piece[0]!;
  const count = piece.length;
  if (letter === "'") {
    return count < 2 ? undefined : textToken("literal", piece.slice(1, -1).replaceAll("''", "'") || "'");
  }
  if (!/[A-Za-z]/.test(letter) || piece === "T") return textToken("literal", piece);
  // Specs print HHMMSS: there MM is the minute and SS the second.
  const afterHour = previous === "hour" || previous === "hour12";
  if (piece === "MI" || (piece === "MM" && afterHour && !source.includes("mm"))) return numberToken("minute", 2);
  if (piece === "SS" && previous === "minute") return numberToken("second", 2);
  if (piece === "HH24") return numberToken("hour", 2);
  if (/^(yyyy|YYYY|CCYY)$/.test(piece)) return numberToken("year", 4);
  // One digit counts centuries from 1900.
  if (piece === "C") return numberToken("century", 1);
  if (/^(yy|YY)$/.test(piece)) return numberToken("shortYear", 2);
  if (count <= 2 && Object.hasOwn(ONE_OR_TWO_DIGITS, letter)) return numberToken(ONE_OR_TWO_DIGITS[letter]!, count, 2);
  if (letter === "S" && count <= 9) return numberToken("fraction", count);
  if (piece === "DDD") return numberToken("dayOfYear", 3);
  if (piece === "MON") return textToken("monthName", "JAN");
  if (piece === "MMM") return textToken("monthName", /Y/.test(source) ? "JAN" : "Jan");
  if (piece === "MMMM") return textToken("monthName", "January");
  if (letter === "E" && count <= 4) return textToken("weekdayName", count === 4 ? "Sunday" : "Sun");
  if (piece === "a") return textToken("meridiem", "AM");
  if (/^(X{1,3}|x{1,3}|Z{1,3})$/.test(piece)) {
    const sample = letter === "Z" ? "+0000" : ["+00", "+0000", "+00:00"][count - 1]!;
    return textToken("offset", letter === "X" ? `Z${sample}` : sample);
  }
  if (piece === "VV") return textToken("zoneName", "Europe/Paris");
}

/** strptime's letters in the other dialect. */
// deno-fmt-ignore
const STRPTIME_LETTERS: Record<string, string> = {
  Y: "yyyy", y: "yy", m: "MM", d: "dd", j: "DDD", H: "HH", I: "hh",
  M: "mm", S: "ss", b: "MMM", h: "MMM", B: "MMMM", a: "EEE", A: "EEEE",
  p: "a", z: "Z", O: "VV", e: "d", k: "H", l: "h", F: "yyyy-MM-dd",
  D: "MM/dd/yy", T: "HH:mm:ss", R: "HH:mm", r: "hh:mm:ss a", n: "' '", t: "' '", "%": "%",
};

function strptimeTokens(source: string, unknown: Unknown): Token[] {
  const tokens = [...source.matchAll(/%([1-9]?)(.?)|[^]/g)].flatMap(([piece, count, letter]): Token[] => {
    if (letter === undefined) return [textToken("literal", piece)];
    if (letter === "N" || letter === "f") {
      return [count ? numberToken("fraction", +count) : numberToken("fraction", 1, 9, letter === "N" ? 9 : 6)];
    }
    if (count) return unknown(piece, "only %N takes a count");
    if (letter === "C") return [numberToken("century", 2)];
    if (letter === "u" || letter === "w") return [{ ...numberToken("weekday", 1), text: letter === "u" ? "7" : "0" }];
    if (letter === "s") return [numberToken("epoch", 1, 11)];
    if (letter === "P") return [textToken("meridiem", "am")];
    if (letter === "Z") return [textToken("zoneName", "UTC")];
    if (Object.hasOwn(STRPTIME_LETTERS, letter)) return letterTokens(STRPTIME_LETTERS[letter]!, unknown);
    return unknown(piece, "write %% for a percent sign");
  });
  // strptime lets leading zeros go; that is safe only where no other number touches this one.
  return tokens.map((token, i) => {
    const touches = tokens[i - 1]?.max || tokens[i + 1]?.max;
    if (touches) return token.max === 2 ? { ...token, min: tokens[i - 1]?.max ? 2 : token.min, pad: 2 } : token;
    return /^(month|day|hour|minute|second)/.test(token.part) && token.max ? { ...token, min: 1 } : token;
  });
}

/** Why the pattern cannot serve the type, or undefined if it can. */
export function patternProblem({ tokens }: Pattern, type: string, isLocal = false): string | undefined {
  const has = (...parts: Token["part"][]) => tokens.some((token) => parts.includes(token.part));
  const hasDay = has("year", "shortYear", "month", "monthName", "day", "dayOfYear", "epoch");
  const hasClock = has("hour", "hour12", "minute", "second", "fraction", "epoch");
  const parts = tokens.map((token) => token.part).filter((part) => part !== "literal");
  const repeated = parts.find((part, i) => parts.indexOf(part) < i);
  if (repeated) return `it has the ${repeated} twice ("MM" is the month, "mm" the minute)`;
  if (has("hour12") && !has("meridiem")) return 'it has a 12-hour clock without AM or PM; "HH" counts to 23';
  if (has("minute") && !has("hour", "hour12")) return 'it has minutes but no hour ("MM" is the month)';
  if (has("fraction") && !has("second", "epoch")) return 'it has a fraction but no seconds ("ss")';
  if (type !== "datetime" && has("offset", "zoneName")) return 'it has a zone, which needs "type": "datetime"';
  if (isLocal && has("offset", "zoneName", "epoch")) return 'it has a zone, and "as" is "local"';
  if (type === "time") return hasDay || !hasClock ? "it must have a time of day and no date" : undefined;
  if (type === "date" && hasClock) return 'it has a time of day, which needs "type": "datetime"';
  if (!has("year", "shortYear", "epoch")) return "it has no year";
  if (has("day") && !has("month", "monthName")) return 'it has a day but no month ("DDD" is the day of the year)';
}

export function dayLayoutOf({ tokens }: Pattern): DayLayout | undefined {
  const at: Partial<Record<Token["part"], number>> = {};
  const separators: number[] = [];
  let length = 0;
  for (const { part, min, max, text } of tokens) {
    // A blank in a pattern stands for any blanks, of which one is the common case.
    if (part === "literal" && /^[ -~]$/.test(text)) separators.push(length++, text.charCodeAt(0));
    else if (min === max && /^(year|shortYear|month|day|hour|minute|second)$/.test(part)) {
      at[part] = (length += max) - max;
    } else return undefined;
  }
  const { year, shortYear, month: monthAt, day: dayAt } = at;
  const yearAt = year ?? shortYear;
  if (yearAt === undefined || monthAt === undefined || dayAt === undefined) return undefined;
  if (year !== undefined && shortYear !== undefined) return undefined;
  if (at.second !== undefined && at.minute === undefined) return undefined;
  const clockAt = [at.hour, at.minute, at.second].filter((place) => place !== undefined);
  return { length, clockAt, yearAt, yearDigits: year === undefined ? 2 : 4, monthAt, dayAt, separators };
}
