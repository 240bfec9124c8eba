import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { applyFields, StringFields } from "../../../src/compat/raku/string_fields.ts";

Deno.test("applyFields starts a bare width where the field listed before it ends", () => {
  const fields = applyFields("0123456789", [6, 2], 1, [0, 3], 0, 2);
  assertEquals([...fields], ["67", "8", "012", "", "34"]);
  assertEquals([fields.length, fields[2], fields.at(-1), fields[5]], [5, "012", "34", undefined]);
  assertEquals([4 in fields, 5 in fields], [true, false]);
  assertEquals(fields.slice(1, 3), ["8", "012"]);
  assertEquals([fields.join(), fields.join("|"), `${fields}`], ["67801234", "67|8|012||34", "0123456789"]);
});

Deno.test("applyFields counts graphemes and keeps the text as it is", () => {
  assertEquals([...applyFields("e\u0301👍🏽\r\n z", 1, 1, 1, 2)], ["e\u0301", "👍🏽", "\r\n", " z"]);
});

Deno.test("applyFields fails only for the field that is out of range", () => {
  const fields = applyFields("abcd", 3, 3, 1, [4, 1], [-1, 1], [0, -1]);
  assertEquals([fields[0], fields[1], fields[3]], ["abc", "d", ""]);
  assertThrows(() => fields[2], RangeError, "offset must be from 0 to 4: current value is 6");
  assertThrows(() => fields[4], RangeError, "offset");
  assertThrows(() => fields[5], RangeError, "width");
});

Deno.test("applyFields gives an immutable result that shares nothing with its layout", () => {
  const layout = new StringFields(1, 1);
  const [first, second] = [applyFields("ab", layout), applyFields("cd", layout)];
  layout.setString("ef");
  assertEquals([first.join("-"), second.join("-"), layout.join("-")], ["a-b", "c-d", "e-f"]);
  const loose = first as unknown as string[];
  assertThrows(() => loose[0] = "x", TypeError);
  assertThrows(() => loose[2] = "x", TypeError);
  assertThrows(() => delete loose[0], TypeError);
  assertThrows(() => (first as StringFields).setString("gh"), TypeError, "immutable");
});

Deno.test("StringFields.setString replaces the text and returns the same object", () => {
  const layout = new StringFields(2);
  assertStrictEquals(layout.setString("éa!"), layout);
  assertEquals(layout[0], "éa");
  assertEquals(layout.setString("xyz")[0], "xy");
});

Deno.test("StringFields refuses what is no position and no text", () => {
  for (const spec of [1.5, "2", [1], [1, 2, 3], [0.5, 1], null]) {
    assertThrows(() => new StringFields(spec as never), TypeError, "Cannot define field 0");
  }
  assertThrows(() => applyFields(undefined as never, 1), TypeError, "must be a string");
});
