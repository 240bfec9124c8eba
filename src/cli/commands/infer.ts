// flatrec infer

import type { LayoutSpec } from "../../../mod.ts";
import { isGzip } from "../../files/paths.ts";
import type { Workbook } from "../../xlsx/workbook.ts";
import { isCopybook } from "../copybook.ts";
import { DONE, Failure } from "../failure.ts";
import { contentsOf } from "../files/contents.ts";
import type { Input } from "../files/input.ts";
import { openFiles } from "../files/open.ts";
import { loadNotedLayout, refuseCopybookOptions } from "../layout_file.ts";
import type { Arguments, Command } from "../options.ts";
import { printSpec } from "../formats/print_spec.ts";

export const inferCommand: Command = {
  name: "infer",
  summary: "Work out a layout from a sample file, or from a copybook",
  options: ["encoding", "framing", "sheet", "output", "to"],
  formats: ["json", "ts"],
  examples: [
    "flatrec infer report.txt -o report.json",
    "flatrec infer export.csv --encoding windows-1252",
    "flatrec infer accounts.cpy --encoding cp037 --to ts",
  ],
  run,
};

async function run(args: Arguments): Promise<number> {
  const { input, output } = openFiles(args);
  let found: { spec: LayoutSpec; notes: readonly string[] };
  if (isCopybook(input.path)) {
    const { layout, notes } = await loadNotedLayout(args, input.path);
    found = { spec: layout.spec, notes };
  } else {
    refuseCopybookOptions(args);
    if (args.has("framing")) throw new Failure("Cannot use --framing to infer from data, only from a copybook");
    const encoding = args.text("encoding");
    const { inferWithTail } = await import("../../infer/infer.ts");
    const { chunks, workbook } = await contentsOf(input, input.chunks(), args);
    found = workbook
      ? await inferWithTail(await sheetAsCsv(workbook, args.text("sheet")), {}, () => Promise.resolve(undefined))
      : await inferWithTail(chunks!, encoding ? { encoding } : {}, (size) => lastBytes(input, size));
  }
  await printSpec(found, args.text("to"), output);
  return DONE;
}

async function sheetAsCsv(workbook: Workbook, sheet: string | undefined): Promise<AsyncIterable<Uint8Array>> {
  const { ROW_END, sheetText } = await import("../../xlsx/sheet_text.ts");
  return (async function* () {
    for await (const text of sheetText(workbook, { sheet }, false)) {
      yield new TextEncoder().encode(text.replaceAll(ROW_END, "\n"));
    }
  })();
}

async function lastBytes(input: Input, count: number): Promise<Uint8Array | undefined> {
  if (!input.size || isGzip(input.path)) return undefined;
  // A file that is still growing has no end to go by.
  return await input.seekable("infer").readAt(Math.max(input.size - count, 0), count).catch(() => undefined);
}
