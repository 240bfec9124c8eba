import { assertEquals } from "@std/assert";
import { defineLayout } from "../../../mod.ts";
import { assertUnreadable, bytesOf, fixed, outcome, rowsOf } from "../../support/reading.ts";

const pair = { a: { width: 2 }, n: { width: 2, type: "int" } };
const numbersOf = (data, keys) => rowsOf(data, fixed(pair, keys)).map((row) => row.n);
const typesOf = (data, spec) => rowsOf(data, defineLayout({ format: "fixed", ...spec })).map((row) => row.type);

Deno.test("positions come from start, end, width, gaps, groups and repeats", () => {
  const layout = fixed({
    a: { start: 2, end: 3 },
    b: { gap: 1, width: 1 },
    all: { start: 1, width: 3 },
    days: { start: 6, repeat: 2, width: 3, fields: { n: { width: 1, type: "int" }, flag: { start: 3, width: 1 } } },
  });
  const days = [{ n: 1, flag: "x" }, { n: 2, flag: "y" }];
  assertEquals(rowsOf("_ab_c1_x2_y", layout), [{ a: "ab", b: "c", all: "_ab", days }]);
  assertUnreadable("_ab_c1_x?_y", layout, { field: "days[1].n", column: 9, byteOffset: 8 });
});

Deno.test("fields slide after an array whose length a field gives", () => {
  const fields = { n: { width: 1, type: "int" }, xs: { width: 2, repeat: 3, repeatFrom: "n" }, z: { width: 1 } };
  const rows = [{ n: 1, xs: ["ab"], z: "z" }, { n: 0, xs: [], z: "y" }];
  assertEquals(rowsOf("1abz\n0y", fixed(fields)), rows);
  assertEquals(rowsOf("1abz0y", fixed(fields, { framing: "fixed" })), rows);
  assertUnreadable("1abz!", fixed(fields), { code: "length" });
  assertUnreadable("4aabbccz", fixed(fields), { field: "xs", says: "0 to 3" });
});

Deno.test("units are code points, bytes or graphemes", () => {
  assertEquals(rowsOf("😀é12", fixed(pair)), [{ a: "😀é", n: 12 }]);
  assertEquals(rowsOf("é12", fixed(pair, { unit: "byte" })), [{ a: "é", n: 12 }]);
  for (const framing of ["lines", "fixed"]) {
    assertEquals(rowsOf("e\u0301👩‍🔬12", fixed(pair, { unit: "grapheme", framing })), [{ a: "e\u0301👩‍🔬", n: 12 }]);
  }
  assertUnreadable("e\u0301x12", fixed(pair), { code: "length", says: '"grapheme"' });
  assertUnreadable("aé1", fixed(pair, { unit: "byte" }), { code: "encoding", field: "a" });
  assertUnreadable("😀é?2", fixed(pair), { column: 3, byteOffset: 6 });
});

Deno.test("invalid bytes reject their record alone, and name the key", () => {
  const { rows, errors } = outcome(
    Uint8Array.of(...bytesOf("ab 1\na"), 0xe9, ...bytesOf(" 2\n\ufffdc 3")),
    fixed(pair),
  );
  assertEquals(rows.map((row) => row.n), [1, 3]);
  assertEquals(errors.map(({ code, line, column, byteOffset }) => [code, line, column, byteOffset]), [[
    "encoding",
    2,
    2,
    6,
  ]]);
  assertUnreadable(["a\ud800 1"][0], fixed(pair), { code: "encoding", says: '"encoding"' });
  assertEquals(rowsOf(Uint8Array.of(0x80, 0xe9, 0x31, 0x32), fixed(pair, { encoding: "latin1" })), [{
    a: "€é",
    n: 12,
  }]);
});

Deno.test("a line may not end inside a number, or go on with text", () => {
  assertUnreadable("ab1", fixed(pair), { code: "length", field: "n", says: '"align"' });
  assertUnreadable("ab", fixed(pair), { code: "length", field: "n", says: '"optional"' });
  assertEquals(rowsOf("ab1", fixed({ ...pair, n: { ...pair.n, align: "left" } }))[0].n, 1);
  assertUnreadable("ab 1 x", fixed(pair), { code: "length", column: 6 });
  assertEquals(numbersOf("ab 1   "), [1]);
  assertEquals(numbersOf("ab 1 x", { lengthCheck: "none" }), [1]);
});

Deno.test("lines that are skipped", () => {
  assertEquals(
    numbersOf("title\nab 1\r\n  \r# no\nab 2\nsum\n\n\x1a", { skipLines: 1, skipTrailingLines: 1, comment: "#" }),
    [1, 2],
  );
  assertUnreadable("ab 1\n\nab 2", fixed(pair, { skipBlankLines: false }), { line: 2 });
  assertEquals(numbersOf("HEADab 1ab 2END", { skipBytes: 4, skipTrailingBytes: 3, framing: "fixed" }), [1, 2]);
  assertUnreadable("HEAD", fixed(pair, { skipBytes: 4, skipTrailingBytes: 3 }), { code: "length" });
});

