import { assertEquals, assertInstanceOf } from "@std/assert";
import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { parse } from "../../../mod.ts";
import {
  type CsvArguments,
  CsvDataIterator,
  CsvIterator,
  type CsvIteratorOptions,
  type CsvRow,
  CsvStringWriter,
  csvutilSetGlobalCompatForceEmptyString,
  CsvWriter,
  type CsvWriterOptions,
  FixedLengthDataIterator,
  fromCsvSpec,
} from "../../../src/compat/mod.ts";
import { RecordError } from "../../../src/spec/errors.ts";
import { assertCode, byteSink, collect, trickle } from "../support.ts";

const READER_ERROR = "ABSTRACTCSVITERATOR-ERROR";
const SPEC = {
  open: { kind: { type: "int", value: 1, default: 1 }, title: "string" },
  sale: { amount: { type: "number", index: 1 }, kind: { type: "string", regex: "^S", index: 0 } },
  close: { count: "int" },
};

function read(text: string, ...settings: CsvArguments<CsvIteratorOptions>) {
  return collect(new CsvDataIterator(text, ...settings));
}

function write(rows: CsvRow[], ...settings: CsvArguments<CsvWriterOptions>): string {
  return new CsvStringWriter(...settings).write(rows);
}

Deno.test("CsvIterator shows the current record in every way, and starts a string again", async () => {
  const options = { separator: ";", "header-names": true, header_lines: 2, tolwr: true, fields: { Qty: "int" } };
  const rows = new CsvDataIterator('Name;QTY;Index\n-;kg;-\n\n"a\r\nb"; 4 ;x\nc;5;y\n', options);
  assertEquals([rows.getHeaders(), rows.getSeparator(), rows.getQuote()], [["Qty"], ";", '"']);
  await assertCode(() => rows.getRecordList(), "INVALID-ITERATOR");
  await rows.peek();
  assertEquals([rows.getHeaders(), rows.getInfo().read_ahead], [["name", "qty", "index"], true]);
  assertEquals([await rows.next(), rows.index(), rows.lineNumber()], [true, 1, 4]);
  assertEquals(rows.getRecord(true), { type: "<single>", record: { name: "a\nb", Qty: 4, index: "x" } });
  assertEquals([rows.getRecordList(), rows.getRawLineValues()], [["a\nb", 4, "x"], ["a\nb", "4", "x"]]);
  assertEquals([rows.name, rows.getField("index"), rows.getRecordType().Qty], ["a\nb", "x", {
    name: "Qty",
    type: "int",
  }]);
  await assertCode(() => rows.colour, "ABSTRACTCSVITERATOR-FIELD-ERROR");
  assertEquals(await Promise.resolve(rows) === rows, true);
  assertEquals([Deno.inspect(rows), JSON.stringify(rows)], ["CsvDataIterator { line: 4 }", "{}"]);
  assertEquals([await rows.next(), rows.getRawLine(), rows.index(), rows.lineNumber()], [true, "c;5;y", 2, 6]);
  assertEquals([await rows.next(), rows.valid(), rows.index()], [false, false, 0]);
  assertEquals((await collect(rows)).map((row) => row.Qty), [4, 5]);
});

Deno.test("CsvIterator splits as CsvUtil means to", async () => {
  const cases: [string, CsvIteratorOptions, unknown[]][] = [
    ['\ufeff" a ", b ,"""",c\\d,"e\\"f",', {}, [" a ", "b", '"', "c\\d", 'e"f', null]],
    [" a\t| b", { separator: "|", ignore_whitespace: false }, [" a\t", " b"]],
    ['"a","b"', { quote: "" }, ['"a"', '"b"']],
    ['"open\nskip\na,b', { header_lines: 2 }, ["a", "b"]],
    ["a::b\nc<>", { separator: "::", eol: "<>" }, ["a", "b\nc"]],
    [" ,\n", {}, [null, null]],
  ];
  for (const [text, options, cells] of cases) {
    assertEquals((await collect(new CsvIterator(trickle(text), options))).map(Object.values), [cells], text);
  }
  const error = await assertCode(() => read('a\n"b'), "SPLIT-ERROR");
  assertInstanceOf(error, RecordError);
  assertEquals(error.line, 2);
});

