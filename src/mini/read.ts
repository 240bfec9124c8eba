import { tell } from "../io/batch_feed.ts";
import { asChunk, type Chunk, letGo, type Source, sourceOpener, unlessAborted } from "../io/source.ts";
import { RecordError } from "../spec/errors.ts";
import { Driver } from "./driver.ts";
import { checkOptions } from "./keys.ts";
import { planOf } from "./layout.ts";
import type { MiniLayout, MiniReadOptions } from "./types.ts";

/**
 * Reads rows one by one. It pulls from the source only as fast as rows are taken; `break` and errors cancel it.
 *
 * @typeParam Row The layout's rows.
 * @param source A stream, an iterable, bytes, a `Blob` or a `Response`.
 * @param layout What `csv` or `fixed` gives.
 * @param options `onError`, `signal` and `maxRecordSize`, as in the main entry point.
 * @returns The rows. `toArray()` collects what is left of them.
 */
export function read<Row>(
  source: Source,
  layout: MiniLayout<Row, never>,
  options: MiniReadOptions = {},
): AsyncGenerator<Row, void, undefined> & { toArray(): Promise<Row[]> } {
  const driver = driverOf(layout, options);
  const open = sourceOpener(source);
  const { signal } = options;
  let events: unknown[] = [];
  let taken = 0;
  /** The generator waits at a row, so the rows after it can be taken without it. */
  let isAtRow = false;
  async function* rows(): AsyncGenerator<Row, void, undefined> {
    const puller = open();
    let isPulling = false;
    let done: boolean | undefined;
    try {
      for (let value; !done;) {
        isPulling = true;
        ({ done, value } = await unlessAborted(puller.next(), signal));
        isPulling = false;
        for (events of driver.take(done ? undefined : asChunk(value))) {
          for (taken = 0; taken < events.length; isAtRow = false) {
            const event = events[taken++];
            signal?.throwIfAborted();
            isAtRow = !(event instanceof RecordError);
            if (isAtRow) yield event as Row;
            else await unlessAborted(tell(event as RecordError, options), signal);
          }
        }
      }
    } finally {
      isAtRow = false;
      if (!done) await letGo(puller, signal?.reason, isPulling);
    }
  }
  const reader = rows();
  const resume = reader.next.bind(reader);
  return Object.assign(reader, {
    // A `yield` for each row would cost a quarter of the time.
    next(): Promise<IteratorResult<Row, void>> {
      const isAtHand = isAtRow && taken < events.length && !(events[taken] instanceof RecordError) && !signal?.aborted;
      return isAtHand ? Promise.resolve({ done: false, value: events[taken++] as Row }) : resume();
    },
    async toArray(): Promise<Row[]> {
      const all: Row[] = [];
      for await (const row of reader) all.push(row);
      return all;
    },
  });
}

/**
 * Reads all the rows of text or bytes that are in memory.
 *
 * @typeParam Row The layout's rows.
 * @param data The whole input.
 * @param layout What `csv` or `fixed` gives.
 * @param options As for {@linkcode read}.
 * @returns The rows.
 */
export function parse<Row>(
  data: Chunk | ArrayBuffer,
  layout: MiniLayout<Row, never>,
  options: MiniReadOptions = {},
): Row[] {
  const driver = driverOf(layout, options);
  const rows: Row[] = [];
  for (const chunk of [asChunk(data), undefined]) {
    for (const events of driver.take(chunk)) {
      options.signal?.throwIfAborted();
      for (const event of events) {
        if (event instanceof RecordError) tell(event, options);
        else rows.push(event as Row);
      }
    }
  }
  return rows;
}

function driverOf(layout: object, options: MiniReadOptions): Driver {
  checkOptions(options, { maxRecordSize: (size) => size as number >= 1 });
  return new Driver(planOf(layout), options);
}
