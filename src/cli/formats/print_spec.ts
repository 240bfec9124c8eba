// What `infer` and `layout` print.

import process from "node:process";
import type { LayoutSpec } from "../../../mod.ts";
import { specAsJson, specAsTypeScript } from "../../spec/spec_text.ts";
import { Failure } from "../failure.ts";
import type { Output } from "../files/output.ts";
import { say } from "../terminal/status.ts";

/** Prints JSON with the notes on standard error, or, if `to` is "ts", a module with the notes as comments. */
export async function printSpec(
  { spec, notes, doubts = [] }: { spec: LayoutSpec; notes: readonly string[]; doubts?: readonly string[] },
  to: string | undefined,
  output: Output,
): Promise<void> {
  const packageName = "deno" in process.versions ? "@flatrec/flatrec" : "flatrec";
  const doubtful = new Set(doubts);
  const marked = notes.map((note) => doubtful.has(note) ? `Check: ${note}` : note);
  let text: string;
  try {
    text = to === "ts" ? specAsTypeScript(spec, marked, packageName) : specAsJson(spec);
  } catch (thrown) {
    throw new Failure((thrown as Error).message);
  }
  await output.write(text);
  await output.commit();
  if (to !== "ts") marked.forEach((note) => say(note));
}
