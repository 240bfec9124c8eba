// flatrec read

import { byteRange, RecordError } from "../../../mod.ts";
import { createDecoder } from "../../io/decoder.ts";
import type { AnyLayout } from "../any_layout.ts";
import { BAD_DATA, DONE, Failure } from "../failure.ts";
import { type Files, openFiles } from "../files/open.ts";
import type { Output } from "../files/output.ts";
import { type Format, formatOf, type Headers, type Reading } from "../formats/output_format.ts";
import { loadLayout } from "../layout_file.ts";
import { type Arguments, type Command, LAYOUT_OPTIONS, OUTPUT_OPTIONS } from "../options.ts";
import { type Piece, PieceReader } from "../pieces.ts";
import { progressBar, say } from "../terminal/status.ts";
import { Warnings } from "../terminal/warnings.ts";
import { readInParallel } from "../threads/jobs.ts";

const MOST_JOBS = 256;
const PART_OPTIONS = ["select", "limit", "range", "jobs"] as const;

export const readCommand: Command = {
  name: "read",
  summary: "Print a flat file's records as JSON Lines, JSON or CSV",
  options: [...LAYOUT_OPTIONS, "to", ...PART_OPTIONS, "no-multiline", ...OUTPUT_OPTIONS, "no-progress"],
  formats: ["jsonl", "json", "csv"],
  examples: [
    "flatrec read payments.txt --layout payments.json",
    "flatrec read export.csv.gz --select id,amount --limit 10",
    "flatrec read big.txt -l big.json --jobs 4 --rejects bad.jsonl -o good.jsonl",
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
    select: args.list("select"),
    keepFormulas: args.has("keep-formulas"),
    maxRecordSize: args.count("max-record-size", 1),
  };
  checkSelect(layout, reading.select);
  const files = openFiles(args);
  const { output, rejects } = files;
  const warnings = new Warnings();
  const pieces = piecesOf(args, reading, files, warnings);
  const work = () => warnings.during(() => print(pieces, formatOf(reading), output));
  try {
    await (rejects?.during(work) ?? work());
  } catch (thrown) {
    if (!(thrown instanceof RecordError && args.span("range")?.[0])) throw thrown;
    throw new Failure(`${thrown.message} (byte ${thrown.byteOffset}; lines count from the start of --range)`, BAD_DATA);
  }
  await output.commit();
  return DONE;
}

/** To the library, a wrong name is a programmer's mistake. */
function checkSelect(layout: AnyLayout, select: string[] | undefined): void {
  try {
    createDecoder(layout, { select });
  } catch (thrown) {
    throw new Failure((thrown as Error).message);
  }
}

function piecesOf(args: Arguments, reading: Reading, files: Files, warnings: Warnings): AsyncIterable<Piece> {
  const { input, output, rejects } = files;
  const listeners = { onReject: rejects?.add, onWarning: warnings.add };
  const range = args.span("range");
  const jobs = args.count("jobs", 1, MOST_JOBS) ?? 1;
  const limit = args.count("limit");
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

async function print(pieces: AsyncIterable<Piece>, format: Format, output: Output): Promise<void> {
  let opened = false;
  let headers: Headers;
  for await (const piece of pieces) {
    headers = piece.headers;
    if (piece.rowCount === 0) continue;
    if (!opened) await output.write(format.opening(headers));
    await output.write(opened ? piece.bytes : piece.bytes.subarray(format.separator));
    opened = true;
  }
  if (!opened) await output.write(format.opening(headers));
  await output.write(format.closing);
}
