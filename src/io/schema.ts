// Holds rows against the `schema` option.

import type { Batch, DecoderEvent } from "../read/batch.ts";
import { Fault, recordError } from "../spec/errors.ts";
import type { SchemaResult } from "../spec/options.ts";
import { escapeControls } from "../text/show.ts";

/** The batch cut where rows fail, with the schema's output in place of the rows that pass. */
export function sortByResults(batch: Batch, results: SchemaResult<unknown>[], tagged: boolean): DecoderEvent[] {
  const events: DecoderEvent[] = [];
  let from = 0;
  results.forEach((result, row) => {
    if (!result.issues) return void (batch.rows[row] = result.value);
    if (row > from) events.push(batch.slice(from, row));
    from = row + 1;
    const issues = result.issues.map(({ message, path = [] }) => {
      const steps = path.map((step) => typeof step === "object" ? step.key : step);
      const names = tagged && steps[0] === "record" ? steps.slice(1) : steps;
      const field = names.map((step) => typeof step === "number" ? `[${step}]` : `.${String(step)}`).join("");
      return { message, field: field.replace(/^\./, "") };
    });
    const said = issues.map(({ message, field }, n) => n > 0 && field ? `${field}: ${message}` : message).join("; ");
    const fault = new Fault("value", `"schema" refuses it: ${escapeControls(said)}`);
    fault.field = issues[0]?.field || undefined;
    fault.cause = result.issues;
    const recordType = tagged ? (batch.rows[row] as { type: string }).type : undefined;
    events.push(recordError("parse", fault, { ...batch.place(row), recordType }));
  });
  if (from < results.length) events.push(batch.slice(from, results.length));
  return events;
}