Deno.test("a declared line end is enforced", () => {
  assertEquals(numbersOf("a\n 1~cd 2~", { eol: "~" }), [1, 2]);
  assertEquals(numbersOf("ab 1~\r\n", { eol: "~" }), [1]);
  const rest = { a: { width: "rest" } };
  assertUnreadable("a\r\nb\r\n", fixed(rest, { eol: "\n" }), { code: "length", says: ["CRLF", '"eol"'] });
  assertUnreadable("a\nb\n", fixed(rest, { eol: "\r\n" }), { code: "length", says: '"eol"' });
});

Deno.test("under fixed framing no byte is special, and a short record is an error", () => {
  const layout = fixed({ a: { width: 2, trim: "none" } }, { framing: "fixed" });
  assertEquals(rowsOf("\r\n  a\x1a", layout).map((row) => row.a), ["\r\n", "  ", "a\x1a"]);
  assertUnreadable("abc", layout, { code: "length", line: 2, byteOffset: 2, says: ["record 2", "63"] });
  assertUnreadable("ab\n", layout, { says: '"auto"' });
});

Deno.test("auto framing takes either", () => {
  for (const text of ["ab 1ab 2", "ab 1ab 2\r\n", "ab 1\nab 2\n", "ab 1  \r\nab 2"]) {
    assertEquals(numbersOf(text, { framing: "auto" }), [1, 2]);
  }
  assertEquals(numbersOf("ab 1ab 2\r\nab 3ab 4  \r\n\r\n", { framing: "auto" }), [1, 2, 3, 4]);
  const { rows, errors } = outcome("ab 1ab 2a\nab 4", fixed(pair, { framing: "auto" }));
  assertEquals([rows.map((row) => row.n), errors.map(({ code, line }) => [code, line])], [[1, 2, 4], [["length", 3]]]);
});

Deno.test("types are told by match, in order, then by length", () => {
  const records = {
    nines: { match: [{ start: 1, equals: "99" }], fields: {} },
    end: { match: [{ start: 1, equals: ["9", "END "] }], fields: {} },
    coded: { match: [{ start: 2, regex: "[A-Z] " }], fields: {} },
    seven: { match: [{ field: "n", equals: 7 }], fields: { n: { width: 3, type: "int" } } },
    short: { fields: { a: { width: 3 } } },
    long: { fields: { a: { width: 5 } } },
  };
  const text = "99\n9\nEND\n.X\n007\nabc\nabcde\nabcd";
  assertEquals(typesOf(text, { records }), ["nines", "end", "end", "coded", "seven", "short", "long", "long"]);
  assertUnreadable("abcdef", defineLayout({ format: "fixed", records }), { code: "no-match", says: "abcdef" });
  assertUnreadable("ab", defineLayout({ format: "fixed", records }), { code: "no-match", says: '"short" or "long"' });
});

Deno.test("identify comes first, and may leave a line to match", () => {
  const records = { a: { match: [{ start: 1, equals: "A" }], fields: {} }, b: { fields: {} } };
  const identify = (line) => ({ "A!": "b", "?": "c" })[line];
  assertEquals(typesOf("A\nA!", { records, identify }), ["a", "b"]);
  assertUnreadable("?", defineLayout({ format: "fixed", records, identify }), { code: "no-match", says: '"c"' });
});

Deno.test("types of different lengths need no line ends", () => {
  const type = (equals, length) => ({ match: [{ start: 1, equals }], length, fields: {} });
  assertEquals(typesOf("B..A.B..A.", { framing: "fixed", records: { a: type("A", 2), b: type("B", 3) } }), [..."baba"]);
});

Deno.test("a record of 200 fields reads as a narrow one does", () => {
  const fields = Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`f${n}`, { width: 4, type: "int" }]));
  const line = Array.from({ length: 200 }, (_, n) => `${n}`.padStart(4)).join("");
  assertEquals(Object.values(rowsOf(line, fixed(fields))[0]), Array.from({ length: 200 }, (_, n) => n));
});

Deno.test("the parts of a number keep their places", () => {
  const parts = [{ start: 1, width: 3 }, { start: 5, width: 2 }];
  const layout = fixed({ n: { parts, type: "decimal", impliedDecimals: 2 } });
  assertEquals(rowsOf(" 12 05", layout), [{ n: "12.05" }]);
  assertUnreadable(" 12  5", layout, { code: "value", field: "n" });
});

Deno.test("a pad outside ASCII is stripped beside binary fields", () => {
  const layout = fixed({ a: { width: 3, pad: "·" } }, { unit: "byte", framing: "fixed", encoding: "latin1" });
  assertEquals(rowsOf(Uint8Array.of(0x78, 0xb7, 0xb7), layout), [{ a: "x" }]);
});

Deno.test("errors in a legacy multi-byte file have their byte offsets", () => {
  const line = [0x93, 0x8c, 0x8b, 0x9e, 0x3f, 0x3f, 0x0d, 0x0a];
  const { errors } = outcome(new Uint8Array([...line, ...line, ...line]), fixed(pair, { encoding: "shift_jis" }));
  assertEquals(errors.map((error) => error.byteOffset), [4, 12, 20]);
});

Deno.test("each line of ISO-2022-JP begins in ASCII", () => {
  const layout = fixed({ a: { width: 2 } }, { encoding: "iso-2022-jp" });
  assertEquals(rowsOf(bytesOf("\x1b(J\\1\n\\2\n"), layout), [{ a: "¥1" }, { a: "\\2" }]);
});
