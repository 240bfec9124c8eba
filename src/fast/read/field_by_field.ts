// Without generated code, going down one field at a time asks what kind it is once for all rows. Each kind has a loop
// of its own, since engines inline only so much into one.

import { assign } from "../../read/assign.ts";
import type { Line } from "../../read/fixed/line.ts";
import { asFault } from "../../spec/fault.ts";
import type { Shape, Values } from "../../structure/record_type.ts";
import type { Window } from "../../text/window.ts";
import type { Field } from "../../values/field.ts";
import { readDay } from "../../values/time/read.ts";
import { FAST_DAY, FAST_NUMBER, FAST_TEXT, fastFields, type FastKind, fastNumber, fastText } from "./value.ts";

/** Fills `rows` from the line and those after it, `stride` apart, up to the first fault. Gives how many it made. */
export type FastRecords = (line: Line, stride: number, rows: unknown[]) => number;

/** The nth field in some rows. In the first it is at `first`. */
interface Column {
  readonly window: Window;
  readonly field: Field;
  readonly name: string;
  readonly n: number;
  readonly first: number;
  readonly stride: number;
  readonly rows: Values[];
}

/** Gives the first row from `row` on that it leaves to the table path, or `count`. */
type Fill = (column: Column, row: number, count: number) => number;

const fillTexts: Fill = ({ window, field, name, n, first, stride, rows }, row, count) => {
  for (let at = first + row * stride; row < count; row++, at += stride) {
    const value = fastText(field, window, at, at + field.width);
    if (value === undefined) break;
    assign(rows[row]!, n, name, value);
  }
  return row;
};

const fillNumbers: Fill = ({ window: { codes }, field, name, n, first, stride, rows }, row, count) => {
  const mark = field.decimalMark!.charCodeAt(0);
  for (let at = first + row * stride; row < count; row++, at += stride) {
    const value = fastNumber(field, codes, at, at + field.width, mark);
    if (value === undefined) break;
    assign(rows[row]!, n, name, value);
  }
  return row;
};

const fillDays: Fill = ({ window: { codes }, field, name, n, first, stride, rows }, row, count) => {
  for (let at = first + row * stride; row < count; row++, at += stride) {
    const value = readDay(field.dayLayout!, codes, at, field.pivot);
    if (value === undefined) break;
    assign(rows[row]!, n, name, value);
  }
  return row;
};

function fillOf(kind: FastKind): Fill | undefined {
  if (kind === FAST_TEXT) return fillTexts;
  if (kind === FAST_NUMBER) return fillNumbers;
  return kind === FAST_DAY ? fillDays : undefined;
}

export function fieldByField(shape: Shape): FastRecords {
  const fields = fastFields(shape);

  return (line, stride, given) => {
    const { start, window } = line;
    const rows = given as Values[];
    for (let row = 0; row < rows.length; row++) rows[row] = { ...shape.template };
    return fields.reduce((count, { slot, name, field, kind }, n) => {
      const isWhole = slot.start + slot.width <= line.length && (field.dayLayout?.length ?? slot.width) === slot.width;
      const fill = isWhole ? fillOf(kind) : undefined;
      const column = { window, field, name, n, first: start + slot.start, stride, rows };
      for (let row = 0; (row = fill?.(column, row, count) ?? row) < count; row++) {
        try {
          assign(rows[row]!, n, name, line.movedTo(start + row * stride).value(slot, slot.start));
        } catch (caught) {
          asFault(caught);
          return row;
        }
      }
      return count;
    }, rows.length);
  };
}
