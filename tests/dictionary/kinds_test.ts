import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { LayoutError, parse, stringify } from "../../mod.ts";
import { fromDictionary } from "../../src/dictionary/mod.ts";
import { HIERARCHIES, LINES, SAME_FILE } from "./samples.ts";

const fieldsOf = (text, options) => fromDictionary(text, options).spec.fields;
const placesOf = (text, options) =>
  Object.entries(fieldsOf(text, options)).map(([name, { start, width }]) => `${name} ${start} ${width}`).join(", ");
const rowsOf = (text, data, options) => parse(data, fromDictionary(text, options).spec);
const notesOf = (text) => fromDictionary(text).notes.join("\n");

for (const [kind, text] of Object.entries(SAME_FILE)) {
  Deno.test(`${kind} gives codes, decimals, missing values and labels`, () => {
    const rows = [{ zip: "02134", rent: "1250.50", age: 41 }, { zip: "00501", rent: null, age: null }];
    for (const eol of ["\n", "\r\n", "\r"]) assertEquals(rowsOf(`\ufeff${text.replaceAll("\n", eol)}`, LINES), rows);
    const { spec } = fromDictionary(text);
    assertEquals(spec.fields.zip.description, "Owner's zip");
    assertEquals(JSON.parse(JSON.stringify(spec)), spec);
    assertEquals(parse(stringify(rows, spec), spec), rows);
    assertEquals(rowsOf(text, LINES, { keepMissing: true })[1].age, 99);
  });
}

for (const [kind, text] of Object.entries(HIERARCHIES)) {
  Deno.test(`a hierarchical file in ${kind} has record types`, () => {
    assertEquals(rowsOf(text, "H12\nP0055\n"), [
      { type: "H", record: { kind: "H", rooms: 12 } },
      { type: "P", record: { kind: "P", weight: "5.5" } },
    ]);
  });
}

Deno.test("pointers, lists and ranges move the column", () => {
  assertEquals(
    placesOf("input @3 a $2. +1 b 2. +(-4) c ?? 1. (q1-q3) (1. +1) (d e) (2*$char2.) f$20-21 'g h'n 30;"),
    "a 3 2, b 6 2, c 4 1, q1 5 1, q2 7 1, q3 9 1, d 10 2, e 12 2, f 20 2, g h 30 1",
  );
  assertEquals(
    placesOf("DATA LIST /a b 1-4 (A) q08 TO q10 (2X, 3F1) c d (T20, 2(A1, 1X)) e (F3.1)."),
    "a 1 2, b 3 2, q08 7 1, q09 8 1, q10 9 1, c 20 1, d 22 1, e 24 3",
  );
  assertEquals(
    placesOf("dictionary {\n a %2f\n _skip(3) str2 b:bl %2s\n _column(20) c %1f\n}"),
    "a 1 2, b 6 2, c 20 1",
  );
  assertEquals(placesOf("#delimit ;\ninfix a 1-2\n str b 1:5 using x;"), "a 1 2, b 5 1");
  assertEquals(placesOf("infix dictionary using x {\n 1 lines\n a 1-2 str b 5\n}"), "a 1 2, b 5 1");
});

Deno.test("comments and lines of data hold no fields", () => {
  assertEquals(placesOf("* don't input x 1;\ndata a; /* input y 2; */ input a 1;\ncards;\nO'Hara\n;\nrun;"), "a 1 1");
  assertEquals(
    placesOf("* x\n DATA LIST /x 1.\nDATA LIST /a 1 /* b 2 */\n* c 3\n d 4.\nBEGIN DATA\n'\nEND DATA."),
    "a 1 1, d 4 1",
  );
});

