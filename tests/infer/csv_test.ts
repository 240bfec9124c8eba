import { assertEquals } from "@std/assert";
import { assertNoted, inferAndRead, lines } from "./support.ts";

const ROWS = [{ id: 1, name: "Ann" }, { id: 22, name: "Bo" }];

/** A file that holds ROWS, and keys that its layout must have. */
const SAME_ROWS: Record<string, [string, object]> = {
  "commas": ["id,name\n1,Ann\n22,Bo\n", { delimiter: ",", header: true }],
  "semicolons and CRLF": ["id;name\r\n1;Ann\r\n22;Bo\r\n\x1a", { delimiter: ";" }],
  "tabs and CR": ["id\tname\r1\tAnn\r22\tBo", { delimiter: "\t" }],
  "bars": ["id|name\n1|Ann\n22|Bo\n", { delimiter: "|" }],
  "double bars": ["id||name\n1||Ann\n22||Bo\n", { delimiter: "||" }],
  "tildes": ["id~name\n1~Ann\n22~Bo\n", { delimiter: "~" }],
  "colons": ["id:name\n1:Ann\n22:Bo\n", { delimiter: ":" }],
  "single spaces": ["id name\n1 Ann\n22 Bo\n", { delimiter: " " }],
  "a sep= line": ["sep=!\nid!name\n1!Ann\n22!Bo\n", { delimiter: "!" }],
  "single quotes": ["'id','name'\n1,'Ann'\n22,'Bo'\n", { quote: "'" }],
  "padded cells": ["id , name\n 1 , Ann\n22 , Bo\n", { delimiter: "," }],
  "title lines": ["Staff list\nAs of today\n\nid,name\n1,Ann\n22,Bo\n", { skipLines: 3 }],
  "thirty lines of remarks": ["# a, b, c\n".repeat(30) + "id,name\n1,Ann\n22,Bo\n", { skipLines: 30 }],
  "remarks among the rows": ["id,name\n1,Ann\n# gone\n22,Bo\n", { comment: "#" }],
  "trailing delimiters": ["id,name,\n1,Ann,\n,,\n22,Bo,\n", { delimiter: "," }],
  "a row count": ["id,name\n1,Ann\n22,Bo\n\n(2 rows affected)\n\n", { skipTrailingLines: 1 }],
  "a Markdown table": ["| id | name |\n|---:|------|\n|  1 | Ann  |\n| 22 | Bo   |\n", { delimiter: "|" }],
  "a psql table": [" id | name\n----+------\n  1 | Ann\n 22 | Bo\n(2 rows)\n\n", { delimiter: "|" }],
  "a MySQL table": [
    "+----+------+\n| id | name |\n+----+------+\n|  1 | Ann  |\n| 22 | Bo   |\n+----+------+\n2 rows in set (0.00 sec)\n",
    { delimiter: "|" },
  ],
};

for (const [name, [text, keys]] of Object.entries(SAME_ROWS)) {
  Deno.test(`infer() finds the dialect of CSV with ${name}`, async () => {
    const { spec, rows } = await inferAndRead(text);
    assertEquals(rows, ROWS);
    assertEquals(spec, { ...spec, format: "csv", ...keys });
  });
}

