import type { CsvPlan } from "../../layout/plan.ts";
import { DELIMITERS } from "../../read/csv/dialect.ts";
import { Fault } from "../../spec/errors.ts";
import { utf8 } from "../../text/encoding.ts";
import { show, showChoices } from "../../text/show.ts";
import { isContinental } from "../../values/conventions.ts";
import { type Field, hasConvention, isNumberType } from "../../values/field.ts";
import { encodeOrRefuse } from "../encoder.ts";
import type { Patcher } from "../patch.ts";
import { eachValue } from "../prepare.ts";
import { CellWriter } from "./cell.ts";
import { columnsOf, LoneRow } from "./columns.ts";

/** `text` is one row, without a line end. Throws a Fault. */
export function csvPatcher(plan: CsvPlan, text: string, headers: readonly string[] | undefined): Patcher {
  const columns = plan.header === false ? undefined : columnsOf(plan, headers);
  const row = new LoneRow(plan);
  const lengths = columns ? [columns.names.length] : plan.types.map((type) => type.length);
  const lengthBy = (delimiter: string) => {
    row.delimiter = delimiter;
    return row.scanText(text).fault ? 0 : row.length;
  };
  const fitting = plan.delimiter
    ? [plan.delimiter]
    : DELIMITERS.filter((mark) => lengths.includes(lengthBy(mark)) && row.length > 1);
  if (fitting.length > 1) {
    throw new Fault("length", `found a line that ${showChoices(fitting)} would cut equally well; set "delimiter"`);
  }
  const delimiter = fitting[0] ?? ",";
  lengthBy(delimiter);
  row.cellsByType = columns?.cellsByType;
  if (row.fault) throw row.fault;
  if (row.end < text.length) throw new Fault("length", "expected one row, found several");
  if (columns && row.length !== columns.names.length) {
    throw new Fault("length", `expected ${columns.names.length} cells, found ${row.length}; pass the file's "headers"`);
  }
  const writer = new CellWriter(row.length > 1 ? { ...plan, delimiter } : plan);
  const cells = Array.from({ length: row.length }, (_, cell) => text.slice(...row.boundsOf(cell)));
  return {
    raw: row,
    apply(type, changes) {
      eachValue(type, changes, ({ field }, position, value) => {
        if (value === undefined) return;
        const cell = row.cellOf(position, type);
        const spelled = spelledLike(row.textAt(cell), field!, isContinental(plan.fields, delimiter));
        const text = writer.textOf(spelled ?? field!, value);
        if (!spelled && text.includes(".")) {
          const problem = `found ${show(value)}, but the line does not show the file's decimal mark; set "decimalMark"`;
          throw new Fault("value", problem);
        }
        cells[cell] = writer.cell(text);
      });
      if (cells.join("") === "") cells[0] = writer.cell("", true);
      const patched = cells.join(delimiter);
      return { bytes: encodeOrRefuse(patched, plan.encoding ?? utf8()), raw: row.scanText(patched) };
    },
  };
}

/** The field with the decimal mark of the cell that it replaces. Undefined where that is in doubt. */
function spelledLike(old: string, field: Field, continental: boolean): Field | undefined {
  if (!hasConvention(field) || !isNumberType(field.type)) return field;
  const mark = /([.,])(?:\d{1,2}|\d{4,})\D*$/.exec(old)?.[1];
  if (mark) return { ...field, decimalMark: mark };
  return continental || old.includes(",") ? undefined : field;
}
