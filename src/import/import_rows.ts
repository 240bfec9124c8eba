import { BatchFeed, tell } from "../io/batch_feed.ts";
import { BatchReader, type Feed } from "../io/reader.ts";
import { type Chunk, unlessAborted } from "../io/source.ts";
import type { Batch } from "../read/batch.ts";
import type { RecordError } from "../spec/errors.ts";
import type { Reader } from "../spec/reader.ts";
import { ImportCheck } from "./check.ts";
import { fileOf, open } from "./open.ts";
import { noteOrigin, type Origin, originOf } from "./origin.ts";
import { placedSpec } from "./placed_spec.ts";
import { leavesOf, type Target, targetOf } from "./target.ts";
import type { ImportedRow, ImportField, ImportOptions, ImportTarget, Upload } from "./types.ts";

/** Milliseconds of work after which a page gets its turn. */
const LONGEST_TURN = 10;

/**
 * Reads an upload into the rows that a schema or a layout gives.
 *
 * Without the option `encoding`, a file whose first MiB is all ASCII is first searched for bytes to guess its encoding
 * by. Under `unique`, a rejected row counts by its value as it was read.
 *
 * @typeParam Target The schema's or the layout's type.
 * @param file CSV in any dialect and encoding, or an xlsx workbook.
 * @param target A schema with a Standard JSON Schema, such as Zod's, or a CSV layout.
 * @param options See {@linkcode ImportOptions}.
 * @returns The good rows. Without `onError`, the first bad one throws a `RecordError`, with an issue for each bad cell.
 *
 * @example Every bad cell of a row
 * ```ts
 * import { importRows } from "@flatrec/flatrec/import";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const Contact = z.object({ email: z.email(), age: z.int() });
 * const marks: string[] = [];
 * await importRows(new Blob(["Email,Age\nada,4x\n"]), Contact, {
 *   onError: ({ issues }) => marks.push(...issues.map(({ header, found, reason }) => `${header} ${found}: ${reason}`)),
 * }).toArray();
 *
 * assertEquals(marks, ["Email ada: schema", "Age 4x: type"]);
 * ```
 */
export function importRows<const Target extends ImportTarget>(
  file: Upload,
  target: Target,
  options: ImportOptions<NoInfer<ImportField<Target>>> = {},
): Reader<ImportedRow<Target>> {
  return new BatchReader(new ImportFeed(fileOf(file), targetOf(target, options as ImportOptions)));
}

/** Its decoder is made once the file's head is known. */
class ImportFeed implements Feed {
  decoder: Feed["decoder"];
  readonly #file: Blob | Uint8Array;
  readonly #target: Target;
  #feed: BatchFeed | undefined;
  #isClosed = false;

  constructor(file: Blob | Uint8Array, target: Target) {
    [this.#file, this.#target] = [file, target];
    const status = { headers: undefined, hasLines: true, lineCount: 0, isText: false };
    this.decoder = { options: target.readOptions, status };
  }

  async next(): Promise<Batch | undefined> {
    this.decoder = (this.#feed ??= await openFeed(this.#file, this.#target)).decoder;
    return this.#isClosed ? void await this.close() : this.#feed.next();
  }

  async close(reason?: unknown): Promise<void> {
    this.#isClosed = true;
    await this.#feed?.close(reason);
  }
}

async function openFeed(file: Blob | Uint8Array, given: Target): Promise<BatchFeed> {
  const opened = await unlessAborted(open(file, given, true), given.options.signal);
  const { table, head, columns } = opened;
  const spec = placedSpec(opened);
  const target = { ...opened.target, leaves: leavesOf(spec) };
  const origin: Origin = {
    ...head,
    spec,
    columns,
    leaves: target.leaves,
    decoder: table.decoder,
    isSheet: table.isSheet,
  };
  const { onError } = target.readOptions;
  function hear(error: RecordError): unknown {
    // Rows that are not cut into the right cells never reach the check.
    if (!originOf(error)) noteOrigin(error, origin);
    return onError!(error);
  }
  const decoder = table.decoder(spec, { ...target.readOptions, onError: onError && hear }, { queuesFaults: true });
  for (const warning of head.warnings) await unlessAborted(tell(warning, decoder.options), given.options.signal);
  const check = new ImportCheck(target, columns, decoder, (error, record) => noteOrigin(error, origin, record));
  return new BatchFeed(inTurns(table.chunks(spec, head.isOfRejects)), decoder, check);
}

/** Chunks that are at hand would keep a page from painting, and its button from aborting. */
async function* inTurns(chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
  let began = performance.now();
  for await (const chunk of chunks) {
    yield chunk;
    if (performance.now() - began < LONGEST_TURN) continue;
    await nextTask();
    began = performance.now();
  }
}

/** A timer would wait a millisecond or more, and a second in a tab that is hidden. */
function nextTask(): Promise<void> {
  const { setImmediate = setTimeout } = globalThis as { setImmediate?: (task: () => void) => unknown };
  // On Deno, messages would starve the timers.
  if (!("document" in globalThis)) return new Promise((resolve) => void setImmediate(resolve));
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}
