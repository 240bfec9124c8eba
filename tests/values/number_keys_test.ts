import { assertEquals, assertThrows } from "@std/assert";
import { LayoutError, write } from "../../mod.ts";
import { assertUnwritable, csv, fixed, rowsOf } from "../support/reading.ts";
import { assertRefused, assertSpellings, layoutOf, valueOf } from "./support.ts";

const bytesWritten = async (rows, layout) => new Uint8Array(await new Response(write(rows, layout)).arrayBuffer());

Deno.test("nonFinite reads and writes infinities and NaN", () => {
  const field = { type: "float", nonFinite: true };
  assertSpellings(field, [
    ["inf", Infinity, "Infinity"],
    ["+Inf", Infinity, "Infinity"],
    ["-Infinity", -Infinity],
    ["-1.#INF", -Infinity, "-Infinity"],
    ["NaN", NaN],
    ["-nan(ind)", NaN, "NaN"],
    ["1.5", 1.5],
  ]);
  assertSpellings({ ...field, width: 6, pad: "0", decimals: 1 }, [["  -Inf", -Infinity], ["0001.5", 1.5]]);
  assertRefused(field, ["infinite", "1e999"]);
  assertRefused({ ...field, sign: "none" }, ["-inf"]);
  assertEquals(valueOf("NaN", { ...field, nulls: ["NaN"] }), null);
  assertUnwritable([{ v: NaN }], layoutOf({ ...field, nulls: ["NaN"] }), { says: '"nulls"' });
  assertUnwritable([{ v: NaN }], layoutOf({ type: "float" }), { says: '"nonFinite"' });
});

Deno.test("nonFinite holds for ieee storage", async () => {
  const layout = layoutOf({ type: "float", storage: "ieee", width: 4, nonFinite: true }, {
    unit: "byte",
    framing: "fixed",
  });
  const rows = [{ v: -Infinity }, { v: NaN }];
  const bytes = await bytesWritten(rows, layout);
  assertEquals([[...bytes.subarray(0, 4)], rowsOf(bytes, layout)], [[0xff, 0x80, 0, 0], rows]);
});

Deno.test("a Fortran exponent needs no letter", () => {
  const field = { type: "float", exponent: "fortran" };
  assertSpellings(field, [
    ["0.2500-104", 2.5e-105, "2.5e-105"],
    ["-.1234+101", -1.234e100, "-1.234e+100"],
    ["0.15D 03", 150, "150"],
  ]);
  assertSpellings({ ...field, width: 9 }, [["1.234-105", 1.234e-105]]);
  assertRefused(field, ["2024-01", "1.5-2-3"]);
});

Deno.test("a suffix follows the digits and leaves the value alone", () => {
  assertSpellings({ type: "decimal", suffix: "%" }, [["12.5%", "12.5"], ["-3 %", "-3", "-3%"], ["7", "7", "7%"]]);
  assertSpellings({ type: "int", suffix: " kg", width: 7, pad: "0" }, [["0012 kg", 12], ["-012 kg", -12]]);
  assertSpellings({ type: "decimal", suffix: " €", decimalMark: "," }, [["1.234,50\u00a0€", "1234.50", "1234,50 €"]]);
  assertRefused({ type: "decimal", suffix: "%" }, ["%12.5", "12%%", "%"]);
});

Deno.test("words give the sign", () => {
  const field = { type: "decimal", positive: ["Cr"], negative: ["Dr"] };
  assertSpellings(field, [
    ["456.50 Cr", "456.50"],
    ["500.00 Dr", "-500.00"],
    ["1,500.00DR", "-1500.00", "1500.00 Dr"],
    ["Dr 5", "-5", "5 Dr"],
    ["0.00", "0.00", "0.00 Cr"],
  ]);
  assertRefused(field, ["456.50", "-5 Dr", "5 Cr Dr", "Dr"]);
  const letters = { type: "decimal", width: 7, impliedDecimals: 2, pad: "0", positive: ["C"], negative: ["D"] };
  assertSpellings(letters, [["000123D", "-1.23"], ["000123C", "1.23"]]);
  assertSpellings({ type: "int", positive: ["CR"], negative: [""] }, [["12", -12], ["12 CR", 12]]);
});

