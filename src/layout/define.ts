import { LayoutError } from "../spec/errors.ts";
import type { SpecCheck } from "../spec/exact.ts";
import type { ControlKeys, FieldDefaults, Fields } from "../spec/field.ts";
import type { CsvSpec, FixedSpec, Layout, LayoutSpec, LengthSource, Padding, RdwSpec } from "../spec/layout.ts";
import type { LayoutLike } from "../spec/layout_like.ts";
import { layoutDoubt, type Report } from "../spec/messages.ts";
import type { InputOf, RowOf } from "../spec/rows.ts";
import type { LayoutWarner } from "../spec/warnings.ts";
import { compileOrder } from "../structure/order.ts";
import { type RecordType, someSlot } from "../structure/record_type.ts";
import { findEncoding } from "../text/encoding.ts";
import { show } from "../text/show.ts";
import { defaultRules, fieldRules, FIXED_KEYS } from "./field_keys.ts";
import { checkKeys, compileRegex, isObject, keysOf, oneOf, refuseKeys, type Rules } from "./keys.ts";
import { checkCsvPlan, checkFixedPlan, checkLayoutKeys, layoutKeys } from "./layout_keys.ts";
import { nestedKeys } from "./nested_keys.ts";
import type { CommonPlan, CsvPlan, FixedPlan, Plan } from "./plan.ts";
import { exactJson, recent } from "./recent.ts";
import { buildType, buildTypes } from "./records.ts";
import { References } from "./references.ts";
import { buildValueRules } from "./rules.ts";
import type { SlotContext } from "./slots.ts";
import { findTarget } from "./targets.ts";
import { buildControls } from "./totals.ts";
import { untypedCells } from "./untyped.ts";

const plans = new WeakMap<object, Plan>();
const plansByText = /* @__PURE__ */ new Map<string, Plan>();

/**
 * Checks a spec and works out its offset tables. The type of the rows is inferred from it.
 *
 * @typeParam Spec The spec's exact type.
 * @param spec The layout, as an object or as parsed JSON.
 * @returns A layout for every reading and writing function.
 * @throws {LayoutError} For an unknown key, a bad value or a contradiction.
 *
 * @example A fixed-width layout
 * ```ts
 * import { defineLayout, parse } from "@flatrec/flatrec";
 * import { assertEquals } from "@std/assert";
 *
 * const parts = defineLayout({
 *   format: "fixed",
 *   fields: { name: { width: 6 }, price: { width: 5, type: "decimal", impliedDecimals: 2 } },
 * });
 * assertEquals(parse("bolt  00150", parts), [{ name: "bolt", price: "1.50" }]);
 * ```
 */
export function defineLayout<const Spec extends LayoutSpec>(
  spec: Spec & SpecCheck<Spec>["keys"],
): Layout<RowOf<Spec>, InputOf<Spec>, Spec> {
  const plan = buildPlan(spec);
  const layout = Object.freeze({ spec });
  plans.set(layout, plan);
  return layout;
}

/** The plan of what a public function was given. */
export function planOf(layout: LayoutLike = { format: "csv" }): Plan {
  if (!isObject(layout)) throw new TypeError(`Cannot use ${show(layout)} as a layout: pass a layout or its spec`);
  if (!isObject(layout.spec)) {
    if ("format" in layout || "fields" in layout || "records" in layout) return planOfSpec(layout);
    const { common, fixed, csv } = layoutKeys();
    const has = (rules: Rules) => Object.keys(layout).some((key) => Object.hasOwn(rules, key));
    const format = has(fixed) ? "fixed" : (has(csv) || has(common)) && "csv";
    const advice = format ? `add format: "${format}"` : "options come after the layout";
    throw new TypeError(`Cannot use an object without "format" as a layout; ${advice}`);
  }
  let plan = plans.get(layout);
  // Made by another copy of this library, or sent from another thread.
  if (!plan) plans.set(layout, plan = buildPlan(layout.spec));
  return plan;
}

/** A plain spec may have changed since the last call, so it is known by what it says. */
function planOfSpec(spec: object): Plan {
  const text = exactJson(spec);
  return text === undefined ? buildPlan(spec) : recent(plansByText, text, () => buildPlan(JSON.parse(text)));
}

function buildPlan(given: unknown): Plan {
  const spec = checkLayoutKeys(given);
  return spec.format === "fixed" ? fixedPlan(spec) : csvPlan(spec);
}

