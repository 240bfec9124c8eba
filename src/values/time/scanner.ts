// Finds the date and time in char codes: by a pattern, or as ISO 8601.

import { codeOf, COMMA, isDigit, MINUS, PLUS, POINT, skipBlanks, SPACE, ZERO } from "../../text/codes.ts";
import type { Window } from "../../text/window.ts";
import type { Field } from "../field.ts";
import { POWERS_OF_TEN } from "../number/decimal.ts";
import { daysInMonth, Moment, yearFromPivot, type Zone } from "./calendar.ts";
import { type Locale, MONTH_NAMES, type NamedPart, WEEKDAY_NAMES } from "./names.ts";
import type { Pattern, Token } from "./pattern.ts";
import { abbreviatedZone, findZone, fixedZone, UTC } from "./zone.ts";

const COLON = 0x3a;
const LOWER_CASE = 0x20;
const LONGER_ABBREVIATIONS: Record<string, string[]> = {
  September: ["Sept"],
  Tuesday: ["Tues"],
  Thursday: ["Thurs", "Thur"],
};

/** Steps through the codes of one value. A step that fails sets `failed`, and later steps do no harm. */
export class MomentScanner {
  readonly moment: Moment = new Moment();
  at: number;
  failed = false;
  readonly #window: Window;
  readonly #end: number;
  readonly #locale: Locale | undefined;

  constructor(window: Window, start: number, end: number, field?: Pick<Field, "locale" | "endOfDay">) {
    this.#locale = field?.locale;
    this.moment.mayEndDay = field?.endOfDay ?? false;
    this.#window = window;
    this.at = start;
    this.#end = end;
  }

  /** The moment, if every step worked, all codes are used up and the calendar has it. */
  get result(): Moment | undefined {
    return !this.failed && this.at === this.#end && this.moment.exists ? this.moment : undefined;
  }

  /** The next code, or -1. */
  peek(): number {
    return this.at < this.#end ? this.#window.codes[this.at]! : -1;
  }

  take(code: number): boolean {
    const found = this.peek() === code;
    if (found) this.at++;
    return found;
  }

  expect(holds: boolean): void {
    if (!holds) this.failed = true;
  }

  number(min: number, max: number): number {
    const { codes } = this.#window;
    const stop = Math.min(this.at + max, this.#end);
    let value = 0;
    let at = this.at;
    for (; at < stop && isDigit(codes[at]!); at++) value = value * 10 + (codes[at]! - ZERO);
    this.expect(at - this.at >= min);
    this.at = at;
    return value;
  }

  #fraction(min: number, max: number): void {
    const start = this.at;
    this.moment.nanosecond = this.number(min, max) * POWERS_OF_TEN[9 - (this.at - start)]!;
  }

