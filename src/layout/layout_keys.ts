// The keys of a layout, and those that contradict each other.

import { LayoutError } from "../spec/errors.ts";
import type { CsvSpec, FixedSpec, LayoutSpec } from "../spec/layout.ts";
import { show } from "../text/show.ts";
import {
  BOOLEAN,
  CHARACTER,
  checkKeys,
  either,
  FUNCTION,
  integer,
  OBJECT,
  oneOf,
  refuseKeys,
  REGEX,
  type Rules,
  SOME_STRINGS,
  TEXT,
} from "./keys.ts";
import type { CsvPlan, FixedPlan } from "./plan.ts";

export function layoutKeys(): Record<"common" | "fixed" | "csv", Rules> {
  const fixed = {
    length: integer(1),
    unit: oneOf("char", "byte", "grapheme", "narrow"),
    framing: oneOf("lines", "fixed", "auto", "rdw"),
    rdw: OBJECT,
    lengthFrom: OBJECT,
    blankTail: BOOLEAN,
    skipBytes: integer(0),
    skipTrailingBytes: integer(0, 2 ** 24),
    tabStops: integer(1, 256),
    characters: TEXT,
    keepBytes: BOOLEAN,
    trimLines: BOOLEAN,
  };
  const csv = {
    header: either(BOOLEAN, SOME_STRINGS),
    duplicateHeaders: oneOf("error", "rename"),
    emptyHeaders: oneOf("error", "number"),
    skipLinesAfterHeader: integer(0),
    delimiter: TEXT,
    maxCells: integer(1),
    mergeDelimiters: BOOLEAN,
    terminator: TEXT,
    continuation: TEXT,
    quotedNulls: BOOLEAN,
    quote: either(CHARACTER, oneOf("")),
    escape: CHARACTER,
    escapeOnlyQuotes: BOOLEAN,
    escapeSequences: BOOLEAN,
    multiline: BOOLEAN,
    quoteAll: either(BOOLEAN, oneOf("text")),
    trailingDelimiter: BOOLEAN,
    escapeFormulas: either(BOOLEAN, oneOf("round-trip")),
  };
  const common: Rules = {
    $schema: TEXT,
    format: oneOf("fixed", "csv"),
    fields: OBJECT,
    records: OBJECT,
    defaults: OBJECT,
    rules: ["a list of rules", Array.isArray],
    padding: OBJECT,
    strict: BOOLEAN,
    encoding: TEXT,
    bom: BOOLEAN,
    eol: TEXT,
    newline: oneOf("\n", "\r\n", "\r"),
    finalEol: BOOLEAN,
    skipLines: integer(0),
    skipTrailingLines: integer(0),
    comment: TEXT,
    skipPattern: REGEX,
    skipRepeatedHeaders: BOOLEAN,
    skipBlankLines: BOOLEAN,
    lengthCheck: oneOf("blanks", "exact", "at-most", "none"),
    order: TEXT,
    identify: FUNCTION,
    checkTransition: FUNCTION,
  };
  return { common, fixed, csv };
}

export function checkLayoutKeys(given: unknown): LayoutSpec {
  const { common, fixed, csv } = layoutKeys();
  const spec = checkKeys<LayoutSpec>(given, "", { ...common, ...fixed, ...csv });
  if (!spec.format) throw new LayoutError("format", 'expected "fixed" or "csv", found none');
  const isCsv = spec.format === "csv";
  refuseKeys(spec, "", Object.keys(isCsv ? fixed : csv), `only fits "format": "${isCsv ? "fixed" : "csv"}"`);
  if (spec.records) refuseKeys(spec, "", ["fields"], 'does not go with "records"');
  else refuseKeys(spec, "", ["order", "identify", "checkTransition", "padding"], 'needs "records"');
  if (!spec.records && (spec.fields ? Object.keys(spec.fields).length === 0 : !isCsv)) {
    throw new LayoutError("fields", 'expected at least one field, or "records"');
  }
  if (spec.eol) refuseKeys(spec, "", ["newline"], 'does not go with "eol"');
  if (/[\r\n]/.test(spec.comment ?? "")) throw new LayoutError("comment", "expected no line break");
  return spec;
}

