// Shares a file's ranges out among threads, and gives their results in order. The main thread is one of
// them: it reads a range whenever it has nothing to write.

import { statSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { systemFailure } from "./failure.ts";
import { type Job, rangeReader, type Result, type Task } from "./range_reader.ts";
import { WORKER_URL } from "./worker.ts";

/** Each range costs a look at the file's head, and its output waits in memory until its turn. */
const SMALLEST_RANGE = 64 * 1024;
const LARGEST_RANGE = 1024 * 1024;
/** Enough to keep a worker busy while the main thread reads a range or writes. */
const QUEUED_PER_WORKER = 3;

interface Thread {
  worker: Worker;
  /** Tasks that it has yet to hand back. */
  load: number;
  started: boolean;
}

export class Pool {
  readonly #job: Job;
  readonly #jobs: number;
  /** Where each range begins, and then where the last one ends. */
  readonly edges: number[];
  readonly #threads: Thread[] = [];
  readonly #finished = new Map<number, Result>();
  readonly #spares: ArrayBuffer[] = [];
  #crash: Error | undefined;
  #wake = () => {};

  constructor(job: Job, jobs: number, start: number, end: number) {
    const step = Math.max(Math.min(Math.ceil((end - start) / (jobs * 8)), LARGEST_RANGE), SMALLEST_RANGE);
    const count = Math.max(Math.ceil((end - start) / step), 1);
    this.edges = Array.from({ length: count + 1 }, (_, id) => Math.min(start + id * step, end));
    this.#job = job;
    this.#jobs = Math.min(jobs, count);
  }

  /** A result's buffer is reused once the next is asked for. */
  async *results(): AsyncGenerator<Result> {
    const read = rangeReader(this.#job);
    const count = this.edges.length - 1;
    // Workers begin with the file's last ranges, so that nothing waits for them to start.
    const shared = count - (this.#jobs - 1);
    try {
      for (let id = shared; id < count; id++) this.#give(this.#start(), id);
      for (let due = 0, next = 0; due < count;) {
        if (this.#crash) throw this.#crash;
        const horizon = Math.min(due + this.#jobs * (QUEUED_PER_WORKER + 1), shared);
        for (const thread of this.#threads) {
          while (thread.started && thread.load < QUEUED_PER_WORKER && next < horizon) this.#give(thread, next++);
        }
        const result = this.#finished.get(due);
        if (result) {
          this.#finished.delete(due++);
          yield result;
          this.#spares.push(result.buffer);
        } else if (next < horizon) this.#finished.set(next, await read(this.#task(next++)));
        else await new Promise<void>((resolve) => this.#wake = resolve);
        // Lets the workers' messages in.
        await setImmediate();
      }
    } finally {
      for (const { worker } of this.#threads) void worker.terminate();
    }
  }

  #task(id: number): Task {
    return { id, start: this.edges[id]!, end: this.edges[id + 1]!, spare: this.#spares.pop() };
  }

  #give(thread: Thread, id: number): void {
    const task = this.#task(id);
    thread.load++;
    thread.worker.postMessage(task, task.spare ? [task.spare] : []);
  }

  #start(): Thread {
    const worker = new Worker(workerEntry(), { workerData: { flatrecJob: this.#job } });
    const thread = { worker, load: 0, started: false };
    worker.on("message", (result: Result) => {
      thread.load--;
      thread.started = true;
      this.#finished.set(result.id, result);
      this.#wake();
    });
    worker.on("error", (error) => {
      this.#crash ??= error;
      this.#wake();
    });
    this.#threads.push(thread);
    return thread;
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
