// deno task fuzz [seconds] [seed] [case]: mutates inputs for that long, or prints and runs one case.

import { supervise } from "./supervise.ts";
import { caseAt, TARGETS } from "./targets.ts";

const [seconds = 60, seed = Math.floor(Math.random() * 2 ** 31), only] = Deno.args.map(Number);
if (!(seconds > 0) || !Number.isSafeInteger(seed) || !Number.isSafeInteger(only ?? 0) || only! < 0) {
  console.error("Usage: deno task fuzz [seconds] [seed] [case]");
  Deno.exit(2);
}

function printable(_key: string, value: unknown): unknown {
  return value instanceof Uint8Array
    ? { latin1: Array.from(value, (byte) => String.fromCharCode(byte)).join("") }
    : value;
}

console.log(only === undefined ? `Fuzzing with seed ${seed}` : JSON.stringify(caseAt(seed, only).input, printable));
const counts = Object.fromEntries(Object.keys(TARGETS).map((name) => [name, { accepted: 0, refused: 0, failed: 0 }]));
const seen = new Set<string>();
const job = { cases: import.meta.resolve("./targets.ts"), seed, from: only ?? 0, to: (only ?? Infinity) + 1 };
await supervise(job, ({ index, target, outcome, problem }) => {
  counts[target]![outcome!]++;
  if (problem === undefined) return;
  // Findings that differ only in their data are shown once.
  const kind = target + problem.replace(/"(?:\\.|[^"\\])*"|'.*'|\d+/g, "").slice(0, 200);
  if (!seen.has(kind)) console.log(`\nFinding in ${target}; to repeat: deno task fuzz 1 ${seed} ${index}\n${problem}`);
  seen.add(kind);
}, { seconds });
console.table(counts);
Deno.exit(seen.size > 0 ? 1 : 0);
