// A first layout for a file that came without one.

import * as formats from "../../src/formats/mod.ts";
import { infer } from "../../src/infer/mod.ts";
import { looksLikeEbcdic } from "../../src/text/detect.ts";
import type { Draft } from "./draft.ts";
import { type DataFile, sampleOf } from "./sample.ts";
import { cached, editable, messageOf, type Spec } from "./spec.ts";

const SAMPLE_BYTES = 192 * 1024;

export const READY_FORMATS: readonly string[] = Object.keys(formats);

const plainSpecOf = cached(editable);

export function readySpec(name: string): Spec {
  return plainSpecOf(formats[name as keyof typeof formats].spec);
}

/** Whole lines from the start. All that `infer` would read of a large file takes it over a second. */
function linesToSample({ file, head }: DataFile): Blob {
  const lineEnd = file.size > SAMPLE_BYTES ? head.lastIndexOf(0x0a, SAMPLE_BYTES) : -1;
  const isUtf16 = head[lineEnd + 1] === 0 && lineEnd % 2 === 0;
  return lineEnd < SAMPLE_BYTES / 2 ? file : file.slice(0, lineEnd + (isUtf16 ? 2 : 1));
}

export async function guessDraft(data: DataFile): Promise<Draft> {
  try {
    const sample = linesToSample(data);
    const { spec: inferred, doubts } = await infer(sample);
    const spec = editable(inferred);
    const partial = sample === data.file ? [] : ["The layout is guessed from the file's start."];
    return { spec, notes: [...doubts, ...partial], isGuess: true, guessedFields: spec.fields };
  } catch (thrown) {
    const encoding = looksLikeEbcdic(data.head) ? "cp037" : "windows-1252";
    const fields = { column1: { start: 1, width: "rest" } } as const;
    const spec: Spec = { format: "fixed", encoding, unit: "byte", framing: "fixed", length: 80, fields };
    const notes = [messageOf(thrown), "Open the file's copybook or layout, or set its record length."];
    return { spec, notes, isGuess: true };
  }
}

/** The ready format whose record types the file's first lines have, good or bad. */
export function likelyFormat(data: DataFile): string | undefined {
  return READY_FORMATS.find((name) => {
    const { rows, errors } = sampleOf(data, readySpec(name), 12);
    const known = errors.filter(({ recordType, code }) => recordType && /^(value|total)$/.test(code));
    const types = new Set([
      ...rows.map((row) => (row as { type: string }).type),
      ...known.map((one) => one.recordType),
    ]);
    return rows.length > 0 && types.size >= 2 && rows.length + known.length > (errors.length - known.length) / 2;
  });
}
