// The first records of a file under a spec: their text, their values, and what is wrong with them.

import { defineLayout, type Layout, type LayoutSpec, read, type RecordError } from "../../mod.ts";
import { editable, fieldsOf, messageOf, type Row, type Spec, typesOf } from "./spec.ts";

export const MOST_RECORDS = 100;
export const HEAD_BYTES = 1024 * 1024;

export interface DataFile {
  file: File;
  head: Uint8Array;
}

export interface Line {
  number: number;
  text: string;
  /** Absent for a line that is no record, or fits no type. */
  type?: string | undefined;
  row?: Row;
  error?: RecordError;
  /** From the record's first byte on. Only where the layout has packed or binary fields. */
  bytes?: Uint8Array;
}

export interface Preview {
  spec: Spec;
  /** With those that the layout passes over. */
  lines: Line[];
  records: Line[];
  /** What is wrong with the layout, or with the file as a whole. */
  problems: string[];
  warnings: string[];
  /** One top-level field of each record, by line. A bad record has no row, but most of its fields can be read. */
  fieldAlone(name: string): Promise<Map<number, Line>>;
}

/** The page's security policy forbids generated code. */
export const NO_JIT = { jit: false } as const;

export function layoutOf(spec: Spec): Layout<Row> {
  return defineLayout(spec as unknown as LayoutSpec) as Layout<Row>;
}

export function typedRow(spec: Spec, row: Row): { type: string; row: Row } {
  return spec.records ? { type: row.type as string, row: row.record as Row } : { type: "", row };
}

/** In the order that the file has them, which gives each its color. */
export function typesFound({ records }: Preview): string[] {
  return [...new Set(records.flatMap(({ type }) => type ?? []))];
}

export async function previewOf(data: DataFile, spec: Spec): Promise<Preview> {
  const preview: Preview = {
    spec,
    lines: [],
    records: [],
    problems: [],
    warnings: [],
    fieldAlone: () => Promise.resolve(new Map()),
  };
  try {
    const layout = layoutOf(spec);
    const pass = (options: object) => firstRecords(data, layout, options, []);
    preview.records = await firstRecords(data, layout, {
      onWarning: ({ message }: Error) => preview.warnings.push(message),
    }, preview.problems);
    preview.fieldAlone = async (name) => new Map((await pass({ select: [name] })).map((line) => [line.number, line]));
    if (hasStoredFields(spec)) addBytes(preview.records, await pass({ schema: REFUSES_ALL }), data);
  } catch (thrown) {
    preview.problems.push(messageOf(thrown));
  }
  preview.lines = await withSkippedLines(preview.records, data, spec);
  return preview;
}

async function* chunksOf({ file, head }: DataFile): AsyncGenerator<Uint8Array> {
  const size = 16 * 1024;
  for (let at = 0; at < head.length; at += size) yield head.subarray(at, at + size);
  // A layout that passes over every line must not hold up the page for a gigabyte.
  if (file.size > head.length) yield new Uint8Array(await file.slice(head.length, 20 * HEAD_BYTES).arrayBuffer());
  if (file.size > 20 * HEAD_BYTES) throw new Error("The preview ends after 20 MB");
}

async function firstRecords(data: DataFile, layout: Layout<Row>, options: object, problems: string[]): Promise<Line[]> {
  const spec = editable(layout.spec);
  const found = new Map<number, Line>();
  const enough = new AbortController();
  function add(line: Line): void {
    if (found.size === MOST_RECORDS && !found.has(line.number)) enough.abort();
    else found.set(line.number, { ...found.get(line.number), ...line });
  }
  function onError(error: RecordError): void {
    const type = spec.records ? error.recordType : "";
    if (error.text) add({ number: error.line, text: error.text, type, error });
    else problems.push(error.message);
  }
  try {
    const reader = read(chunksOf(data), layout, { ...NO_JIT, ...options, signal: enough.signal, onError });
    for await (const row of reader) add({ number: reader.line, text: reader.text, ...typedRow(spec, row) });
  } catch (thrown) {
    if (!enough.signal.aborted) problems.push(messageOf(thrown));
  }
  return [...found.values()];
}

function hasStoredFields(spec: Spec): boolean {
  return /"storage":"(?!text)/.test(JSON.stringify([spec.defaults, typesOf(spec).map((type) => fieldsOf(spec, type))]));
}

/** Only errors have a byte offset, so this schema makes one of each record. */
const REFUSES_ALL = { "~standard": { version: 1, vendor: "flatrec", validate: () => ({ issues: [{ message: "" }] }) } };

function addBytes(records: readonly Line[], refused: readonly Line[], { head }: DataFile): void {
  const offsets = new Map(refused.map(({ number, error }) => [number, error && error.byteOffset - error.column + 1]));
  for (const record of records) record.bytes = head.subarray(offsets.get(record.number) ?? head.length);
}

/** Titles and headers show too, and all lines do while the layout cannot be used. */
async function withSkippedLines(records: Line[], data: DataFile, spec: Spec): Promise<Line[]> {
  if (records.length > 0 && ((spec.framing ?? "lines") !== "lines" || records[0]!.bytes)) return records;
  const { encoding, eol, skipBytes } = spec;
  const fields = { text: { width: "rest", trim: "none" } };
  let lines: Line[] = [];
  try {
    const plain = layoutOf({ format: "fixed", fields, skipBlankLines: false, encoding, eol, skipBytes } as Spec);
    lines = (await firstRecords(data, plain, {}, [])).map(({ number, text }) => ({ number, text }));
  } catch { /* The encoding is wrong, which the preview's own problem says. */ }
  if (spec.format === "csv") return lines;
  const all = new Map([...lines, ...records].map((line) => [line.number, line]));
  return [...all.values()].sort((a, b) => a.number - b.number);
}
