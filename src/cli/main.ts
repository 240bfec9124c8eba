#!/usr/bin/env node
/**
 * The `flatrec` command, on Deno and Node. Loading this module runs it with the process's arguments; it exports nothing.
 *
 * ```sh
 * deno run --allow-read src/cli/main.ts read payments.txt --layout payments.json
 * deno run src/cli/main.ts --help
 * ```
 *
 * @module
 */

import process from "node:process";
import { show, showChoices } from "../text/show.ts";
import { checkCommand } from "./commands/check.ts";
import { diffCommand } from "./commands/diff.ts";
import { editCommand } from "./commands/edit.ts";
import { statsCommand } from "./commands/stats.ts";
import { asFailure, BAD_USAGE, ClosedPipe, DONE, Failure } from "./failure.ts";
import { inferCommand } from "./commands/infer.ts";
import { layoutCommand } from "./commands/layout.ts";
import { didYouMean, meant } from "./mistyped.ts";
import { Arguments, commandHelp } from "./options.ts";
import { openOutput, removeUnfinished } from "./files/output.ts";
import { refuseOverwriting } from "./files/overwriting.ts";
import { readCommand } from "./commands/read.ts";
import { eraseBar, say } from "./terminal/status.ts";
import { viewCommand } from "./commands/view.ts";
import { writeCommand } from "./commands/write.ts";

const VERSION = "0.1.0";
const COMMANDS = [
  readCommand,
  writeCommand,
  checkCommand,
  diffCommand,
  inferCommand,
  viewCommand,
  statsCommand,
  layoutCommand,
  editCommand,
];

const HELP = `Read, write and check fixed-width and CSV files.

Usage: flatrec COMMAND FILE [options]

Commands:
${COMMANDS.map(({ name, summary }) => `  ${name.padEnd(8)}${summary}`).join("\n")}

Examples:
${COMMANDS.map(({ examples }) => `  ${examples[0]}`).join("\n")}

"flatrec COMMAND --help" lists a command's options; --version gives the version.
Exit codes: 0 done, 1 bad data, 2 bad usage or layout.
`;

async function print(text: string): Promise<number> {
  await openOutput().write(text);
  return DONE;
}

async function dispatch([name, ...rest]: string[]): Promise<number> {
  if (name === undefined) {
    process.stderr.write(HELP);
    return BAD_USAGE;
  }
  if (name === "--version" || name === "-V") return await print(`flatrec ${VERSION}\n`);
  if (["--help", "-h", "help"].includes(name)) return await (rest[0] ? dispatch([rest[0], "--help"]) : print(HELP));
  const command = COMMANDS.find((command) => command.name === name);
  if (!command) {
    const names = COMMANDS.map((command) => command.name);
    const hint = /\.\w+$/.test(name) ? didYouMean(`read ${name}`) : didYouMean(meant(name, names));
    throw new Failure(`Expected the command ${showChoices(names)}, found ${show(name)}${hint}; see "flatrec --help"`);
  }
  const args = new Arguments(command, rest);
  if (args.has("help")) return await print(commandHelp(command));
  if (!command.takesNothing) refuseOverwriting(args);
  return await command.run(args);
}

async function main(): Promise<number> {
  try {
    return await dispatch(process.argv.slice(2));
  } catch (thrown) {
    if (thrown instanceof ClosedPipe) return DONE;
    const failure = asFailure(thrown);
    if (!failure) throw thrown;
    say(failure.message);
    return failure.exitCode;
  } finally {
    eraseBar();
    removeUnfinished();
  }
}

process.stderr.on("error", () => {});
// Standard input may still be open, so the process would not end by itself.
main().then((code) => process.stderr.write("", () => process.exit(code)));
