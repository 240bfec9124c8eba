// flatrec infer

import process from "node:process";
import type { LayoutSpec } from "../../../mod.ts";
import { isCopybook } from "../copybook.ts";
import { DONE, Failure } from "../failure.ts";
import { openFiles } from "../files/open.ts";
import { loadLayout, refuseCopybookOptions } from "../layout_file.ts";
import type { Arguments, Command } from "../options.ts";
import { specAsJson, specAsTypeScript } from "../formats/spec_text.ts";
import { say } from "../terminal/status.ts";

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
  if (isCopybook(input.path)) found = { spec: (await loadLayout(args, input.path)).spec, notes: [] };
  else {
    refuseCopybookOptions(args);
    if (args.has("framing")) throw new Failure("Cannot use --framing to infer from data, only from a copybook");
    const encoding = args.text("encoding");
    const { infer } = await import("../../infer/mod.ts");
    found = await infer(input.chunks(), encoding ? { encoding } : {});
  }
  const asTypeScript = args.text("to") === "ts";
  const packageName = "deno" in process.versions ? "@flatrec/flatrec" : "flatrec";
  await output.write(asTypeScript ? specAsTypeScript(found.spec, found.notes, packageName) : specAsJson(found.spec));
  await output.commit();
  if (!asTypeScript) found.notes.forEach((note) => say(note));
  return DONE;
}
