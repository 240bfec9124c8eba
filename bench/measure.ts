// Runs contenders, each in fresh processes, and holds their checksums against each other.

import { fileURLToPath } from "node:url";
import { type Contender, load } from "./contender.ts";
import { COMPAT } from "./compat_contenders.ts";
import { EVERYDAY } from "./everyday_contenders.ts";
import { FLATREC } from "./flatrec_contenders.ts";
import { IMPORTERS } from "./import_contenders.ts";
import { MINI } from "./mini_contenders.ts";
import { PEERS } from "./peer_contenders.ts";
import type { Timing } from "./run_one.ts";

export const CONTENDERS: Record<string, Contender> = {
  ...FLATREC,
  ...MINI,
  ...PEERS,
  ...EVERYDAY,
  ...COMPAT,
  ...IMPORTERS,
};
/** A shared machine has slow spells that last a whole process. */
const PROCESSES = 4;

export function pathOf(relative: string): string {
  return fileURLToPath(new URL(relative, import.meta.url));
}

export async function output([program, ...args]: string[]): Promise<string> {
  const options = { args, cwd: pathOf("."), stderr: "inherit" } as const;
  const { success, stdout } = await new Deno.Command(program!, options)
    .output();
  if (!success) {
    throw new Error(`Cannot measure as this failed: ${args.join(" ")}`);
  }
  return new TextDecoder().decode(stdout);
}

export function denoCommand(script: string, importMap?: string): string[] {
  return [
    Deno.execPath(),
    "run",
    "-A",
    "--no-check",
    ...importMap ? [`--import-map=${importMap}`] : [],
    pathOf(script),
  ];
}

/** Node 20 cannot run TypeScript. The bundle goes where it finds the peers. */
export async function nodeCommand(script: string): Promise<string[]> {
  const esbuild = await load("esbuild");
  const outfile = pathOf("node_modules/.cache/bundle.mjs");
  await esbuild.build({
    entryPoints: [pathOf(script)],
    bundle: true,
    format: "esm",
    platform: "node",
    outfile,
  });
  await esbuild.stop();
  return ["node", outfile];
}

/** By contender, its best time in milliseconds. `fileOf` gives a workload's path. */
export async function measure(
  command: string[],
  names: string[],
  fileOf: (workload: string) => string,
): Promise<Map<string, number>> {
  const times = new Map<string, number>();
  const checksums = new Map<string, [first: string, checksum: string]>();
  // Round by round, so that a slow spell of the machine does not fall on one contender.
  for (let round = 0; round < PROCESSES; round++) {
    for (const name of names) {
      const { workload, gives = "rows" } = CONTENDERS[name]!;
      const { milliseconds, checksum }: Timing = JSON.parse(
        await output([...command, name, fileOf(workload)]),
      );
      times.set(name, Math.min(milliseconds, times.get(name) ?? Infinity));
      const family = `${workload === "csv" ? "ledger" : workload} ${gives}`;
      const [first, expected] = checksums.get(family) ?? [name, checksum];
      if (checksum !== expected) {
        throw new Error(
          `Cannot compare "${name}" with "${first}": their checksums differ`,
        );
      }
      checksums.set(family, [first, expected]);
      console.error(`${name}: ${milliseconds.toFixed(0)} ms`);
    }
  }
  return times;
}
