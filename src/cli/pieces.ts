// Reads a source into finished output, a piece at a time. The main thread and the workers both do.

import type { ByteRange, Source } from "../../mod.ts";
import { BatchFeed } from "../io/batch_feed.ts";
import { createDecoder } from "../io/decoder.ts";
import type { Findings } from "../read/parts.ts";
import type { RecordError } from "../spec/errors.ts";
import type { ReadWarning } from "../spec/warnings.ts";
import { type AnyLayout, layoutOf } from "./any_layout.ts";
import type { OnReject } from "./files/rejects.ts";
import { extraColumn, type Format, formatOf, type Headers, isTabular, type Reading } from "./formats/output_format.ts";
import { planOf } from "../layout/define.ts";
import type { Rows } from "../tables/table.ts";
import { reportAll, Tabulator } from "../tables/tabulator.ts";

export interface Piece {
  /** Valid until the next piece is asked for. */
  bytes: Uint8Array;
  rowCount: number;
  headers: Headers;
  /** For Arrow and Parquet, in place of the bytes. Between threads it goes as the bytes. */
  tables?: TablePiece;
  /** The lines before the range that a thread has read it from. */
  linesBefore?: number;
}

export interface TablePiece {
  rows: Rows[];
  /** Each table's first column is its records' lines. */
  hasLines: boolean;
  /** For CSV without fields. */
  textColumns: string[] | undefined;
}

export interface PieceOptions {
  /** Without it, the first bad record is thrown. */
  onReject: OnReject | undefined;
  onWarning: (warning: ReadWarning) => void;
  /** Gets what a byte range has found, however it ends, and judges it in place of the reader. */
  onFindings?: (findings: Findings) => void;
  limit?: number | undefined;
  /** Rows that an earlier attempt has already given. */
  skip?: number;
}

export class PieceReader {
  /** Of the source that was last read to its end. */
  lineCount = 0;
  readonly #reading: Reading;
  readonly #layout: AnyLayout;
  readonly #format: Format | Tabulator;

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#layout = layoutOf(reading.spec);
    this.#format = isTabular(reading.to) ? new Tabulator(planOf(this.#layout), reading, reading.to) : formatOf(reading);
    if (this.#format instanceof Tabulator && reading.firstHeaders) this.#format.learn(reading.firstHeaders);
  }

  async *read(
    source: Source | ByteRange,
    { onReject, onWarning, onFindings, limit = Infinity, skip = 0 }: PieceOptions,
  ): AsyncGenerator<Piece> {
    const { select, maxRecordSize, namesColumns } = this.#reading;
    const onError = onReject && ((error: RecordError) => onReject(error.toJSON()));
    const format = this.#format;
    const tracksGroups = format instanceof Tabulator && format.tracksGroups;
    const settings = { namesColumns, sharesFindings: !!onFindings, tracksGroups };
    const decoder = createDecoder(this.#layout, { select, maxRecordSize, onError, onWarning }, settings);
    const feed = new BatchFeed(source, decoder);
    try {
      for (let batch; (batch = await feed.next());) {
        const { headers } = decoder.status;
        if (format instanceof Tabulator) {
          this.#learnColumns(format, headers, batch.rows[0]);
          const { rows, errors, skipped } = format.take(batch, !onError, limit, skip);
          await reportAll(errors, onError);
          const piece = this.#tablePiece(format, rows, headers);
          skip -= skipped;
          yield piece;
          if ((limit -= piece.rowCount) === 0) return;
          continue;
        }
        const rows = skip > 0 || batch.length > limit ? batch.rows.slice(skip, skip + limit) : batch.rows;
        skip = Math.max(skip - batch.length, 0);
        yield { bytes: format.rows(rows, headers), rowCount: rows.length, headers };
        if ((limit -= rows.length) === 0) return;
      }
    } finally {
      onFindings?.(decoder.findings);
      await feed.close();
    }
    this.lineCount = decoder.status.lineCount;
    // A file without rows may still have had a header.
    const { headers } = decoder.status;
    if (format instanceof Tabulator) format.learn(headers);
    yield format instanceof Tabulator
      ? this.#tablePiece(format, [], headers)
      : { bytes: NO_BYTES, rowCount: 0, headers };
  }

  #learnColumns(tabulator: Tabulator, headers: Headers, firstRow: unknown): void {
    const { select, firstHeaders } = this.#reading;
    const extra = !select && headers?.find((name) => firstHeaders?.includes(name) === false);
    if (extra) throw extraColumn(extra);
    tabulator.learn(headers, firstRow);
  }

  #tablePiece({ tables }: Tabulator, rows: Rows[], headers: Headers): Piece {
    const { fields, records } = this.#reading.spec;
    const textColumns = fields || records ? undefined : tables[0]?.columns.map(({ name }) => name);
    const rowCount = rows.reduce((sum, { length }) => sum + length, 0);
    return { bytes: NO_BYTES, rowCount, headers, tables: { rows, hasLines: !!records, textColumns } };
  }
}

const NO_BYTES = new Uint8Array(0);