Deno.test("a table of columns counts from 0 or 1, with a length or an end", () => {
  for (
    const text of [
      "column,start,length\na,0,2\nb,2,3",
      "column,start,length\na,1,2\nb,3,3",
      "Survey 2020\n\nField Name\tStart Position\tEnd Position\na\t1\t2\nPart two\t\t\nb\t3\t5",
      "name;start;end\na;0;2\nb;2;5",
      "name;start;end\na;0;1\nb;2;4",
      "Variable,Position\na,1-2\nb,3-5",
      'name,width,description\na,2,"one,\ntwo"\nb,3,',
    ]
  ) assertEquals(placesOf(text), "a 1 2, b 3 3", text);
  assertEquals(placesOf("column,start,length\na,5,2"), "a 6 2");
  assertStringIncludes(notesOf("column,start,length\na,5,2"), "count from 0");
  assertEquals(placesOf("column,start,length\na,5,2", { origin: 1 }), "a 5 2");
  assertEquals(placesOf("name,width\nx,1\nx,1\n7,1\n__proto__,1"), "x 1 1, x_2 2 1, _7 3 1, __proto__ 4 1");
  assertEquals(rowsOf("name,length,type,decimals\na,2,char,\nb,3,N,1\nc,2,int,", "0102503\n"), [{
    a: "01",
    b: "2.5",
    c: 3,
  }]);
});

const table = (file, columns) =>
  [`Byte-by-byte Description of file: ${file}`, "-".repeat(40), " Bytes Format Units Label Explanations"]
    .concat("-".repeat(40), columns, "-".repeat(40), "").join("\n");

Deno.test("a CDS ReadMe has tables, nulls and arrays", () => {
  const stars = ["  1-  3 I3 --- No [1/999]+ Number of", "             2 stars", "  5- 10 F6.2 mag V ?=-9.9 Light"];
  const text = table("stars.dat", stars) + table("sp/*.txt", ["  1-  4 2I2 --- n Counts"]) + "(End)\n";
  assertEquals(rowsOf(text, "  1  -9.90\n  2   3.1\n", { table: "stars.dat" }), [{ No: 1, V: null }, {
    No: 2,
    V: 3.1,
  }]);
  assertEquals(Object.values(fieldsOf(text, { table: "stars" })).map((field) => field.description), [
    "Number of 2 stars",
    "Light [mag]",
  ]);
  assertEquals(placesOf(text, { table: "sp/a.txt" }), "n_1 1 2, n_2 3 2");
  assertThrows(() => fromDictionary(text), LayoutError, '"stars.dat" or "sp/*.txt"');
  const withData = `${table("t.txt", stars)}  7   1.25\n`;
  assertEquals(rowsOf(withData, withData), [{ No: 7, V: 1.25 }]);
});

Deno.test("a number keeps a fraction that its dictionary does not mention, and all its digits", () => {
  assertEquals(rowsOf("input a 6. b 18. c comma7. d yymmdd8. e 1.;", "12.125123456789012345678  1,23420240229.\n"), [
    { a: 12.125, b: "123456789012345678", c: 1234, d: "2024-02-29", e: null },
  ]);
});

Deno.test("a wide DDI variable may have a point that it does not declare", () => {
  const text =
    '<codeBook><dataDscr><var name="w" dcml="0"><location StartPos="1" width="17"/></var></dataDscr></codeBook>';
  assertEquals(rowsOf(text, "24588650.16150400\n"), [{ w: "24588650.16150400" }]);
});

Deno.test("missing values are found in lists, ranges and informats", () => {
  const text = "DATA LIST /a b 1-4 c 5-8 (1) d 9-13.\nMISSING VALUES a TO b (9, 97 THRU HI) c (99.9) d (LO THRU -1).";
  const values = (line) => Object.values(rowsOf(text, `${line}\n`)[0]);
  assertEquals(values("09980999   -9"), [null, null, null, null]);
  assertEquals(values(" 99699.9    1"), [null, 96, null, 1]);
  const defined = "proc format; invalue n3pf '-99' = . '-88' = .A other = (|3.1|); run; data a; input x n3pf.;";
  assertEquals(rowsOf(defined, "-88\n125\n"), [{ x: null }, { x: "12.5" }]);
});

