// How time and memory grow with the input, and the command line on files.

import { createHash } from "node:crypto";
import { devNull } from "node:os";
import { FIXED_FIELDS } from "./ledger.ts";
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

/** `flatrec read` of ten ledgers in one file, to JSON Lines in another. */
export async function commandTable(
  ledger: string,
  folder: string,
): Promise<string> {
  const [input, layout, result] = ["large.txt", "layout.json", "large.jsonl"]
    .map((name) => `${folder}/${name}`) as [
      string,
      string,
      string,
    ];
  await Deno.writeTextFile(
    layout,
    JSON.stringify({ format: "fixed", fields: FIXED_FIELDS }),
  );
  const bytes = await Deno.readFile(ledger);
  for (let n = 0; n < 10; n++) {
    await Deno.writeFile(input, bytes, { append: true });
  }

  const checksums = new Set<string>();
  const rows: string[][] = [];
  for (const [words, target] of [["Thrown away", devNull], ["Into a file, with `fsync`", result]] as const) {
    const times = [Infinity, Infinity];
    for (const jobs of [1, 2, 1, 2, 1, 2]) {
      const command = [...denoCommand("../src/cli/main.ts"), "read", input, "--layout", layout, "--jobs", `${jobs}`];
      const start = performance.now();
      await output([...command, "-o", target]);
      times[jobs - 1] = Math.min(times[jobs - 1]!, performance.now() - start);
      if (target === result) checksums.add(await checksumOnce(result));
    }
    const cells = times.flatMap((time) => [time.toFixed(0), (bytes.length * 10 / time / 1000).toFixed(0)]);
    rows.push([words, ...cells, `${(times[0]! / times[1]!).toFixed(2)}×`]);
  }
  if (checksums.size > 1) throw new Error("Cannot compare --jobs 1 and 2: their outputs differ");
  const title = `${(bytes.length / 1e5).toFixed(0)} MB to JSON Lines`;
  return table([title, "`--jobs 1`, ms", "MB/s", "`--jobs 2`, ms", "MB/s", "Ratio"], rows);
}

/** Removes the file too, so that the next run finds the disk as this one did. */
async function checksumOnce(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of (await Deno.open(path)).readable) hash.update(chunk);
  await Deno.remove(path);
  return hash.digest("hex");
}
