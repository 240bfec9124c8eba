import { assertEquals } from "@std/assert";
import { defineLayout } from "../../../mod.ts";
import { assertUnreadable, csv, outcome, rowsOf } from "../../support/reading.ts";

const arrays = (keys) => defineLayout({ format: "csv", header: false, ...keys });
const keyed = (keys) => defineLayout({ format: "csv", ...keys });
const pair = { a: {}, n: { type: "int" } };
const column = (type, cells, delimiter = ",") => {
  const text = ["id", ...cells].map((cell, n) => n ? `x${delimiter}"${cell}"` : `id${delimiter}a`).join("\n");
  return [text, csv({ a: { type } })];
};
const valuesOf = (...args) => rowsOf(...column(...args)).map((row) => row.a);

const dialects = [
  [{}, 'a,"b,""c""",\r\n"x\r\ny"," z ", w \n', [["a", 'b,"c"', ""], ["x\r\ny", " z ", "w"]]],
  [{}, '5" nail, "quoted" \n,\n\n""', [['5" nail', "quoted"], ["", ""], [""]]],
  [{ defaults: { trim: "none" } }, ' a, "b"\n ', [[" a", ' "b"'], [" "]]],
  [{ delimiter: "::", quote: "'" }, "a:b::'c::''d'", [["a:b", "c::'d"]]],
  [{ delimiter: " " }, 'a  "b c"', [["a", "", "b c"]]],
  [{ quote: "" }, '"a,b"', [['"a', 'b"']]],
  [{ escape: "\\" }, 'a\\,b,"c\\"d\\\\",C:\\dir,e\\\nf', [["a,b", 'c"d\\', "C:\\dir", "e\nf"]]],
  [{ escape: "\\", escapeOnlyQuotes: true }, '"a\\"b\\\\c""",d\\,e', [['a"b\\\\c"', "d\\", "e"]]],
  [{ eol: "~", comment: "#" }, '#"~a,"b~c"~d\ne', [["a", "b~c"], ["d\ne"]]],
  [{}, "1,5;2,5\n3,5;4", [["1,5", "2,5"], ["3,5", "4"]]],
  [{}, "sep=|\na,b|c", [["a,b", "c"]]],
  [{}, "one\ntwo;three\nfour", [["one"], ["two;three"], ["four"]]],
];

for (const [keys, text, rows] of dialects) {
  Deno.test(`CSV with ${JSON.stringify(keys)} reads ${JSON.stringify(text)}`, () => {
    assertEquals(rowsOf(text, arrays(keys)), rows);
  });
}

Deno.test("text after a closing quote rejects that row alone", () => {
  const { rows, errors } = outcome('a,n\n"x"y,1\nz,2', csv(pair));
  assertEquals([rows, errors.map(({ code, line, column }) => [code, line, column])], [[{ a: "z", n: 2 }], [[
    "quote",
    2,
    4,
  ]]]);
});

Deno.test("headers match in any order and case, among other columns and under titles", () => {
  assertEquals(rowsOf("Report; 2024\n\n N ;other;A;\n1;x;y;\n;;;\n", csv(pair)), [{ a: "y", n: 1 }]);
  assertEquals(rowsOf("cafe\u0301\tx\n1\t2", csv({ a: { header: "Café" } })), [{ a: "1" }]);
  assertEquals(rowsOf("x,1", csv({ n: pair.n }, { header: ["a", "n"] })), [{ n: 1 }]);
  assertEquals(rowsOf("p,q\nx,1", csv({ n: { column: 2, type: "int" } })), [{ n: 1 }]);
  assertUnreadable("a,m\nx,1", csv(pair), { code: "header", field: "n", line: 1 });
  assertUnreadable("a,n,n\nx,1,2", csv(pair), { code: "header", field: "n", column: 5 });
  assertEquals(rowsOf("", csv(pair)), []);
});

