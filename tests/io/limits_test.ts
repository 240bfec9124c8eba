import { assertEquals, assertLess } from "@std/assert";
import { defineLayout, read } from "../../mod.ts";
import { WindowDecoder } from "../../src/text/decode.ts";
import { assertUnreadable, bytesOf, csv, cut, fixed, rowsOf, runAlone, transcript } from "../support/reading.ts";

const program = (name) => new URL(`./programs/${name}.ts`, import.meta.url);

for (const kind of ["fixed", "csv", "cells", "quote", "untyped quote"]) {
  Deno.test(`a record of 1 GB is refused early under a 256 MB heap: ${kind}`, async () => {
    const { code, taken } = await runAlone(program("endless_record"), "--max-old-space-size=256", kind);
    assertEquals(code, "limit");
    assertLess(taken, 40e6);
  });
}

Deno.test("writing, checking and grouping hold no more than a group", async () => {
  assertEquals(await runAlone(program("many_rows"), "--max-old-space-size=16", "500000"), 500_000);
});

Deno.test("maxRecordSize counts bytes, and the rows before a larger record come first", () => {
  const layout = fixed({ a: { width: "rest" } });
  assertEquals(rowsOf("éé\nabcd\n", layout, { maxRecordSize: 4 }).length, 2);
  assertUnreadable("ab\nééx\n", layout, { code: "limit", line: 2, says: '"maxRecordSize"' }, { maxRecordSize: 4 });
  assertUnreadable('a\n"b\n\n\n"\n', csv({ a: {} }), { code: "limit", line: 2 }, { maxRecordSize: 4 });
});

Deno.test("a row of too many cells is a limit error", () => {
  const layout = defineLayout({ format: "csv", header: false, delimiter: "," });
  assertEquals(rowsOf(",".repeat(99_999), layout)[0].length, 100_000);
  assertUnreadable(",".repeat(100_000), layout, { code: "limit" });
});

Deno.test("a long record in one-byte chunks is decoded a bounded number of times", async () => {
  const bytes = bytesOf(`a\n"${"x\n".repeat(50_000)}"\n`);
  const { decode } = WindowDecoder.prototype;
  let decoded = 0;
  WindowDecoder.prototype.decode = function (window, last) {
    decoded += window.length;
    return decode.call(this, window, last);
  };
  try {
    const [row] = await Array.fromAsync(read(cut(bytes, [1]), csv({ a: {} })));
    assertEquals(row.a.length, 100_000);
  } finally {
    WindowDecoder.prototype.decode = decode;
  }
  assertLess(decoded, bytes.length * 15);
});

Deno.test("blank lines after a line that may be a trailing one are not held", async () => {
  assertEquals(await runAlone(program("many_blank_lines"), "--max-old-space-size=32"), [[201, "1"], [2_000_202, "2"]]);
});

Deno.test("a long run of blank lines changes no row, line or trailing line", async () => {
  const layout = (keys) => ({ format: "fixed", fields: { a: { width: 1 } }, ...keys });
  for (const [blank, size] of [["\n", 70_001], [" \r\n", 999], ["\n", Infinity]]) {
    const run = blank.repeat(300_000);
    const linesOf = async (text, keys) =>
      (await transcript(cut(bytesOf(text), [size]), layout(keys))).map(({ row, line }) => row.a + line);
    assertEquals(await linesOf(`A\nB\n${run}C\nD\n${run}`, { skipTrailingLines: 1 }), ["A1", "B2", "C300003"]);
    assertEquals(await linesOf(`A\nB\n${run}C`, { skipTrailingLines: 3 }), ["A1", "B2"]);
    assertEquals((await linesOf(`A\n${run}C\n`, { skipTrailingLines: 3, skipBlankLines: false })).length, 299_999);
  }
});
