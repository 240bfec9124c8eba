// How time and memory grow with the input.

import { denoCommand, output } from "./measure.ts";
import { table } from "./report.ts";

const SIZES = [500_000, 5_000_000];
const JOBS = {
  read: "`readBatches` of the ledger",
  write: "`write` of the ledger",
  csv: "`write` of the ledger as CSV",
  parquet: "`toParquet` of the ledger",
  nachaAlone: "`write` of NACHA",
  nacha: "`write` of NACHA into `readGroups`",
};

/** The better time and the worse peak of two processes. */
async function streamTwice(job: string, size: number): Promise<{ milliseconds: number; megabytes: number }> {
  const once = async () => JSON.parse(await output([...denoCommand("stream_one.ts"), job, `${size}`]));
  const [first, second] = [await once(), await once()];
  return {
    milliseconds: Math.min(first.milliseconds, second.milliseconds),
    megabytes: Math.max(first.megabytes, second.megabytes),
  };
}

export async function growthTable(): Promise<string> {
  const rows: string[][] = [];
  for (const [job, words] of Object.entries(JOBS)) {
    const runs = [];
    for (const size of SIZES) runs.push(await streamTwice(job, size));
    const growth = `${(runs[1]!.milliseconds / runs[0]!.milliseconds).toFixed(1)}×`;
    rows.push([
      words,
      ...runs.flatMap((
        run,
      ) => [run.milliseconds.toFixed(0), run.megabytes.toFixed(0)]),
      growth,
    ]);
  }
  return table([
    "Job",
    "500,000 rows, ms",
    "Peak MB",
    "5 million rows, ms",
    "Peak MB",
    "Time grows",
  ], rows);
}
