// Builds the records of a run: lines of the right length, one after the other, with nothing unusual in them.

import { assign } from "./assign.ts";
import { builderSource, isFlat } from "./record_code.ts";
import type { ColumnSink } from "../../read/columns.ts";
import { Source } from "../code.ts";
import type { TypeReader } from "../../read/type_reader.ts";
import { asFault } from "../../spec/errors.ts";
import type { Shape, Slot, Values } from "../../structure/record_type.ts";
import { QUICK_DAY, QUICK_NUMBER, QUICK_TEXT, quickKind, quickNumber, quickText } from "./value.ts";
import { readDay } from "../../values/time/read.ts";
import type { Line } from "../../read/fixed/line.ts";
import { lineAccess } from "./fixed_record.ts";

/**
 * Fills `rows` from the line and those that follow it, `stride` apart. Gives how many it made: it stops
 * before a record with a fault.
 */
export type RunBuilder = (line: Line, stride: number, rows: unknown[], sink: ColumnSink | undefined) => number;

export function runBuilder(reader: TypeReader<Line>, byteView: boolean): RunBuilder | undefined {
  const { length } = reader.type;
  if (!reader.direct || length === Infinity || reader.type.shrinks) return undefined;
  const generated = reader.generated<RunBuilder>(`run ${byteView}`, (shape, intoColumns) => {
    const source = new Source();
    const { statements, record } = builderSource(shape, source, lineAccess(source, byteView, true), intoColumns);
    return source.compile(`function buildRun(raw, stride, rows, sink) {
      const { window } = raw, { codes, words, text, bytes } = window, marks = null, length = ${length};
      let made = 0;
      try {
        for (let start = raw.start | 0; made < rows.length; made++, start = start + stride | 0) {
          ${statements}
          rows[made] = ${record};
        }
      } catch (caught) {
        ${source.value(asFault)}(caught);
      }
      return made;
    }`);
  });
  return generated ?? (isFlat(reader.shape) ? fieldByField(reader.shape) : undefined);
}

/** Without generated code, going down one field at a time asks what kind it is once for all rows. */
function fieldByField({ slots, template }: Shape): RunBuilder {
  return (line, stride, rows) => {
    const { start } = line;
    for (let row = 0; row < rows.length; row++) rows[row] = { ...template };
    let count = rows.length;
    for (let n = 0; n < slots.length; n++) {
      count = fillField(slots[n]!, n, line, start, stride, rows as Values[], count);
    }
    return count;
  };
}

function fillField(
  slot: Slot,
  n: number,
  line: Line,
  first: number,
  stride: number,
  rows: Values[],
  count: number,
): number {
  const { window } = line;
  const { codes } = window;
  const { name, start, width } = slot;
  const field = slot.field!;
  const mark = field.decimalMark!.charCodeAt(0);
  const fits = !slot.parts && start + width <= line.length && (field.dayLayout?.length ?? width) === width;
  const kind = fits ? quickKind(field) : undefined;
  for (let row = 0, at = first + start; row < count; row++, at += stride) {
    let value: unknown;
    if (kind === QUICK_TEXT) value = quickText(field, window, at, at + width);
    else if (kind === QUICK_NUMBER) value = quickNumber(field, codes, at, at + width, mark);
    else if (kind === QUICK_DAY) value = readDay(field.dayLayout!, codes, at, field.pivot);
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
