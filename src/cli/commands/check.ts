// flatrec check

import { RecordError } from "../../../mod.ts";
import { BatchFeed } from "../../io/batch_feed.ts";
import { createDecoder } from "../../io/decoder.ts";
import { planOf } from "../../layout/define.ts";
import { escapeControls } from "../../text/show.ts";
import type { AnyLayout } from "../any_layout.ts";
import { BAD_DATA, ClosedPipe, DONE } from "../failure.ts";
import { Input } from "../files/input.ts";
import { openOutputs } from "../files/open.ts";
import type { Output } from "../files/output.ts";
import type { TypedRow } from "../formats/table.ts";
import { loadLayout } from "../layout_file.ts";
import { type Arguments, type Command, LAYOUT_OPTIONS } from "../options.ts";
import { excerpt } from "../terminal/excerpt.ts";
import { BOLD, counted, DIM, GREEN, grouped, type Paint, RED, screenOf } from "../terminal/screen.ts";
import { displayWidth, loadWidths, padEnd } from "../terminal/width.ts";
import { progressBar } from "../terminal/status.ts";
import { Warnings } from "../terminal/warnings.ts";

export const checkCommand: Command = {
  name: "check",
  summary: "Show every error in a file, then count its records by type",
  takesSeveral: true,
  options: [...LAYOUT_OPTIONS, "max-errors", "max-record-size", "color", "no-progress"],
  examples: [
    "flatrec check payroll.ach --layout nacha",
    "flatrec check big.txt.gz -l big.json --max-errors 10",
  ],
  run,
};

const MOST_TYPES_LISTED = 25;

interface Tally {
  good: number;
  errors: number;
}

async function run(args: Arguments): Promise<number> {
  const layout = await loadLayout(args);
  const { output } = openOutputs(args);
  await loadWidths();
  let exitCode = DONE;
  for (const file of args.files) {
    const input = new Input(file);
    if (!await check(input, layout, output, args)) exitCode = BAD_DATA;
    input.close();
  }
  return exitCode;
}

/** True if the file has no error. */
async function check(input: Input, layout: AnyLayout, output: Output, args: Arguments): Promise<boolean> {
  const plan = planOf(layout);
  const mostShown = args.count("max-errors") ?? Infinity;
  const maxRecordSize = args.count("max-record-size", 1);
  const screen = screenOf(args.text("color"), output.isTerminal);
  const { paint } = screen;
  const name = input.path === "-" ? "standard input" : escapeControls(input.path);
  const all: Tally = { good: 0, errors: 0 };
  const byType = new Map(plan.types.flatMap(({ name }) => name === undefined ? [] : [[name, { ...all }]]));

  const warnings = new Warnings();
  /** Errors that may be no more than the result of an earlier one. */
  let followers = 0;

  // In CSV, an error may be on a later line of its record.
  const firstLines = new WeakMap<RecordError, number>();
  const decoder = createDecoder(layout, { maxRecordSize, onError: report, onWarning: warnings.add }, {
    namesColumns: !args.has("layout"),
    onRecord: (_, { line }, errors) => errors.forEach((error) => firstLines.set(error, Math.min(line, error.line))),
  });

  async function report(error: RecordError, mustShow = false): Promise<void> {
    if (error.cause instanceof RecordError) return void followers++;
    if (error.recordType !== undefined) byType.get(error.recordType)!.errors++;
    if (all.errors++ >= mostShown && !mustShow) return;
    const heading = `${paint(BOLD, `${name}:${error.line}:${error.column}:`)} ${paint(RED, `${error.code} error`)}`;
    const place = excerpt(error, firstLines.get(error) ?? error.line, plan, screen);
    const lines = [heading, ...screen.fold(error.message), ...place];
    await output.write(`${lines.join("\n")}\n\n`);
  }

  /** False if an error left no way to go on. */
  async function readAll(): Promise<boolean> {
    const feed = new BatchFeed(input.chunks(progressBar(input.size, !args.has("no-progress"))), decoder);
    try {
      for (let batch = await feed.next(); batch; batch = await feed.next()) {
        const { rows } = batch;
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
    const finished = await warnings.during(readAll);
    const errors = all.errors ? paint(RED, counted(all.errors, "error")) : paint(GREEN, "no errors");
    const remark = !finished ? "; the rest could not be read" : all.errors > mostShown ? `; ${mostShown} shown` : "";
    const doubts = warnings.count > 0 ? `, ${counted(warnings.count, "warning")}` : "";
    const verdict = `${name}: ${counted(all.good, "good record")}, ${errors}${doubts}${remark}`;
    const later = followers > 0 ? `Some checks that depend on a bad record will be made once it is mended.\n` : "";
    await output.write(`${table(byType, paint)}${later}${verdict}\n`);
  } catch (thrown) {
    // The verdict stands even if nobody reads why.
    if (!(thrown instanceof ClosedPipe)) throw thrown;
  }
  return all.errors === 0;
}

function table(byType: Map<string, Tally>, paint: Paint): string {
  if (byType.size === 0) return "";
  const heading = "Record type";
  const width = Math.max(heading.length, ...[...byType.keys()].map((name) => displayWidth(escapeControls(name))));
  const line = (name: string, good: string, errors: string) =>
    `${padEnd(escapeControls(name), width)}${good.padStart(14)}${errors.padStart(14)}`;
  // A ready format has many types that few files use.
  const shown = [...byType].filter(([, { good, errors }]) => byType.size <= MOST_TYPES_LISTED || good + errors > 0);
  const rows = shown.map(([name, { good, errors }]) => {
    return paint(errors ? RED : good ? "" : DIM, line(name, grouped(good), grouped(errors)));
  });
  return `${[paint(BOLD, line(heading, "Good", "Errors")), ...rows].join("\n")}\n\n`;
}
