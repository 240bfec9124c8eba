import { assertEquals } from "@std/assert";
import { parse, stringify } from "../../mod.ts";
import { assertUnreadable, fixed, rowsOf } from "../support/reading.ts";

const layoutFor = (field, text) => fixed({ id: { width: 1 }, a: { width: [...text].length, ...field } });
const paris = { type: "datetime", pattern: "yyyy-MM-dd HH:mm", timeZone: "Europe/Paris" };

const accepted = [
  [{}, "\t a b\0 ", "a b"],
  [{ trim: "end" }, " a ", " a"],
  [{ trim: "start" }, " a ", "a "],
  [{ pad: "_" }, "_a__", "_a"],
  [{ optional: true }, "  ", null],
  [{ nulls: ["NA"] }, "NA ", null],
  [{ type: "int" }, " -012", -12],
  [{ type: "int" }, "12-", -12],
  [{ type: "int" }, "-0", 0],
  [{ type: "int" }, "9007199254740991", Number.MAX_SAFE_INTEGER],
  [{ type: "int", nulls: ["-999"] }, " 999", 999],
  [{ type: "int", nulls: ["-999"] }, "-999", null],
  [{ type: "int", pad: "*" }, "**12", 12],
  [{ type: "int", impliedDecimals: -2 }, "12", 1200],
  [{ type: "bigint" }, "-123456789012345678901234567890", -123456789012345678901234567890n],
  [{ type: "float" }, " .00016024", 0.00016024],
  [{ type: "float" }, "1.5D+03", 1500],
  [{ type: "float" }, "0.1234567890123456789", 0.1234567890123456789],
  [{ type: "float", impliedDecimals: 2 }, "435", 4.35],
  [{ type: "decimal", impliedDecimals: 2 }, "0000123450", "1234.50"],
  [{ type: "decimal", impliedDecimals: 2 }, "1.5", "1.5"],
  [{ type: "decimal" }, "-0.00", "0.00"],
  [{ type: "decimal" }, "+0012345678901234567890.10", "12345678901234567890.10"],
  [{ type: "decimal", decimalMark: ",", groupMark: "." }, "1.234,5", "1234.5"],
  [{ type: "decimal", impliedDecimals: 2, sign: "overpunch" }, "0012J", "-1.21"],
  [{ type: "int", sign: "overpunch" }, "12{", 120],
  [{ type: "int", sign: "leading-overpunch" }, "J23", -123],
  [{ type: "boolean" }, "Yes", true],
  [{ type: "boolean", true: ["X"], false: [""] }, " ", false],
  [{ type: "date" }, "2024-02-29", "2024-02-29"],
  [{ type: "date", pattern: "DDMMYY" }, "311268", "2068-12-31"],
  [{ type: "date", pattern: "yyMMdd", pivot: 1900 }, "681231", "1968-12-31"],
  [{ type: "date", pattern: "yyyyDDD" }, "2024366", "2024-12-31"],
  [{ type: "date", pattern: "%d %b %Y" }, "1 mar 1815", "1815-03-01"],
  [{ type: "date", pattern: "Mddyy" }, " 10124", "2024-01-01"],
  [{ type: "date", pattern: "yyMd" }, "24 3 1", "2024-03-01"],
  [{ type: "date", pattern: "yyMd" }, "2412 1", "2024-12-01"],
  [{ type: "time", pattern: "Hmm" }, " 930", "09:30:00"],
  [{ type: "int", pad: "*", optional: true }, "****", null],
  [{ type: "time", pattern: "HHMMSS" }, "143005", "14:30:05"],
  [{ type: "time", pattern: "h:mm a" }, "12:05 AM", "00:05:00"],
  [{ type: "datetime" }, "2024-03-31T12:00:00.5+05:30", new Date("2024-03-31T06:30:00.500Z")],
  [{ type: "datetime", as: "epoch" }, "1970-01-02T00:00:00", 86_400],
  [{ type: "datetime", as: "string" }, "2024-01-01T00:00:00.123456789Z", "2024-01-01T00:00:00.123456789Z"],
  [paris, "2024-07-01 12:00", new Date("2024-07-01T10:00Z")],
  [{ ...paris, disambiguation: "earlier" }, "2024-10-27 02:30", new Date("2024-10-27T00:30Z")],
  [{ ...paris, disambiguation: "later" }, "2024-10-27 02:30", new Date("2024-10-27T01:30Z")],
];

