import { assert } from "@std/assert";
import { defineLayout, type Layout, parse } from "../../mod.ts";
import { infer, type InferOptions } from "../../src/infer/mod.ts";

/** Infers a layout, takes it through JSON as a layout file would, and reads the data with it. */
export async function inferAndRead(data: string | Uint8Array, options?: InferOptions) {
  const { spec, notes } = await infer([data], options);
  const saved = JSON.parse(JSON.stringify(spec));
  const layout: Layout = defineLayout(saved);
  const rows = parse(data, layout);
  return { spec: saved, notes, layout, rows, names: Object.keys(saved.fields), cells: rows.map(Object.values) };
}

export function assertNoted(notes: readonly string[], ...texts: string[]): void {
  assert(notes.some((note) => texts.every((text) => note.includes(text))), `No note has ${texts}: ${notes.join("\n")}`);
}

export function lines(...texts: string[]): string {
  return texts.join("\n") + "\n";
}
