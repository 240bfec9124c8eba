// What takes a whole process: a cold start on Node, and the command line beside DuckDB and pandas.

import { createHash } from "node:crypto";
import { CSV_FIELDS, FIXED_FIELDS } from "./ledger.ts";
import { load } from "./contender.ts";
import { denoCommand, nodeCommand, output, pathOf } from "./measure.ts";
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

const DUCKDB_TYPES: Record<string, string> = { int: "BIGINT", float: "DOUBLE", date: "DATE" };

/** Our time includes starting the process. DuckDB runs in this one. */
export async function duckDbTable(csv: string, folder: string, withNode: boolean): Promise<string> {
  const [input, layout, ours, theirs] = ["large.csv", "csv.json", "ours", "theirs"].map((name) =>
    `${folder}/${name}`
  ) as [string, string, string, string];
  const text = Deno.readTextFileSync(csv);
  Deno.writeTextFileSync(input, text + text.slice(text.indexOf("\n") + 1).repeat(3));
  Deno.writeTextFileSync(layout, JSON.stringify({ format: "csv", fields: CSV_FIELDS }));
  const duckDb = await openDuckDb();
  const columns = Object.entries(CSV_FIELDS)
    .map(([name, field]) => `${name}: '${"type" in field ? DUCKDB_TYPES[field.type] : "VARCHAR"}'`);
  const source = `SELECT * FROM read_csv('${input}', header = true, columns = {${columns}})`;

  const rows = [];
  for (const [to, format] of [["csv", "csv"], ["jsonl", "json"]] as const) {
    const [duck, ...times] = await bestTimes(
      [
        () => duckDb.run(`COPY (${source}) TO '${theirs}' (FORMAT ${format})`),
        ...commandsOf(withNode).map((command) => () =>
          output([...command, "read", input, "-l", layout, "--to", to, "-o", ours])
        ),
      ],
      3,
      () => flush(theirs),
    );
    if (checksumOf(ours) !== checksumOf(theirs)) throw new Error(`Cannot compare with DuckDB: the ${to} differs`);
    rows.push([`CSV to ${to}`, duck!.toFixed(0), ...times.map((time) => `${(duck! / time).toFixed(2)}×`)]);
  }
  return table(["`flatrec read`", "DuckDB on one thread, ms", "On Deno", ...withNode ? ["On Node"] : []], rows);
}

/** Otherwise the next job's `fsync` may wait for this file too. */
function flush(path: string): void {
  using file = Deno.openSync(path);
  file.syncSync();
}

/** DuckDB prints the whole number 12 of a DOUBLE as 12.0. */
function checksumOf(path: string): string {
  return createHash("sha256").update(Deno.readTextFileSync(path).replaceAll(".0,", ",")).digest("hex");
}

/** pandas and `toParquet` time themselves, from file to file. The command's time includes its start and `fsync`. */
export async function parquetTable(ledger: string, folder: string, python: string, withNode: boolean): Promise<string> {
  const [layout, ours, theirs] = ["ledger.json", "ours.parquet", "theirs.parquet"].map((name) =>
    `${folder}/${name}`
  ) as [string, string, string];
  Deno.writeTextFileSync(layout, JSON.stringify({ format: "fixed", fields: FIXED_FIELDS }));
  const input = `${folder}/four_ledgers.txt`;
  for (let n = 0; n < 4; n++) Deno.writeFileSync(input, Deno.readFileSync(ledger), { append: true });
  const scripts = [
    [python, pathOf("read_fwf.py"), input, theirs],
    [...denoCommand("to_parquet.ts"), input, ours],
    ...withNode ? [[...await nodeCommand("to_parquet.ts"), input, ours]] : [],
  ];
  const ownTimes = scripts.map(() => Infinity);
  const times = await bestTimes([
    ...scripts.map((script, n) => async () => ownTimes[n] = Math.min(ownTimes[n]!, Number(await output(script)))),
    ...commandsOf(withNode).map((command) => () =>
      output([...command, "read", input, "-l", layout, "--to", "parquet", "-o", ours])
    ),
  ], 3);
  const rowsAt = (path: string) => `SELECT * REPLACE (booked::DATE AS booked) FROM '${path}'`;
  const differences = `SELECT count(*) FROM ((${rowsAt(ours)} EXCEPT ALL ${rowsAt(theirs)}) UNION ALL (${
    rowsAt(theirs)
  } EXCEPT ALL ${rowsAt(ours)}))`;
  if ((await (await openDuckDb()).runAndReadAll(differences)).getRows()[0][0] !== 0n) {
    throw new Error("Cannot compare with pandas: the Parquet files differ");
  }
  const [pandas, ...library] = ownTimes as [number, ...number[]];
  const row = (
    work: string,
    times: number[],
  ) => [work, pandas.toFixed(0), ...times.map((time) => `${(pandas / time).toFixed(2)}×`)];
  const rows = [row("`toParquet`", library), row("`flatrec read --to parquet`", times.slice(scripts.length))];
  return table(["2 million ledger rows to Parquet", "pandas, ms", "On Deno", ...withNode ? ["On Node"] : []], rows);
}

function commandsOf(withNode: boolean): string[][] {
  return [denoCommand("../src/cli/main.ts"), ...withNode ? [["node", pathOf("../dist/src/cli/main.js")]] : []];
}

async function openDuckDb(): ReturnType<typeof load> {
  const { DuckDBInstance } = await load("@duckdb/node-api");
  return await (await DuckDBInstance.create(":memory:", { threads: "1" })).connect();
}
