// Times one contender in a process of its own, on Deno or Node: run_one NAME FILE

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import process from "node:process";
import { COMPAT } from "./compat_contenders.ts";
import { EVERYDAY } from "./everyday_contenders.ts";
import { FLATREC } from "./flatrec_contenders.ts";
import { IMPORTERS } from "./import_contenders.ts";
import { type Entry, weigh } from "./ledger.ts";
import { MINI } from "./mini_contenders.ts";
import { PEERS } from "./peer_contenders.ts";

export interface Timing {
  milliseconds: number;
  /** Of everything that the contender gave, in a pass that is not timed. */
  checksum: string;
}

const PASSES = 4;
const CHUNK_SIZE = 64 * 1024;

const [name, file] = process.argv.slice(2) as [string, string];
const { prepare, gives, isCold } = FLATREC[name] ?? MINI[name] ?? PEERS[name] ?? EVERYDAY[name] ?? COMPAT[name] ??
  IMPORTERS[name]!;
const bytes = new Uint8Array(readFileSync(file));
const chunks = Array.from(
  { length: Math.ceil(bytes.length / CHUNK_SIZE) },
  (_, n) => bytes.subarray(n * CHUNK_SIZE, (n + 1) * CHUNK_SIZE),
);
const pass = await prepare(chunks);

// Stored where the engine cannot tell that nobody looks, so that every row is really made.
const sink: { weight: number; last?: Entry } = { weight: 0.5 };
const take = gives
  ? (item: Entry) => void (sink.last = item)
  : (row: Entry) => void (sink.weight += weigh(sink.last = row));
let milliseconds = Infinity;
for (let n = 0; n < (isCold ? 1 : PASSES); n++) {
  const start = performance.now();
  await pass(chunks, take);
  milliseconds = Math.min(milliseconds, performance.now() - start);
}

const hash = createHash("sha256");
if (gives !== "nothing") {
  await pass(
    chunks,
    (item) =>
      void hash.update(
        item instanceof Uint8Array ? item : JSON.stringify(item),
      ),
  );
}
console.log(
  JSON.stringify(
    { milliseconds, checksum: hash.digest("hex") } satisfies Timing,
  ),
);
