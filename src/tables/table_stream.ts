// What `toArrow` and `toParquet` share: from a source to the bytes of one table.

import { BatchFeed } from "../io/batch_feed.ts";
import { createDecoder } from "../io/decoder.ts";
import { planOf } from "../layout/define.ts";
import type { LayoutLike } from "../spec/layout_like.ts";
import type { ReadOptions } from "../spec/options.ts";
import type { ByteRange } from "../io/range.ts";
import type { Source } from "../io/source.ts";
import { showChoices } from "../text/show.ts";
import { joinBytes } from "./join_bytes.ts";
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
  loadWriter: () => Promise<(table: Table) => TableWriter>,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  if ("schema" in options) throw new TypeError('Cannot use "schema" for a table, whose types come from the layout');
  const plan = planOf(layout);
  const tabulator = new Tabulator(plan, { type, select: options.select });
  if (tabulator.tables.length > 1) {
    throw new TypeError(
      `Cannot write several tables at once: set "type" to ${showChoices(tabulator.tables.map(({ name }) => name))}`,
    );
  }
  const decoder = createDecoder(layout, options, {
    tracksGroups: tabulator.tracksGroups,
    ...options.jit !== false && { fast: tabulator.converter.fastPaths(plan) },
  });
  const feed = new BatchFeed(source, decoder);

  async function* pieces(): AsyncGenerator<Uint8Array> {
    try {
      const writerOf = await loadWriter();
      let writer: TableWriter | undefined;
      for (let isEnd = false; !isEnd;) {
        const batch = await feed.next();
        isEnd = !batch;
        tabulator.learn(decoder.status.headers, batch?.rows[0]);
        if (batch) await reportAll(tabulator.take(batch, { stops: !options.onError }).errors, options.onError);
        writer ??= writerOf(tabulator.tables[0] ?? textTable(["column1"]));
        for (const [, rows] of tabulator.due(isEnd)) yield joinBytes(writer.add(writer.encode(rows)));
      }
      yield joinBytes(writer!.end());
    } finally {
      await feed.close();
    }
  }
  const all = pieces();
  let isCancelled = false;
  return new ReadableStream({
    async pull(controller) {
      const next = await all.next();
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