Deno.test("without fields, rows are keyed by the header", () => {
  assertEquals(rowsOf("n,n,n_2\n1,2,3", keyed({ duplicateHeaders: "rename" })), [{ n: "1", n_3: "2", n_2: "3" }]);
  assertEquals(rowsOf("Sales\n\nid;name\n1;Ann", keyed()), [{ id: "1", name: "Ann" }]);
  assertEquals(rowsOf("b,2024,\nx,y,", keyed()), [{ b: "x", 2024: "y" }]);
  assertUnreadable("name\nSmith, J\nDoe, K", keyed(), { code: "length", line: 2 });
  assertUnreadable("a,b;c\nd,e;f", keyed(), { code: "header", says: '"delimiter"' });
});

Deno.test("missing cells and extra text are errors, and extra empty cells are not", () => {
  assertEquals(rowsOf("a,n\nx,1,,", csv(pair)).length, 1);
  assertUnreadable("a,n\nx,1,,", csv(pair, { lengthCheck: "exact" }), { code: "length" });
  assertUnreadable("a,n\nx,1,234", csv(pair), { code: "length", column: 5 });
  assertUnreadable("n,a\n1", csv(pair), { code: "length", line: 2 });
  assertEquals(rowsOf("n,a\n1\n2,x,y", csv(pair, { lengthCheck: "none" })), [{ a: "", n: 1 }, { a: "x", n: 2 }]);
});

Deno.test("nested and repeated fields take cells by position or by name", () => {
  const fields = { at: { fields: { x: pair.n } }, ys: { repeat: 2, type: "int" } };
  const row = { at: { x: 1 }, ys: [2, 3] };
  assertEquals(rowsOf("1,2,3", csv(fields, { header: false })), [row]);
  assertEquals(rowsOf("ys_2,x,ys_1\n3,1,2", csv(fields)), [row]);
  const counted = csv({ n: pair.n, xs: { repeat: 3, repeatFrom: "n" }, z: {} }, { header: false });
  assertEquals(rowsOf("1,a,z\n2,a,b,y", counted).map((row) => row.z), ["z", "y"]);
});

Deno.test("record types are told by a cell or by the number of cells", () => {
  const records = {
    head: { match: [{ column: 1, equals: "H" }], fields: { a: { column: 2 } } },
    two: { fields: pair },
    three: { fields: { ...pair, z: {} } },
  };
  const layout = defineLayout({ format: "csv", records });
  assertEquals(rowsOf("H;x\nx;1\nx;1;z", layout).map((row) => row.type), ["head", "two", "three"]);
  assertUnreadable("H,x\nx,1,2,3", layout, { code: "no-match", line: 2 });
  assertUnreadable("H,x\nx,?", layout, { recordType: "two", field: "n", column: 3 });
});

Deno.test("a spelling with one reading needs no setting", () => {
  assertEquals(valuesOf("decimal", ["1,234.50", "(12)", "1 234"]), ["1234.50", "-12", "1234"]);
  assertEquals(valuesOf("decimal", ["1.234,50", "1,5"]), ["1234.50", "1.5"]);
  assertEquals(valuesOf("float", ["1.234"]), [1.234]);
  assertEquals(valuesOf("decimal", ["1.23450E+03", "1e-05"]), ["1234.50", "0.00001"]);
  assertUnreadable(...column("decimal", ["1.23E+11"]), { says: '"float"' });
  assertEquals(valuesOf("date", ["2024/03/31", "31.03.2024", "31 Mar 2024"]), new Array(3).fill("2024-03-31"));
  assertEquals(rowsOf("a\n1,5", csv({ a: { type: "float" } })), [{ a: 1.5 }]);
});

Deno.test("a spelling with two readings is settled by the first 100 rows, or is an error", () => {
  const filler = (count, cell) => new Array(count).fill(cell);
  assertEquals(valuesOf("float", ["1,234", ...filler(98, "7"), "2,5"])[0], 1.234);
  assertUnreadable(...column("float", ["1,234", ...filler(99, "7"), "2,5"]), { line: 2, says: '"decimalMark"' });
  assertUnreadable(...column("float", ["1.234"], ";"), { says: '"groupMark"' });
  assertEquals(valuesOf("date", ["03/04/2024", "03/25/2024"])[0], "2024-03-04");
  assertUnreadable(...column("date", ["03/04/2024"]), { says: '"pattern"' });
});

