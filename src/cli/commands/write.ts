// flatrec write

import type { LayoutSpec, RecordError } from "../../../mod.ts";
import { planOf } from "../../layout/define.ts";
import { layoutOf } from "../../print/any_layout.ts";
import { onlyType } from "../../print/table.ts";
import { hasEarlyTotal } from "../../write/record_checks.ts";
import { edgesOf } from "../edges.ts";
import { DONE } from "../failure.ts";
import { contentsOf } from "../files/contents.ts";
import { openFiles } from "../files/open.ts";
import { csvRows } from "../formats/csv_rows.ts";
import { Envelope } from "../formats/envelope.ts";
import { type InputRow, type Intake, jsonArrayRows, jsonLinesRows, refusedRow } from "../formats/json_rows.ts";
import { RowWriter } from "../formats/row_writer.ts";
import { loadLayout } from "../layout_file.ts";
import { type Arguments, type Command, LAYOUT_OPTIONS, OUTPUT_OPTIONS } from "../options.ts";
import { progressBar } from "../terminal/status.ts";

const OWN_OPTIONS = [
  "from",
  "type",
  "head",
  "input-encoding",
  "recompute",
  "in-memory",
  "prologue",
  "epilogue",
] as const;

export const writeCommand: Command = {
  name: "write",
  summary: "Write a flat file from JSON Lines, JSON, CSV or a workbook",
  options: [...LAYOUT_OPTIONS, ...OWN_OPTIONS, ...OUTPUT_OPTIONS, "no-progress"],
  examples: [
    "flatrec write payments.jsonl --layout payments.json -o payments.txt",
    "flatrec write payments.csv --layout payments.json --rejects bad.jsonl",
    "flatrec write payees.xlsx -l nacha --type entry --head company.jsonl -o payroll.ach",
    "flatrec write edited.jsonl -l nacha --recompute -o payroll.ach",
    'flatrec write rows.jsonl -l report.json --prologue "Payments, May"',
    "flatrec read old.txt -l old.json | flatrec write - -l new.json",
  ],
  run,
};

async function run(args: Arguments): Promise<number> {
  const loaded = await loadLayout(args);
  const keepsFormulas = args.has("keep-formulas") && loaded.spec.format === "csv";
  const layout = keepsFormulas ? layoutOf({ ...loaded.spec, escapeFormulas: false } as LayoutSpec) : loaded;
  const maxRecordSize = args.count("max-record-size", 1);
  const plan = planOf(layout);
  const recompute = args.has("recompute");
  const edges = edgesOf(args, plan);
  const envelope = Envelope.of(args, plan);
  const head = await envelope?.head() ?? [];
  const { input, output, rejects } = openFiles(args);
  const from = args.text("from") ?? /\.(csv|json)(\.gz)?$/i.exec(input.path)?.[1]?.toLowerCase();
  const onError = rejects && ((error: RecordError) => rejects.add(error));

  /** Gives `take` each row that is to be written, in order, the bad ones too. */
  async function readRows(take: (row: InputRow) => unknown): Promise<void> {
    const stored = input.chunks(progressBar(input.size, !output.isTerminal && !args.has("no-progress")));
    const contents = await contentsOf(input, stored, args);
    const takeOwn = envelope ? (row: InputRow) => take(envelope.wrap(row)) : take;
    const intake: Intake = {
      chunks: contents.chunks ?? stored,
      plan: envelope ? onlyType(plan, envelope.type) : plan,
      encoding: args.text("input-encoding"),
      refusesSlips: args.has("strict"),
      ignored: envelope?.places,
      options: { maxRecordSize, onError: (onError || envelope) && ((error) => takeOwn(refusedRow(error))) },
    };
    const rows = contents.workbook
      ? csvRows(intake, contents)
      : (from === "csv" ? csvRows : from === "json" ? jsonArrayRows : jsonLinesRows)(intake);
    for (const row of head) await take(row);
    for await (const row of rows) {
      if (row.refusal && !onError && !envelope) throw row.refusal;
      const waiting = takeOwn(row);
      if (waiting instanceof Promise) await waiting;
    }
    for (const row of envelope?.tail() ?? []) await take(row);
  }
  async function work(): Promise<void> {
    const all: InputRow[] | undefined =
      from === "json" || args.has("in-memory") || ((recompute || envelope) && hasEarlyTotal(plan)) ? [] : undefined;
    if (all) await readRows((row) => all.push(row));
    const writer = new RowWriter(layout, output, { ...edges, recompute, onError }, all);
    try {
      if (!all) await readRows((row) => writer.add(row));
      for (const row of all ?? []) await writer.add(row);
      await writer.end();
      if (recompute) writer.recomputed.say();
    } finally {
      await writer.flush();
    }
  }
  await (rejects?.during(work) ?? work());
  await output.commit();
  return DONE;
}
