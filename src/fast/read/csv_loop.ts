// The hot loop of CSV: takes rows for as long as nothing is unusual about them.

import type { Row } from "../../read/csv/row.ts";
import type { CsvReading, FastLoop, FastRecord } from "../../read/parts.ts";
import type { Selection } from "../../read/selection.ts";
import { asFault } from "../../spec/errors.ts";
import { isBlank, OTHER, SPACE, TAB } from "../../text/codes.ts";
import { compileLine, LOOK_PAST } from "./csv_line_code.ts";
import { generated } from "./record_code.ts";

/** Undefined without generated code, or for a dialect whose marks are not single codes. */
export function csvLoop(reading: CsvReading, selection: Selection, row: Row, width: number): FastLoop | undefined {
  const { quote, escape, strict, eol = "\n" } = reading.plan;
  const delimiter = row.delimiter.charCodeAt(0);
  const isCode = /^[^-+\d]$/.test(row.delimiter) && delimiter < OTHER && (delimiter > SPACE || delimiter === TAB);
  if (!selection.direct || !isCode || escape || quote >= "\x7f" || !/^[\r\n]+$/.test(eol)) return undefined;
  const line = {
    delimiter,
    quote: quote ? quote.charCodeAt(0) : -1,
    cellCount: width,
    strict,
    cells: row.cellsByType?.[0],
  };
  const generate = (intoColumns: boolean) => compileLine(selection.shape, line, intoColumns);
  const build = generated(reading, selection, JSON.stringify(line), generate);
  if (build) row.reserve(width);
  return build && ((from, until) => takeRows(reading, row, build, from, until));
}

function takeRows(reading: CsvReading, row: Row, build: FastRecord<Row>, at: number, until: number): number {
  const { cursor, cursor: { lines, safeSpan }, queue, queue: { columns }, filter, plan: { eol } } = reading;
  const { codes, text } = row.window;
  const delimiter = row.delimiter.charCodeAt(0);
  const { initials } = filter;
  const endSize = row.lineEnd.length;
  const endCode = row.lineEnd.charCodeAt(0);
  const lastEnd = Math.min(cursor.regularUntil(at), text.length - LOOK_PAST);
  try {
    for (; at < until; at = lines.next) {
      const end = lines.find(at);
      if (end <= at || end > lastEnd || end - at > safeSpan) break;
      if (initials[codes[at]!] === 1 && !filter.isPlain(at, end)) break;
      if (endSize > 0 && (codes[end] !== endCode || lines.next - end !== endSize)) break;
      let used = at;
      while (used < end && (codes[used] === delimiter || isBlank(codes[used]!))) used++;
      if (used === end || (eol !== undefined && lines.lineEndFault(at, end))) break;
      row.start = at;
      row.end = end;
      const record = build(row, columns);
      if (record === undefined) break;
      queue.add(record, at, end);
      cursor.advance(1);
    }
  } catch (caught) {
    asFault(caught);
  }
  return at;
}
