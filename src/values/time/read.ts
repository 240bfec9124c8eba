// Reads dates, times and instants.

import { Fault } from "../../spec/fault.ts";
import { COMMA, isDigit, MINUS, POINT, SPACE, ZERO } from "../../text/codes.ts";
import { detach, show } from "../../text/show.ts";
import type { Window } from "../../text/window.ts";
import type { Field, Spellings } from "../field.ts";
import { notAMoment } from "./advice.ts";
import { DAY_SECONDS, daysSince1970, dayText, isDay, Moment, yearFromPivot } from "./calendar.ts";
import type { DayLayout } from "./pattern.ts";
import { MomentScanner } from "./scanner.ts";
import { isSerial, serialMoment } from "./serial.ts";
import { instantOf } from "./zone.ts";

const SLASH = 0x2f;
const MOST_SPELLED_DAYS = 20_000;

/** Reads the codes from `start` to `end`, which begin and end with something that is not blank. */
export function readTemporal(
  field: Field,
  window: Window,
  start: number,
  end: number,
  conventions?: Spellings,
): string | number | Date {
  const { dayLayout, pattern, spellings } = field;
  if (dayLayout && field.type === "date" && end - start === dayLayout.length) {
    const day = readDay(dayLayout, window.codes, start, field.pivot);
    if (day !== undefined) return day;
  }
  const spelledDays = field.type === "date" && !pattern ? conventions?.spelledDays(field) : undefined;
  const known = spelledDays?.get(window.text.slice(start, end));
  if (known !== undefined) return known;

  const scanner = scanMoment(field, window, start, end, spellings);
  let moment = scanner.result;
  let spelled: SpelledDay | undefined;
  const isDetected = conventions && !pattern && field.type !== "time";
  if (field.serial && isSerial(window.slice(start, end))) moment = serialMoment(field, window.slice(start, end));
  else if (!moment && isDetected) {
    // In Spanish, "mar" is both Tuesday and March.
    spelled = readSpelledDay(field, window, start, end, conventions, true) ??
      (field.locale && readSpelledDay(field, window, start, end, conventions, false));
    moment = spelled?.moment;
  }
  if (!moment) throw notAMoment(field, window.slice(start, end), !scanner.failed && scanner.at === end, isDetected);
  const value = temporalValue(field, moment, () => `found ${show(window.slice(start, end))}`);
  // A day that is remembered never comes here again, so its guess must have been told.
  const isTold = !spelled?.shortYear || field.hasPivot ||
    conventions!.guess(
      field,
      new Fault(
        "century",
        `found ${show(window.slice(start, end))}, whose year may be ${moment.year} or in another century`,
      )
        .advise(`two-digit years are taken for ${field.pivot} to ${field.pivot + 99} unless "pivot" gives the first`, {
          "field.pivot": undefined,
        }),
    );
  if (spelledDays && isTold && spelledDays.size < MOST_SPELLED_DAYS) {
    spelledDays.set(detach(window.text.slice(start, end)), value as string);
  }
  return value;
}

/** A scanner that has gone through the codes by the field's pattern, or else as ISO 8601. */
export function scanMoment(
  field: Field,
  window: Window,
  start: number,
  end: number,
  spellings: boolean,
): MomentScanner {
  const scanner = new MomentScanner(window, start, end, field);
  if (field.pattern) return scanner.pattern(field.pattern, field.pivot);
  return field.type === "time" ? scanner.clock(spellings) : scanner.isoDay().afterDay(spellings);
}

/** Two digits as a number; anything else gives one so large that no date has it. */
function twoDigits(codes: Uint8Array, at: number): number {
  return isDigit(codes[at]!) && isDigit(codes[at + 1]!) ? (codes[at]! - ZERO) * 10 + (codes[at + 1]! - ZERO) : 10_000;
}

/** The day at `start`, if it is spelled as the layout says and exists. */
export function readDay(layout: DayLayout, codes: Uint8Array, start: number, pivot: number): string | undefined {
  const { separators } = layout;
  for (let i = 0; i < separators.length; i += 2) {
    if (codes[start + separators[i]!] !== separators[i + 1]) return undefined;
  }
  let year = twoDigits(codes, start + layout.yearAt);
  if (layout.yearDigits === 4) year = year * 100 + twoDigits(codes, start + layout.yearAt + 2);
  else if (year < 100) year = yearFromPivot(year, pivot);
  return dayText(year, twoDigits(codes, start + layout.monthAt), twoDigits(codes, start + layout.dayAt));
}

/** The field's value for a local time in whole seconds, if there is just one. */
export function plainInstant(
  field: Field,
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  second: number,
): string | number | Date | undefined {
  if (!isDay(year, month, day) || hour > 23 || minute > 59 || second > 59) return undefined;
  const local = daysSince1970(year, month, day) * DAY_SECONDS + hour * 3600 + minute * 60 + second;
  const instant = instantOf(local, field.zone, field.disambiguation);
  if (typeof instant === "string") return undefined;
  return field.as === "epoch" ? instant : field.as === "date" ? new Date(instant * 1000) : isoText(instant, 0);
}

/** The conventions of dates: where the day, the month and the year stand. */
const ORDERS = [[0, 1, 2], [1, 0, 2], [2, 1, 0]] as const;

