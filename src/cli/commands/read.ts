// flatrec read

import { byteRange, RecordError } from "../../../mod.ts";
import { planOf } from "../../layout/define.ts";
import type { AnyLayout } from "../../print/any_layout.ts";
import { mayHaveFraction, type ReadRequest } from "../../print/output_format.ts";
import { printedTable } from "../../print/table.ts";
import { SIGNATURE_LENGTH, workbookKind } from "../../xlsx/signature.ts";
import { BAD_DATA, DONE, Failure } from "../failure.ts";
import { contentsOf, flatContents } from "../files/contents.ts";
import type { Input } from "../files/input.ts";
import { eachInput, type Listeners, openRejects } from "../files/open.ts";
import type { Output } from "../files/output.ts";
import { FOLDER_FORMAT, OUTPUT_FORMATS } from "../formats/catalog.ts";
import { namesFolder, openDestination } from "../formats/destination.ts";
import { delimiterOf, feedFor, loadLayout } from "../layout_file.ts";
import { type Arguments, type Command, LAYOUT_OPTIONS, OUTPUT_OPTIONS } from "../options.ts";
import type { Piece } from "../piece_makers.ts";
import { PieceReader } from "../pieces.ts";
import { progressBar, say } from "../terminal/status.ts";
import { Warnings } from "../terminal/warnings.ts";
import { readInParallel } from "../threads/jobs.ts";

const MOST_JOBS = 256;
const FORMATS = Object.keys(OUTPUT_FORMATS);
const CSV_OPTIONS = ["to-delimiter", "decimal-comma", "bom"] as const;
const PART_OPTIONS = ["select", "limit", "range", "jobs"] as const;

export const readCommand: Command = {
  name: "read",
  summary: "Print a flat file's records as JSON Lines, CSV, a table and more",
  takesSeveral: true,
  options: [
    ...LAYOUT_OPTIONS,
    "to",
    "type",
    ...CSV_OPTIONS,
    ...PART_OPTIONS,
    "no-multiline",
    ...OUTPUT_OPTIONS,
    "no-progress",
  ],
  formats: FORMATS,
  examples: [
    "flatrec read payments.txt --layout payments.json",
    "flatrec read payments.txt --widths id:5,name:22,amount:10 --to table",
    "flatrec read export.csv.gz --select id,amount --limit 10",
    "flatrec read big.txt -l big.json --jobs 4 --rejects bad.jsonl -o good.jsonl",
    "flatrec read payroll.ach -l nacha --type entry --to parquet -o entries.parquet",
    "flatrec read payroll.ach -l nacha --type entry --to csv --bom -o entries.csv",
    "flatrec read payroll.ach -l nacha --to xlsx -o payroll.xlsx",
    "flatrec read payroll.ach -l nacha -o payroll/",
    "flatrec read ACCOUNTS.DAT -l accounts.cpy --encoding cp037 --to csv",
  ],
  run,
};

async function run(args: Arguments): Promise<number> {
  const layout = await loadLayout(args);
  const request = requestOf(args, layout);
  feedFor(flatContents([]), layout, args);
  if (args.has("range") && args.files.length > 1) throw new Failure("Cannot use --range with several files");
  const to = OUTPUT_FORMATS[request.to]!;
  offerDecimalComma(request);
  const rejects = openRejects(args);
  const { printer, outputs } = await openDestination(args, request);
  const output = outputs[0]!;
  doubtExtension(args);
  const warnings = new Warnings();
  const reader = new PieceReader(request);
  let limit = args.count("limit");

  async function readOne(input: Input, listeners: Listeners): Promise<boolean> {
    for await (const piece of await piecesOf(args, request, { input, output, reader, limit, listeners })) {
      await printer.add(piece);
      if (limit !== undefined) limit -= piece.rowCount;
    }
    request.firstHeaders ??= printer.headers;
    return limit !== 0;
  }
  async function readAll(): Promise<void> {
    await eachInput(args, { rejects, warnings }, readOne);
    await printer.add(reader.rest());
  }
  const work = () => warnings.during(() => printer.during(readAll));
  try {
    await (rejects?.during(work) ?? work());
  } catch (thrown) {
    const isInside = !!args.span("range")?.[0];
    if (!(thrown instanceof RecordError && (isInside || to.kind === "tables"))) throw thrown;
    const lines = isInside ? "; lines count from the start of --range" : "";
    throw new Failure(`${thrown.message} (byte ${thrown.byteOffset}${lines})`, BAD_DATA);
  }
  for (const one of outputs) await one.commit();
  return DONE;
}

