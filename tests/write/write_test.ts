import { assertEquals, assertLess, assertRejects, assertThrows } from "@std/assert";
import { defineLayout, patch, RecordError, stringify, StringifyStream, write } from "../../mod.ts";
import { assertUnwritable, csv, fixed, rowsOf } from "../support/reading.ts";

const layout = fixed({ name: { width: 2 }, n: { width: 2, type: "int" } });
const rows = [{ name: "ab", n: 1 }, { name: "cd", n: 2 }];
const textOf = (stream) => new Response(stream).text();
const bytesFrom = (rows, layout, options) => new Response(write(rows, layout, options)).bytes();

Deno.test("write takes iterables, async iterables and streams", async () => {
  async function* later() {
    yield* rows;
  }
  for (const source of [rows, new Set(rows), later(), ReadableStream.from(rows)]) {
    assertEquals(await textOf(write(source, layout)), "ab 1\ncd 2\n");
  }
  assertEquals(await textOf(ReadableStream.from(rows).pipeThrough(new StringifyStream(layout))), "ab 1\ncd 2\n");
  assertThrows(() => write(rows[0], layout), TypeError, "iterable");
});

Deno.test("a refused row errors the stream after the records before it, with no part of its own", async () => {
  const reader = write([...rows, { name: "ef", n: 100 }], layout).getReader();
  assertEquals(new TextDecoder().decode((await reader.read()).value), "ab 1\ncd 2\n");
  const error = await assertRejects(() => reader.read(), RecordError);
  assertEquals([error.code, error.line, error.column, error.byteOffset, error.field], ["overflow", 3, 3, 10, "n"]);
});

Deno.test("onError hears of refused rows, and the others are written", async () => {
  const lines = [];
  const given = [rows[0], { name: "xyz", n: 1 }, null, { name: "z" }, rows[1]];
  assertEquals(await textOf(write(given, layout, { onError: ({ line }) => lines.push(line) })), "ab 1\ncd 2\n");
  assertEquals(lines, [2, 3, 4]);
});

Deno.test("write takes rows only as fast as bytes are read, and cancelling closes them", async () => {
  let taken = 0;
  let closed = 0;
  function* endless() {
    try {
      while (++taken) yield rows[0];
    } finally {
      closed++;
    }
  }
  const reader = write(endless(), layout).getReader();
  await reader.read();
  await reader.cancel();
  assertLess(taken, 20_000);
  assertEquals(closed, 1);
});

Deno.test("a row that comes slowly does not hold back those before it, and a signal ends the wait", async () => {
  const controller = new AbortController();
  const stalled = new ReadableStream({ start: (controller) => controller.enqueue(rows[0]) });
  const reader = write(stalled, layout, { signal: controller.signal }).getReader();
  assertEquals((await reader.read()).value.length, 5);
  setTimeout(() => controller.abort(new RangeError()));
  await assertRejects(() => reader.read(), RangeError);
});

Deno.test("defaults, nulls, encode, alignment and truncation", () => {
  const fields = {
    a: { width: 3, default: "x" },
    b: { width: 4, type: "int", nulls: ["-999"] },
    c: { width: 3, align: "right", pad: "*", encode: (value) => value.join("") },
    d: { width: 3, truncate: true },
    e: { width: 1, type: "boolean" },
    f: { width: 3, type: "float" },
  };
  const row = { b: null, c: [1, 2], d: "ab cd", e: true, f: 0.25 };
  assertEquals(stringify([row], fixed(fields)), "x  -999*12ab Y.25\n");
});

Deno.test("what would not read back is refused", () => {
  const cases = [
    [{ width: 3 }, " a", '"trim"'],
    [{ width: 3, trim: "none" }, "a", '"trim"'],
    [{ width: 3, optional: true }, "", '"optional"'],
    [{ width: 3, nulls: ["NA"] }, "NA", '"nulls"'],
    [{ width: 3, pad: "0", align: "right" }, "07", '"pad"'],
    [{ width: 3, values: ["a"] }, "b", '"values"'],
    [{ width: 3 }, 7, "expected a string"],
    [{ width: 3, type: "int" }, 1.5, "whole number"],
    [{ width: 3, type: "float" }, NaN, "finite"],
    [{ width: 3, type: "int", sign: "none" }, -1, '"sign"'],
    [{ width: 6, type: "date", pattern: "yyMMdd" }, "1950-01-01", '"pivot"'],
    [{ width: 8, type: "date", pattern: "yyyyMMdd" }, "2025-02-30", "a day"],
  ];
  for (const [field, value, says] of cases) {
    assertUnwritable([{ id: "1", a: value }], fixed({ id: { width: 1 }, a: field }), { field: "a", says });
  }
  const optional = { a: { width: 2, optional: true } };
  assertUnwritable([{ a: "x" }, { a: null }], fixed(optional), { line: 2, says: '"skipBlankLines"' });
  assertUnwritable([{ a: "x" }, { a: "#1" }], fixed(optional, { comment: "#" }), { line: 2, says: '"comment"' });
  assertUnwritable([{ a: "\ufeffx" }], fixed(optional), { line: 1 });
});

