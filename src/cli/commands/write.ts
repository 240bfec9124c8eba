// flatrec write

import { type LayoutSpec, RecordError } from "../../../mod.ts";
import { createEncoder } from "../../io/encoder.ts";
import { type AnyLayout, layoutOf } from "../any_layout.ts";
import { DONE } from "../failure.ts";
import { openFiles } from "../files/open.ts";
import type { Output } from "../files/output.ts";
import { csvRows } from "../formats/csv_rows.ts";
import { type InputRow, jsonArrayRows, jsonLinesRows } from "../formats/json_rows.ts";
import { loadLayout } from "../layout_file.ts";
import { type Arguments, type Command, LAYOUT_OPTIONS, OUTPUT_OPTIONS } from "../options.ts";
import { progressBar } from "../terminal/status.ts";

const CHUNK = 64 * 1024;

export const writeCommand: Command = {
  name: "write",
  summary: "Write a flat file from JSON Lines, JSON or CSV",
  options: [...LAYOUT_OPTIONS, "from", "input-encoding", "in-memory", ...OUTPUT_OPTIONS, "no-progress"],
  examples: [
    "flatrec write payments.jsonl --layout payments.json -o payments.txt",
    "flatrec write payments.csv --layout payments.json --rejects bad.jsonl",
    "flatrec read old.txt -l old.json | flatrec write - -l new.json",
  ],
  run,
};

async function run(args: Arguments): Promise<number> {
  const loaded = await loadLayout(args);
  const keepsFormulas = args.has("keep-formulas") && loaded.spec.format === "csv";
  const layout = keepsFormulas ? layoutOf({ ...loaded.spec, escapeFormulas: false } as LayoutSpec) : loaded;
  const maxRecordSize = args.count("max-record-size", 1);
  const { input, output, rejects } = openFiles(args);
  const from = args.text("from") ?? /\.(csv|json)(\.gz)?$/i.exec(input.path)?.[1]?.toLowerCase();
  const onError = rejects && ((error: RecordError) => rejects.add(error.toJSON()));
  const rows = (from === "csv" ? csvRows : from === "json" ? jsonArrayRows : jsonLinesRows)({
    chunks: input.chunks(progressBar(input.size, !output.isTerminal && !args.has("no-progress"))),
    spec: layout.spec,
    encoding: args.text("input-encoding"),
    options: { maxRecordSize, onError },
  });
  async function work(): Promise<void> {
    if (from !== "json" && !args.has("in-memory")) return await writeRows(rows, layout, output, onError);
    const all: InputRow[] = [];
    for await (const row of rows) all.push(row);
    await writeRows(all, layout, output, onError);
  }
  await (rejects?.during(work) ?? work());
  await output.commit();
  return DONE;
}

async function writeRows(
  rows: AsyncIterable<InputRow> | InputRow[],
  layout: AnyLayout,
  output: Output,
  onError: ((error: RecordError) => unknown) | undefined,
): Promise<void> {
  const encoder = createEncoder(layout, { onError }, Array.isArray(rows) ? rows.map(({ row }) => row) : undefined);
  let latest: InputRow | undefined;
  let count = 0;

  /** The writer counts records; the user has to find the line in the input. */
  function located(error: RecordError): RecordError {
    if (!latest || error.line !== count) return error;
    const { line = count, text } = latest;
    const message = error.message.replace(/pass the rows as an array$/, "add --in-memory");
    const place = line === count ? "" : ` (line ${line} of the input)`;
    return new RecordError(message + place, { ...error.toJSON(), line, text });
  }
  async function passOn(): Promise<void> {
    for (const error of encoder.errors.splice(0)) await onError!(located(error));
    if (encoder.output.length >= CHUNK) await output.write(encoder.output.take());
  }

  try {
    for await (latest of rows) {
      count++;
      try {
        encoder.add(latest.row);
      } catch (thrown) {
        throw thrown instanceof RecordError ? located(thrown) : thrown;
      }
      if (encoder.errors.length > 0 || encoder.output.length >= CHUNK) await passOn();
    }
    latest = undefined;
    encoder.end();
    await passOn();
  } finally {
    await output.write(encoder.output.take());
  }
}
