import { defineLayout } from "../../layout/define.ts";
import { isObject } from "../../layout/keys.ts";
import { LayoutError } from "../../spec/errors.ts";
import { Fault } from "../../spec/fault.ts";
import type { FieldPart, Fields, FieldSpec } from "../../spec/field.ts";
import type { FixedSpec, Layout } from "../../spec/layout.ts";
import { wordsOf } from "../../spec/messages.ts";
import { show } from "../../text/show.ts";
import { codePointsOf } from "../positions.ts";
import { chooseMapper, compileMapping, type MappedField, type Mapping } from "./mapper.ts";
import type { FixedWidthParserOptions, StringMapper, StringMapperOptions } from "./types.ts";

/**
 * Translates mappers of Perl's Text::FixedWidth::Parser to a native layout, which reads and writes by flatrec's
 * stricter rules. Positions count code points.
 *
 * @param mapper One mapper, several, or all that `new FixedWidthParser` takes.
 * @param options The parser's other options.
 * @returns A layout. One mapper without a rule gives plain records; otherwise rows are `{ type, record }`, with the
 * types `"mapper1"`, `"mapper2"` and so on.
 *
 * @example Read with the native functions
 * ```ts
 * import { parse } from "@flatrec/flatrec";
 * import { fromStringMapper } from "@flatrec/flatrec/compat";
 * import { assertEquals } from "@std/assert";
 *
 * const layout = fromStringMapper({ Id: [1, 3], Day: [4, 8] }, { TimestampToEpochFields: ["Day"] });
 * assertEquals(parse("00719700102\n", layout), [{ Id: "007", Day: 86400 }]);
 * ```
 */
export function fromStringMapper(
  mapper: StringMapper | readonly StringMapper[] | FixedWidthParserOptions,
  options?: StringMapperOptions,
): Layout {
  const whole = isObject(mapper) && Object.hasOwn(mapper, "StringMapper") ? mapper : { StringMapper: mapper };
  const mapping = compileMapping({ ...whole, ...options } as FixedWidthParserOptions);
  const { mappers, options: { encoding } } = mapping;
  const common = { format: "fixed", lengthCheck: "none", ...encoding && { encoding } } as const;
  const nameOf = (index: number) => `mapper${index + 1}`;
  const types = mappers.map(({ fields }, index) => [nameOf(index), { fields: nativeFields(fields, mapping) }] as const);

  function identify(line: string): string {
    try {
      const index = chooseMapper(mappers, codePointsOf(line), new Map());
      if (index >= 0) return nameOf(index);
    } catch (caught) {
      throw caught instanceof Fault ? new Error(wordsOf(caught)) : caught;
    }
    throw new Error(`no rule holds for ${show(line)}`);
  }
  const isPlain = mappers.length === 1 && !mappers[0]!.rule;
  const spec: FixedSpec = { ...common, ...isPlain ? types[0]![1] : { records: Object.fromEntries(types), identify } };
  return defineLayout(spec) as Layout<never>;
}

function nativeFields(fields: readonly MappedField[], mapping: Mapping): Fields {
  return Object.fromEntries(fields.map((field) => [field.name, nativeField(field, mapping)]));
}

function nativeField(field: MappedField, mapping: Mapping): FieldSpec {
  // Nested positions count from the line's start, so every group begins there.
  if ("fields" in field) return { start: 1, fields: nativeFields(field.fields, mapping) };
  const { pieces, epoch, path } = field;
  if (pieces.length === 0 || pieces.some(({ start, length }) => start < 1 || length < 1)) {
    throw new LayoutError(path, "expected pairs of a start and a length from 1; only FixedWidthParser takes others");
  }
  const parts = pieces.map(({ start, length }): FieldPart => ({ start, width: length }));
  const position = parts.length === 1 ? parts[0] : { parts, join: mapping.options.ConcateString };
  if (!epoch) return { ...position, ...mapping.options.EmptyAsUndef && { optional: true } };
  const { pattern, zone } = epoch;
  const instant = { type: "datetime", as: "epoch", pattern, timeZone: zone.name, disambiguation: "later" } as const;
  return { ...position, ...instant, optional: true };
}
