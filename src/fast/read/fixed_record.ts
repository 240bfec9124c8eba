// The fast ways from lines to records: one at a time, or many that follow each other.

import type { ColumnSink } from "../../read/columns.ts";
import type { Line } from "../../read/fixed/line.ts";
import type { FastRecord, Reading } from "../../read/parts.ts";
import type { Selection } from "../../read/selection.ts";
import { asFault } from "../../spec/errors.ts";
import { isFlat, type Shape, type Values } from "../../structure/record_type.ts";
import { readDay } from "../../values/time/read.ts";
import { Program } from "../program.ts";
import { type Access, generated, recordCode } from "./record_code.ts";
import { assign, FAST_DAY, FAST_NUMBER, FAST_TEXT, fastFields, fastNumber, fastText, fastValue } from "./value.ts";

export function fixedRecord(reading: Reading, selection: Selection): FastRecord<Line> | undefined {
  const { byteView } = reading.cursor.window;
  const { shape } = selection;
  const build = generated(reading, selection, `${byteView}`, (intoColumns) => {
    const program = new Program();
    const [statements, record] = recordCode(shape, program, lineAccess(program, byteView, false), intoColumns);
    return program.compile<FastRecord<Line>>(`function build(raw, columns) {
      const { window, start, length } = raw, { codes, words, text, bytes } = window, marks = null;
      ${statements} return ${record};
    }`);
  });
  return build ?? (isFlat(shape) ? withoutCode(shape) : undefined);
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

/** Fills `rows` from the line and those after it, `stride` apart, up to the first fault. Gives how many it made. */
type FastRecords = (line: Line, stride: number, rows: unknown[], columns: ColumnSink | undefined) => number;

export function fixedRecords(reading: Reading, selection: Selection): FastRecords | undefined {
  const { byteView } = reading.cursor.window;
  const { shape, type: { length } } = selection;
  const build = generated<FastRecords>(reading, selection, `many ${byteView}`, (intoColumns) => {
    const program = new Program();
    const [statements, record] = recordCode(shape, program, lineAccess(program, byteView, true), intoColumns);
    return program.compile(`function buildAll(raw, stride, rows, columns) {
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

/** Without generated code, going down one field at a time asks what kind it is once for all rows. */
function fieldByField(shape: Shape): FastRecords {
  const fields = fastFields(shape);

  function fillField(n: number, line: Line, first: number, stride: number, rows: Values[], count: number): number {
    const { window, window: { codes } } = line;
    const { slot, slot: { start, width }, name, field } = fields[n]!;
    const mark = field.decimalMark!.charCodeAt(0);
    const kind = start + width <= line.length && (field.dayLayout?.length ?? width) === width && fields[n]!.kind;
    for (let row = 0, at = first + start; row < count; row++, at += stride) {
      let value: unknown;
      if (kind === FAST_TEXT) value = fastText(field, window, at, at + width);
      else if (kind === FAST_NUMBER) value = fastNumber(field, codes, at, at + width, mark);
      else if (kind === FAST_DAY) value = readDay(field.dayLayout!, codes, at, field.pivot);
      try {
        if (value === undefined) value = line.movedTo(at - start).value(slot, start);
      } catch (caught) {
        asFault(caught);
        return row;
      }
      assign(rows[row]!, n, name, value);
    }
    return count;
  }

  return (line, stride, rows) => {
    const { start } = line;
    for (let row = 0; row < rows.length; row++) rows[row] = { ...shape.template };
    return fields.reduce((count, _, n) => fillField(n, line, start, stride, rows as Values[], count), rows.length);
  };
}