Deno.test("CsvIterator converts values and runs each callback once", async () => {
  const seen: unknown[] = [];
  const fields = {
    i: "int",
    n: "number",
    b: "bool",
    d: { type: "date", timezone: "Asia/Tokyo" },
    e: { type: "*date", code: (value: unknown) => seen.push(value) },
  };
  const rows = new CsvDataIterator("3,0;1.000,10;Enable;1/2/2024\n3,0;1;x;01/02/2024;", {
    fields,
    separator: ";",
    number_format: ".,",
    "date-format": "DD/MM/YYYY",
  });
  await rows.next();
  await assertCode(() => rows.getValue(), "INVALID-DATE", 'field "d" at line 1');
  await rows.next();
  assertEquals([rows.getValue(), rows.e], [{ i: 3, n: "1", b: false, d: new Date("2024-01-31T15:00Z"), e: 1 }, 1]);
  assertEquals(seen, [null]);
  assertEquals(await read(" yes ", { ignore_whitespace: false, fields: { b: "bool" } }), [{ b: true }]);
  for (const text of ["1-", "1 2", "(1)", "0x1"]) {
    await assertCode(() => read(text, { fields: { v: "float" } }), "FIELD-VALUE-ERROR");
  }
});

Deno.test("CsvIterator follows the global compat_force_empty_string", async () => {
  csvutilSetGlobalCompatForceEmptyString(true);
  const rows = read(",x", { headers: ["a", "b"] });
  csvutilSetGlobalCompatForceEmptyString(false);
  assertEquals(await rows, [{ a: "", b: "x" }]);
});

Deno.test("CsvIterator tells record types by rules and counts", async () => {
  assertEquals(await read("01,May\nS1,2.50,\n2\n?,?", SPEC, { extended_record: true }), [
    { type: "open", record: { kind: 1, title: "May" } },
    { type: "sale", record: { amount: "2.50", kind: "S1" } },
    { type: "close", record: { count: 2 } },
    { type: "<unknown>", record: { 0: "?", 1: "?" } },
  ]);
  for (const text of ["?,?", "1,2,3"]) await assertCode(() => read(text, SPEC, { verify_columns: true }), READER_ERROR);
});

Deno.test("CsvIterator calls its hooks", async () => {
  class Hooked extends CsvDataIterator {
    declare calls?: number;
    override identifyType(cells: string[]) {
      this.calls = (this.calls ?? 0) + 1;
      return super.identifyType(cells);
    }
    override identifyTypeImpl(cells: string[]) {
      return cells.length === 3 ? cells[2] : super.identifyTypeImpl(cells);
    }
  }
  const rows = new Hooked("7,a,open\n3", SPEC, {});
  assertEquals([await collect(rows), rows.calls], [[{ kind: 7, title: "a" }, { count: 3 }], 2]);
  await assertCode(() => collect(new Hooked("7,a,other", SPEC, {})), READER_ERROR, '"other"');
});

Deno.test("CsvIterator refuses bad options and headers", async () => {
  const settings = [
    [{ extended_record: true }],
    [{ separator: 1 }],
    [{ separator: "\n" }],
    [{ quote: "''" }],
    [{ quote: "''", separator: "::" }],
    [{ header_names: true, headers: ["a"] }],
    [{ headers: ["a", "a"] }],
    [{ fields: { a: {} } }],
    [{ fields: { a: { index: 0 } } }],
    [{ fields: { a: "int", 1: "int" } }],
    [SPEC, { header_names: true }],
    [SPEC, { fields: {} }],
    [{ t: { a: { index: 1 } } }, {}],
  ];
  for (const one of settings) await assertCode(() => new CsvIterator("", ...one as [never]), READER_ERROR);
  const stream = trickle("a,a\n" + "1,2\n".repeat(1000));
  const rows = new CsvIterator(stream, { header_names: true });
  await assertCode(() => rows.next(), READER_ERROR, 'two columns for "a"');
  assertEquals([stream.cancels, await rows.next()], [1, false]);
  const [row] = await read("__proto__,b,\n1,2,", { header_names: true });
  assertEquals(Object.entries(row!), [["__proto__", "1"], ["b", "2"]]);
});