Deno.test("overlapping fields must agree, and parts are cut from the value", () => {
  const day = fixed({ day: { width: 8, type: "date" }, year: { start: 1, width: 4, type: "int", optional: true } });
  assertEquals(stringify([{ day: "2025-03-01", year: 2025 }, { day: "2024-01-02" }], day), "20250301\n20240102\n");
  assertUnwritable([{ day: "2025-03-01", year: 2024 }], day, { field: "day", says: "overlaps" });
  const name = fixed({ name: { parts: [{ start: 5, width: 8 }, { start: 1, width: 4 }], join: " " } });
  assertEquals(stringify([{ name: "Mary Ann Lee" }], name), "Lee Mary Ann\n");
  assertEquals(rowsOf("Lee Mary Ann", name), [{ name: "Mary Ann Lee" }]);
});

Deno.test("encodings, line ends and byte-order marks", async () => {
  const one = (keys) => bytesFrom([{ a: "é" }], fixed({ a: { width: 1 } }, keys));
  assertEquals(await one({ encoding: "cp850", eol: "\r\n" }), Uint8Array.of(0x82, 13, 10));
  assertEquals(await one({ encoding: "utf-16be" }), Uint8Array.of(0xfe, 0xff, 0, 0xe9, 0, 10));
  assertEquals(await one({ bom: true }), Uint8Array.of(0xef, 0xbb, 0xbf, 0xc3, 0xa9, 10));
  for (const encoding of ["shift_jis", "euc-jp", "gb18030", "big5", "euc-kr", "iso-2022-jp"]) {
    const layout = csv({ city: {} }, { encoding });
    assertEquals(rowsOf(await bytesFrom([{ city: "京都" }], layout), layout), [{ city: "京都" }], encoding);
  }
});

Deno.test("what reading skips is written too", () => {
  const skipping = fixed({ a: { width: 1 } }, { skipLines: 1, skipTrailingLines: 1 });
  assertEquals(rowsOf(stringify([{ a: "x" }], skipping), skipping), [{ a: "x" }]);
  assertEquals(stringify([{ a: "x" }], skipping, { prologue: ["Title"], epilogue: ["End"] }), "Title\nx\nEnd\n");
  assertThrows(() => stringify([], skipping, { prologue: [] }), RangeError, "1 lines");
});

Deno.test("CSV is quoted only where it must be", () => {
  const arrays = (keys) => defineLayout({ format: "csv", header: false, ...keys });
  assertEquals(stringify([["a", 'b"c', " d", "e\nf", "g;h", 1, null]], arrays()), 'a,"b""c"," d","e\nf","g;h",1,\n');
  assertEquals(stringify([["g,h", ""], [""]], arrays({ delimiter: ";" })), 'g,h;\n""\n');
  assertEquals(stringify([['a"\\', "b"]], arrays({ escape: "\\", quoteAll: true })), '"a\\"\\\\","b"\n');
  assertEquals(stringify([["a,b"]], arrays({ quote: "", escape: "\\", delimiter: "," })), "a\\,b\n");
  assertUnwritable([["a,b"]], arrays({ quote: "" }), { field: "[0]", says: '"quote"' });
  assertUnwritable([["a\nb"]], arrays({ multiline: false }), { says: '"multiline"' });
  assertEquals(stringify([{}], csv({ a: { optional: true }, b: { optional: true } })), 'a,b\n"",\n');
});

Deno.test("a CSV header comes from the fields, or from the first row's keys", () => {
  const fields = { b: { header: "Bee" }, a: { column: 1 }, at: { fields: { x: {} } }, xs: { repeat: 2 } };
  assertEquals(stringify([], csv(fields)), "a,Bee,at.x,xs_1,xs_2\n");
  assertEquals(stringify([{ a: 1, b: 2 }, { b: 3 }], csv(undefined)), "a,b\n1,2\n,3\n");
  assertUnwritable([{ a: 1 }, { a: 2, c: 3 }], csv(undefined), { code: "header", line: 2, field: "c" });
});

