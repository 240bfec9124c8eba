// deno task bench [--all] [--only REGEX] [--node] [--std [--import-map FILE]] [--scale] [--chart FILE]
// docs/performance.md says what the flags do, and gives the method.

import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { CONTENDERS, denoCommand, measure, nodeCommand, output, pathOf } from "./measure.ts";
import { coldStartTable } from "./processes.ts";
import { chart, HEADLINES, ratioTable, type Results, timeTable } from "./report.ts";
import { growthTable } from "./scale.ts";
import { bytesOf, WORKLOADS } from "./workloads.ts";

const ROWS = 500_000;
const [flag, text] = [{ type: "boolean" }, { type: "string" }] as const;
const { values: flags } = parseArgs({
  args: Deno.args,
  options: {
    all: flag,
    only: text,
    node: flag,
    std: flag,
    "import-map": text,
    scale: flag,
    chart: text,
  },
});

const names = Object.keys(CONTENDERS).filter((name) => {
  if (CONTENDERS[name]!.needsStd && !flags.std) return false;
  if (flags.only) return new RegExp(flags.only).test(name);
  return flags.all || HEADLINES.some((headline) => headline.includes(name));
});

if (!existsSync(pathOf("node_modules"))) await output(["npm", "ci"]);
const folder = await Deno.makeTempDir({ prefix: "flatrec-bench-" });
const fileOf = (workload: string) => `${folder}/${workload}`;
const sizeOf = (name: string) => Deno.statSync(fileOf(CONTENDERS[name]!.workload)).size;
try {
  for (const workload of new Set(names.map((name) => CONTENDERS[name]!.workload))) {
    await Deno.writeFile(
      fileOf(workload),
      ReadableStream.from(bytesOf(WORKLOADS[workload], ROWS)),
    );
  }
  const importMap = flags["import-map"] && resolve(flags["import-map"]);
  const times = await measure(
    denoCommand("run_one.ts", importMap),
    names,
    fileOf,
  );
  const results: Results = new Map([[`Deno ${Deno.version.deno}`, times]]);
  if (flags.node) {
    const onNode = names.filter((name) => !CONTENDERS[name]!.needsStd);
    const version = (await output(["node", "--version"])).trim().slice(1);
    results.set(
      `Node ${version}`,
      await measure(await nodeCommand("run_one.ts"), onNode, fileOf),
    );
  }

  console.log(
    `\n${cpus().length} cores of ${cpus()[0]?.model}. All checksums agree.\n`,
  );
  console.log(ratioTable(results, sizeOf));
  console.log(timeTable(results, names, sizeOf));
  if (!flags.only || flags.only === "processes") console.log(await coldStartTable());
  if (flags.scale) console.log(await growthTable());
  if (flags.chart) {
    const bars = (workload: string, gives?: string) =>
      names.filter((name) =>
        CONTENDERS[name]!.workload === workload &&
        CONTENDERS[name]!.gives === gives
      )
        .map((
          name,
        ): [string, number] => [name, sizeOf(name) / times.get(name)! / 1000]);
    const svg = chart(`MB/s of typed rows on Deno ${Deno.version.deno}`, [
      ["Reading fixed-width", bars("ledger")],
      ["Reading CSV", bars("csv")],
      ["Writing fixed-width", bars("ledger", "bytes")],
    ]);
    await Deno.writeTextFile(flags.chart, svg);
  }
} finally {
  await Deno.remove(folder, { recursive: true });
}