interface SpelledDay {
  readonly moment: Moment;
  readonly shortYear: boolean;
}

/** Three numbers, or two and a month's name, in whichever order the column uses. */
function readSpelledDay(
  field: Field,
  window: Window,
  start: number,
  end: number,
  conventions: Spellings,
  mayHaveWeekday: boolean,
): SpelledDay | undefined {
  const scanner = new MomentScanner(window, start, end, field);
  const skipSeparators = () => {
    let seen = "";
    for (const code of [POINT, COMMA, MINUS, SLASH, SPACE]) if (scanner.take(code)) seen += code;
    return seen;
  };
  const weekday = mayHaveWeekday ? scanner.name("weekday") : -1;
  if (weekday >= 0) skipSeparators();
  const separators: string[] = [];
  const pieces = [0, 1, 2].map((n) => {
    if (n > 0) separators.push(skipSeparators());
    const from = scanner.at;
    const named = !isDigit(scanner.peek());
    const value = named ? scanner.name("month") + 1 : scanner.number(1, 4);
    return { value, digits: named ? 0 : scanner.at - from };
  });
  const hasName = pieces.some((piece) => piece.digits === 0);
  if (!hasName && (separators[0] === "" || separators[0] !== separators[1])) return undefined;
  if (isDigit(scanner.peek())) return undefined;
  const clock = scanner.afterDay(true).result;
  if (!clock) return undefined;

  let monthLacksDay = false;
  const readings = ORDERS.map(([dayAt, monthAt, yearAt]) => {
    const [day, month, year] = [pieces[dayAt]!, pieces[monthAt]!, pieces[yearAt]!];
    const shortYear = year.digits === 2 && !(hasName && yearAt === 0);
    if (day.digits < 1 || day.digits > 2 || month.digits > 2 || !(shortYear || year.digits === 4)) return undefined;
    const fullYear = shortYear ? yearFromPivot(year.value, field.pivot) : year.value;
    const moment = Object.assign(new Moment(), clock, { year: fullYear, month: month.value, day: day.value });
    monthLacksDay ||= !moment.exists && day.value <= 31 && month.value <= 12;
    return moment.exists && (weekday < 0 || weekday === moment.weekday) ? { moment, shortYear } : undefined;
  });
  const found = readings.find((reading) => reading);
  if (!found && monthLacksDay) throw notAMoment(field, window.slice(start, end), true, true);
  const doubt = (reason: "ambiguous" | "date-order") =>
    new Fault(reason, `found ${show(window.slice(start, end))}, which may begin with the day or the year`)
      .advise('set "pattern"', { "field.pattern": undefined });
  if (field.strict && found?.shortYear && pieces[1]!.digits === 0 && weekday < 0) throw doubt("ambiguous");
  // A month's name or a leading full year leaves no doubt, and says nothing of the other rows.
  if (!found || hasName || pieces[0]!.digits === 4) return found;
  // Dates with points come from other places than those with slashes, so neither vouches for the other.
  const byConvention = separators[0]!.startsWith(`${POINT}`) ? [...ORDERS.map(() => undefined), ...readings] : readings;
  const chosen = conventions.choose(field, window.slice(start, end), byConvention, ({ moment }) => moment.dayText);
  // Nearly every 31/03/24 can be read year first, so one mistyped day is enough to settle that order.
  if (chosen === readings[2] && chosen !== found) conventions.guess(field, doubt("date-order"));
  return chosen;
}

/** What the field makes of a moment. `found` begins the clause of a Fault. */
export function temporalValue(field: Field, moment: Moment, found: () => string): string | number | Date {
  if (field.type === "time") return moment.clockText;
  if (field.type === "date") {
    if (moment.isMidnight && !moment.zone) return dayText(moment.year, moment.month, moment.day)!;
    throw new Fault("type", `${found()}, which is more than a day`).advise('"type": "datetime" would accept it', {
      "field.type": "datetime",
    });
  }
  if (field.as === "local") {
    if (moment.zone) {
      throw new Fault("type", `${found()}, which has a zone`).advise('"as": "string" would read it as an instant', {
        "field.as": "string",
      });
    }
    return isoText(moment.seconds, moment.nanosecond).slice(0, -1);
  }
  const zone = moment.zone ?? field.zone;
  const instant = instantOf(moment.seconds, zone, field.disambiguation);
  if (typeof instant === "string") {
    throw new Fault("ambiguous", `${found()}, a time that the clocks of ${zone.name} ${instant}`).advise(
      'set "disambiguation"',
      {
        "field.disambiguation": undefined,
      },
    );
  }
  if (field.as === "string") return isoText(instant, moment.nanosecond);
  if (moment.nanosecond % 1e6 !== 0) {
    throw new Fault("precision", `${found()}, which is finer than a millisecond`).advise(
      '"as": "string" would keep it',
      {
        "field.as": "string",
      },
    );
  }
  const milliseconds = instant * 1000 + moment.nanosecond / 1e6;
  return field.as === "epoch" ? milliseconds / 1000 : new Date(milliseconds);
}

function isoText(instant: number, nanosecond: number): string {
  const moment = Moment.at(instant, nanosecond);
  return `${new Date(instant * 1000).toISOString().split("T")[0]}T${moment.clockText}Z`;
}
