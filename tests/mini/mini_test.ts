import { assertEquals, assertLess, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import * as full from "../../mod.ts";
import { boolean, csv, date, datetime, decimal, fixed, float, int, text } from "../../src/mini/mod.ts";
import { LayoutError, parse, read, RecordError, stringify, write } from "../../src/mini/mod.ts";
import { cliTest } from "../cli/run.ts";
import { bytesOf, cut, endless } from "../support/reading.ts";

const prices = csv({ fields: { item: text(), price: decimal() } });
const parts = fixed({ fields: { id: int({ width: 3 }), name: text({ width: 4 }) } });

Deno.test("CSV reads by its header, with each usual delimiter", () => {
  for (const mark of ",;\t|") {
    const data = `\ufeffPRICE,x,Item\r\n1.50,,"a ""b""\nc"\r\n\r\n2,,d`.replaceAll(",", mark);
    assertEquals(parse(data, prices), [{ item: 'a "b"\nc', price: "1.50" }, { item: "d", price: "2" }]);
    assertEquals(parse(data, csv())[1], { PRICE: "2", x: "", Item: "d" });
  }
  assertEquals(parse('a,b\n1,"x; y"\n', csv()), [{ a: "1", b: "x; y" }]);
  assertEquals(parse("__proto__,b\n1,2\n", csv()).map(Object.entries), [[["__proto__", "1"], ["b", "2"]]]);
  assertEquals(parse("", csv()), []);
});

Deno.test("each builder reads and writes its type", () => {
  const layout = fixed({
    fields: {
      n: int({ width: 4, pad: "0" }),
      f: float({ width: 8, decimalMark: ",", groupMark: ".", decimals: 1 }),
      d: decimal({ width: 5, impliedDecimals: 2 }),
      b: boolean({ width: 1, true: ["J"], false: ["N"] }),
      day: date({ width: 6, pattern: "ddMMyy", nulls: ["000000"] }),
      at: datetime({ start: 26, width: 12, pattern: "yyyyMMddHHmm" }),
    },
  });
  const line = "-012 1.234,5  150J000000 202701311200\n";
  const rows = [{ n: -12, f: 1234.5, d: "1.50", b: true, day: null, at: new Date("2027-01-31T12:00Z") }];
  assertEquals([parse(line, layout), stringify(rows, layout)], [rows, line]);
});

Deno.test("an error says where and why, for every bad field, and reading goes on", () => {
  const layout = csv({ fields: { a: int(), b: date() } });
  const data = "b,a\n2027-02-30,é1\n2027-02-03\n2027-02-03,7\n";
  const [found, expected] = [parse, full.parse].map((parseBy) => {
    const places = [];
    const onError = ({ issues, byteOffset }) =>
      places.push(byteOffset, issues.map(({ message: _, advice: __, expected: ___, ...place }) => place));
    return [parseBy(data, layout, { onError }), places];
  });
  assertEquals(found, expected);
  assertEquals([found[0], found[1][1].map(({ field }) => field)], [[{ a: 7, b: "2027-02-03" }], ["a", "b"]]);
});

Deno.test("what the full reader would guess is an error that names the key", () => {
  const cases = [
    ["item;price\na;1,5\n", prices, "decimalMark"],
    ["item;price\na;1.234\n", prices, "decimalMark"],
    ['item,price\na,1.234\nb,"1,5"\n', prices, "decimalMark"],
    ['item,price,x\na,1.234,\nb,1,"1,55"\n', prices, "decimalMark"],
    ["d\n03/04/2024\n", csv({ fields: { d: date() } }), "pattern"],
    ["1,2\n3,4\n", csv(), "header"],
    ["a;b,c\n1;2,3\n", csv(), "delimiter"],
    ["a\nx\n\ny\n", csv(), "skipBlankLines"],
    ['a,b\n1,"x\n2,y"\n', csv(), "multiline"],
    ["  1ab \n", parts, "lengthCheck"],
    [`${"  1abcd\n".repeat(30)}  2a\n`, parts, "lengthCheck"],
    [bytesOf("a\ncafé\n"), csv({ encoding: "latin1" }), "encoding"],
    [Uint8Array.of(0x61, 10, 0xe9, 10), csv(), "encoding"],
    ["Report\n\nitem,price\na,1\n", prices, "skipLines", true],
    ["Report,,,\na,b,c,d\n1,2,3,4\n", csv(), "skipLines", true],
    ["a,b\n1,2\nA,B\n", csv(), "skipRepeatedHeaders", true],
    ["a,a\n1,2\n", csv(), "duplicateHeaders", true],
    ["  1\tb\n", parts, "tabStops", true],
    [bytesOf("  1éé\n"), parts, "unit", true],
  ];
  for (const [data, layout, key, isElsewhere = false] of cases) {
    const { message } = assertThrows(() => parse(data, layout), RecordError, `"${key}"`);
    assertEquals(message.includes("main entry point"), isElsewhere, message);
  }
});

Deno.test("a value such as 1.234 waits for the first rows, and is never given if they have decimal commas", async () => {
  const rows = [];
  const data = 'item,price\na,2\nb,1.234\nc,"1,5"\n';
  await assertRejects(async () => {
    for await (const row of read([data], prices, { onError() {} })) rows.push(row.item);
  }, RecordError);
  assertEquals(rows, ["a"]);
  assertEquals(
    parse(`item,price\n${"b,1.234\n".repeat(300)}`, prices).map(({ price }) => price),
    Array(300).fill("1.234"),
  );
});

Deno.test("lines that have all lost their blanks are read", () => {
  assertEquals(parse("  1a\n  2\n", parts), [{ id: 1, name: "a" }, { id: 2, name: "" }]);
  assertThrows(() => parse("  1a\n 2\n", parts), RecordError, "a number 3 wide");
});

Deno.test("a key that mini lacks is refused, and the main entry point is named", () => {
  const layouts = {
    "comment": () => csv({ comment: "#" }),
    "encoding": () => csv({ encoding: "cp037" }),
    "fields.a": () => csv({ fields: { a: { type: "int" } } }),
    "fields.a.width": () => csv({ fields: { a: int({ width: 2 }) } }),
    "fields.a.storage": () => fixed({ fields: { a: int({ width: 2, storage: "packed" }) } }),
    "fields.b.width": () => fixed({ fields: { b: int() } }),
    "fields.b.pattern": () => csv({ fields: { b: date({ pattern: "HH:mm" }) } }),
  };
  for (const [path, make] of Object.entries(layouts)) {
    assertEquals(assertThrows(make, LayoutError, "main entry point").path, path);
  }
  assertThrows(() => parse("", csv(), { select: [] }), TypeError, "main entry point");
  assertThrows(() => parse("", { format: "csv" }), TypeError, "csv() or fixed()");
});

Deno.test("break, an error and a signal each cancel the source", async () => {
  const controller = new AbortController();
  const stops = [
    async (stream) => {
      for await (const _ of read(stream, parts)) break;
    },
    (stream) => assertRejects(() => read(stream, prices).toArray(), RecordError),
    (stream) =>
      assertRejects(async () => {
        for await (const _ of read(stream, parts, { signal: controller.signal })) controller.abort(new RangeError());
      }, RangeError),
  ];
  for (const stop of stops) {
    const { stream, counts } = endless("  1abcd\n");
    await stop(stream);
    assertEquals([counts.cancels, counts.pulls <= 2], [1, true]);
  }
});

Deno.test("a record past the limit is refused soon, and a long one in small chunks is read", async () => {
  const { stream, counts } = endless("x".repeat(1000), 'a,b\n1,"');
  assertEquals(
    (await assertRejects(() => read(stream, csv(), { maxRecordSize: 50_000 }).toArray(), RecordError)).code,
    "limit",
  );
  assertLess(counts.pulls, 70);
  const long = "é😀".repeat(50_000);
  assertEquals(await read(cut(bytesOf(`a,b\n1,${long}\n`), [3]), csv()).toArray(), [{ a: "1", b: long }]);
  assertEquals(await read(`a,b\n1,é😀\n`.split(""), csv()).toArray(), [{ a: "1", b: "é😀" }]);
  assertThrows(() => parse("a,b\n1,\ud800\n", csv()), RecordError, "not utf-8");
});

Deno.test("the writer guards formulas, and refuses what would not read back", async () => {
  assertEquals(await new Response(write([{ a: "=1+1", b: -1 }], csv())).text(), "a,b\n'=1+1,-1\n");
  const reasons = [];
  const rows = [{ id: 1000, name: "a" }, { id: 1, name: " a" }, { id: 1.5, name: "a" }, { id: 1, name: "a\n" }, {
    id: 2,
    name: "b",
  }];
  assertEquals(stringify(rows, parts, { onError: ({ reason }) => reasons.push(reason) }), "  2b   \n");
  assertEquals(reasons, ["overflow", "read-back", "type", "read-back"]);
  const semicolons = csv({ delimiter: ";", fields: { a: float(), b: text() } });
  assertThrows(() => stringify([{ a: 1.234, b: "" }], semicolons), RecordError, '"decimalMark"');
});

const PARTS_MODULE = `import { fixed, int, text } from ${
  JSON.stringify(new URL("../../src/mini/mod.ts", import.meta.url))
};
export const layout = fixed({ fields: { id: int({ width: 3 }), name: text({ width: 4 }) } });`;

cliTest("takes a layout from mini's builders", { "parts.js": PARTS_MODULE }, async (folder) => {
  assertEquals((await folder.run("read - -l ./parts.js", { stdin: "  1abcd\n" })).out, '{"id":1,"name":"abcd"}\n');
  assertStringIncludes((await folder.run("layout ./parts.js")).out, '"type": "int"');
});
