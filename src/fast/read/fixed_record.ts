// The fast ways from lines to records: one at a time, or many that follow each other.

import { assign } from "../../read/assign.ts";
import type { Line } from "../../read/fixed/line.ts";
import type { FastRecord, Reading } from "../../read/parts.ts";
import type { Selection } from "../../read/selection.ts";
import { asFault } from "../../spec/fault.ts";
import { isFlat, type Shape } from "../../structure/record_type.ts";
import { Program } from "../program.ts";
import { type FastRecords, fieldByField } from "./field_by_field.ts";
import { type Access, type Destination, generated, programFor, recordCode } from "./record_code.ts";
import { fastFields, fastValue } from "./value.ts";

export function fixedRecord(reading: Reading, selection: Selection): FastRecord<Line> | undefined {
  const { byteView } = reading.cursor.window;
  const { shape } = selection;
  const build = generated(reading, selection, `${byteView}`, (into) => compileRecord(shape, byteView, into));
  return build ?? (isFlat(shape) ? withoutCode(shape) : undefined);
}

export function compileRecord(shape: Shape, byteView: boolean, into: Destination): FastRecord<Line> | undefined {
  const program = new Program();
  const [statements, record] = recordCode(shape, program, lineAccess(program, byteView, false), into);
  return program.compile(`function build(raw) {
    const { window, start, length } = raw, { codes, words, text, bytes } = window, marks = null;
    ${statements} return ${record};
  }`);
}

/** `inLoop`, the line stays where the loop began until a value needs it. */
function lineAccess(program: Program, byteView: boolean, inLoop: boolean): Access {
  return {
    byteView,
    bounds({ width, parts }, position) {
      if (parts) return undefined;
      if (width === Infinity) return [`${position} <= length`, `start + ${position}`, "start + length"];
      return [`${position} + ${width} <= length`, `start + ${position} | 0`, `start + ${position} + ${width} | 0`];
    },
    fallback: (slot, position) => `raw${inLoop ? ".movedTo(start)" : ""}.value(${program.value(slot)}, ${position})`,
  };
}

function withoutCode(shape: Shape): FastRecord<Line> {
  const fields = fastFields(shape);
  const marks = fields.map(({ field }) => field.decimalMark!.charCodeAt(0));
  return (line) => {
    const record = { ...shape.template };
    for (let n = 0; n < fields.length; n++) {
      const { slot, name, field, kind } = fields[n]!;
      const at = line.start + slot.start;
      const end = at + slot.width;
      const value = end <= line.end ? fastValue(kind, field, line.window, at, end, marks[n]!) : undefined;
      assign(record, n, name, value === undefined ? line.value(slot, slot.start) : value);
    }
    return record;
  };
}

export function fixedRecords(reading: Reading, selection: Selection): FastRecords | undefined {
  const { byteView } = reading.cursor.window;
  const { shape, type: { length } } = selection;
  const build = generated<FastRecords>(reading, selection, `many ${byteView}`, (into) => {
    const program = programFor(into);
    const [statements, record] = recordCode(shape, program, lineAccess(program, byteView, true), into);
    return program.compile(`function buildAll(raw, stride, rows) {
      const { window } = raw, { codes, words, text, bytes } = window, marks = null, length = ${length};
      let made = 0;
      try {
        for (let start = raw.start | 0; made < rows.length; made++, start = start + stride | 0) {
          ${statements}
          rows[made] = ${record};
        }
      } catch (caught) {
        ${program.value(asFault)}(caught);
      }
      return made;
    }`);
  });
  return build ?? (isFlat(shape) ? fieldByField(shape) : undefined);
}
