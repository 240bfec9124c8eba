// flatrec view

import { RecordError } from "../../../mod.ts";
import type { ReadWarning } from "../../spec/warnings.ts";
import { BAD_DATA, DONE } from "../failure.ts";
import { contentsOf } from "../files/contents.ts";
import { openFiles } from "../files/open.ts";
import { feedFor, loadLayout } from "../layout_file.ts";
import { type Arguments, type Command, LAYOUT_OPTIONS } from "../options.ts";
import { drawError, drawRecord } from "../terminal/draw.ts";
import { screenOf } from "../terminal/screen.ts";
import { say } from "../terminal/status.ts";
import { type ViewedRecord, viewRecord } from "../../print/viewed_record.ts";
import { Warnings } from "../terminal/warnings.ts";
import { loadWidths } from "../terminal/width.ts";

export const viewCommand: Command = {
  name: "view",
  summary: "Show records under a position ruler, with each field's value",
  options: [...LAYOUT_OPTIONS, "lines", "limit", "max-record-size", "color"],
  examples: [
    "flatrec view payroll.ach --layout nacha --lines 3",
    "flatrec view export.csv --limit 2",
    "flatrec view big.txt -l big.json --color always | less -R",
  ],
  run,
};

async function run(args: Arguments): Promise<number> {
  const layout = await loadLayout(args);
  await loadWidths();
  const [first, last] = args.span("lines", true) ?? [0, Infinity];
  const limit = args.count("limit") ?? Infinity;
  const { input, output } = openFiles(args);
  const screen = screenOf(args.text("color"), output.isTerminal);

  // The decoder takes a window apart at a time, ahead of the rows and errors that it hands out.
  const waiting: ViewedRecord[] = [];
  const drawn = new WeakSet<RecordError>();
  let count = 0;
  let errorCount = 0;
  /** The last line that is wanted, once the limit has fixed it. */
  let end = limit === 0 ? 0 : last;
  const wants = (line: number) => line >= first && line <= end;
  const warnings = new Warnings();
  const onWarning = (warning: ReadWarning) => wants(warning.line) && warnings.add(warning);
  const contents = await contentsOf(input, input.chunks(), args);
  // A fast path would take many records at once.
  const feed = feedFor(contents, layout, args, { onError, onWarning }, {
    fast: undefined,
    onRecord(raw, cursor, errors, earlier) {
      if (!wants(cursor.line)) return;
      waiting.push({ ...viewRecord(raw, cursor, errors, earlier), isSheet: !!contents.workbook });
      if (++count === limit) end = cursor.line;
    },
  });
  const { decoder } = feed;
  const unit = () => decoder.status.hasLines ? "line" : "record";

  /** Ends the reading once all that is wanted has been drawn. */
  async function drawWaiting(): Promise<void> {
    for (const record of waiting.splice(0)) {
      record.errors.forEach((error) => drawn.add(error));
      errorCount += record.errors.length;
      await output.write(drawRecord(record, unit(), screen));
    }
    if (decoder.status.lineCount >= end) decoder.stop();
  }

  /** Some errors, such as a file that ends too soon, belong to no record. */
  async function onError(error: RecordError): Promise<void> {
    await drawWaiting();
    if (drawn.has(error) || !wants(error.line)) return;
    errorCount++;
    await output.write(`${drawError(error, screen).join("\n")}\n`);
  }

  try {
    await warnings.during(async () => {
      while (await feed.next()) await drawWaiting();
    });
  } catch (thrown) {
    if (!(thrown instanceof RecordError) || thrown.line <= end) throw thrown;
  }
  if (count === 0 && limit > 0) say(`Found no record${args.has("lines") ? ` at ${unit()} ${args.text("lines")}` : ""}`);
  return errorCount > 0 ? BAD_DATA : DONE;
}
