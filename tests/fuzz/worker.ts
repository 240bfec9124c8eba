// Runs cases, and reports before and after each, so that another thread can tell when one hangs.

import type { Job, Progress } from "./supervise.ts";

const scope = globalThis as unknown as Worker;

scope.onmessage = async ({ data: { cases, seed, from, to } }: MessageEvent<Job>) => {
  const { caseAt } = await import(cases);
  const report = (progress: Progress) => scope.postMessage(progress);
  for (let index = from; index < to; index++) {
    const { target, run } = caseAt(seed, index);
    report({ index, target });
    try {
      report({ index, target, outcome: await run() ? "accepted" : "refused" });
    } catch (error) {
      report({ index, target, outcome: "failed", problem: (error as Error)?.stack ?? Deno.inspect(error) });
    }
  }
};