Deno.test("CsvStringWriter quotes what would not read back", async () => {
  const cells = ["a,b", 'c"d', "e\nf", "=1+1", null, 1.5, 2n ** 64n, true];
  assertEquals(write([cells]), '"a,b","c\\"d","e\nf",=1+1,,1.5,18446744073709551616,1\n');
  assertEquals(write([["it's", null]], { quote: "'", quote_escape: "'", "optimal-quotes": false }), "'it''s',''\n");
  await assertCode(() => write([["a,\\"]]), "CSVSTRINGWRITER-ERROR", '"quote_escape"');
  await assertCode(() => write([["a,b"]], { quote: "" }), "CSVSTRINGWRITER-ERROR");
});

Deno.test("CsvStringWriter arranges, checks and formats columns", async () => {
  const fields = { n: { type: "number", header: "Sum" }, d: { type: "*date", timezone: 3600 }, b: "*bool" };
  const record = { n: "1234.565", d: new Date("2024-02-01T13:00Z"), b: true, extra: 1 };
  assertEquals(
    write([record, { n: 1 }], { fields, number_format: "?.2" }),
    "Sum,d,b\n1234.57,01/02/2024 14:00:00,true\n1.00,,\n",
  );
  assertEquals(write([[1, "x"]], { fields: { b: "int" }, headers: ["a", "b"], header_reorder: false }), "a,b\nx,1\n");
  assertEquals(write([{ k: 1, z: 2 }], { datamap: { k: "Key" } }), "Key\n1\n");
  assertEquals(write([], { headers: ["a"] }), "a\n");
  for (const row of [{ n: "1,5" }, { n: 1, b: 1 }, { n: 1, d: new Date(NaN) }, [1, null, null, {}], 5]) {
    await assertCode(() => write([row as CsvRow], { fields }), "CSVSTRINGWRITER-ERROR", "at line 1");
  }
  for (const options of [{ eol: "~" }, { tolwr: true }, { block: 0 }, { datamap: { a: 1 } }]) {
    await assertCode(() => write([], options as never), "CSVSTRINGWRITER-ERROR");
  }
});

Deno.test("CsvStringWriter writes several record types, from an iterator too", async () => {
  const writer = new CsvStringWriter(SPEC, { write_headers: false });
  writer.writeLine("open", { title: "May" });
  writer.writeLine("sale", ["2.50", "S1"]);
  const text = await writer.write(new CsvDataIterator("2", SPEC, { extended_record: true }));
  assertEquals([text, writer.getContent()], ["1,May\nS1,2.50\n2\n", text]);
  await assertCode(() => writer.writeLine("other", [1]), "CSVSTRINGWRITER-ERROR", '"other"');
});

Deno.test("CsvWriter writes to a stream, and reports its failure", async () => {
  const sink = byteSink();
  const writer = new CsvWriter(sink.stream, { headers: ["é"], verify_columns: true, eol: "\r\n" });
  await writer.writeLine([1]);
  await assertCode(() => writer.write([[2], [3, 4]]), "CSVSTREAMWRITER-ERROR", "at line 3");
  assertEquals([sink.text(), sink.stream.locked], ["é\r\n1\r\n2\r\n", false]);
  const full = new WritableStream({
    write: () => Promise.reject(Object.assign(new Error("full"), { code: "ENOSPC" })),
  });
  await assertCode(() => new CsvWriter(full, { headers: ["a"] }).writeLine([1]), "ENOSPC");
});

