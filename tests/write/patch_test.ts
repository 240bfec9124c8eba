import { assertEquals, assertThrows } from "@std/assert";
import { defineLayout, parse, patch, RecordError } from "../../mod.ts";
import { onBoth } from "../support/node.ts";
import { bytesOf, csv, fixed } from "../support/reading.ts";

const refusal = (...args) => assertThrows(() => patch(...args), RecordError);
const PAIR = { name: { width: 5 }, n: { width: 3, type: "int" } };

Deno.test("patch finds the delimiter that read finds", () => {
  const layout = csv({ id: { type: "int" }, a: {}, b: {} }, { header: false });
  for (const mark of [",", ";", "\t", "|"]) {
    assertEquals(patch("1;a;b;".replaceAll(";", mark), layout, { id: 9 }), "9;a;b;".replaceAll(";", mark));
  }
  assertEquals(refusal("1;a;b;c", layout, { id: 9 }).code, "length");
  assertEquals(refusal("1;a", layout, { id: 9 }).code, "length");
  assertEquals(patch("1;a", csv(layout.spec.fields, { header: false, lengthCheck: "none" }), { b: "z" }), "1;a;z");
  assertEquals(patch("1,5", csv({ n: { type: "float" } }), { n: 2.5 }), '"2,5"');
  assertEquals(patch("1;a;b", layout, { a: "x,y,z" }), '1;"x,y,z";b');
});

Deno.test("patch keeps a byte-order mark, which is no position, and follows its encoding", () => {
  assertEquals(patch("\ufeffOak  123\n", fixed(PAIR), { n: 4 }), "\ufeffOak    4\n");
  assertEquals(patch('\ufeff"a",1', csv({ s: {}, n: {} }), { s: "b" }), "\ufeffb,1");
  for (const keys of [{}, { unit: "byte" }, { encoding: "latin1" }]) {
    assertEquals(patch(bytesOf("\ufeffOak  123"), fixed(PAIR, keys), { n: 4 }), bytesOf("\ufeffOak    4"));
  }
  const wide = (text) => new Uint8Array(Uint16Array.from(text, (char) => char.charCodeAt(0)).buffer);
  assertEquals(patch(wide("\ufeffOak  123\r\n"), fixed(PAIR), { name: "é" }), wide("\ufeffé    123\r\n"));
  assertEquals(refusal("Oak  123", fixed(PAIR), { name: "\ufeffa" }).code, "value");
});

Deno.test("patch refuses a line that read refuses, and its advice works", () => {
  assertEquals(refusal("Zoë 123", fixed(PAIR), { n: 456 }).message.includes('"unit"'), true);
  assertEquals(patch("Zoë 123", fixed(PAIR, { unit: "byte" }), { n: 456 }), "Zoë 456");
  assertEquals(refusal("Oak  1234", fixed(PAIR), { name: "Elm" }).code, "length");
  const latin = Uint8Array.of(0xe9, ...bytesOf("    123"));
  assertEquals(refusal(latin, fixed(PAIR), { n: 4 }).code, "encoding");
  assertEquals(patch(latin, fixed(PAIR, { encoding: "latin1" }), { n: 4 }), Uint8Array.of(0xe9, ...bytesOf("      4")));
});

Deno.test("patch never makes a line one that is passed over", () => {
  const fields = { a: { width: 2 }, b: { width: 2 } };
  refusal("ab  ", fixed(fields), { a: "" });
  refusal("abcd", fixed(fields, { comment: "#" }), { a: "#" });
  refusal("abcd", fixed(fields, { skipPattern: "zz$" }), { b: "zz" });
  assertEquals(patch("ab  ", fixed(fields, { skipBlankLines: false }), { a: "" }), "    ");
  const layout = csv({ a: {}, b: {} }, { comment: "#", header: false });
  assertEquals(parse(patch("x,y", layout, { a: "#1" }), layout), [{ a: "#1", b: "y" }]);
  assertEquals(parse(patch("x, ", layout, { a: "" }), layout), [{ a: "", b: "" }]);
  refusal("x,y", defineLayout({ ...layout.spec, quote: "" }), { a: "#1" });
});

Deno.test("patch keeps the bytes of a character that has two codes, on Deno and on Node", async () => {
  const results = await onBoth("mod.ts", ({ defineLayout, patch }) => {
    const line = Uint8Array.of(0xed, 0x40, 0x2c, 0x31, 0x2c, 0x87, 0x90, 0x0a);
    return [
      { format: "csv", fields: { a: {}, n: {}, b: {} } },
      { format: "fixed", length: 5, fields: { n: { start: 3, width: 1 } } },
      { format: "fixed", unit: "byte", length: 7, fields: { n: { start: 4, width: 1 } } },
      { format: "fixed", framing: "fixed", length: 6, fields: { n: { start: 3, width: 1 } } },
    ].map((spec) => [...patch(line, defineLayout({ ...spec, encoding: "shift_jis" }), { n: "2" })]);
  });
  assertEquals(results.flat(), new Array(8).fill([0xed, 0x40, 0x2c, 0x32, 0x2c, 0x87, 0x90, 0x0a]));
});

Deno.test("patch keeps EBCDIC's line end, shifted text and runs of delimiters", () => {
  const ebcdic = fixed({ a: { width: 1 }, rest: { width: "rest" } }, { encoding: "cp037" });
  assertEquals(patch(Uint8Array.of(0xc1, 0xc2, 0x15), ebcdic, { rest: "CD" }), Uint8Array.of(0xc1, 0xc3, 0xc4, 0x15));
  const jis = fixed({ a: { width: 1 }, b: { width: 1 }, c: { width: 1 } }, { encoding: "iso-2022-jp" });
  assertEquals(patch("東京都", jis, { b: "x" }), "東x都");
  const spaced = csv({ a: {}, b: {}, c: {} }, { header: false, delimiter: " ", mergeDelimiters: true });
  assertEquals(patch('  1   "p q"\t3 ', spaced, { b: "", c: "4" }), '  1   ""\t4 ');
});
