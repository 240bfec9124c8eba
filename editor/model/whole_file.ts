// Goes through a whole file, a little at a time, so that the page stays alive.

import { readBatches, type RecordError, stringify } from "../../mod.ts";
import { columnsOf, textOf, untypedColumns, valueAt } from "./columns.ts";
import { layoutOf, NO_JIT, typedRow } from "./preview.ts";
import { fieldsOf, type Row, type Spec, typesOf } from "./spec.ts";

export interface Tally {
  bytes: number;
  good: number;
  bad: number;
  warnings: number;
  /** The first few. */
  messages: string[];
}

export interface Run {
  file: File;
  spec: Spec;
  signal: AbortSignal;
  onProgress(tally: Tally): void;
}

export type RowFormat = "csv" | "jsonl";

const MOST_MESSAGES = 50;
const [READ_BYTES, STEP_BYTES] = [4 * 1024 * 1024, 32 * 1024];
const LONGEST_TURN_MS = 25;

/** Unlike a timer, a message is not slowed down in a hidden tab. */
function nextTurn(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(0);
  return new Promise((resolve) => port1.onmessage = resolve);
}

async function* batchesOf({ file, spec, signal, onProgress }: Run): AsyncGenerator<Row[]> {
  const tally: Tally = { bytes: 0, good: 0, bad: 0, warnings: 0, messages: [] };
  async function* chunks(): AsyncGenerator<Uint8Array> {
    let turnStart = performance.now();
    while (tally.bytes < file.size) {
      const bytes = new Uint8Array(await file.slice(tally.bytes, tally.bytes + READ_BYTES).arrayBuffer());
      for (let at = 0; at < bytes.length; at += STEP_BYTES) {
        yield bytes.subarray(at, at + STEP_BYTES);
        tally.bytes += Math.min(STEP_BYTES, bytes.length - at);
        if (performance.now() - turnStart < LONGEST_TURN_MS) continue;
        onProgress({ ...tally });
        await nextTurn();
        turnStart = performance.now();
      }
    }
  }
  const hear = (count: "bad" | "warnings") => ({ message }: Pick<RecordError, "message">) => {
    if (tally[count]++ < MOST_MESSAGES) tally.messages.push(message);
  };
  const options = { ...NO_JIT, signal, onError: hear("bad"), onWarning: hear("warnings") };
  try {
    for await (const batch of readBatches(chunks(), layoutOf(spec), options)) {
      tally.good += batch.length;
      yield batch;
    }
  } finally {
    onProgress({ ...tally });
  }
}

export async function checkFile(run: Run): Promise<void> {
  for await (const _ of batchesOf(run));
}

/** Each part is a Blob of its own, which the browser may keep on disk. */
export async function convertFile(run: Run, format: RowFormat): Promise<Blob> {
  const print = format === "csv" ? csvPrinter(run.spec) : jsonLines;
  const parts: Blob[] = [];
  let text = "";
  for await (const batch of batchesOf(run)) {
    text += print(batch);
    if (text.length < READ_BYTES) continue;
    parts.push(new Blob([text]));
    text = "";
  }
  return new Blob([...parts, text]);
}

/** As on the command line, what JSON has no number for is a string. */
function jsonLines(rows: readonly Row[]): string {
  const plain = (_: string, value: unknown) =>
    typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)) ? String(value) : value;
  return rows.map((row) => `${JSON.stringify(row, plain)}\n`).join("");
}

/** Record types share the columns that they name alike. */
function csvPrinter(spec: Spec): (rows: readonly Row[]) => string {
  const typed = typesOf(spec).flatMap((type) => columnsOf(spec, fieldsOf(spec, type), undefined, Infinity));
  let columns = [...new Map(typed.map((column) => [column.name, column])).values()];
  let isFirst = true;
  const layout = layoutOf({ format: "csv", header: false, defaults: { trim: "none" } });
  return (rows) => {
    if (columns.length === 0) columns = untypedColumns(rows);
    const names = columns.map(({ name }) => name);
    const header = spec.records ? [names.includes("type") ? "_type" : "type", ...names] : names;
    const lines = rows.map((given) => {
      const { type, row } = typedRow(spec, given);
      const cells = Array.isArray(row) ? row : columns.map(({ path }) => textOf(valueAt(row, path) ?? ""));
      return spec.records ? [type, ...cells] : cells;
    });
    if (isFirst && !Array.isArray(rows[0])) lines.unshift(header);
    isFirst = false;
    return stringify(lines as unknown as Row[], layout, NO_JIT);
  };
}
