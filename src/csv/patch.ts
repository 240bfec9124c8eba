import type { Patcher } from "../engine/patcher.ts";
import { eachValue } from "../engine/prepare.ts";
import type { CsvPlan } from "../layout/plan.ts";
import { Fault } from "../spec/errors.ts";
import { encodeText } from "../text/encode.ts";
import { utf8 } from "../text/encoding.ts";
import { CellWriter } from "./cell.ts";
import { columnsOf, LoneRow } from "./columns.ts";
import { DELIMITERS } from "./dialect.ts";

/** `text` is one row, without a line end. Throws a Fault. */
export function csvPatcher(plan: CsvPlan, text: string, headers: readonly string[] | undefined): Patcher {
  const columns = plan.header === false ? undefined : columnsOf(plan, headers);
  const row = new LoneRow(plan);
  const lengths = columns ? [columns.names.length] : plan.types.map((type) => type.length);
  const lengthBy = (delimiter: string) => {
    row.delimiter = delimiter;
    return row.scanText(text).fault ? 0 : row.length;
  };
  const delimiter = plan.delimiter ?? DELIMITERS.find((mark) => lengths.includes(lengthBy(mark))) ?? ",";
  lengthBy(delimiter);
  row.cellsByType = columns?.cellsByType;
  if (row.fault) throw row.fault;
  if (row.end < text.length) throw new Fault("length", "expected one row, found several");
  if (columns && row.length !== columns.names.length) {
    throw new Fault("length", `expected ${columns.names.length} cells, found ${row.length}; pass the file's "headers"`);
  }
  const writer = new CellWriter(plan, delimiter);
  const cells = Array.from({ length: row.length }, (_, cell) => text.slice(...row.boundsOf(cell)));
  return {
    raw: row,
    apply(type, changes) {
      eachValue(type, changes, ({ field }, position, value) => {
        if (value !== undefined) cells[row.cellOf(position, type)] = writer.cell(writer.textOf(field!, value));
      });
      if (cells.join("") === "") cells[0] = writer.cell("", true);
      const patched = cells.join(delimiter);
      return { bytes: encodeText(patched, plan.encoding ?? utf8()) as Uint8Array, raw: row.scanText(patched) };
    },
  };
}
