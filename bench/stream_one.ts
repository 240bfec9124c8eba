// Streams a number of rows through one job, and prints the time and the peak memory: stream_one JOB ROWS

import { defineLayout, readBatches, readGroups, write } from "../mod.ts";
import { CSV_FIELDS, entry, FIXED_FIELDS, fixedLine } from "./ledger.ts";
import { Random } from "./random.ts";
import { WORKLOADS } from "./workloads.ts";

const ledger = defineLayout({ format: "fixed", fields: FIXED_FIELDS });
const random = new Random();
const block = Array.from({ length: 1000 }, (_, index) => entry(random, index));
const blockBytes = new TextEncoder().encode(
  block.map((row) => `${fixedLine(row)}\n`).join(""),
);

function* repeated<Item>(items: Item[], times: number): Generator<Item> {
  for (let n = 0; n < times; n++) yield* items;
}

const JOBS: Record<string, (rows: number) => AsyncIterable<unknown>> = {
  read: (rows) => readBatches(repeated([blockBytes], rows / block.length), ledger),
  write: (rows) => write(repeated(block, rows / block.length), ledger),
  csv: (rows) => write(repeated(block, rows / block.length), { format: "csv", fields: CSV_FIELDS }),
  async *parquet(rows) {
    const { toParquet } = await import("../src/tables/parquet.ts");
    yield* toParquet(repeated([blockBytes], rows / block.length), ledger);
  },
  nachaAlone: (rows) => write(WORKLOADS.nacha.make(random, rows), defineLayout(WORKLOADS.nacha.spec)),
  nacha(rows) {
    const layout = defineLayout(WORKLOADS.nacha.spec);
    return readGroups(
      write(WORKLOADS.nacha.make(random, rows), layout),
      layout,
      "batch",
    );
  },
};

const [job, rows] = Deno.args as [string, string];
const start = performance.now();
for await (const _ of JOBS[job]!(Number(rows)));
const milliseconds = performance.now() - start;
// On Linux, maxRSS counts the parent's memory at the fork too.
const status = Deno.build.os === "linux" ? Deno.readTextFileSync("/proc/self/status") : "";
const kibibytes = Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? (await import("node:process")).resourceUsage().maxRSS);
console.log(JSON.stringify({ milliseconds, megabytes: kibibytes * 1024 / 1e6 }));
