// flatrec check

import type { RecordError } from "../../../mod.ts";
import type { BatchFeed } from "../../io/batch_feed.ts";
import { planOf } from "../../layout/define.ts";
import type { AnyLayout } from "../../print/any_layout.ts";
import { type Counts, Tally } from "../../print/tally.ts";
import type { DecoderSettings } from "../../read/decoder.ts";
import { escapeControls } from "../../text/show.ts";
import { BAD_DATA, ClosedPipe, DONE } from "../failure.ts";
import { contentsOf } from "../files/contents.ts";
import { Input } from "../files/input.ts";
import { openOutputs } from "../files/open.ts";
import type { Output } from "../files/output.ts";
import { feedFor, loadLayout } from "../layout_file.ts";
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
  const screen = screenOf(args.text("color"), output.isTerminal);
  const { paint } = screen;
  const name = input.path === "-" ? "standard input" : escapeControls(input.path);
  const all = new Tally(plan);
  const warnings = new Warnings();
  let isSheet = false;

  // In CSV, an error may be on a later line of its record.
  const firstLines = new WeakMap<RecordError, number>();
  const onRecord: NonNullable<DecoderSettings["onRecord"]> = (_, { line }, errors) =>
    errors.forEach((error) => firstLines.set(error, Math.min(line, error.line)));

  async function report(error: RecordError, isLast: boolean): Promise<void> {
    if (all.errors > mostShown && !isLast) return;
    const heading = `${paint(BOLD, `${name}:${error.line}:${error.column}:`)} ${paint(RED, `${error.code} error`)}`;
    const record = { text: error.text, firstLine: firstLines.get(error) ?? error.line, isSheet };
    const lines = error.issues.flatMap((issue, n) => {
      // Faults at one place, such as a header's missing columns, share a caret.
      const next = error.issues[n + 1];
      const sharesCaret = next?.line === issue.line && next.column === issue.column;
      return [...screen.fold(issue.message), ...sharesCaret ? [] : excerpt(issue, record, plan, screen)];
    });
    await output.write(`${heading}\n${lines.join("\n")}\n\n`);
  }

  async function open(onError: (error: RecordError) => unknown): Promise<BatchFeed> {
    const contents = await contentsOf(input, input.chunks(progressBar(input.size, !args.has("no-progress"))), args);
    isSheet = !!contents.workbook;
    return feedFor(contents, layout, args, { onError, onWarning: warnings.add }, { onRecord });
  }

  try {
    const finished = await warnings.during(() => all.read(open, report));
    const errors = all.errors ? paint(RED, counted(all.errors, "error")) : paint(GREEN, "no errors");
    const remark = !finished ? "; the rest could not be read" : all.errors > mostShown ? `; ${mostShown} shown` : "";
    const doubts = warnings.count > 0 ? `, ${counted(warnings.count, "warning")}` : "";
    const verdict = `${name}: ${counted(all.good, "good record")}, ${errors}${doubts}${remark}`;
    const later = all.followers > 0 ? `Some checks that depend on a bad record will be made once it is fixed.\n` : "";
    await output.write(`${table(all.byType, paint)}${later}${verdict}\n`);
  } catch (thrown) {
    // The verdict stands even if nobody reads why.
    if (!(thrown instanceof ClosedPipe)) throw thrown;
  }
  return all.errors === 0;
}

function table(byType: ReadonlyMap<string, Counts>, paint: Paint): string {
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
