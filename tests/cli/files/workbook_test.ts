import { assertEquals, assertStringIncludes } from "@std/assert";
import { number, sheet, workbook } from "../../xlsx/support.ts";
import { cliTest, jsonLines, PARTS, WITH_CONFIG } from "../run.ts";

const STOCK = { format: "csv", fields: { name: {}, qty: { type: "int" } } };
const BOOK = workbook({
  May: sheet(["name", "qty"], ["bolt", number(12)], null, ["nut", number(7)]),
  June: sheet(["name", "qty"], ["a,\nb", "many"]),
});
const FILES = {
  "book.dat": BOOK,
  "old.xls": Uint8Array.from([0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1, 0, 0]),
  "stock.json": STOCK,
  "parts.json": PARTS,
  "stock.csv": "name,qty\nnut,007\nbolt,12\n",
};
const ROWS = [{ name: "bolt", qty: 12 }, { name: "nut", qty: 7 }];

cliTest("reads a workbook by its bytes, in every command", FILES, async (folder) => {
  const out = async (args, stdin) => (await folder.run(args, { ...WITH_CONFIG, stdin })).out;
  assertEquals(jsonLines(await out("read book.dat -l stock.json -j 2")), ROWS);
  assertEquals(jsonLines(await out("read - -l stock.json", BOOK)), ROWS);
  assertEquals(await out("read stock.csv book.dat --to csv"), "name,qty\nnut,007\nbolt,12\nbolt,12\nnut,7\n");
  assertEquals(await out("write book.dat -l parts.json"), "bolt   12\nnut     7\n");
  assertEquals(await out("check book.dat -l stock.json"), "book.dat: 2 good records, no errors\n");
  assertStringIncludes(await out("stats book.dat -l stock.json"), "sum        19\n");
  assertStringIncludes(await out("view book.dat --lines 4"), 'name  "nut"');
  assertEquals(JSON.parse(await out("infer book.dat")).fields, STOCK.fields);
  assertStringIncludes(await out("diff - stock.csv -l stock.json --key name --sheet May", BOOK), "0 added, 2 the same");
});

cliTest("check and view point at a sheet's bad cell", FILES, async (folder) => {
  const { code, out } = await folder.run("check book.dat -l stock.json --sheet June", WITH_CONFIG);
  assertEquals(code, 1);
  assertStringIncludes(out, "book.dat:2:2: value error\n");
  assertStringIncludes(out, '     2 | "a,␊b",many\n       |        ^\n');
  const viewed = await folder.run("view book.dat -l stock.json --sheet June", WITH_CONFIG);
  assertEquals(/^.*\^/m.exec(viewed.out)[0].length - 1, /^.*many/m.exec(viewed.out)[0].length - 4);
});

cliTest("says what an .xls file is, and what else is wrong with a workbook", FILES, async (folder) => {
  folder.save({ "cut.xlsx": BOOK.slice(0, 200) });
  const cases = [
    ...["read", "check", "write", "infer"].map((command) => [`${command} old.xls`, "an old .xls workbook", 1]),
    ["read book.dat --sheet Juni", 'Cannot find the sheet "Juni" in "book.dat"; the nearest is "June"', 2],
    ["read stock.csv --sheet May", 'Cannot use --sheet: "stock.csv" is no .xlsx workbook', 2],
    ["read book.dat -l parts.json", "give a CSV layout or none", 2],
    ["read book.dat --range 0:10", "Cannot use --range on a workbook", 2],
    ["read cut.xlsx", "damaged", 1],
  ];
  for (const [args, message, exitCode] of cases) {
    const { code, err } = await folder.run(args, WITH_CONFIG);
    assertStringIncludes(err, message);
    assertEquals(code, exitCode, args);
  }
});
