// flatrec infer

import type { LayoutSpec } from "../../../mod.ts";
import { isGzip } from "../../files/paths.ts";
import { isCopybook } from "../copybook.ts";
import { DONE, Failure } from "../failure.ts";
import type { Input } from "../files/input.ts";
import { openFiles } from "../files/open.ts";
import { loadNotedLayout, refuseCopybookOptions } from "../layout_file.ts";
import type { Arguments, Command } from "../options.ts";
import { printSpec } from "../formats/spec_text.ts";

export const inferCommand: Command = {
  name: "infer",
  summary: "Work out a layout from a sample file, or from a copybook",
  options: ["encoding", "framing", "output", "to"],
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
    found = await inferWithTail(input.chunks(), encoding ? { encoding } : {}, (size) => lastBytes(input, size));
  }
  await printSpec(found, args.text("to"), output);
  return DONE;
}

async function lastBytes(input: Input, count: number): Promise<Uint8Array | undefined> {
  if (!input.size || isGzip(input.path)) return undefined;
  return await input.seekable("infer").readAt(Math.max(input.size - count, 0), count);
}
