// Refuses a command that would write to a file which it reads, or write two things to one file.

import { type BigIntStats, fstatSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { descriptorOf, placeOf } from "../../files/paths.ts";
import { Failure, showPath } from "../failure.ts";
import type { Arguments } from "../options.ts";

/** One use of a file. */
interface Use {
  role: string;
  /** A number is a standard stream, which the shell may have opened on any file. */
  file: string | number;
}

/** `path` is what is written, where `--output` names only its folder. */
export function refuseOverwriting(args: Arguments, path: string = args.text("output") ?? "-"): void {
  const written = [writtenBy("--output", path)];
  if (args.has("rejects")) written.push(writtenBy("--rejects", args.text("rejects")!));
  const [output, rejects] = written.map(({ file }) => identityOf(file));
  if (!output && !rejects) return;
  for (const use of readBy(args)) {
    const identity = identityOf(use.file);
    if (identity && (identity === output || identity === rejects)) refuse(use, written[identity === output ? 0 : 1]!);
  }
  // Two streams take turns, but a file that is put in its place wipes out the other.
  if (output === rejects && !written.every(isStream)) refuse(written[0]!, written[1]!);
}

function writtenBy(role: string, path: string): Use {
  return path === "-" ? { role: "standard output", file: 1 } : { role, file: path };
}

function readBy(args: Arguments): Use[] {
  const settings = args.all("copybook-options").filter((text) => !/^\s*\{/.test(text));
  return [
    ...args.files.map((file) => file === "-" ? { role: "standard input", file: 0 } : { role: "FILE", file }),
    ...args.all("layout").map((file) => ({ role: "--layout", file })),
    ...args.all("head").map((file) => ({ role: "--head", file: file === "-" ? 0 : file })),
    ...settings.map((file) => ({ role: "--copybook-options", file })),
  ];
}

function isStream({ file }: Use): boolean {
  return typeof file === "number" || descriptorOf(placeOf(file)) !== undefined;
}

function refuse(first: Use, second: Use): never {
  const path = [second.file, first.file].find((file) => typeof file === "string");
  throw new Failure(`Cannot use ${path ? showPath(path) : "one file"} as both ${first.role} and ${second.role}`);
}

/** Equal for two names of one file. Undefined for a pipe or a device, which may serve twice. */
function identityOf(file: string | number): string | undefined {
  try {
    const options = { bigint: true } as const;
    const stats: BigIntStats = typeof file === "number" ? fstatSync(file, options) : statSync(file, options);
    if (!stats.isFile()) return undefined;
    if (stats.ino) return `${stats.dev}:${stats.ino}`;
  } catch {
    // It is yet to be made, or opening it will say what is wrong.
  }
  return typeof file === "number" ? undefined : resolve(placeOf(file));
}
