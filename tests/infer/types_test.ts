import { assertEquals } from "@std/assert";
import { assertNoted, inferAndRead, lines } from "./support.ts";

/** The column's cells; the type, or "string"; the values where they differ from the cells; a text of the note. */
type Case = [cells: string[], type: string, values?: unknown[] | undefined, note?: string];

const CASES: Case[] = [
  [["1", "-20", "0"], "int", [1, -20, 0]],
  [["00420", "31000"], "string", undefined, "leading zero"],
  [["31000", "31001", "00420"], "string"],
  [["01.50", "12.25"], "string", undefined, "leading zero"],
  [["008.78+", "012.10-", "004.25+"], "decimal", ["8.78", "-12.10", "4.25"]],
  [["+008.783", "+012.100", "-004.250"], "decimal", ["8.783", "12.100", "-4.250"]],
  [["0012,50-", "0300,00"], "decimal", ["-12.50", "300.00"]],
  [["+0012", "-0042"], "int", [12, -42]],
  [["+0100", "-0500"], "string", undefined, "leading zero"],
  [["+001", "+044"], "string", undefined, "leading zero"],
  [["00420", "-9"], "string", undefined, "leading zero"],
  [["+4930123456", "+12025550123"], "string"],
  [["+5", "-7"], "int", [5, -7]],
  [["4111111111111111", "5500005555555559"], "string", undefined, "code"],
  [["9007199254740993", "7"], "bigint", [9007199254740993n, 7n]],
  [["20771438040000061", "2.07714E+16", "20771438040000063"], "string", undefined, '"2.07714E+16" may be an id'],
  [["4006381333931", "4,00638E+12"], "string", undefined, "lost digits"],
  [["17", "9.007199254740992e+15", "9007199254740993"], "string", undefined, "lost digits"],
  [["9007199254740993", "1.5e-3"], "string"],
  [["98765432101", "1.23457E+11"], "float", [98765432101, 123457000000], "lost digits"],
  [["1234567890123", "1e+12"], "float", [1234567890123, 1e12]],
  [["19.90", "5", "0.10"], "decimal"],
  [["0.12345678901234567890", "1"], "decimal"],
  [["1.234", "2.500"], "decimal"],
  [["1.5e-3", "2"], "float", [0.0015, 2]],
  [["192.168.100.101", "192.168.100.102"], "string", undefined, "code"],
  [["12E3", "45E6"], "string"],
  [["2.8", "3.1.0"], "string"],
  [["1.2.10", "1.3.11"], "string"],
  [["1,5", "22,25"], "decimal", ["1.5", "22.25"]],
  [["1.234,50", "7,00"], "decimal", ["1234.50", "7.00"]],
  [["1,234,567", "12"], "int", [1234567, 12]],
  [["1,23,456.50", "12"], "decimal", ["123456.50", "12"]],
  [["1\xa0234,50", "7,00"], "decimal", ["1234.50", "7.00"]],
  [["1'234.50", "7.00"], "decimal", ["1234.50", "7.00"]],
  [["1,234", "12"], "string", undefined, '"decimalMark"'],
  [["1,5", "2.5"], "string"],
  [["$1,200", "-$3.50", "($4.00)"], "decimal", ["1200", "-3.50", "-4.00"]],
  [["$5", "€6"], "string"],
  [["12.50-", "3.00"], "decimal", ["-12.50", "3.00"]],
  [["5%", "12%"], "string"],
  [["1", "", "3"], "int", [1, null, 3]],
  [["1", "NA", "-"], "int", [1, null, null]],
  [["NA", "EU"], "string"],
  [["TRUE", "false"], "boolean", [true, false]],
  [["Y", "N"], "boolean", [true, false]],
  [["N", "N"], "string"],
  [["0", "1"], "int", [0, 1]],
  [["2024-02-29", "1999-12-31"], "date"],
  [["2024-02-30", "1999-12-31"], "string"],
  [["2024/3/4", "2024/12/31"], "date", ["2024-03-04", "2024-12-31"]],
  [["20240304", "20241231"], "date", ["2024-03-04", "2024-12-31"], "may be a number"],
  [["20240304", "20241399"], "int", [20240304, 20241399]],
  [["04/03/2024", "31/03/2024"], "date", ["2024-03-04", "2024-03-31"]],
  [["3/4/2024", "3/31/2024"], "date", ["2024-03-04", "2024-03-31"]],
  [["03/04/2024", "05/06/2024"], "string", undefined, '"dd/MM/yyyy" or "MM/dd/yyyy"'],
  [["13/04/2024", "04/13/2024"], "string"],
  [["03.04.2024", "05.06.2024"], "date", ["2024-04-03", "2024-06-05"], 'check "pattern"'],
  [["11-02-33", "20-11-45", "09-01-28"], "date", ["2033-02-11", "2045-11-20", "2028-01-09"], "may be a code"],
  [["14.02.51", "21.11.97"], "date", ["2051-02-14", "1997-11-21"], "may be a code"],
  [["4-Mar-24", "31-Dec-99"], "date", ["2024-03-04", "1999-12-31"], '"pivot"'],
  [["March 4, 2024", "May 31, 2024"], "date", ["2024-03-04", "2024-05-31"]],
  [["Sept 3, 2024", "Oct 4, 2024"], "date", ["2024-09-03", "2024-10-04"]],
  [["31/07/2024 12:00 GMT+2"], "datetime", [new Date("2024-07-31T10:00Z")]],
  [["14:30", "09:05:07"], "time", ["14:30:00", "09:05:07"]],
  [["2:30 PM", "12:00 AM"], "time", ["14:30:00", "00:00:00"]],
  [["0:03", "3:07"], "string"],
  [["2024-03-04T10:00:00+01:00", "2024-03-04T10:00:00Z"], "datetime", [
    new Date("2024-03-04T09:00Z"),
    new Date("2024-03-04T10:00Z"),
  ]],
  [["3/31/2024 2:30 PM", "4/1/2024 11:00 AM"], "datetime", [
    new Date("2024-03-31T14:30Z"),
    new Date("2024-04-01T11:00Z"),
  ], '"timeZone"'],
  [["2024-03-04 10:00:00.123456", "2024-03-04 10:00:01"], "datetime", [
    "2024-03-04T10:00:00.123456Z",
    "2024-03-04T10:00:01Z",
  ]],
];

