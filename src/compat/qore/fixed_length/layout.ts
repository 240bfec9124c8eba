import { defineLayout } from "../../../layout/define.ts";
import type { FieldSpec } from "../../../spec/field.ts";
import type { Condition, FixedSpec, Layout, RecordSpec } from "../../../spec/layout.ts";
import { show } from "../../../text/show.ts";
import { definedKeys } from "../../objects.ts";
import { isNumberType, NATIVE_NUMBER_TYPES, nativeNumberKeys } from "../numbers.ts";
import { integerPattern } from "../rules.ts";
import { dateWriter, nativeDateKeys } from "../write_date.ts";
import { typeByRules } from "./identify.ts";
import { type FixedField, type FixedType, optionsOf, paddingOf, tabsAsBlanks, typesOf } from "./spec.ts";
import type { FixedLengthOptions, FixedLengthRecord, FixedLengthSpec } from "./types.ts";

/**
 * Translates a spec of Qore's FixedLengthUtil to a native layout, which reads and writes by flatrec's stricter rules.
 *
 * @param spec Record types by name.
 * @param options The global options.
 * @returns A layout whose rows are `{ type, record }`.
 *
 * @example Read with the native functions
 * ```ts
 * import { parse } from "@flatrec/flatrec";
 * import { fromFixedLengthSpec } from "@flatrec/flatrec/compat";
 * import { assertEquals } from "@std/assert";
 *
 * const layout = fromFixedLengthSpec({ item: { id: { length: 3, type: "int" }, name: { length: 4 } } });
 * assertEquals(parse("007bolt\n", layout), [{ type: "item", record: { id: 7, name: "bolt" } }]);
 * ```
 */
export function fromFixedLengthSpec(spec: FixedLengthSpec, options?: FixedLengthOptions): Layout<FixedLengthRecord> {
  const checked = optionsOf(options, "RECORD-ITERATOR-ERROR");
  const types = [...typesOf(spec, checked).values()];
  const ruled = types.filter((type) => type.rules.length > 0);
  // Natively the first match wins; in Qore, the first of the line's own length.
  const lengthMatters = ruled.some((type) => type.length !== ruled[0]!.length);
  return defineLayout(definedKeys<FixedSpec>({
    format: "fixed",
    encoding: checked.encoding?.name,
    eol: checked.eol,
    skipBlankLines: checked.ignoreEmpty === false ? false : undefined,
    identify: lengthMatters ? (line) => typeByRules(ruled, line)?.name : undefined,
    records: Object.fromEntries(types.map((type) => [type.name, nativeRecord(type)])),
  })) as Layout<never>;
}

function nativeRecord({ fields, rules }: FixedType): RecordSpec {
  return {
    ...rules.length > 0 && { match: fields.flatMap(conditionsOf) },
    fields: Object.fromEntries(fields.map((field) => [field.name, nativeField(field)])),
  };
}

function conditionsOf({ rule, name, type, start, length }: FixedField): Condition[] {
  if (!rule) return [];
  const { value, regex } = rule;
  if (regex instanceof RegExp) {
    // A native expression must match at `start`, in a line that goes on with blanks.
    const anchored = /^\^[^|]*$/.test(regex.source);
    const source = (anchored ? regex.source.slice(1) : `.*?(?:${regex.source})`).replace(/(?<!\\)\$(?=\)*$)/, " *$");
    return [{ start: start + 1, regex: regex.flags ? new RegExp(source, regex.flags) : source }];
  }
  if (type === "int" || !Number.isInteger(value)) {
    const typed = typeof value === "number" && isNumberType(type);
    return [typed ? { field: name, equals: value } : { start: start + 1, equals: `${value}`.padEnd(length) }];
  }
  return [{ start: start + 1, regex: integerPattern(value as number, length) }];
}

/** A date that fills its field has no filler, and removing zeros would take its own. The sample is as short as any. */
function isFullDate({ type, mask, length }: FixedField): boolean {
  if (type !== "date") return false;
  return mask ? dateWriter(mask)(new Date("2023-05-01T01:01:01Z")).length >= length : length === 8 || length === 14;
}

function nativeField(field: FixedField): FieldSpec {
  const { type, settings } = field;
  const { onLeft, filler } = paddingOf(field);
  const common = definedKeys({
    start: field.start + 1,
    width: field.length,
    align: onLeft === isNumberType(type) ? undefined : onLeft ? "right" : "left",
    pad: filler === " " || isFullDate(field) ? undefined : filler,
    default: settings.get("default"),
  }) as object;
  if (isNumberType(type)) {
    return { ...common, type: NATIVE_NUMBER_TYPES[type], ...nativeNumberKeys(type, field.numberFormat) };
  }
  if (type === "date") return { ...common, ...nativeDateKeys(field.mask, field.zone, settings.pathOf("format")) };
  if (type !== "string") {
    const problem = `expected "string", "int", "float", "number" or "date", found ${show(type)}`;
    throw settings.error("type", problem, "FIELD-TYPE-ERROR");
  }
  const expand = (text: string) => tabsAsBlanks(text, field);
  return {
    ...common,
    ...field.truncate && { truncate: true },
    ...field.tabWidth !== undefined && { decode: expand, encode: expand },
  };
}
