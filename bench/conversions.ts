// deno task bench:convert PYTHON [peers] [variants] [memory]
// Whole conversions, from a file to a file. docs/performance.md gives the method.

import { createHash } from "node:crypto";
import { CSV, FIXED, save, type Saved, VARIANTS } from "./conversion_inputs.ts";
import { denoCommand, output, pathOf } from "./measure.ts";
import { bestTimes } from "./processes.ts";
import { table } from "./report.ts";

const ROWS = 2_000_000;
const ROUNDS = 4;
/** The last release that made a row of every record. */
const RELEASE = "86b22b6";
const NAMES: Record<string, string> = { jsonl: "JSON Lines", csv: "CSV", parquet: "Parquet" };

const [python, ...parts] = Deno.args as [string, ...string[]];
if (!python) throw new Error("Cannot measure without a Python that has polars and duckdb: name it first");
const folder = Deno.makeTempDirSync({ prefix: "flatrec-bench-" });
const [deno, node] = [denoCommand("../src/cli/main.ts"), ["node", pathOf("../dist/src/cli/main.js")]];

/** Makes the command that writes a target. */
type Contender = (target: string) => string[];

function flatrec(command: string[], { args }: Saved, to: string, jobs = 1): Contender {
  return (target) => [...command, "read", ...args, "--to", to, "--jobs", `${jobs}`, "-o", target];
}

/** The best times, and the sizes of the results. Those must have equal bytes or, given a layout, equal values. */
async function race(contenders: Contender[], to: string, cores: number, layout?: string): Promise<number[][]> {
  const targets = contenders.map((_, n) => `${folder}/result${n}.${to}`);
  const jobs = contenders.map((contender, n) => () =>
    output(["taskset", "-c", `0-${cores - 1}`, ...contender(targets[n]!)])
  );
  for (const job of jobs) await job();
  const digests = to === "parquet" || layout
    ? (await output([python, pathOf("peers.py"), "digest", layout ?? "", ...targets])).trim().split("\n")
    : targets.map((target) => createHash("sha256").update(Deno.readFileSync(target)).digest("hex"));
  if (new Set(digests).size > 1) throw new Error(`Cannot compare as the results differ:\n${digests.join("\n")}`);
  const sizes = targets.map((target) => Deno.statSync(target).size);
  // No job waits for the disk to take another's file.
  const tidy = () =>
    [...Deno.readDirSync(folder)].filter(({ name }) => name.startsWith("result"))
      .forEach(({ name }) => Deno.removeSync(`${folder}/${name}`));
  tidy();
  return [await bestTimes(jobs, ROUNDS, tidy), sizes];
}

const seconds = (time: number) => (time / 1000).toFixed(2);
const ratio = (theirs: number, ours: number) => `${(theirs / ours).toFixed(2)}×`;

async function besidePeers(): Promise<string> {
  const rows = [];
  let sizes = "";
  for (
    const [name, input, outputs] of [["Fixed-width", FIXED, "jsonl parquet"], [
      "CSV",
      CSV,
      "jsonl parquet csv",
    ]] as const
  ) {
    const saved = await save(input, folder, ROWS);
    for (const to of outputs.split(" ")) {
      for (const cores of [1, 2]) {
        const peer = (name: string): Contender => (target) => [
          python,
          pathOf("peers.py"),
          name,
          `${cores}`,
          saved.layout,
          saved.data,
          target,
        ];
        const contenders = [
          peer("polars"),
          peer("duckdb"),
          flatrec(deno, saved, to, cores),
          flatrec(node, saved, to, cores),
        ];
        const [times, bytes] = await race(contenders, to, cores, saved.layout) as [number[], number[]];
        const faster = Math.min(times[0]!, times[1]!);
        rows.push([
          `${name} to ${NAMES[to]}`,
          `${cores}`,
          ...times.slice(0, 3).map(seconds),
          ...times.slice(2).map((time) => ratio(faster, time)),
        ]);
        const [polars, duckDb, ours] = bytes.map((size) => (size / 1e6).toFixed(0));
        if (to === "parquet") sizes = `Parquet in MB: Polars ${polars}, DuckDB ${duckDb}, flatrec ${ours}\n`;
      }
    }
  }
  return `${
    table(["Conversion", "Cores", "Polars, s", "DuckDB, s", "flatrec on Deno, s", "On Deno", "On Node"], rows)
  }\n${sizes}`;
}

async function besideRelease(): Promise<string> {
  const old = `${folder}/release`;
  Deno.mkdirSync(old);
  await output(["git", "-C", pathOf(".."), "archive", "-o", `${old}.tar`, RELEASE]);
  await output(["tar", "-xf", `${old}.tar`, "-C", old]);
  Deno.symlinkSync(pathOf("../node_modules"), `${old}/node_modules`);
  const rows = [];
  for (const [name, input] of Object.entries(VARIANTS)) {
    const saved = await save(input, folder, ROWS);
    const cells = [];
    for (const to of Object.keys(NAMES)) {
      const contenders = [denoCommand(`${old}/src/cli/main.ts`), deno, node].map((command) =>
        flatrec(command, saved, to)
      );
      const [before, onDeno, onNode] = (await race(contenders, to, 1))[0] as [number, number, number];
      cells.push(`${seconds(onDeno)} (${ratio(before, onDeno)}), ${seconds(onNode)}`);
    }
    rows.push([name, ...cells]);
  }
  return table(
    [`Deno, s (against \`${RELEASE}\`), Node, s`, ...Object.values(NAMES).map((name) => `To ${name}`)],
    rows,
  );
}

async function memory(): Promise<string> {
  const rows = Object.values(NAMES).map((name) => [`CSV to ${name}`]);
  for (const size of [ROWS, ROWS * 10]) {
    const saved = await save(CSV, folder, size);
    for (const [n, to] of Object.keys(NAMES).entries()) {
      for (const command of [deno, node]) {
        await output(["time", "-f", "%M", "-o", `${folder}/peak`, ...flatrec(command, saved, to)(`${folder}/result`)]);
        rows[n]!.push((Number(Deno.readTextFileSync(`${folder}/peak`)) * 1024 / 1e6).toFixed(0));
      }
    }
  }
  return table(["Peak MB on one job", "2 million rows, Deno", "Node", "20 million rows, Deno", "Node"], rows);
}

try {
  for (const [name, part] of Object.entries({ peers: besidePeers, variants: besideRelease, memory })) {
    if (parts.length === 0 || parts.includes(name)) console.log(await part());
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
