// Each key that a writer's message names must make the rows read back equal.

import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { defineLayout, parse, patch, RecordError, stringify } from "../../mod.ts";
import { assertUnwritable, csv } from "../support/reading.ts";

const table = (keys, a = {}) => ({ format: "csv", fields: { a, b: { optional: true } }, ...keys });
const line = (keys, a = {}) => ({
  format: "fixed",
  fields: { a: { width: 3, ...a }, b: { width: 1, optional: true } },
  ...keys,
});
const double = { type: "int", decode: (n) => n * 2 };
const BARE = { quote: "", delimiter: "," };
const MERGED = { delimiter: " ", mergeDelimiters: true, quotedNulls: false };

/** The value of `a`, the layout that refuses it, what the message says, and the layout that follows that. */
const CASES = [
  ["é", table({ encoding: "ascii" }), '"encoding"', table({ encoding: "utf-8" })],
  [4, table({}, double), '"encode"', table({}, { ...double, encode: (n) => n / 2 })],
  [
    "1.234",
    table({ delimiter: ";" }, { type: "decimal" }),
    '"decimalMark"',
    table({ delimiter: ";" }, { type: "decimal", decimalMark: "." }),
  ],
  [" x", table(BARE), '"quote"', table({})],
  ["x,y", table(BARE), '"quote" or an "escape"', table({ ...BARE, escape: "\\" })],
  ["x\ny", table(BARE), '"quote" or an "escape"', table({ ...BARE, escape: "\\" })],
  ["x\r\ny", table(BARE), 'needs a "quote" to', table({})],
  ["x;y", table({ quote: "" }), '"delimiter"', table(BARE)],
  ["#x", table({ ...BARE, comment: "#" }), '"quote"', table({ comment: "#" })],
  ["x\ny", table({ multiline: false }), '"multiline"', table({ multiline: true })],
  ["", table(BARE), '"skipBlankLines": false', table({ ...BARE, skipBlankLines: false })],
  [
    null,
    table({ quotedNulls: false }, { optional: true }),
    '"skipBlankLines": false',
    table({ quotedNulls: false, skipBlankLines: false }, { optional: true }),
  ],
  ["x", table(MERGED), '"nulls"', table({ ...MERGED, defaults: { nulls: ["NA"] } })],
  [
    "=f()",
    table({}, { values: ["=f()"] }),
    '"escapeFormulas": false',
    table({ escapeFormulas: false }, { values: ["=f()"] }),
  ],
  ["x,\ny", table({ strict: true }), '"multiline": true', table({ strict: true, multiline: true })],
  ["", line({}), '"skipBlankLines": false', line({ skipBlankLines: false })],
  ["long", line({}), '"width"', line({}, { width: 4 })],
  ["  x", line({}), '"trim"', line({}, { trim: "none" })],
  ["x*", line({}, { pad: "*" }), '"pad"', line({}, { pad: "_" })],
  ["x\ty", line({ tabStops: 8 }), '"tabStops"', line({})],
];

Deno.test("following a writer's advice gives rows that read back equal", () => {
  for (const [a, refusing, says, following] of CASES) {
    const rows = [{ a, b: null }];
    assertUnwritable(rows, defineLayout(refusing), { says });
    assertEquals(parse(stringify(rows, defineLayout(following)), defineLayout(following)), rows, says);
  }
});

Deno.test("following a writer's advice on headers gives rows that read back equal", () => {
  for (
    const [rows, keys, says, more] of [
      [[["1", "2"]], {}, '"header": false', { header: false }],
      [[{ a: "a", b: "b" }], { strict: true }, '"skipRepeatedHeaders": false', { skipRepeatedHeaders: false }],
      [[{ 1: "3", 2: "4" }], { strict: true }, '"header"', { header: true }],
    ]
  ) {
    assertUnwritable(rows, csv(undefined, keys), { says });
    const layout = csv(undefined, { ...keys, ...more });
    assertEquals(parse(stringify(rows, layout), layout), rows, says);
  }
});

Deno.test("following the advice of patch gives the right line", () => {
  const says = (...args) => assertThrows(() => patch(...args), RecordError).message;
  const fields = { a: {}, n: { type: "float" } };
  assertStringIncludes(says("x;1,5", csv(fields), { n: 2.5 }), '"delimiter"');
  assertEquals(patch("x;1,5", csv(fields, { delimiter: ";" }), { n: 2.5 }), "x;2,5");
  assertStringIncludes(says("x;1", csv(fields), { n: 2.5 }), '"decimalMark"');
  assertEquals(patch("x;1", csv(fields, { defaults: { decimalMark: "," } }), { n: 2.5 }), 'x;"2,5"');
});