Deno.test("a line may end before a sign that is blank", () => {
  assertEquals(valueOf("  12.50", { type: "decimal", width: 9, negative: ["CR"] }), "12.50");
  assertEquals(valueOf("  12.50", { type: "decimal", width: 9, sign: "trailing", picture: "ZZZ9.99CR" }), "12.50");
  assertRefused({ type: "decimal", width: 9, negative: ["CR"] }, ["  12.5"], "the line ends");
});

Deno.test("a number whose sign word may be blank is refused where its line is cut inside the digits", () => {
  const field = { type: "int", width: 6, pad: "0", negative: ["CR"] };
  assertSpellings(field, [["0123CR", -123], ["0123  ", 123]]);
  assertRefused(field, ["012"], "the line ends");
});

Deno.test("fullWidth reads full-width digits and marks", () => {
  assertSpellings({ type: "decimal", fullWidth: true }, [
    ["１２３４．５０", "1234.50", "1234.50"],
    ["－１，２３４．５", "-1234.5", "-1234.5"],
    ["\u3000１２", "12", "12"],
  ]);
  assertSpellings({ type: "int", fullWidth: true, currency: "￥" }, [["￥１２", 12, "￥12"]]);
  assertSpellings({ type: "date", fullWidth: true }, [["２０２５／０２／０３", "2025-02-03", "2025-02-03"]]);
});

Deno.test("formulaText reads a spreadsheet's quoted text, and writes nothing that runs", () => {
  assertSpellings({ formulaText: true }, [
    ['="00123"', "00123", '"=""00123"""'],
    ['"=""00123"""', "00123"],
    ['"=""a""""b"""', 'a"b'],
    ["plain", "plain", '"=""plain"""'],
    ['="a"&"b"', '="a"&"b"', '"=""=""""a""""&""""b"""""""'],
  ]);
  assertSpellings({ type: "int", formulaText: true }, [['="007"', 7, "7"]]);
  assertEquals(rowsOf('a,b\n1,=""\n', csv({ b: { formulaText: true, optional: true } })), [{ b: null }]);
});

Deno.test("an overpunch in parts follows the code page", async () => {
  const parts = [{ start: 1, width: 1 }, { start: 3, width: 2 }];
  for (const encoding of ["cp037", "cp273", "cp500"]) {
    const layout = fixed({ v: { type: "int", sign: "overpunch", pad: "0", parts } }, { encoding, framing: "fixed" });
    const bytes = Uint8Array.of(0xf1, 0x40, 0xf2, 0xd0, 0xf1, 0x40, 0xf2, 0xc0);
    assertEquals(rowsOf(bytes, layout), [{ v: -120 }, { v: 120 }]);
    assertEquals(await bytesWritten([{ v: -120 }, { v: 120 }], layout), bytes);
  }
});

Deno.test("a strict field takes a number only in its own form", () => {
  const cases = [
    [{ type: "int", width: 5 }, "  123", 123, ["123  ", " 123-", "123.0", "\t 123"]],
    [{ type: "decimal", width: 5, impliedDecimals: 2 }, "00123", "1.23", ["01.23"]],
    [{ type: "decimal", width: 5, decimals: 2 }, " 1.23", "1.23", [" 1023"]],
    [{ type: "int", width: 5, sign: "leading" }, "+0123", 123, ["00123", "0123+"]],
    [{ type: "int", width: 5, sign: "trailing" }, "0123-", -123, ["01234", "-0123"]],
  ];
  for (const [field, text, value, others] of cases) {
    assertEquals(valueOf(text, { ...field, strict: true }), value);
    assertRefused({ ...field, strict: true }, others, "strict");
    for (const other of others) {
      assertEquals(valueOf(other, { ...field, strict: false }, { strict: true }), valueOf(other, field));
    }
  }
});

Deno.test("keys that would make a number unreadable are refused", () => {
  const fields = [
    { type: "int", suffix: "0" },
    { type: "int", negative: ["-"] },
    { type: "int", positive: ["cr"], negative: ["CR"] },
    { type: "int", negative: ["CR"], sign: "trailing" },
    { type: "decimal", nonFinite: true },
    { type: "date", serial: 1900, pattern: "yyyyMMdd" },
    { type: "date", locale: "zz" },
    { width: 3, formulaText: true },
  ];
  for (const field of fields) assertThrows(() => layoutOf(field), LayoutError);
});
