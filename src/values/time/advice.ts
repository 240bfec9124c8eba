// What to say of text that is no date or time.

import { Fault, type Hint } from "../../spec/fault.ts";
import { show } from "../../text/show.ts";
import { commonHint, ifMissing, LONGEST_ADVISED } from "../advice.ts";
import type { Field } from "../field.ts";
import { MONTH_NAMES } from "./names.ts";
import type { Token } from "./pattern.ts";
import { isSerial } from "./serial.ts";

/** Text is `wellFormed` if it has the field's form, but the calendar lacks it. A form that `isDetected` has no name. */
export function notAMoment(field: Field, text: string, wellFormed: boolean, isDetected?: boolean): Fault {
  const what = { date: "a date", time: "a time" }[field.type as string] ?? "a date and time";
  const form = field.pattern
    ? ` as ${show(field.pattern.source)}`
    : field.serial
    ? " as a serial number"
    : isDetected
    ? ""
    : " in ISO 8601";
  const [why, hint] = text.length > LONGEST_ADVISED ? [""] : explained(field, text, wellFormed);
  return new Fault("type", [what + form, show(text) + why]).with(hint);
}

function explained(field: Field, text: string, wellFormed: boolean): [why: string, hint?: Hint | undefined] {
  const common = commonHint(field, text);
  const lacking = ", which does not exist";
  if (common) return ["", common];
  if (field.serial && isSerial(text)) return [lacking];
  if (/^9{2,}(\W99+)*$/.test(text) || (field.type !== "time" && /^0[0\WT]*$/.test(text))) {
    return ["", ifMissing(field, text)];
  }
  const endsDay = /(^|[ T]|^\d{6,8})24[:.]?00([:.]?00)?(\.0+)?(?![:.]?\d)/.test(text) &&
    (wellFormed || /24:00/.test(text));
  if (field.type !== "date" && !field.endOfDay && endsDay) {
    return [lacking, ['"endOfDay" would read 24:00 as the day\'s end', { "field.endOfDay": true }]];
  }
  return wellFormed ? [lacking] : ["", /\d/.test(text) ? formHint(field, text) : undefined];
}

function formHint({ type, pattern, serial, locale }: Field, text: string): Hint {
  const has = (part: Token["part"]) => pattern?.tokens.some((token) => token.part === part);
  if (type === "datetime" && (!pattern || has("epoch")) && /^-?\d{12,19}$/.test(text)) {
    const digits = text.length < 15 ? 3 : text.length < 18 ? 6 : 9;
    const [unit, meant] = [["milli", "micro", "nano"][digits / 3 - 1], `%s%${digits}N`];
    return [`if it counts ${unit}seconds since 1970, set "pattern": "${meant}"`, { "field.pattern": meant }];
  }
  if (!pattern && !serial && (type === "time" ? /^0\.\d{3,}$/ : /^\d{5}(\.\d+)?$/).test(text)) {
    return [
      'if it is a spreadsheet\'s serial number, set "serial" to 1900, or to 1904 if the workbook counts from then',
      { "field.serial": undefined },
    ];
  }
  const zone = type === "datetime" && (!pattern || has("zoneName")) &&
    /:\d\d.* ([A-Z]{2,4}T)\b(?![-+]\d)/.exec(text)?.[1];
  if (zone) {
    return [`a "timeZone" must say what ${zone} means, with '${zone}' in quotes in the "pattern"`, {
      "field.timeZone": undefined,
      "field.pattern": undefined,
    }];
  }
  const isEnglish = MONTH_NAMES.some((name) =>
    new RegExp(`(?<!\\p{L})${name.slice(0, 3)}(${name.slice(3)}|t)?(?!\\p{L})`, "iu").test(text)
  );
  if (type !== "time" && (!pattern || has("monthName")) && !locale && !isEnglish && /\p{L}{3}/u.test(text)) {
    return ['if it has the name of a month, set "locale" to its language', { "field.locale": undefined }];
  }
  return ['the "pattern" must say how it is written', { "field.pattern": undefined }];
}
