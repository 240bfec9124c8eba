import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { defineLayout, RecordError } from "../../mod.ts";
import { assertBothWays, assertReads, readAll, written } from "./io.ts";
import { hex } from "./support.ts";

function layoutOf(keys: object, width: number) {
  const fields = { n: { width, ...keys } };
  return defineLayout({ format: "fixed", encoding: "cp037", unit: "byte", framing: "fixed", fields });
}

const PACKED = { type: "int", storage: "packed" };
const BINARY = { type: "int", storage: "binary" };
const IEEE = { type: "float", storage: "ieee" };
const HEXFLOAT = { type: "float", storage: "hexfloat" };
const CENTS = { type: "decimal", impliedDecimals: 2 };
const BIG = { type: "bigint" };

type Case = [keys: object, bytes: string, value: unknown];

const BOTH_WAYS: Case[] = [
  [PACKED, "0C", 0],
  [PACKED, "12345D", -12345],
  [PACKED, "999999999999999C", 999999999999999],
  [PACKED, "09007199254740991D", -Number.MAX_SAFE_INTEGER],
  [{ ...PACKED, sign: "none" }, "123F", 123],
  [{ ...PACKED, ...CENTS }, "00005D", "-0.05"],
  [{ ...PACKED, ...CENTS }, `0${"9".repeat(38)}D`, `-${"9".repeat(36)}.99`],
  [{ ...PACKED, ...CENTS, impliedDecimals: 25 }, "012C", `0.${"0".repeat(23)}12`],
  [{ ...PACKED, ...CENTS, impliedDecimals: -3 }, "012C", "12000"],
  [{ ...PACKED, impliedDecimals: -2 }, "012D", -1200],
  [{ ...PACKED, ...BIG }, `0${"1234567890".repeat(3)}12345678C`, 12345678901234567890123456789012345678n],
  [{ ...PACKED, optional: true }, "4040", null],
  [BINARY, "80", -128],
  [BINARY, "0A0D", 2573],
  [BINARY, "4040", 16448],
  [BINARY, "FFFFFF", -1],
  [BINARY, "80000000", -(2 ** 31)],
  [BINARY, "FFE0000000000001", -Number.MAX_SAFE_INTEGER],
  [{ ...BINARY, optional: true }, "0000", 0],
  [{ ...BINARY, sign: "none" }, "FFFFFFFF", 2 ** 32 - 1],
  [{ ...BINARY, byteOrder: "little" }, "FEFF", -2],
  [{ ...BINARY, ...CENTS }, "FFFFFFFFFFFFFF9C", "-1.00"],
  [{ ...BINARY, ...CENTS, impliedDecimals: -1 }, "0007", "70"],
  [{ ...BINARY, ...BIG }, "8000000000000000", -(2n ** 63n)],
  [{ ...BINARY, ...BIG, byteOrder: "little", sign: "none" }, "01000000000000FF", 0xff00000000000001n],
  [{ ...BINARY, ...BIG }, "4B3B4CA85A86C47A098A223FFFFFFFFF", 10n ** 38n - 1n],
  [IEEE, "C2ED4000", -118.625],
  [IEEE, "3DCCCCCD", Math.fround(0.1)],
  [{ ...IEEE, byteOrder: "little" }, "9A9999999999B93F", 0.1],
  [HEXFLOAT, "00000000", 0],
  [HEXFLOAT, "41100000", 1],
  [HEXFLOAT, "C276A000", -118.625],
  [HEXFLOAT, "7FFFFFFF", (2 ** 24 - 1) * 2 ** 228],
  [HEXFLOAT, "00100000", 2 ** -260],
  [HEXFLOAT, "401999999999999A", 0.1],
];

const READ_ONLY: Case[] = [
  [PACKED, "1A", 1],
  [PACKED, "1B", -1],
  [PACKED, "1E", 1],
  [PACKED, "1F", 1],
  [PACKED, "0D", 0],
  [{ ...PACKED, ...CENTS }, "000D", "0.00"],
  [{ ...PACKED, sign: "none" }, "1C", 1],
  [{ ...PACKED, optional: true }, "0000", null],
  [HEXFLOAT, "42010000", 1],
  [HEXFLOAT, "40FFFFFFFFFFFFFF", 1],
];

for (const [cases, check] of [[BOTH_WAYS, assertBothWays], [READ_ONLY, assertReads]] as const) {
  for (const [keys, bytes, n] of cases) {
    Deno.test(`${JSON.stringify(keys)} has ${n} in bytes ${bytes}`, async () => {
      await check(hex(bytes), layoutOf(keys, bytes.length / 2), [{ n }]);
    });
  }
}

const UNREADABLE: [keys: object, bytes: string, message: string][] = [
  [PACKED, "1A3C", "bytes 1A 3C: a digit is above 9"],
  [PACKED, "12FC", "a digit is above 9"],
  [PACKED, "1234", "sign nibble"],
  [PACKED, "4040", '"optional"'],
  [{ ...PACKED, sign: "none" }, "1D", "C or F"],
  [PACKED, "09007199254740992C", '"bigint"'],
  [BINARY, "0020000000000000", '"bigint"'],
  [IEEE, "7FC00000", "NaN in bytes 7F C0 00 00"],
  [{ type: "int", sign: "overpunch" }, "F1CA", "F1 CA"],
  [{ type: "int" }, "F10AF2", "F1 0A F2"],
];

for (const [keys, bytes, message] of UNREADABLE) {
  Deno.test(`${JSON.stringify(keys)} refuses to read ${bytes}`, async () => {
    const [rows, errors] = await readAll(hex(bytes), layoutOf(keys, bytes.length / 2));
    assertEquals([rows, errors.map(({ code }) => code)], [[], ["value"]]);
    assertStringIncludes(errors[0]!.message, message);
  });
}

const UNWRITABLE: [keys: object, width: number, value: unknown, code: string][] = [
  [PACKED, 2, 1000, "overflow"],
  [{ ...PACKED, picture: "S99" }, 2, 100, "overflow"],
  [{ ...PACKED, sign: "none" }, 2, -1, "value"],
  [{ ...PACKED, ...CENTS }, 3, "1.005", "value"],
  [{ ...PACKED, impliedDecimals: -2 }, 3, 150, "value"],
  [BINARY, 2, 32768, "overflow"],
  [BINARY, 2, -32769, "overflow"],
  [{ ...BINARY, sign: "none" }, 2, 65536, "overflow"],
  [IEEE, 4, 0.1, "value"],
  [IEEE, 4, 1e39, "overflow"],
  [HEXFLOAT, 8, 1e76, "overflow"],
  [HEXFLOAT, 8, 1e-300, "value"],
];

for (const [keys, width, n, code] of UNWRITABLE) {
  Deno.test(`${JSON.stringify(keys)} refuses to write ${n} in ${width} bytes`, async () => {
    assertEquals((await assertRejects(() => written([{ n }], layoutOf(keys, width)), RecordError)).code, code);
  });
}

Deno.test("round writes the nearest float", async () => {
  assertEquals(await written([{ n: 0.1 }], layoutOf({ ...IEEE, round: true }, 4)), hex("3DCCCCCD"));
  assertEquals(await written([{ n: 0.1 }], layoutOf({ ...HEXFLOAT, round: true }, 4)), hex("4019999A"));
});
