import { assertEquals } from "@std/assert";
import { defineLayout, parse, write } from "../../mod.ts";
import { cut, outcome, rowsOf, transcript } from "../support/reading.ts";
import { sharedPath, sharedTest } from "../support/shared.ts";

const json = (path) => JSON.parse(Deno.readTextFileSync(sharedPath(path)));
const bytesAt = (path) => Deno.readFileSync(sharedPath(path));
const written = (rows, layout) => new Response(write(rows, layout)).bytes();

sharedTest("real files read the same in any chunks, and come back from writing", "corpus", async (t) => {
  for (const { file, layout: path, rows: count } of json("corpus/cases.json")) {
    await t.step(file, async () => {
      const spec = json(`corpus/${path}`);
      const layout = defineLayout(spec.format === "csv" ? { ...spec, escapeFormulas: false } : spec);
      const bytes = bytesAt(`corpus/${file}`);
      const { rows } = outcome(bytes, layout);
      assertEquals(rows.length, count);
      assertEquals(await transcript(cut(bytes, [1, 2, 301, 3]), layout), await transcript(bytes, layout));
      assertEquals(rowsOf(await written(rows, layout), layout), rows);
    });
  }
});

sharedTest("the ledger files come back byte for byte", "ledger", async () => {
  for (const [file, path] of [["ledger.txt", "ledger.layout.json"], ["ledger.csv", "ledger-csv.layout.json"]]) {
    const layout = defineLayout(json(`ledger/${path}`));
    const bytes = bytesAt(`ledger/${file}`);
    assertEquals(await written(parse(bytes, layout), layout), bytes);
  }
});
