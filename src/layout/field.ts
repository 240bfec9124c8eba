// Settles how one value is read and written.

import { LayoutError } from "../spec/errors.ts";
import { asFault } from "../spec/fault.ts";
import type { FieldDefaults } from "../spec/field.ts";
import { wordsOf } from "../spec/messages.ts";
import type { LayoutWarner } from "../spec/warnings.ts";
import { isBlank, trimBlanks } from "../text/codes.ts";
import { show } from "../text/show.ts";
import { checkValue, codecOf } from "../values/codecs.ts";
import { type Field, type FieldType, isNumberType } from "../values/field.ts";
import { findLocale } from "../values/time/names.ts";
import {
  compilePattern,
  dayLayoutOf,
  ISO_DAY,
  type Pattern,
  patternProblem,
  unswapped,
} from "../values/time/pattern.ts";
import { findZone, zoneMeant } from "../values/time/zone.ts";
import { isWide } from "../values/wide_text.ts";
import { type AnyField, misfit } from "./field_keys.ts";
import { pathTo } from "./keys.ts";
import { nullsOf } from "./nulls.ts";
import { checkNumber, hasFragileValue, numberForm } from "./number_field.ts";

/** What the fields of one layout share. */
export interface FieldContext {
  readonly csv: boolean;
  readonly defaults: FieldDefaults;
  /** Every field so far, by id. */
  readonly fields: Field[];
  /** The layout's `strict`. */
  readonly strict?: boolean;
  readonly warn?: LayoutWarner;
  /** The characters of the layout's encoding by byte, if that is EBCDIC. */
  readonly ebcdicPage?: string | undefined;
}

/** Keys that do not go together: a default gives way to the field's own. */
const RIVALS: Readonly<Record<string, readonly string[]>> = {
  serial: ["pattern"],
  pattern: ["serial"],
  sign: ["positive", "negative"],
  positive: ["sign", "picture"],
  negative: ["sign", "picture"],
  suffix: ["picture"],
  blank: ["optional"],
  optional: ["blank"],
  powerOfTen: ["picture", "decimalsFrom", "total", "sequence"],
};

export function resolveField(own: AnyField, width: number, path: string, context: FieldContext): Field {
  const type = own.type ?? context.defaults.type ?? "string";
  const isNumber = isNumberType(type);
  const storage = own.storage ?? (isNumber ? context.defaults.storage : undefined) ?? "text";
  for (const key of Object.keys(own)) {
    const needed = misfit(key, type, storage);
    if (needed) throw new LayoutError(pathTo(path, key), `found a key that only fits ${needed}; the type is "${type}"`);
  }
  const spec: AnyField = { ...fittingDefaults(own, type, storage, context.defaults), ...own };
  const refuse = (key: string, problem: string): never => {
    throw new LayoutError(pathTo(path, key), problem);
  };
  const { pad = " ", trim = "both", groupMark } = spec;
  const alignRight = spec.align ? spec.align === "right" : isNumber;
  for (const [key, rivals] of Object.entries(RIVALS)) {
    const rival = key in spec && rivals.find((other) => other in spec);
    if (rival) refuse(key, `found a key that does not go with "${rival}"`);
  }
  if (isNumber) checkNumber(spec, type, width, refuse);
  if (/[\r\n]/.test(pad)) refuse("pad", "expected no line break");
  if (isNumber && /[\d.,+-]/.test(pad) && !(pad === "0" && alignRight)) {
    refuse("pad", `found ${show(pad)}, which could not be told from the number; zeros need "align": "right"`);
  }
  const clash = spec.true?.find((text) => spec.false?.includes(text));
  if (clash !== undefined) refuse("false", `found ${show(clash)}, which "true" lists too`);
  const isLocal = spec.as === "local";
  if (isLocal && own.timeZone) refuse("timeZone", 'found a key that does not go with "as": "local"');
  const [pattern, ...otherPatterns] = [spec.pattern ?? []].flat().map((source) => {
    const compiled = compilePattern(source, pathTo(path, "pattern"));
    const problem = patternProblem(compiled, type, isLocal);
    const meant = unswapped(compiled);
    if (meant) {
      const doubt = `found the month and the minute swapped in ${show(source)}; the pattern that is meant is ${
        show(meant)
      }`;
      context.warn?.("layout", pathTo(path, "pattern"), doubt, true);
    }
    return problem ? refuse("pattern", `cannot read a ${type} by ${show(source)} as ${problem}`) : compiled;
  });
  const impliedMark = groupMark === "." ? "," : groupMark === "," || !context.csv ? "." : undefined;
  const strict = spec.strict === "value"
    ? !!context.strict || (isNumber && hasFragileValue(spec, storage))
    : spec.strict ?? context.strict ?? false;

  const [formulaText, fullWidth] = [context.csv && !!spec.formulaText, !!spec.fullWidth];

  const field: Field = {
    id: context.fields.length,
    name: path.replace(/^records\.|\bfields\./g, ""),
    // The fast paths know `as` only for instants.
    keys: [...Object.keys(spec), ...isLocal ? ["as.local"] : []],
    path,
    type,
    codec: codecOf({ type, storage, formulaText, fullWidth }),
    width,
    spellings: context.csv,
    strict,
    optional: !!(spec.optional || spec.mayBeAbsent),
    mayBeAbsent: spec.mayBeAbsent ?? false,
    ...nullsOf(spec, !!own.nulls, type, storage, pathTo(path, "nulls")),
    trimStart: trim === "both" || trim === "start",
    trimEnd: trim === "both" || trim === "end",
    alignRight,
    pad,
    stripsPad: !isBlank(pad.charCodeAt(0)) && !(isNumber && pad === "0"),
    default: spec.default,
    truncate: spec.truncate ?? false,
    values: spec.values && new Set(spec.values),
    formulaText,
    fullWidth,
    impliedDecimals: spec.impliedDecimals,
    decimals: spec.decimals,
    powerOfTen: spec.powerOfTen ?? 0,
    blank: spec.blank,
    mayBeCut: spec.mayBeCut ?? false,
    decimalMark: spec.decimalMark ?? impliedMark,
    groupMark,
    currency: spec.currency,
    suffix: spec.suffix,
    picture: spec.picture,
    sign: spec.sign,
    ...numberForm(spec, type, context.csv, strict),
    nonFinite: spec.nonFinite ?? false,
    exponent: spec.exponent,
    ebcdicPage: context.ebcdicPage,
    overpunch: spec.overpunch,
    storage,
    littleEndian: spec.byteOrder === "little",
    round: spec.round ?? false,
    trueTexts: spec.true?.map(trimBlanks),
    falseTexts: spec.false?.map(trimBlanks),
    pattern,
    dayLayout: dayLayoutFor(type, pattern),
    otherPatterns,
    pivot: spec.pivot ?? 1969,
    hasPivot: spec.pivot !== undefined,
    locale: spec.locale === undefined ? undefined : findLocale(spec.locale) ??
      refuse("locale", `expected a language that Intl knows, such as "fr" or "pt-BR", found ${show(spec.locale)}`),
    serial: spec.serial,
    endOfDay: spec.endOfDay ?? false,
    zone: findZone(!isLocal && spec.timeZone || "UTC") ??
      refuse("timeZone", `expected an IANA time zone or an offset, found ${show(spec.timeZone)}`),
    as: spec.as ?? "date",
    disambiguation: spec.disambiguation ?? "reject",
  };
  checkStored(field, refuse);
  doubtZone(field, pathTo("timeZone" in own ? path : "defaults", "timeZone"), context);
  const words = [own.values ?? [], own.true ?? [], own.false ?? []].flat().map(trimBlanks);
  const tooWide = words.find((word) => /^[ -~]*$/.test(word) && word.length > width);
  if (tooWide) context.warn?.("layout", path, `found ${show(tooWide)}, which is wider than the field`, true);
  doubtDefault(field, pathTo(path, "default"), context);
  context.fields.push(field);
  return field;
}

