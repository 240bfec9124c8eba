// Each message that names an option or a key, and what following it gives.

import { assert, assertEquals, assertRejects } from "@std/assert";
import { defineLayout, parse } from "../../mod.ts";
import {
  CsvIterator,
  CsvStringWriter,
  FixedLengthDataWriter,
  FixedLengthIterator,
  FixedWidthParser,
  fromCsvSpec,
  fromStringMapper,
} from "../../src/compat/mod.ts";
import { collect } from "./support.ts";

const csv = (source, ...settings) => collect(new CsvIterator(source, ...settings));
const fixed = async (source, spec, options?) =>
  (await collect(new FixedLengthIterator(source, spec, options))).map(({ record }) => record);
const writeCsv = (rows, ...settings) => new CsvStringWriter(...settings).write(rows);
const writeField = (v, field) => new FixedLengthDataWriter({ t: { v: field } }).write({ type: "t", record: { v } });
const perl = (source, options) => new FixedWidthParser(options).readAll(source);
const messageOf = async (action) => (await assertRejects(async () => await action(), Error)).message;

const TEXT = { t: { s: { length: 2 } } };
const LATIN1 = Uint8Array.of(0xe9, 0x61);
const DAY = new Date("2024-01-31T00:00Z");

/** The words of the advice; a call that takes what the advice changes; that before and after; the right result. */
const ADVICE = [
  ['set "encoding": "utf-8"', (more) => perl(new Blob(["éa"]), { StringMapper: { A: [2, 1] }, ...more }), {}, {
    encoding: "utf-8",
  }, [{ A: "a" }]],
  ['set "encoding", such as "windows-1252"', (more) => perl(LATIN1, { StringMapper: { A: [1, 2] }, ...more }), {}, {
    encoding: "windows-1252",
  }, [{ A: "éa" }]],
  ['set "encoding", such as "windows-1252"', (options) => fixed(LATIN1, TEXT, options), {}, {
    encoding: "windows-1252",
  }, [{ s: "éa" }]],
  ['set "encoding", such as "windows-1252"', (options) => csv(LATIN1, options), {}, { encoding: "windows-1252" }, [{
    0: "éa",
  }]],
  ['"eol"', (eol) => fixed("ab\r\n", TEXT, { eol }), "\n", "\r\n", [{ s: "ab" }]],
  ['"eol"', (eol) => csv("a\r\n", { eol }), "\n", "\r\n", [{ 0: "a" }]],
  ['"ignore_empty" would skip it', (options) => fixed("\nab", TEXT, options), {}, { ignore_empty: true }, [{
    s: "ab",
  }]],
  [
    '"value" or "regex" would tell them apart',
    (rule) => fixed("A\nB", { a: { a: { length: 1, ...rule } }, b: { b: { length: 1 } } }),
    {},
    { value: "A" },
    [{ a: "A" }, { b: "B" }],
  ],
  [
    '"value" or "regex" would tell them apart',
    (rule) => csv("A\nB", { a: { a: { type: "string", ...rule } }, b: { b: "string" } }, {}),
    {},
    { regex: "^A" },
    [{ a: "A" }, { b: "B" }],
  ],
  [
    '"truncate" would cut it',
    (truncate) => fixed("a\tb", { t: { s: { length: 3, tab2space: 2, truncate } } }),
    false,
    true,
    [{ s: "a  " }],
  ],
  ['"truncate" would cut it', (truncate) => writeField("abc", { length: 2, truncate }), false, true, "ab\n"],
  [
    '"truncate" would cut it',
    (truncate) => writeField("12.345", { length: 4, type: "number", truncate }),
    false,
    true,
    "12.3\n",
  ],
  [
    "reading needs both letters",
    (format) => csv("31.01.2024", { fields: { d: { type: "date", format } } }),
    "D.MM.YYYY",
    "DD.MM.YYYY",
    [{ d: DAY }],
  ],
  [
    "a Map keeps its place",
    (fields) => csv("x,5", { fields }),
    { a: "string", 7: "int" },
    new Map([["a", "string"], ["7", "int"]]),
    [{ a: "x", 7: 5 }],
  ],
  [
    'in place of "header_names", skip the header with "header_lines" and name each column in "headers"',
    (options) => csv("a,a\n1,2", options),
    { header_names: true },
    { header_lines: 1, headers: ["a", "b"] },
    [{ a: "1", b: "2" }],
  ],
  ['list them in "headers"', (more) => csv("5,6", { fields: { 1: "*int", 2: "*int" }, ...more }), {}, {
    headers: ["1", "2"],
  }, [{ 1: 5, 2: 6 }]],
  ['which needs a "quote"', (quote) => csv(writeCsv([["a,b"]], { quote }), { quote }), "", "'", [{ 0: "a,b" }]],
  [
    'RFC 4180, but not CsvIterator, take it with "quote_escape": "\\""',
    (more) => parse(writeCsv([['"a",\\']], more), defineLayout({ format: "csv", header: false })),
    {},
    { quote_escape: '"' },
    [['"a",\\']],
  ],
  [
    '"options.write_headers": expected false',
    (options) => writeCsv([{ type: "b", record: [1] }], { a: { s: "string" }, b: { n: "int" } }, options),
    {},
    { write_headers: false },
    "1\n",
  ],
  [
    "CsvIterator can",
    (read) => read({ header_names: true, header_lines: 2 }),
    fromCsvSpec,
    (options) => csv("a\nkg\n1", options),
    [{ a: "1" }],
  ],
  [
    "CsvIterator can",
    (read) => read({ header_names: true, tolwr: true }),
    fromCsvSpec,
    (options) => csv("A\n1", options),
    [{ a: "1" }],
  ],
  [
    "only FixedWidthParser takes others",
    (read) => read({ StringMapper: { A: [-2, 2] } }),
    fromStringMapper,
    (options) => perl("abcd\n", options),
    [{ A: "cd" }],
  ],
  [
    '"options.separator": found "\'", which holds the "quote"',
    (quote) => csv("a'b", { separator: "'", quote }),
    "'",
    '"',
    [{ 0: "a", 1: "b" }],
  ],
];

Deno.test("following the advice of a message gives the right value", async (t) => {
  for (const [words, run, before, after, expected] of ADVICE) {
    await t.step(words, async () => {
      const message = await messageOf(() => run(before));
      assert(message.includes(words), message);
      assertEquals(await run(after), expected);
    });
  }
});

Deno.test("no message names a key that the classes lack, or one that would not help", async () => {
  const cases = [
    [() => csv('"a'), /multiline/],
    [() => csv('"a\nb"c'), /multiline/],
    [() => csv('"a"b'), /delimiter|escape/],
    [() => csv("a".repeat(2 ** 24 + 1)), /maxRecordSize/],
    [() => csv("", { separator: "\n" }), /delimiter/],
    [() => csv("a,a", { t: { a: "string" } }, { header_names: true }), /"headers"/],
    [() => writeField(DAY, { length: 8, type: "date", format: "DD/MM/YYYY" }), /truncate/],
    [() => writeField(98765, { length: 3, type: "int" }), /truncate/],
  ];
  for (const [action, key] of cases) {
    const message = await messageOf(action);
    assert(!key.test(message), message);
  }
  assert((await messageOf(() => csv('"a"; "b"'))).endsWith('found "; \\"b\\""'));
});
