// `read --jobs`: makes the results of many ranges look like those of one reader.

import type { CsvSpec, LayoutSpec } from "../../../mod.ts";
import { BatchFeed } from "../../io/batch_feed.ts";
import { createDecoder } from "../../io/decoder.ts";
import { byteRange } from "../../io/range.ts";
import { layoutOf } from "../../print/any_layout.ts";
import type { ReadRequest } from "../../print/output_format.ts";
import { errorOf, type Report, warningOf } from "../../spec/messages.ts";
import type { ReadWarning } from "../../spec/warnings.ts";
import { HEAD_ROWS } from "../../values/conventions.ts";
import { Failure } from "../failure.ts";
import { flatContents } from "../files/contents.ts";
import type { Input } from "../files/input.ts";
import type { OnReject } from "../files/rejects.ts";
import { OUTPUT_FORMATS } from "../formats/catalog.ts";
import type { Piece } from "../piece_makers.ts";
import type { PieceReader } from "../pieces.ts";
import { type Progress, say } from "../terminal/status.ts";
import { JoinedFindings } from "./findings.ts";
import { rangeEdges, readRanges } from "./pool.ts";

const SPANS_LINES = "a cell may span lines";

export interface Split {
  jobs: number;
  /** Default: the whole file. */
  range: [start: number, end: number] | undefined;
  progress: Progress;
  /** That of the main thread, which may hold rows of an earlier file. */
  reader: PieceReader;
  onReject: OnReject | undefined;
  onWarning: (warning: ReadWarning) => void;
}

/**
 * The same pieces as one thread would give. CSV is read as if no cell held a line end. The first cell that
 * does shows as an unclosed quote, and all before it was read rightly; one thread then takes over from there.
 * So it does where a range has read a column by another convention than the ranges before it.
 */
export async function* readInParallel(input: Input, reading: ReadRequest, split: Split): AsyncGenerator<Piece> {
  const { spec } = reading;
  const { jobs, range: [start, end] = [0, Infinity], onReject, onWarning, progress, reader } = split;
  const { size } = input.seekable("--jobs");
  const hopeful = hopefulSpec(spec);
  let obstacle = hopeful && await headSpansLines(input, hopeful, reading) ? SPANS_LINES : undefined;
  const job = { reading: { ...reading, spec: hopeful ?? spec }, collectsRejects: !!onReject };
  const edges = rangeEdges(
    Math.min(start, size),
    Math.min(end, size),
    jobs,
    OUTPUT_FORMATS[reading.to]!.kind === "tables",
  );
  const findings = new JoinedFindings();
  let [lines, rows, rejects, warnings] = [0, 0, 0, 0];
  yield reader.rest();

  for await (const result of obstacle ? [] : readRanges(input, { ...job, edges }, jobs)) {
    const { buffer, spans, headers, error, failure } = result;
    if (hopeful && [...result.rejects, error].some((reject) => reject && mayGoOn(reject, hopeful))) {
      obstacle = SPANS_LINES;
    } else if (!findings.add(result.findings, lines)) obstacle = "a column changes its way of writing values";
    if (obstacle) break;
    for (const warning of result.warnings.filter((warning) => findings.isNew(warning))) {
      onWarning(warningOf(renumbered(warning, lines)));
      warnings++;
    }
    for (const reject of result.rejects) await onReject!(errorOf(renumbered(reject, lines)));
    for (const { start, end, rowCount, tables } of spans) {
      yield { bytes: new Uint8Array(buffer, start, end - start), rowCount, headers, tables };
      rows += rowCount;
    }
    if (failure) throw new Failure(failure.message, failure.exitCode);
    if (error) throw errorOf(renumbered(error, lines));
    progress(edges[result.id + 1]! - start);
    lines += result.lineCount;
    rejects += result.rejects.length;
  }
  if (!obstacle) return findings.finalWarnings.forEach((warning) => onWarning(warning));
  say(`Going on with one job, since ${obstacle}`);
  const source = split.range
    ? byteRange(input.seekable("--range"), start, end)
    : input.chunks(progress, { borrows: true });
  yield* reader.read(flatContents(source), {
    onReject: onReject && ((reject) => rejects-- > 0 || onReject(reject)),
    onWarning: (warning) => warnings-- > 0 || onWarning(warning),
    skip: rows,
  });
}

/** Undefined where the layout has its own say, or where an escaped line end would leave no trace. */
function hopefulSpec(spec: LayoutSpec): CsvSpec | undefined {
  if (spec.format !== "csv" || spec.multiline !== undefined || (spec.quote === "" && !spec.escape)) return undefined;
  return spec.escape && !spec.escapeOnlyQuotes ? undefined : { ...spec, multiline: false };
}

/** Whether the line may be only the start of its row. Bad bytes and too many cells hide an unclosed quote. */
function mayGoOn({ faults }: Report, { quote = '"' }: CsvSpec): boolean {
  const [{ code }, { text = "" }] = faults[0]!;
  return code === "quote" || ((code === "encoding" || code === "limit") && text.includes(quote));
}

/**
 * Whether a cell may span lines in the rows that every range reads first, for its header and its conventions. There
 * it need not raise an error: it may be in a title, and a wrong convention makes another error come first.
 */
async function headSpansLines(input: Input, hopeful: CsvSpec, { spec, namesColumns }: ReadRequest): Promise<boolean> {
  async function headBy(spec: LayoutSpec): Promise<string> {
    const lines: number[] = [];
    const decoder = createDecoder(layoutOf(spec), { onError() {}, onWarning() {} }, {
      fast: undefined,
      namesColumns,
      onRecord: (_, { line }) => lines.push(line) > HEAD_ROWS && decoder.stop(),
    });
    const feed = new BatchFeed(input.chunks(), decoder);
    try {
      while (lines.length <= HEAD_ROWS && await feed.next());
    } catch (thrown) {
      return (thrown as Error).message;
    } finally {
      await feed.close();
    }
    return JSON.stringify([lines.slice(0, HEAD_ROWS + 1), decoder.status.headers]);
  }
  return await headBy(hopeful) !== await headBy(spec);
}

function renumbered(report: Report, linesBefore: number): Report {
  const faults = report.faults.map(([fault, place]) => [fault, { ...place, line: place.line + linesBefore }] as const);
  return { ...report, faults };
}
