// Opens the files that a command's arguments name.

import { statSync } from "node:fs";
import { resolve } from "node:path";
import { placeOf } from "../../files/paths.ts";
import type { ReadWarning } from "../../spec/warnings.ts";
import { asFailure, BAD_DATA, Failure, showPath } from "../failure.ts";
import type { Warnings } from "../terminal/warnings.ts";
import { Input } from "./input.ts";
import type { Arguments } from "../options.ts";
import { openOutput, type Output } from "./output.ts";
import { type OnReject, type Reject, Rejects } from "./rejects.ts";

export interface Files {
  input: Input;
  output: Output;
  rejects: Rejects | undefined;
}

export function openFiles(args: Arguments): Files {
  return { input: new Input(args.file), ...openOutputs(args) };
}

export interface Listeners {
  onReject: OnReject | undefined;
  onWarning: (warning: ReadWarning) => void;
}

/** Works on each file in turn, until the work gives false. Among several, messages and rejects name their file. */
export async function eachInput(
  { files }: Arguments,
  { rejects, warnings }: { rejects?: Rejects | undefined; warnings: Warnings },
  work: (input: Input, listeners: Listeners) => Promise<boolean | void>,
): Promise<void> {
  if (files.length === 1) {
    return void await work(new Input(files[0]!), { onReject: rejects?.add, onWarning: warnings.add });
  }
  // A wrong name shows before any output does.
  for (const file of files) if (!statSync(file, { throwIfNoEntry: false })) new Input(file).close();
  for (const file of files) {
    const input = new Input(file);
    try {
      const onReject = rejects && ((reject: Reject) => rejects.add(Object.assign({ file }, reject)));
      const onWarning = (warning: ReadWarning) => warnings.add({ ...warning, message: `${file}: ${warning.message}` });
      if (await work(input, { onReject, onWarning }) === false) return;
    } catch (thrown) {
      const failure = asFailure(thrown);
      throw failure?.exitCode === BAD_DATA ? new Failure(`${file}: ${failure.message}`, BAD_DATA) : thrown;
    } finally {
      input.close();
    }
  }
}

export function openOutputs(args: Arguments): Omit<Files, "input"> {
  checkOutputs(args);
  return { output: openOutput(args.text("output")), rejects: rejectsOf(args) };
}

/** For a caller that opens the output itself. */
export function openRejects(args: Arguments): Rejects | undefined {
  checkOutputs(args);
  return rejectsOf(args);
}

function rejectsOf(args: Arguments): Rejects | undefined {
  return args.has("rejects") ? new Rejects(args.text("rejects")!) : undefined;
}

function checkOutputs(args: Arguments): void {
  const rejectsPath = args.text("rejects");
  if (rejectsPath === "-" && (args.text("output") ?? "-") === "-") {
    throw new Failure("Cannot send both the records and --rejects to standard output; add --output");
  }
  refuseOverwriting(args);
}

function refuseOverwriting(args: Arguments): void {
  if (!args.has("output") && !args.has("rejects")) return;
  const roles = new Map<string, string>();
  const named = (["layout", "output", "rejects"] as const).map((name) => [`--${name}`, args.text(name)] as const);
  for (const [role, path] of [...args.files.map((file) => ["FILE", file] as const), ...named]) {
    const identity = path && path !== "-" && identityOf(path);
    if (!identity) continue;
    if (roles.has(identity) && role !== "FILE" && role !== "--layout") {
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