for (const [field, text, value] of accepted) {
  Deno.test(`${JSON.stringify(field)} reads ${JSON.stringify(text)}`, () => {
    assertEquals(rowsOf(`.${text}`, layoutFor(field, text)), [{ id: ".", a: value }]);
  });
}

const refused = [
  [{ values: ["A", "B"] }, "C", '"A" or "B"'],
  [{ type: "int" }, "12X4", "12X4"],
  [{ type: "int" }, "1 2", "1 2"],
  [{ type: "int" }, " -", "whole number"],
  [{ type: "int" }, "  ", '"optional"'],
  [{ type: "int" }, "1.5", '"decimal"'],
  [{ type: "int" }, "9007199254740993", '"bigint"'],
  [{ type: "int" }, "12J", '"overpunch"'],
  [{ type: "int", sign: "none" }, "-1", '"sign"'],
  [{ type: "float" }, "1e999", "float"],
  [{ type: "float" }, "Infinity", "a number"],
  [{ type: "float" }, "1,5", '"decimalMark"'],
  [{ type: "decimal" }, "1.2E+11", '"float"'],
  [{ type: "boolean" }, "maybe", '"true"'],
  [{ type: "date" }, "2023-02-29", "does not exist"],
  [{ type: "date", pattern: "yyyyMMdd" }, "00000000", '"nulls"'],
  [{ type: "date", pattern: "yyyyDDD" }, "2023366", "does not exist"],
  [{ type: "date", pattern: "yyyyMd" }, "2024111", '"pattern"'],
  [{ type: "time" }, "24:00:00", "does not exist"],
  [{ type: "datetime" }, "2024-01-01T00:00:00.0001Z", '"as"'],
  [paris, "2024-03-31 02:30", '"disambiguation"'],
  [paris, "2024-10-27 02:30", '"disambiguation"'],
];

for (const [field, text, says] of refused) {
  Deno.test(`${JSON.stringify(field)} refuses ${JSON.stringify(text)}`, () => {
    assertUnreadable(`.${text}`, layoutFor(field, text), { code: "value", field: "a", column: 2, says });
  });
}

const written = [
  [{ type: "int", sign: "trailing", pad: "0" }, 12, "0012+"],
  [{ type: "decimal", impliedDecimals: 2, sign: "overpunch", pad: "0" }, "-1.20", "0012}"],
  [{ type: "decimal", decimals: 2, decimalMark: ",", groupMark: "." }, 1234n, "1.234,00"],
  [{ type: "decimal", decimals: 1, round: "half-even" }, "0.25", " 0.2"],
  [{ type: "float", decimals: 2 }, -0.5, "-.50"],
  [{ type: "date", pattern: "dd MMM yyyy" }, "2024-03-01", "01 Mar 2024"],
  [paris, new Date("2024-07-01T10:00Z"), "2024-07-01 12:00"],
];

for (const [field, value, text] of written) {
  Deno.test(`${JSON.stringify(field)} writes ${JSON.stringify(text)}`, () => {
    const row = { id: ".", a: value };
    assertEquals(stringify([row, row], layoutFor(field, text)), `.${text}\n`.repeat(2));
  });
}

Deno.test("defaults reach the fields that they fit", () => {
  const defaults = { width: 2, optional: true, pad: "0", impliedDecimals: 1 };
  const layout = fixed({ a: {}, n: { type: "int" }, x: { type: "decimal" }, b: { optional: false } }, { defaults });
  assertEquals(rowsOf("000102  ", layout), [{ a: "00", n: 1, x: "0.2", b: "" }]);
});

Deno.test("a bad date in a column whose form is detected is not told to be ISO 8601", () => {
  const said = [];
  const rows = parse("a\n3/14/2026\n2/30/2026\n31 Apr 2026\nsoon\n2026/14/03", {
    format: "csv",
    fields: { a: { type: "date" } },
  }, {
    onError: ({ message }) => said.push(message.slice(message.indexOf("expected"))),
  });
  assertEquals(rows, [{ a: "2026-03-14" }]);
  assertEquals(said, [
    'expected a date, found "2/30/2026", which does not exist',
    'expected a date, found "31 Apr 2026", which does not exist',
    'expected a date, found "soon"',
    'expected a date, found "2026/14/03"; the "pattern" must say how it is written',
  ]);
});
