// Checked by the type checker alone: each `same` fails to compile unless its two types are equal.

import { z } from "zod";
import { defineLayout, parse, patch, read, readColumns, stringify } from "../../mod.ts";
import type { Infer, InferInput, Layout, LayoutSpec, ReadOptions } from "../../mod.ts";
import nacha from "../release/e0b80b6/nacha.layout.json" with { type: "json" };
import { type ItemOf, same } from "./same.ts";

const flat = defineLayout({
  format: "fixed",
  fields: {
    id: { width: 5, type: "int", sequence: true },
    kind: { width: 1, values: ["A", "B"], default: "A" },
    amount: { width: 9, type: "decimal" },
    due: { width: 8, type: "date", optional: true },
    at: { width: 20, type: "datetime" },
    seconds: { width: 20, type: "datetime", as: "epoch" },
    days: { repeat: 3, fields: { n: { width: 2, type: "bigint", nulls: ["-9"] } } },
    tags: { width: 9, decode: (text: string) => text.split("/"), encode: (tags: string[]) => tags.join("/") },
  },
});
same<
  Infer<typeof flat>,
  {
    id: number;
    kind: "A" | "B";
    amount: string;
    due: string | null;
    at: Date;
    seconds: number;
    days: { n: bigint | null }[];
    tags: string[];
  }
>();
same<InferInput<typeof flat>["amount"], string | number | bigint>();
stringify([{ amount: 1, at: new Date(), seconds: 0, days: [], tags: [] }], flat);
stringify(parse("", flat), flat);
// @ts-expect-error: amount has no default
stringify([{ at: new Date(), seconds: 0, days: [], tags: [] }], flat);
patch("", flat, { days: [undefined, { n: 1n }] });
// @ts-expect-error: no such field
patch("", flat, { idd: 1 });

const selected = read([], flat, { select: ["id", "due"] });
same<ItemOf<typeof selected>, { id: number; due: string | null }>();
// @ts-expect-error: no such field
read([], flat, { select: ["nope"] });
const tolerant = parse("", flat, { onError: (error) => error.line });
same<typeof tolerant, Infer<typeof flat>[]>();
const validated = parse("", flat, { schema: z.object({ id: z.number().transform(String) }) });
same<typeof validated, { id: string }[]>();
const columns = readColumns([], flat, { select: ["id", "due"] });
same<ItemOf<typeof columns>["columns"], { id: Float64Array; due: (string | null)[] }>();
// @ts-expect-error: a bare string may be a path
read("file.txt", flat);

const typed = defineLayout({
  format: "csv",
  defaults: { optional: true },
  records: {
    head: { match: [{ column: 1, equals: "H" }], fields: { name: { column: 2, optional: false } } },
    item: { fields: { n: { type: "int" } } },
  },
});
same<
  Infer<typeof typed>,
  { type: "head"; record: { name: string } } | { type: "item"; record: { n: number | null } }
>();

const inline = defineLayout({ format: "csv", fields: { n: { type: "int", decode: (n) => n > 0 } } });
same<Infer<typeof inline>, { n: boolean }>();

const keyed = defineLayout({ format: "csv" });
const arrays = defineLayout({ format: "csv", header: false });
const loaded = defineLayout(JSON.parse("{}"));
same<Infer<typeof keyed>, Record<string, string>>();
same<Infer<typeof arrays>, string[]>();
same<Infer<typeof loaded>, Record<string, unknown>>();

export const named: Layout<{ n: number }> = defineLayout({ format: "csv", fields: { n: { type: "int" } } });

const both = parse("", flat, { select: ["id"], onError: (error) => error.line });
same<typeof both, { id: number }[]>();
const chosen = parse("", named, { select: Deno.args });
same<typeof chosen, Partial<{ n: number }>[]>();
const options: ReadOptions = { jit: false };
const plain = parse("", named, options);
same<typeof plain, { n: number }[]>();

declare function all<Row>(layout: Layout<Row>): Row[];
const rows = all(flat);
same<typeof rows, Infer<typeof flat>[]>();

const coded = defineLayout({ format: "csv", records: { 1: { fields: {} } } });
same<Infer<typeof coded>["type"], "1">();
const imported = defineLayout(nacha as LayoutSpec);
same<Infer<typeof imported>, Record<string, unknown>>();
// @ts-expect-error: no such type
defineLayout({ format: "fixed", fields: { a: { width: 1, type: "integer" } } });

interface Person {
  name: string;
}
stringify([] as Person[], keyed);

const doubled = defineLayout({
  format: "csv",
  fields: { n: { type: "int" }, twice: { type: "int", decode: (n) => n * 2 } },
});
const doubledColumns = readColumns([""], doubled);
same<ItemOf<typeof doubledColumns>["columns"], { n: Float64Array; twice: number[] }>();
