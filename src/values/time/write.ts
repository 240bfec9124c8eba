// Writes dates, times and instants.

import { Fault } from "../../spec/fault.ts";
import { show } from "../../text/show.ts";
import { Window } from "../../text/window.ts";
import type { Field } from "../field.ts";
import { daysSince1970, digits, Moment, type Zone } from "./calendar.ts";
import { type Locale, MONTH_NAMES, type NamedPart, WEEKDAY_NAMES } from "./names.ts";
import type { Pattern, Token } from "./pattern.ts";
import { scanMoment } from "./read.ts";
import { MomentScanner } from "./scanner.ts";
import { serialMoment, serialText } from "./serial.ts";
import { instantOf, UTC } from "./zone.ts";

interface TemporalObject {
  readonly [Symbol.toStringTag]?: string;
  toInstant?(): TemporalObject;
  toString(options: object): string;
}

/** ISO 8601 for a date, a time or an instant of Temporal, the runtime's or a polyfill's. Any other value as it is. */
export function withoutTemporal(value: unknown): unknown {
  const object = value as TemporalObject | undefined;
  if (typeof value !== "object" || !/^Temporal\..*(Date|Time|Instant)$/.test(`${object?.[Symbol.toStringTag]}`)) {
    return value;
  }
  return (object!.toInstant?.() ?? object!).toString({ calendarName: "never" });
}

/** The text of a value, refused unless it would read back as the same. */
export function formatTemporal(field: Field, value: unknown): string {
  const text = checkedText(field, withoutTemporal(value));
  const margins = field.pattern?.margins;
  if (!margins || field.spellings || field.stripsPad) return text;
  const whole = margins.join(text);
  return whole.length <= field.width ? whole : text;
}

function checkedText(field: Field, value: unknown): string {
  const { pattern, serial, zone } = field;
  const [moment, offset] = localMoment(field, value);
  let text: string;
  if (pattern) text = formatMoment(pattern, moment, offset, zone, field.locale);
  else text = serial ? serialText(field, moment) : formatIso(field, moment, offset);

  const back = serial ? serialMoment(field, text) : scanMoment(field, Window.of(text), 0, text.length, false).result;
  const refuse = (why: string) =>
    new Fault("read-back", `found ${show(value)}, which would not read back from ${show(text)}: ${why}`);
  if (!back) {
    throw serial ? refuse(`serial numbers run from ${serial} to 9999`) : refuse("check the year").see("field.pattern");
  }
  const otherCentury = () =>
    refuse(`its year is outside ${field.pivot} to ${field.pivot + 99}`).advise('set "pivot"', {
      "field.pivot": undefined,
    });
  if (back.year !== moment.year && !back.zone && !serial) throw otherCentury();
  const instant = field.type === "datetime"
    ? instantOf(back.seconds, back.zone ?? zone, field.disambiguation)
    : back.seconds;
  if (instant === moment.seconds - offset && back.nanosecond === moment.nanosecond) return text;
  if (typeof instant === "string" || (back.seconds === moment.seconds && back.nanosecond === moment.nanosecond)) {
    throw refuse(`the clocks of ${zone.name} show that time twice, or its offset has no place`).see(
      "field.disambiguation",
    );
  }
  if (Math.abs(back.year - moment.year) > 1) throw otherCentury();
  if (field.truncate) return text;
  throw refuse(`the ${serial ? "number" : "pattern"} has no place for all of it`).advise(
    '"truncate" would drop the rest',
    { "field.truncate": true },
  );
}

/** The value as the field's zone shows it, and that zone's offset then. */
export function localMoment(field: Field, value: unknown): [moment: Moment, offset: number] {
  value = withoutTemporal(value);
  const scanner = typeof value === "string" ? new MomentScanner(Window.of(value), 0, value.length, field) : undefined;
  if (field.type !== "datetime") {
    const moment = (field.type === "time" ? scanner?.clock(false) : scanner?.isoDay())?.result;
    if (moment) return [moment, 0];
    const sample = field.type === "time" ? 'a time such as "14:30:00"' : 'a day such as "2014-12-31"';
    throw new Fault("type", [sample, show(value)]);
  }

  let instant: number | string = NaN;
  let nanosecond = 0;
  const given = scanner?.isoDay().afterDay(false).result;
  if (field.as === "local" && (!given || given.zone)) {
    throw new Fault("type", ['a local time such as "2014-12-31T14:30:00"', show(value)]);
  }
  if (given) {
    instant = instantOf(given.seconds, given.zone ?? field.zone, field.disambiguation);
    nanosecond = given.nanosecond;
  } else if (value instanceof Date || (typeof value === "number" && field.as === "epoch")) {
    const milliseconds = value instanceof Date ? value.getTime() : Math.round(value * 1000);
    if (value instanceof Date || milliseconds / 1000 === value) instant = Math.floor(milliseconds / 1000);
    nanosecond = (milliseconds % 1000 + 1000) % 1000 * 1e6;
  }
  if (typeof instant === "string" || !(Math.abs(instant) < 1e12)) {
    const expected = field.as === "epoch"
      ? "seconds since 1970, to the millisecond"
      : "a Date or one instant in ISO 8601";
    throw new Fault("type", [expected, show(value)]);
  }
  if (field.as !== "string" && field.as !== "local" && nanosecond % 1e6 !== 0) {
    throw new Fault("precision", `found ${show(value)}, which is finer than a millisecond`).advise(
      '"as": "string" would keep it',
      { "field.as": "string" },
    );
  }
  const offset = field.zone.offsetAt(instant);
  return [Moment.at(instant + offset, nanosecond), offset];
}

