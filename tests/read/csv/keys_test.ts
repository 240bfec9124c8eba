import { assertEquals, assertThrows } from "@std/assert";
import { parse, RecordError } from "../../../mod.ts";
import { assertUnreadable, csv, fixed, rowsOf } from "../../support/reading.ts";

Deno.test("a header of empty names is the header", () => {
  const rows = [{ a: "1", b: "2" }, { a: "3", b: "4" }];
  const byColumn = csv({ a: { column: 1 }, b: { column: 2 } });
  assertEquals(rowsOf(",\n1,2\n3,4\n", byColumn), rows);
  assertEquals(rowsOf(",\nx,y\n1,2\n3,4\n", byColumn), rows);
  assertEquals(rowsOf('""\n1\n3\n', csv({ a: { header: "" } })), [{ a: "1" }, { a: "3" }]);
  assertEquals(rowsOf('"",\n,2\n3,4\n', csv({ a: { column: 1 }, b: { column: 2 } })), [{ a: "", b: "2" }, rows[1]]);
  assertThrows(() => parse(",\n,2\n3,4\n", csv({ a: { header: "" }, b: { column: 2 } })), RecordError);
});

Deno.test("emptyHeaders names columns by their place", () => {
  const keysOf = (text) => Object.keys(rowsOf(text, csv(undefined, { emptyHeaders: "number" }))[0]);
  assertEquals(keysOf("name,,,qty\na,b,c,1\n"), ["name", "column2", "column3", "qty"]);
  assertEquals(keysOf("column2,\na,b\n"), ["column2", "column2_2"]);
  assertEquals(keysOf('"x";"y"\n"r1";1;2\n'), ["column1", "x", "y"]);
  assertEquals(keysOf("name,qty\nbolt,4,steel\nnut,6,brass\n"), ["name", "qty", "column3"]);
});

Deno.test("lines after the header, and their repeats, are passed over", () => {
  const layout = csv({ t: { type: "int" }, v: { type: "float" } }, {
    skipLinesAfterHeader: 1,
    skipRepeatedHeaders: true,
  });
  assertEquals(rowsOf("t,v\ns,m/s\n1,2.5\nt,v\ns,m/s\n2,3.5\n", layout), [{ t: 1, v: 2.5 }, { t: 2, v: 3.5 }]);
});

Deno.test("skipPattern passes over lines in either format, and keeps them from settling a column", () => {
  const text = "d,n\n03/04/2024,1\n13/04/2024,Subtotal\n04/13/2024,2\n";
  assertEquals(rowsOf(text, csv({ d: { type: "date" } }, { skipPattern: "Subtotal$" })), [{ d: "2024-03-04" }, {
    d: "2024-04-13",
  }]);
  assertEquals(rowsOf("ab1\nP 2\ncd3\n", fixed({ a: { width: 3 } }, { skipPattern: /^P \d/g })), [{ a: "ab1" }, {
    a: "cd3",
  }]);
});

Deno.test("mergeDelimiters takes a run for one, and maxCells leaves the rest whole", () => {
  const keys = { delimiter: " ", mergeDelimiters: true };
  assertEquals(rowsOf('id  x y\n1 2.5 \t 30 \n  22   "3 0" 4\n', csv(undefined, keys)), [
    { id: "1", x: "2.5", y: "30" },
    { id: "22", x: "3 0", y: "4" },
  ]);
  assertEquals(rowsOf("PID CMD\n  1 sh -c  ls\n", csv(undefined, { ...keys, maxCells: 2 })), [{
    PID: "1",
    CMD: "sh -c  ls",
  }]);
  assertEquals(rowsOf("::a::::b::\n", csv(undefined, { ...keys, delimiter: "::", header: false })), [["a", "b"]]);
});

Deno.test("quotedNulls: false tells quoted text from null", () => {
  const fields = { n: {}, a: { optional: true, nulls: ["NULL"] } };
  const text = 'n,a\n1,\n2,""\n3,NULL\n4,"NULL"\n';
  assertEquals(rowsOf(text, csv(fields, { quotedNulls: false })).map(({ a }) => a), [null, "", null, "NULL"]);
  assertEquals(rowsOf(text, csv(fields)).map(({ a }) => a), [null, null, null, null]);
});

Deno.test("escapeSequences reads a text dump", () => {
  const dump = (a) =>
    csv({ n: {}, a }, { delimiter: "\t", quote: "", escape: "\\", escapeSequences: true, header: false });
  const cells = ["up\\ndown", "C:\\\\new", "\\N", "\\\\N", "\\tindented", "\\101\\x42\\0", "a\\\tb"];
  const text = cells.map((cell) => `1\t${cell}\n`).join("");
  const values = ["up\ndown", "C:\\new", null, "\\N", "\tindented", "AB\0", "a\tb"];
  assertEquals(rowsOf(text, dump({ nulls: ["\\N"] })).map(({ a }) => a), values);
  assertEquals(rowsOf(text, dump({ optional: true })).map(({ a }) => a), values);
  assertUnreadable(text, dump({}), { line: 3, says: '"optional"' });
  assertUnreadable("1\t\\303\\251\n", dump({}), { code: "encoding" });
});
