// Reads a source into finished output, a piece at a time. The main thread and the workers both do.

import type { ByteRange, Source } from "../../mod.ts";
import { BatchFeed } from "../io/batch_feed.ts";
import { createDecoder } from "../io/decoder.ts";
import type { Findings } from "../read/parts.ts";
import type { RecordError } from "../spec/errors.ts";
import type { ReadWarning } from "../spec/warnings.ts";
import { type AnyLayout, layoutOf } from "./any_layout.ts";
import type { OnReject } from "./files/rejects.ts";
import { type Format, formatOf, type Headers, type Reading } from "./formats/output_format.ts";

export interface Piece {
  /** Valid until the next piece is asked for. */
  bytes: Uint8Array;
  rowCount: number;
  headers: Headers;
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
  readonly #format: Format;

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#layout = layoutOf(reading.spec);
    this.#format = formatOf(reading);
  }

  async *read(
    source: Source | ByteRange,
    { onReject, onWarning, onFindings, limit = Infinity, skip = 0 }: PieceOptions,
  ): AsyncGenerator<Piece> {
    const { select, maxRecordSize, namesColumns } = this.#reading;
    const onError = onReject && ((error: RecordError) => onReject(error.toJSON()));
    const settings = { namesColumns, sharesFindings: !!onFindings };
    const decoder = createDecoder(this.#layout, { select, maxRecordSize, onError, onWarning }, settings);
    const feed = new BatchFeed(source, decoder);
    try {
      for (let batch; (batch = await feed.next());) {
        const { headers } = decoder.status;
        const rows = skip > 0 || batch.length > limit ? batch.rows.slice(skip, skip + limit) : batch.rows;
        skip = Math.max(skip - batch.length, 0);
        yield { bytes: this.#format.rows(rows, headers), rowCount: rows.length, headers };
        if ((limit -= rows.length) === 0) return;
      }
    } finally {
      onFindings?.(decoder.findings);
      await feed.close();
    }
    this.lineCount = decoder.status.lineCount;
    // A file without rows may still have had a header.
    yield { bytes: new Uint8Array(0), rowCount: 0, headers: decoder.status.headers };
  }
}
