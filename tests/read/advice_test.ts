// Each case follows the advice of a message, and must then get the right values.

import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { defineLayout, LayoutError, parse, RecordError } from "../../mod.ts";
import { csv, outcome, rowsOf } from "../support/reading.ts";

const CSV = { format: "csv" };
const PARTS = { format: "fixed", fields: { name: { width: 4 }, qty: { width: 2, type: "int" } } };
const TYPED = { ...CSV, fields: { sku: {}, qty: { type: "int" } } };
const latin1 = (text) => Uint8Array.from(text, (char) => char.charCodeAt(0));

const CASES = [
  ["a,b,\n1,2,3\n", CSV, { emptyHeaders: "number" }, [["1", "2", "3"]]],
  ["id,note,qty\r\n1,up\ndown,4\r\n2,flat,5\r\n", CSV, { eol: "\r\n" }, [["1", "up\ndown", "4"], ["2", "flat", "5"]]],
  ["id,note\r\n0,flat\r\n1,up\ndown\r\n2,flat again\r\n", CSV, { eol: "\r\n" }, [["0", "flat"], ["1", "up\ndown"], [
    "2",
    "flat again",
  ]]],
  ["0,0\n1,5\n", CSV, { header: false }, [["0", "0"], ["1", "5"]]],
  ["n,n\n1,2\n", CSV, { duplicateHeaders: "rename" }, [["1", "2"]]],
  ["a,b\n1,2\n# checked\n3,4\n", CSV, { comment: "#" }, [["1", "2"], ["3", "4"]]],
  ["sku,qty\nA1,4\nsku,qty\nB2,7\n", TYPED, { skipRepeatedHeaders: true }, [["A1", 4], ["B2", 7]]],
  ["sku:qty\nA1:4\n", TYPED, { delimiter: ":" }, [["A1", 4]]],
  [latin1("sku,qty\nZoë,4\n"), TYPED, { encoding: "windows-1252" }, [["Zoë", 4]]],
  ["NAMEQT\nbolt 4\n", PARTS, { skipLines: 1 }, [["bolt", 4]]],
  ["NAMEQT\nbolt 4\nNAMEQT\nnut  5\n", { ...PARTS, skipLines: 1 }, { skipRepeatedHeaders: true }, [["bolt", 4], [
    "nut",
    5,
  ]]],
  ["bolt 4nut  5", PARTS, { framing: "fixed" }, [["bolt", 4], ["nut", 5]]],
  ["bolt 4nut  5\n", { ...PARTS, framing: "fixed" }, { framing: "auto" }, [["bolt", 4], ["nut", 5]]],
  ["ab\t 4\n", PARTS, { tabStops: 4 }, [["ab", 4]]],
  ["Zoë 4\n", PARTS, { unit: "byte" }, [["Zoë", 4]]],
  ["Zoë  4\n", { ...PARTS, unit: "byte" }, { unit: "char" }, [["Zoë", 4]]],
  ["Zoe\u0308 14\n", PARTS, { unit: "grapheme" }, [["Zoe\u0308", 14]]],
  [latin1("\xc2\xd6\xd3\xe3\x40\xf4"), PARTS, { encoding: "cp037" }, [["BOLT", 4]]],
  ["bolt 4\r\n", { ...PARTS, eol: "\n" }, { eol: "\r\n" }, [["bolt", 4]]],
];

for (const [data, spec, keys, rows] of CASES) {
  Deno.test(`the advice to set ${JSON.stringify(keys)} on ${JSON.stringify(`${data}`)} is right`, () => {
    const { message } = assertThrows(() => parse(data, defineLayout(spec)), RecordError);
    assertStringIncludes(message, `"${Object.keys(keys)[0]}"`);
    assertEquals(rowsOf(data, defineLayout({ ...spec, ...keys })).map(Object.values), rows);
  });
}

Deno.test("no message advises turning the length check off", () => {
  const damaged = [["a,b\n1,2,3\n", CSV], ["a,b,c\n1,3\n", CSV], ["boltx 4\n", PARTS], ["bol 4\n", {
    ...PARTS,
    strict: true,
  }]];
  for (const [text, spec] of damaged) {
    const { code, message } = assertThrows(() => parse(text, defineLayout(spec)), RecordError);
    assert(code === "length" && !message.includes("lengthCheck"), message);
  }
});

Deno.test("an unknown key is answered with ours for the same thing, or with none", () => {
  const said = (keys) =>
    assertThrows(() => defineLayout({ format: "fixed", fields: { a: keys } }), LayoutError).message;
  assertStringIncludes(said({ nullable: true }), 'here that is "optional"');
  assertStringIncludes(said({ length: 3 }), 'here that is "width"');
  assertStringIncludes(said({ widht: 3 }), 'the nearest is "width"');
  assert(!said({ zq: 3 }).includes("nearest"));
  assertThrows(() => parse("", csv(), { limit: 3 }), TypeError, "break out of the loop");
});

Deno.test("a refused value settles no convention", () => {
  const { rows, errors } = outcome('n\n"1,000"\n"2,50"\n"3,000"\n', csv({ n: { type: "int" } }));
  assertEquals([rows, errors.map((error) => error.line)], [[{ n: 1000 }, { n: 3000 }], [3]]);
});

Deno.test("a decimal comma in a column that the layout leaves out is evidence too", () => {
  const layout = (keys) => csv({ qty: { type: "int", ...keys } });
  const text = "qty\tprice\n2.000\t1,50\n14.000\t2,75\n";
  assertThrows(() => parse(text, layout()), RecordError, '"decimalMark"');
  assertEquals(rowsOf(text, layout({ decimalMark: "," })), [{ qty: 2000 }, { qty: 14000 }]);
  assertEquals(rowsOf('x,sizes\n1.234,"1,2"\n', csv({ x: { type: "float" } })), [{ x: 1.234 }]);
});
