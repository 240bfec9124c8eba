import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { FixedWidthParser, type StringMapper, type StringMapperOptions } from "../../../src/compat/mod.ts";
import { LayoutError, RecordError } from "../../../src/spec/errors.ts";
import { trickle } from "../support.ts";

function parser(StringMapper: StringMapper | StringMapper[], options?: StringMapperOptions): FixedWidthParser {
  return new FixedWidthParser({ StringMapper, ...options });
}

async function epoch(text: string, AtPattern: string, AtTimezone?: string): Promise<unknown> {
  const record = await parser({ At: [1, 60], AtPattern, AtTimezone }, { TimestampToEpochFields: ["At"] }).read(text);
  return typeof record!.At === "number" ? new Date(record!.At * 1000).toISOString().slice(0, 19) : record!.At;
}

Deno.test("FixedWidthParser takes the first mapper that fits, and passes over other lines", async () => {
  const mappers = [
    { Rule: { Kind: [1, 1], Expression: "Kind eq '#'" } },
    { Rule: { Expression: "Kind eq 'C'" }, City: { Name: [2, 5], Area: { Zip: [7, 4] } } },
    { Rule: { Expression: "Kind ne 'X'" }, Rest: [2, 9] },
  ];
  assertEquals(await parser(mappers).readAll("#note\r\nCOslo 0150\n \t\nXskip\nZ end"), [
    { City: { Name: "Oslo", Area: { Zip: "0150" } } },
    { Rest: "end" },
  ]);
  assertEquals(await parser(mappers).readAll(""), []);
});

Deno.test("FixedWidthParser joins pieces and tells empty from absent", async () => {
  const mapper = { Both: [1, 3, 4, 2], Blank: [6, 1, 6, 1], AtEnd: [8, 1], Past: [9, 1], Tail: [-2, 2], Body: [2, -3] };
  const common = { Past: null, Tail: "d", Body: "b c" };
  assertEquals(await parser(mapper).read("ab cd \n"), { ...common, Both: "ab cd", Blank: "", AtEnd: "" });
  assertEquals(await parser(mapper, { ConcateString: "/", EmptyAsUndef: 1 }).read("ab cd "), {
    ...common,
    Both: "ab/cd",
    Blank: null,
    AtEnd: null,
  });
});

Deno.test("FixedWidthParser counts bytes in bytes, and code points in text or with an encoding", async () => {
  const mapper = { V: [3, 2] };
  assertEquals(await parser(mapper).read(trickle("ñxyz")), { V: "xy" });
  assertEquals(await parser(mapper).read("ñ🙂yz"), { V: "yz" });
  assertEquals(await parser(mapper).read(ReadableStream.from(["ñx", "yz"])), { V: "yz" });
  assertEquals(await parser(mapper, { encoding: "utf-8" }).read(trickle("ñxyz")), { V: "yz" });
  assertEquals(await parser(mapper, { encoding: "latin1" }).read(Uint8Array.of(65, 66, 0xe9, 67)), { V: "éC" });
  const error = await assertRejects(() => parser(mapper).readAll(trickle("ok\nxñyz")), RecordError, '"encoding"');
  assertEquals([error.code, error.line, error.field], ["encoding", 2, "V"]);
});

Deno.test("FixedWidthParser.read keeps its place in each source", async () => {
  const text = "a\nb\nc\n";
  for (const source of [text, new Blob([text]), new TextEncoder().encode(text), trickle(text)]) {
    const letters = parser({ V: [1, 1] });
    assertEquals([await letters.read(source), await letters.read("z")], [{ V: "a" }, { V: "z" }]);
    letters.setStringMapper({ W: [1, 1] });
    assertEquals(await letters.readAll(source), [{ W: "b" }, { W: "c" }]);
    assertEquals([await letters.read(source), await letters.read(source)], [null, null]);
  }
});

