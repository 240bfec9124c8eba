// Checks a FixedLengthUtil spec, for the reader, the writer and the native layout alike.

import type { Encoding } from "../../../text/encoding.ts";
import { show } from "../../../text/show.ts";
import type { Zone } from "../../../values/time/calendar.ts";
import type { QoreErrorCode } from "../errors.ts";
import { isNumberType, type NumberFormat, numberFormatOf } from "../numbers.ts";
import { ruleOf } from "../rules.ts";
import { Settings } from "../settings.ts";
import type { RecordDescription } from "../stepper.ts";
import type { FixedLengthField, FixedLengthRule } from "./types.ts";

export const INVALID_SPEC = "FIXED-LENGTH-UTIL-INVALID-SPEC";
const LONGEST_FIELD = 2 ** 24;

export interface Options {
  readonly eol: string | undefined;
  readonly encoding: Encoding | undefined;
  readonly lines: boolean;
  readonly ignoreEmpty: boolean | undefined;
  readonly zone: Zone | undefined;
  readonly mask: string | undefined;
  readonly numberFormat: NumberFormat | undefined;
  readonly truncate: boolean;
  readonly tabWidth: number | undefined;
}

/** How a value is converted, with the global options worked in. */
export interface Conversion extends Pick<Options, "zone" | "mask" | "numberFormat" | "truncate" | "tabWidth"> {
  readonly type: string;
  readonly length: number;
}

export interface FixedField extends Conversion {
  readonly name: string;
  readonly start: number;
  readonly rule: FixedLengthRule | undefined;
  readonly settings: Settings;
  /** What `transform` is given. */
  readonly hash: FixedLengthField & { readonly name: string };
}

export interface FixedType {
  readonly name: string;
  readonly length: number;
  readonly fields: readonly FixedField[];
  readonly rules: readonly FixedLengthRule[];
}

export function optionsOf(given: unknown, code: QoreErrorCode): Options {
  const options = new Settings(given ?? {}, "options", code);
  return {
    eol: options.lineEnd(),
    encoding: options.encoding(),
    lines: options.flag("lines") ?? false,
    ignoreEmpty: options.flag("ignore_empty"),
    zone: options.zone(),
    mask: options.text("date_format"),
    numberFormat: numberFormatOf(options, "number_format"),
    truncate: options.flag("truncate") ?? false,
    tabWidth: options.integer("tab2space", 0),
  };
}

export function conversionOf(field: Settings, options: Options): Conversion {
  const type = field.text("type") ?? "string";
  const length = field.integer("length", 1, true);
  if (length === undefined || length > LONGEST_FIELD) {
    throw field.error("length", `expected a length from 1 to ${LONGEST_FIELD}, found ${length ?? "none"}`);
  }
  const hasFormat = type === "float" || type === "number";
  return {
    type,
    length,
    zone: field.zone() ?? options.zone,
    mask: (type === "date" && field.text("format")) || options.mask,
    numberFormat: hasFormat ? numberFormatOf(field, "format") ?? options.numberFormat : undefined,
    truncate: field.flag("truncate") ?? options.truncate,
    tabWidth: field.integer("tab2space", 0) ?? options.tabWidth,
  };
}

export function typesOf(spec: unknown, options: Options): Map<string, FixedType> {
  const all = new Settings(spec, "", INVALID_SPEC);
  return new Map(all.keys.map((typeName) => {
    const record = all.hash(typeName);
    record.checkOrder();
    let length = 0;
    const fields = record.keys.map((name): FixedField => {
      const settings = record.hash(name);
      const conversion = conversionOf(settings, options);
      const start = length;
      length += conversion.length;
      const rule = ruleOf(settings);
      const given = Object.fromEntries(settings.keys.map((key) => [key, settings.get(key)]));
      const hash = { ...options.zone && { timezone: options.zone.name }, ...given, length: conversion.length, name };
      return { ...conversion, name, start, settings, hash, rule: rule && { ...rule, pos: start, len: hash.length } };
    });
    return [typeName, { name: typeName, length, fields, rules: fields.flatMap((field) => field.rule ?? []) }];
  }));
}

/** Every reader and writer has rows of `{ type, record }`. */
export function describeRows(): RecordDescription {
  return { type: { name: "type", type: "string" }, record: { name: "record", type: "hash" } };
}

export function paddingOf({ settings, type }: FixedField): { onLeft: boolean; filler: string } {
  const code = "FIXED-LENGTH-UTIL-PADDING-ERROR";
  const side = settings.get("padding") || (isNumberType(type) ? "left" : "right");
  if (side !== "left" && side !== "right") {
    throw settings.error("padding", `expected "left" or "right", found ${show(side)}`, code);
  }
  const filler = settings.get("padding_char") ?? " ";
  if (typeof filler !== "string" || !/^[^\r\n]$/u.test(filler)) {
    throw settings.error("padding_char", `expected one character, found ${show(filler)}`, code);
  }
  return { onLeft: side === "left", filler };
}

export function tabsAsBlanks(text: string, { tabWidth, length }: Conversion): string {
  // More spaces than the field holds would change nothing.
  return tabWidth === undefined ? text : text.replaceAll("\t", " ".repeat(Math.min(tabWidth, length + 1)));
}
