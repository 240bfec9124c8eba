import type { Layout } from "../spec/layout.ts";
import type { ReadOptions } from "../spec/options.ts";
import type { FieldName, RowWith } from "../spec/rows.ts";
import { read } from "./read.ts";
import type { Chunk } from "./source.ts";

/**
 * Turns bytes or text into rows, for `pipeThrough`. An error comes after the rows before it.
 *
 * @typeParam Row The layout's rows.
 * @typeParam Options The options, which may narrow the rows.
 *
 * @example In a pipe
 * ```ts
 * import { defineLayout, ParseStream } from "@flatrec/flatrec";
 * import { assertEquals } from "@std/assert";
 *
 * const rows = new Blob(["a,b\n1,2\n"]).stream().pipeThrough(new ParseStream(defineLayout({ format: "csv" })));
 * assertEquals(await Array.fromAsync(rows), [{ a: "1", b: "2" }]);
 * ```
 */
export class ParseStream<Row, const Options extends ReadOptions<FieldName<Row>> = ReadOptions<never>>
  implements TransformStream<Chunk, RowWith<Row, Options>> {
  /** Gives the rows. */
  readonly readable: ReadableStream<RowWith<Row, Options>>;
  /** Takes the input. */
  readonly writable: WritableStream<Chunk>;

  /** Takes the same layout and options as `read`. */
  constructor(layout: Layout<Row, never>, options?: Options) {
    // A TransformStream that errors would drop the rows in its queue, so rows are pulled one at a time.
    const input = new TransformStream<Chunk, Chunk>();
    const rows = read<Row, Options>(input.readable, layout, options);
    this.writable = input.writable;
    this.readable = new ReadableStream({
      async pull(controller) {
        const { done, value } = await rows.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel: (reason) => rows.throw(reason).then(() => {}, () => {}),
    }, { highWaterMark: 0 });
  }
}
