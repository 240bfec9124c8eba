// The proleptic Gregorian calendar, in integers: building a Date costs more than a whole row.

import { MINUS, ZERO } from "../../text/codes.ts";

export const DAY_SECONDS = 86_400;

export interface Zone {
  readonly name: string;
  /** Seconds east of UTC at an instant, given in seconds since 1970. */
  offsetAt(instant: number): number;
}

/** A date and a time of day as written. */
export class Moment {
  year = 1970;
  month = 1;
  day = 1;
  hour = 0;
  minute = 0;
  second = 0;
  nanosecond = 0;
  /** The zone or offset that the text itself names. */
  zone: Zone | undefined = undefined;
  /** Its clock may show 24:00. */
  mayEndDay = false;

  /** The moment that a clock shows so many seconds after it showed the start of 1970. */
  static at(seconds: number, nanosecond: number): Moment {
    const date = new Date(seconds * 1000);
    const moment = new Moment();
    moment.year = date.getUTCFullYear();
    moment.month = date.getUTCMonth() + 1;
    moment.day = date.getUTCDate();
    moment.hour = date.getUTCHours();
    moment.minute = date.getUTCMinutes();
    moment.second = date.getUTCSeconds();
    moment.nanosecond = nanosecond;
    return moment;
  }

  get exists(): boolean {
    const { hour, minute, second } = this;
    const endsDay = this.mayEndDay && hour === 24 && minute + second + this.nanosecond === 0;
    return isDay(this.year, this.month, this.day) && (endsDay || (hour < 24 && minute < 60 && second < 60));
  }

  get isMidnight(): boolean {
    return this.hour + this.minute + this.second + this.nanosecond === 0;
  }

  get days(): number {
    return daysSince1970(this.year, this.month, this.day);
  }

  /** The inverse of `at`. */
  get seconds(): number {
    return this.days * DAY_SECONDS + this.hour * 3600 + this.minute * 60 + this.second;
  }

  /** 0 for Sunday. */
  get weekday(): number {
    return ((this.days + 4) % 7 + 7) % 7;
  }

  /** `14:30:00`, with as many groups of three decimals as it needs. */
  get clockText(): string {
    const fraction = `.${digits(this.nanosecond, 9)}`.replace(/\.0+$|(000)+$/, "");
    return `${digits(this.hour, 2)}:${digits(this.minute, 2)}:${digits(this.second, 2)}${fraction}`;
  }

  get dayText(): string {
    return `${digits(this.year, 4)}-${digits(this.month, 2)}-${digits(this.day, 2)}`;
  }
}

export function digits(number: number, count: number): string {
  return `${number}`.padStart(count, "0");
}

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

export function isDay(year: number, month: number, day: number): boolean {
  return year >= 0 && year <= 9999 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

export function daysSince1970(year: number, month: number, day: number): number {
  // Years that begin in March have their leap day last. The extra 400 keep the divisions positive.
  const years = (month > 2 ? year : year - 1) + 400;
  const daysBeforeMonth = (153 * ((month + 9) % 12) + 2) / 5 | 0;
  const leapDays = (years >> 2) - (years / 100 | 0) + (years / 400 | 0);
  return years * 365 + leapDays + daysBeforeMonth + day - 865_566;
}

export function yearFromPivot(twoDigits: number, pivot: number): number {
  return pivot + (twoDigits + 100 - pivot % 100) % 100;
}

const FIRST_CACHED_YEAR = 1900;
const CACHED_YEARS = 200;
/** By year, then by month and day. */
const dayTexts: (string | undefined)[][] = [];

/** `2014-12-31`, or undefined if there is no such day. Rows share the string for a day. */
export function dayText(year: number, month: number, day: number): string | undefined {
  const years = year - FIRST_CACHED_YEAR;
  if (years >>> 0 >= dayTexts.length || month > 12 || day > 31) return firstDayText(year, month, day);
  return dayTexts[years]![month << 5 | day] ??= buildDayText(year, month, day);
}

function firstDayText(year: number, month: number, day: number): string | undefined {
  const years = year - FIRST_CACHED_YEAR;
  while (years < CACHED_YEARS && dayTexts.length <= years) dayTexts.push(new Array(13 << 5).fill(undefined));
  return buildDayText(year, month, day);
}

function buildDayText(year: number, month: number, day: number): string | undefined {
  if (!isDay(year, month, day)) return undefined;
  const digit = (number: number, unit: number) => ZERO + (number / unit | 0) % 10;
  const yearCodes = [digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1)];
  return String.fromCharCode(
    ...yearCodes,
    MINUS,
    digit(month, 10),
    digit(month, 1),
    MINUS,
    digit(day, 10),
    digit(day, 1),
  );
}
