// Generates what `Tally.add` does for the records of one type, with each field's name built in.

import type { Adder, Share } from "../../structure/totals.ts";
import { canGenerate, Program } from "../program.ts";

export function adder(shares: readonly Share[]): Adder | undefined {
  if (!canGenerate() || shares.some(({ contribution }) => contribution.minus)) return undefined;
  const program = new Program();
  const member = (names: readonly string[]) => `record${names.map((name) => `[${JSON.stringify(name)}]`).join("")}`;
  const steps = shares.map(({ tally, contribution: { sums, where } }) => {
    const own = program.value(tally);
    const tests = where.map(({ target, accepts }) => `${program.value(accepts)}(${member(target.names)})`);
    // Only the first name is sure not to lead through an array.
    const adds = sums?.map((names) => `${own}.addPath(${member(names.slice(0, 1))}, ${program.value(names)}, 1);`);
    return `${own}.records++;
      try { if (${tests.join(" && ") || "true"}) { ${adds?.join("\n") ?? `${own}.sum.addOne();`} } }
      catch (caught) { ${own}.missFor(caught); }`;
  });
  return program.compile(`function add(record) { ${steps.join("\n")} }`);
}
