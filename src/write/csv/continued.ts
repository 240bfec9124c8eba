// Writes a row that ends at a `terminator`, goes on after a `continuation` mark, or ends in free text.

import type { CsvPlan } from "../../layout/plan.ts";
import { Fault } from "../../spec/fault.ts";
import { show } from "../../text/show.ts";

/**
 * The row's lines, joined. With `endsInText`, the last cell is free text. `kept` lists the cells that begin
 * a continuation. Throws a Fault.
 */
export function continuedRow(plan: CsvPlan, cells: readonly string[], endsInText: boolean, kept: unknown): string {
  const { delimiter, terminator = "", continuation, newline } = plan;
  if (kept !== undefined && (continuation === undefined || !/^[1-9]\d*(,[1-9]\d*)*$/.test(kept as string))) {
    throw new Fault("type", ['the cells that begin a "continuation"', show(kept)]).within("$kept");
  }
  const lastCell = cells.length - 1;
  const starts = `${kept ?? ""}`.split(",").filter(Boolean).map((cell) => Math.min(Number(cell), lastCell));
  const parts = [0, ...starts].map((start, n) => cells.slice(start, starts[n]).join(delimiter));
  const text = endsInText ? cells[lastCell]! : "";
  const lastLines = continuation === undefined ? [parts.pop()!] : parts.pop()!.split("\n");
  // Free text ends with its line, unless it needs a terminator to keep one of its own.
  const close = (line: string) => text === "" || line === "" || line.endsWith(terminator) ? line + terminator : line;
  return [...parts.map((part) => part + terminator), ...lastLines.map(close)].join(newline + continuation + delimiter);
}
