import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { JsonBytes } from "../../src/print/json_bytes.ts";

Deno.test("JsonBytes gives the bytes of JSON.stringify, with a bigint as a string", () => {
  const value = fc.oneof(
    fc.jsonValue({ stringUnit: "binary", maxDepth: 3 }),
    fc.tuple(fc.maxSafeInteger(), fc.integer({ min: 0, max: 15 })).map(([digits, scale]) => digits / 10 ** scale),
    fc.tuple(fc.integer(), fc.integer({ min: 0, max: 7 })).map(([digits, scale]) => digits / 10 ** scale),
    fc.constantFrom(-0, 1e-5, 1e-7, 0.1 + 0.2, 2 ** 31, 2 ** 31 - 0.00001, -(2 ** 31), 1e21, "\ud800", '"\\\x7f'),
    fc.constantFrom("é".repeat(200_000), JSON.parse('{"__proto__":{},"":[]}')),
    fc.bigInt(),
    fc.date({ noInvalidDate: true }),
  );
  const json = new JsonBytes();
  fc.assert(
    fc.property(fc.array(value, { maxLength: 4 }), (given) => {
      // Objects with the same keys in every run come to have generated code.
      const values = [given, ...given.map((one) => ({ a: one, 'é"\u2028${a}': { a: one }, ["__proto__"]: one }))];
      json.value(values);
      const expected = JSON.stringify(values, (_, item) => typeof item === "bigint" ? `${item}` : item);
      assertEquals(new TextDecoder().decode(json.take()), expected);
    }),
    { seed: 7, numRuns: 1500 },
  );
});
