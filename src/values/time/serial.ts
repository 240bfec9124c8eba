// A spreadsheet's serial numbers: days from its first, with the time of day as a fraction.

import type { Field } from "../field.ts";
import { DAY_SECONDS, Moment } from "./calendar.ts";

/** Eight digits are an ISO day. */
const SERIAL = /^(\d{1,7})(?:[.,](\d+))?$|^\d(?:\.\d+)?e-\d\d?$/i;
/** The serial numbers of 1970-01-01. */
const DAYS_BEFORE_1970 = { 1900: 25_569, 1904: 24_107 };
/** The 1900 system counts a 29 February 1900, which never was. */
const FALSE_LEAP_DAY = 60;
/** With five digits for the day, a spreadsheet keeps so many. */
const DECIMALS = 10;

export function isSerial(text: string): boolean {
  return SERIAL.test(text);
}

/** Undefined if the number stands for no day or time. */
export function serialMoment({ type, serial, endOfDay }: Field, text: string): Moment | undefined {
  const match = SERIAL.exec(text);
  // 46,402 may have a mark between thousands.
  if (!match || (type !== "time" && /^[1-9]\d{0,2}[.,]\d{3}$/.test(text))) return undefined;
  const [whole, fraction = ""] = match[1] ? match.slice(1) : Number(text).toFixed(20).split(".");
  // Few decimals cannot tell a second from its neighborhood: .60417 is 14:30:00, not 288 ms later.
  const exact = Number(`0.${fraction}`) * DAY_SECONDS;
  const isSecond = Math.abs(exact - Math.round(exact)) <= DAY_SECONDS / 2 / 10 ** fraction.length;
  const milliseconds = isSecond ? Math.round(exact) * 1000 : Math.round(exact * 1000);
  let seconds = Number(whole) * DAY_SECONDS + Math.floor(milliseconds / 1000);
  const nanosecond = milliseconds % 1000 * 1e6;
  if (type === "time") {
    const hour = Math.floor(seconds / 3600);
    const clock = Object.assign(Moment.at(seconds % 3600, nanosecond), { hour, mayEndDay: endOfDay });
    return clock.exists ? clock : undefined;
  }
  const day = Math.floor(seconds / DAY_SECONDS);
  if (serial === 1900 && (day === 0 || day === FALSE_LEAP_DAY)) return undefined;
  if (serial === 1900 && day < FALSE_LEAP_DAY) seconds += DAY_SECONDS;
  const moment = Moment.at(seconds - DAYS_BEFORE_1970[serial!] * DAY_SECONDS, nanosecond);
  return moment.exists ? moment : undefined;
}

/** With as many decimals as fit, up to those that a spreadsheet keeps. */
export function serialText(field: Field, moment: Moment): string {
  const { type, serial, width } = field;
  const seconds = moment.seconds + (type === "time" ? 0 : DAYS_BEFORE_1970[serial!] * DAY_SECONDS);
  let days = (seconds + moment.nanosecond / 1e9) / DAY_SECONDS;
  if (type !== "time" && serial === 1900 && days < FALSE_LEAP_DAY + 1) days--;
  if (Number.isInteger(days)) return `${days}`;
  const decimals = Math.max(Math.min(DECIMALS, width - `${Math.floor(days)}.`.length), 1);
  const full = days.toFixed(decimals);
  const short = `${Number(full)}`;
  const [read, readShort] = [serialMoment(field, full), serialMoment(field, short)];
  return !short.includes("e") && readShort?.clockText === read?.clockText ? short : full;
}
