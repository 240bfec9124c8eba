// flatrec check

import process from "node:process";
import { readBatches, RecordError } from "../../mod.ts";
import { planOf } from "../layout/define.ts";
import { escapeControls } from "../text/show.ts";
import type { TypedRow } from "./columns.ts";
import { excerpt } from "./excerpt.ts";
import { BAD_DATA, ClosedPipe, DONE } from "./failure.ts";
import { openFiles } from "./files.ts";
import { loadLayout } from "./layout_file.ts";
import type { Arguments, Command } from "./options.ts";
import { progressBar } from "./status.ts";
import { BOLD, counted, DIM, displayWidth, GREEN, grouped, padEnd, type Paint, painter, RED } from "./terminal.ts";

export const checkCommand: Command = {
  name: "check",
  summary: "Show every error in a file, then count its records by type",
  options: ["layout", "encoding", "framing", "max-errors", "max-record-size", "color", "no-progress"],
  examples: [
    "flatrec check payroll.ach --layout nacha.layout.json",
    "flatrec check big.txt.gz -l big.json --max-errors 10",
  ],
  run,
};

interface Tally {
  good: number;
  errors: number;
}

async function run(args: Arguments): Promise<number> {
  const layout = loadLayout(args);
  const plan = planOf(layout);
  const mostShown = args.count("max-errors") ?? Infinity;
  const maxRecordSize = args.count("max-record-size", 1);
  const { input, output } = openFiles(args);
  const paint = painter(args.text("color"), output.isTerminal);
  const name = input.path === "-" ? "standard input" : escapeControls(input.path);
  const all: Tally = { good: 0, errors: 0 };
  const byType = new Map(plan.types.flatMap(({ name }) => name === undefined ? [] : [[name, { ...all }]]));

  async function report(error: RecordError, mustShow = false): Promise<void> {
    if (error.recordType !== undefined) byType.get(error.recordType)!.errors++;
    if (all.errors++ >= mostShown && !mustShow) return;
    const heading = `${paint(BOLD, `${name}:${error.line}:${error.column}:`)} ${paint(RED, `${error.code} error`)}`;
    const lines = [
      heading,
      escapeControls(error.message),
      ...excerpt(error, plan, paint, process.stdout.columns || 120),
    ];
    await output.write(`${lines.join("\n")}\n\n`);
  }

  /** False if an error left no way to go on. */
  async function readAll(): Promise<boolean> {
    const source = input.chunks(progressBar(input.size, !args.has("no-progress")));
    try {
      for await (const rows of readBatches(source, layout, { maxRecordSize, onError: report })) {
        all.good += rows.length;
        if (plan.tagged) { for (const row of rows) byType.get((row as TypedRow).type)!.good++; }
      }
      return true;
    } catch (thrown) {
      if (!(thrown instanceof RecordError)) throw thrown;
      await report(thrown, true);
      return false;
    }
  }

  try {
    const finished = await readAll();
    const errors = all.errors ? paint(RED, counted(all.errors, "error")) : paint(GREEN, "no errors");
    const remark = !finished ? "; the rest could not be read" : all.errors > mostShown ? `; ${mostShown} shown` : "";
    await output.write(`${table(byType, paint)}${name}: ${counted(all.good, "good record")}, ${errors}${remark}\n`);
  } catch (thrown) {
    // The verdict stands even if nobody reads why.
    if (!(thrown instanceof ClosedPipe)) throw thrown;
  }
  return all.errors ? BAD_DATA : DONE;
}

function table(byType: Map<string, Tally>, paint: Paint): string {
  if (byType.size === 0) return "";
  const heading = "Record type";
  const width = Math.max(heading.length, ...[...byType.keys()].map((name) => displayWidth(escapeControls(name))));
  const line = (name: string, good: string, errors: string) =>
    `${padEnd(escapeControls(name), width)}${good.padStart(14)}${errors.padStart(14)}`;
  const rows = [...byType].map(([name, { good, errors }]) => {
    return paint(errors ? RED : good ? "" : DIM, line(name, grouped(good), grouped(errors)));
  });
  return `${[paint(BOLD, line(heading, "Good", "Errors")), ...rows].join("\n")}\n\n`;
}
