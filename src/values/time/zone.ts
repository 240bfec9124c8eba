// Time zones, from `Intl`. Asking it takes microseconds, so offsets are kept by stretches of time.

import { DAY_SECONDS, type Zone } from "./calendar.ts";

/** No zone changes its offset twice within this many seconds, about three days. */
const STRETCH = 2 ** 18;
/** Pages of 256 stretches kept for each zone: those of 272 years never push each other out. */
const PAGES = 128;
const MOST_ZONES = 1000;

/** The offsets at both ends of a stretch, and the instant from which the second holds. */
interface Stretch {
  index: number;
  before: number;
  change: number;
  after: number;
}

export function fixedZone(offset: number, name = ""): Zone {
  return { name, offsetAt: () => offset };
}

export const UTC: Zone = /* @__PURE__ */ fixedZone(0, "UTC");

const zones = new Map<string, Zone>();

/** Seconds east of UTC for `+05`, `+0530`, `+05:30` or `+05:30:15`. */
function parseOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0, seconds = 0] =
    /^([-+−])([01]\d|2[0-3])(?::?([0-5]\d))?(?::([0-5]\d))?$/.exec(text) ?? [];
  return sign ? (sign === "+" ? 1 : -1) * (+hours! * 3600 + +minutes * 60 + +seconds) : undefined;
}

/** The zone for an IANA name or an offset, or undefined if there is none. */
export function findZone(name: string): Zone | undefined {
  if (/^(utc|gmt|z)$/i.test(name)) return UTC;
  const key = name.toLowerCase();
  let zone = zones.get(key);
  if (!zone) {
    const offset = parseOffset(name);
    zone = offset === undefined ? ianaZone(name) : fixedZone(offset, name);
    if (zone && zones.size < MOST_ZONES) zones.set(key, zone);
  }
  return zone;
}

/** The zone that `Intl` takes an abbreviation for, if it has other meanings, as BST and EST do. */
export function zoneMeant({ name }: Zone): string | undefined {
  if (!/^(?![cemw]et|[hj]st|[ce]at|uct)[a-z]{2}t$/i.test(name)) return undefined;
  return new Intl.DateTimeFormat("en-US", { timeZone: name }).resolvedOptions().timeZone;
}

/** Abbreviations that have one meaning, which EST, IST and their like lack: hours east of UTC, or a place. */
// deno-fmt-ignore
const ABBREVIATIONS: Record<string, number | string> = {
  UT: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, SAST: 2, HKT: 8, AWST: 8, JST: 9, AEST: 10, AEDT: 11,
  NZDT: 13, AKST: -9, AKDT: -8, PDT: -7, MST: -7, MDT: -6, EDT: -4,
  // These places have moved their standard time and kept its name.
  MSK: "Europe/Moscow", SGT: "Asia/Singapore", KST: "Asia/Seoul", NZST: "Pacific/Auckland", HST: "Pacific/Honolulu",
};
/** Of three days so far apart, one is in winter. */
const SEASON = 120 * DAY_SECONDS;

export function abbreviatedZone(name: string): Zone | undefined {
  if (!Object.hasOwn(ABBREVIATIONS, name)) return undefined;
  const meaning = ABBREVIATIONS[name]!;
  if (typeof meaning === "number") return fixedZone(meaning * 3600, name);
  const place = findZone(meaning);
  // Summer time is what ends within the year, and began within the last.
  const least = (from: number, step: number) => Math.min(...[0, 1, 2].map((n) => place!.offsetAt(from + n * step)));
  return place && { name, offsetAt: (instant) => Math.max(least(instant, -SEASON), least(instant, SEASON)) };
}

function ianaZone(name: string): Zone | undefined {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
  const ask = (instant: number) => parseOffset(format.format(instant * 1000).split("GMT")[1] ?? "") ?? 0;
  const pages = new Array<(Stretch | undefined)[] | undefined>(PAGES).fill(undefined);

  function survey(index: number): Stretch {
    let low = index * STRETCH;
    let change = low + STRETCH;
    const before = ask(low);
    const after = ask(change);
    while (before !== after && change - low > 1) {
      const middle = Math.floor((low + change) / 2);
      if (ask(middle) === before) low = middle;
      else change = middle;
    }
    return { index, before, change, after };
  }

  return {
    name,
    offsetAt(instant) {
      const index = Math.floor(instant / STRETCH) | 0;
      const page = pages[index >> 8 & PAGES - 1] ??= new Array(256).fill(undefined);
      const known = page[index & 0xff];
      const stretch = known?.index === index ? known : page[index & 0xff] = survey(index);
      return instant < stretch.change ? stretch.before : stretch.after;
    },
  };
}

/** The instant at which the zone's clocks show `local`, or why there is not just one. */
export function instantOf(
  local: number,
  zone: Zone,
  disambiguation: "reject" | "earlier" | "later",
): number | "skipped" | "repeated" {
  const before = zone.offsetAt(local - DAY_SECONDS);
  const after = zone.offsetAt(local + DAY_SECONDS);
  if (before === after) return local - before;
  const fitsBefore = zone.offsetAt(local - before) === before;
  const fitsAfter = zone.offsetAt(local - after) === after;
  if (fitsBefore !== fitsAfter) return local - (fitsBefore ? before : after);
  if (disambiguation === "reject") return fitsBefore ? "repeated" : "skipped";
  return local - (disambiguation === "earlier" ? Math.max(before, after) : Math.min(before, after));
}
