// Prints the bytes that stay in use after keeping one short cell from each of 2,000 long rows.

import { defineLayout, read } from "../../../mod.ts";

function* chunks() {
  yield "id,body\n";
  for (let row = 0; row < 2000; row++) yield `${`${row}`.padStart(16, "k")},${"x".repeat(65_000)}\n`;
}

function inUse() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = Deno.memoryUsage();
  return heapUsed + external;
}

async function keepIds() {
  const ids = [];
  const options = { copyStrings: Deno.args[0] === "copy" };
  for await (const row of read(chunks(), defineLayout({ format: "csv" }), options)) ids.push(row.id);
  return ids;
}

const kept = { ids: await keepIds() };
const held = inUse();
kept.ids.length = 0;
console.log(held - inUse());
