import { assertEquals, assertRejects } from "@std/assert";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { CsvIterator, FixedLengthIterator, FixedWidthParser } from "../../src/compat/mod.ts";
import { assertCode, collect } from "./support.ts";

const SPEC = { item: { name: { length: 2 }, n: { length: 1, type: "int" } } };
const ITEMS = [{ name: "ab", n: 1 }, { name: "é", n: 2 }];

const SOURCES = {
  "an array": (lines: string[]) => lines,
  "an array whose lines keep their ends": (lines: string[]) => lines.map((line) => `${line}\r\n`),
  "a generator": (lines: string[]) => lines.values(),
  "a stream of strings": (lines: string[]) => ReadableStream.from(lines),
  "node:readline": (lines: string[]) => createInterface({ input: Readable.from([lines.join("\r\n")]) }),
};

for (const [name, sourceOf] of Object.entries(SOURCES)) {
  Deno.test(`every class takes ${name} as lines`, async () => {
    const lines = ["name,n", "ab,1", "", '"c', 'd",2'];
    const rows = new CsvIterator(sourceOf(lines), { lines: true, header_names: true, fields: { n: "int" } });
    const seen = [];
    while (await rows.next()) seen.push([rows.lineNumber(), rows.name, rows.n]);
    assertEquals(seen, [[2, "ab", 1], [4, "c\nd", 2]]);

    const fixed = new FixedLengthIterator(sourceOf(["ab1", "", "é 2"]), SPEC, { lines: true, ignore_empty: true });
    assertEquals((await collect(fixed)).map(({ record }) => record), ITEMS);

    const parser = new FixedWidthParser({ StringMapper: { Name: [1, 2], N: [3, 1] }, lines: true });
    const source = sourceOf(["ab1", "", "é 2"]);
    assertEquals(await parser.read(source), { Name: "ab", N: "1" });
    assertEquals(await parser.readAll(source), [{ Name: "é", N: "2" }]);
  });
}

Deno.test("lines that node:readline gives before the first next() are kept", async () => {
  const lines = SOURCES["node:readline"](["a,1", "b,2"]);
  const rows = new CsvIterator(lines, { lines: true });
  await once(lines, "close");
  assertEquals(await collect(rows), [{ 0: "a", 1: "1" }, { 0: "b", 1: "2" }]);
});

Deno.test("lines go with eol, encoding and header_lines, and an array starts again", async () => {
  for (const eol of ["\n", "\r\n", "\r", "<>"]) {
    const rows = new CsvIterator(["title", "é,1", "b,2"], { lines: true, eol, encoding: "latin1", header_lines: 1 });
    const expected = [{ 0: "é", 1: "1" }, { 0: "b", 1: "2" }];
    assertEquals([await collect(rows), await collect(rows)], [expected, expected]);
  }
  const error = await assertCode(
    () => collect(new FixedLengthIterator(["ab1", "abx"], SPEC, { lines: true })),
    "FIELD-VALUE-ERROR",
  );
  assertEquals(error.line, 2);
});

Deno.test("strings are chunks without the option, and whole data needs none", async () => {
  assertEquals(await collect(new CsvIterator(["a,", "1\nb", ",2"])), [{ 0: "a", 1: "1" }, { 0: "b", 1: "2" }]);
  for (const source of ["ab1\né 2", new Blob(["ab1\né 2"])]) {
    assertEquals((await collect(new FixedLengthIterator(source, SPEC, { lines: true }))).map((l) => l.record), ITEMS);
  }
  await assertRejects(() => collect(new CsvIterator([Uint8Array.of(65)], { lines: true })), TypeError, '"lines"');
});
