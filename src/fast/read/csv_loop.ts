// The hot loop of CSV: takes rows for as long as nothing is unusual about them.

import type { Builder } from "./record_code.ts";
import type { Decoder } from "../../read/decoder.ts";
import type { TypeReader } from "../../read/type_reader.ts";
import type { CsvPlan } from "../../layout/plan.ts";
import { asFault } from "../../spec/errors.ts";
import { isBlank, OTHER, SPACE, TAB } from "../../text/codes.ts";
import { generateLineBuilder, LOOK_PAST } from "./csv_line_code.ts";
import type { Row } from "../../read/csv/row.ts";

export class PlainRows {
  readonly #decoder: Decoder<CsvPlan>;
  readonly #row: Row;
  readonly #reader: TypeReader<Row>;
  readonly #build: Builder<Row>;

  private constructor(decoder: Decoder<CsvPlan>, row: Row, reader: TypeReader<Row>, build: Builder<Row>) {
    this.#decoder = decoder;
    this.#row = row;
    this.#reader = reader;
    this.#build = build;
  }

  /** Null without generated code, or for a dialect whose marks are not single codes. */
  static create(decoder: Decoder<CsvPlan>, row: Row, reader: TypeReader<Row>, cellCount: number): PlainRows | null {
    const { quote, escape, eol = "\n" } = decoder.plan;
    const delimiter = row.delimiter.charCodeAt(0);
    const isCode = /^[^-+\d]$/.test(row.delimiter) && delimiter < OTHER && (delimiter > SPACE || delimiter === TAB);
    if (!reader.direct || !isCode || escape || quote >= "\x7f" || !/^[\r\n]+$/.test(eol)) return null;
    const line = { delimiter, quote: quote ? quote.charCodeAt(0) : -1, cellCount, cells: row.cellsByType?.[0] };
    const build = reader.generated(
      JSON.stringify(line),
      (shape, toColumns) => generateLineBuilder(shape, line, toColumns),
    );
    if (build) row.reserve(cellCount);
    return build ? new PlainRows(decoder, row, reader, build) : null;
  }

  /** Gives where it stopped. No code before `regularUntil` is irregular. */
  take(at: number, stop: number, regularUntil: number): number {
    const decoder = this.#decoder;
    const row = this.#row;
    const build = this.#build;
    const { sink } = this.#reader;
    const { lines, emitter, safeSpan, plan: { comment, eol } } = decoder;
    const { codes, text } = row.window;
    const delimiter = row.delimiter.charCodeAt(0);
    const commentCode = comment === undefined ? -1 : Math.min(comment.charCodeAt(0), OTHER);
    const lastEnd = Math.min(regularUntil, text.length - LOOK_PAST);
    let { line } = decoder;
    try {
      for (; at < stop; at = lines.next) {
        const end = lines.find(at);
        if (end <= at || end > lastEnd || end - at > safeSpan || codes[at] === commentCode) break;
        let used = at;
        while (used < end && (codes[used] === delimiter || isBlank(codes[used]!))) used++;
        if (used === end || (eol !== undefined && lines.strayBreak(at, end))) break;
        row.start = at;
        row.end = end;
        const record = build(row, sink);
        if (record === undefined) break;
        emitter.add(record, at, end, line);
        line++;
      }
    } catch (caught) {
      asFault(caught);
    }
    decoder.line = line;
    return at;
  }
}
