// What a worker thread of `read --jobs` runs.

import { isMainThread, parentPort, workerData } from "node:worker_threads";
import { loadEncoding } from "../../print/any_layout.ts";
import { DUE, type Job, RangeReader } from "./range_reader.ts";

/** This module, under whatever name a build gave it. */
export const WORKER_URL: string = import.meta.url;

/** Reads ranges until the main thread ends it. */
async function work(job: Job, first: number): Promise<never> {
  await loadEncoding(job.reading.spec);
  const reader = new RangeReader(job);
  const cursors = new Int32Array(job.cursors);
  parentPort!.postMessage(await reader.read(first));
  for (;;) {
    const due = Atomics.load(cursors, DUE);
    const id = reader.claim();
    if (id === undefined) Atomics.wait(cursors, DUE, due);
    else parentPort!.postMessage(await reader.read(id));
  }
}

if (!isMainThread && workerData?.flatrecJob) work(workerData.flatrecJob, workerData.first);
