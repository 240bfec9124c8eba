import { assertEquals, assertInstanceOf } from "@std/assert";
import {
  FixedLengthDataIterator,
  FixedLengthDataWriter,
  type FixedLengthField,
  FixedLengthIterator,
  type FixedLengthOptions,
  type FixedLengthRule,
  FixedLengthWriter,
} from "../../../src/compat/mod.ts";
import { RecordError } from "../../../src/spec/errors.ts";
import { assertCode, byteSink, collect, trickle } from "../support.ts";

const NON_MATCHING = "FIXED-LENGTH-UTIL-NON-MATCHING-TYPE";
const SPEC = {
  head: { kind: { length: 1, value: "H" }, batch: { length: 3, type: "int", padding_char: "0" } },
  item: { kind: { length: 1, value: "I" }, name: { length: 4 } },
};
const TEXT = "H007\nInüt \n";
const ROWS = [{ type: "head", record: { kind: "H", batch: 7 } }, { type: "item", record: { kind: "I", name: "nüt" } }];

async function readOne(text: string, field: Partial<FixedLengthField>, options?: FixedLengthOptions) {
  const spec = { t: { v: { length: [...text].length, ...field } } };
  return (await collect(new FixedLengthDataIterator(text, spec, options)))[0]!.record.v;
}

function writeOne(v: unknown, field: FixedLengthField, options?: FixedLengthOptions): string {
  return new FixedLengthDataWriter({ t: { v: field } }, options).formatLine({ type: "t", record: { v } });
}

Deno.test("FixedLengthIterator steps through lines, and starts a string again", async () => {
  const lines = new FixedLengthDataIterator("H007\r\n\r\nInüt ", SPEC, { ignore_empty: true });
  await assertCode(() => lines.getValue(), "INVALID-ITERATOR");
  assertEquals([await lines.next(), await lines.next(), lines.valid()], [true, true, true]);
  assertEquals([lines.index(), lines.getLine(), lines.getValue()], [3, "Inüt ", ROWS[1]]);
  assertEquals([await lines.next(), lines.valid(), lines.index()], [false, false, 0]);
  assertEquals([await collect(lines), await collect(lines)], [ROWS, ROWS]);
  assertEquals(Object.keys(lines.getRecordType()), ["type", "record"]);
});

Deno.test("FixedLengthIterator reads a stream once, and cancels it on break or error", async () => {
  const once = new FixedLengthIterator(trickle(TEXT), SPEC);
  assertEquals([await collect(once), await collect(once)], [ROWS, []]);
  const [left, failed] = [trickle(TEXT.repeat(500)), trickle("?\n" + TEXT.repeat(500))];
  for await (const _ of new FixedLengthIterator(left, SPEC)) break;
  await assertCode(() => collect(new FixedLengthIterator(failed, SPEC)), NON_MATCHING);
  assertEquals([left.cancels, failed.cancels], [1, 1]);
});

Deno.test("FixedLengthIterator tries rules of the line's length, other rules, and then lengths", async () => {
  const spec = {
    wide: { k: { length: 2, value: 5 }, s: { length: 4 } },
    narrow: { k: { length: 2, value: 5 }, s: { length: 1 } },
    marked: { a: { length: 1 }, b: { length: 1, regex: "(?i)[[:digit:]]x\\z" } },
    plain: { a: { length: 1 }, s: { length: 3 } },
  };
  const typesOf = async (text: string) => (await collect(new FixedLengthDataIterator(text, spec))).map((r) => r.type);
  assertEquals(await typesOf("05a\n05ab\nabc1X\n🙂bcd\nabé"), ["narrow", "wide", "marked", "plain", "plain"]);
  for (const text of ["éab", "abcde", "abcd\n\n"]) await assertCode(() => typesOf(text), NON_MATCHING);
});

Deno.test("FixedLengthIterator calls its hooks, once a line", async () => {
  const calls: unknown[] = [];
  class Hooked extends FixedLengthDataIterator {
    override identifyType(line: string) {
      return line === "lost" ? "nowhere" : super.identifyType(line);
    }
    override identifyTypeImpl(line: string) {
      return line.startsWith("*") ? "item" : super.identifyTypeImpl(line);
    }
    override identifyRecord(rules: readonly FixedLengthRule[], line: string) {
      return super.identifyRecord(rules, line.toUpperCase());
    }
    override checkTransition(previous: string | null, current: string) {
      calls.push([previous, current]);
      return previous !== current;
    }
    override transform(text: string, field: FixedLengthField & { name: string }) {
      return field.name === "name" ? `<${text}>` : super.transform(text, field);
    }
  }
  const lines = new Hooked("h001\n*ab  \nIcd  \nlost", SPEC);
  await lines.next();
  assertEquals([lines.getValue().record.batch, lines.getValue().type], [1, "head"]);
  await lines.next();
  assertEquals(lines.getValue().record.name, "<ab  >");
  assertEquals(calls, [[null, "head"], ["head", "item"]]);
  await lines.next();
  await assertCode(() => lines.getValue(), "FIXED-LENGTH-UTIL-INVALID-TRANSITION", 'after "item"');
  await lines.next();
  await assertCode(() => lines.getValue(), NON_MATCHING, '"nowhere"');
});

