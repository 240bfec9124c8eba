// Qore's masks for writing dates, as the engine's patterns.

import { LayoutError } from "../../spec/errors.ts";
import { Fault } from "../../spec/fault.ts";
import type { FieldSpec } from "../../spec/field.ts";
import { show } from "../../text/show.ts";
import { DAY_SECONDS, daysSince1970, digits, Moment, type Zone } from "../../values/time/calendar.ts";
import { compilePattern } from "../../values/time/pattern.ts";
import { formatMoment } from "../../values/time/write.ts";
import { UTC } from "../../values/time/zone.ts";
import { currentCentury } from "./read_date.ts";

// deno-fmt-ignore
const NATIVE_TOKENS: Readonly<Record<string, string>> = {
  YYYY: "yyyy", YY: "yy", MM: "MM", M: "M", DD: "dd", dd: "dd", D: "d", DN: "DDD",
  Month: "MMMM", MONTH: "MMMM", Mon: "MMM", MON: "MON", Day: "EEEE", DAY: "EEEE", Dy: "EEE", DY: "EEE",
  HH: "HH", H: "H", hh: "hh", h: "h", P: "a", p: "a", mm: "mm", m: "m", SS: "ss", ss: "ss", S: "s",
  ms: "SSS", uu: "SSS", sss: "SSS", us: "SSSSSS", xx: "SSSSSS", ssssss: "SSSSSS", z: "VV", Z: "xxx",
};

type Part = (moment: Moment, offset: number, zone: Zone) => string | number;

/** The tokens that the engine's patterns lack. */
const COMPUTED_TOKENS: Readonly<Record<string, Part>> = {
  Dn: (moment) => dayOfYear(moment),
  u: (moment) => moment.nanosecond / 1e6,
  x: (moment) => moment.nanosecond / 1e3,
  y: (moment) => digits(moment.nanosecond, 9).replace(/0+$/, ""),
  z: zoneAbbreviation,
  IY: (moment) => digits(thursdayOf(moment).year, 4),
  Iy: (moment) => thursdayOf(moment).year,
  IW: (moment) => digits(isoWeek(moment), 2),
  Iw: isoWeek,
  ID: (moment) => moment.weekday || 7,
  Id: (moment) => moment.weekday || 7,
  I: (moment) => `${digits(thursdayOf(moment).year, 4)}-W${digits(isoWeek(moment), 2)}-${moment.weekday || 7}`,
  IF: (moment, offset, zone) =>
    `${moment.dayText}T${moment.clockText.replace(/(\.\d*?)0+$/, "$1")}${partOf("Z")(moment, offset, zone)}`,
};

const MASK_PIECE =
  /YYYY|YY|Month|MONTH|Mon|MON|MM|Day|DAY|D[DNnyY]|dd|HH|hh|m[ms]|SS|ssssss|sss|ss|u[us]|xx|I[FYyWwDd]|[^]/g;

function dayOfYear(moment: Moment): number {
  return moment.days - daysSince1970(moment.year, 1, 1) + 1;
}

/** An ISO week belongs to the year of its Thursday. */
function thursdayOf(moment: Moment): Moment {
  return Moment.at((moment.days + 4 - (moment.weekday || 7)) * DAY_SECONDS, 0);
}

function isoWeek(moment: Moment): number {
  return Math.ceil(dayOfYear(thursdayOf(moment)) / 7);
}

/** `Intl` knows the American abbreviations in one English locale, and the European ones in another. */
function zoneAbbreviation(moment: Moment, offset: number, zone: Zone): string {
  if (!zone.name.includes("/")) return zone.name;
  const names = ["en-US", "en-GB"].map((locale) =>
    new Intl.DateTimeFormat(locale, { timeZone: zone.name, timeZoneName: "short" })
      .formatToParts((moment.seconds - offset) * 1000).find((part) => part.type === "timeZoneName")!.value
  );
  return names.find((name) => !/\d/.test(name)) ?? names[0]!;
}

function partOf(piece: string): Part {
  if (Object.hasOwn(COMPUTED_TOKENS, piece)) return COMPUTED_TOKENS[piece]!;
  if (!Object.hasOwn(NATIVE_TOKENS, piece)) return () => piece;
  const pattern = compilePattern(NATIVE_TOKENS[piece]!, "format");
  const format = (moment: Moment, offset: number, zone: Zone) => formatMoment(pattern, moment, offset, zone);
  if (piece === "p") return (...given) => format(...given).toLowerCase();
  return piece === piece.toUpperCase() ? (...given) => format(...given).toUpperCase() : format;
}

export type DateWriter = (date: Date) => string;

/** The writer shows a date as the zone's clocks do. It throws a Fault. */
export function dateWriter(mask: string, zone: Zone = UTC): DateWriter {
  const parts = (mask.match(MASK_PIECE) ?? []).map(partOf);
  return (date) => {
    const year = date.getUTCFullYear();
    if (!(year >= 0 && year <= 9999)) {
      throw new Fault("type", ["a date in the years 0 to 9999", show(date)]);
    }
    const instant = Math.floor(date.getTime() / 1000);
    const offset = zone.offsetAt(instant);
    const moment = Moment.at(instant + offset, date.getUTCMilliseconds() * 1e6);
    return parts.map((part) => part(moment, offset, zone)).join("");
  };
}

/** The keys of a native field that reads and writes what the mask describes. */
export function nativeDateKeys(mask: string | undefined, zone: Zone | undefined, path: string): FieldSpec {
  const instant = { type: "datetime", timeZone: (zone ?? UTC).name, disambiguation: "later" } as const;
  if (!mask) return instant;
  const pieces: string[] = mask.match(MASK_PIECE)!;
  const hasMeridiem = pieces.includes("P") || pieces.includes("p");
  const pattern = pieces.map((piece) => {
    if (Object.hasOwn(NATIVE_TOKENS, piece)) {
      return /^h/.test(piece) && !hasMeridiem ? piece.toUpperCase() : NATIVE_TOKENS[piece]!;
    }
    if (Object.hasOwn(COMPUTED_TOKENS, piece)) {
      throw new LayoutError(path, `found ${show(piece)} in the mask ${show(mask)}, which a native pattern lacks`);
    }
    return `\0${piece}\0`;
  }).join("").replaceAll("\0\0", "").replace(/\0([^\0]*)\0/g, (_, text: string) => quotedLiteral(text));
  if (!pieces.some((piece) => /^[YMDd]/.test(piece))) return { type: "time", pattern };
  // Qore's writer drops whatever the mask has no place for.
  return { ...instant, pattern, truncate: true, ...pieces.includes("YY") && { pivot: currentCentury() } };
}

function quotedLiteral(text: string): string {
  return /[A-Za-z']/.test(text) ? `'${text.replaceAll("'", "''")}'` : text;
}
