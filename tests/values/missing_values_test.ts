import { assertEquals, assertThrows } from "@std/assert";
import { defineLayout, LayoutError, parse, RecordError, stringify } from "../../mod.ts";
import { assertUnwritable, fixed, rowsOf } from "../support/reading.ts";
import { assertRefused, assertSpellings, layoutOf } from "./support.ts";

Deno.test("a number in nulls is matched by value, and null is written as that number", () => {
  for (const type of ["int", "bigint", "float", "decimal"]) {
    const field = { type, width: 5, nulls: [99, -9] };
    assertSpellings(field, ["   99", " 99.0", "00099", "+99  ", " -9.0"].map((text) => [text, null, "   99"]));
  }
  const cents = { type: "decimal", width: 5, impliedDecimals: 2, pad: "0", nulls: [99] };
  assertSpellings(cents, [["09900", null], [" 99.0", null, "09900"], ["00099", "0.99"]]);
  assertUnwritable([{ v: "99.001" }], layoutOf({ ...cents, round: true }), { says: '"nulls"' });
});

Deno.test("a range in nulls includes its ends, and may lack one", () => {
  const field = { type: "float", nulls: [{ max: -1 }, { min: 97, max: 99 }] };
  assertSpellings(field, [["-1", null], ["-1e9", null, "-1"], ["98.5", null, "-1"], ["-0.5", -0.5], ["99.5", 99.5]]);
  assertUnwritable([{ v: 97 }], layoutOf(field), { says: '"nulls"' });
});

Deno.test("invalid text is null where its expression is found, and valid text never is", () => {
  const field = { type: "int", width: 3, nulls: [{ invalid: "^\\.[A-Z]$|1" }, "."] };
  assertSpellings(field, [[" .D", null, "  ."], [" 1x", null, "  ."], ["  1", 1]]);
  assertRefused(field, ["abc"]);
  assertSpellings({ type: "date", nulls: [{ invalid: "" }, "NA"] }, [["2024-02-30", null, "NA"]]);
  assertUnwritable([{ v: null }], layoutOf({ ...field, nulls: [{ invalid: "" }] }), { says: '"optional"' });
});

Deno.test("numbers in the default nulls are left to the number fields", () => {
  const layout = fixed({ code: { width: 2 }, age: { width: 2, type: "int" } }, { defaults: { nulls: [99, "NA"] } });
  assertEquals(rowsOf("9999\nNANA\n", layout), [{ code: "99", age: null }, { code: null, age: null }]);
});

Deno.test("nulls that cannot be matched are refused", () => {
  const lists = [[{}], [{ min: 2, max: 1 }], [{ min: "1" }], [NaN], [null], [{ invalid: "(" }], [{ from: 1 }]];
  const fields = [...lists.map((nulls) => ({ type: "int", nulls })), { nulls: [9] }, { type: "date", nulls: [0] }];
  for (const field of fields) assertThrows(() => defineLayout(layoutOf(field)), LayoutError, "nulls");
});

Deno.test("keepBytes gives back the code that was read as null, and a blank that was read as zero", () => {
  const fields = { a: { type: "int", width: 2, nulls: [{ min: 98 }] }, b: { type: "int", width: 2, blank: 0 } };
  const layout = fixed(fields, { keepBytes: true, unit: "byte", eol: "\n" });
  assertEquals(stringify(rowsOf("99  \n12 3\n", layout), layout), "99  \n12 3\n");
});

Deno.test("powerOfTen applies with and without a point, and writing undoes it", () => {
  assertSpellings({ type: "decimal", width: 5, powerOfTen: -2 }, [[" 12.5", "0.125"], ["  125", "1.25"]]);
  assertSpellings({ type: "float", powerOfTen: 3 }, [["1.5", 1500], ["-2e-3", -2, "-0.002"], ["1e+30", 1e33]]);
  const both = { type: "decimal", width: 5, impliedDecimals: 1, powerOfTen: -2, nulls: [".", 0.999] };
  assertSpellings(both, [["  125", "0.125"], ["  999", null, "    ."]]);
  assertUnwritable([{ v: "0.1255" }], layoutOf(both), { says: "at most 3 decimals" });
});

Deno.test("in SPSS an exponent needs no letter, and outranks implied decimals", () => {
  const field = { type: "float", width: 5, impliedDecimals: 2, exponent: "spss" };
  assertSpellings(field, [[" 1234", 12.34], ["  3E2", 300, "30000"], [" 15-1", 1.5, "  150"]]);
});

Deno.test("blank gives a blank its value, also past the end of the line", () => {
  assertSpellings({ type: "decimal", width: 3, blank: 0 }, [["  5", "5"]]);
  const layout = fixed({ id: { width: 1 }, n: { width: 3, type: "int", blank: 0 } }, { defaults: { optional: true } });
  assertEquals(rowsOf("a   \nb\n", layout), [{ id: "a", n: 0 }, { id: "b", n: 0 }]);
});

Deno.test("mayBeCut reads a number that the line ends in, with a warning", () => {
  const fields = { id: { width: 2 }, n: { width: 5, type: "int", mayBeCut: true } };
  const layout = fixed(fields, { lengthCheck: "none" });
  for (const jit of [true, false]) {
    const heard = [];
    const rows = parse("a    34\nb 12\n", layout, { jit, onWarning: ({ code, line }) => heard.push([code, line]) });
    assertEquals([rows.map(({ n }) => n), heard], [[34, 12], [["short-line", 2]]]);
  }
  assertThrows(() => parse("b 12\n", fixed(fields, { strict: true, lengthCheck: "none" })), RecordError, "cut off");
});

Deno.test("parentheses are a sign, and give way to a minus where only that fits", () => {
  const field = { type: "int", width: 6, sign: "parentheses", groupMark: "," };
  assertSpellings(field, [[" (500)", -500], ["  -500", -500, " (500)"], ["-1,500", -1500], ["   500", 500]]);
  assertRefused(field, ["  (500", "(-500)"]);
});

Deno.test("of several patterns the first that fits is read, and the first is written", () => {
  const field = { type: "date", width: 10, pattern: ["MM/dd/yyyy", "M-d-yyyy"] };
  assertSpellings(field, [["03/31/2024", "2024-03-31"], [" 3-31-2024", "2024-03-31", "03/31/2024"]]);
  assertRefused(field, ["03.31.2024"], "MM/dd/yyyy");
});
