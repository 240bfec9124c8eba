// The names of months and weekdays in a language, from `Intl`.

import { UNMAPPED } from "../../text/codes.ts";
import type { Window } from "../../text/window.ts";

export const MONTH_NAMES: readonly string[] = /* @__PURE__ */
  "January February March April May June July August September October November December".split(" ");
export const WEEKDAY_NAMES: readonly string[] = /* @__PURE__ */
  "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

export type NamedPart = "month" | "weekday";
export type Locale = Readonly<Record<NamedPart, Names>>;

const SHORTEST_ABBREVIATION = 3;
const LONGEST_NAME = 100;
const MOST_LOCALES = 1000;
/** For text that begins a name, but is none. */
const NO_NAME = -1;

/** Exports drop accents and change case. */
function folded(text: string): string {
  return text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").replace(/\s/g, " ").toUpperCase();
}

export class Names {
  /** Short and long as in a date, then short and long as they stand alone. */
  readonly #forms: readonly (readonly string[])[];
  /** By every beginning of a name. */
  readonly #indexes = new Map<string, number>();

  constructor(forms: readonly (readonly string[])[], english: readonly string[]) {
    this.#forms = forms;
    const all = forms.flatMap((names) => names.map((name, index) => [folded(name).replace(/\.$/, ""), index] as const));
    // Versions of Intl, and other programs, cut a name at different places. So any cut counts that fits one name
    // alone, unless it is another in English, as "mar" for the Finnish November.
    const rivals = [...all, ...english.map((name, index) => [folded(name), index] as const)];
    for (const [name, index] of all) {
      for (let length = 1; length < name.length; length++) {
        const cut = name.slice(0, length);
        const isClear = length >= SHORTEST_ABBREVIATION && /^\p{L}+$/u.test(cut) &&
          rivals.every(([other, n]) => n === index || !other.startsWith(cut));
        this.#indexes.set(cut, isClear ? index : NO_NAME);
      }
    }
    for (const [name, index] of all) {
      this.#indexes.set(name, all.some(([other, n]) => other === name && n !== index) ? NO_NAME : index);
    }
  }

  /** The index of the longest name at `start`, or -1; and where it ends, before any point. */
  find(window: Window, start: number, end: number): [index: number, end: number] {
    let found: [number, number] = [NO_NAME, start];
    for (let stop = start + 1; stop <= end && stop - start <= LONGEST_NAME; stop++) {
      const text = window.slice(start, stop);
      const index = this.#indexes.get(folded(text));
      // In a byte view, the last character may not be whole yet.
      if (index === undefined && !text.endsWith(UNMAPPED)) break;
      if (index !== undefined && index !== NO_NAME) found = [index, stop];
    }
    return found;
  }

  spell(index: number, isLong: boolean, standsAlone: boolean): string {
    return this.#forms[(standsAlone ? 2 : 0) + (isLong ? 1 : 0)]![index]!;
  }
}

const locales = new Map<string, Locale>();

/** Undefined for a tag that `Intl` lacks, where it would fall back on the host's language. */
export function findLocale(tag: string): Locale | undefined {
  if (locales.has(tag)) return locales.get(tag);
  try {
    if (Intl.DateTimeFormat.supportedLocalesOf(tag).length === 0) return undefined;
  } catch {
    return undefined;
  }
  const locale = { month: namesOf(tag, "month", MONTH_NAMES), weekday: namesOf(tag, "weekday", WEEKDAY_NAMES) };
  if (locales.size < MOST_LOCALES) locales.set(tag, locale);
  return locale;
}

function namesOf(tag: string, part: NamedPart, english: readonly string[]): Names {
  // 7 January 2001 was a Sunday.
  const days = english.map((_, n) => part === "month" ? Date.UTC(2001, n) : Date.UTC(2001, 0, 7 + n));
  const inDate: string[][] = [];
  const alone = ["short", "long"].map((style) => {
    const formatWith = (more: Intl.DateTimeFormatOptions) =>
      new Intl.DateTimeFormat(tag, { ...more, [part]: style, timeZone: "UTC", calendar: "gregory" });
    const [single, whole] = [formatWith({}), formatWith({ year: "numeric", month: "long", day: "numeric" })];
    const names = days.map((day) => single.format(day));
    inDate.push(days.map((day, n) => {
      const name = whole.formatToParts(day).find(({ type }) => type === part)?.value ?? "";
      // Some languages have a number there.
      return /\p{L}/u.test(name) ? name : names[n]!;
    }));
    return names;
  });
  return new Names([...inDate, ...alone], english);
}