/** A file, the names of its fields, and its cells. */
const TABLES: Record<string, [string, string[], unknown[][]]> = {
  "no header": ["1,Ann\n2,Bo\n", ["column1", "column2"], [[1, "Ann"], [2, "Bo"]]],
  "no header, and decimal commas": ["1,5;2,25\n3,5;4,75\n", ["column1", "column2"], [["1.5", "2.25"], ["3.5", "4.75"]]],
  "one column": ["city\nRome\nNew York\n", ["city"], [["Rome"], ["New York"]]],
  "one column of times": ["at\n10:30\n11:45\n", ["at"], [["10:30:00"], ["11:45:00"]]],
  "one column of decimal commas": ["value\n1,5\n2,25\n", ["value"], [["1.5"], ["2.25"]]],
  "labels and values above it": [
    "Account;12;\nUntil;31.01.2024;\n\nDay;Sum;Text;Unit\n22.01.2024;-8,00;Rent;EUR\n",
    ["Day", "Sum", "Text", "Unit"],
    [["2024-01-22", "-8.00", "Rent", "EUR"]],
  ],
  "runs of blanks in its cells": ['name,note\nAnn,"x  y"\nBob,"z  w"\n', ["name", "note"], [["Ann", "x  y"], [
    "Bob",
    "z  w",
  ]]],
  "only a header": ["a,b\n", ["a", "b"], []],
  "years for names": ["land,2023,2024\nPeru,5,6\nMali,7,8\n", ["land", "_2023", "_2024"], [["Peru", 5, 6], [
    "Mali",
    7,
    8,
  ]]],
  "repeated and blank names": ["n,n,,N\n1,2,3,4\n", ["n", "n_2", "column3", "N"], [[1, 2, 3, 4]]],
  "dangerous names": ["__proto__,constructor\n1,2\n", ["__proto__", "constructor"], [[1, 2]]],
  "a line break in a name": ['"unit\nprice",n\n1,2\n', ["unit price", "n"], [[1, 2]]],
  "R's row names": ['"x","y"\n"a",1,2\n"b",3,4\n', ["column1", "x", "y"], [["a", 1, 2], ["b", 3, 4]]],
  "a row of units": ["t,mass\ns,kg\n1,2\n3,4\n", ["t", "mass"], [[1, 2], [3, 4]]],
  "words for values in its first row": [
    "name,age,kg\nAl,unknown,unknown\nBo,3,4\nCy,5,6\n",
    ["name", "age", "kg"],
    [["Al", "unknown", "unknown"], ["Bo", "3", "4"], ["Cy", "5", "6"]],
  ],
  "escaped delimiters": ["a,b\nx\\,y,1\nz,2\n", ["a", "b"], [["x,y", 1], ["z", 2]]],
  "escaped quotes": ['a,b\n"x \\"y\\", z",1\nz,2\n', ["a", "b"], [['x "y", z', 1], ["z", 2]]],
  "Windows paths": ['a,b\nC:\\x\\,1\n"D:\\",2\n', ["a", "b"], [["C:\\x\\", 1], ["D:\\", 2]]],
  "apostrophes": ["a,b\n1,'tis\n2,the dogs'\n3,x\n", ["a", "b"], [[1, "'tis"], [2, "the dogs'"], [3, "x"]]],
  "lists in cells": ["id,tags\n1,a;b;c\n2,d;e;f\n", ["id", "tags"], [[1, "a;b;c"], [2, "d;e;f"]]],
  "commas in text": ["a;b\nx, y, z;1\nu, v, w;2\n", ["a", "b"], [["x, y, z", 1], ["u, v, w", 2]]],
};

for (const [name, [text, names, cells]] of Object.entries(TABLES)) {
  Deno.test(`infer() keeps every cell of CSV with ${name}`, async () => {
    const found = await inferAndRead(text);
    assertEquals([found.spec.format, found.names, found.cells], ["csv", names, cells]);
  });
}

Deno.test("infer() reads quotes as data where one is never closed, and names the line", async () => {
  const { cells, notes } = await inferAndRead(lines("id,note", '1,"oops', "2,ok"));
  assertEquals(cells, [[1, '"oops'], [2, "ok"]]);
  assertNoted(notes, "Quotes", "line 2");
});

Deno.test("infer() quotes the lines that it passes over, and doubts a header over text", async () => {
  const { notes } = await inferAndRead(lines("Pairs", "cat,dog,fox", "ant,bee,fly", "elk,emu,gnu", "End of list"));
  assertNoted(notes, "Line 1 ", '"Pairs"');
  assertNoted(notes, "Line 2 ", "may be data");
  assertNoted(notes, "Line 5 ", '"End of list"');
});

Deno.test("infer() has no notes on a plain file", async () => {
  assertEquals((await inferAndRead(lines("id,sum,due", "1,2.50,2024-01-31"))).notes, []);
});
