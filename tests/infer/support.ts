import { assert } from "@std/assert";
import { defineLayout, type Layout, parse, type RecordError } from "../../mod.ts";
import { infer, type InferOptions } from "../../src/infer/mod.ts";

/** Infers a layout, takes it through JSON as a layout file would, and reads the data with it. */
export async function inferAndRead(data: string | Uint8Array, options?: InferOptions) {
  const found = await inferAndReadPast(data, options);
  if (found.errors[0]) throw found.errors[0];
  return found;
}

/** The same for data with bad rows, whose lines are in `refused`. */
export async function inferAndReadPast(data: string | Uint8Array, options?: InferOptions) {
  const { spec, notes, doubts } = await infer([data], options);
  const saved = JSON.parse(JSON.stringify(spec));
  const layout: Layout = defineLayout(saved);
  const errors: RecordError[] = [];
  const rows = parse(data, layout, { onError: (error) => void errors.push(error) });
  const [names, cells, refused] = [Object.keys(saved.fields), rows.map(Object.values), errors.map(({ line }) => line)];
  return { spec: saved, notes, doubts, layout, rows, names, cells, errors, refused };
}

export function assertNoted(notes: readonly string[], ...texts: string[]): void {
  assert(notes.some((note) => texts.every((text) => note.includes(text))), `No note has ${texts}: ${notes.join("\n")}`);
}

export function lines(...texts: string[]): string {
  return texts.join("\n") + "\n";
}
