// Has threads read a file's ranges, and gives the results in order. Each thread takes its next range by
// itself, from a shared counter. The main thread is one of them whenever it has nothing to write.

import { statSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { systemFailure } from "../failure.ts";
import type { Input } from "../files/input.ts";
import { DUE, type Job, RangeReader, type Result } from "./range_reader.ts";
import { WORKER_URL } from "./worker.ts";

/** Each range costs a look at the file's head, and its output waits in memory until its turn. */
const SMALLEST_RANGE = 64 * 1024;
const LARGEST_RANGE = 4 * 1024 * 1024;
/** A range ends a row group, and small ones compress badly. */
const SMALLEST_FOR_TABLES = 1024 * 1024;
const AHEAD_PER_JOB = 3;

export function rangeEdges(start: number, end: number, jobs: number, isTable: boolean): number[] {
  const share = Math.ceil((end - start) / (jobs * 8));
  const step = Math.max(Math.min(share, LARGEST_RANGE), isTable ? SMALLEST_FOR_TABLES : SMALLEST_RANGE);
  const count = Math.max(Math.ceil((end - start) / step), 1);
  return Array.from({ length: count + 1 }, (_, id) => Math.min(start + id * step, end));
}

/** A result's buffer is reused once the next is asked for. */
export async function* readRanges(
  input: Input,
  work: Pick<Job, "reading" | "collectsRejects" | "edges">,
  jobs: number,
): AsyncGenerator<Result> {
  const count = work.edges.length - 1;
  // Workers begin with the last ranges: nothing waits for them to start, yet one that cannot is always noticed.
  const shared = Math.max(count - (jobs - 1), 1);
  const file = { path: input.path, version: input.version! };
  const job: Job = { ...work, ...file, shared, cursors: new SharedArrayBuffer(8), mostAhead: jobs * AHEAD_PER_JOB };
  const cursors = new Int32Array(job.cursors);
  const finished = new Map<number, Result>();
  let crash: Error | undefined;
  let wake = () => {};

  const workers = Array.from({ length: count - shared }, (_, index) => {
    const workerData = { flatrecJob: job, first: shared + index };
    return new Worker(workerEntry(), { workerData }).on("message", (result: Result) => {
      finished.set(result.id, result);
      wake();
    }).on("error", (error) => {
      crash ??= error;
      wake();
    });
  });
  try {
    const reader = new RangeReader(job, input);
    for (let due = 0; due < count;) {
      if (crash) throw crash;
      const result = finished.get(due);
      const id = result ? undefined : reader.claim();
      if (result) {
        finished.delete(due);
        yield result;
        Atomics.store(cursors, DUE, ++due);
        Atomics.notify(cursors, DUE);
      } else if (id !== undefined) finished.set(id, await reader.read(id));
      else await new Promise<void>((resolve) => wake = resolve);
      // Lets the workers' messages in.
      await setImmediate();
    }
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}

/** A thread starts only from a file or a data URL, and Deno may have loaded us over HTTP. */
function workerEntry(): URL {
  const url = new URL(WORKER_URL);
  if (url.protocol !== "file:") {
    return new URL(`data:text/javascript,${encodeURIComponent(`import ${JSON.stringify(url)};`)}`);
  }
  try {
    // Deno wants leave to read the code, and inside the thread would say so with a stack trace.
    statSync(url);
  } catch (thrown) {
    throw systemFailure("start the threads of --jobs", thrown);
  }
  return url;
}
