// `read --jobs`: cuts a file into ranges, has threads read them, and puts the results in order.

import { Worker } from "node:worker_threads";
import { type CsvSpec, type LayoutSpec, read, RecordError } from "../../mod.ts";
import { Failure } from "./failure.ts";
import type { Reading } from "./formats.ts";
import type { Input } from "./input.ts";
import { layoutOf } from "./layout_file.ts";
import { type Piece, PieceReader } from "./pieces.ts";
import type { OnReject, Reject } from "./rejects.ts";
import { type Progress, say } from "./status.ts";
import { type Result, type Task, WORKER_URL, type WorkerSetup } from "./worker.ts";

/** Each range costs a look at the file's head, and its output waits in memory until its turn. */
const SMALLEST_RANGE = 64 * 1024;
const LARGEST_RANGE = 2 * 1024 * 1024;
const RANGES_AHEAD_PER_JOB = 3;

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
  const { onReject, progress } = split;
  input.seekable("--jobs");
  const hopeful = hopefulSpec(spec);
  let spansLines = hopeful && await headOf(input, hopeful) !== await headOf(input, spec);
  let [lines, rows, rejects] = [0, 0, 0];

  for await (const result of spansLines ? [] : results(input, { ...reading, spec: hopeful || spec }, split)) {
    const { buffer, length, rowCount, headers, error, failure } = result;
    spansLines = hopeful && [...result.rejects, error].some((reject) => reject && mayGoOn(reject, hopeful));
    if (spansLines) break;
    for (const reject of result.rejects) await onReject!(renumbered(reject, lines));
    yield { bytes: new Uint8Array(buffer, 0, length), rowCount, headers };
    if (failure) throw new Failure(failure.message, failure.exitCode);
    if (error) {
      const details = renumbered(error, lines);
      throw new RecordError(details.message, details);
    }
    lines += result.lineCount;
    rows += rowCount;
    rejects += result.rejects.length;
  }
  if (!spansLines) return;
  say("Going on with one job, since a cell may span lines");
  const onNewReject: OnReject | undefined = onReject && ((reject) => rejects-- > 0 || onReject(reject));
  yield* new PieceReader(reading).read(input.chunks(progress), { onReject: onNewReject, skip: rows });
}

/** Undefined where the layout has its own say, or where an escaped line end would leave no trace. */
function hopefulSpec(spec: LayoutSpec): CsvSpec | undefined {
  if (spec.format !== "csv" || spec.multiline !== undefined) return undefined;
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

/** Each range's result, in the file's order. Its buffer is reused once the next is asked for. */
async function* results(input: Input, reading: Reading, split: Split): AsyncGenerator<Result> {
  const { jobs, range, progress, onReject } = split;
  const { size } = input.seekable("--jobs");
  const end = Math.min(range?.[1] ?? size, size);
  const start = Math.min(range?.[0] ?? 0, end);
  const step = Math.max(Math.min(Math.ceil((end - start) / (jobs * 8)), LARGEST_RANGE), SMALLEST_RANGE);
  const count = Math.max(Math.ceil((end - start) / step), 1);
  const pool = new Pool(Math.min(jobs, count), { flatrec: { path: input.path, reading, collectsRejects: !!onReject } });
  const edge = (id: number) => Math.min(start + id * step, end);
  let spare: ArrayBuffer | undefined;
  try {
    for (let id = 0, next = 0; id < count; id++) {
      for (; next < Math.min(id + jobs * RANGES_AHEAD_PER_JOB, count); next++) {
        pool.give({ id: next, start: edge(next), end: edge(next + 1), spare });
        spare = undefined;
      }
      const result = await pool.take(id);
      yield result;
      spare = result.buffer;
      progress(edge(id + 1) - start);
    }
  } finally {
    pool.stop();
  }
}

class Pool {
  readonly #threads: { worker: Worker; load: number }[];
  readonly #finished = new Map<number, Result>();
  #crash: Error | undefined;
  #wake = () => {};

  constructor(size: number, workerData: WorkerSetup) {
    // A thread starts only from a file or a data URL, and Deno may have loaded us over HTTP.
    const entry = WORKER_URL.startsWith("file:")
      ? WORKER_URL
      : `data:text/javascript,${encodeURIComponent(`import ${JSON.stringify(WORKER_URL)};`)}`;
    this.#threads = Array.from({ length: size }, () => {
      const thread = { worker: new Worker(new URL(entry), { workerData }), load: 0 };
      thread.worker.on("message", (result: Result) => {
        thread.load--;
        this.#finished.set(result.id, result);
        this.#wake();
      });
      thread.worker.on("error", (error) => {
        this.#crash ??= error;
        this.#wake();
      });
      return thread;
    });
  }

  give(task: Task): void {
    const thread = this.#threads.reduce((least, other) => other.load < least.load ? other : least);
    thread.load++;
    thread.worker.postMessage(task, task.spare ? [task.spare] : []);
  }

  async take(id: number): Promise<Result> {
    while (!this.#finished.has(id)) {
      if (this.#crash) throw this.#crash;
      await new Promise<void>((resolve) => this.#wake = resolve);
    }
    const result = this.#finished.get(id)!;
    this.#finished.delete(id);
    return result;
  }

  stop(): void {
    for (const { worker } of this.#threads) void worker.terminate();
  }
}
