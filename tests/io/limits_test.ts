import { assertEquals, assertLess } from "@std/assert";
import { defineLayout, read } from "../../mod.ts";
import { WindowDecoder } from "../../src/text/decode.ts";
import { assertUnreadable, bytesOf, csv, cut, fixed, rowsOf, runAlone } from "../support/reading.ts";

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