Deno.test("a number that an iterator read is written in the number format, and text is left alone", async () => {
  const format = { separator: ";", number_format: ".,", write_headers: false };
  const fields = { n: "number", s: "string", m: "*number" };
  const text = "1,250;1.250;\n-1.234,50;2.5;7\n";
  const open = () => new CsvDataIterator(text, { separator: ";", number_format: ".,", fields });
  for (const options of [format, { ...format, headers: ["n", "s", "m"] }, { ...format, fields }]) {
    assertEquals(await new CsvStringWriter(options).write(open()), text);
    assertEquals(write(await collect(open()), options), text);
  }
  const rows = open();
  await rows.next();
  const changed = Object.assign(rows.getValue(), { n: "2.500" });
  assertEquals(
    write([rows.getRecordList(), rows.getRecord(true), changed], format),
    "1,250;1.250;\n".repeat(2) + "2,500;1.250;\n",
  );
  assertEquals(write([rows.getValue()], { write_headers: false }), "1.250,1.250,\n");
  assertEquals(write([["1.250"], ["1.5e3"]], { ...format, fields: { f: "float" } }), "1,250\n1.500\n");

  const fixed = new FixedLengthDataIterator("1.2501.250", {
    t: { n: { length: 5, type: "number" }, s: { length: 5 } },
  });
  assertEquals(await new CsvStringWriter(format).write(fixed), "1,250;1.250\n");
});

Deno.test("CsvIterator takes a column's number as a key of fields", async () => {
  assertEquals(await read("7,1,2", { fields: { 1: "int" } }), [{ 1: 1 }]);
  assertEquals(await read("7,1,2\n8", { fields: { 2: "*int", 0: "string" } }), [{ 0: "7", 2: 2 }, { 0: "8", 2: null }]);
  assertEquals(await read("7,1", { fields: new Map([["1", "int"], ["0", "string"]]), verify_columns: true }), [{
    0: "7",
    1: 1,
  }]);
  assertEquals(await read(",".repeat(1500) + "3", { fields: { 1500: "int" } }), [{ 1500: 3 }]);
  assertEquals(await read("5,6", { fields: { 2023: "int", 2024: "int" } }), [{ 2023: 5, 2024: 6 }]);
  assertEquals(await read("1,0\n5,6", { header_names: true, fields: { 1: "int" } }), [{ 0: "6", 1: 5 }]);
  assertEquals(parse("7,1,2", fromCsvSpec({ fields: { 1: "int" } })), [{ 1: 1 }]);
});

Deno.test("CsvIterator has no field without a current record", async () => {
  const named = new CsvDataIterator("part\nbolt", { header_names: true });
  await assertCode(() => named.part, "INVALID-ITERATOR");
  await assertCode(() => new CsvDataIterator("bolt", { headers: ["part"] }).part, "INVALID-ITERATOR");
  await assertCode(() => new CsvDataIterator("bolt")[0], "INVALID-ITERATOR");
  const rows = [];
  await pipeline(named, new Writable({ objectMode: true, write: (row, _, done) => (rows.push(row), done()) }));
  assertEquals(rows, [{ part: "bolt" }]);
  await assertCode(() => named.part, "INVALID-ITERATOR");
});

Deno.test("CsvIterator takes an encoding before its options", async () => {
  const open = (...settings) => collect(new CsvIterator(new Blob([Uint8Array.of(0xe9)]).stream(), ...settings));
  assertEquals(await open("ISO-8859-1"), [{ 0: "é" }]);
  assertEquals(await open("ISO-8859-1", { headers: ["a"], encoding: "UTF-8" }), [{ a: "é" }]);
  assertEquals(await open("ISO-8859-1", { t: { a: "string" } }, {}), [{ a: "é" }]);
  assertEquals(await open(undefined, { t: { a: "string" } }, { encoding: "latin1" }), [{ a: "é" }]);
  await assertCode(() => open("none"), READER_ERROR, "encoding");
});

Deno.test("CsvIterator refuses a four-digit year where the mask ends in YY", async () => {
  const options = { fields: { d: { type: "date", format: "DD.MM.YY" } } };
  await assertCode(() => read("31.01.2024", options), "INVALID-DATE");
  assertEquals(await read("31.01.20 13:05", options), [{ d: new Date("2020-01-31T00:00Z") }]);
});