export function checkFixedPlan(spec: FixedSpec, plan: FixedPlan): void {
  const { framing, unit, encoding, types } = plan;
  if (framing !== "rdw") refuseKeys(spec, "", ["rdw"], 'needs "framing": "rdw"');
  if (framing !== "fixed") refuseKeys(spec, "", ["lengthFrom"], 'needs "framing": "fixed"');
  if (plan.fields.some((field) => field.storage === "dbcs") && encoding?.kind !== "multi-byte") {
    throw new LayoutError("encoding", 'expected one with two-byte characters, such as "cp939", for "storage": "dbcs"');
  }
  if (unit !== "byte" && (plan.binary || framing === "rdw")) {
    const cause = plan.binary ? '"storage" other than text' : '"framing": "rdw"';
    throw new LayoutError("unit", `expected "byte" with ${cause}, found "${unit}"`);
  }
  if (unit === "byte" && (encoding?.kind === "utf-16" || encoding?.name === "iso-2022-jp")) {
    throw new LayoutError("unit", `expected "char" with ${encoding.name}, whose bytes mean nothing on their own`);
  }
  const needsLines = ["skipLines", "skipTrailingLines", "comment", "tabStops", "skipPattern", "skipRepeatedHeaders"];
  if (!plan.hasLines) {
    refuseKeys(
      spec,
      "",
      ["eol", "newline", "finalEol", "trimLines", ...needsLines],
      `needs lines; the framing is "${framing}"`,
    );
    if (spec.bom) throw new LayoutError("bom", `found a key that needs lines; the framing is "${framing}"`);
    if (encoding?.name === "iso-2022-jp") throw new LayoutError("encoding", "found an encoding that needs lines");
  } else if (plan.binary) {
    refuseKeys(spec, "", needsLines.slice(1), 'does not go with "storage" other than text');
  }
  if (plan.binary) refuseKeys(spec, "", ["characters", "trimLines"], 'does not go with "storage" other than text');
  if (spec.trimLines && plan.lengthCheck === "exact") {
    throw new LayoutError("trimLines", 'found a key that does not go with "lengthCheck": "exact"');
  }
  if (plan.tabStops && plan.fields.some((field) => field.pad === "\t")) {
    throw new LayoutError("tabStops", 'found a key that does not go with a tab as "pad"');
  }
  if (framing === "auto") refuseKeys(spec, "", ["skipTrailingLines"], 'needs lines; the framing is "auto"');
  const endless = types.find((type) => type.length === Infinity);
  if (
    endless && !plan.lengthFrom && (framing === "fixed" || framing === "auto" || (plan.binary && framing === "lines"))
  ) {
    const path = endless.name === undefined ? "length" : `records.${endless.name}.length`;
    throw new LayoutError(path, "expected a length, since nothing else says where such a record ends");
  }
}

export function checkCsvPlan(spec: CsvSpec, plan: CsvPlan): void {
  const { delimiter, quote, escape, eol, header, terminator, continuation } = plan;
  const isPlain = delimiter && !(quote || escape || header || plan.mergeDelimiters || spec.maxCells);
  if (plan.hasParts && !(isPlain && plan.types.length > 0)) {
    const key = terminator ? "terminator" : continuation ? "continuation" : "quote";
    const needs = 'needs fields, a "delimiter", "quote": "", "header": false and no "escape"';
    throw new LayoutError(key, `a "terminator", a "continuation" or a "width" of "rest" ${needs}`);
  }
  const marks = Object.entries({ delimiter, quote, escape, eol, terminator, continuation }).filter(([, mark]) =>
    mark
  ) as [string, string][];
  for (const [key, mark] of marks) {
    if (key !== "eol" && /[\r\n]/.test(mark)) throw new LayoutError(key, "expected no line break");
    const clash = marks.find(([other, text]) => other !== key && mark.includes(text));
    if (clash) throw new LayoutError(key, `found ${show(mark)}, which holds the "${clash[0]}"`);
  }
  for (const key of ["quote", "escape"] as const) {
    if (/[\p{L}\p{N}\s\0]/u.test(spec[key] ?? "")) throw new LayoutError(key, "expected no letter, digit or blank");
  }
  if (!spec.escape) refuseKeys(spec, "", ["escapeOnlyQuotes", "escapeSequences"], 'needs "escape"');
  if (spec.escapeSequences && spec.escapeOnlyQuotes) {
    throw new LayoutError("escapeSequences", 'found a key that does not go with "escapeOnlyQuotes"');
  }
  if (!delimiter) refuseKeys(spec, "", ["mergeDelimiters", "maxCells"], 'needs "delimiter"');
  if (plan.hasParts) {
    refuseKeys(spec, "", ["trailingDelimiter"], 'does not go with a "terminator", a "continuation" or "rest"');
  }
  if (header !== true) refuseKeys(spec, "", ["skipLinesAfterHeader"], "needs a header line");
  if (spec.quoteAll && !quote) throw new LayoutError("quoteAll", 'found a key that needs a "quote"');
}