function fixedPlan(spec: FixedSpec): FixedPlan {
  const common = commonPlan(spec, false);
  const { framing = "lines" } = spec;
  const rdw = checkKeys<RdwSpec>(spec.rdw ?? {}, "rdw", nestedKeys().rdw);
  const plan: FixedPlan = {
    ...common,
    format: "fixed",
    unit: spec.unit === "narrow"
      ? "char"
      : spec.unit ?? (framing === "rdw" || common.encoding?.encode ? "byte" : "char"),
    unitDeclared: (spec.unit ?? "narrow") !== "narrow",
    isNarrow: spec.unit === "narrow",
    framing,
    rdw: { lengthStart: 1, byteOrder: "big", includesHeader: true, ...rdw },
    lengthFrom: spec.lengthFrom && lengthSource(spec.lengthFrom, common.types),
    blankTail: spec.blankTail ?? false,
    skipBytes: spec.skipBytes ?? 0,
    skipTrailingBytes: spec.skipTrailingBytes ?? 0,
    tabStops: spec.tabStops,
    refusedCharacters: spec.characters === undefined ? undefined : refusedCharacters(spec.characters),
    keepBytes: spec.keepBytes ?? false,
    trimLines: spec.trimLines ?? false,
    dropsPageBreaks: !common.strict && !spec.keepBytes && !common.types.some(mayHaveCarriageControl),
    binary: common.fields.some((field) => field.storage !== "text"),
  };
  checkFixedPlan(spec, plan);
  return plan;
}

/** Printers' files give their first position to a character that moves the paper. */
function mayHaveCarriageControl({ slots, tests }: RecordType): boolean {
  const first = tests.find((test) => test.position === 0 && test.equals);
  if (first) return first.equals!.some((text) => `${text}`.startsWith("\f"));
  return !slots.some((slot) => slot.start === 0 && slot.width > 1);
}

function lengthSource(given: LengthSource, types: readonly RecordType[]): FixedPlan["lengthFrom"] {
  const { field = "", plus = 0 } = checkKeys<LengthSource>(given, "lengthFrom", nestedKeys().lengthFrom);
  const targets = types.map((type) => findTarget(type, field, "lengthFrom.field"));
  if (targets.every(({ slot }) => slot.field!.type === "int" && !slot.slides)) return { targets, plus };
  throw new LayoutError("lengthFrom.field", "expected an int field that no array before it moves");
}

function refusedCharacters(allowed: string): RegExp {
  try {
    if (!/^\^|(?<!\\)\]/.test(allowed)) return new RegExp(`[^\\r\\n${allowed.replace(/^-/, "\\-")}]`, "gu");
  } catch { /* The same words serve. */ }
  throw new LayoutError("characters", `expected characters and ranges, such as "A-Z0-9 ", found ${show(allowed)}`);
}

function csvPlan(spec: CsvSpec): CsvPlan {
  const { header = !spec.records, quote = '"', escape = "" } = spec;
  const common = commonPlan(spec, header !== false);
  const { terminator, continuation } = spec;
  const plan: CsvPlan = {
    ...common,
    format: "csv",
    header,
    guessesTitles: spec.skipLines === undefined,
    renameDuplicates: spec.duplicateHeaders === "rename",
    numbersEmptyHeaders: spec.emptyHeaders === "number",
    skipLinesAfterHeader: spec.skipLinesAfterHeader ?? 0,
    delimiter: spec.delimiter,
    maxCells: spec.maxCells ?? Infinity,
    mergeDelimiters: spec.mergeDelimiters ?? false,
    terminator,
    continuation,
    hasParts: !!(terminator ?? continuation) || common.types.some((type) => someSlot(type, (slot) => slot.takesRest)),
    quotedNulls: spec.quotedNulls ?? true,
    quote,
    escape: escape === quote ? "" : escape,
    escapeOnlyQuotes: spec.escapeOnlyQuotes ?? false,
    escapeSequences: spec.escapeSequences ?? false,
    multiline: spec.multiline ?? true,
    quoteAll: spec.quoteAll === true,
    quotesText: spec.quoteAll === "text",
    trailingDelimiter: spec.trailingDelimiter ?? false,
    escapeFormulas: spec.escapeFormulas !== false,
    removesGuards: spec.escapeFormulas === "round-trip",
    ...untypedCells(common.types.length > 0 ? {} : common.defaults),
  };
  checkCsvPlan(spec, plan);
  return plan;
}

