// The quick ways from a line to a record.

import { assign } from "./assign.ts";
import { type Access, type Builder, builderSource, generateBuilder } from "./record_code.ts";
import { Source } from "../code.ts";
import type { BuilderMaker } from "../../read/type_reader.ts";
import type { Shape } from "../../structure/record_type.ts";
import { NOT_QUICK, quickKind, quickValue } from "./value.ts";
import type { Line } from "../../read/fixed/line.ts";

export function lineBuilders(byteView: boolean): BuilderMaker<Line> {
  return {
    variant: `${byteView}`,
    generate(shape, intoColumns) {
      const source = new Source();
      const prelude = "const { window, start, length } = raw, { codes, words, text, bytes } = window, marks = null;";
      return generateBuilder(
        source,
        prelude,
        builderSource(shape, source, lineAccess(source, byteView, false), intoColumns),
      );
    },
    withoutCode: flatBuilder,
  };
}

/** `inRun`, the line stays where the run begins until a value needs it. */
export function lineAccess(source: Source, byteView: boolean, inRun: boolean): Access {
  return {
    byteView,
    bounds({ width, parts }, position) {
      if (parts) return undefined;
      if (width === Infinity) return [`${position} <= length`, `start + ${position}`, "start + length"];
      return [`${position} + ${width} <= length`, `start + ${position} | 0`, `start + ${position} + ${width} | 0`];
    },
    fallback: (slot, position) => `raw${inRun ? ".movedTo(start)" : ""}.value(${source.value(slot)}, ${position})`,
  };
}

function flatBuilder({ slots, template }: Shape): Builder<Line> {
  const table = slots.map((slot) => ({
    slot,
    name: slot.name,
    field: slot.field!,
    start: slot.start,
    end: slot.start + slot.width,
    kind: slot.parts ? NOT_QUICK : quickKind(slot.field!),
    mark: slot.field!.decimalMark!.charCodeAt(0),
  }));
  return (line) => {
    const { window, start: base, length } = line;
    const record = { ...template };
    for (let n = 0; n < table.length; n++) {
      const { slot, name, field, start, end, kind, mark } = table[n]!;
      const value = end <= length ? quickValue(kind, field, window, base + start, base + end, mark) : undefined;
      assign(record, n, name, value === undefined ? line.value(slot, start) : value);
    }
    return record;
  };
}
