import { assertEquals, assertThrows } from "@std/assert";
import { defineLayout, parse, RecordError } from "../../../mod.ts";
import { infer } from "../../../src/infer/mod.ts";
import { assertNoted, inferAndRead, lines } from "../support.ts";

const UNNAMED = ["column1", "column2", "column3"];

/** A file's lines, the names of its fields, and its cells. */
const TABLES: Record<string, [string[], string[], unknown[][]]> = {
  "a sign in the widest number": [
    ["A   1.5", "B   2.5", "C -13.5"],
    UNNAMED.slice(0, 2),
    [["A", "1.5"], ["B", "2.5"], ["C", "-13.5"]],
  ],
  "leading zeros": [["00420  a", "31000  b"], UNNAMED.slice(0, 2), [["00420", "a"], ["31000", "b"]]],
  "spaces that line up by chance": [
    ["John Smith    WA  1", "Mary Hartford CA  2", "Evan Nolan    IL  3"],
    UNNAMED,
    [["John Smith", "WA", 1], ["Mary Hartford", "CA", 2], ["Evan Nolan", "IL", 3]],
  ],
  "a ragged last column": [
    ["id  note", " 1  hi", " 2  good morning to you", " 3"],
    ["id", "note"],
    [[1, "hi"], [2, "good morning to you"], [3, ""]],
  ],
  "names of several words": [
    ["Unit price  Sold by   Mounted on", "      1.50  Ann Lee   /", "     12.00  Bo        /usr"],
    ["Unit price", "Sold by", "Mounted on"],
    [["1.50", "Ann Lee", "/"], ["12.00", "Bo", "/usr"]],
  ],
  "as many words in the header as stretches below it": [
    ["TASK ID   IMAGE    CREATED", "4c01db0   ubuntu   17 hours", "d788659   redis    33 hours"],
    ["TASK ID", "IMAGE", "CREATED"],
    [["4c01db0", "ubuntu", "17 hours"], ["d788659", "redis", "33 hours"]],
  ],
  "a header that is not aligned": [["a b c", "  100   2.5    x", "   20  13.5    y"], ["a", "b", "c"], [[
    100,
    "2.5",
    "x",
  ], [20, "13.5", "y"]]],
  "dates of three words": [
    ["Zip    Birth date", "00420  31 Mar 1980", "31000  01 Dec 1975"],
    ["Zip", "Birth date"],
    [["00420", "1980-03-31"], ["31000", "1975-12-01"]],
  ],
  "a ruler under words": [
    ["left side right", "--------- -----", "aa   bb   cc", "dd   ee   ff"],
    ["left side", "right"],
    [["aa   bb", "cc"], ["dd   ee", "ff"]],
  ],
  "a ruler shorter than the values": [
    ["", "Length Name", "------ ----", "    12 a file.txt", "  3400 b.txt"],
    ["Length", "Name"],
    [[12, "a file.txt"], [3400, "b.txt"]],
  ],
  "a title, rulers and a footer": [
    [
      "Monthly stock report for March",
      "==============",
      "item   qty  kg",
      "--------------",
      "bolt     4   1",
      "nut    120   2",
      "--------------",
      "Printed on Monday by Ann",
    ],
    ["item", "qty", "kg"],
    [["bolt", 4, 1], ["nut", 120, 2]],
  ],
  "a total under a ruler": [
    ["item   qty", "bolt     4", "nut    120", "----------", "total  124"],
    ["item", "qty"],
    [["bolt", 4], ["nut", 120]],
  ],
  "a header on every page": [
    ["item   qty", "bolt     4", "item   qty", "nut    120", "pin      7"],
    ["item", "qty"],
    [["bolt", 4], ["nut", 120], ["pin", 7]],
  ],
  "a header in a remark": [["# made today by me", "#  x    y", "   1  2.5", "  10  3.5"], ["x", "y"], [[1, "2.5"], [
    10,
    "3.5",
  ]]],
  "row labels without a name": [
    ["       total  used", "Mem:     900    20", "Swap:     80     0"],
    ["column1", "total", "used"],
    [["Mem:", 900, 20], ["Swap:", 80, 0]],
  ],
  "an empty column": [["a    b    c", "1         3", "4         6"], ["a", "b", "c"], [[1, "", 3], [4, "", 6]]],
  "left-aligned numbers": [["n    m", "1    250", "300  7", "42"], ["n", "m"], [[1, 250], [300, 7], [42, null]]],
  "numbers aligned at the point": [["a   1.25", "b  10.5", "c 100"], UNNAMED.slice(0, 2), [
    ["a", "1.25"],
    ["b", "10.5"],
    ["c", "100"],
  ]],
  "a comma on every line": [
    ["Lee, Ann      1,200.50  x", "Smith, Bob   12,000.00  y"],
    UNNAMED,
    [["Lee, Ann", "1200.50", "x"], ["Smith, Bob", "12000.00", "y"]],
  ],
  "decimal commas": [["art     prijs", "bout     1,50", "moer    12,25"], ["art", "prijs"], [["bout", "1.50"], [
    "moer",
    "12.25",
  ]]],
  "words only": [["Name    City", "Alice   Paris", "Bob     Rome"], ["Name", "City"], [["Alice", "Paris"], [
    "Bob",
    "Rome",
  ]]],
  "tabs for alignment": [
    ["item\t\tqty", "bolt\t\t4", "long washer\t12", "nut\t\t7"],
    ["item", "qty"],
    [["bolt", 4], ["long washer", 12], ["nut", 7]],
  ],
  "emoji": [["k   n", "😀😀  1", "ab  2"], ["k", "n"], [["😀😀", 1], ["ab", 2]]],
  "padding counted in bytes": [["key    n", "Zoë   1", "東京 2", "abcdef 3"], ["key", "n"], [["Zoë", 1], ["東京", 2], [
    "abcdef",
    3,
  ]]],
  "combining accents": [["key n", "e\u0301e\u0301e\u0301 1", "abc 2"], ["key", "n"], [["e\u0301e\u0301e\u0301", 1], [
    "abc",
    2,
  ]]],
};

