// Checked by the type checker alone: plain specs, compile errors, and generic code written for the first release.

import {
  defineLayout,
  parse,
  ParseStream,
  patch,
  read,
  readColumns,
  readGroups,
  stringify,
  StringifyStream,
  write,
} from "../../mod.ts";
import type { Chunk, Fields, FieldSpec, Group, Layout, LayoutSpec, Reader } from "../../mod.ts";
import { readFile, writeFile } from "../../src/files/mod.ts";
import { nacha } from "../../src/formats/mod.ts";
import { type ItemOf, same } from "./same.ts";

declare const input: Blob;
const spec = { format: "csv", fields: { id: { type: "int" }, note: { mayBeAbsent: true } } } as const;
type Row = { id: number; note: string | null };

const plain = [
  parse("", spec),
  parse(""),
  parse("", undefined, { select: ["a"] }),
  parse("", spec, { select: ["id"] }),
] as const;
same<typeof plain, readonly [Row[], Record<string, string>[], { a: string }[], { id: number }[]]>();
const inline = await readFile("a.csv", { format: "csv", fields: { at: { type: "datetime" } } }).toArray();
same<typeof inline, { at: Date }[]>();
const piped = new ParseStream(spec).readable;
same<ItemOf<typeof piped>, Row>();
stringify([{ id: 1 }], spec);
stringify([{ anything: 1 }]);
patch("1,a", spec, { id: 2 });
await new StringifyStream(spec).writable.getWriter().write({ id: 1 });
// @ts-expect-error: a number is wanted
await writeFile("a.csv", [{ id: "1" }], spec);
// @ts-expect-error: id is missing
write([{ note: "a" }], spec);

defineLayout({
  format: "fixed",
  // @ts-expect-error: of the other format
  delimiter: ",",
  // @ts-expect-error: misspelled
  skipLine: 1,
  defaults: {
    optional: true,
    // @ts-expect-error: not a default
    start: 1,
  },
  fields: {
    a: {
      width: 1,
      // @ts-expect-error: misspelled
      optinal: true,
    },
    b: {
      width: 1,
      type: "int",
      // @ts-expect-error: of another type
      pattern: "yy",
    },
    c: {
      fields: {
        d: {
          width: 1,
          // @ts-expect-error: of the other format
          header: "D",
        },
      },
    },
  },
});
read(input, {
  format: "csv",
  records: {
    a: {
      match: [{
        column: 1,
        // @ts-expect-error: misspelled
        equal: "A",
      }],
      fields: {
        n: {
          type: "int",
          // @ts-expect-error: of the other format
          width: 3,
          total: {
            count: "a",
            // @ts-expect-error: misspelled
            ovr: "batch",
          },
        },
      },
    },
  },
});
defineLayout({ format: "csv", defaults: { type: "decimal" }, fields: { a: { decimals: 2, optional: true } } });
const decoded = parse("", { format: "csv", fields: { n: { type: "int", decode: (n) => n.toFixed(1) } } });
same<typeof decoded, { n: string }[]>();

const fields = { n: { type: "int" } } as const;
const nested = {
  format: "csv",
  order: "a outer:(b inner:((c|d){1,2})*)+",
  records: { a: { fields }, b: { fields }, c: { fields }, d: { fields } },
} as const;
for await (const outer of readGroups(input, nested, "outer")) {
  same<typeof outer.group, "outer">();
  for (const child of outer.children) {
    same<typeof child.type, "b" | undefined>();
    if (!child.type) same<(typeof child.children)[number]["type"], "c" | "d">();
  }
  outer satisfies Group<{ type: string }>;
}
for await (const batch of readGroups(input, nacha, "batch")) {
  same<Extract<(typeof batch.children)[number]["type"], "batchHeader" | "fileHeader">, "batchHeader">();
}

for await (
  const { columns, nulls } of readColumns(input, {
    format: "csv",
    fields: { a: { type: "int", optional: true }, b: { decode: (text: string) => text.length || null } },
  })
) {
  same<typeof columns, { a: Float64Array; b: (number | null)[] }>();
  same<typeof nulls, { a: Uint8Array }>();
}

export function generic<Spec extends LayoutSpec, Given extends Fields, Row, Known extends Layout<{ a: 1 }>>(
  spec: Spec,
  fields: Given,
  field: FieldSpec,
  layout: Layout<Row>,
  known: Known,
): [Reader<Row>, Reader<Row>, Reader<{ a: 1 }>, TransformStream<Chunk, Row>, ParseStream<Row>, StringifyStream<Row>] {
  defineLayout(spec);
  defineLayout({ format: "csv", fields });
  defineLayout({ format: "fixed", fields: { field } });
  defineLayout(JSON.parse(""));
  write(read(input, layout), layout);
  write([{ a: 1 }], known);
  readGroups(input, layout, "any") satisfies AsyncGenerator<Group<Row>>;
  return [
    read(input, layout),
    read<Row>(input, layout),
    read(input, known),
    new ParseStream<Row>(layout),
    new ParseStream(layout),
    new StringifyStream(layout),
  ];
}

export function anySpec(spec: import("../../mod.ts").LayoutSpec, maybe: typeof spec | undefined): string {
  const rows = parse("", spec);
  parse("", maybe);
  // @ts-expect-error: nothing is known of its values
  rows[0]!.a satisfies string;
  return stringify(rows, spec);
}
