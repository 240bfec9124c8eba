// Reads a source into finished output, a piece at a time. The main thread and the workers both do.

import type { ByteRange, Source } from "../../mod.ts";
import { BatchFeed } from "../io/batch_feed.ts";
import { createDecoder } from "../io/decoder.ts";
import type { Findings } from "../read/parts.ts";
import type { RecordError } from "../spec/errors.ts";
import type { ReadWarning } from "../spec/warnings.ts";
import { type AnyLayout, layoutOf } from "./any_layout.ts";
import type { OnReject } from "./files/rejects.ts";
import { extraColumn, formatOf, type Headers, isTabular, type Reading } from "./formats/output_format.ts";
import { planOf } from "../layout/define.ts";
import type { Rows } from "../tables/table.ts";
import { reportAll, Tabulator } from "../tables/tabulator.ts";
import type { Batch } from "../read/batch.ts";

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

/** How many rows to pass over and then to give, and who hears of one that the output cannot hold. */
interface Wanted {
  skip: number;
  limit: number;
  onError: ((error: RecordError) => unknown) | undefined;
}

/** Makes pieces of batches, for one kind of output. */
interface PieceMaker {
  readonly tracksGroups: boolean;
  make(batch: Batch, headers: Headers, wanted: Wanted): Promise<Made> | Made;
  /** A file without rows may still have had a header. */
  last(headers: Headers): Piece;
}

type Made = [piece: Piece, skipped: number];

const NO_BYTES = new Uint8Array(0);

export class PieceReader {
  /** Of the source that was last read to its end. */
  lineCount = 0;
  readonly #reading: Reading;
  readonly #layout: AnyLayout;
  readonly #maker: PieceMaker;

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#layout = layoutOf(reading.spec);
    this.#maker = isTabular(reading.to) ? tableMaker(reading, this.#layout) : textMaker(reading);
  }

  async *read(
    source: Source | ByteRange,
    { onReject, onWarning, onFindings, limit = Infinity, skip = 0 }: PieceOptions,
  ): AsyncGenerator<Piece> {
    const { select, maxRecordSize, namesColumns } = this.#reading;
    const onError = onReject && ((error: RecordError) => onReject(error.toJSON()));
    const settings = { namesColumns, sharesFindings: !!onFindings, tracksGroups: this.#maker.tracksGroups };
    const decoder = createDecoder(this.#layout, { select, maxRecordSize, onError, onWarning }, settings);
    const feed = new BatchFeed(source, decoder);
    try {
      for (let batch; (batch = await feed.next());) {
        const [piece, skipped] = await this.#maker.make(batch, decoder.status.headers, { skip, limit, onError });
        skip -= skipped;
        yield piece;
        if ((limit -= piece.rowCount) === 0) return;
      }
    } finally {
      onFindings?.(decoder.findings);
      await feed.close();
    }
    this.lineCount = decoder.status.lineCount;
    yield this.#maker.last(decoder.status.headers);
  }
}

function textMaker(reading: Reading): PieceMaker {
  const format = formatOf(reading);
  return {
    tracksGroups: false,
    make(batch, headers, { skip, limit }) {
      const rows = skip > 0 || batch.length > limit ? batch.rows.slice(skip, skip + limit) : batch.rows;
      return [{ bytes: format.rows(rows, headers), rowCount: rows.length, headers }, Math.min(skip, batch.length)];
    },
    last: (headers) => ({ bytes: NO_BYTES, rowCount: 0, headers }),
  };
}

function tableMaker(reading: Reading, layout: AnyLayout): PieceMaker {
  const { select, firstHeaders, to, spec: { fields, records } } = reading;
  const tabulator = new Tabulator(planOf(layout), reading, to);
  if (firstHeaders) tabulator.learn(firstHeaders);

  function pieceOf(rows: Rows[], headers: Headers): Piece {
    const textColumns = fields || records ? undefined : tabulator.tables[0]?.columns.map(({ name }) => name);
    const rowCount = rows.reduce((sum, { length }) => sum + length, 0);
    return { bytes: NO_BYTES, rowCount, headers, tables: { rows, hasLines: !!records, textColumns } };
  }
  return {
    tracksGroups: tabulator.tracksGroups,
    async make(batch, headers, { skip, limit, onError }) {
      const extra = !select && headers?.find((name) => firstHeaders?.includes(name) === false);
      if (extra) throw extraColumn(extra);
      tabulator.learn(headers, batch.rows[0]);
      const { rows, errors, skipped } = tabulator.take(batch, !onError, limit, skip);
      await reportAll(errors, onError);
      return [pieceOf(rows, headers), skipped];
    },
    last(headers) {
      tabulator.learn(headers);
      return pieceOf([], headers);
    },
  };
}
