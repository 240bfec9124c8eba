// How time and memory grow with the input, and the command line on files.

import { createHash } from "node:crypto";
import { FIXED_FIELDS } from "./ledger.ts";
import { denoCommand, output } from "./measure.ts";
import { table } from "./report.ts";

const SIZES = [500_000, 5_000_000];
const JOBS = {
  read: "`readBatches` of the ledger",
  write: "`write` of the ledger",
  nacha: "`write` of NACHA into `readGroups`",
};

export async function growthTable(): Promise<string> {
  const rows: string[][] = [];
  for (const [job, words] of Object.entries(JOBS)) {
    const runs = [];
    for (const size of SIZES) {
      runs.push(
        JSON.parse(
          await output([...denoCommand("stream_one.ts"), job, `${size}`]),
        ),
      );
    }
    const growth = `${(runs[1].milliseconds / runs[0].milliseconds).toFixed(1)}×`;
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

  const times = [Infinity, Infinity];
  const checksums = new Set<string>();
  for (const jobs of [1, 2, 1, 2]) {
    const start = performance.now();
    await output([
      ...denoCommand("../src/cli/main.ts"),
      "read",
      input,
      "--layout",
      layout,
      "--jobs",
      `${jobs}`,
      "-o",
      result,
    ]);
    times[jobs - 1] = Math.min(times[jobs - 1]!, performance.now() - start);
    const hash = createHash("sha256");
    for await (const chunk of (await Deno.open(result)).readable) {
      hash.update(chunk);
    }
    checksums.add(hash.digest("hex"));
    await Deno.remove(result);
  }
  if (checksums.size > 1) {
    throw new Error("Cannot compare --jobs 1 and 2: their outputs differ");
  }
  const rows = times.map((milliseconds, n) => [
    `\`flatrec read --jobs ${n + 1}\``,
    milliseconds.toFixed(0),
    (bytes.length * 10 / milliseconds / 1000).toFixed(0),
    `${(times[0]! / milliseconds).toFixed(2)}×`,
  ]);
  return table([
    `${(bytes.length / 1e5).toFixed(0)} MB to JSON Lines`,
    "ms",
    "MB/s",
    "Speed",
  ], rows);
}
