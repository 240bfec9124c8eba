import { assert, assertEquals } from "@std/assert";
import { assertNoted, inferAndReadPast, lines } from "./support.ts";

const bytesOf = (text) => [...new TextEncoder().encode(text)];
const numbered = (count, line) => Array.from({ length: count }, (_, n) => line(n + 1));

/** For each kind of file: its text, and what reading it with the inferred layout must give. */
const CASES = {
  "one malformed quote": {
    text: 'id,name,qty\n1,"Lee, Ann",5\n2,"Bob "B" Ray",6\n3,"Fox, Cy",7\n',
    cells: [[1, "Lee, Ann", 5], [3, "Fox, Cy", 7]],
    refused: [3],
    doubt: "1 row",
  },
  "stray quotes between tabs": {
    text: 'a\tb\n"x\t1\ny "z\t2\n5" disk\t3\n',
    cells: [['"x', 1], ['y "z', 2], ['5" disk', 3]],
  },
  "one row with a cell too many": {
    text: "id,name,city\n1,Ann,Rome\n2,Ray, Bob,Oslo\n3,Cy,Bern\n",
    cells: [[1, "Ann", "Rome"], [3, "Cy", "Bern"]],
    refused: [3],
  },
  "one column with a comma in it": {
    text: "query\nred\nblue\nnut, bolt\nwasher\n",
    names: ["query"],
    cells: [["red"], ["blue"], ["nut, bolt"], ["washer"]],
  },
  "words and no header": {
    text: "cat,cat\ndog,dog\nfox,vos\n",
    cells: [["cat", "cat"], ["dog", "dog"], ["fox", "vos"]],
  },
  "no header and a blank first cell": {
    text: lines(",2018-03-10", ...numbered(8, (n) => `${n},2018-04-0${n}`)),
    first: [null, "2018-03-10"],
  },
  "two tables": {
    text: "a,b\n1,2\n3,4\n\nx,y,z\n1,2,3\n4,5,6\n",
    cells: [[1, 2], [3, 4]],
    refused: [5, 6, 7],
    doubt: "another table",
  },
  "one column of timestamps": { text: "ts\n2024-03-31 10:00:00\n", cells: [[new Date("2024-03-31T10:00Z")]] },
  "one column of quoted dates": { text: 'day\n"Mar 31, 2024"\n"Apr 15, 2024"\n', first: ["2024-03-31"] },
  "no name for the first column": {
    text: "len\twid\ngeneA\t5.1\t3.5\ngeneB\t4.9\t\n",
    names: ["column1", "len", "wid"],
    doubt: "placed",
  },
  "no name for the last column": { text: "name,qty\nbolt,4,steel\nnut,6,brass\n", names: ["name", "qty", "column3"] },
  "row names, and runs of blanks inside quotes": {
    text: lines('"x";"y"', ...numbered(12, (n) => `"Dim.  ${n}";"${n}";"0"`)),
    first: ["Dim.  1", 1, 0],
  },
  "a title with commas": { text: "Made by,Ann on Monday, 3 May\nx,y\n1,2.5\n2,3.5\n3,4.5\n", names: ["x", "y"] },
  "a row of totals": { text: "id,n\n1,12\n2,13\n3,14\nTotal,39\n", cells: [[1, 12], [2, 13], [3, 14]], note: "Total" },
  "a row of units": { text: "t,v,w\n,m,kg\n1,2.5,3\n2,3.5,4\n", first: [1, "2.5", 3], note: "m,kg" },
  "a row of column formats": { text: "site\tflow\n5s\t14n\nA\t12\nB\t13\nC\t9\n", first: ["A", 12], note: "5s" },
  "a repeated header": { text: "a,b\n1,2\n3,4\na,b\n5,6\n", cells: [[1, 2], [3, 4], [5, 6]], note: "header" },
  "a Markdown fence": { text: "```csv\na,b\n1,2\n3,4\n```\n", cells: [[1, 2], [3, 4]], note: "```" },
  "one stray byte": {
    text: Uint8Array.from([...bytesOf("n,c\nZoë,Köln\nRené,Genève\nx"), 0xff, ...bytesOf(",y\nJosé,Málaga\n")]),
    first: ["Zoë", "Köln"],
    refused: [4],
  },
  "marks of missing values": {
    text: "id,v,w\n1001.0,MM,1.5\n1002.0,3.5,-99.99\n1003.0,4.5,2.5\n",
    first: [1001, null, "1.5"],
    doubt: "-99.99",
  },
  "house numbers": { text: lines("n,a", ...numbered(40, (n) => `${n},x`), "12A,x"), first: ["1", "x"] },
  "all the digits of a double": {
    text: "a,b\n1.000000000000000056e-01,1\n2.500000000000000000e+00,2\n",
    first: [0.1, 1],
  },
  "a quoted empty text": { text: 'a,b\n1,""\n2,\n3,x\n', cells: [[1, ""], [2, null], [3, "x"]] },
  "a quoted NULL": { text: 'a,b\n1,"NULL"\n2,NULL\n3,x\n', cells: [[1, "NULL"], [2, null], [3, "x"]] },
  "text kept by a formula": { text: 'z,n\n="00123",1\n="00456",2\n', first: ["00123", 1] },
  "credits and debits": { text: "a,b\nx,456.50 Cr\ny,500.00 Dr\n", cells: [["x", "456.50"], ["y", "-500.00"]] },
  "the end of a day": { text: "t,b\n2025-01-31 24:00,1\n", first: [new Date("2025-02-01"), 1] },
  "French months": { text: "d;b\n3 févr. 2025;1\n14 août 2025;2\n", first: ["2025-02-03", 1] },
  "serial days": { text: "date,b\n46402,1\n46403,2\n", first: ["2027-01-15", 1], doubt: "serial" },
  "full-width digits": { text: "a,b\n１２３４．５０,x\n２３．５０,y\n", first: ["1234.50", "x"] },
  "infinities": { text: "f,n\n1.5,1\ninf,2\n-Infinity,3\n", cells: [[1.5, 1], [Infinity, 2], [-Infinity, 3]] },
  "Fortran's exponents": { text: "f,n\n0.2500-104,1\n0.1000E+01,2\n", first: [2.5e-105, 1] },
  "blank lines in one column": { text: "temp\n12\n\n14\n", cells: [[12], [null], [14]] },
  "a database's text dump": { text: "1\tup\\ndown\t\\N\n2\tC:\\\\new\t5\n", first: [1, "up\ndown", null] },
  "names one blank apart": {
    text: "NAME  TYPE MOUNT\nsda1  part /boot\nsr0   rom\n",
    names: ["NAME", "TYPE", "MOUNT"],
  },
  "a count below the table": {
    text: "UNIT   LOAD\na.svc  loaded\nb.svc  masked\n\n2 units listed.\n",
    cells: [["a.svc", "loaded"], ["b.svc", "masked"]],
    note: "2 units",
  },
  "a figure below the table": {
    text: "YEAR  JAN\n1990  0.12\n1991 -0.20\n1992  0.22\n\nTREND=  0.14\n",
    cells: [[1990, "0.12"], [1991, "-0.20"], [1992, "0.22"]],
  },
  "prose above the names": {
    text: "# Some prose about it\n#\n# year  mean  unc\n  1959 315.98 0.12\n  1960 316.91 0.12\n",
    names: ["year", "mean", "unc"],
    first: [1959, "315.98", "0.12"],
  },
  "names after a mark": { text: "# one\n# a b c\n1 2 3\n4 5 6\n", names: ["a", "b", "c"] },
  "a list of its columns": {
    text: "# 1 NUMBER Running number\n# 2 FLUX Flux\n# 3 MAG Its size\n1  0.25  5.5\n2  0.75  6.5\n",
    names: ["column1", "column2", "column3"],
  },
  "column numbers above the names": {
    text: "  1     2\nyear  mean\n1959 315.98\n1960 316.91\n1961 317.64\n",
    names: ["year", "mean"],
    first: [1959, "315.98"],
  },
  "units below the names": {
    text: "year  mean\n yr    ppm\n1959 315.98\n1960 316.91\n",
    names: ["year", "mean"],
    first: [1959, "315.98"],
  },
  "a last row that begins like a remark": {
    text: "Disk          Size  Used\n/dev/a1        100    10\n/dev/b2        200    20\n//me@nas/home  300    30\n",
    cells: [["/dev/a1", 100, 10], ["/dev/b2", 200, 20], ["//me@nas/home", 300, 30]],
  },
  "values that do not line up": { text: "id  x y\n1 2.5   30\n22   3 4\n", cells: [[1, "2.5", 30], [22, "3", 4]] },
  "digits that touch": { text: "0012345620240101\n0023456720240102\n0034567820240103\n", doubt: "dictionary" },
  "words that line up by chance": { text: "[1]   Running   sleep long\n[2]   Stopped   sleep well\n", doubt: "words" },
};

for (const [name, { text, names, cells, first, refused = [], note, doubt }] of Object.entries(CASES)) {
  Deno.test(`infer() reads a file with ${name}`, async () => {
    const found = await inferAndReadPast(text);
    assertEquals(found.refused, refused);
    if (names) assertEquals(found.names, names);
    if (cells) assertEquals(found.cells, cells);
    if (first) assertEquals(found.cells[0], first);
    if (note) assertNoted(found.notes, note);
    if (doubt) assertNoted(found.doubts, doubt);
    assert(found.doubts.every((one) => found.notes.includes(one)));
  });
}
