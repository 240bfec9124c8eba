// @std/csv as an oracle: on RFC 4180 text the two must agree, in both directions.

import { assertEquals, assertThrows } from "@std/assert";
import * as std from "@std/csv";
import fc from "fast-check";
import { defineLayout, parse, read, RecordError, stringify } from "../../mod.ts";

const RUNS = { seed: 4180, numRuns: 500 };

// No CR: @std/csv rewrites it inside quotes. No leading "=" or the like: flatrec guards those by default.
const cell = fc.string({ unit: fc.constantFrom(..."ab1 ,;|\t\"'\\\né東😀"), maxLength: 6 });
const delimiter = fc.constantFrom(",", ";", "\t", "|");
/** Two columns at least, since @std/csv writes a lone empty cell as a blank line. */
const table = fc.integer({ min: 2, max: 5 }).chain((width) =>
  fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 8 })
);

function arrays(delimiter, more) {
  return defineLayout({
    format: "csv",
    header: false,
    delimiter,
    skipBlankLines: false,
    escapeFormulas: false,
    defaults: { trim: "none" },
    ...more,
  });
}

Deno.test("parse reads what @std/csv writes", () => {
  fc.assert(
    fc.property(table, delimiter, fc.boolean(), (rows, separator, bom) => {
      assertEquals(parse(std.stringify(rows, { separator, bom }), arrays(separator)), rows);
    }),
    RUNS,
  );
});

Deno.test("@std/csv reads what stringify writes", () => {
  fc.assert(
    fc.property(table, delimiter, fc.constantFrom("\n", "\r\n"), fc.boolean(), (rows, separator, eol, quoteAll) => {
      assertEquals(std.parse(stringify(rows, arrays(separator, { eol, quoteAll })), { separator }), rows);
    }),
    RUNS,
  );
});

Deno.test("stringify and @std/csv write the same text for cells without outer blanks", () => {
  fc.assert(
    fc.property(table, delimiter, (cells, separator) => {
      const rows = cells.map((row) => row.map((text) => `<${text}>`));
      assertEquals(stringify(rows, arrays(separator, { eol: "\r\n" })), std.stringify(rows, { separator }));
    }),
    RUNS,
  );
});

Deno.test("parse gives the rows of any text that @std/csv accepts", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "b", ",", ",", '"', '""', "\nc", "é"), maxLength: 12 });
  fc.assert(
    fc.property(text, (tail) => {
      const input = `x,${tail}`;
      let expected;
      try {
        expected = std.parse(input);
      } catch {
        fc.pre(false);
      }
      assertEquals(parse(input, arrays(",")), expected);
    }),
    { ...RUNS, numRuns: 2000 },
  );
});

Deno.test("read and CsvParseStream give the same keyed rows, wherever the text is cut", async () => {
  await fc.assert(
    fc.asyncProperty(table, fc.integer({ min: 1, max: 9 }), async (cells, size) => {
      const rows = cells.map((row) => ["id", ...row]);
      const bytes = new TextEncoder().encode(std.stringify([rows[0].map((_, i) => `c${i}`), ...rows]));
      const chunks = [];
      for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.slice(at, at + size));
      const expected = ReadableStream.from(chunks).pipeThrough(new TextDecoderStream())
        .pipeThrough(new std.CsvParseStream({ skipFirstRow: true }));
      const layout = defineLayout({ format: "csv", defaults: { trim: "none" } });
      assertEquals(await Array.fromAsync(read(chunks, layout)), await Array.fromAsync(expected));
    }),
    { ...RUNS, numRuns: 200 },
  );
});

Deno.test("parse and @std/csv both refuse broken quoting", () => {
  for (const input of ['a,"b', 'a,"b"c', 'a,"b\nc,d\n']) {
    assertThrows(() => std.parse(input), SyntaxError);
    assertEquals(assertThrows(() => parse(input, arrays(",")), RecordError).code, "quote");
  }
});

Deno.test("parse takes a quote inside an unquoted cell as @std/csv does with lazyQuotes", () => {
  const input = 'pipe,3" wide\n';
  assertEquals(parse(input, arrays(",")), std.parse(input, { lazyQuotes: true }));
});