function checkStored(
  { type, storage, width, nulls, pattern }: Field,
  refuse: (key: string, why: string) => never,
): void {
  if (storage === "text") return;
  if (isWide(storage)) return width % 2 === 0 ? undefined : refuse("width", `expected an even number, found ${width}`);
  const odd = nulls.find((text) => text.length !== width * 2 || /[^0-9A-F]/.test(text));
  if (odd !== undefined) {
    refuse("nulls", `expected ${width} bytes in hexadecimal, such as "${"FF".repeat(width)}", found ${show(odd)}`);
  }
  const isDigits = pattern?.tokens.every(({ min, max, text }) => max ? min === max : /^\d+$/.test(text));
  if (!isNumberType(type) && !(isDigits && width <= 32)) {
    refuse("pattern", `expected digits alone with "${storage}" storage`);
  }
}

/** Tells once for the layout which zone an abbreviation was taken for. */
function doubtZone({ zone, strict }: Field, path: string, { fields, warn }: FieldContext): void {
  const meant = zoneMeant(zone);
  if (!meant || (!strict && fields.findLast((other) => other.zone === zone))) return;
  const problem = `found ${show(zone.name)}, which has several meanings and is taken for ${meant}; ` +
    'set "timeZone" to a name such as "Europe/London" or to an offset';
  if (strict) throw new LayoutError(path, problem);
  warn?.("time-zone", path, problem);
}

function doubtDefault(field: Field, path: string, { warn }: FieldContext): void {
  try {
    if (field.default !== undefined) checkValue(field, field.default);
  } catch (caught) {
    warn?.("layout", path, `found a default that its field cannot write: ${wordsOf(asFault(caught))}`);
  }
}

function dayLayoutFor(type: FieldType, pattern: Pattern | undefined): Field["dayLayout"] {
  if (pattern) return dayLayoutOf(pattern);
  return type === "date" ? ISO_DAY : undefined;
}

function fittingDefaults(own: AnyField, type: FieldType, storage: string, defaults: FieldDefaults): FieldDefaults {
  const fits = (key: string, value: unknown): boolean => {
    if (misfit(key, type, storage) || RIVALS[key]?.some((rival) => rival in own)) return false;
    if (key === "nulls" || key === "storage") return key === "nulls" ? storage === "text" : isNumberType(type);
    if (key === "suffix") return !own.sign?.endsWith("overpunch");
    if (key === "pad") return isNumberType(type) && !(value === "0" && (own.align ?? defaults.align) === "left");
    if (key === "pattern") {
      return [value as string].flat().every((one) => !patternProblem(compilePattern(one, "defaults.pattern"), type));
    }
    if (key === "sign") return storage === "text" || value === "none";
    if (key === "decimalMark") return value !== own.groupMark;
    if (key === "groupMark") return value !== own.decimalMark;
    if (key !== "impliedDecimals" && key !== "decimals") return true;
    const hasOwn = "impliedDecimals" in own || "decimals" in own || "decimalsFrom" in own;
    return (type === "float" || type === "decimal") && !hasOwn;
  };
  return Object.fromEntries(Object.entries(defaults).filter(([key, value]) => fits(key, value)));
}