function commonPlan(spec: LayoutSpec, byHeader: boolean): CommonPlan {
  const csv = spec.format === "csv";
  const defaults = checkKeys<FieldDefaults>(spec.defaults ?? {}, "defaults", defaultRules());
  if (csv) refuseKeys(defaults, "defaults", FIXED_KEYS, 'only fits "format": "fixed"');
  const { strict = false } = spec;
  const warnings: Report[] = [];
  const warn: LayoutWarner = (code, path, problem, loadsUnderStrict) => {
    if (strict && !loadsUnderStrict) throw new LayoutError(path, problem);
    warnings.push(layoutDoubt(code, path, problem));
  };
  const encoding = spec.encoding === undefined ? undefined : findEncoding(spec.encoding);
  if (spec.encoding && !encoding) {
    const expected =
      'a label that this runtime knows, such as "windows-1252", "cp437", "cp850" or an EBCDIC page such as "cp037"' +
      (/(93[09]|1399)$/.test(spec.encoding) ? " (importing ./cobol adds this one)" : "");
    throw new LayoutError("encoding", `expected ${expected}, found ${show(spec.encoding)}`);
  }
  if (encoding?.encode && (csv || (spec.unit ?? "byte") !== "byte")) {
    throw new LayoutError("encoding", `found ${encoding.name}, which needs "format": "fixed" and "unit": "byte"`);
  }
  if (spec.bom && encoding && !encoding.kind.startsWith("utf-")) {
    throw new LayoutError("bom", `expected UTF-8 or UTF-16 with a byte-order mark, found ${encoding.name}`);
  }
  const context: SlotContext = {
    csv,
    byHeader,
    defaults,
    strict,
    warn,
    ebcdicPage: encoding?.ebcdic ? encoding.page : undefined,
    fields: [],
    rules: fieldRules(),
    references: new References(),
    declared: 0,
  };
  const length = csv ? undefined : spec.length;
  let types: RecordType[] = [];
  if (spec.records) types = buildTypes(spec.records, length, context);
  else if (spec.fields) types = [buildType({ fields: spec.fields, ...length && { length } }, "", context)];
  else refuseKeys(defaults, "defaults", Object.keys(defaults).filter((key) => key !== "trim"), 'needs "fields"');

  const order = spec.order === undefined ? undefined : compileOrder(spec.order, types.map((type) => type.name!));
  context.references.resolve(types, order);
  const hasMatch = ({ tests, context }: RecordType) => tests.length + context.length > 0;
  // The fast paths know `repeatFrom` within a record, and `width` as a number of positions.
  const isUnusual = types.some((type) =>
    someSlot(type, ({ count, takesRest }) => takesRest || (count && "text" in count))
  );
  return {
    keys: [...keysInUse(spec), ...isUnusual ? ["fields.counts"] : []],
    strict,
    warnings,
    types,
    matched: types.filter(hasMatch),
    unmatched: types.filter((type) => !hasMatch(type)),
    identify: spec.identify,
    lengthCheck: spec.lengthCheck ?? (strict && !(spec as FixedSpec).trimLines ? "exact" : "blanks"),
    order,
    checkTransition: spec.checkTransition,
    ...buildControls(types, order, warn),
    ...buildValueRules(spec, types, order, context),
    references: context.references.all,
    padding: spec.padding && checkPadding(spec.padding, types),
    defaults,
    fields: context.fields,
    tagged: spec.records !== undefined,
    encoding,
    bom: spec.bom,
    hasLines: csv || (spec.framing !== "fixed" && spec.framing !== "rdw"),
    // Reading takes EBCDIC's NL for a line feed.
    eol: encoding?.ebcdic ? spec.eol?.replaceAll("\x85", "\n") : spec.eol,
    newline: spec.eol ?? spec.newline ?? "\n",
    finalEol: spec.finalEol ?? true,
    skipLines: spec.skipLines ?? 0,
    skipTrailingLines: spec.skipTrailingLines ?? 0,
    comment: spec.comment,
    skipPattern: spec.skipPattern === undefined ? undefined : compileRegex(spec.skipPattern, false, "skipPattern"),
    skipRepeatedHeaders: spec.skipRepeatedHeaders,
    skipBlankLines: spec.skipBlankLines ?? true,
  };
}

function checkPadding(given: Padding, types: readonly RecordType[]): Padding {
  const type = oneOf(...types.map((type) => type.name));
  const padding = checkKeys<Padding>(given, "padding", { ...nestedKeys().padding, type });
  if (padding.type === undefined || !padding.block) throw new LayoutError("padding", 'expected "type" and "block"');
  return padding;
}

function keysInUse(spec: LayoutSpec): string[] {
  const codecKeys = keysOf(defaultRules(), "fields.");
  const inFields = ({ fields = {} }: { fields?: Fields | undefined }): string[] =>
    Object.values(fields).flatMap((field) =>
      [keysOf(field, "fields."), keysOf((field as ControlKeys).total ?? {}, "total."), inFields(field)].flat()
    );
  const inRecords = Object.values(spec.records ?? {}).flatMap((type) =>
    [keysOf(type, "records."), inFields(type), ...type.match?.map((test) => keysOf(test, "match.")) ?? []].flat()
  );
  // The fast paths know these keys only as true or false.
  const worded = (["quoteAll", "escapeFormulas"] as const).filter((key) => typeof (spec as CsvSpec)[key] === "string");
  return [...new Set([...Object.keys(spec), ...worded.map((key) => `${key}.word`), ...inFields(spec), ...inRecords])]
    .filter((key) => !codecKeys.includes(key));
}