Deno.test("FixedLengthIterator converts values", async () => {
  const cases: [string, Partial<FixedLengthField>, unknown][] = [
    ["   ", { type: "int" }, 0],
    ["9007199254740993", { type: "int" }, 9007199254740993n],
    [" 1.5e2", { type: "float" }, 150],
    ["-12.345.678.901.234.567,10", { type: "number", format: ".," }, "-12345678901234567.10"],
    ["25e-3", { type: "number" }, "0.025"],
    ["a\tb  ", { tab2space: 2 }, "a  b"],
    ["a\tb", { tab2space: 2, truncate: true }, "a  "],
    ["31dec99", { type: "date", format: "ddMONYY" }, new Date("2099-12-31T00:00Z")],
    ["2024 1405.250 rest", { type: "date", format: "YYYY hhmm.sss" }, new Date("2024-01-01T14:05:00.250Z")],
    ["2024 02:05 PM", { type: "date", format: "YYYY hh:mm P" }, new Date("2024-01-01T14:05Z")],
    ["2024 09-02:00", { type: "date", format: "YYYY HHZ" }, new Date("2024-01-01T11:00Z")],
    ["20240601120000", { type: "date", timezone: -3600 }, new Date("2024-06-01T13:00Z")],
    ["2024-06-01T12:00:00+02:00 ", { type: "date", timezone: "Asia/Tokyo" }, new Date("2024-06-01T10:00Z")],
  ];
  for (const [text, field, value] of cases) assertEquals(await readOne(text, field), value, text);
  assertEquals(await readOne("1 000,5", { type: "float" }, { number_format: " ," }), 1000.5);
});

Deno.test("FixedLengthIterator refuses bad values, and says where they are", async () => {
  const error = await assertCode(() => collect(new FixedLengthDataIterator("H001\nH1x2", SPEC)), "FIELD-VALUE-ERROR");
  assertInstanceOf(error, RecordError);
  assertEquals([error.line, error.column, error.recordType, error.field, error.text], [2, 2, "head", "batch", "H1x2"]);
  await assertCode(() => readOne("1.5", { type: "float", format: ".," }), "FIELD-VALUE-ERROR");
  await assertCode(() => readOne("1", { type: "*int" }), "FIELD-TYPE-ERROR");
  for (const [text, format] of [["20241301", "YYYYMMDD"], ["2024", "YYYYMM"], ["5/3/2024", "D/M/YYYY"], ["4", "Y"]]) {
    await assertCode(() => readOne(text!, { type: "date", format: format! }), "INVALID-DATE");
  }
});

Deno.test("FixedLengthUtil checks specs and options", async () => {
  const moved = { a: { length: 1 }, 7: { length: 2 } };
  for (const t of [1, { v: {} }, { v: { length: 0 } }, { v: { length: 1, regex: "(" } }, moved]) {
    await assertCode(() => new FixedLengthIterator("", { t } as never), "FIXED-LENGTH-UTIL-INVALID-SPEC");
  }
  const pinned = new Map([["a", { length: 1 }], ["7", { length: 2 }]]);
  assertEquals((await collect(new FixedLengthIterator("xyz", { t: pinned })))[0]!.record, { a: "x", 7: "yz" });
  for (const options of [{ eol: ";" }, { tab2space: -1 }, { timezone: "Nowhere" }, { encoding: "?" }]) {
    await assertCode(() => new FixedLengthIterator("", SPEC, options), "RECORD-ITERATOR-ERROR");
    await assertCode(() => new FixedLengthDataWriter(SPEC, options), "RECORD-WRITER-ERROR");
  }
  await assertCode(() => writeOne("", { length: 1, padding_char: "ab" }), "FIXED-LENGTH-UTIL-PADDING-ERROR");
});

