import type { Batch } from "../read/batch.ts";
import { plainConstructor } from "../read/plain_constructor.ts";
import type { Group, GroupOf } from "../spec/groups.ts";
import type { Layout } from "../spec/layout.ts";
import type { LayoutArgument, RowFrom } from "../spec/layout_like.ts";
import type { ReadOptions } from "../spec/options.ts";
import type { Reader } from "../spec/reader.ts";
import { show, showChoices } from "../text/show.ts";
import { BatchFeed } from "./batch_feed.ts";
import { createDecoder } from "./decoder.ts";
import { BatchReader } from "./reader.ts";
import type { Source } from "./source.ts";

/**
 * Reads one tree for each occurrence of a named group. Rows outside it are checked but not given, and only
 * the group being read is held in memory.
 *
 * @typeParam Row The layout's rows.
 * @typeParam Name The group's name.
 * @typeParam Spec The layout's spec.
 * @typeParam Given The plain spec, if one is given in place of a layout.
 * @param source As for `read`.
 * @param layout A layout with an `order`.
 * @param name A group that `order` names.
 * @param options See {@linkcode ReadOptions}.
 * @returns The groups, each once the record after it, or the end of the input, has been read.
 *
 * @example Orders with their lines
 * ```ts
 * import { defineLayout, readGroups } from "@flatrec/flatrec";
 * import { assertEquals } from "@std/assert";
 *
 * const layout = defineLayout({
 *   format: "csv",
 *   records: {
 *     head: { match: [{ column: 1, equals: "H" }], fields: { customer: { column: 2 } } },
 *     line: { match: [{ column: 1, equals: "L" }], fields: { item: { column: 2 } } },
 *   },
 *   order: "order:(head line+)*",
 * });
 * const sizes = [];
 * for await (const order of readGroups(["H,1\nL,a\nL,b\nH,2\nL,c\n"], layout, "order")) sizes.push(order.children.length);
 * assertEquals(sizes, [3, 2]);
 * ```
 */
export function readGroups<
  Row = Record<string, string>,
  Name extends string = string,
  Spec = unknown,
  const Given = unknown,
>(
  source: Source,
  layout: LayoutArgument<Layout<Row, never, Spec>, Given>,
  name: Name,
  options?: ReadOptions,
): Reader<GroupOf<RowFrom<Given, Row>, Name, Given extends { format: string } ? Given : Spec>> {
  const decoder = createDecoder(layout, options, { tracksGroups: true });
  const names = new Set(decoder.plan.order?.states.flatMap((state) => state.groups));
  if (!names.has(name)) {
    throw new TypeError(`Cannot read the group ${show(name)}: "order" names ${showChoices([...names], "and")}`);
  }
  if (decoder.options.schema) throw new TypeError('Cannot read groups with a "schema": use read()');
  return new BatchReader(new BatchFeed(source, decoder), new Trees<Row>(name)) as never;
}

const EmptyGroup = /* @__PURE__ */ plainConstructor(
  function (this: { group: string; children: never[] }, group: string) {
    this.group = group;
    // No literal, for the same reason.
    this.children = Array.of();
  },
);

class Trees<Row> {
  readonly #name: string;
  /** The wanted group and those open inside it. */
  #open: Group<Row>[] = [];
  /** How many groups enclose the wanted one. */
  #depth = 0;

  constructor(name: string) {
    this.#name = name;
  }

  items({ rows, nestings }: Batch): Group<Row>[] {
    const finished: Group<Row>[] = [];
    for (let row = 0; row < nestings.length; row++) {
      const { kept, groups } = nestings[row]!;
      if (kept <= this.#depth) finished.push(...this.rest());
      const open = this.#open;
      if (open.length === 0) this.#depth = groups.indexOf(this.#name);
      if (this.#depth < 0) continue;
      while (open.length > Math.max(kept - this.#depth, 0)) open.pop();
      for (let depth = this.#depth + open.length; depth < groups.length; depth++) {
        const opened = new EmptyGroup(groups[depth]!);
        open[open.length - 1]?.children.push(opened);
        open.push(opened);
      }
      open[open.length - 1]!.children.push(rows[row] as Row);
    }
    return finished;
  }

  rest(): Group<Row>[] {
    const outermost = this.#open.slice(0, 1);
    this.#open = [];
    return outermost;
  }
}