for (const [cells, type, values = cells, note] of CASES) {
  Deno.test(`infer() types ${JSON.stringify(cells)} as ${type}`, async () => {
    const { spec, rows, notes } = await inferAndRead(lines("n\tx", ...cells.map((cell, i) => `${i}\t${cell}`)));
    assertEquals(spec.fields.x.type ?? "string", type);
    assertEquals(rows.map((row) => row.x), values);
    if (note) assertNoted(notes, '"x"', note);
  });
}

Deno.test("infer() settles a column's spelling by the file's other columns", async () => {
  const { cells } = await inferAndRead(
    lines("a;b;c;d", "1.234;7,5;03/04/2024;12/31/2024", "2.000;8,25;05/06/2024;01/02/2024"),
  );
  assertEquals(cells, [[1234, "7.5", "2024-03-04", "2024-12-31"], [2000, "8.25", "2024-05-06", "2024-01-02"]]);
});

Deno.test("infer() takes the delimiter as a hint for a lone comma, and says so", async () => {
  const commas = await inferAndRead(lines("k,x", 'a,"1,234"', "b,12"));
  assertEquals(commas.cells, [["a", 1234], ["b", 12]]);
  assertNoted(commas.notes, '"1,234"', "group mark");
  assertEquals((await inferAndRead(lines("k;x", "a;1,234", "b;12"))).cells, [["a", "1.234"], ["b", "12"]]);
  assertEquals((await inferAndRead(lines("k;x", "a;1.234", "b;12"))).cells, [["a", "1.234"], ["b", "12"]]);
});

Deno.test("infer() takes Sept and GMT+2 as they are in English", async () => {
  const { spec, doubts } = await inferAndRead(
    lines("due,at", "3 Sept 2024,2024-07-01 12:00:00 GMT+2", "4 Aug 2024,2024-07-02 09:30:00 GMT+2"),
  );
  assertEquals([spec.fields, doubts], [{ due: { type: "date", pattern: "d MMM yyyy" }, at: { type: "datetime" } }, []]);
});

Deno.test("infer() keeps digits as text under the name of a code", async () => {
  const { rows } = await inferAndRead(lines("zipCode,salary", "31000,31000", "90210,52000"));
  assertEquals(rows[0], { zipCode: "31000", salary: 31000 });
});
