// Options come from JSON as often as from typed code. `defineLayout` checks the ones that are passed on.

import { isObject, isString } from "../layout/keys.ts";
import { findEncoding } from "../text/encoding.ts";
import { show, showChoices } from "../text/show.ts";
import { optionError } from "./errors.ts";
import type { CopybookOptions } from "./options.ts";

export const LAYOUT_KEYS = [
  "rdw",
  "lengthFrom",
  "keepBytes",
  "length",
  "lengthCheck",
  "eol",
  "skipBytes",
  "skipTrailingBytes",
  "skipLines",
  "skipTrailingLines",
  "order",
  "defaults",
] as const;

const CHOICES: Record<string, readonly unknown[]> = {
  framing: ["lines", "fixed", "auto", "rdw"],
  floats: ["ieee", "hexfloat"],
  slide: [true, false],
  padded: [true, false],
  sync: ["ibm", "natural", "none"],
  pointerSize: [4, 8],
  national: ["utf-16be", "utf-16le", "dbcs"],
  nativeByteOrder: ["big", "little"],
  binarySize: ["2-4-8", "1-2-4-8", "1--8"],
  decimalMark: [".", ","],
  sourceFormat: ["fixed", "free"],
};

export function checkOptions(options: CopybookOptions): void {
  checkObject(options, "", [
    "encoding",
    "use",
    "records",
    "prefix",
    "fields",
    "copy",
    "replacing",
    ...Object.keys(CHOICES),
    ...LAYOUT_KEYS,
  ]);
  for (const [key, choices] of Object.entries(CHOICES)) {
    const value = options[key as keyof CopybookOptions];
    expect(value === undefined || choices.includes(value), key, showChoices(choices), value);
  }
  const { encoding, use, records, prefix = 0, fields = {}, copy, replacing = {} } = options;
  expect(Number.isInteger(prefix) && prefix >= 0 && prefix < 2 ** 16, "prefix", "a number of bytes", prefix);
  expect(
    isObject(fields) && Object.values(fields).every(isObject),
    "fields",
    "an object of field keys for each item",
    fields,
  );
  expect(copy === undefined || typeof copy === "function", "copy", "a function", copy);
  expect(isObject(replacing) && Object.values(replacing).every(isString), "replacing", "an object of texts", replacing);
  const known = encoding === undefined || (typeof encoding === "string" && findEncoding(encoding) !== undefined);
  expect(known, "encoding", 'an encoding such as "cp037" or "latin1"', encoding);
  checkList(use, "use", "names", isString);
  if (records === undefined) return;
  checkObject(records, "records");
  if (Object.keys(records).length === 0) throw optionError("records", "expected at least one record type");
  for (const [name, type] of Object.entries(records)) {
    checkObject(type, `records.${name}`, ["match", "use", "length"]);
    checkList(type.use, `records.${name}.use`, "names", isString);
    checkList(type.match, `records.${name}.match`, "conditions", (item) => isString(item) || isObject(item));
  }
}

function checkObject(value: unknown, path: string, keys?: readonly string[]): void {
  expect(isObject(value), path, "an object of options", value);
  const unknown = keys && Object.keys(value as object).find((key) => !keys.includes(key));
  if (unknown === undefined) return;
  throw optionError(path ? `${path}.${unknown}` : unknown, `unknown option; expected ${showChoices(keys!)}`);
}

function checkList(value: unknown, path: string, what: string, fits: (item: unknown) => boolean): void {
  expect(value === undefined || (Array.isArray(value) && [...value].every(fits)), path, `a list of ${what}`, value);
}

function expect(holds: boolean, path: string, expected: string, value: unknown): void {
  if (!holds) throw optionError(path, `expected ${expected}, found ${show(value)}`);
}
