// What a stored number means under its cell's format: a number, a day, a time of day, or a length of time.

import { decimalOf, decimalText } from "../values/number/decimal.ts";
import { DAY_SECONDS, digits, Moment } from "../values/time/calendar.ts";
import { SHEET } from "./limits.ts";

/** A number is the count of digits that a format such as `00000` fills with zeros. */
export type NumberFormat = "date" | "datetime" | "time" | "duration" | number;

const DAY = DAY_SECONDS * 1000;
/** The serial numbers of 1970-01-01. */
export const SERIAL_OF_1970 = { 1900: 25_569, 1904: 24_107 } as const;
/** The 1900 system counts a 29 February 1900, which never was. */
export const FALSE_LEAP_DAY = 60;
const DAYS_TO_10000 = 2_932_897;

/** `code` is undefined for a format that is built in. Those from 27 on are East Asian and Thai. */
export function numberFormat(id: number, code: string | undefined): NumberFormat {
  if (code === undefined) {
    const within = (...bounds: number[]) => bounds.some((low, n) => n % 2 === 0 && id >= low && id <= bounds[n + 1]!);
    if (id === 46 || id === 79) return "duration";
    if (id === 22 || id === 77) return "datetime";
    if (within(18, 21, 32, 33, 45, 47, 75, 76, 78, 80)) return "time";
    return within(14, 17, 27, 36, 50, 58, 71, 74, 81, 81) ? "date" : 0;
  }
  if (/^0+(;@)?$/.test(code)) return Math.min(code.split(";")[0]!.length, 255);
  const [symbols = ""] = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?!(h+|m+|s+)\])[^\]]*\]|general/gi, "").split(
    ";",
  );
  if (symbols.includes("[")) return "duration";
  const hasClock = /[hs]/i.test(symbols);
  if (/[dy]/i.test(symbols) || (!hasClock && /m/i.test(symbols))) return hasClock ? "datetime" : "date";
  return hasClock ? "time" : 0;
}

/** Plain decimals, or ISO 8601. Undefined if `stored` is no number. */
export function numberText(stored: string, format: NumberFormat, system: 1900 | 1904): string | undefined {
  // Digits alone are a whole number that a program has stored exactly, such as a long id.
  const isWhole = /^(0|-?[1-9]\d*)$/.test(stored);
  const value = isWhole || /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(stored) ? Number(stored) : NaN;
  if (!Number.isFinite(value)) return undefined;
  const moment = typeof format === "string" && momentText(value, format, system);
  if (moment) return moment;
  const text = isWhole ? stored : decimalText(decimalOf(Number(value.toPrecision(SHEET.digits))) ?? decimalOf(value)!);
  return typeof format === "number" && format > 1 && /^\d+$/.test(text) ? text.padStart(format, "0") : text;
}

/** To the millisecond, which is all that a serial number holds. Undefined if it stands for no day. */
function momentText(serial: number, format: NumberFormat, system: 1900 | 1904): string | undefined {
  const milliseconds = Math.round(Math.abs(serial) * DAY);
  let days = Math.floor(milliseconds / DAY);
  if (days - SERIAL_OF_1970[system] >= DAYS_TO_10000) return undefined;
  const clock = Moment.at(Math.floor(milliseconds % DAY / 1000), milliseconds % 1000 * 1e6);
  if (format === "duration") {
    return (serial < 0 ? "-" : "") + digits(days * 24 + clock.hour, 2) + clock.clockText.slice(2);
  }
  if (serial < 0 || (system === 1900 && days === FALSE_LEAP_DAY)) return undefined;
  if (days === 0 && (format === "time" || system === 1900)) return clock.clockText;
  if (system === 1900 && days < FALSE_LEAP_DAY) days++;
  const { dayText } = Moment.at((days - SERIAL_OF_1970[system]) * DAY_SECONDS, 0);
  return format === "date" && clock.isMidnight ? dayText : `${dayText}T${clock.clockText}`;
}
