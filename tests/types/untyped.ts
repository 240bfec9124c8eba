// What rows are passed to cannot change the types of their values.

import { defineLayout, type Layout, type LayoutSpec, parse, read, readBatches } from "../../mod.ts";
import { readFile } from "../../src/files/mod.ts";

declare function total(rows: { amount: number }[]): number;
declare function save(rows: AsyncIterable<{ amount: number }>): void;
declare function saveAll(batches: AsyncIterable<{ due: Date }[]>): void;

// @ts-expect-error: the amounts would be joined as strings.
total(parse(""));
// @ts-expect-error: the same with options.
total(parse("", undefined, { onError() {} }));
// @ts-expect-error: the same for a stream.
save(read([]));
// @ts-expect-error: the same for a file.
save(readFile("a.csv"));
// @ts-expect-error: no date is read either.
saveAll(readBatches([]));

interface Person {
  name: string;
  kind: "a" | "b";
  note?: string | null;
  extra: unknown;
}
export const named: { a: string }[] = parse("");
export const people: Person[] = parse("", undefined, { onError() {} });
export const loose: Record<string, unknown>[] = parse("");
export const stream: AsyncIterable<Person> = read([]);

const amounts = defineLayout({ format: "csv", fields: { amount: { type: "int" } } });
total(parse("", amounts));
// @ts-expect-error: a decimal is text.
total(parse("", { format: "csv", fields: { amount: { type: "decimal" } } }));
// @ts-expect-error: the layout has no such field.
total(parse("", { format: "csv", fields: { price: { type: "int" } } }));
// @ts-expect-error: without fields, all is text.
total(parse("", { format: "csv", delimiter: ";" }));
total(parse("", JSON.parse("{}")));
total(parse("", JSON.parse("{}") as LayoutSpec));
export const pairs: [string, string][] = parse("", { format: "csv", header: false });
total(parse("", { format: "csv", fields: { amount: { type: "int" } } }));
total(parse<{ amount: number }>("", amounts));
declare const maybe: typeof amounts | undefined;
total(parse("", maybe));

export function load<Row>(layout: Layout<Row>): Row[] {
  return parse("", layout);
}
