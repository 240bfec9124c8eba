import type { CsvPlan } from "../../layout/plan.ts";
import { freeDelimiters } from "../../read/csv/dialect.ts";
import { ABSENT } from "../../read/csv/header_match.ts";
import { Fault } from "../../spec/fault.ts";
import { WindowDecoder } from "../../text/decode.ts";
import { utf8 } from "../../text/encoding.ts";
import { show, showChoices } from "../../text/show.ts";
import { isContinental } from "../../values/conventions.ts";
import { type Field, hasConvention, isNumberType } from "../../values/field.ts";
import { type Edit, edited, type Patcher } from "../patch.ts";
import { eachValue } from "../prepare.ts";
import { CellWriter, refuseSecondText } from "./cell.ts";
import { columnsOf, LoneRow } from "./columns.ts";

/** `bytes` is one row, without a line end. Throws a Fault. */
export function csvPatcher(plan: CsvPlan, bytes: Uint8Array, headers: readonly string[] | undefined): Patcher {
  const window = new WindowDecoder(plan.encoding ?? utf8(), false, false).decode(bytes, true);
  const columns = plan.header === false ? undefined : columnsOf(plan, headers);
  const lengths = columns ? [columns.names.length] : plan.types.map((type) => type.length);
  const delimitersOf = (text: string) => plan.delimiter ? [plan.delimiter] : fittingDelimiters(plan, text, lengths);
  const fitting = delimitersOf(window.text);
  if (fitting.length > 1) {
    throw new Fault("delimiter", `found a line that ${showChoices(fitting)} would cut equally well`).advise(
      'set "delimiter"',
      { delimiter: undefined },
    );
  }
  const delimiter = fitting[0] ?? freeDelimiters(plan)[0]!;
  const row = new LoneRow(plan, delimiter);
  row.cellsByType = columns?.cellsByType;
  row.scanText(window.text);
  if (row.fault) throw row.fault;
  if (row.end < window.text.length) throw new Fault("too-long", ["one row", "several"]);
  const expected = columns?.names.length ?? row.length;
  // Without the file's header, even an empty cell too many may be a column that the layout leaves out.
  if (row.length !== expected && !headers && plan.header === true) {
    throw new Fault("too-short", [`${expected} cells`, `${row.length}`]).advise(`pass the file's "headers"`);
  }
  const writer = new CellWriter(row.length > 1 ? { ...plan, delimiter } : plan);
  return {
    plan: { ...plan, delimiter, header: columns?.names ?? false },
    raw: row,
    apply(type, changes) {
      const written = new Map<number, { field: Field; value: unknown; text: string }>();
      eachValue(type, changes, ({ field }, position, value) => {
        if (value === undefined) return;
        const cell = row.cellOf(position, type);
        if (cell === ABSENT) throw new Fault("missing-column", "found no column for it in the header");
        const spelled = spelledLike(row.textAt(cell), field!, isContinental(plan.fields, delimiter));
        const text = writer.textOf(spelled ?? field!, value);
        if (!spelled && text.includes(".")) {
          throw new Fault("ambiguous", `found ${show(value)}, but the line does not show the file's decimal mark`)
            .advise('set "decimalMark"', { "field.decimalMark": undefined });
        }
        refuseSecondText(written.get(cell)?.text, text);
        // A fault in quoting is to name its field.
        writer.valueCell(field, value, text);
        written.set(cell, { field: field!, value, text });
      });
      const bytesBy = (cells: CellWriter) => {
        const spelled = new Map<number, string>();
        for (const [cell, { field, value, text }] of written) spelled.set(cell, cells.valueCell(field, value, text));
        return edited(window, editsOf(row, spelled, cells));
      };
      let patched = bytesBy(writer);
      const line = window.encoding.decode(patched);
      const isHidden = line.startsWith("\ufeff") || (plan.comment !== undefined && line.startsWith(plan.comment)) ||
        new LoneRow(plan, delimiter).scanText(line).isBlank;
      // Quotes keep the line a record, and its delimiter plain to see.
      if (plan.quote && (isHidden || delimitersOf(line).some((mark) => mark !== delimiter))) {
        patched = bytesBy(new CellWriter({ ...plan, delimiter, quoteAll: true }));
      }
      const result = window.encoding.decode(patched);
      if (result.startsWith("\ufeff")) throw new Fault("read-back", `found a byte-order mark, which needs a "quote"`);
      return { bytes: patched, raw: row.scanText(result) };
    },
  };
}

/** Those that give as many cells as a record has, empty ones at the end aside; or else all that cut the line. */
function fittingDelimiters(plan: CsvPlan, text: string, lengths: readonly number[]): string[] {
  const free = freeDelimiters(plan);
  const cutting = free.map((mark) => new LoneRow(plan, mark).scanText(text))
    .filter((row) => !row.fault && row.length > 1);
  const fitting = cutting.filter((row) => lengths.some((length) => row.usedLength() <= length && length <= row.length));
  if (fitting.length > 0 || lengths.some((length) => length > 1)) {
    return (fitting.length > 0 ? fitting : cutting).map((row) => row.delimiter);
  }
  // The commas of a single column of numbers are decimal or group marks.
  return isNumberType(plan.fields[0]!.type) ? free.filter((mark) => !text.includes(mark)).slice(0, 1) : [];
}

/** Cells past the row's end are added, with empty ones before them. */
function editsOf(row: LoneRow, cells: ReadonlyMap<number, string>, writer: CellWriter): Edit[] {
  const edits: Edit[] = [];
  const last = [...cells.keys()].reduce((most, cell) => Math.max(most, cell), -1);
  for (let cell = 0; cell <= last; cell++) {
    const text = cells.get(cell);
    if (cell >= row.length) {
      edits.push([row.end, row.end, row.delimiter + (text ?? writer.valueCell(undefined, null, ""))]);
    } else if (text !== undefined) edits.push([...row.boundsOf(cell), text]);
  }
  return edits;
}

/** The field with the decimal mark of the cell that it replaces. Undefined where that is in doubt. */
function spelledLike(old: string, field: Field, continental: boolean): Field | undefined {
  if (!hasConvention(field) || !isNumberType(field.type)) return field;
  const mark = /([.,])(?:\d{1,2}|\d{4,})\D*$/.exec(old)?.[1];
  if (mark) return { ...field, decimalMark: mark };
  return continental || old.includes(",") ? undefined : field;
}
