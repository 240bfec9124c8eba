// The fast ways from a scanned row to a record.

import { assign } from "../../read/assign.ts";
import { QUOTED } from "../../read/csv/cells.ts";
import type { Row } from "../../read/csv/row.ts";
import type { FastRecord, Reading } from "../../read/parts.ts";
import type { Selection } from "../../read/selection.ts";
import { isFlat, type RecordType, type Shape } from "../../structure/record_type.ts";
import { Program } from "../program.ts";
import { type Access, generated, recordCode } from "./record_code.ts";
import { fastFields, fastValue } from "./value.ts";

export function csvRecord(reading: Reading, selection: Selection, row: Row): FastRecord<Row> | undefined {
  const { type, shape } = selection;
  const cells = row.cellsByType?.[type.index];
  const build = generated(reading, selection, `${cells}`, (into) => {
    const program = new Program();
    const [statements, record] = recordCode(shape, program, access(program, type, cells), into);
    return program.compile<FastRecord<Row>>(`function build(raw) {
      const { window, starts, ends, kinds } = raw, { marks } = raw.conventions, { codes, words, text, bytes } = window;
      ${statements} return ${record};
    }`);
  });
  return build ?? (isFlat(shape) ? withoutCode(shape, cells) : undefined);
}

/** Under a header, `cells` has the cell of each position. */
function access(program: Program, type: RecordType, cells: readonly number[] | undefined): Access {
  const cellAt = (position: string) => {
    if (!cells) return position;
    return /^\d+$/.test(position) ? `${cells[Number(position)]}` : `${program.value(cells)}[${position}]`;
  };
  return {
    byteView: false,
    bounds(_, position) {
      const cell = cellAt(position);
      return [`kinds[${cell}] <= ${QUOTED}`, `starts[${cell}]`, `ends[${cell}]`];
    },
    fallback: (slot, position) => `raw.value(${program.value(slot)}, ${position}, ${program.value(type)})`,
  };
}

function withoutCode(shape: Shape, cells: readonly number[] | undefined): FastRecord<Row> {
  const table = fastFields(shape).map((entry) => ({ ...entry, cell: cells?.[entry.slot.start] ?? entry.slot.start }));
  return (row) => {
    const { window, starts, ends, kinds } = row;
    const { marks } = row.conventions!;
    const record = { ...shape.template };
    for (let n = 0; n < table.length; n++) {
      const { name, field, cell, kind } = table[n]!;
      const isPlain = kinds[cell]! <= QUOTED;
      const value = isPlain ? fastValue(kind, field, window, starts[cell]!, ends[cell]!, marks[field.id]!) : undefined;
      assign(record, n, name, value === undefined ? row.read(field, cell) : value);
    }
    return record;
  };
}
