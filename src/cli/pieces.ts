// Reads sources into finished output, a piece at a time. The main thread and the workers both do.

import { planOf } from "../layout/define.ts";
import { type AnyLayout, layoutOf } from "../print/any_layout.ts";
import type { ReadRequest } from "../print/output_format.ts";
import type { Findings } from "../read/parts.ts";
import type { ReadWarning } from "../spec/warnings.ts";
import type { Contents } from "./files/contents.ts";
import type { OnReject } from "./files/rejects.ts";
import { OUTPUT_FORMATS } from "./formats/catalog.ts";
import { NO_BYTES, type Piece, type PieceMaker, sortingMaker, tableMaker, textMaker } from "./piece_makers.ts";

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
  readonly #request: ReadRequest;
  readonly #layout: AnyLayout;
  #maker: PieceMaker | undefined;

  constructor(request: ReadRequest) {
    this.#request = request;
    this.#layout = layoutOf(request.spec);
  }

  async *read(
    contents: Pick<Contents, "feed">,
    { onReject: onError, onWarning, onFindings, limit = Infinity, skip = 0 }: PieceOptions,
  ): AsyncGenerator<Piece> {
    const { select, maxRecordSize, namesColumns } = this.#request;
    const maker = this.#maker ??= await this.#createMaker();
    const { tracksGroups = false, converter } = maker.begin();
    const fast = converter && { fast: converter.fastPaths(planOf(this.#layout)) };
    const settings = { namesColumns, sharesFindings: !!onFindings, tracksGroups, ...fast };
    const feed = contents.feed(this.#layout, { select, maxRecordSize, onError, onWarning }, settings);
    const { decoder } = feed;
    try {
      for (let batch; (batch = await feed.next());) {
        const [piece, skipped] = await maker.make(batch, decoder.status.headers, { skip, limit, onError });
        skip -= skipped;
        yield piece;
        if ((limit -= piece.rowCount) === 0) return;
      }
    } finally {
      onFindings?.(decoder.findings);
      await feed.close();
    }
    const { headers, lineCount } = decoder.status;
    this.lineCount = lineCount;
    yield maker.last?.(headers) ?? { bytes: NO_BYTES, rowCount: 0, headers };
  }

  /** The rows that a table has held back for those of the next source. */
  rest(): Piece {
    return this.#maker?.rest?.() ?? { bytes: NO_BYTES, rowCount: 0, headers: undefined };
  }

  #createMaker(): PieceMaker | Promise<PieceMaker> {
    const [request, plan] = [this.#request, planOf(this.#layout)];
    const to = OUTPUT_FORMATS[request.to]!;
    if (to.kind === "tables") return tableMaker(request, plan, to);
    return to.kind === "text" && !request.sortsTypes ? textMaker(request, to) : sortingMaker(request, plan);
  }
}