Deno.test("a number that a reader of semicolons could not settle is refused", () => {
  const semicolons = (keys) => csv({ id: {}, n: { type: "float", ...keys } }, { delimiter: ";" });
  assertUnwritable([{ id: "a", n: 1.234 }], semicolons(), { field: "n", says: '"decimalMark"' });
  assertEquals(stringify([{ id: "a", n: 1.5 }, { id: "b", n: 1.234 }], semicolons()), "id;n\na;1.5\nb;1.234\n");
  assertEquals(stringify([{ id: "a", n: 1.234 }], semicolons({ decimalMark: "," })), "id;n\na;1,234\n");
});

Deno.test("patch replaces fields and keeps every other character", () => {
  const line = fixed({
    n: { start: 3, width: 3, type: "int" },
    at: { fields: { x: { width: 1 }, y: { width: 1 } } },
    tail: { start: 10, width: "rest" },
  });
  assertEquals(patch("😀é007xy??end\r\n", line, { n: 12, at: { y: "z" } }), "😀é 12xz??end\r\n");
  assertEquals(patch("..bad", line, { tail: "t" }), "..bad    t");
  assertEquals(patch("..007xy??long", line, { tail: "t" }), "..007xy??t");
  assertEquals(assertThrows(() => patch("..007", line, { n: 1000 }), RecordError).code, "overflow");
  assertEquals(assertThrows(() => patch("..007", line, { m: 1 }), RecordError).field, "m");

  const row = csv({ a: {}, b: {} });
  assertEquals(patch(' "x" ;old\n', row, { b: "p;q" }), ' "x" ;"p;q"\n');
  assertEquals(patch("1,2,3", row, { a: "z" }, { headers: ["b", "c", "a"] }), "1,2,z");
  assertThrows(() => patch("1,2,3", row, { a: "z" }), RecordError, '"headers"');

  const packed = fixed({ a: { width: 1 }, n: { width: 2, type: "int", storage: "packed" } }, { unit: "byte" });
  assertEquals(patch(Uint8Array.of(0xff, 0, 0x0c), packed, { n: -12 }), Uint8Array.of(0xff, 0x01, 0x2d));
});

Deno.test("patch keeps a CSV file's delimiter and decimal mark, or refuses", () => {
  const layout = csv({ a: {}, n: { type: "decimal" }, z: {} });
  assertEquals(patch("x;1,5;z", layout, { n: "1.125" }), "x;1,125;z");
  assertThrows(() => patch("x;1;z", layout, { n: "1.125" }), RecordError, '"decimalMark"');
  assertThrows(() => patch("x;1,5", csv({ a: {}, b: {} }), { b: "y" }), RecordError, '"delimiter"');
});

Deno.test("a decoded value is not written as if it were a plain one", () => {
  const cents = { width: 4, type: "int", decode: (n) => n * 100 };
  assertUnwritable([{ n: 0 }, { n: 200 }], fixed({ n: cents }), { line: 2, field: "n", says: '"encode"' });
  assertEquals(stringify([{ n: 200 }], fixed({ n: { ...cents, encode: (n) => n / 100 } })), "   2\n");
});

Deno.test("defaults that overlap are checked too", () => {
  const layout = fixed({ a: { width: 2, default: "AB" }, b: { start: 1, width: 1 } });
  assertUnwritable([{ b: "Z" }], layout, { field: "a", says: "overlaps" });
});

Deno.test("text that a dialect or an encoding would cut elsewhere is refused", () => {
  const cases = [
    [{ encoding: "cp037" }, "x\x85y"],
    [{ quote: "", escape: "\\" }, "x\r"],
    [{ quote: "" }, "x;y"],
    [{ quote: "", defaults: { trim: "none" } }, " x"],
  ];
  for (const [keys, a] of cases) assertUnwritable([{ a }], csv({ a: { trim: "both" } }, keys), { field: "a" });
  assertUnwritable([{ a: "%PDF-1" }], fixed({ a: { width: 6 } }, { skipBytes: 2 }), { line: 1 });
});

Deno.test("a Map is refused wherever it comes, and never written as a row of defaults", () => {
  const given = [{ a: "y" }, new Map([["a", "x"]])];
  for (const layout of [fixed({ a: { width: 2, default: "d" } }), csv({ a: { default: "d" } }), csv(undefined)]) {
    assertUnwritable(given, layout, { line: 2, says: "a Map" });
    assertUnwritable(given.toReversed(), layout, { line: 1, says: "a Map" });
  }
});