/** The fullest form of ISO 8601 that fits the field. */
function formatIso(field: Field, moment: Moment, offset: number): string {
  const { dayText, clockText } = moment;
  let forms = [field.type === "date" ? dayText : clockText];
  if (field.type === "time") forms.push(clockText.replace(/:00$/, ""));
  if (field.type === "datetime") {
    const local = `${dayText}T${clockText}`;
    forms = [local + formatOffset(offset, field.zone === UTC ? "Z+00:00" : "+00:00"), local];
    if (offset % 60 !== 0 || field.as === "local") forms.shift();
  }
  const compact = forms.at(-1)!.replace(/[-:]/g, "");
  if (field.type === "time") forms.splice(1, 0, clockText.replaceAll(":", ""));
  return [...forms, compact, compact.replace("T", "")].find((form) => form.length <= field.width) ?? forms[0]!;
}

function formatOffset(offset: number, sample: string): string {
  if (offset === 0 && sample.startsWith("Z")) return "Z";
  const minutes = Math.floor(Math.abs(offset) / 60);
  const hours = (offset < 0 ? "-" : "+") + digits(Math.floor(minutes / 60), 2);
  if (sample.endsWith("+00") && minutes % 60 === 0) return hours;
  return hours + (sample.includes(":") ? ":" : "") + digits(minutes % 60, 2);
}

/** The moment in the pattern's tokens. `offset` is that of `zone` at the moment. */
export function formatMoment({ tokens }: Pattern, moment: Moment, offset: number, zone: Zone, locale?: Locale): string {
  const has = (part: Token["part"]) => tokens.some((token) => token.part === part);
  // Before 1970, the fraction counts back as the seconds do.
  const countsBack = moment.nanosecond > 0 && moment.seconds < offset && has("epoch") && has("fraction");
  if (countsBack) [moment, offset] = [Moment.at(offset - moment.seconds - 1, 1e9 - moment.nanosecond), 0];
  let text = "";
  for (const token of tokens) {
    const { part } = token;
    if (part === "epoch" && countsBack) text += "-";
    const value = part === "monthName" || part === "weekdayName"
      ? nameOf(part === "monthName" ? "month" : "weekday", moment, token.text, locale, !has("day"))
      : tokenValue(token, moment, offset, zone);
    text += typeof value === "number" ? digits(value, token.pad) : value;
  }
  return text;
}

function tokenValue({ part, pad, text }: Token, moment: Moment, offset: number, zone: Zone): string | number {
  switch (part) {
    case "literal":
      return text;
    case "shortYear":
      return moment.year % 100;
    case "century":
      return Math.floor(moment.year / 100) - (pad === 1 ? 19 : 0);
    case "dayOfYear":
      return moment.days - daysSince1970(moment.year, 1, 1) + 1;
    case "weekday":
      return moment.weekday || Number(text);
    case "hour12":
      return moment.hour % 12 || 12;
    case "fraction":
      return digits(moment.nanosecond, 9).slice(0, pad);
    case "epoch":
      return moment.seconds - offset;
    case "meridiem":
      return casedLike(text, moment.hour % 24 < 12 ? "am" : "pm");
    case "offset":
      return formatOffset(offset, text);
    case "zoneName":
      return zone.name;
    default:
      return moment[part as "year" | "month" | "day" | "hour" | "minute" | "second"];
  }
}

/** The name, shortened and capitalized as the sample is. */
function nameOf(part: NamedPart, moment: Moment, sample: string, locale: Locale | undefined, isAlone: boolean): string {
  const index = part === "month" ? moment.month - 1 : moment.weekday;
  const isLong = sample.length > 3;
  const english = (part === "month" ? MONTH_NAMES : WEEKDAY_NAMES)[index]!;
  return casedLike(sample, locale?.[part].spell(index, isLong, isAlone) ?? (isLong ? english : english.slice(0, 3)));
}

function casedLike(sample: string, text: string): string {
  return sample === sample.toUpperCase() ? text.toUpperCase() : text;
}
