// What a mistyped command, option or value may have been meant as.

import { nearestName } from "../layout/keys.ts";
import { show } from "../text/show.ts";

/** What other tools call our commands and options. */
const OTHER_NAMES: Record<string, string> = {
  read: "parse cat convert",
  check: "validate lint",
  infer: "sniff detect",
  view: "show head",
  delimiter: "d sep separator",
  layout: "schema spec",
  to: "format output-format",
  select: "columns fields",
  limit: "n head rows",
  encoding: "e charset",
  jobs: "threads",
  jsonl: "ndjson",
};

export function meant(typed: string, known: readonly string[]): string | undefined {
  const sorted = (text: string) => [...text].sort().join("");
  return known.find((name) => OTHER_NAMES[name]?.split(" ").includes(typed) || sorted(name) === sorted(typed)) ??
    (typed.length > 2 ? known.find((name) => name.startsWith(typed)) ?? nearestName(typed, known) : undefined);
}

export function didYouMean(name: string | undefined): string {
  return name === undefined ? "" : ` (did you mean ${show(name)}?)`;
}
