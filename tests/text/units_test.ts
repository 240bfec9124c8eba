import { assertEquals, assertLess } from "@std/assert";
import { parse, stringify, write } from "../../mod.ts";
import { findEncoding } from "../../src/text/encoding.ts";
import { splitUnits } from "../../src/text/units.ts";
import { Window } from "../../src/text/window.ts";
import { assertUnwritable, bytesOf, fixed, outcome, rowsOf } from "../support/reading.ts";

Deno.test("a very long grapheme does not make those after it cost more", () => {
  const graphemes = ["a" + "\u0301".repeat(30_000), ..."é😀".repeat(15_000)];
  const { segment } = Intl.Segmenter.prototype;
  // Each step of a segmenter costs as much as its string is long.
  let cost = 0;
  Intl.Segmenter.prototype.segment = function* (text) {
    for (const part of segment.call(this, text)) {
      cost += text.length;
      yield part;
    }
  };
  try {
    assertEquals(splitUnits(graphemes.join("") + "x".repeat(10), "grapheme").slice(0, -10), graphemes);
  } finally {
    Intl.Segmenter.prototype.segment = segment;
  }
  assertLess(cost, 300 * graphemes.length);
});

Deno.test("nextIrregular ends its search with the window", () => {
  const window = Window.of("😀a");
  window.codes = Object.assign(Uint8Array.from({ length: 99 }, (_, at) => at < 2 ? 0x80 : 0x61), {
    indexOf: undefined,
  });
  assertEquals([window.nextIrregular(1), window.nextIrregular(2)], [1, 3]);
});

Deno.test("errors among multi-byte records without lines have their offsets, for little decoding", () => {
  const layout = fixed({ a: { width: 1 }, n: { width: 1, type: "int" } }, { encoding: "shift_jis", framing: "fixed" });
  const bytes = Uint8Array.from({ length: 9000 }, (_, at) => [0x95, 0x5c, 0x78][at % 3]);
  const encoding = findEncoding("shift_jis");
  const { decode } = encoding;
  let decoded = 0;
  encoding.decode = (part) => (decoded += part.length, decode(part));
  try {
    const offsets = outcome(bytes, layout).errors.map((error) => error.byteOffset);
    assertEquals(offsets, Array.from({ length: 3000 }, (_, n) => n * 3 + 2));
  } finally {
    encoding.decode = decode;
  }
  assertLess(decoded, bytes.length * 50);
});

Deno.test("a no-break space is a blank where positions count bytes", () => {
  const fields = { a: { width: 8 }, n: { width: 8, type: "int" }, none: { width: 3, type: "int", optional: true } };
  const rows = rowsOf(bytesOf("a\xa0b\xa0\xa0\u202f12\xa0 \u2007\n".repeat(3)), fixed(fields, { unit: "byte" }));
  assertEquals(rows, new Array(3).fill({ a: "a\xa0b", n: 12, none: null }));
  const latin = fixed({ a: { width: 3 } }, { unit: "byte", encoding: "latin1", framing: "fixed" });
  assertEquals(rowsOf(Uint8Array.of(0xa0, 0x61, 0xa0), latin), [{ a: "a" }]);
});

Deno.test("the second byte of a character is no line end", async () => {
  const rows = [{ a: "ポ" }, { a: "x" }, { a: "ポ" }];
  for (const [unit, width] of [["byte", 2], ["char", 1]]) {
    const layout = fixed({ a: { width } }, { unit, encoding: "shift_jis", eol: "|" });
    const bytes = await new Response(write(rows, layout)).bytes();
    assertEquals([[...bytes.subarray(0, 3)], rowsOf(bytes, layout)], [[0x83, 0x7c, 0x7c], rows]);
  }
});

Deno.test("graphemes that would join across records are refused", () => {
  const layout = fixed({ a: { width: 1 } }, { unit: "grapheme", framing: "fixed" });
  for (const pair of [["🇩", "🇪"], ["\u1100", "\u1161"], ["가", "\u11a8"], ["👩\u200d", "💻"]]) {
    assertUnwritable(pair.map((a) => ({ a })), layout, { line: 2, says: "join" });
  }
  const flags = [{ a: "🇩🇪" }, { a: "🇫🇷" }];
  assertEquals(parse(stringify(flags, layout), layout), flags);
});
