// What `toArrow` and `toParquet` share: from a source to the bytes of one table.

import { BatchFeed } from "../io/batch_feed.ts";
import { createDecoder } from "../io/decoder.ts";
import { planOf } from "../layout/define.ts";
import type { LayoutLike } from "../spec/layout_like.ts";
import type { ReadOptions } from "../spec/options.ts";
import type { ByteRange } from "../io/range.ts";
import type { Source } from "../io/source.ts";
import { showChoices } from "../text/show.ts";
import { Gatherer } from "./gatherer.ts";
import { type Table, type TableWriter, textTable } from "./table.ts";
import { reportAll, Tabulator } from "./tabulator.ts";

/** The options of `read`, without `schema`, and which table to write. */
export interface TableOptions extends Omit<ReadOptions<readonly string[]>, "schema"> {
  /** The record type whose table to write. A layout with `records` needs it. */
  readonly type?: string | undefined;
}

export function tableStream(
  source: Source | ByteRange,
  layout: LayoutLike,
  { type, ...options }: TableOptions,
  to: "arrow" | "parquet",
  loadWriter: () => Promise<(table: Table) => TableWriter>,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  if ("schema" in options) throw new TypeError('Cannot use "schema" for a table, whose types come from the layout');
  const tabulator = new Tabulator(planOf(layout), { type, select: options.select }, to, options.jit !== false);
  if (tabulator.tables.length > 1) {
    throw new TypeError(
      `Cannot write several tables at once: set "type" to ${showChoices(tabulator.tables.map(({ name }) => name))}`,
    );
  }
  const decoder = createDecoder(layout, options, { tracksGroups: tabulator.tracksGroups });
  const feed = new BatchFeed(source, decoder);

  async function* pieces(): AsyncGenerator<Uint8Array> {
    let gatherer: Gatherer | undefined;
    try {
      const writerOf = await loadWriter();
      for (let batch; (batch = await feed.next());) {
        tabulator.learn(decoder.status.headers, batch.rows[0]);
        const { rows, errors } = tabulator.take(batch, !options.onError);
        await reportAll(errors, options.onError);
        yield (gatherer ??= new Gatherer(writerOf(tabulator.tables[0]!))).add(rows[0]!);
      }
      tabulator.learn(decoder.status.headers);
      yield* (gatherer ?? new Gatherer(writerOf(tabulator.tables[0] ?? textTable(["column1"])))).end();
    } finally {
      await feed.close();
    }
  }
  const all = pieces();
  let isCancelled = false;
  return new ReadableStream({
    async pull(controller) {
      let next;
      do next = await all.next(); while (next.value?.length === 0 && !isCancelled);
      if (isCancelled) return;
      if (next.done) controller.close();
      else controller.enqueue(next.value as Uint8Array<ArrayBuffer>);
    },
    cancel() {
      isCancelled = true;
      return feed.close();
    },
  }, { highWaterMark: 0 });
}
