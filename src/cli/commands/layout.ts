// flatrec layout

import { basename } from "node:path";
import { DONE, Failure } from "../failure.ts";
import { openOutputs } from "../files/open.ts";
import { printSpec } from "../formats/spec_text.ts";
import { createTable } from "../formats/sql.ts";
import { loadNotedLayout } from "../layout_file.ts";
import type { Arguments, Command } from "../options.ts";
import { say } from "../terminal/status.ts";

export const layoutCommand: Command = {
  name: "layout",
  summary: "Print any source of a layout as JSON, TypeScript or SQL",
  operand: { name: "SOURCE", help: "SOURCE is anything that --layout takes." },
  options: ["encoding", "framing", "strict", "output", "to", "dialect", "name"],
  formats: ["json", "ts", "sql"],
  examples: [
    "flatrec layout payments.json --to ts -o payments.ts",
    "flatrec layout payments.json --to sql --dialect sqlite",
    "flatrec layout accounts.cpy --encoding cp037",
  ],
  run,
};

async function run(args: Arguments): Promise<number> {
  const { layout, notes } = await loadNotedLayout(args, args.file);
  const stray = args.text("to") !== "sql" && (["dialect", "name"] as const).find((name) => args.has(name));
  if (stray) throw new Failure(`Cannot use --${stray} without --to sql`);
  const { output } = openOutputs(args);
  if (args.text("to") === "sql") {
    notes.forEach((note) => say(note));
    const name = args.text("name") ?? basename(args.file).replace(/(?!^)\..*/, "");
    await output.write(createTable(layout.spec, name, args.text("dialect")));
    await output.commit();
  } else await printSpec({ spec: layout.spec, notes }, args.text("to"), output);
  return DONE;
}
