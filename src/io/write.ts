import { planOf } from "../layout/define.ts";
import type { Layout } from "../spec/layout.ts";
import type { LayoutArgument, Rows, TypesOf } from "../spec/layout_like.ts";
import type { WriteOptions } from "../spec/options.ts";
import { detach, show } from "../text/show.ts";
import { createEncoder } from "./encoder.ts";
import { RowFeed } from "./row_feed.ts";
import { isIterable } from "./source.ts";

/** Bytes that `stringify` turns into text at a time. Deno decodes much more than this far more slowly. */
const PIECE_SIZE = 32 * 1024;

/**
 * Writes rows as a stream of bytes. It takes rows only as fast as the bytes are read. A row that would not read
 * back errors the stream with a `RecordError`, after the records before it and with no part of its own.
 *
 * Beside a value that does not fit its field, these would not read back, and are refused:
 *
 * - blanks or `pad` at the edge of fixed-width text, short text under `trim: "none"`, `""` in an `optional` field, and
 *   a value that `nulls` lists;
 * - a value that its field's `decode` would change, where there is no `encode`;
 * - a line that a reader would skip: a blank one, a comment, a match of `skipPattern`, or a copy of the header under
 *   `skipRepeatedHeaders`;
 * - a line that begins with a byte-order mark or, in fixed-width, a page break;
 * - under `unit: "grapheme"`, text that would join the field or the record beside it;
 * - `1.234` in CSV with semicolons or decimal commas, where no `decimalMark` and no earlier row says what it means;
 * - under `strict`, a copy of the header, and a cell whose lines look like whole rows.
 *
 * CSV avoids a blank line, a comment, a byte-order mark and PostgreSQL's end mark `\.` by quoting the first cell. A
 * Promise, a Map or a Date is not a row.
 *
 * @typeParam Input The rows that the layout writes.
 * @typeParam Given The plain spec, if one is given in place of a layout.
 * @param rows An iterable, an async iterable or a stream. Only from an array can a total in a header be filled in.
 * @param layout A layout or a plain spec. Default: CSV with a header.
 * @param options See {@linkcode WriteOptions}.
 * @returns Chunks that each end with a whole record.
 *
 * @example As the body of a response
 * ```ts
 * import { defineLayout, write } from "@flatrec/flatrec";
 * import { assertEquals } from "@std/assert";
 *
 * const layout = defineLayout({
 *   format: "fixed",
 *   fields: { amount: { width: 7, type: "decimal", impliedDecimals: 2, pad: "0" } },
 * });
 * assertEquals(await new Response(write([{ amount: "-0.42" }], layout)).text(), "-000042\n");
 * ```
 */
export function write<Input = object, const Given = unknown>(
  rows: Rows<NoInfer<TypesOf<Given, Input>["input"]>>,
  layout?: LayoutArgument<Layout<unknown, Input>, Given>,
  options?: WriteOptions,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  checkRows(rows);
  return streamOf(new RowFeed(createEncoder(layout, options, Array.isArray(rows) ? rows : undefined), rows));
}

/** `prepare` is waited for before each chunk. */
export function streamOf(feed: RowFeed, prepare?: () => Promise<unknown>): ReadableStream<Uint8Array<ArrayBuffer>> {
  return new ReadableStream({
    async pull(controller) {
      if (prepare) await prepare();
      const bytes = await feed.next();
      if (feed.cancelled) return;
      if (bytes) controller.enqueue(bytes);
      else controller.close();
    },
    cancel: (reason) => feed.cancel(reason),
  }, { highWaterMark: 0 });
}

export function checkRows(rows: unknown): void {
  if (typeof rows === "object" && rows !== null && isIterable(rows)) return;
  throw new TypeError(`Cannot write ${show(rows)}: pass an iterable of rows`);
}

/**
 * Writes rows as text, in memory.
 *
 * @typeParam Input The rows that the layout writes.
 * @typeParam Given The plain spec, if one is given in place of a layout.
 * @param rows The rows. Totals in headers are filled in too.
 * @param layout A layout without binary fields or record descriptors.
 * @param options See {@linkcode WriteOptions}.
 * @returns The file's text, with only characters that the layout's encoding has.
 */
export function stringify<Input = object, const Given = unknown>(
  rows: Iterable<NoInfer<TypesOf<Given, Input>["input"]>> | readonly NoInfer<TypesOf<Given, Input>["input"]>[],
  layout?: LayoutArgument<Layout<unknown, Input>, Given>,
  options?: WriteOptions,
): string {
  const plan = planOf(layout);
  if (plan.format === "fixed" && (plan.binary || plan.framing === "rdw")) {
    throw new TypeError("Cannot stringify a layout with binary fields or record descriptors: use write()");
  }
  checkRows(rows);
  const all = Array.isArray(rows) ? rows : [...rows];
  const encoder = createEncoder(layout, options, all);
  const report = () => encoder.errors.splice(0).forEach((error) => options!.onError!(error));
  let text = "";
  function takeText(): void {
    const decoded = encoder.output.takeText((bytes) => encoder.encoding.decode(bytes));
    // Other decoders join characters, and leave a tree of them.
    const piece = encoder.encoding.kind === "utf-8" ? decoded : detach(decoded);
    try {
      text += piece;
    } catch {
      throw new RangeError("Cannot stringify more text than a string holds: use write()");
    }
  }
  for (const row of all) {
    options?.signal?.throwIfAborted();
    encoder.add(row);
    if (encoder.errors.length > 0) report();
    if (encoder.output.length >= PIECE_SIZE) takeText();
  }
  encoder.end();
  report();
  takeText();
  return plan.bom || encoder.encoding.kind !== "utf-16" ? text : text.replace(/^\ufeff/, "");
}

/**
 * Turns rows into bytes, for `pipeThrough`.
 *
 * @typeParam Input The rows that the layout writes.
 * @typeParam Given The plain spec, if one is given in place of a layout.
 *
 * @example In a pipe
 * ```ts
 * import { defineLayout, StringifyStream } from "@flatrec/flatrec";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = ReadableStream.from([{ a: 1 }]).pipeThrough(new StringifyStream(defineLayout({ format: "csv" })));
 * assertEquals(await new Response(bytes).text(), "a\n1\n");
 * ```
 */
export class StringifyStream<Input = object, const Given = unknown>
  implements TransformStream<TypesOf<Given, Input>["input"], Uint8Array<ArrayBuffer>> {
  /** Gives the bytes. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Takes the rows. */
  readonly writable: WritableStream<TypesOf<Given, Input>["input"]>;

  /** Takes the same layout and options as `write`. */
  constructor(layout?: LayoutArgument<Layout<unknown, Input>, Given>, options?: WriteOptions) {
    const input = new TransformStream();
    this.readable = write<Input, Given>(input.readable, layout, options);
    this.writable = input.writable;
  }
}
