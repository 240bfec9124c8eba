// flatrec layout

import { DONE } from "../failure.ts";
import { openOutputs } from "../files/open.ts";
import { printSpec } from "../formats/spec_text.ts";
import { loadNotedLayout } from "../layout_file.ts";
import type { Arguments, Command } from "../options.ts";

export const layoutCommand: Command = {
  name: "layout",
  summary: "Print any source of a layout as JSON or TypeScript",
  operand: { name: "SOURCE", help: "SOURCE is anything that --layout takes." },
  options: ["encoding", "framing", "strict", "output", "to"],
  formats: ["json", "ts"],
  examples: [
    "flatrec layout payments.json --to ts -o payments.ts",
    "flatrec layout accounts.cpy --encoding cp037",
  ],
  run,
};

async function run(args: Arguments): Promise<number> {
  const { layout, notes } = await loadNotedLayout(args, args.file);
  const { output } = openOutputs(args);
  await printSpec({ spec: layout.spec, notes }, args.text("to"), output);
  return DONE;
}
