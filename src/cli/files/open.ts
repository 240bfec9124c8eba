// Opens the files that a command's arguments name.

import { statSync } from "node:fs";
import type { ReadWarning, RecordError } from "../../../mod.ts";
import { asFailure, BAD_DATA, Failure } from "../failure.ts";
import type { Warnings } from "../terminal/warnings.ts";
import { Input } from "./input.ts";
import type { Arguments } from "../options.ts";
import { openOutput, type Output } from "./output.ts";
import { type OnReject, Rejects } from "./rejects.ts";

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
    return void await work(new Input(files[0]!), {
      onReject: rejects && ((error) => rejects.add(error)),
      onWarning: warnings.add,
    });
  }
  // A wrong name shows before any output does.
  for (const file of files) if (!statSync(file, { throwIfNoEntry: false })) new Input(file).close();
  for (const file of files) {
    const input = new Input(file);
    try {
      const onReject = rejects && ((error: RecordError) => rejects.add(error, file));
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
  const rejects = openRejects(args);
  return { output: openOutput(args.text("output")), rejects };
}

/** For a caller that opens the output itself. */
export function openRejects(args: Arguments): Rejects | undefined {
  const path = args.text("rejects");
  if (path === "-" && (args.text("output") ?? "-") === "-") {
    throw new Failure("Cannot send both the records and --rejects to standard output; add --output");
  }
  return path === undefined ? undefined : new Rejects(path);
}
