// `read --jobs`: makes the results of many ranges look like those of one reader.

import { type CsvSpec, type LayoutSpec, read, RecordError } from "../../../mod.ts";
import { layoutOf } from "../any_layout.ts";
import { Failure } from "../failure.ts";
import type { Reading } from "../formats/output_format.ts";
import type { Input } from "../files/input.ts";
import { type Piece, PieceReader } from "../pieces.ts";
import { rangeEdges, readRanges } from "./pool.ts";
import type { OnReject, Reject } from "../files/rejects.ts";
import { type Progress, say } from "../terminal/status.ts";

export interface Split {
  jobs: number;
  /** Default: the whole file. */
  range: [start: number, end: number] | undefined;
  progress: Progress;
  onReject: OnReject | undefined;
}

/**
 * The same pieces as one thread would give. CSV is read as if no cell held a line end. The first cell that
 * does shows as an unclosed quote, and all before it was read rightly; one thread then takes over from there.
 */
export async function* readInParallel(input: Input, reading: Reading, split: Split): AsyncGenerator<Piece> {
  const { spec } = reading;
  const { jobs, range: [start, end] = [0, Infinity], onReject, progress } = split;
  const { size } = input.seekable("--jobs");
  const hopeful = hopefulSpec(spec);
  let spansLines = hopeful && await headOf(input, hopeful) !== await headOf(input, spec);
  const job = { path: input.path, reading: { ...reading, spec: hopeful ?? spec }, collectsRejects: !!onReject };
  const edges = rangeEdges(Math.min(start, size), Math.min(end, size), jobs);
  let [lines, rows, rejects] = [0, 0, 0];

  for await (const result of spansLines ? [] : readRanges({ ...job, edges }, jobs)) {
    const { buffer, spans, headers, error, failure } = result;
    spansLines = hopeful && [...result.rejects, error].some((reject) => reject && mayGoOn(reject, hopeful));
    if (spansLines) break;
    for (const reject of result.rejects) await onReject!(renumbered(reject, lines));
    for (const { start, end, rowCount } of spans) {
      yield { bytes: new Uint8Array(buffer, start, end - start), rowCount, headers };
      rows += rowCount;
    }
    if (failure) throw new Failure(failure.message, failure.exitCode);
    if (error) {
      const details = renumbered(error, lines);
      throw new RecordError(details.message, details);
    }
    progress(edges[result.id + 1]! - start);
    lines += result.lineCount;
    rejects += result.rejects.length;
  }
  if (!spansLines) return;
  say("Going on with one job, since a cell may span lines");
  const onNewReject: OnReject | undefined = onReject && ((reject) => rejects-- > 0 || onReject(reject));
  yield* new PieceReader(reading).read(input.chunks(progress), { onReject: onNewReject, skip: rows });
}

/** Undefined where the layout has its own say, or where an escaped line end would leave no trace. */
function hopefulSpec(spec: LayoutSpec): CsvSpec | undefined {
  if (spec.format !== "csv" || spec.multiline !== undefined || (spec.quote === "" && !spec.escape)) return undefined;
  return spec.escape && !spec.escapeOnlyQuotes ? undefined : { ...spec, multiline: false };
}

/** Whether the line may be only the start of its row. Bad bytes and too many cells hide an unclosed quote. */
function mayGoOn({ code, text = "" }: Reject, { quote = '"' }: CsvSpec): boolean {
  return code === "quote" || ((code === "encoding" || code === "limit") && text.includes(quote));
}

/** How the file begins under a layout. A title that spans lines raises no error, but may move the header. */
async function headOf(input: Input, spec: LayoutSpec): Promise<string> {
  const reader = read(input.chunks(), layoutOf(spec));
  const first = await reader.next().catch((thrown: Error) => thrown.message);
  await reader.return();
  return JSON.stringify([typeof first === "string" ? first : reader.line, reader.headers]);
}

/** The place in a message is the first one outside quotes, where names and data are. */
const PLACE = /^((?:"(?:[^"\\]|\\.)*"|[^"])*? at (?:line|record) )\d+/;

function renumbered(reject: Reject, linesBefore: number): Reject {
  const line = reject.line + linesBefore;
  return { ...reject, line, message: reject.message.replace(PLACE, (_, before) => before + line) };
}