for (const [name, [texts, names, cells]] of Object.entries(TABLES)) {
  Deno.test(`infer() finds the columns of a table with ${name}`, async () => {
    const found = await inferAndRead(lines(...texts));
    assertEquals([found.spec.format, found.names, found.cells], ["fixed", names, cells]);
  });
}

Deno.test("infer() gives a layout that keeps the sign of a number wider than the sample's", async () => {
  const { layout } = await inferAndRead(lines("A   1.5", "B   2.5"));
  assertEquals(parse("C -13.5", layout), [{ column1: "C", column2: "-13.5" }]);
  assertThrows(() => parse("CDE 1.5", layout), RecordError);
  assertThrows(() => parse("C   1.55", layout), RecordError);
});

Deno.test("infer() gives the gap before a code or a date to the text on its left", async () => {
  const { layout } = await inferAndRead(lines("Al    00420  x    31.03.2024", "Bo    31000  y    01.04.2024"));
  assertEquals(parse("Carol 00007  zzzz 02.04.2024", layout).map(Object.values), [[
    "Carol",
    "00007",
    "zzzz",
    "2024-04-02",
  ]]);
});

Deno.test("infer() makes a line that runs across a gap an error, and names it", async () => {
  const text = lines("ab     1  x", "cd     2  y", "overlong3 z", "ef     4  w");
  const { spec, doubts } = await infer([text]);
  const refused: number[] = [];
  const rows = parse(text, defineLayout(spec), { onError: ({ line }) => void refused.push(line) });
  assertEquals([rows.map(Object.values), refused], [[["ab", 1, "x"], ["cd", 2, "y"], ["ef", 4, "w"]], [3]]);
  assertNoted(doubts, "line 3");
});

Deno.test("infer() says that it cannot part columns that touch", async () => {
  const { cells, notes } = await inferAndRead(lines("0001202401310000012550A", "0002202402290000000990B"));
  assertEquals(cells, [["0001202401310000012550A"], ["0002202402290000000990B"]]);
  assertNoted(notes, "no blank between");
});

Deno.test("infer() parts numbers that do not line up", async () => {
  const { cells } = await inferAndRead(lines("1  2 3", "10 20  30", "5   6 7"));
  assertEquals(cells, [[1, 2, 3], [10, 20, 30], [5, 6, 7]]);
});

Deno.test("infer() keeps the types of a report that repeats its header and ruler", async () => {
  const page = (row: string) => ["  N NAME", "--- ----", row, row, ""];
  const { cells, notes } = await inferAndRead(lines(...page("  1 Ann"), ...page(" 22 Bo")));
  assertEquals(cells, [[1, "Ann"], [1, "Ann"], [22, "Bo"], [22, "Bo"]]);
  assertNoted(notes, "Line 6 ", "skipRepeatedHeaders");
});
