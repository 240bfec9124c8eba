import type { Layout } from "../spec/layout.ts";
import type { LayoutArgument, RowFrom } from "../spec/layout_like.ts";
import type { ReadOptions } from "../spec/options.ts";
import type { KnownNames, RowWith } from "../spec/rows.ts";
import { read } from "./read.ts";
import { asChunk, type Chunk } from "./source.ts";

/**
 * Turns bytes or text into rows, for `pipeThrough`. An error comes after the rows before it.
 *
 * @typeParam Row The layout's rows.
 * @typeParam Names The list in `select`.
 * @typeParam Output What `schema` gives.
 * @typeParam Given The plain spec, if one is given in place of a layout.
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
export class ParseStream<
  Row = Record<string, string>,
  const Names extends readonly string[] = never,
  Output = never,
  const Given = unknown,
> implements TransformStream<Chunk, RowWith<RowFrom<Given, Row>, Names, Output>> {
  /** Gives the rows. */
  readonly readable: ReadableStream<RowWith<RowFrom<Given, Row>, Names, Output>>;
  /** Takes the input. */
  readonly writable: WritableStream<Chunk>;

  /** Takes the same layout and options as `read`. */
  constructor(
    layout?: LayoutArgument<Layout<Row, never>, Given>,
    options?: ReadOptions<Names, Output> & NoInfer<KnownNames<RowFrom<Given, Row>, Names>>,
  ) {
    // A TransformStream that errors would drop the rows in its queue, so rows are pulled one at a time.
    const input = new TransformStream<Chunk, Chunk>({
      // A write settles before its chunk has been read, and the writer may then refill its buffer.
      transform(given, controller) {
        const chunk = asChunk(given);
        controller.enqueue(typeof chunk === "string" ? chunk : chunk.slice());
      },
    });
    const rows = read<Row, Names, Output, Given>(input.readable, layout, options);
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
