import { assertEquals, assertThrows } from "@std/assert";
import { LayoutError, stringify } from "../../mod.ts";
import { csv, outcome } from "../support/reading.ts";

/** The check digit, values that pass it, and values that do not. */
const SCHEMES = {
  "weights from the right, with an outcome of its own": [
    { weights: [2, 3, 4, 5, 6, 7], fromRight: true, modulus: 11, outcomes: { 10: "-" } },
    ["123456785", "6-", "140"],
    ["123456786", "6X", "60"],
  ],
  "two digits, among punctuation": [
    {
      weights: [[10, 9, 8, 7, 6, 5, 4, 3, 2], [11, 10, 9, 8, 7, 6, 5, 4, 3, 2]],
      modulus: 11,
      outcomes: { 10: "0" },
      ignore: ".-",
    },
    ["111.444.777-35", "11144477735", "123.456.789-09"],
    ["111.444.777-36", "111.444.777-43", "111/444/777-35"],
  ],
  "the remainder itself": [
    { method: "remainder", modulus: 97, outcomes: { 0: "97" }, ignore: "/+" },
    ["010/8068/17183", "+++000/0000/09797+++", "000000000505"],
    ["010/8068/17184", "000/0000/09700"],
  ],
  "a letter for every remainder": [
    { method: "remainder", modulus: 23, outcomes: { ...[..."TRWAGMYFPDXBNJZSQVHLCKE"] } },
    ["12345678Z", "00000023T"],
    ["12345678A", "1234567814"],
  ],
  "the remainder of a weighted sum": [
    { method: "remainder", weights: [1, 2, 3, 4, 5, 6, 7, 8, 9], modulus: 11, ignore: "-" },
    ["0-306-40615-2", "0-8044-2957-X"],
    ["0-306-40615-3"],
  ],
};

for (const [name, [checkDigit, good, bad]] of Object.entries(SCHEMES)) {
  Deno.test(`checkDigit takes ${name}`, () => {
    const { rows } = outcome([...good, ...bad].join("\n"), csv({ v: { checkDigit } }, { header: false }));
    assertEquals(rows.map(({ v }) => v), good);
  });
}

Deno.test("several check digits are filled in", () => {
  const [checkDigit] = SCHEMES["two digits, among punctuation"];
  const layout = csv({ id: {}, check: { checkDigit: { ...checkDigit, of: "id" } } }, { header: false });
  assertEquals(stringify([{ id: "111.444.777" }], layout), "111.444.777,35\n");
  assertThrows(() => csv({ v: { checkDigit: { method: "luhn", fromRight: true } } }), LayoutError, "luhn");
});
