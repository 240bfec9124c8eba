// What a chosen or dropped file is, and the spec that it gives.

import { read } from "../../mod.ts";
import { fromCopybook } from "../../src/cobol/mod.ts";
import { fromDictionary } from "../../src/dictionary/mod.ts";
import { infer } from "../../src/infer/mod.ts";
import { type DataFile, HEAD_BYTES, layoutOf, NO_JIT } from "./preview.ts";
import { editable, messageOf, type Spec, withKeys } from "./spec.ts";

export interface Found {
  spec: Spec;
  notes: readonly string[];
}

export interface LayoutFile {
  name: string;
  text: string;
}

const COPYBOOK = /\.(cpy|cob|cbl)$/i;
const LAYOUT = /\.(json|sas|sps|dct|do|xml|mrt|cpy|cob|cbl)$|^readme/i;
const SAMPLE_BYTES = 192 * 1024;
const MOST_LAYOUT_BYTES = 64 * 1024 * 1024;

export const WHOLE_LINES: Spec = { format: "fixed", fields: { column1: { start: 1, width: "rest" } } };

export async function dataOf(file: File): Promise<DataFile> {
  return { file, head: new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer()) };
}

export async function layoutFileOf(file: File): Promise<LayoutFile> {
  if (file.size > MOST_LAYOUT_BYTES) throw new Error(`Cannot use ${file.name} as a layout: it is over 64 MiB`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes);
  return { name: file.name, text: text.includes("\ufffd") ? new TextDecoder("windows-1252").decode(bytes) : text };
}

/** By its name; or, once there is data for it to describe, by its text. */
export async function isLayout(file: File, hasData: boolean): Promise<boolean> {
  if (LAYOUT.test(file.name)) return true;
  if (!hasData || file.size > HEAD_BYTES) return false;
  try {
    return !!specOfLayout(await layoutFileOf(file), undefined, undefined);
  } catch {
    return false;
  }
}

export function specOfLayout({ name, text }: LayoutFile, data: DataFile | undefined, table: string | undefined): Found {
  if (COPYBOOK.test(name)) {
    const isEbcdic = !data || looksEbcdic(data.head);
    const options = isEbcdic ? { encoding: "cp037", floats: "hexfloat" } as const : { floats: "ieee" } as const;
    const note = `The data is taken to be ${isEbcdic ? "EBCDIC (cp037), from a mainframe" : "ASCII"}`;
    return { spec: editable(fromCopybook(text, options)), notes: [note] };
  }
  if (text.trimStart().startsWith("{")) return { spec: editable(layoutOf(JSON.parse(text)).spec), notes: [] };
  const { spec, notes } = fromDictionary(text, { table });
  return { spec: editable(spec), notes };
}

/** EBCDIC's blank, letters and digits are bytes that ASCII text seldom has. */
function looksEbcdic(head: Uint8Array): boolean {
  const count = (test: (byte: number) => boolean) => head.subarray(0, 4096).filter(test).length;
  return count((byte) => byte === 0x40 || byte >= 0xc1) >
    count((byte) => byte === 0x20 || (byte >= 0x30 && byte < 0x7b && byte !== 0x40));
}

/** Whole lines from the start. All that `infer` would read of a large file takes it over a second. */
function sampleOf(file: File, head: Uint8Array): Blob {
  const lineEnd = file.size > SAMPLE_BYTES ? head.lastIndexOf(0x0a, SAMPLE_BYTES) : -1;
  const isUtf16 = head[lineEnd + 1] === 0 && lineEnd % 2 === 0;
  return lineEnd < SAMPLE_BYTES / 2 ? file : file.slice(0, lineEnd + (isUtf16 ? 2 : 1));
}

export async function guessSpec({ file, head }: DataFile): Promise<Found> {
  try {
    const sample = sampleOf(file, head);
    const { spec, doubts } = await infer(sample);
    const notes = sample === file
      ? doubts
      : [...doubts, "The layout is guessed from the file's start. Check the whole file."];
    return { spec: editable(spec), notes };
  } catch (thrown) {
    const encoding = looksEbcdic(head) ? "cp037" : "windows-1252";
    const spec: Spec = { ...WHOLE_LINES, encoding, unit: "byte", framing: "fixed", length: 80 };
    return { spec, notes: [messageOf(thrown), "Open the file's copybook or layout, or set its record length."] };
  }
}

/** After a change of dialect the old fields name no column, so each column becomes a text field. */
export async function withCsvColumns({ head }: DataFile, spec: Spec): Promise<Spec> {
  try {
    const cells = withKeys(spec, { fields: undefined, header: false, skipLinesAfterHeader: undefined });
    const first = Object.values((await read(head, layoutOf(cells), NO_JIT).next()).value!) as string[];
    const names = new Set<string>();
    for (const [n, cell] of first.entries()) {
      names.add(spec.header === false || !/\D/.test(cell) || names.has(cell) ? `column${n + 1}` : cell);
    }
    return { ...spec, fields: Object.fromEntries([...names].map((name, n) => [name, { column: n + 1 }])) };
  } catch {
    return spec;
  }
}