Deno.test("FixedWidthParser shares a stream with other parsers, and releases it", async () => {
  const stream = trickle("ab\n".repeat(1000));
  const [first, second] = [parser({ A: [1, 1] }), parser({ B: [2, 1] })];
  assertEquals([await first.read(stream), await second.read(stream)], [{ A: "a" }, { B: "b" }]);
  await first.close(stream);
  assertEquals([stream.cancels, await second.read(stream)], [1, null]);
  assertEquals([await first.readAll("x"), await first.readAll("x")], [[{ A: "x" }], [{ A: "x" }]]);
});

Deno.test("FixedWidthParser has a getter and a setter for each option", async () => {
  const dates = parser({});
  const settings = () => [
    dates.getStringMapper(),
    dates.getConcateString(),
    dates.isEmptyUndef(),
    dates.getTimestampToEpochFields(),
    dates.getDefaultDatePattern(),
    dates.getDefaultTimezone(),
  ];
  assertEquals(settings(), [{}, " ", false, [], "%Y%m%d", "GMT"]);
  const mapper = { A: [1, 2, 4, 4], B: [1, 7], C: [3, 1] };
  dates.setStringMapper(mapper);
  dates.setConcateString("/");
  dates.setEmptyUndef(1);
  dates.addTimestampToEpochFields(["X"]);
  dates.setTimestampToEpochFields(["A"]);
  dates.addTimestampToEpochFields(["B", "A"]);
  dates.setDefaultDatePattern("%m/%Y");
  dates.setDefaultTimezone("-0100");
  assertThrows(() => dates.setDefaultTimezone("Moon/Base"), LayoutError, "DefaultTimezone");
  assertEquals(settings(), [mapper, "/", true, ["A", "B"], "%m/%Y", "-0100"]);
  assertEquals(await dates.read("01 1970"), { A: 3600, B: null, C: null });
});

Deno.test("FixedWidthParser reads dates as Strptime does", async () => {
  const cases: [text: string, pattern: string, zone: string | undefined, utc: string | null][] = [
    ["20240715", "%Y%m%d", "Europe/Oslo", "2024-07-14T22:00:00"],
    ["202479", "%Y%m%d", undefined, "2024-07-09T00:00:00"],
    ["2024 7 9", "%Y%m%d", undefined, "2024-07-09T00:00:00"],
    ["19550301", "%Y%m%d", undefined, "1955-03-01T00:00:00"],
    ["paid 7/4/99.", "%D", undefined, "1999-07-04T00:00:00"],
    ["on 4 JULY 2001", "%e %B %Y", undefined, "2001-07-04T00:00:00"],
    ["Wed Jul  4 09:08:07 2001", "%c", undefined, "2001-07-04T09:08:07"],
    ["2001-07-04 26 09:08:07.999", "%F %U %X.%3N", undefined, "2001-07-04T09:08:07"],
    ["994237687", "%s", "Asia/Tokyo", "2001-07-04T09:08:07"],
    ["2024-10-27 02:30", "%F %R", "Europe/Oslo", "2024-10-27T01:30:00"],
    ["13/04/2001", "%m/%d/%Y", undefined, null],
    ["7/4/2001", "%D", undefined, null],
    ["7/4/69", "%D", undefined, null],
    ["20230229", "%Y%m%d", undefined, null],
    ["0704", "%m%d", undefined, null],
  ];
  for (const [text, pattern, zone, utc] of cases) assertEquals(await epoch(text, pattern, zone), utc, text);
  await assertRejects(() => epoch("2024-03-31 02:30", "%F %R", "Europe/Oslo"), RecordError, "skipped");
  for (const pattern of ["%Q", "%Y %W", "YYYY"]) {
    await assertRejects(() => epoch("1", pattern), LayoutError, "AtPattern");
  }
});

Deno.test("FixedWidthParser refuses a broken mapper, and keeps any name", async () => {
  const cyclic: Record<string, unknown> = {};
  cyclic.Inner = cyclic;
  for (const mapper of [undefined, "A", { A: [0, 1] }, { A: ["x", 1] }, { Rule: {} }, { Rule: 1 }, cyclic]) {
    assertThrows(() => parser(mapper as never), LayoutError, "StringMapper");
  }
  const record = await parser(JSON.parse('{"__proto__":[1,1]}')).read("p");
  assertEquals(Object.entries(record!), [["__proto__", "p"]]);
});
