// Each case follows the advice of a message about one value, and must then get the right one.

import { assertEquals, assertThrows } from "@std/assert";
import { parse, RecordError } from "../../mod.ts";
import { assertUnreadable, csv, rowsOf } from "../support/reading.ts";
import { assertRefused, layoutOf, valueOf } from "./support.ts";

const [INT, DECIMAL, FLOAT, DATE] = ["int", "decimal", "float", "date"].map((type) => ({ type }));
const INSTANT = { type: "datetime", as: "string" };
const CENTS = { ...DECIMAL, width: 7, impliedDecimals: 2 };

/** The text, its field, the keys that the message names, and the value once they are set. */
const CASES = [
  ["000123D", CENTS, { negative: ["D"], positive: ["C"] }, "-1.23"],
  ["000123}", CENTS, { sign: "overpunch" }, "-12.30"],
  ["500.00 Dr", DECIMAL, { negative: ["Dr"] }, "-500.00"],
  ["inf", FLOAT, { nonFinite: true }, Infinity],
  ["NaN", FLOAT, { nonFinite: true }, NaN],
  ["0.2500-104", FLOAT, { exponent: "fortran" }, 2.5e-105],
  ["1.5e9", INT, { type: "float" }, 1.5e9],
  ["12.5%", DECIMAL, { suffix: "%" }, "12.5"],
  ["$12.50", DECIMAL, { currency: "$" }, "12.50"],
  ["1.234,5", { ...DECIMAL, width: 7 }, { decimalMark: ",", groupMark: "." }, "1234.5"],
  ["1,234", DECIMAL, { decimalMark: "," }, "1.234"],
  ["9007199254740993", INT, { type: "bigint" }, 9007199254740993n],
  ["１２", INT, { fullWidth: true }, 12],
  ['="012"', INT, { formulaText: true }, 12],
  ["N/A", INT, { nulls: ["N/A"] }, null],
  ["   ", { ...INT, width: 3 }, { optional: true }, null],
  ["12", { ...INT, width: 4 }, { align: "left" }, 12],
  ["12", { ...INT, positive: ["C"], negative: ["D"] }, { positive: ["C", ""] }, 12],
  ["oui", { type: "boolean" }, { true: ["oui"] }, true],
  ["00000000", { ...DATE, pattern: "yyyyMMdd" }, { nulls: ["00000000"] }, null],
  ["03/04/2024", DATE, { pattern: "dd/MM/yyyy" }, "2024-04-03"],
  ["46402", DATE, { serial: 1900 }, "2027-01-15"],
  ["3 févr. 2025", DATE, { locale: "fr" }, "2025-02-03"],
  ["2025-01-31 10:00", DATE, { type: "datetime" }, new Date("2025-01-31T10:00Z")],
  ["2025-01-31 24:00", INSTANT, { endOfDay: true }, "2025-02-01T00:00:00Z"],
  ["1735689600000", { ...INSTANT, pattern: "%s" }, { pattern: "%s%3N" }, "2025-01-01T00:00:00Z"],
  ["1735689600000001", INSTANT, { pattern: "%s%6N" }, "2025-01-01T00:00:00.000001Z"],
  ["2025-01-01T00:00:00.000001Z", { type: "datetime" }, { as: "string" }, "2025-01-01T00:00:00.000001Z"],
  ["2024-10-27 02:30", { ...INSTANT, timeZone: "Europe/Paris" }, { disambiguation: "later" }, "2024-10-27T01:30:00Z"],
  [
    "2020-07-01 12:00 BST",
    INSTANT,
    { timeZone: "+01:00", pattern: "yyyy-MM-dd HH:mm 'BST'" },
    "2020-07-01T11:00:00Z",
  ],
];

for (const [text, field, keys, value] of CASES) {
  Deno.test(`the advice to set ${JSON.stringify(keys)} on ${JSON.stringify(text)} is right`, () => {
    const options = { skipBlankLines: false };
    assertUnreadable(`${text}\n`, layoutOf(field, options), { says: Object.keys(keys).map((key) => `"${key}"`) });
    assertEquals(valueOf(text, { ...field, ...keys }, options), value);
  });
}

Deno.test("a message names no key that would give a wrong value", () => {
  const cases = [
    ["000123D", CENTS, "overpunch"],
    ["12K", INT, "overpunch"],
    ["Total", INT, "nulls"],
    ["-", DECIMAL, "nulls"],
    ["inf", FLOAT, "nulls"],
    ["12.5%", DECIMAL, "currency"],
  ];
  for (const [text, field, key] of cases) {
    const { message } = assertThrows(() => parse(text, layoutOf(field)), RecordError);
    assertEquals(message.includes(key), false, message);
  }
});

Deno.test("a count since 1970 is answered with the pattern for its unit", () => {
  assertRefused({ ...INSTANT, pattern: "%s" }, ["1735689600000", "946684800000"], "%s%3N");
  assertRefused({ ...INSTANT, pattern: "%s" }, ["1735689600000000000"], "%s%9N");
});

Deno.test("a row of totals is answered with skipTrailingLines", () => {
  const [text, fields] = ["id,qty\n1,4\nTotal,4\n", { id: INT, qty: INT }];
  assertUnreadable(text, csv(fields), { says: '"skipTrailingLines"' });
  assertEquals(rowsOf(text, csv(fields, { skipTrailingLines: 1 })), [{ id: 1, qty: 4 }]);
});
