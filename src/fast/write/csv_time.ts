// Puts days and instants into CSV cells, as ISO 8601.

import { MINUS, POINT } from "../../text/codes.ts";
import { DAY_SECONDS, daysSince1970, isDay } from "../../values/time/calendar.ts";
import { NOT_COMMON } from "./csv_cell.ts";
import { copyPair, putDigits } from "./value.ts";

/** What an instant has besides digits, points and hyphens. */
export const INSTANT_MARKS = "T:Z";
const [T, COLON, Z] = [0x54, 0x3a, 0x5a];
const DAY_MILLISECONDS = DAY_SECONDS * 1000;
const MEAN_YEAR_DAYS = 365.2425;

export function putIsoDay(bytes: Uint8Array, at: number, text: string): number {
  if (text.length !== 10 || text.charCodeAt(4) !== MINUS || text.charCodeAt(7) !== MINUS) return NOT_COMMON;
  bytes[at + 4] = bytes[at + 7] = MINUS;
  const year = copyPair(text, 0, bytes, at) * 100 + copyPair(text, 2, bytes, at + 2);
  return isDay(year, copyPair(text, 5, bytes, at + 5), copyPair(text, 8, bytes, at + 8)) ? at + 10 : NOT_COMMON;
}

/** In UTC. `always` keeps the decimals of a whole second, as `toJSON` does. */
export function putInstant(bytes: Uint8Array, at: number, date: Date, decimals: "always" | "if any"): number {
  const time = date.getTime();
  const days = Math.floor(time / DAY_MILLISECONDS);
  if (!putDayNumber(bytes, at, days)) return NOT_COMMON;
  const milliseconds = time - days * DAY_MILLISECONDS | 0;
  const seconds = milliseconds / 1000 | 0;
  bytes[at + 10] = T;
  bytes[at + 13] = bytes[at + 16] = COLON;
  putDigits(bytes, at + 11, at + 13, seconds / 3600 | 0);
  putDigits(bytes, at + 14, at + 16, (seconds / 60 | 0) % 60);
  putDigits(bytes, at + 17, at + 19, seconds % 60);
  let end = at + 19;
  if (decimals === "always" || milliseconds > seconds * 1000) {
    bytes[end] = POINT;
    putDigits(bytes, end + 1, end += 4, milliseconds - seconds * 1000);
  }
  bytes[end] = Z;
  return end + 1;
}

/** The day so many days after the first of 1970. False unless its year has four digits. */
function putDayNumber(bytes: Uint8Array, at: number, days: number): boolean {
  // Each guess is right or one too high.
  let year = 1970 + Math.floor((days + 2) / MEAN_YEAR_DAYS);
  if (!(year > 1000 && year <= 9999)) return false;
  if (daysSince1970(year, 1, 1) > days) year--;
  let month = Math.min((days - daysSince1970(year, 1, 1)) / 29 + 1 | 0, 12);
  if (daysSince1970(year, month, 1) > days) month--;
  bytes[at + 4] = bytes[at + 7] = MINUS;
  putDigits(bytes, at, at + 4, year);
  putDigits(bytes, at + 5, at + 7, month);
  putDigits(bytes, at + 8, at + 10, days - daysSince1970(year, month, 1) + 1);
  return true;
}
