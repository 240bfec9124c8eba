// Opens the files that a command's arguments name.

import { statSync } from "node:fs";
import { resolve } from "node:path";
import { Failure, showPath } from "../failure.ts";
import { Input } from "./input.ts";
import type { Arguments } from "../options.ts";
import { openOutput, type Output, placeOf } from "./output.ts";
import { Rejects } from "./rejects.ts";

export interface Files {
  input: Input;
  output: Output;
  rejects: Rejects | undefined;
}

export function openFiles(args: Arguments): Files {
  return { input: new Input(args.file), ...openOutputs(args) };
}

export function openOutputs(args: Arguments): Omit<Files, "input"> {
  const rejectsPath = args.text("rejects");
  if (rejectsPath === "-" && (args.text("output") ?? "-") === "-") {
    throw new Failure("Cannot send both the records and --rejects to standard output; add --output");
  }
  refuseOverwriting(args);
  return {
    output: openOutput(args.text("output")),
    rejects: rejectsPath ? new Rejects(rejectsPath) : undefined,
  };
}

function refuseOverwriting(args: Arguments): void {
  if (!args.has("output") && !args.has("rejects")) return;
  const roles = new Map<string, string>();
  for (const name of ["FILE", "layout", "output", "rejects"] as const) {
    const path = name === "FILE" ? args.file : args.text(name);
    const identity = path && path !== "-" && identityOf(path);
    if (!identity) continue;
    const role = name === "FILE" ? name : `--${name}`;
    if (roles.has(identity)) {
      throw new Failure(`Cannot use ${showPath(path)} as both ${roles.get(identity)} and ${role}`);
    }
    roles.set(identity, role);
  }
}

/** Equal for two names of one file. Undefined for a device, which may serve twice. */
function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    if (!stats.isFile()) return undefined;
    if (stats.ino) return `${stats.dev}:${stats.ino}`;
  } catch {
    // It is yet to be made, or opening it will say what is wrong.
  }
  return resolve(placeOf(path));
}
