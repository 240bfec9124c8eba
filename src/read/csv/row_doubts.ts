// The signs that a row which could be read was meant otherwise.

import { Fault } from "../../spec/fault.ts";
import { show } from "../../text/show.ts";
import type { CsvReading } from "../parts.ts";
import { type Cells, PLAIN, PLAIN_WITH_ESCAPES } from "./cells.ts";
import { isFigure } from "./dialect.ts";
import type { Row } from "./row.ts";

/** Warns of each doubt about the scanned row. Under `strict`, gives the fault of the first. */
export function checkRow({ plan, queue }: CsvReading, row: Row): Fault | undefined {
  const strayQuote = plan.strict && plan.quote !== "" && strayQuoteFault(row, plan.quote);
  if (strayQuote) return strayQuote;
  if (row.breaks > 0 && !plan.keys.includes("multiline") && holdsRows(row)) {
    return queue.guess(
      new Fault("quoted-rows", `read ${row.breaks + 1} lines that look like whole rows as one, because of a quote`)
        .advise('"quote": "" says that quotes are data, and "multiline": true that a cell may span lines', {
          quote: "",
          multiline: true,
        }),
    );
  }
  if (plan.escape !== "\\" || plan.escapeOnlyQuotes || plan.keys.includes("escapeSequences")) return undefined;
  const sequence = /\\[nrt]/.exec(row.window.text.slice(row.start, row.end).replaceAll("\\\\", ""))?.[0];
  if (!sequence) return undefined;
  return queue.guess(
    new Fault("escape", `kept the backslash of ${sequence}`).advise(
      '"escapeSequences" says whether the two stand for one character',
      { escapeSequences: undefined },
    ),
  );
}

function strayQuoteFault(row: Row, quote: string): Fault | undefined {
  for (let cell = 0; cell < row.length; cell++) {
    const at = row.kinds[cell] === PLAIN ? row.nextQuote(row.starts[cell]!) : Infinity;
    if (at >= row.ends[cell]!) continue;
    row.faultAt = at;
    return row.fault = new Fault("stray-quote", `found ${show(quote)} inside a cell that does not begin with it`);
  }
}

/** Whether, if one cell's quotes were data, each of its lines would be a row like this one. */
export function holdsRows(row: Cells): boolean {
  const { window: { text }, delimiter, length } = row;
  const startsWithFigure = isFigure(row.textAt(0));
  for (let cell = 0; cell < length && length > 1; cell++) {
    const lines = text.slice(row.starts[cell], row.ends[cell]).split(/[\r\n]+/);
    if (lines.length === 1 || row.kinds[cell] === PLAIN || row.kinds[cell] === PLAIN_WITH_ESCAPES) continue;
    const isRow = (line: string, n: number) => {
      const cells = line.split(delimiter);
      const around = (n === 0 ? cell : 0) + (n === lines.length - 1 ? length - cell - 1 : 0);
      const isProse = delimiter !== "\t" && cells.length > 1 && cells.slice(1).every((next) => next.startsWith(" "));
      return cells.length + around === length && !isProse && (n === 0 || !startsWithFigure || isFigure(cells[0]!));
    };
    if (lines.every(isRow)) return true;
  }
  return false;
}
