import { assert, assertEquals } from "@std/assert";
import { defineLayout, type LayoutSpec, parse } from "../../mod.ts";
import { CSV_SEEDS, FIXED_SEEDS, PATTERN_SEEDS } from "./seeds.ts";
import { type Progress, supervise } from "./supervise.ts";
import { TARGETS } from "./targets.ts";

Deno.test("the fuzzer's seeds are valid before they are mutated", () => {
  for (const { spec, data, binary } of [...CSV_SEEDS, ...FIXED_SEEDS]) {
    const input = binary ? Uint8Array.from(data, (char) => char.charCodeAt(0)) : data;
    assert(parse(input, defineLayout(spec as unknown as LayoutSpec)).length > 1);
  }
  for (const [pattern, type, text] of PATTERN_SEEDS) {
    const spec = { format: "fixed", fields: { value: { width: "rest", type, pattern } } };
    assertEquals(parse(text, defineLayout(spec as LayoutSpec)).length, 1);
  }
});

Deno.test("the fuzzer finds nothing in a seeded run that reaches every parser", async () => {
  const outcomes: Progress[] = [];
  const job = { cases: import.meta.resolve("./targets.ts"), seed: 1, from: 0, to: 2400 };
  await supervise(job, (progress) => outcomes.push(progress));
  assertEquals(outcomes.filter(({ outcome }) => outcome === "failed"), []);
  const accepting = outcomes.filter(({ outcome }) => outcome === "accepted").map(({ target }) => target);
  assertEquals(new Set(accepting), new Set(Object.keys(TARGETS)));
});

Deno.test("the fuzzer notices a foreign error, an endless loop and a promise that never settles", async () => {
  const outcomes: unknown[] = [];
  const job = { cases: import.meta.resolve("./faulty_cases.ts"), seed: 1, from: 0, to: 4 };
  await supervise(job, ({ outcome, problem }) => outcomes.push(problem?.split(/[: ]/)[0] ?? outcome), {
    hangSeconds: 1,
  });
  assertEquals(outcomes, ["RangeError", "Hung", "Hung", "accepted"]);
});
