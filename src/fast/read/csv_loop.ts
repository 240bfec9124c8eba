// The hot loop of CSV: takes rows for as long as nothing is unusual about them.

import type { Row } from "../../read/csv/row.ts";
import type { CsvReading, FastLoop } from "../../read/parts.ts";
import { selectFrom, type Selection } from "../../read/selection.ts";
import { asFault } from "../../spec/fault.ts";
import { CR, LF, OTHER, SPACE, TAB } from "../../text/codes.ts";
import { compileRows, LOOK_PAST } from "./csv_line_code.ts";
import { type Destination, generated } from "./record_code.ts";

const MOST_CELLS = 2000;

/** For arrays that are as long as the scanned row. */
export function csvArrayLoop(reading: CsvReading, row: Row, loopOf = csvLoop): FastLoop | undefined {
  const { plan, options } = reading;
  if (row.length > MOST_CELLS) return undefined;
  const texts = plan.typeOfNames(Array.from({ length: row.length }, (_, cell) => `column${cell}`));
  return loopOf(reading, selectFrom(texts, plan, options), row, row.length);
}

/** Undefined without generated code, or for a dialect whose marks are not single codes. */
export function csvLoop(reading: CsvReading, selection: Selection, row: Row, width: number): FastLoop | undefined {
  const { cursor, plan: { types, quote, escape, strict, eol: lineEnd = row.lineEnd } } = reading;
  const delimiter = row.delimiter.charCodeAt(0);
  const isCode = /^[^-+\d]$/.test(row.delimiter) && delimiter < OTHER && (delimiter > SPACE || delimiter === TAB);
  if (!selection.direct || !isCode || escape || quote >= "\x7f" || !/^(\r?\n|\r)$/.test(lineEnd)) return undefined;
  if (width > MOST_CELLS) return undefined;
  const line = {
    delimiter,
    quote: quote ? quote.charCodeAt(0) : -1,
    cellCount: width,
    lineEnd,
    strict,
    cells: row.cellsByType?.[0],
    isArray: types.length === 0 && !row.cellsByType,
  };
  const generate = (into: Destination) => compileRows(selection.shape, line, into);
  const takeRows = generated(reading, selection, JSON.stringify(line), generate);
  if (!takeRows) return undefined;
  row.reserve(width);
  /** The last CR or LF of a window up to an index. It is kept, since the loop may be tried at every row. */
  let known = { window: row.window, upTo: -1, lastBreak: -1 };

  return (from, until) => {
    const { window, window: { codes, text } } = row;
    const upTo = Math.min(cursor.validUntil(from), cursor.lines.stop - 1, text.length - LOOK_PAST);
    if (known.window !== window || known.upTo !== upTo) {
      let lastBreak = upTo;
      while (lastBreak >= from && codes[lastBreak] !== LF && codes[lastBreak] !== CR) lastBreak--;
      known = { window, upTo, lastBreak };
    }
    row.start = from;
    try {
      takeRows(row, Math.min(until, known.lastBreak + 1), reading);
    } catch (caught) {
      asFault(caught);
    }
    return row.start;
  };
}
