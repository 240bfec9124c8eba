// What must hold for any layout and any input.

import { deepStrictEqual } from "node:assert";
import { defineLayout, type Layout, LayoutError, type LayoutSpec, RecordError, write } from "../../mod.ts";
import { type Path, PATHS, readOn } from "../support/paths.ts";
import type { Random } from "./random.ts";

/** The action's result, or nothing if it threw one of our errors. Any other error is a finding. */
export async function unlessRefused<T>(action: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof RecordError || error instanceof LayoutError) return undefined;
    throw error;
  }
}

/** Rows with their lines, and errors, in the order in which they came. */
async function transcript(chunks: Uint8Array[], layout: Layout, path: Path) {
  const events: unknown[] = [];
  const rows: Record<string, unknown>[] = [];
  const errors: unknown[] = [];
  const reader = readOn(path, chunks, layout, { onError: (error: RecordError) => void errors.push(error.toJSON()) });
  try {
    for await (const row of reader) {
      rows.push(row);
      events.push([reader.line, Object.keys(row)]);
    }
  } catch (error) {
    if (!(error instanceof RecordError)) throw error;
    errors.push({ fatal: error.toJSON() });
  }
  return { rows, events, errors };
}

function chunked(random: Random, bytes: Uint8Array): Uint8Array[] {
  const longest = bytes.length > 2000 ? 5000 : random.pick([1, 3, 40]);
  const chunks: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1)!.length) {
    chunks.push(bytes.slice(at, at + 1 + random.below(longest)));
  }
  return chunks;
}

/**
 * Reads the bytes whole on each path, and in chunks, which must all agree; then writes the rows.
 * Says whether a row came out.
 */
export async function checkReading(random: Random, spec: unknown, bytes: Uint8Array): Promise<boolean> {
  const layout = await unlessRefused(() => defineLayout(spec as LayoutSpec) as Layout);
  if (!layout) return false;
  const plain = await transcript([bytes], layout, "table");
  const agree = async (what: string, chunks: Uint8Array[], path: Path) => {
    const other = await transcript(chunks, layout, path);
    try {
      deepStrictEqual(other, plain);
    } catch (difference) {
      throw new Error(`The result depends on ${what}\n${(difference as Error).message.slice(0, 2000)}`);
    }
  };
  await agree("generated code", [bytes], "generated");
  await agree("the fast paths", [bytes], "interpreted");
  await agree("the chunks", chunked(random, bytes), random.pick(PATHS));
  await unlessRefused(() => write(plain.rows.slice(0, 5), layout).pipeTo(new WritableStream()));
  return plain.rows.length > 0;
}
