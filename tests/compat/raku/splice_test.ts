import { assertEquals, assertThrows } from "@std/assert";
import { splice } from "../../../src/compat/raku/splice.ts";

Deno.test("splice inserts a string in third place, and removes a count", () => {
  assertEquals(splice("north", 2, "4"), "no4rth");
  assertEquals(splice("north", 2, 2), "noh");
  assertEquals(splice("north", 2, 2, 77), "no77h");
  assertEquals(splice("north", 2), "north");
  assertEquals(splice("north", 3, Infinity, "!"), "nor!");
  assertEquals(splice("north", 1.8, 2.9, "-"), "n-th");
  assertEquals(splice("north", -0.9, 1, "w"), "worth");
});

Deno.test("splice pads up to a start past the end", () => {
  assertEquals(splice("né", 4), "né  ");
  assertEquals(splice("ab", (n) => n + 1, 5, "c"), "ab c");
});

Deno.test("splice takes a computed start before 0 as 0, with or without a count", () => {
  assertEquals(splice("west", (n) => n - 7, "<"), "<west");
  assertEquals(splice("west", (n) => n - 5, 1, "b"), "best");
  assertEquals(splice("west", (n) => n / 2, "|"), "we|st");
});

Deno.test("splice counts graphemes and gives NFC", () => {
  assertEquals(splice("🇳🇴🇸🇪🇫🇮", 1, 1, "-"), "🇳🇴-🇫🇮");
  assertEquals(splice("a\r\nb", 1, 1, " "), "a b");
  assertEquals(splice("e\u0301te\u0301", (n) => n - 1, 1, "a"), "\u00e9ta");
});

Deno.test("splice refuses negative and missing arguments", () => {
  assertThrows(() => splice("abc", -2, "x"), RangeError, "(length) => length - 2");
  assertThrows(() => splice("abc", 0, -1), RangeError, "count must be 0 or more");
  assertThrows(() => splice("abc", NaN, 1), TypeError, "start must be a number");
  assertThrows(() => splice("abc", 0, "1" as never, "x"), TypeError, "count must be a number");
  assertThrows(() => splice(null as never, 0), TypeError, "text must be a string");
});
