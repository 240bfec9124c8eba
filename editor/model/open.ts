// What chosen or dropped files are, and the draft that they give.

import { fromDictionary } from "../../src/dictionary/mod.ts";
import { copies, looksLikeCopybook, openCopybook } from "./copybook.ts";
import type { Draft, LayoutFile } from "./draft.ts";
import { parseSpec } from "./json_text.ts";
import { type DataFile, HEAD_BYTES } from "./sample.ts";
import { emptySpec } from "./settings.ts";
import { editable } from "./spec.ts";

const COPYBOOK = /\.(cpy|cob|cbl|copy)$/i;
const LAYOUT = /\.(json|sas|sps|dct|do|xml|mrt|cpy|cob|cbl|copy)$|^readme/i;
const MOST_LAYOUT_BYTES = 64 * 1024 * 1024;

export async function layoutFileOf(file: File): Promise<LayoutFile> {
  if (file.size > MOST_LAYOUT_BYTES) throw new Error(`Cannot use ${file.name} as a layout: it is over 64 MiB`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes);
  return { name: file.name, text: text.includes("\ufffd") ? new TextDecoder("windows-1252").decode(bytes) : text };
}

function isCopybook({ name, text }: LayoutFile): boolean {
  return COPYBOOK.test(name) || (!LAYOUT.test(name) && looksLikeCopybook(text));
}

/** By its name; or, once there is data for it to describe, by its text. */
export async function isLayout(file: File, hasData: boolean): Promise<boolean> {
  if (LAYOUT.test(file.name)) return true;
  if (!hasData || file.size > HEAD_BYTES) return false;
  try {
    return !draftOf([await layoutFileOf(file)], undefined, undefined).copybook?.problem;
  } catch {
    return false;
  }
}

/** Several files are a copybook and what it copies. `table` chooses among those of a dictionary. */
export function draftOf(
  files: LayoutFile[],
  data: DataFile | undefined,
  old: Draft | undefined,
  table?: string,
): Draft {
  const [file] = files as [LayoutFile];
  if (isCopybook(file)) {
    const waiting = old?.copybook?.problem ? [old.copybook, ...old.copybook.members] : [];
    const all = [...waiting.some((one) => copies(one, file)) ? waiting : [], ...files];
    const main = all.find((one) => !all.some((other) => other !== one && copies(other, one))) ?? file;
    const copybook = openCopybook(main, all.filter((one) => one !== main), data);
    return { spec: copybook.made ?? old?.spec ?? emptySpec("fixed"), notes: [], copybook };
  }
  if (file.text.trimStart().startsWith("{")) return { spec: parseSpec(file.text), notes: [] };
  const { spec, notes } = fromDictionary(file.text, { table });
  return { spec: editable(spec), notes };
}
