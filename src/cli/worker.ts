// What a worker thread of `read --jobs` runs.

import { isMainThread, parentPort, workerData } from "node:worker_threads";
import { rangeReader, type Task } from "./range_reader.ts";

/** This module, under whatever name a build gave it. */
export const WORKER_URL: string = import.meta.url;

if (!isMainThread && workerData?.flatrecJob) {
  const read = rangeReader(workerData.flatrecJob);
  let queue = Promise.resolve();
  parentPort!.on("message", (task: Task) => {
    queue = queue.then(() => read(task)).then((result) => parentPort!.postMessage(result, [result.buffer]));
  });
}
