// Runs cases in a worker, which is replaced when a case hangs or brings it down.

export interface Job {
  /** The URL of a module that exports `caseAt`. */
  cases: string;
  seed: number;
  /** The cases' numbers, `to` excluded. */
  from: number;
  to: number;
}

/** Without an outcome, the case has just begun. */
export interface Progress {
  index: number;
  target: string;
  outcome?: "accepted" | "refused" | "failed";
  problem?: string;
}

export interface Limits {
  /** No case begins after this long. */
  seconds?: number;
  /** A case that takes this long has hung. */
  hangSeconds?: number;
}

/** Calls `onOutcome` once for every case that is run. */
export async function supervise(job: Job, onOutcome: (progress: Progress) => void, limits: Limits = {}): Promise<void> {
  const { seconds = Infinity, hangSeconds = 30 } = limits;
  const deadline = performance.now() + seconds * 1000;
  let from = job.from;
  while (from < job.to && performance.now() < deadline) {
    const worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module" });
    let timer: ReturnType<typeof setTimeout> | undefined;
    await new Promise<void>((done, fail) => {
      let running: Progress | undefined;
      const abandon = (problem: string) => {
        if (!running) return fail(new Error(`Cannot run the fuzzer: ${problem}`));
        onOutcome({ ...running, outcome: "failed", problem });
        done();
      };
      worker.onerror = (event) => {
        event.preventDefault();
        abandon(`Uncaught: ${event.message}`);
      };
      worker.onmessage = ({ data }: MessageEvent<Progress>) => {
        clearTimeout(timer);
        from = data.index + 1;
        running = data;
        if (!data.outcome) timer = setTimeout(abandon, hangSeconds * 1000, `Hung for ${hangSeconds} seconds`);
        else onOutcome(data);
        if (data.outcome && (from === job.to || performance.now() >= deadline)) done();
      };
      worker.postMessage({ ...job, from });
    }).finally(() => {
      clearTimeout(timer);
      worker.onmessage = null;
      worker.terminate();
    });
  }
}