  /** Takes the word in any case, if it comes next. */
  #word(word: string, length = word.length): boolean {
    if (this.at + length > this.#end) return false;
    for (let i = 0; i < length; i++) {
      if ((this.#window.codes[this.at + i]! | LOWER_CASE) !== (word.charCodeAt(i) | LOWER_CASE)) return false;
    }
    this.at += length;
    return true;
  }

  /** The index of the name, long or short, that comes next; or -1. `next` is the token after it. */
  name(part: NamedPart, next?: Token): number {
    if (!this.#locale) {
      return (part === "month" ? MONTH_NAMES : WEEKDAY_NAMES).findIndex((name) =>
        this.#word(name) || LONGER_ABBREVIATIONS[name]?.some((short) => this.#word(short)) || this.#word(name, 3)
      );
    }
    const [index, end] = this.#locale[part].find(this.#window, this.at, this.#end);
    this.at = end;
    // The point of a short name may be the pattern's too.
    if (index >= 0 && this.take(POINT) && next?.text.startsWith(".") && this.peek() !== POINT) this.at--;
    return index;
  }

  #literal(text: string): void {
    const window = this.#window;
    if (text === " ") {
      const start = this.at;
      this.at = skipBlanks(window.codes, start, this.#end);
      return this.expect(this.at > start);
    }
    if (text.length === 1 && codeOf(text.charCodeAt(0), false) < 0x7f) {
      return this.expect(this.take(codeOf(text.charCodeAt(0), false)));
    }
    // In a byte view, a character takes up to four indexes.
    let stop = this.at + text.length;
    const longest = Math.min(this.#end, window.byteView ? this.at + text.length * 4 : stop);
    while (stop <= longest && window.slice(this.at, stop) !== text) stop++;
    this.expect(stop <= longest);
    this.at = Math.min(stop, this.#end);
  }

  /** After `GMT`, the hour needs no leading zero. */
  #offset(afterName = false): Zone {
    if (afterName ? this.peek() !== PLUS && this.peek() !== MINUS : this.#word("Z")) return UTC;
    const sign = this.take(MINUS) ? -1 : 1;
    this.expect(sign < 0 || this.take(PLUS));
    const hours = this.number(afterName ? 1 : 2, 2);
    const minutes = this.take(COLON) || isDigit(this.peek()) ? this.number(2, 2) : 0;
    this.expect(hours < 24 && minutes < 60);
    return fixedZone(sign * (hours * 3600 + minutes * 60));
  }

  #zoneName(next: Token | undefined): Zone | undefined {
    const rest = this.#window.text.slice(this.at, Math.min(this.#end, this.at + 64));
    const name = /^[A-Za-z]+(\/[\w+-]+)*/.exec(rest)?.[0] ?? "";
    this.at += name.length;
    if (/^(UTC|GMT)$/.test(name) && (!next || next.text === " ")) return this.#offset(true);
    const zone = /\/|^(UTC|GMT|Z)$/.test(name) ? findZone(name) : abbreviatedZone(name);
    this.expect(zone !== undefined);
    return zone;
  }

  /** 12 after noon, 0 before it, or -1 if neither AM nor PM comes next. */
  #meridiem(): number {
    return this.#word("PM") ? 12 : this.#word("AM") ? 0 : -1;
  }

  pattern({ tokens }: Pattern, pivot: number): this {
    const { moment } = this;
    const indirect: Partial<Record<Token["part"], number>> = {};
    let hasIndirect = false;
    for (let n = 0; n < tokens.length; n++) {
      const { part, min, text } = tokens[n]!;
      const max = min < tokens[n]!.max ? this.#room(tokens, n) : min;
      if (part === "literal") this.#literal(text);
      else if (part === "year") moment.year = this.number(min, max);
      else if (part === "month") moment.month = this.number(min, max);
      else if (part === "day") moment.day = this.number(min, max);
      else if (part === "hour") moment.hour = this.number(min, max);
      else if (part === "minute") moment.minute = this.number(min, max);
      else if (part === "second") moment.second = this.number(min, max);
      else if (part === "fraction") this.#fraction(min, max);
      else if (part === "monthName") this.expect((moment.month = this.name("month", tokens[n + 1]) + 1) > 0);
      else if (part === "offset") moment.zone = this.#offset();
      else if (part === "zoneName") moment.zone = this.#zoneName(tokens[n + 1]) ?? UTC;
      else {
        hasIndirect = true;
        if (part === "meridiem") indirect.meridiem = this.#meridiem();
        else if (part === "weekdayName") indirect.weekday = this.name("weekday", tokens[n + 1]);
        else if (part === "century" && max === 1) indirect.century = this.number(1, 1) + 19;
        else indirect[part] = (part === "epoch" && this.take(MINUS) ? -1 : 1) * this.number(min, max);
      }
    }
    if (hasIndirect) this.#resolve(indirect, tokens, pivot);
    return this;
  }

  /** The most digits that a token of one or two may take, where other numbers touch it. */
  #room(tokens: readonly Token[], n: number): number {
    const { min, max } = tokens[n]!;
    if (max === 2 && tokens[n - 1]?.max && this.take(SPACE)) return 1;
    let [least, most] = [0, 0];
    for (let later = n + 1; tokens[later]?.max; later++) {
      [least, most] = [least + tokens[later]!.min, most + tokens[later]!.max];
    }
    if (most === 0) return max;
    const { codes } = this.#window;
    let run = 0;
    while (this.at + run < this.#end && isDigit(codes[this.at + run]!)) run++;
    if (least < most && codes[this.at + run] === SPACE && this.at + run < this.#end) return max;
    // 111 may be 1 and 11, or 11 and 1.
    this.expect(least === most || run === min + least || run >= max + most);
    return Math.max(Math.min(max, run - least), min);
  }

  /** Works in the parts that mean something only together with others. */
  #resolve(indirect: Partial<Record<Token["part"], number>>, tokens: readonly Token[], pivot: number): void {
    const { moment } = this;
    const { shortYear, century, dayOfYear, hour12, meridiem, weekday, epoch } = indirect;
    if (shortYear !== undefined) {
      moment.year = century === undefined ? yearFromPivot(shortYear, pivot) : century * 100 + shortYear;
    }
    if (dayOfYear !== undefined) {
      let month = 1;
      let day = dayOfYear;
      while (month <= 12 && day > daysInMonth(moment.year, month)) day -= daysInMonth(moment.year, month++);
      this.expect(!tokens.some((token) => token.part === "day") || (moment.month === month && moment.day === day));
      moment.month = month;
      moment.day = day;
    }
    if (hour12 !== undefined) this.#twelveHours(hour12, meridiem ?? -1);
    else if (meridiem !== undefined) this.expect(meridiem === (moment.hour < 12 ? 0 : 12));
    if (epoch !== undefined) {
      // The minus is the fraction's too.
      const borrows = moment.nanosecond > 0 && (epoch < 0 || Object.is(epoch, -0));
      const instant = borrows ? Moment.at(epoch - 1, 1e9 - moment.nanosecond) : Moment.at(epoch, moment.nanosecond);
      Object.assign(moment, instant, { zone: UTC });
    }
    if (weekday !== undefined) this.expect(weekday <= 7 && weekday % 7 === moment.weekday);
  }

  #twelveHours(hour: number, meridiem: number): void {
    this.expect(hour >= 1 && hour <= 12 && meridiem >= 0);
    this.moment.hour = hour % 12 + meridiem;
  }

  /** `2014-12-31` or `20141231`. */
  isoDay(): this {
    this.moment.year = this.number(4, 4);
    const extended = this.take(MINUS);
    this.moment.month = this.number(2, 2);
    this.expect(!extended || this.take(MINUS));
    this.moment.day = this.number(2, 2);
    return this;
  }

  /** `14:30`, `14:30:00.25` or `143000`; with `spellings` also `2:30 PM`. */
  clock(spellings: boolean): this {
    const { moment } = this;
    const start = this.at;
    moment.hour = this.number(1, 2);
    const extended = this.take(COLON);
    this.expect(extended || this.at - start === 2);
    moment.minute = this.number(2, 2);
    if (extended ? this.take(COLON) : isDigit(this.peek())) {
      moment.second = this.number(2, 2);
      if (this.take(POINT) || this.take(COMMA)) this.#fraction(1, 9);
    }
    if (spellings && this.at < this.#end) {
      const beforeSpace = this.at;
      this.take(SPACE);
      const meridiem = this.#meridiem();
      if (meridiem < 0) this.at = beforeSpace;
      else this.#twelveHours(moment.hour, meridiem);
    }
    return this;
  }

  /** What may follow a day: nothing, or a time of day and perhaps an offset. */
  afterDay(spellings: boolean): this {
    if (this.at === this.#end || this.failed) return this;
    if (spellings) this.take(COMMA);
    this.expect(this.#word("T") || this.take(SPACE) || isDigit(this.peek()));
    this.clock(spellings);
    if (this.at === this.#end) return this;
    this.take(SPACE);
    this.moment.zone = this.#offset(this.#word("UTC") || this.#word("GMT"));
    return this;
  }
}
