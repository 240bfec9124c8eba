// Holds the tables of docs/coming-from.md to what a library really does.

import { assert, assertEquals } from "@std/assert";
import { parse, stringify } from "../../mod.ts";
import { tableRows } from "./pages.js";

const PAGE = "docs/coming-from.md";

/** For each row of "Results that differ": a text, and the rows that each of the row's words stands for. */
const DIFFERENCES = {
  "Blanks around a cell": ["a,b\n 1 ,2", { Kept: [{ a: " 1 ", b: "2" }], Removed: [{ a: "1", b: "2" }] }],
  "An empty line": ["a,b\n\n1,2", { "A row": [{ a: "" }, { a: "1", b: "2" }], Skipped: [{ a: "1", b: "2" }] }],
  "A line of only commas": ["a,b\n,", { "A row": [{ a: "", b: "" }], Skipped: [] }],
  "Too few or too many cells": ["a,b\n1", { "A row": [{ a: "1" }] }],
  "The same name twice": ["a,a\n1,2", { Renamed: [{ a: "1", a_1: "2" }], "The last wins": [{ a: "2" }] }],
  "Semicolons": ["a;b\n1;2", { Detected: [{ a: "1", b: "2" }], "One column": [{ "a;b": "1;2" }] }],
  "A byte-order mark": ["\ufeffa,b\n1,2", { Removed: [{ a: "1", b: "2" }], Kept: [{ "\ufeffa": "1", b: "2" }] }],
  '`x"y` without outer quotes': ['a,b\n1,x"y', { Text: [{ a: "1", b: 'x"y' }] }],
  "A quote that is never closed": ['a,b\n1,"x', { "A row": [{ a: "1", b: "x" }] }],
  "CRLF inside quotes": ['a,b\r\n1,"x\r\ny"', {
    Kept: [{ a: "1", b: "x\r\ny" }],
    "Becomes LF": [{ a: "1", b: "x\ny" }],
  }],
};

/** `read` gives the rows of a text that has a header. */
export function assertDifferences(library, read) {
  for (const { "The file has": topic, [library]: claim } of tableRows(PAGE, "Results that differ")) {
    const [text, meanings] = DIFFERENCES[topic];
    let rows = "An error";
    try {
      rows = read(text);
    } catch { /* The table calls that an error. */ }
    const words = claim.split(",")[0];
    assertEquals(rows, meanings[words] ?? words, `${library}: ${topic}`);
  }
}

function assertListed(heading, column, options) {
  const listed = tableRows(PAGE, heading).map((row) => row[column]).join();
  for (const name of Object.keys(options)) assert(listed.includes(`\`${name}`), `${column}: ${name}`);
}

/** Each case is a text, the library's options, and the keys of a layout that must give the same rows. */
export function assertReadsAlike(column, read, cases) {
  for (const [text, options, keys] of cases) {
    assertListed("Options for reading", column, options);
    assertEquals(read(text, options), parse(text, { format: "csv", ...keys }), JSON.stringify(options));
  }
}

/** The same for writing, with CRLF. */
export function assertWritesAlike(column, write, cases) {
  for (const [rows, options, keys] of cases) {
    assertListed("Options for writing", column, options);
    assertEquals(write(rows, options), stringify(rows, { format: "csv", newline: "\r\n", ...keys }));
  }
}
