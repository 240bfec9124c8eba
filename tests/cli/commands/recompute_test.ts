import { assertEquals, assertStringIncludes } from "@std/assert";
import { BATCH, cliTest } from "../run.ts";

const { head, item } = BATCH.records;
const COUNTED = {
  ...BATCH,
  records: {
    ...BATCH.records,
    head: { ...head, fields: { count: { start: 2, width: 2, type: "int", total: { count: "item" } } } },
    item: { ...item, fields: { ...item.fields, n: { width: 2, type: "int", sequence: true } } },
  },
};
const items = Array.from({ length: 8 }, (_, n) => ({ type: "item", record: { qty: 1, n: n + 1 } }));
const ROWS = [{ type: "head", record: { count: 8 } }, ...items, { type: "tail", record: { sum: 8 } }];
const asLines = (rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join("");

cliTest("write --recompute says which figures changed, and how many more", { "l.json": COUNTED }, async (folder) => {
  const stdin = asLines(ROWS.toSpliced(1, 1));
  const refused = await folder.run("write - -l l.json", { stdin });
  assertEquals(refused.code, 1);
  assertStringIncludes(refused.err, "if you have changed the rows, add --recompute");
  const { code, out, err } = await folder.run("write - -l l.json --recompute", { stdin });
  assertEquals([code, out.slice(0, 11), out.slice(-6)], [0, "H 7\nI  1 1\n", "T   7\n"]);
  assertStringIncludes(err, 'Recomputed "count" of "head" at line 1: 8 -> 7\n');
  assertStringIncludes(err, 'Recomputed "n" of "item" at line 6: 6 -> 5\nflatrec: Recomputed "sum" of "tail"');
  assertStringIncludes(err, 'Recomputed "n" of "item" in 2 more records\n');
  const same = await folder.run("write - -l l.json --recompute", { stdin: asLines(ROWS) });
  assertEquals(same.err, "flatrec: --recompute changed no figure\n");
});
