// Reads a source into finished output, a piece at a time. The main thread and the workers both do.

import { type ByteRange, readBatches, type Source } from "../../mod.ts";
import { type AnyLayout, layoutOf } from "./any_layout.ts";
import { type Format, formatOf, type Headers, type Reading } from "./formats/output_format.ts";
import type { OnReject } from "./files/rejects.ts";

export interface Piece {
  /** Valid until the next piece is asked for. */
  bytes: Uint8Array;
  rowCount: number;
  headers: Headers;
}

export interface PieceOptions {
  /** Without it, the first bad record is thrown. */
  onReject: OnReject | undefined;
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
    { onReject, limit = Infinity, skip = 0 }: PieceOptions,
  ): AsyncGenerator<Piece> {
    const reader = readBatches(source, this.#layout, {
      select: this.#reading.select as never[] | undefined,
      maxRecordSize: this.#reading.maxRecordSize,
      onError: onReject && ((error) => onReject(error.toJSON())),
    });
    for await (const batch of reader) {
      const rows = skip > 0 || batch.length > limit ? batch.slice(skip, skip + limit) : batch;
      skip = Math.max(skip - batch.length, 0);
      yield { bytes: this.#format.rows(rows, reader.headers), rowCount: rows.length, headers: reader.headers };
      if ((limit -= rows.length) === 0) return;
    }
    this.lineCount = reader.lineCount;
    // A file without rows may still have had a header.
    yield { bytes: new Uint8Array(0), rowCount: 0, headers: reader.headers };
  }
}
