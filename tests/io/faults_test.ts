// Kinds of fault that other fixed-width and CSV libraries have had.

import { assertEquals, assertLess, assertRejects } from "@std/assert";
import { defineLayout, read, RecordError, stringify } from "../../mod.ts";
import {
  assertUnreadable,
  assertUnwritable,
  bytesOf,
  csv,
  cut,
  endless,
  fixed,
  outcome,
  rowsOf,
  runAlone,
  transcript,
} from "../support/reading.ts";

const int = (width) => ({ width, type: "int" });

Deno.test("multibyte text does not shift columns", () => {
  const fields = { name: { width: 5 }, n: int(3) };
  assertEquals(rowsOf("Zoë  007", fixed(fields)), [{ name: "Zoë", n: 7 }]);
  assertUnreadable("Zoë  007", fixed(fields, { unit: "byte" }), { code: "length", says: '"unit"' });
});

Deno.test("a line that was padded by bytes is not read by characters", () => {
  const fields = { name: { width: 5 }, state: { width: 2 } };
  assertUnreadable("Zoë NY", fixed(fields), { code: "length", says: '"unit"' });
  assertEquals(rowsOf("Zoë NY", fixed(fields, { unit: "byte" })), [{ name: "Zoë", state: "NY" }]);
  assertEquals(rowsOf("Zoë  N", fixed(fields)), [{ name: "Zoë", state: "N" }]);
});

Deno.test("positions may be bytes of Shift_JIS", () => {
  const layout = fixed({ city: { width: 6 }, n: int(2) }, { encoding: "shift_jis", unit: "byte" });
  const bytes = Uint8Array.of(0x93, 0x8c, 0x8b, 0x9e, 0x20, 0x20, 0x34, 0x32);
  assertEquals(rowsOf(bytes, layout), [{ city: "東京", n: 42 }]);
  assertEquals(rowsOf("東京  42", layout), [{ city: "東京", n: 42 }]);
});

Deno.test("a character, CRLF or byte-order mark may be split between chunks", async () => {
  const bytes = bytesOf("\ufeff€1\r\n😀2\r\n");
  const layout = fixed({ sign: { width: 1 }, n: int(1) });
  for (let at = 1; at < bytes.length; at++) {
    const rows = await Array.fromAsync(read(cut(bytes, [at, 99]), layout));
    assertEquals(rows, [{ sign: "€", n: 1 }, { sign: "😀", n: 2 }]);
  }
  assertEquals(await Array.fromAsync(read("😀2".split(""), layout)), [{ sign: "😀", n: 2 }]);
});

Deno.test("trailing blanks may have been stripped", () => {
  const fields = { code: { width: 2 }, street: { width: 6 }, flat: { width: 4, optional: true } };
  assertEquals(rowsOf("02Elm", fixed(fields)), [{ code: "02", street: "Elm", flat: null }]);
  assertUnreadable("02Elm", fixed(fields, { lengthCheck: "exact" }), { code: "length", line: 1 });
});

Deno.test("the last column may be ragged", () => {
  const layout = fixed({ id: { width: 2 }, note: { width: "rest" } });
  assertEquals(rowsOf("01hi\n02good morning", layout), [{ id: "01", note: "hi" }, { id: "02", note: "good morning" }]);
});

Deno.test("leading blanks can be kept, and are written back", () => {
  const layout = fixed({ id: { width: 2 }, flags: { width: 5, trim: "none" } });
  assertEquals(rowsOf("01  Y  \n01  Y", layout).map((row) => row.flags), ["  Y  ", "  Y  "]);
  assertEquals(stringify([{ id: "01", flags: "  Y  " }], layout), "01  Y  \n");
});

Deno.test("a line aligned with tabs needs tabStops", () => {
  const fields = { part: { width: 8 }, n: int(3) };
  assertUnreadable("bolt\t012", fixed(fields), { code: "length", column: 5, says: ["tab", '"tabStops"'] });
  assertEquals(rowsOf("bolt\t012", fixed(fields, { tabStops: 8 })), [{ part: "bolt", n: 12 }]);
  assertEquals(rowsOf("bölt\t012", fixed(fields, { tabStops: 8, unit: "byte" })), [{ part: "bölt", n: 12 }]);
});

Deno.test("a file without line breaks is never one row", () => {
  const fields = { code: { width: 2 }, n: int(2) };
  assertEquals(rowsOf("AA01BB02CC03", fixed(fields, { framing: "fixed" })).map((row) => row.n), [1, 2, 3]);
  assertUnreadable("AA01BB02CC03", fixed(fields), { code: "length", says: '"framing": "fixed"' });
});

Deno.test("an all-zero date is null only where listed, and 30 February never passes", () => {
  const layout = fixed({ day: { width: 8, type: "date", pattern: "yyyyMMdd", optional: true, nulls: ["00000000"] } });
  const { rows, errors } = outcome("20250228\n00000000\n20250230", layout);
  assertEquals(rows, [{ day: "2025-02-28" }, { day: null }]);
  assertEquals(errors.map(({ code, line, field }) => [code, line, field]), [["value", 3, "day"]]);
});

Deno.test("the sign goes outside the padding", () => {
  const layout = fixed({ n: { width: 7, type: "float", pad: "0", impliedDecimals: 2 } });
  assertEquals(stringify([{ n: -0.42 }, { n: -0.42 }], layout), "-000042\n-000042\n");
});

