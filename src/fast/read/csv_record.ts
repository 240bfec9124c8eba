// The quick ways from a scanned row to a record.

import { assign } from "./assign.ts";
import { type Access, type Builder, builderSource, generateBuilder } from "./record_code.ts";
import { Source } from "../code.ts";
import type { BuilderMaker } from "../../read/type_reader.ts";
import type { RecordType, Shape } from "../../structure/record_type.ts";
import { quickKind, quickValue } from "./value.ts";
import { QUOTED, type Row } from "../../read/csv/row.ts";

/** Under a header, `cells` has the cell of each position. */
export function rowBuilders(type: RecordType, cells: readonly number[] | undefined): BuilderMaker<Row> {
  return {
    variant: `${cells}`,
    generate(shape, intoColumns) {
      const source = new Source();
      const prelude = `const { window, starts, ends, kinds } = raw, { marks } = raw.conventions;
        const { codes, words, text, bytes } = window;`;
      return generateBuilder(source, prelude, builderSource(shape, source, access(source, type, cells), intoColumns));
    },
    withoutCode: (shape) => flatBuilder(shape, cells),
  };
}

function access(source: Source, type: RecordType, cells: readonly number[] | undefined): Access {
  const cellAt = (position: string) => {
    if (!cells) return position;
    return /^\d+$/.test(position) ? `${cells[Number(position)]}` : `${source.value(cells)}[${position}]`;
  };
  return {
    byteView: false,
    bounds(_, position) {
      const cell = cellAt(position);
      return [`kinds[${cell}] <= ${QUOTED}`, `starts[${cell}]`, `ends[${cell}]`];
    },
    fallback: (slot, position) => `raw.value(${source.value(slot)}, ${position}, ${source.value(type)})`,
  };
}

function flatBuilder({ slots, template }: Shape, cells: readonly number[] | undefined): Builder<Row> {
  const table = slots.map(({ name, field, start }) => ({
    name,
    field: field!,
    cell: cells?.[start] ?? start,
    kind: quickKind(field!),
  }));
  return (row) => {
    const { window, starts, ends, kinds } = row;
    const { marks } = row.conventions!;
    const record = { ...template };
    for (let n = 0; n < table.length; n++) {
      const { name, field, cell, kind } = table[n]!;
      const isPlain = kinds[cell]! <= QUOTED;
      const value = isPlain ? quickValue(kind, field, window, starts[cell]!, ends[cell]!, marks[field.id]!) : undefined;
      assign(record, n, name, value === undefined ? row.read(field, cell) : value);
    }
    return record;
  };
}
