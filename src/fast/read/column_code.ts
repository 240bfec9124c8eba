// The loops of `readColumns`, which store their values in the queue's `columns`.

import type { ColumnSink } from "../../read/columns.ts";
import type { FastLoop, FastReading, Reading } from "../../read/parts.ts";
import type { Selection } from "../../read/selection.ts";
import type { Shape } from "../../structure/record_type.ts";
import type { Conversion } from "./record_code.ts";

const functions: Conversion["functions"] = /* @__PURE__ */ new WeakMap();

/** Those of the reader whose loop is running. Readers of one layout share their code, so that a second starts warm. */
const current: { columns: ColumnSink | undefined } = { columns: undefined };

export function intoColumns(fast: FastReading | undefined): FastReading | undefined {
  return fast && {
    ...fast,
    fixedLoop: (reading, selection, parts) =>
      storing(reading, selection, (own) => fast.fixedLoop(own, selection, parts)),
    csvLoop: (reading, selection, row, width) =>
      storing(reading, selection, (own) => fast.csvLoop(own, selection, row, width)),
  };
}

function storing<Some extends Reading>(
  reading: Some,
  { shape, direct }: Selection,
  make: (reading: Some) => FastLoop | undefined,
): FastLoop | undefined {
  if (!direct) return make(reading);
  const conversion: Conversion = {
    functions,
    code: (
      values,
      program,
    ) => [`const { columns } = ${program.value(current)}; ${storeInColumns(shape, values)}`, "columns"],
  };
  const loop = make({ ...reading, conversion });
  return loop && ((from, until) => {
    current.columns = reading.queue.columns;
    return loop(from, until);
  });
}

function storeInColumns({ slots }: Shape, values: readonly string[]): string {
  const stores = slots.map(({ field }, n) => {
    const nullable = field && (field.optional || field.nulls.length > 0);
    return nullable ? `columns.set(${n}, ${values[n]});` : `arrays[${n}][row] = ${values[n]};`;
  });
  return `const row = columns.reserve(), arrays = columns.arrays; ${stores.join("\n")}`;
}
