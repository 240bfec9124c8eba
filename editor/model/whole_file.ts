// Goes through a whole file with the code of `flatrec check`, and of `flatrec read` where rows are saved.

import type { ReadWarning, RecordError } from "../../mod.ts";
import { BatchFeed } from "../../src/io/batch_feed.ts";
import { createDecoder } from "../../src/io/decoder.ts";
import { planOf } from "../../src/layout/define.ts";
import type { AnyLayout } from "../../src/print/any_layout.ts";
import { Tally } from "../../src/print/tally.ts";
import type { Batch } from "../../src/read/batch.ts";
import type { Decoder, DecoderSettings } from "../../src/read/decoder.ts";
import { chunksOf } from "./chunks.ts";
import type { LineIndex, RecordStart } from "./line_index.ts";
import { doubtOf, Groups, type Problem, problemsOf } from "./problems.ts";
import type { Saver } from "./savers.ts";
import { counted } from "./words.ts";

/** Later errors are still counted and listed, but only what their own lines show is marked there. */
const MOST_LINES_KEPT = 100_000;

export class FileCheck {
  readonly tally: Tally;
  readonly groups: Groups = new Groups();
  /** By the first line of their record. */
  readonly problems: Map<number, Problem[]> = new Map();
  warnings = 0;
  bytesRead = 0;
  readonly #layout: AnyLayout;

  constructor(layout: AnyLayout) {
    this.#layout = layout;
    this.tally = new Tally(planOf(layout));
  }

  get figures(): string {
    const { good, errors } = this.tally;
    return `${counted(good, "good record")}, ${counted(errors, "error")}, ${counted(this.warnings, "warning")}`;
  }

  /** False if an error left no way to go on. */
  async run(file: Blob, index: LineIndex, signal: AbortSignal, saver?: Saver): Promise<boolean> {
    const recorder = index.recorder(planOf(this.#layout));
    const starts = new WeakMap<RecordError, RecordStart>();
    const onRecord: DecoderSettings["onRecord"] = (_, { window, record, line }, errors) => {
      for (const error of errors.filter((error) => error.line >= line)) {
        starts.set(error, { type: record.type?.name, line, offset: window.base + window.byteAt(record.start) });
      }
    };
    const onWarning = (warning: ReadWarning) => {
      this.warnings++;
      this.groups.add(doubtOf(warning));
    };
    let decoder: Decoder;
    let lastOffset = -1;
    const open = (count: (error: RecordError) => unknown) => {
      function onError(error: RecordError): unknown {
        const start = starts.get(error);
        if (start && start.offset > lastOffset) recorder.record(start);
        lastOffset = start?.offset ?? lastOffset;
        saver?.rejected?.(error);
        return count(error);
      }
      decoder = createDecoder(this.#layout, { jit: false, signal, onError, onWarning }, { onRecord });
      return new BatchFeed(chunksOf(file, (given) => this.bytesRead = given), decoder);
    };
    const report = (error: RecordError, isLast: boolean) => {
      this.#keep(problemsOf(error), starts.get(error)?.line ?? error.line);
      if (isLast) saver?.rejected?.(error);
      saver?.counted?.(error);
    };
    const take = (batch: Batch) => {
      recorder.batch(batch);
      return saver?.rows?.(batch.rows, decoder.status.headers);
    };
    let isWhole = false;
    const read = async () => void (isWhole = await this.tally.read(open, report, take));
    await (saver?.during?.(read, () => decoder.status.headers) ?? read());
    recorder.end();
    return isWhole;
  }

  #keep(problems: Problem[], line: number): void {
    problems.forEach((problem) => this.groups.add(problem));
    if (this.problems.size < MOST_LINES_KEPT) this.problems.set(line, [...this.problems.get(line) ?? [], ...problems]);
  }
}
