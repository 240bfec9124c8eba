// What to say of text that is no date or time.

import { commonAdvice, IF_MISSING, LONGEST_ADVISED } from "../advice.ts";
import type { Field } from "../field.ts";
import { MONTH_NAMES } from "./names.ts";
import type { Token } from "./pattern.ts";
import { isSerial } from "./serial.ts";

/** The end of a message. Text is `wellFormed` if it has the field's form, but the calendar lacks it. */
export function timeAdvice(field: Field, text: string, wellFormed: boolean): string {
  if (text.length > LONGEST_ADVISED) return "";
  const { type, pattern } = field;
  const has = (part: Token["part"]) => pattern?.tokens.some((token) => token.part === part);
  const common = commonAdvice(field, text);
  if (common) return common;
  if (field.serial && isSerial(text)) return `, which is no such serial number of the ${field.serial} system`;
  if (/^9{2,}(\W99+)*$/.test(text) || (type !== "time" && /^0[0\WT]*$/.test(text))) return IF_MISSING;
  if (type !== "date" && !field.endOfDay && /(^|[ T]|^\d{6,8})24[:.]?00([:.]?00)?(\.0+)?(?![:.]?\d)/.test(text)) {
    if (wellFormed || /24:00/.test(text)) {
      return ', which does not exist; "endOfDay" would read 24:00 as the day\'s end';
    }
  }
  if (wellFormed) return ", which does not exist";
  if (!/\d/.test(text)) return "";
  if (type === "datetime" && (!pattern || has("epoch")) && /^-?\d{12,19}$/.test(text)) {
    const digits = text.length < 15 ? 3 : text.length < 18 ? 6 : 9;
    const unit = ["milli", "micro", "nano"][digits / 3 - 1];
    return `; if it counts ${unit}seconds since 1970, set "pattern": "%s%${digits}N"`;
  }
  if (!pattern && !field.serial && (type === "time" ? /^0\.\d{3,}$/ : /^\d{5}(\.\d+)?$/).test(text)) {
    return '; if it is a spreadsheet\'s serial number, set "serial" to 1900, or to 1904 if the workbook counts from then';
  }
  const zone = type === "datetime" && (!pattern || has("zoneName")) && /:\d\d.* ([A-Z]{2,4}T)\b/.exec(text)?.[1];
  if (zone) return `; a "timeZone" must say what ${zone} means, with '${zone}' in quotes in the "pattern"`;
  const isEnglish = MONTH_NAMES.some((name) =>
    new RegExp(`(?<!\\p{L})${name.slice(0, 3)}(${name.slice(3)})?(?!\\p{L})`, "iu").test(text)
  );
  if (type !== "time" && (!pattern || has("monthName")) && !field.locale && !isEnglish && /\p{L}{3}/u.test(text)) {
    return '; if it has the name of a month, set "locale" to its language';
  }
  return `; the "pattern" must say how it is written`;
}
