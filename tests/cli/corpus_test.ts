import { assertEquals } from "@std/assert";
import { sharedPath, sharedTest } from "../support/shared.ts";
import { Folder, jsonLines } from "./run.ts";

/** Rows that each *.expected.jsonl holds at most. */
const SAMPLE = 200;

sharedTest("flatrec read gives the rows and counts of every corpus case", "corpus", async (t) => {
  const path = (name: string) => sharedPath(`corpus/${name}`);
  using folder = new Folder();
  for (const { file, layout, rows, rejected } of JSON.parse(Deno.readTextFileSync(path("cases.json")))) {
    await t.step(file, async () => {
      const { code, out, err } = await folder.run(["read", path(file), "--layout", path(layout), "--rejects", "bad"]);
      const found = jsonLines(out);
      assertEquals([code, found.length, jsonLines(folder.text("bad")).length], [0, rows, rejected], err);
      assertEquals(found.slice(0, SAMPLE), jsonLines(Deno.readTextFileSync(path(`${file}.expected.jsonl`))));
    });
  }
});
