import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { defineLayout, describeLayout } from "../../../mod.ts";
import { positionTable } from "../../../src/cli/formats/position_table.ts";
import * as formats from "../../../src/formats/mod.ts";
import { BATCH } from "../run.ts";

const table = (spec, style = "table") => positionTable(defineLayout(spec), style);
const squeezed = (spec, style) => table(spec, style).replace(/ +/g, " ");
const MISTYPED = {
  format: "fixed",
  fields: {
    name: { width: 6, required: true },
    qty: { start: 6, width: 3, type: "int" },
    bin: { start: 10, width: 3 },
  },
};

Deno.test("the position table marks the gap and the overlap of a mistyped start, as the manual shows", () => {
  const manual = Deno.readTextFileSync(new URL("../../../docs/cli.md", import.meta.url));
  assertEquals(table(MISTYPED), /```text\n(Record: .*?)```/s.exec(manual)[1]);
  assertStringIncludes(squeezed(MISTYPED, "markdown"), "| 9 | 9 | 1 | **GAP** | | no field takes this |\n");
});

Deno.test("the position table has what tells each type, its totals, and the order", () => {
  const text = squeezed(BATCH);
  assertStringIncludes(text, ' 1 1 1 (record type) "T"\n 2 5 4 sum int sum of item.qty\n');
  assertStringIncludes(text, "Order: head item* tail\n");
  assertEquals(text.includes("GAP"), false);
});

Deno.test("the position table shows arrays, conditions, and places that depend on the data or a header", () => {
  const text = squeezed({
    format: "fixed",
    fields: {
      n: { width: 1, type: "int" },
      days: { repeat: 3, repeatFrom: "n", fields: { on: { width: 6, type: "date", pattern: "yyMMdd" } } },
      note: { width: "rest", when: { n: { min: 1 } } },
    },
  });
  assertStringIncludes(text, " 2 7 6 days.on date days has up to 3 items, as n says, 6 apart; yyMMdd\n");
  assertStringIncludes(text, "varies rest note string only if n is at least 1\n");
  assertStringIncludes(squeezed({ format: "csv", fields: { id: { header: "No." } } }), "id No. string\n");
  assertThrows(() => table({ format: "csv" }), Error, "flatrec infer");
});

Deno.test("text from a layout stays text in the position table", () => {
  const spec = { format: "fixed", fields: { "a|b": { width: 1, description: "<b>x</b>\n\x1b[1m *y*" } } };
  assertStringIncludes(table(spec, "markdown"), "| a\\|b  | string | \\<b\\>x\\</b\\>");
  for (const style of ["table", "markdown"]) assertEquals(table(spec, style).includes("\x1b"), false);
  assertEquals(table(spec).split("\n").length, 5);
});

Deno.test("the position table of each ready format has every field", () => {
  for (const layout of Object.values(formats)) {
    const sections = positionTable(layout, "table").split("\n\n");
    for (const [n, { fields }] of describeLayout(layout).records.entries()) {
      for (const { path } of fields) assertStringIncludes(sections[n], `  ${path}  `);
    }
    assertEquals(/undefined|\[object/.exec(sections.join()), null);
  }
});
