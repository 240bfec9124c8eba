// Checks docs/coming-from.md against PapaParse and csv-parse, which `npm ci --prefix bench` installs.

import { createRequire } from "node:module";
import { parse } from "../../mod.ts";
import { assertDifferences, assertReadsAlike, assertWritesAlike } from "./comparison.js";
import { ROOT } from "./pages.js";

const require = createRequire(`${ROOT}bench/package.json`);
const upper = (text) => text.toUpperCase();
const INTS = { fields: { a: { type: "int" }, b: { type: "int" } } };

Deno.test("flatrec gives the results that the manual lists", () => assertDifferences("flatrec", parse));

Deno.test("PapaParse does what the manual says", () => {
  const Papa = require("papaparse");
  const read = (text, options) => Papa.parse(text, { header: true, ...options }).data;
  assertDifferences("PapaParse", read);
  assertReadsAlike("PapaParse", read, [
    ["a,b\n1,2", { header: false }, { header: false }],
    ["a:b\n1:2", { delimiter: ":" }, { delimiter: ":" }],
    ["a,b\n'1,\\'2',3", { quoteChar: "'", escapeChar: "\\" }, { quote: "'", escape: "\\" }],
    ["a,b\r1,2", { newline: "\r" }, { eol: "\r" }],
    ["a,b\n#c\n1,2", { comments: "#" }, { comment: "#" }],
    ["x,y\na,b\n1,2", { skipFirstNLines: 1 }, { skipLines: 1 }],
    ["a,b\n\n1,2\n", { skipEmptyLines: true }, {}],
    ["a,b\n1,2", { dynamicTyping: true }, INTS],
    ["a,b\nx,1", { transform: upper }, { fields: { a: { decode: upper }, b: {} } }],
    ["c,b\n1,2", { transformHeader: (name) => name.replace("c", "a") }, { fields: { a: { header: "c" }, b: {} } }],
  ]);
  const rows = [{ a: "x", b: "y" }];
  assertWritesAlike("`Papa.unparse`", (rows, options) => `${Papa.unparse(rows, options)}\r\n`, [
    [rows, { columns: ["b"] }, { fields: { b: {} } }],
    [rows, { header: false }, { header: false, fields: { a: {}, b: {} } }],
    [rows, { quotes: true }, { quoteAll: true }],
    [[{ a: "=1", b: "y" }], { escapeFormulae: false }, { escapeFormulas: false }],
  ]);
});

Deno.test("csv-parse does what the manual says", () => {
  const read = (text, options) => require("csv-parse/sync").parse(text, { columns: true, ...options });
  assertDifferences("csv-parse", read);
  assertReadsAlike("csv-parse", read, [
    ["1,2", { columns: ["a", "b"] }, { header: ["a", "b"] }],
    ["a:b\n1:2", { delimiter: ":" }, { delimiter: ":" }],
    ["a,b\n'1,\\'2',3", { quote: "'", escape: "\\" }, { quote: "'", escape: "\\" }],
    ["a,b~1,2", { record_delimiter: "~" }, { eol: "~" }],
    [Uint8Array.of(97, 10, 233), { encoding: "latin1" }, { encoding: "latin1" }],
    ["a,b\n#c\n1,2", { comment: "#" }, { comment: "#" }],
    ["x,y\na,b\n1,2", { from_line: 2 }, { skipLines: 1 }],
    ['a,b\n\n 1 ,x"y\n', { skip_empty_lines: true, trim: true, relax_quotes: true }, {}],
    ["a,b\n1,2,3", { relax_column_count: true }, { lengthCheck: "none" }],
    ["a,b\n1,2", { cast: true }, INTS],
  ]);
});
