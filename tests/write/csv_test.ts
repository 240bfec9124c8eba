import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { defineLayout, parse, stringify } from "../../mod.ts";
import { assertUnwritable, csv, fixed, rowsOf } from "../support/reading.ts";

function assertWrites(rows, layout, text) {
  assertEquals(stringify(rows, layout), text);
  assertEquals(rowsOf(text, layout), rows);
}

const TEXTS = { a: { optional: true }, b: { optional: true } };
const DUMP = { header: false, delimiter: "\t", quote: "", escape: "\\", escapeSequences: true, escapeFormulas: false };

Deno.test("a typed header is guarded, and the layout reads both spellings", () => {
  const layout = csv({ n: { type: "int", header: "=1+1" }, s: {} });
  assertWrites([{ n: 1, s: "x" }], layout, "'=1+1,s\n1,x\n");
  assertEquals(rowsOf("=1+1,s\n1,x\n", layout), [{ n: 1, s: "x" }]);
});

Deno.test("a formula after another delimiter is quoted", () => {
  const rows = [{ a: "1", b: "x;y" }, { a: "x;=1+1", b: "y| @z" }];
  assertWrites(rows, csv(TEXTS, { delimiter: "," }), 'a,b\n1,x;y\n"x;=1+1","y| @z"\n');
  assertWrites([{ a: "x,=1", b: "y" }], csv(TEXTS, { delimiter: ";" }), 'a;b\n"x,=1";y\n');
});

Deno.test("texts that the layout lists are written without a guard", () => {
  assertWrites([{ s: "+" }, { s: "-" }], csv({ s: { values: ["+", "-"] } }), "s\n+\n-\n");
  const records = { add: { match: [{ column: 1, equals: "+" }], fields: { op: {}, name: {} } } };
  assertWrites([{ type: "add", record: { op: "+", name: "x" } }], defineLayout({ format: "csv", records }), "+,x\n");
});

Deno.test("escapeSequences writes the text dumps of PostgreSQL", () => {
  const layout = csv({ a: { nulls: ["\\N"] }, n: { type: "int", optional: true } }, DUMP);
  const rows = [null, "\\N", "up\r\ndown\t", "C:\\new", " x ", "", "\\."].map((a, n) => ({ a, n: n || null }));
  const lines = ["\\N\t\\N", "\\\\N\t1", "up\\r\\ndown\\t\t2", "C:\\\\new\t3", "\\ x\\ \t4", "\t5", "\\\\.\t6", ""];
  assertWrites(rows, layout, lines.join("\n"));
});

Deno.test("quotedNulls: false quotes the texts that look like null, and never a null", () => {
  const fields = { a: { optional: true }, b: { nulls: ["NULL"] } };
  const rows = [{ a: null, b: null }, { a: "", b: "NULL" }];
  assertWrites(rows, csv(fields, { quotedNulls: false }), 'a,b\n,NULL\n"","NULL"\n');
  assertWrites(rows, csv(fields, { quotedNulls: false, quoteAll: true }), '"a","b"\n,NULL\n"","NULL"\n');
});

Deno.test("mergeDelimiters quotes an empty cell and a tab", () => {
  const layout = csv({ a: {}, b: {}, c: {} }, { delimiter: " ", mergeDelimiters: true });
  assertWrites([{ a: "1", b: "2", c: "3" }, { a: "", b: "x\ty", c: "" }], layout, 'a b c\n1 2 3\n"" "x\ty" ""\n');
});

Deno.test("skipLinesAfterHeader gets blank lines", () => {
  for (const fields of [TEXTS, undefined]) {
    assertWrites([{ a: "1", b: "2" }], csv(fields, { skipLinesAfterHeader: 2 }), "a,b\n\n\n1,2\n");
  }
});

Deno.test("a row that a reader would pass over is refused", () => {
  const rows = [{ a: "x", b: "y" }, { a: "a", b: "b" }];
  for (const fields of [TEXTS, undefined]) {
    assertUnwritable(rows, csv(fields, { skipPattern: "^x" }), { line: 1, says: '"skipPattern"' });
    assertUnwritable(rows, csv(fields, { skipPattern: "b$" }), { line: 1, says: '"skipPattern"' });
    assertUnwritable(rows, csv(fields, { skipRepeatedHeaders: true }), { line: 2, says: "repeats the header" });
  }
  const widths = { a: { width: 1 }, b: { width: 2 } };
  assertUnwritable(rows, fixed(widths, { skipPattern: "^a" }), { line: 2, says: '"skipPattern"' });
  const lines = [];
  const titled = fixed(widths, { skipLines: 1, skipRepeatedHeaders: true });
  assertEquals(stringify(rows, titled, { prologue: ["ab"], onError: ({ line }) => lines.push(line) }), "ab\nxy \n");
  assertEquals(lines, [2]);
  assertUnwritable([{ "": "1", "b": "2" }], csv(undefined, { emptyHeaders: "number" }), { code: "header" });
});

Deno.test("a byte-order mark at the start of a line is quoted or refused", () => {
  const rows = [{ a: "x", b: "y" }, { a: "\ufeffx", b: "\ufeffy" }];
  assertWrites(rows, csv(TEXTS), 'a,b\nx,y\n"\ufeffx",\ufeffy\n');
  for (const keys of [{}, { unit: "byte" }, { encoding: "gb18030" }]) {
    assertUnwritable(rows, fixed({ a: { width: 5 }, b: { width: 5 } }, keys), { line: 2, says: "byte-order mark" });
  }
});

Deno.test("in every dialect, the rows that are not refused read back equal", () => {
  const text = fc.array(fc.constantFrom(...'abNn0 ,;\t"\\#\n\r\0\xa0\ufeff', "\\N", "NULL"), { maxLength: 3 })
    .map((parts) => parts.join(""));
  const field = fc.constantFrom({}, { optional: true }, { nulls: ["\\N"] }, { nulls: ["NULL"], optional: true });
  const dialect = fc.record({
    strict: fc.boolean(),
    quotedNulls: fc.boolean(),
    skipRepeatedHeaders: fc.boolean(),
    skipBlankLines: fc.boolean(),
    skipPattern: fc.constant("^N|0$"),
    comment: fc.constant("#"),
    header: fc.boolean(),
  }, { requiredKeys: [] });
  const delimiting = fc.constantFrom(
    { delimiter: "," },
    { delimiter: "\t" },
    { delimiter: " ", mergeDelimiters: true },
    { delimiter: ",", mergeDelimiters: true },
  );
  const quoting = fc.constantFrom({}, { quote: "" }, { quoteAll: true });
  const escaping = fc.constantFrom({}, { escape: "\\" }, { escape: "\\", escapeSequences: true });
  const rows = fc.array(fc.record({ a: fc.option(text), b: fc.option(text) }, { noNullPrototype: true }), {
    minLength: 3,
  });
  let count = 0;
  fc.assert(
    fc.property(field, field, fc.tuple(dialect, delimiting, quoting, escaping), rows, (a, b, keys, given) => {
      const layout = csv({ a, b }, Object.assign({ escapeFormulas: false }, ...keys));
      const refused = new Set();
      const written = stringify(given, layout, { onError: ({ line }) => refused.add(line - 1) });
      count += given.length - refused.size;
      assertEquals(parse(written, layout), given.filter((_, n) => !refused.has(n)), JSON.stringify(written));
    }),
    { seed: 12, numRuns: 3000 },
  );
  assert(count > 5000, `${count}`);
});
