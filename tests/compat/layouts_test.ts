import { assertEquals, assertThrows } from "@std/assert";
import { defineLayout, LayoutError, parse, RecordError, stringify } from "../../mod.ts";
import {
  CsvDataIterator,
  FixedLengthDataIterator,
  FixedWidthParser,
  fromCsvSpec,
  fromFixedLengthSpec,
  fromStringMapper,
} from "../../src/compat/mod.ts";
import { assertCode, collect } from "./support.ts";

Deno.test("fromStringMapper reads as FixedWidthParser does, from JSON too", async () => {
  const StringMapper = { Id: [1, 2], In: { Both: [3, 2, 6, 2], At: [8, 6], AtPattern: "%y%m%d" }, Note: [14, 5] };
  const options = { ConcateString: "+", EmptyAsUndef: 1, TimestampToEpochFields: ["At"], DefaultTimezone: "+0100" };
  const text = "07ab-cd240229hello, and more\n08e -f \n";
  const records = await new FixedWidthParser({ StringMapper, ...options }).readAll(text);
  const layout = fromStringMapper(StringMapper, options);
  assertEquals(records[0], { Id: "07", In: { Both: "ab+cd", At: 1709161200 }, Note: "hello" });
  assertEquals(parse(text, layout), records);
  assertEquals(parse(text, defineLayout(JSON.parse(JSON.stringify(layout.spec)))), records);
  assertEquals(fromStringMapper({ StringMapper, ...options }).spec, layout.spec);
});

Deno.test("fromStringMapper chooses by rules, and reports a line that has none", () => {
  const layout = fromStringMapper([
    { Rule: { N: [1, 2], Expression: "N > 50" }, High: [1, 2] },
    { Rule: { Expression: "10 / N" }, Low: [1, 2] },
  ]);
  assertEquals(parse("99\n05\n", layout), [
    { type: "mapper1", record: { High: "99" } },
    { type: "mapper2", record: { Low: "05" } },
  ]);
  assertThrows(() => parse("xx\n", layout), RecordError, "no rule holds");
  assertThrows(() => parse("00\n", layout), RecordError, "divides by zero");
  assertThrows(() => fromStringMapper({ A: [-2, 1] }), LayoutError, "StringMapper.A");
});

Deno.test("fromFixedLengthSpec reads as the iterator does, and writes the same text", async () => {
  const spec = {
    long: { k: { length: 1, value: "A" }, at: { length: 13, type: "date", format: "DD.Mon.YYThh" } },
    short: { k: { length: 1, value: "A" }, n: { length: 8, type: "number", padding_char: "0" } },
    seven: { k: { length: 2, type: "int", value: 7, padding_char: "0" }, s: { length: 3, padding: "left" } },
    eight: { k: { length: 2, value: 8 }, s: { length: 1 } },
    bang: { s: { length: 3, regex: "!$" } },
  };
  const options = { timezone: "Europe/Oslo", number_format: "?,2" };
  const text = "A05.Mar.85T14 \nA-0012,50\n07  x\n081\nab!\n";
  const layout = fromFixedLengthSpec(spec, options);
  const rows = parse(text, layout);
  assertEquals(rows.map((row) => row.type), Object.keys(spec));
  assertEquals(rows, await collect(new FixedLengthDataIterator(text, spec, options)));
  assertEquals(stringify(rows, layout), text);
  assertEquals(parse("081\nab!\n", fromFixedLengthSpec({ eight: spec.eight, bang: spec.bang })), rows.slice(3));
  await assertCode(() => fromFixedLengthSpec({ t: { v: { length: 1, type: "bool" } } }), "FIELD-TYPE-ERROR");
});

Deno.test("fromCsvSpec reads as the iterator does", async () => {
  const fields = { n: { type: "int", header: "N", code: (n: number) => n * 2 }, ok: "bool", d: "*date" };
  const options = { header_names: true, separator: ";", number_format: ".,", date_format: "DD/MM/YYYY", fields };
  const text = "ok;N;d\nOn;1.000;02/03/2024\nno;2;\n";
  assertEquals(parse(text, fromCsvSpec(options)), await collect(new CsvDataIterator(text, options)));

  const spec = {
    a: { k: { value: 1 }, s: "string" },
    b: { k: { regex: "^1" }, s: "string", t: "*float" },
    c: { s: "int" },
  };
  const rows = await collect(new CsvDataIterator('01,"x\\"y"\n1,z,2.5\n1\n', spec, { extended_record: true }));
  assertEquals(rows.map((row) => row.type), ["a", "b", "c"]);
  assertEquals(parse('01,"x\\"y"\n1,z,2.5\n1\n', fromCsvSpec(spec)), rows);

  assertEquals(parse("title\n1\n", fromCsvSpec({ headers: ["a", "b"], header_lines: 1 })), [{ a: "1", b: null }]);
  assertEquals(parse("a\n1\n", fromCsvSpec({ header_names: true })), [{ a: "1" }]);
  await assertCode(() => fromCsvSpec({ header_names: true, header_lines: 2 }), "ABSTRACTCSVITERATOR-ERROR");
});

Deno.test("fromFixedLengthSpec keeps blank lines under ignore_empty: false", () => {
  const read = (options) => parse("ab\n\n  \ncd\n", fromFixedLengthSpec({ t: { s: { length: 2 } } }, options));
  assertEquals(read({ ignore_empty: false }).map(({ record }) => record.s), ["ab", "", "", "cd"]);
  assertEquals(read({ ignore_empty: true }).map(({ record }) => record.s), ["ab", "cd"]);
});

Deno.test("fromFixedLengthSpec takes no zeros from a date that fills its field", () => {
  const zeros = { type: "date", padding_char: "0" };
  const layout = fromFixedLengthSpec({
    t: { a: { ...zeros, length: 6, format: "DDMMYY", padding: "left" }, b: { ...zeros, length: 8 } },
  });
  const rows = [{ type: "t", record: { a: new Date("2020-02-01T00:00Z"), b: new Date("2024-01-30T00:00Z") } }];
  assertEquals(parse("01022020240130\n", layout), rows);
});