Deno.test("GET DATA reads a delimited file too", () => {
  const text = 'GET DATA /TYPE=TXT /FILE="x" /DELIMITERS=";" /FIRSTCASE=2 /VARIABLES= zip A5 n F2.0.';
  assertEquals(rowsOf(text, "a;b\n01234;123\n"), [{ zip: "01234", n: 123 }]);
});

Deno.test("a stated record length is checked", () => {
  assertThrows(() => rowsOf("infile x lrecl=2; input a 1;", "123\n"), SyntaxError, "expected 2");
  assertEquals(rowsOf("infile x firstobs=2; input a 1;", "title\n123\n"), [{ a: 1 }]);
});

Deno.test("what could move a field is an error with its line", () => {
  const cases = [
    "input a 1\n@n b 2.;",
    "input a 1\nb;",
    "input a 1\n#2 b 1;",
    "input a 1;\ninput b 1;",
    "input a 1\nb odd.;",
    "input a 1\nb pd4.;",
    "input a 1\n&more;",
    "input a 1\nb 2 @@;",
    "input a 1\nb 9-5;",
    "input a 1 @; do i = 1 to 3;\ninput b 2. @; end;",
    "input a 1 @; if a > 1 then\ninput b 2.;",
    "DATA LIST /a 1\n/2 b 1.",
    "DATA LIST\nFREE /a b.",
    "DATA LIST /a 1\nb c 2-4.",
    "DATA LIST /a 1\nb c (F2).",
    "DATA LIST /a 1.\n b 2-3.",
    "dictionary {\n_newline a %1f\n}",
    "dictionary {\nlong a\n}",
    "clear\ninfile using other.dct",
    "infix a 1 ///\n 2: b 1 using x",
    "name,start,length\na,one,2",
    "name,start,end,length\na,1,2,3",
    "name,start,end\na,0,2",
    '<codeBook><dataDscr>\n<var name="a"/></dataDscr></codeBook>',
    "<codeBook>\n<a></codeBook>",
  ];
  for (const text of cases) assertThrows(() => fromDictionary(text), LayoutError, "at line 2:", text);
  assertThrows(() => fromDictionary(table("t", ["  1-  3 I3 --- a", "  5-  6 Q2 --- b"])), LayoutError, "at line 6:");
  assertThrows(() => fromDictionary("Dear reader"), LayoutError, "expected SAS INPUT");
});

Deno.test("what is left out is a note", () => {
  assertStringIncludes(notesOf("input a 1-2;\na = a * 7;"), '"a = a * 7" at line 2');
  assertStringIncludes(notesOf("input a 1 b 2;\nif b = 1 then a = .;"), "at line 2");
  assertStringIncludes(notesOf("DATA LIST /a 1.\nRECODE a (1=2)."), "at line 2");
  assertStringIncludes(notesOf("infix a 1 using x\nshell rm x\ndrop if a > 3"), "at line 3");
  assertStringIncludes(notesOf("input a julian7.;"), 'read as text: "a"');
});

Deno.test("size and nesting are limited, and entities are not expanded", () => {
  for (
    const text of [
      "DATA LIST /a1 TO a999999999 1-999999999.",
      "DATA LIST /a (99999(99999(99999X))).",
      `DATA LIST /a ${"(".repeat(5000)}`,
      "input (a) (999999999*1.);",
      "input a 1-999999999;",
      `<codeBook>${"<a>".repeat(200)}${"</a>".repeat(200)}</codeBook>`,
      `<codeBook>${"<a>".repeat(200_000)}`,
      " ".repeat(64 * 1024 * 1024 + 1),
    ]
  ) assertThrows(() => fromDictionary(text), LayoutError);
  const entity = `<!DOCTYPE codeBook [<!ENTITY e "inside">]>${SAME_FILE.DDI.replace("Owner's", "&e;")}`;
  assert(!fieldsOf(entity).zip.description.includes("inside"));
});