Deno.test("a column keeps one convention, and a setting is enforced", () => {
  assertUnreadable(...column("float", ["1.5", "2,5"]), { line: 3, field: "a" });
  assertUnreadable(...column("date", ["25/03/2024", "03/25/2024"]), { line: 3 });
  assertUnreadable("x;a\n;1.5", csv({ a: { type: "float", decimalMark: "," } }), { line: 2 });
  assertUnreadable("x,a\n,2024-03-31", csv({ a: { type: "date", pattern: "dd.MM.yyyy" } }), { line: 2 });
});

Deno.test("without fields, a line is taken for a title only on good evidence, and never under skipLines", () => {
  assertEquals(rowsOf("Sales\nid,name\n1,Ann", keyed()), [{ id: "1", name: "Ann" }]);
  assertEquals(rowsOf("Staff list,,\na,b,c\nx,y,z", keyed()), [{ a: "x", b: "y", c: "z" }]);
  assertEquals(rowsOf("tags\na;b\nc;d", keyed()), [{ tags: "a;b" }, { tags: "c;d" }]);
  assertUnreadable("name\nann,x\nbob,z", keyed(), { code: "length", line: 2, says: '"skipLines"' });
  assertUnreadable("Sales\nid,name\n1,Ann", keyed({ skipLines: 0 }), { code: "length", line: 2 });
});

Deno.test("match helps to find the delimiter, and a field that it tests learns nothing from other types", () => {
  const type = (equals, fields) => ({ match: [{ column: 1, equals }], fields: { kind: {}, ...fields } });
  const sum = { sum: { type: "decimal" } };
  const coded = defineLayout({ format: "csv", records: { a: type("A", { c: {}, ...sum }), t: type("T", sum) } });
  assertEquals(rowsOf("A;x;1,5\nA;y;2,25\nT;3,75", coded).map((row) => row.record.sum), ["1.5", "2.25", "3.75"]);
  const a = { match: [{ field: "v", equals: 2.5 }], fields: { k: {}, v: { type: "float" } } };
  const byValue = defineLayout({ format: "csv", records: { a, b: { fields: { k: {}, v: {} } } } });
  assertEquals(rowsOf('B,"1,5"\nA,2.5', byValue).map((row) => row.type), ["b", "a"]);
});

Deno.test("whole numbers with three digits after a mark", () => {
  assertEquals(valuesOf("int", ["1,234", "1,000"]), [1234, 1000]);
  assertEquals(valuesOf("int", ["1.000"]), [1]);
  const layout = csv({ n: pair.n, x: { type: "decimal" } });
  assertUnreadable('n,x\n"1,000","1,5"', layout, { field: "n", says: '"decimalMark"' });
  assertEquals(valuesOf("float", ["1.234e-7"], ";"), [1.234e-7]);
});

Deno.test("a date with points does not settle one with slashes, and an emoji is no pair of digits", () => {
  assertUnreadable(...column("date", ["03/04/2024", "31.03.2024"]), { line: 2 });
  assertUnreadable("d\n31/01/😀", csv({ d: { type: "date", pattern: "dd/MM/yy" } }), { code: "value" });
});

Deno.test("once a column has shown its marks, only sound groups pass", () => {
  assertEquals(valuesOf("decimal", ["1.5", "1,234,567.50", "-12,345.5", "1,234", "7-"]), [
    "1.5",
    "1234567.50",
    "-12345.5",
    "1234",
    "-7",
  ]);
  for (const cell of ["1,23.5", "1,2345.5", "1234,567.5", "0,123.5", ",123.5", "1.5,000", "1,,234.5", "-7-", "-"]) {
    assertUnreadable(...column("decimal", ["1.5", cell]), { line: 3 });
  }
});
