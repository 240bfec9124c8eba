// The file, and quick readings of its first bytes.

import { RecordError } from "../../mod.ts";
import { createDecoder } from "../../src/io/decoder.ts";
import { Batch } from "../../src/read/batch.ts";
import { layoutOf, type Spec } from "./spec.ts";

export const HEAD_BYTES = 1024 * 1024;

export interface DataFile {
  file: File;
  head: Uint8Array;
}

export async function dataOf(file: File): Promise<DataFile> {
  return { file, head: new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer()) };
}

export interface Sample {
  rows: unknown[];
  errors: RecordError[];
  /** An error left no way to go on, or the layout does not load. */
  hasFailed: boolean;
  headers: readonly string[] | undefined;
}

const STEP_BYTES = 4096;

/** About so many of the first records. */
export function sampleOf({ file, head }: DataFile, spec: Spec, most: number): Sample {
  const sample: Sample = { rows: [], errors: [], hasFailed: true, headers: undefined };
  const layout = layoutOf(spec);
  if (!layout) return sample;
  const decoder = createDecoder(layout, { jit: false, onError() {}, onWarning() {} });
  try {
    for (let at = 0; sample.rows.length + sample.errors.length < most;) {
      const event = decoder.next();
      if (event instanceof Batch) sample.rows.push(...event.rows.slice(0, most));
      else if (event instanceof RecordError) sample.errors.push(event);
      else if (event) continue;
      else if (decoder.done) break;
      else if (at < head.length) decoder.push(head.subarray(at, at += STEP_BYTES));
      else if (file.size === head.length) decoder.end();
      else break;
    }
    sample.hasFailed = false;
  } catch (thrown) {
    if (!(thrown instanceof RecordError)) throw thrown;
  }
  return { ...sample, headers: decoder.status.headers };
}