Deno.test("FixedLengthDataWriter writes a record, a list or an iterator", async () => {
  const writer = new FixedLengthDataWriter(SPEC);
  assertEquals(writer.write({ type: "head", record: { batch: 7 } }), "H007\n");
  assertEquals([writer.write(ROWS), writer.write(ROWS.values())], [TEXT, TEXT]);
  assertEquals(await writer.write(new FixedLengthDataIterator(TEXT, SPEC)), TEXT);
  await assertCode(() => writer.write({ type: "head", record: {} }), "INVALID-LINE-DATA");
  await assertCode(() => writer.write({ type: "constructor", record: { a: 1 } }), "INVALID-RECORD");
  assertEquals(writer.linesCount(), 7);
});

Deno.test("FixedLengthDataWriter pads, formats and refuses values", async () => {
  const cases: [unknown, FixedLengthField, string][] = [
    [null, { length: 3, type: "float", format: ".,2", padding_char: "*" }, "***"],
    [null, { length: 2, default: 5 }, "5 "],
    [-5, { length: 4, type: "int", padding: "left", padding_char: "0" }, "-005"],
    [2 / 3, { length: 12, type: "float" }, " 0.666666667"],
    [0.00002, { length: 5, type: "float" }, "2e-05"],
    [1234567890.25, { length: 13, type: "float" }, "1234567890.25"],
    ["-12345678901234567.895", { length: 21, type: "number", format: "?,2" }, "-12345678901234567,90"],
    [1000.25, { length: 8, type: "float", format: ".," }, "1.000,25"],
    [12.345, { length: 4, type: "float", truncate: true }, "12.3"],
    ["🙂\tb", { length: 3, tab2space: 0 }, "🙂b "],
  ];
  for (const [value, field, text] of cases) assertEquals(writeOne(value, field), text);
  for (const [value, type] of [[12345, "int"], [1.5, "int"], [NaN, "float"], ["a\nb", "string"], [{}, "string"]]) {
    const write = () => writeOne(value, { length: 4, type: type as string }, { truncate: true });
    await assertCode(write, "FIELD-INPUT-ERROR", 'field "v" of "t" at line 1');
  }
});

Deno.test("FixedLengthDataWriter knows every token of Qore's masks", () => {
  const masks = {
    "YYYY YY MM M DD D DN Dn": "2021 21 01 1 03 3 003 3",
    "Month MONTH Mon MON Day DAY Dy DY": "January JANUARY Jan JAN Sunday SUNDAY Sun SUN",
    "HH H hh h P p mm m SS S": "16 16 04 4 PM pm 05 5 06 6",
    "ms uu u us xx x y": "070 070 70 070000 070000 70000 07",
    "z Z IF": "CET +01:00 2021-01-03T16:05:06.07+01:00",
    "I IY Iy IW Iw ID Id T'%": "2020-W53-7 2020 2020 53 53 7 7 T'%",
  };
  for (const [format, text] of Object.entries(masks)) {
    const field = { length: text.length, type: "date", format, timezone: "Europe/Oslo" };
    assertEquals(writeOne(new Date("2021-01-03T15:05:06.070Z"), field), text);
  }
});

Deno.test("FixedLengthWriter writes in the order of its calls, up to a refused record", async () => {
  class HeadFirst extends FixedLengthWriter {
    override checkTransition(previous: string | null, current: string) {
      return (previous === null) === (current === "head");
    }
  }
  const sink = byteSink();
  const writer = new HeadFirst(sink.stream, SPEC, { encoding: "latin1", eol: "\r" });
  await Promise.all([writer.write(new FixedLengthIterator(trickle("H001"), SPEC)), writer.write(ROWS[1]!)]);
  await assertCode(() => writer.write(ROWS.toReversed()), "RECORD-TRANSITION-ERROR");
  await assertCode(() => writer.write({ type: "item", record: { name: "Ω" } }), "FIELD-INPUT-ERROR", '"Ω"');
  await writer.close();
  assertEquals([String.fromCharCode(...sink.bytes), writer.linesCount(), sink.closed], [
    "H001\rInüt \rInüt \r",
    3,
    true,
  ]);
});

Deno.test("FixedLengthIterator takes an encoding before its spec", async () => {
  const spec = { t: { s: { length: 1 } } };
  const open = (...settings) => collect(new FixedLengthIterator(new Blob([Uint8Array.of(0xe9, 10, 10)]), ...settings));
  const expected = [{ type: "t", record: { s: "é" } }];
  assertEquals(await open("ISO-8859-1", spec, { ignore_empty: true, encoding: "UTF-8" }), expected);
  assertEquals(await open(undefined, spec, { ignore_empty: true, encoding: "latin1" }), expected);
  await assertCode(() => open("ISO-8859-1", spec), "FIXED-LENGTH-UTIL-NON-MATCHING-TYPE", "line 2");
});
