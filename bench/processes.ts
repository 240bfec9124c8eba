// Times whole processes, such as a cold start on Node.

import { output, pathOf } from "./measure.ts";
import { table } from "./report.ts";

type Job = () => Promise<unknown>;

/** Round by round, so that a slow spell of the machine does not fall on one job. */
export async function bestTimes(jobs: Job[], rounds: number, tidy?: () => void): Promise<number[]> {
  const times = jobs.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    for (const [n, job] of jobs.entries()) {
      const start = performance.now();
      await job();
      times[n] = Math.min(times[n]!, performance.now() - start);
      tidy?.();
    }
  }
  return times;
}

/** Times the package that `npm ci` has built in dist/. */
export async function coldStartTable(): Promise<string> {
  const text = JSON.stringify(`id,name\n${"1,Ann\n".repeat(10)}`.trim());
  const check = (rows: string) => `if (${rows}.length !== 10) throw new Error("rows");`;
  const programs = [
    "",
    `import { parse } from "../../../dist/mod.js"; ${check(`parse(${text})`)}`,
    `import Papa from "papaparse"; ${check(`Papa.parse(${text}, { header: true }).data`)}`,
  ];
  Deno.mkdirSync(pathOf("node_modules/.cache"), { recursive: true });
  const jobs = programs.map((program, n) => {
    const path = pathOf(`node_modules/.cache/cold${n}.mjs`);
    Deno.writeTextFileSync(path, program);
    return () => output(["node", path]);
  });
  const [empty, ...times] = await bestTimes(jobs, 30) as [number, number, number];
  const [ours, theirs] = times.map((time) => time - empty) as [number, number];
  const cells = [ours.toFixed(0), theirs.toFixed(0), `${(ours / theirs).toFixed(1)} times as long`];
  return table(["Cold start on Node", "flatrec, ms", "PapaParse, ms", "Ratio"], [[
    "Import, and read ten rows",
    ...cells,
  ]]);
}
