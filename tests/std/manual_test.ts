// What the manual says of @std/csv, and its examples that import from JSR.

import { assert } from "@std/assert";
import * as std from "@std/csv";
import { assertDifferences, assertReadsAlike, assertWritesAlike } from "../docs/comparison.js";
import { blocksOf, PAGES } from "../docs/pages.js";
import { needsJsr, Project } from "../docs/project.js";

Deno.test("the manual's examples that import from JSR compile and run", async () => {
  const blocks = PAGES.flatMap(blocksOf).filter(needsJsr);
  assert(blocks.length > 0);
  using project = new Project({ "@std/csv": import.meta.resolve("@std/csv") });
  await project.checkTypes(blocks);
  for (const block of blocks) await project.runBlock(block);
});

Deno.test("@std/csv does what the manual says", () => {
  const read = (text, options) => std.parse(text, { skipFirstRow: true, ...options });
  assertDifferences("@std/csv", read);
  assertReadsAlike("@std/csv", read, [
    ["1,2", { skipFirstRow: false, columns: ["a", "b"] }, { header: ["a", "b"] }],
    ["a:b\n1:2", { separator: ":" }, { delimiter: ":" }],
    ["a,b\n#c\n1,2", { comment: "#" }, { comment: "#" }],
    ['a,b\n 1,x"y', { trimLeadingSpace: true, lazyQuotes: true }, {}],
  ]);
  const rows = [{ a: "x", b: "y" }];
  assertWritesAlike("@std/csv `stringify`", std.stringify, [
    [rows, { columns: ["b"] }, { fields: { b: {} } }],
    [rows, { columns: ["b"], headers: false }, { header: false, fields: { b: {} } }],
    [rows, { columns: ["a", "b"], bom: true }, { bom: true }],
  ]);
});
