// Arrow is read back by apache-arrow. tests/warehouse has pyarrow, DuckDB, the databases and Spark.

import { assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { tableFromIPC } from "apache-arrow";
import { parquetMetadata, parquetReadObjects, snappyUncompress } from "hyparquet";
import fc from "fast-check";
import { RecordError, stringify } from "../../mod.ts";
import { toArrow } from "../../src/tables/arrow.ts";
import { toParquet } from "../../src/tables/parquet.ts";
import { snappy } from "../../src/tables/parquet/snappy.ts";
import { BATCH, cliTest, jsonLines, MAIN, PARTS } from "../cli/run.ts";

const bytesOf = (stream) => new Response(stream).bytes();
const arrowOf = async (...args) => tableFromIPC(await bytesOf(toArrow(...args)));
const parquetRows = (bytes) => parquetReadObjects({ file: bytes.slice().buffer });
const rowsOf = (table) => table.toArray().map((row) => ({ ...row }));
const csv = (field) => ({ format: "csv", fields: { a: field } });

Deno.test("a decimal has the precision and scale of its picture or width", async () => {
  for (
    const [field, expected] of [
      [{ width: 10, impliedDecimals: 2 }, "10e+2"],
      [{ width: 4, impliedDecimals: -3 }, "7e0"],
      [{ width: 6, storage: "packed", impliedDecimals: 2 }, "11e+2"],
      [{ width: 4, storage: "binary", impliedDecimals: 2 }, "10e+2"],
      [{ width: 9, picture: "$$,$$9.99" }, "6e+2"],
      [{ width: 5 }, "10e+5"],
      [{ width: 8, storage: "binary", sign: "none", type: "bigint" }, "20e0"],
    ]
  ) {
    const { schema } = await arrowOf([], {
      format: "fixed",
      unit: "byte",
      fields: { a: { type: "decimal", ...field } },
    });
    assertEquals(`${schema.fields[0].type}`, `Decimal[${expected}]`);
  }
});

Deno.test("a value that its column cannot hold is an error on its line", async () => {
  for (
    const [field, good, bad] of [
      [{ type: "decimal", decimals: 2 }, "1.5000", "1.005"],
      [{ type: "decimal" }, "0.000000000000000001", "0.0000000000000000001"],
      [{ type: "decimal" }, "9".repeat(20), "9".repeat(21)],
      [{ type: "bigint" }, "-9223372036854775808", "9223372036854775808"],
      [{ type: "datetime", as: "string" }, "9999-12-31T00:00:00.123456Z", "2024-01-01T00:00:00.1234567Z"],
      [{ decode: (text) => text === "x" ? 1 : text }, "a", "x"],
    ]
  ) {
    const text = [`a\n${good}\n${bad}\n${good}\n`];
    for (const convert of [toArrow, toParquet]) {
      await assertRejects(() => bytesOf(convert(text, csv(field))), RecordError, "line 3");
    }
    const lines = [];
    const table = await arrowOf(text, csv(field), { onError: ({ line }) => lines.push(line) });
    assertEquals([table.numRows, lines], [2, [3]]);
  }
});

Deno.test("where the scale is open, the error names the key that sets it", async () => {
  const text = ["a\n0.0031505986137366103\n2\n"];
  await assertRejects(() => bytesOf(toArrow(text, csv({ type: "decimal" }))), RecordError, '"decimals" gives it');
  const table = await arrowOf(text, csv({ type: "decimal", decimals: 20 }));
  assertEquals([...table.getChildAt(0)].map(String), ["315059861373661030", `2${"0".repeat(20)}`]);
});

Deno.test("days and times are exact, however far off", async () => {
  const stored = async (field, text) => (await arrowOf([`a\n${text}\n`], csv(field))).getChildAt(0).data[0].values[0];
  assertEquals(await stored({ type: "date" }, "0001-01-01"), -719162);
  assertEquals(await stored({ type: "datetime", as: "string" }, "9999-12-31T23:59:59.999999Z"), 253402300799999999n);
  assertEquals(await stored({ type: "datetime", as: "epoch" }, "1969-12-31T23:59:59.5Z"), -500000n);
  assertEquals(await stored({ type: "time", pattern: "HHmmssSSSSSSSSS" }, "000001000000007"), 1000000007n);
});

Deno.test("a row group's bounds leave out nulls and NaN, and sort text as its bytes", async () => {
  for (
    const [field, cells, expected] of [
      [{ type: "int" }, ["", "5", "", "", "9", "3", ""], [3n, 9n, 4n]],
      [{ type: "int" }, ["-5", "", `${-(2 ** 40)}`], [-(2n ** 40n), -5n, 1n]],
      [{ type: "int" }, ["", ""], [undefined, undefined, 2n]],
      [{ type: "float" }, ["0", "", "0"], [-0, 0, 1n]],
      [{ type: "float", decode: (value) => value || NaN }, ["0", "2.5", "1.5"], [1.5, 2.5, 0n]],
      [{ type: "float" }, ["", ""], [undefined, undefined, 2n]],
      [{}, ["é", "", "B", "z"], ["B", "é", 1n]],
      [{}, ["😀", "\uffee", "a"], ["a", "😀", 0n]],
    ]
  ) {
    const spec = { format: "csv", fields: { n: {}, a: { ...field, optional: true } } };
    const bytes = await bytesOf(toParquet([`n,a\n${cells.map((cell) => `1,${cell}\n`).join("")}`], spec));
    const found = parquetMetadata(bytes.buffer).row_groups[0].columns[1].meta_data.statistics;
    assertEquals([found.min_value, found.max_value, found.null_count], expected);
    assertEquals(Object.is(found.min_value, -0), Object.is(expected[0], -0));
  }
});

Deno.test("a row that is left out does not change which group the others are in", async () => {
  const of = (kind) => ({
    match: [{ column: 1, equals: kind }],
    fields: { kind: {}, a: { type: "decimal", decimals: 0 } },
  });
  const spec = {
    format: "csv",
    header: false,
    order: "batch:(head item+)+",
    records: { head: of("H"), item: of("I") },
  };
  const table = await arrowOf(["H,0\nI,1\nH,0\nI,1.5\nI,2\n"], spec, { type: "item", onError() {} });
  assertEquals(rowsOf(table).map((row) => [row._line, row._batch]), [[2n, 1n], [5n, 2n]]);
});

Deno.test("CSV without fields is text, and a file without rows is a table", async () => {
  assertEquals(rowsOf(await arrowOf(["a;b\n01;é\n"])), [{ a: "01", b: "é" }]);
  assertEquals(await parquetRows(await bytesOf(toParquet(["1,2\n3\n"], { format: "csv", header: false }))), [
    { column1: "1", column2: "2" },
    { column1: "3", column2: null },
  ]);
  assertEquals((await arrowOf(["a,b\n"], undefined, { format: "file" })).schema.fields.map(({ name }) => name), [
    "a",
    "b",
  ]);
  assertEquals(await parquetRows(await bytesOf(toParquet([], PARTS))), []);
});

Deno.test("Snappy gives its input back, and shrinks what repeats", () => {
  const piece = fc.tuple(fc.uint8Array({ maxLength: 400, size: "max" }), fc.constantFrom(1, 1, 2, 300));
  fc.assert(fc.property(fc.array(piece), (pieces) => {
    const input = Uint8Array.from(pieces.flatMap(([bytes, times]) => Array(times).fill([...bytes]).flat()));
    const output = new Uint8Array(input.length);
    snappyUncompress(snappy(input), output);
    assertEquals(output, input);
  }));
  assertEquals(snappy(new TextEncoder().encode("a line of text\n".repeat(1000))).length < 1000, true);
});

Deno.test("a long file keeps its values when texts stop repeating, with and without generated code", async () => {
  const numbers = [0, -1, 2 ** 31, -(2 ** 32), -(2 ** 32) - 1, Number.MAX_SAFE_INTEGER, Number.MIN_SAFE_INTEGER, null];
  const rows = Array.from({ length: 50_000 }, (_, n) => ({
    'a"]': n < 15_000 || n > 35_000 ? `the same text ${n % 3}` : `text ${n} é`,
    b: numbers[n % numbers.length],
  }));
  const spec = { format: "csv", fields: { 'a"]': {}, b: { type: "int", optional: true } } };
  const expected = rows.map((row) => ({ ...row, b: row.b === null ? null : BigInt(row.b) }));
  for (const jit of [true, false]) {
    assertEquals(await parquetRows(await bytesOf(toParquet([stringify(rows, spec)], spec, { jit }))), expected);
  }
});

const GROUPED = {
  ...BATCH,
  order: "batch:(head item* tail)+",
  records: { ...BATCH.records, tail: { match: BATCH.records.tail.match, fields: { sum: { start: 2, width: 4 } } } },
};
const BATCHES = "Hone  \nI  1\nI  2\nT   3\nHtwo  \nT   0\nHthree\nI  4\nT   4\n";

Deno.test("a record type's table has lines and groups", async () => {
  assertEquals(rowsOf(await arrowOf([BATCHES], GROUPED, { type: "item" })), [
    { _line: 2n, _batch: 1n, qty: 1n },
    { _line: 3n, _batch: 1n, qty: 2n },
    { _line: 8n, _batch: 3n, qty: 4n },
  ]);
  assertThrows(() => toArrow([], GROUPED), TypeError, '"head", "item" or "tail"');
  assertThrows(() => toParquet([], GROUPED, { type: "itme" }), TypeError, '"item"');
});

Deno.test("a stream reads only as far as it is taken, and closes its source", async () => {
  let [chunks, isClosed] = [0, false];
  function* endless() {
    try {
      for (; ++chunks;) yield "bolt   12\n".repeat(5000);
    } finally {
      isClosed = true;
    }
  }
  const reader = toParquet(endless(), PARTS).getReader();
  await reader.read();
  await reader.cancel();
  assertEquals([chunks < 20, isClosed], [true, true]);
});

// Deno finds the packages of an ES module only through a configuration.
const launcher = [Deno.execPath(), "run", "--quiet", "-RW", MAIN];
const many = Array.from(
  { length: 250_000 },
  (_, n) => n === 200_000 ? "I bad" : n % 5 ? `I${`${n % 1000}`.padStart(3)}` : "Htitle",
);
const files = {
  "b.txt": BATCHES,
  "b.json": GROUPED,
  "many.txt": `${many.join("\n")}\n`,
  "many.json": { format: "fixed", records: { head: BATCH.records.head, item: BATCH.records.item } },
  "spans.csv": `a,b\n${"1,x\n".repeat(400_000)}2,"y\nz"\n3,x\n`,
};

cliTest("writes a file for each record type, or none", files, async (folder) => {
  const names = (name) => [...Deno.readDirSync(`${folder.path}/${name}`)].map(({ name }) => name).sort();
  assertEquals((await folder.run("read b.txt -l b.json --to parquet -o out", { launcher })).code, 0);
  assertEquals(names("out"), ["head.parquet", "item.parquet", "tail.parquet"]);
  assertEquals((await parquetRows(Deno.readFileSync(`${folder.path}/out/head.parquet`)))[2], {
    _line: 7n,
    _batch: 3n,
    title: "three",
  });
  const failed = await folder.run("read many.txt -l many.json --to arrow -o none");
  assertEquals([failed.code, names("none")], [1, []]);
  assertStringIncludes((await folder.run("read b.txt -l b.json --to parquet -o a.parquet")).err, "--type");
});

cliTest("several files make one row group, and their groups go on counting", files, async (folder) => {
  const { bytes } = await folder.run("read b.txt b.txt -l b.json --type head --to parquet", { launcher });
  assertEquals((await parquetRows(bytes)).map((row) => row._batch), [1n, 2n, 3n, 4n, 5n, 6n]);
  assertEquals(parquetMetadata(bytes.slice().buffer).row_groups.length, 1);
});

cliTest("threads give one job's rows and rejects, in both formats and from several files", {
  "a.csv": `n,2020,t\n${
    Array.from({ length: 150_000 }, (_, n) => `${n},${n % 7},${n === 90_000 ? "1,2" : `text ${n}`}\n`).join("")
  }`,
  "b.csv": `t,n\n${"x,1\n".repeat(200)}`,
}, async (folder) => {
  for (const [to, rowsIn] of [["parquet", parquetRows], ["arrow", (bytes) => rowsOf(tableFromIPC(bytes))]]) {
    const read = async (jobs) => {
      await folder.run(`read a.csv b.csv --to ${to} -o out --rejects bad.jsonl --jobs ${jobs}`, { launcher });
      const rows = await rowsIn(Deno.readFileSync(`${folder.path}/out`));
      return {
        count: rows.length,
        rows: JSON.stringify(rows),
        some: [rows[149_998], rows.at(-1)],
        bad: folder.text("bad.jsonl"),
      };
    };
    const one = await read(1);
    assertEquals([one.count, one.some], [150_199, [{ n: "149999", 2020: "3", t: "text 149999" }, {
      n: "1",
      2020: null,
      t: "x",
    }]]);
    assertEquals(JSON.parse(one.bad).line, 90_002);
    assertEquals(await read(2), one);
  }
});

cliTest("gives the same table with --jobs, --range, --rejects, --select and --limit", files, async (folder) => {
  const read = async (args) => rowsOf(tableFromIPC((await folder.run(`read ${args} --to arrow`)).bytes));
  const items = "many.txt -l many.json --type item --rejects bad.jsonl";
  const all = await read(items);
  assertEquals([all.length, all.at(-1)], [200_000, { _line: 250_000n, qty: 999n }]);
  assertEquals(await read(`${items} --jobs 2`), all);
  assertEquals(jsonLines(folder.text("bad.jsonl")).map(({ line }) => line), [200_001]);
  assertEquals(
    (await read(`${items} --range :5000`)).length + (await read(`${items} --range 5000:`)).length,
    all.length,
  );
  assertEquals(await read(`${items} --limit 5`), all.slice(0, 5));
  const spanning = await read("spans.csv --jobs 2 --select b");
  assertEquals([spanning.length, spanning.at(-2)], [400_002, { b: "y\nz" }]);
});

cliTest("prints CREATE TABLE", {
  "pay.json": { format: "fixed", fields: { 'a"b': { width: 5, type: "decimal", impliedDecimals: 2 } } },
}, async (folder) => {
  assertEquals(
    (await folder.run("layout pay.json --to sql")).out,
    'CREATE TABLE "pay" (\n  "a""b" DECIMAL(5, 2)\n);\n',
  );
  assertStringIncludes((await folder.run("layout pay.json --to sql --dialect sqlite")).out, '"a""b" TEXT');
});

cliTest("a later file may lack a column that every object seems to have", {
  "a.csv": "n,constructor\n1,x\n",
  "b.csv": "n\n2\n",
}, async (folder) => {
  const table = tableFromIPC((await folder.run("read a.csv b.csv --to arrow")).bytes);
  assertEquals([...table.getChildAt(1)], ["x", null]);
});
