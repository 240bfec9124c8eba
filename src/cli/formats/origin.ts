// Under `write --type`, tells an error by its line and column in the input. In a spreadsheet, a column is a cell.

import type { RecordError } from "../../spec/errors.ts";
import type { Hint } from "../../spec/fault.ts";
import { errorOf, type Finding, type Place, type Report, reportOf } from "../../spec/messages.ts";
import { show } from "../../text/show.ts";
import type { InputRow } from "./json_rows.ts";

export function atOrigin(error: RecordError, input: InputRow): RecordError {
  // An error in JSON has none, and names its line already.
  const report = reportOf(error) as Report | undefined;
  if (!input.origin || !report) return error;
  const faults = report.faults.map(([fault, place]): [Finding, Place] => [
    { ...fault, hints: hintsFor(fault, input) },
    placeOf(fault, place, input),
  ]);
  return errorOf({ ...report, faults });
}

function placeOf({ field = "" }: Finding, place: Place, { origin, columns, line, text, refusal }: InputRow): Place {
  const { cell, header } = refusal ? place : columns?.get(field) ?? {};
  const column = cell === undefined ? "" : `, column ${cell}${header === undefined ? "" : ` (${show(header)})`}`;
  const words = origin!.words ?? `at line ${line}${column} of ${origin!.of}`;
  return { ...place, words, line: line ?? place.line, column: cell ?? 1, cell, header, text };
}

/** Where a value is missing for want of a place to give it, no key of the layout is the cure. */
function hintsFor({ field, found, hints }: Finding, { origin, columns }: InputRow): Hint[] {
  if (field === undefined || found) return hints;
  if (origin!.isFilledIn) return [["it cannot be filled in, so give every record in the input, without --type"]];
  return columns && !columns.has(field) ? [[`add a column ${show(field)}`]] : hints;
}