function requestOf(args: Arguments, { spec }: AnyLayout): ReadRequest {
  const isFolder = namesFolder(args.text("output"));
  const to = args.text("to") ?? (isFolder ? FOLDER_FORMAT : FORMATS[0]!);
  const format = OUTPUT_FORMATS[to]!;
  const stray = !(format.kind === "text" && format.isDelimited) && CSV_OPTIONS.find((name) => args.has(name));
  if (stray) throw new Failure(`Cannot use --${stray} without --to csv`);
  return {
    spec,
    namesColumns: !args.has("layout"),
    to,
    type: args.text("type"),
    sortsTypes: format.kind === "text" ? args.has("type") || (isFolder && !!spec.records) : format.kind === "workbook",
    delimiter: delimiterOf(args.text("to-delimiter")),
    bom: args.has("bom"),
    decimalComma: args.has("decimal-comma"),
    select: args.list("select"),
    keepFormulas: args.has("keep-formulas"),
    maxRecordSize: args.count("max-record-size", 1),
  };
}

/** Where a spreadsheet wants semicolons, it mostly wants decimal commas too, and takes 1.50 for text or a date. */
function offerDecimalComma({ spec, type, select, delimiter, decimalComma }: ReadRequest): void {
  if (delimiter !== ";" && !decimalComma) return;
  const table = printedTable(planOf(spec), { type, select });
  if (decimalComma && !table) {
    throw new Failure(
      'Cannot use --decimal-comma without a layout that says which columns are numbers; "flatrec infer" makes one',
    );
  }
  if (decimalComma || ![...table?.leaves.values() ?? []].flat().some(mayHaveFraction)) return;
  say("Writing numbers as 1.50; add --decimal-comma for a spreadsheet that expects 1,50");
}

function doubtExtension(args: Arguments): void {
  const extension = /\.(\w+?)(?:\.gz)?$/i.exec(args.text("output") ?? "")?.[1]?.toLowerCase();
  if (
    args.has("to") || namesFolder(args.text("output")) || !extension || extension === FORMATS[0] ||
    !FORMATS.includes(extension)
  ) return;
  say(`warning: writing JSON Lines to a file named .${extension}; add --to ${extension} if you meant that format`);
}

interface InputToRead {
  input: Input;
  output: Output;
  reader: PieceReader;
  limit: number | undefined;
  listeners: Listeners;
}

async function piecesOf(
  args: Arguments,
  request: ReadRequest,
  { input, output, reader, limit, listeners }: InputToRead,
): Promise<AsyncIterable<Piece>> {
  const range = args.span("range");
  const jobs = args.count("jobs", 1, MOST_JOBS) ?? 1;
  const { spec } = request;
  // A range does not know which line it begins on, and each of these rows has its line.
  const hasLines = request.sortsTypes || (!!spec.records && OUTPUT_FORMATS[request.to]!.kind === "tables");
  // Only a plain file can be cut, and its first bytes can be read twice.
  const cuts = range ? "--range" : jobs > 1 && limit === undefined && !hasLines && isPlainData(spec) && "--jobs";
  const isWorkbook = args.has("sheet") ||
    (cuts && !!workbookKind(await input.seekable(cuts).readAt(0, SIGNATURE_LENGTH)));
  if (range && isWorkbook) throw new Failure("Cannot use --range on a workbook, which is read whole");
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
    if (hasLines || isWorkbook) say("Reading with one job: --jobs does not apply to a workbook, --type or a folder");
    else if (isPlainData(spec)) return readInParallel(input, request, { jobs, range, progress, reader, ...listeners });
    else say("Reading with one job: the layout holds a function, which cannot be sent to another thread");
  }
  if (!range) {
    const contents = await contentsOf(input, input.chunks(progress, { borrows: true }), args);
    return reader.read(contents, { limit, ...listeners });
  }

  const file = input.seekable("--range");
  const readAt = (position: number, length: number) => {
    if (position > range[0]) progress(position - range[0]);
    return file.readAt(position, length);
  };
  const source = byteRange({ ...file, readAt }, ...range);
  return reader.read(flatContents(source), { limit, ...listeners });
}

function isPlainData(spec: object): boolean {
  try {
    return !!structuredClone(spec);
  } catch {
    return false;
  }
}
