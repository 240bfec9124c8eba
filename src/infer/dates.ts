// Proposes date and time fields for a column, from the shape of one of its values.

import type { FieldSpec } from "../spec/field.ts";

export interface DateReading {
  /** Where the day and the month stand, if the spelling leaves that open. */
  order?: "dmy" | "mdy" | "ymd";
  field: FieldSpec;
}

const LOCALES = "fr de es it pt nl sv da nb fi pl cs tr ro ru uk el id".split(" ");

const CLOCK =
  /^(\d\d?)(:\d\d)(:\d\d)?(?:([.,])(\d{1,9}))?( ?[ap]m)?( ?)(Z|[-+]\d\d:?\d\d|(?:UTC|GMT)(?:[-+][\d:]+)?)?$/i;
const DAY =
  /^([a-z]{3,9},? )?(\d{1,4}|[a-z]{3,9})([-/.]|\.? )(\d\d?|[a-z]{3,9})([-/.]|[.,]? )(\d{4}|\d\d?)(?:(T|,? +)(.+))?$/i;

/** Fields that may read the values. The caller tries them. */
export function dateReadings(values: readonly string[]): DateReading[] {
  if (values[0]!.length > 60) return [];
  const endOfDay = values.some((value) => /(?:^|[T ])24:00/.test(value)) &&
    values.every((value) => /\d\d:\d\d/.test(value));
  return shapeReadings(values).map((reading) =>
    endOfDay ? { ...reading, field: { ...reading.field, endOfDay } as FieldSpec } : reading
  );
}

/** For dates whose months have names that English lacks: a field for each language to try. */
export function foreignReadings(values: readonly string[]): DateReading[] {
  const month = /(?<=^\d\d?(?:[-/ ]|\. ?| de ))(?!de )\p{L}{3,12}\.?(?=[-/ ]\d\d| de \d)/u;
  if (!values.every((value) => value.length < 60 && month.test(value))) return [];
  const joined = values[0]!.includes(" de ");
  const english = values.map((value) => value.replace(month, "May").replaceAll(" de ", " "));
  return dateReadings(english).flatMap(({ field }) => {
    const { pattern } = field as { pattern: string };
    const short = joined ? pattern.replace(" MMM ", " 'de' MMM 'de' ") : pattern;
    return LOCALES.flatMap((locale) =>
      [short, short.replace("MMM", "MMMM")].map((pattern) => ({ field: { ...field, pattern, locale } as FieldSpec }))
    );
  });
}

function shapeReadings(values: readonly string[]): DateReading[] {
  const first = values[0]!;
  const precise = values.some((value) => /:\d\d[.,]\d{3}0*[1-9]/.test(value)) && { as: "string" as const };
  if (/^\d{4}-\d\d-\d\d(?:[T ]\d|$)/.test(first)) {
    return [{
      field: values.every((value) => value.length === 10) ? { type: "date" } : { type: "datetime", ...precise },
    }];
  }
  if (CLOCK.test(first)) {
    // "3:07" is as likely to be minutes and seconds.
    if (!values.every((value) => /^\d\d:|:.*:|m$/i.test(value))) return [];
    return [{ field: { type: "time" } }, { field: { type: "time", pattern: clockPattern(first, values)! } }];
  }
  if (values.every((value) => /^(?:19|20)\d{6}$/.test(value))) {
    return [{ field: { type: "date", pattern: "yyyyMMdd" } }];
  }

  const [, weekday, one, gap, two, nextGap, three, beforeClock, clock] = DAY.exec(first) ?? [];
  const time = clock === undefined ? "" : clockPattern(clock, values);
  if (one === undefined || time === undefined) return [];
  const padded = !values.some((value) => /(?<![\d:])\d(?![\d:])/.test(value));
  const pieces = [one, two!, three!];
  const named = pieces.some((piece) => /\D/.test(piece));
  // Version numbers such as 1.2.10 look like dates with a short year.
  if (!named && (gap !== nextGap || (!padded && gap === "." && three!.length < 4 && one.length < 4))) return [];

  return (["dmy", "mdy", "ymd"] as const).flatMap((order): DateReading[] => {
    const tokens = pieces.map((piece, i) => tokenFor(order[i]!, piece, padded));
    const shortYearFirst = order === "ymd" && one.length < 4;
    if (tokens.includes(undefined) || (shortYearFirst && (named || !padded))) return [];
    const day = (weekday?.replace(/\w+/, "EEE") ?? "") + tokens[0] + gap + tokens[1] + nextGap + tokens[2];
    const field: FieldSpec = time
      ? { type: "datetime", pattern: day + beforeClock!.replace(/ +/, " ") + time, ...precise }
      : { type: "date", pattern: day };
    return [named || one.length === 4 ? { field } : { order, field }];
  });
}

function tokenFor(part: string, piece: string, padded: boolean): string | undefined {
  if (/\D/.test(piece)) return part !== "m" ? undefined : piece.length > 3 && !/^sept$/i.test(piece) ? "MMMM" : "MMM";
  if (part === "y") return piece.length % 2 === 0 ? "y".repeat(piece.length) : undefined;
  return piece.length > 2 ? undefined : (part === "m" ? "M" : "d").repeat(padded ? 2 : 1);
}

function clockPattern(clock: string, values: readonly string[]): string | undefined {
  const [, hour, , seconds, point, fraction, meridiem, space, zone] = CLOCK.exec(clock) ?? [];
  if (hour === undefined) return undefined;
  const padded = !values.some((value) => /(?<![\d:])\d:/.test(value));
  return [
    (meridiem ? "h" : "H").repeat(padded ? 2 : 1),
    seconds ? ":mm:ss" : ":mm",
    fraction ? point + "S".repeat(fraction.length) : "",
    meridiem?.replace(/\w+/, "a"),
    zone && space + (/^[UG]/i.test(zone) ? "VV" : zone.length === 5 ? "Z" : "XXX"),
  ].join("");
}
