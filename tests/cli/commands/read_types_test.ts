import { assertEquals, assertStringIncludes } from "@std/assert";
import { readXlsx } from "../../../src/xlsx/mod.ts";
import { openWorkbook } from "../../../src/xlsx/workbook.ts";
import { cliTest, jsonLines, PARTS } from "../run.ts";

const tagged = (tag, fields) => ({ match: [{ start: 1, equals: tag }], fields });
const ORDERS = {
  format: "fixed",
  keepBytes: true,
  order: "order:(head item*)+ note?",
  records: {
    note: tagged("N", { text: { start: 2, width: 4 } }),
    item: tagged("I", { sku: { start: 2, width: 4 }, price: { start: 7, width: 5, type: "decimal" } }),
    head: tagged("H", { due: { start: 2, width: 8, type: "date", pattern: "yyyyMMdd" } }),
  },
};
const FILES = {
  "l.json": ORDERS,
  "a.txt": "H20270131\nI0012x 1.50\nH20270201\nI=1.é -2.25\nI0013     3\n",
  "parts.json": PARTS,
  "parts.txt": "bolt  012\n",
};
const READ = "read a.txt -l l.json";

cliTest("read --type gives flat rows with their line and groups, in each text format", FILES, async (folder) => {
  const out = async (more) => (await folder.run(`${READ} --type item ${more}`)).out;
  const rows = [
    { _line: 2, _order: 1, sku: "0012", price: "1.50" },
    { _line: 4, _order: 2, sku: "=1.é", price: "-2.25" },
    { _line: 5, _order: 2, sku: "0013", price: "3" },
  ];
  assertEquals(jsonLines(await out("--to jsonl")), rows);
  assertEquals(JSON.parse(await out("--to json --limit 2")), rows.slice(0, 2));
  assertEquals(await out("--to csv -j 2"), "_line,_order,sku,price\n2,1,0012,1.50\n4,2,'=1.é,-2.25\n5,2,0013,3\n");
  assertEquals(await out("--to tsv --select price --limit 1"), "_line\t_order\tprice\n2\t1\t1.50\n");
  assertStringIncludes(await out("--to table"), "_line  _order  sku   price\n");
  assertEquals((await folder.run(`${READ} --type note --to csv`)).out, "_line,text\n");
});

cliTest("read -o folder/ writes a file for each type, and never over its input", FILES, async (folder) => {
  assertEquals((await folder.run(`${READ} -o out/`)).err, "");
  assertEquals(folder.text("out/head.csv"), "_line,_order,due\n1,1,2027-01-31\n3,2,2027-02-01\n");
  assertEquals(folder.text("out/note.csv"), "_line,text\n");
  await folder.run(`${READ} --to json --type head -o out`);
  assertEquals(JSON.parse(folder.text("out/head.json")).length, 2);
  await folder.run("read parts.txt -l parts.json -o out/");
  assertEquals(folder.text("out/records.csv"), "name,qty\nbolt,12\n");
  assertStringIncludes((await folder.run("read out/records.csv -o out/")).err, "as both FILE and --output");
  folder.save({ "bad.txt": "H20270131\nI0012 x\n" });
  assertEquals((await folder.run("read bad.txt -l l.json -o none/")).code, 1);
  assertEquals([...Deno.readDirSync(`${folder.path}/none`)], []);
});

cliTest("read writes CSV for a spreadsheet with a mark, semicolons and decimal commas", FILES, async (folder) => {
  const csv = `${READ} --type item --to csv --to-delimiter ;`;
  const { out, err } = await folder.run(`${csv} --bom --decimal-comma`);
  assertEquals([out, err], ["\ufeff_line;_order;sku;price\n2;1;0012;1,50\n4;2;'=1.é;-2,25\n5;2;0013;3\n", ""]);
  const offered = await folder.run(csv);
  assertStringIncludes(offered.out, "0012;1.50\n");
  assertStringIncludes(offered.err, "add --decimal-comma");
  assertStringIncludes((await folder.run(`${READ} --to csv --decimal-comma`)).out, 'item,,0012,"1,50",\n');
  const whole = await folder.run("read parts.txt parts.txt -l parts.json --to csv --bom --to-delimiter ; -j 2");
  assertEquals([whole.out, whole.err], ["\ufeffname;qty\nbolt;12\nbolt;12\n", ""]);
});

cliTest("read --to xlsx writes a sheet for each type that the file has", FILES, async (folder) => {
  const { bytes, code } = await folder.run(`${READ} --to xlsx`);
  const book = await openWorkbook(bytes);
  assertEquals([code, book.sheetNames], [0, ["head", "item"]]);
  const cells = async (sheet) => (await book.rows(sheet).next()).value[0].map(({ cells }) => cells);
  const [header, first, second] = await cells("item");
  // Text is a string, and any other cell an object.
  assertEquals([header, first[2], second[2], first[3].value], [
    ["_line", "_order", "sku", "price"],
    "0012",
    "=1.é",
    "1.5",
  ]);
  assertEquals((await cells("head"))[1][2].value, "2027-01-31");
  const untyped = await folder.run("read - --to xlsx", { stdin: "zip,n\n00501,2\n" });
  assertEquals(await readXlsx(untyped.bytes).toArray(), [{ zip: "00501", n: "2" }]);
  const long = await folder.run("read - --to xlsx -o long.xlsx", { stdin: `a,b\n1,2\n3,${"x".repeat(40_000)}\n` });
  assertStringIncludes(long.err, 'field "b" at line 3: expected at most 32767 characters');
  assertEquals([long.code, folder.names().includes("long.xlsx")], [1, false]);
  assertStringIncludes((await folder.run(`${READ} -o out.xlsx`)).err, "add --to xlsx");
});

cliTest("read says what to do about a wrong type or a stray option for spreadsheets", FILES, async (folder) => {
  const cases = {
    [`${READ} --type itme`]: 'Cannot find the record type "itme"; the nearest is "item"',
    "read parts.txt -l parts.json --type item --to csv": "the layout has only one",
    [`${READ} --bom`]: "Cannot use --bom without --to csv",
    [`${READ} --to xlsx -o out/`]: "name a file",
    [`${READ} --to csv --to-delimiter "`]: "delimiter",
    "read parts.txt --to csv --decimal-comma": '"flatrec infer" makes one',
  };
  for (const [args, message] of Object.entries(cases)) {
    const { code, out, err } = await folder.run(args);
    assertEquals([code, out], [2, ""], args);
    assertStringIncludes(err, message);
  }
});