Deno.test("floats are not multiplied on writing", () => {
  const field = { width: 6, type: "decimal", pad: "0", impliedDecimals: 2 };
  assertEquals(stringify([{ n: 19.99 }, { n: 4.35 }], fixed({ n: field })), "001999\n000435\n");
  assertUnwritable([{ n: 1 }, { n: "1.005" }], fixed({ n: field }), { line: 2, field: "n", says: '"round"' });
  assertEquals(stringify([{ n: "1.005" }, { n: 1.005 }], fixed({ n: { ...field, round: true } })), "000101\n000101\n");
});

Deno.test("a value that is too long is refused", () => {
  const expected = { code: "overflow", line: 2, field: "zip", says: ["record 2", '"zip"', "4"] };
  assertUnwritable([{ zip: "1" }, { zip: "77001" }], fixed({ zip: { width: 4 } }), expected);
  assertUnwritable([{ zip: 1 }, { zip: 77001 }], fixed({ zip: int(4) }), expected);
});

Deno.test("a line break in a value never makes two lines", () => {
  for (const note of ["a\nb", "a\rb"]) {
    assertUnwritable([{ note: "ok" }, { note }], fixed({ note: { width: 6 } }), { field: "note", says: "line break" });
  }
});

Deno.test("a character that the encoding lacks is named", () => {
  const expected = { code: "encoding", field: "price", says: ["€", "cp437"] };
  assertUnwritable([{ price: "€5" }], fixed({ price: { width: 6 } }, { encoding: "cp437" }), expected);
  assertUnwritable([{ price: "€5" }], csv({ price: {} }, { encoding: "cp437" }), expected);
});

Deno.test("a hash total keeps its rightmost digits", () => {
  const layout = defineLayout({
    format: "fixed",
    records: {
      item: { match: [{ start: 1, equals: "I" }], fields: { key: { start: 2, width: 3 } } },
      end: {
        match: [{ start: 1, equals: "E" }],
        fields: { hash: { start: 2, ...int(3), total: { sum: "item.key", wrap: true } } },
      },
    },
  });
  const items = ["900", "850"].map((key) => ({ type: "item", record: { key } }));
  assertEquals(stringify([...items, { type: "end", record: {} }], layout), "I900\nI850\nE750\n");
  assertEquals(rowsOf("I900\nI850\nE750", layout).length, 3);
  assertUnreadable("I900\nI850\nE175", layout, { code: "total", line: 3, field: "hash", says: ["750", "175"] });
});

for (const [format, layout] of [["fixed", fixed({ n: int(1) })], ["CSV", defineLayout({ format: "csv" })]]) {
  Deno.test(`${format}: taking one row pulls little, and break cancels once`, async () => {
    const { stream, counts } = endless(bytesOf("1\n"));
    for await (const _ of read(stream, layout)) break;
    assertLess(counts.pulls, 40);
    assertEquals(counts.cancels, 1);
  });
}

Deno.test("an error cancels the source once", async () => {
  const { stream, counts } = endless(bytesOf("x\n"));
  await assertRejects(() => Array.fromAsync(read(stream, fixed({ n: int(1) }))), RecordError);
  assertEquals(counts.cancels, 1);
});

Deno.test("kept cells do not pin their chunks with copyStrings", async () => {
  const retained = (copy) => runAlone(new URL("./programs/keep_cells.ts", import.meta.url), "--expose-gc", copy);
  assertLess(await retained("copy"), 1e6);
  assertLess(50e6, await retained("share"), "without the option, the measure must show the chunks");
});

Deno.test("an unclosed quote is reported where it opens", () => {
  const text = 'id,note\n1,"oops\n2,ok';
  assertUnreadable(text, csv({ id: {}, note: {} }), { code: "quote", line: 2, column: 3 });
  const { rows, errors } = outcome(text, defineLayout({ format: "csv", multiline: false }));
  assertEquals([rows, errors.map((error) => error.line)], [[{ id: "2", note: "ok" }], [2]]);
});

Deno.test("dangerous headers are own properties, and repeated ones an error", () => {
  const [row] = rowsOf("__proto__,constructor\na,b", defineLayout({ format: "csv" }));
  assertEquals(Object.entries(row), [["__proto__", "a"], ["constructor", "b"]]);
  assertEquals(Object.getPrototypeOf(row), Object.prototype);
  assertUnreadable("n,n\n1,2", defineLayout({ format: "csv" }), { code: "header", says: '"duplicateHeaders"' });
});

Deno.test("line numbers are those that an editor shows", async () => {
  const events = await transcript(['a,n\n\n"x\ny\r\nz",1\n\n"p\nq",oops\nr,2'], csv({ a: {}, n: { type: "int" } }));
  assertEquals(events.map(({ line, column }) => [line, column]), [[3, undefined], [8, 4], [9, undefined]]);
});

Deno.test("text that a spreadsheet would run is guarded, and numbers are not", () => {
  const layout = csv({ text: {}, n: { type: "decimal" } }, { header: false });
  assertEquals(stringify([{ text: "=A1+1", n: "-2.50" }], layout), "'=A1+1,-2.50\n");
  assertEquals(stringify([{ text: "=A1\n+1", n: 1 }], layout), `"'=A1\n+1",1\n`);
  assertEquals(stringify([{ "@key": "-2.5", b: "-2+3" }], defineLayout({ format: "csv" })), "'@key,b\n-2.5,'-2+3\n");
});
