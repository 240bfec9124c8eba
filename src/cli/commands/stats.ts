// flatrec stats

import { planOf } from "../../layout/define.ts";
import { escapeControls, show } from "../../text/show.ts";
import { DONE } from "../failure.ts";
import { contentsOf } from "../files/contents.ts";
import { eachInput, openOutputs } from "../files/open.ts";
import { feedFor, loadLayout } from "../layout_file.ts";
import { type Arguments, type Command, LAYOUT_OPTIONS } from "../options.ts";
import type { FieldSummary } from "../stats/field_stats.ts";
import { Survey } from "../stats/survey.ts";
import { counted, grouped } from "../terminal/screen.ts";
import { progressBar } from "../terminal/status.ts";
import { Warnings } from "../terminal/warnings.ts";

export const statsCommand: Command = {
  name: "stats",
  summary: "Sum up each field: nulls, range, exact sum and commonest values",
  takesSeveral: true,
  options: [...LAYOUT_OPTIONS, "to", "select", "output", "rejects", "max-record-size", "no-progress"],
  formats: ["text", "json"],
  examples: ["flatrec stats people.csv", "flatrec stats payroll.ach -l nacha --select amount --to json"],
  run,
};

async function run(args: Arguments): Promise<number> {
  const layout = await loadLayout(args);
  const { output, rejects } = openOutputs(args);
  const survey = new Survey(planOf(layout), args.list("select"));
  const warnings = new Warnings();
  const readAll = () =>
    eachInput(args, { rejects, warnings }, async (input, { onReject: onError, onWarning }) => {
      const chunks = input.chunks(progressBar(input.size, !args.has("no-progress")));
      const contents = await contentsOf(input, chunks, args);
      // Kept values must not hold on to the input around them.
      const feed = feedFor(contents, layout, args, { onError, onWarning, copyStrings: true });
      for (let batch; (batch = await feed.next());) {
        batch.rows.forEach((row) => survey.add(row, feed.decoder.status.headers));
      }
    });
  const work = () => warnings.during(readAll);
  await (rejects?.during(work) ?? work());

  const { rows, summaries } = survey;
  await output.write(
    args.text("to") === "json"
      ? new TextEncoder().encode(`${JSON.stringify({ rows, fields: summaries }, null, 2)}\n`)
      : `${summaries.map(paragraph).join("")}${counted(rows, "row")}\n`,
  );
  await output.commit();
  return DONE;
}

function paragraph(
  { field, type, count, nulls, least, greatest, sum, distinct, commonest, exact, histogram }: FieldSummary,
): string {
  const shown = (text: string | undefined) => text !== undefined && type === "string" ? show(text) : text;
  const values = commonest.map(({ value, count }) => `${shown(value)} (${exact ? "" : "at least "}${grouped(count)})`);
  const facts = Object.entries({
    count: grouped(count),
    nulls: grouped(nulls),
    least: shown(least),
    greatest: shown(greatest),
    sum,
    distinct: distinct === undefined ? undefined : grouped(distinct),
    commonest: values.join(", "),
    histogram: histogram && histogram.counts.length > 1 && bars(histogram.counts),
  });
  const lines = facts.flatMap(([name, fact]) => fact ? `  ${name.padEnd(11)}${escapeControls(fact)}\n` : []);
  return `${escapeControls(field)} (${type})\n${lines.join("")}\n`;
}

function bars(counts: readonly number[]): string {
  const most = Math.max(...counts);
  return counts.map((count) => " ▁▂▃▄▅▆▇█"[Math.ceil(count / most * 8)]).join("");
}
