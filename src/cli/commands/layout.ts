// flatrec layout

import { basename } from "node:path";
import { planOf } from "../../layout/define.ts";
import { DONE, Failure } from "../failure.ts";
import { openOutputs } from "../files/open.ts";
import { positionTable } from "../formats/position_table.ts";
import { printSpec } from "../formats/print_spec.ts";
import { createTable } from "../formats/sql.ts";
import type { SqlDialect } from "../formats/sql_limits.ts";
import { loadNotedLayout } from "../layout_file.ts";
import type { Arguments, Command } from "../options.ts";
import { say } from "../terminal/status.ts";
import { loadWidths } from "../terminal/width.ts";

export const layoutCommand: Command = {
  name: "layout",
  summary: "Print any source of a layout as JSON, TypeScript, SQL or a table of positions",
  operand: { name: "SOURCE", help: "SOURCE is anything that --layout takes." },
  options: ["encoding", "framing", "strict", "output", "to", "dialect", "name"],
  formats: ["json", "ts", "sql", "table", "markdown"],
  examples: [
    "flatrec layout payments.json --to ts -o payments.ts",
    "flatrec layout payments.json --to sql --dialect sqlite",
    "flatrec layout nacha --to markdown -o nacha.md",
    "flatrec layout accounts.cpy --encoding cp037",
  ],
  run,
};

async function run(args: Arguments): Promise<number> {
  const { layout, notes } = await loadNotedLayout(args, args.file);
  const to = args.text("to");
  const stray = to !== "sql" && (["dialect", "name"] as const).find((name) => args.has(name));
  if (stray) throw new Failure(`Cannot use --${stray} without --to sql`);
  const { output } = openOutputs(args);
  if (to === "table" || to === "markdown") {
    notes.forEach((note) => say(note));
    await loadWidths();
    await output.write(positionTable(layout, to));
    await output.commit();
  } else if (to === "sql") {
    notes.forEach((note) => say(note));
    const name = args.text("name") ?? basename(args.file).replace(/(?!^)\..*/, "");
    const dialect = args.text("dialect")?.replace(/^postgres$/, "postgresql") as SqlDialect;
    await output.write(createTable(planOf(layout), name, dialect));
    await output.commit();
  } else await printSpec({ spec: layout.spec, notes }, to, output);
  return DONE;
}
