// flatrec read

import { byteRange, RecordError } from "../../../mod.ts";
import { BAD_DATA, DONE, Failure } from "../failure.ts";
import type { Input } from "../files/input.ts";
import { eachInput, type Listeners, openOutputs, openRejects } from "../files/open.ts";
import type { Rejects } from "../files/rejects.ts";
import { openOutput, type Output } from "../files/output.ts";
import { aligned } from "../formats/aligned.ts";
import { formatOf, isTabular, type Reading } from "../formats/output_format.ts";
import { Printer } from "../formats/printer.ts";
import { decoderFor, loadLayout } from "../layout_file.ts";
import { type Arguments, type Command, LAYOUT_OPTIONS, OUTPUT_OPTIONS } from "../options.ts";
import { type Piece, PieceReader } from "../pieces.ts";
import { progressBar, say } from "../terminal/status.ts";
import { Warnings } from "../terminal/warnings.ts";
import { loadWidths } from "../terminal/width.ts";
import { readInParallel } from "../threads/jobs.ts";

const MOST_JOBS = 256;
const FORMATS = ["jsonl", "json", "csv", "tsv", "table", "arrow", "parquet"];
const PART_OPTIONS = ["select", "limit", "range", "jobs"] as const;

export const readCommand: Command = {
  name: "read",
  summary: "Print a flat file's records as JSON Lines, CSV, a table and more",
  takesSeveral: true,
  options: [...LAYOUT_OPTIONS, "to", "type", ...PART_OPTIONS, "no-multiline", ...OUTPUT_OPTIONS, "no-progress"],
  formats: FORMATS,
  examples: [
    "flatrec read payments.txt --layout payments.json",
    "flatrec read payments.txt --widths id:5,name:22,amount:10 --to table",
    "flatrec read export.csv.gz --select id,amount --limit 10",
    "flatrec read big.txt -l big.json --jobs 4 --rejects bad.jsonl -o good.jsonl",
    "flatrec read payroll.ach -l nacha --type entry --to parquet -o entries.parquet",
    "flatrec read ACCOUNTS.DAT -l accounts.cpy --encoding cp037 --to csv",
  ],
  run,
};

async function run(args: Arguments): Promise<number> {
  const layout = await loadLayout(args);
  const reading: Reading = {
    spec: layout.spec,
    namesColumns: !args.has("layout"),
    to: args.text("to") ?? "jsonl",
    type: args.text("type"),
    select: args.list("select"),
    keepFormulas: args.has("keep-formulas"),
    maxRecordSize: args.count("max-record-size", 1),
  };
  decoderFor(layout, args);
  if (args.has("range") && args.files.length > 1) throw new Failure("Cannot use --range with several files");
  const { printer, outputs, rejects } = await (isTabular(reading.to) ? openTables : openText)(args, reading);
  const output = outputs[0]!;
  doubtExtension(args);
  const warnings = new Warnings();
  let limit = args.count("limit");

  async function readOne(input: Input, listeners: Listeners): Promise<boolean> {
    for await (const piece of piecesOf(args, reading, { input, output, limit, listeners })) {
      await printer.add(piece);
      if (limit !== undefined) limit -= piece.rowCount;
    }
    reading.firstHeaders ??= printer.headers;
    return limit !== 0;
  }
  const work = () => warnings.during(() => printer.during(() => eachInput(args, { rejects, warnings }, readOne)));
  try {
    await (rejects?.during(work) ?? work());
  } catch (thrown) {
    const isInside = !!args.span("range")?.[0];
    if (!(thrown instanceof RecordError && (isInside || isTabular(reading.to)))) throw thrown;
    const lines = isInside ? "; lines count from the start of --range" : "";
    throw new Failure(`${thrown.message} (byte ${thrown.byteOffset}${lines})`, BAD_DATA);
  }
  for (const one of outputs) await one.commit();
  return DONE;
}

interface Destination {
  printer: Pick<Printer, "add" | "during" | "headers">;
  outputs: Output[];
  rejects: Rejects | undefined;
}

async function openText(args: Arguments, reading: Reading): Promise<Destination> {
  if (args.has("type")) throw new Failure("Cannot use --type without --to arrow or --to parquet");
  if (reading.to === "table") await loadWidths();
  const { output, rejects } = openOutputs(args);
  return {
    printer: new Printer(formatOf(reading), reading.to === "table" ? aligned(output) : output),
    outputs: [output],
    rejects,
  };
}

async function openTables(args: Arguments, reading: Reading): Promise<Destination> {
  const { checkedTables, loadWriter, openFolder, TableFiles } = await import("../formats/table_files.ts");
  const path = args.text("output");
  const tables = checkedTables(reading, path);
  const writerOf = await loadWriter(reading.to, path);
  const rejects = openRejects(args);
  const outputs = tables.length > 1 ? openFolder(path!, tables, reading.to) : [openOutput(path)];
  return { printer: new TableFiles(tables, outputs, writerOf), outputs, rejects };
}

function doubtExtension(args: Arguments): void {
  const extension = /\.(\w+?)(?:\.gz)?$/i.exec(args.text("output") ?? "")?.[1]?.toLowerCase();
  if (args.has("to") || !extension || extension === "jsonl" || !FORMATS.includes(extension)) return;
  say(`warning: writing JSON Lines to a file named .${extension}; add --to ${extension} if you meant that format`);
}

interface Job {
  input: Input;
  output: Output;
  limit: number | undefined;
  listeners: Listeners;
}

function piecesOf(args: Arguments, reading: Reading, { input, output, limit, listeners }: Job): AsyncIterable<Piece> {
  const range = args.span("range");
  const jobs = args.count("jobs", 1, MOST_JOBS) ?? 1;
  const { spec } = reading;
  if (range && spec.format === "csv" && spec.multiline !== false && (spec.quote !== "" || spec.escape)) {
    throw new Failure(
      "Cannot use --range on CSV whose cells may hold line ends, since a range could begin inside one; " +
        'if none does, add --no-multiline or "multiline": false',
    );
  }
  const size = range ? Math.min(range[1], input.seekable("--range").size) - range[0] : input.size;
  const progress = progressBar(size, !output.isTerminal && !args.has("no-progress"));
  // Threads read ahead, which a limit would only waste.
  if (jobs > 1 && limit === undefined) {
    if (isPlainData(spec)) return readInParallel(input, reading, { jobs, range, progress, ...listeners });
    say("Reading with one job: the layout holds a function, which cannot be sent to another thread");
  }
  if (!range) return new PieceReader(reading).read(input.chunks(progress), { limit, ...listeners });

  const file = input.seekable("--range");
  const readAt = (position: number, length: number) => {
    if (position > range[0]) progress(position - range[0]);
    return file.readAt(position, length);
  };
  const source = byteRange({ ...file, readAt }, ...range);
  return new PieceReader(reading).read(source, { limit, ...listeners });
}

function isPlainData(spec: object): boolean {
  try {
    return !!structuredClone(spec);
  } catch {
    return false;
  }
}
