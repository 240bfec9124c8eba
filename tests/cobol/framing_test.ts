import { assertEquals, assertMatch, assertRejects, assertStringIncludes } from "@std/assert";
import { defineLayout, RecordError } from "../../mod.ts";
import { assertBothWays, assertReads, readAll, written } from "./io.ts";
import { hex } from "./support.ts";

const FIELDS = { code: { width: 1 }, n: { width: 2, type: "int", storage: "packed" } } as const;
const COUNTED = {
  n: { width: 1, type: "int", storage: "binary" },
  items: { width: 1, repeat: 3, repeatFrom: "n" },
  last: { width: 1 },
};
const ROWS = [{ code: "A", n: 1 }, { code: "B", n: 0 }];

function layoutOf(keys: object) {
  return defineLayout({ format: "fixed", encoding: "cp037", unit: "byte", framing: "fixed", fields: FIELDS, ...keys });
}

/** Checks that the only error names the record and the byte offset, in its message too, and shows the bytes. */
async function assertFault(
  bytes: string,
  keys: object,
  expected: [code: string, record: number, offset: number, shown: string],
) {
  const [code, record, offset, shown] = expected;
  const [rows, errors] = await readAll(hex(bytes), layoutOf(keys));
  assertEquals(errors.map((error) => [error.code, error.line, error.byteOffset]), [[code, record, offset]]);
  assertMatch(errors[0]!.message, new RegExp(`record ${record}\\b.*byte (offset )?${offset}\\b.*${shown}`));
  return rows;
}

const DESCRIPTORS: [rdw: object, bytes: string][] = [
  [{}, "00070000"],
  [{ includesHeader: false }, "00030000"],
  [{ byteOrder: "little" }, "07000000"],
  [{ lengthStart: 3 }, "00000007"],
  [{ lengthStart: 3, byteOrder: "little", includesHeader: false }, "00000300"],
];

for (const [rdw, word] of DESCRIPTORS) {
  Deno.test(`rdw ${JSON.stringify(rdw)} has ${word} before three bytes`, async () => {
    await assertBothWays(hex(`${word} C1001C ${word} C2000C`), layoutOf({ framing: "rdw", rdw }), ROWS);
  });
}

Deno.test("Line ends, blanks and Ctrl-Z are data under fixed and rdw framing", async () => {
  const fields = { n: { width: 2, type: "int", storage: "binary" } };
  const records = ["0D0A", "0A0D", "2515", "4040", "2020", "0000", "3F1A"];
  const rows = records.map((record) => ({ n: parseInt(record, 16) }));
  for (const encoding of ["cp037", "latin1", "utf-8", undefined]) {
    await assertBothWays(hex(records.join("")), layoutOf({ fields, encoding }), rows);
    const described = records.map((record) => `00060000${record}`).join("");
    await assertBothWays(hex(described), layoutOf({ fields, encoding, framing: "rdw" }), rows);
  }
});

Deno.test("skipBytes and skipTrailingBytes pass over a file's header and footer", async () => {
  const skips = { skipBytes: 2, skipTrailingBytes: 5 };
  await assertReads(hex("FFFF C1001C C2000C FFFFFFFFFF"), layoutOf(skips), ROWS);
  await assertReads(hex("FFFF 00070000C1001C 00070000C2000C FFFFFFFFFF"), layoutOf({ ...skips, framing: "rdw" }), ROWS);
  await assertFault("FFFF C1001C C20A0C FFFFFFFFFF", skips, ["value", 2, 6, "0A 0C"]);
});

Deno.test("A bad nibble is an error with its record, offset and bytes, and the next record is read", async () => {
  assertEquals(await assertFault("C1001C C31A3C C2000C", {}, ["value", 2, 4, "1A 3C"]), ROWS);
  await assertFault("00070000C1001C 00070000C31A3C", { framing: "rdw" }, ["value", 2, 12, "1A 3C"]);
});

Deno.test("A short last record is an error with its record, offset and bytes", async () => {
  assertEquals(await assertFault("C1001C C2000C C300", {}, ["length", 3, 6, "C3 00"]), ROWS);
  await assertFault("00070000C1001C 00070000C3", { framing: "rdw" }, ["length", 2, 7, "00 07 00 00"]);
  await assertFault("00070000C1001C 0007", { framing: "rdw" }, ["length", 2, 7, "00 07"]);
});

Deno.test("An impossible record descriptor is an error with its record, offset and bytes", async () => {
  for (const word of ["00 03 00 00", "00 00 00 00", "00 07 01 00", "C1 C2 C3 C4"]) {
    const rows = await assertFault(`00070000C1001C ${word} C2000C`, { framing: "rdw" }, ["length", 2, 7, word]);
    assertEquals(rows, ROWS.slice(0, 1));
  }
});

Deno.test("A record too long for its descriptor is refused on writing", async () => {
  const layout = layoutOf({ framing: "rdw", fields: { text: { width: 70000 } } });
  await assertRejects(() => written([{ text: "a" }], layout), RecordError);
});

Deno.test("EBCDIC read as UTF-8 gets a message that suggests encoding", async () => {
  const text = { fields: { name: { width: 4 }, n: { width: 2, type: "int" } } };
  const digitsFirst = { fields: { n: { width: 6, type: "int" } } };
  const cases: [string, object][] = [["C1C24040F1F2", text], ["F0F0F0F0F1F2", digitsFirst]];
  for (const [bytes, keys] of cases) {
    for (const more of [{}, { unit: "char" }, { framing: "lines" }, { framing: "lines", unit: "char" }]) {
      const [rows, errors] = await readAll(hex(bytes.repeat(3)), layoutOf({ ...keys, ...more, encoding: undefined }));
      assertEquals(rows, []);
      assertStringIncludes(errors[0]!.message, '"encoding"', JSON.stringify([bytes, more]));
    }
  }
});

Deno.test("repeatFrom sets an array's length, and fields without a start slide after it", async () => {
  const rows = [{ n: 0, items: [], last: "Z" }, { n: 3, items: ["A", "B", "C"], last: "Z" }];
  await assertBothWays(hex("00060000 00E9 00090000 03C1C2C3E9"), layoutOf({ fields: COUNTED, framing: "rdw" }), rows);
  await assertBothWays(hex("00E9404040 03C1C2C3E9"), layoutOf({ fields: COUNTED, length: 5 }), rows);
  const pinned = { ...COUNTED, last: { start: 5, width: 1 } };
  await assertBothWays(hex("00404040E9 03C1C2C3E9"), layoutOf({ fields: pinned, length: 5 }), rows);
});

Deno.test("repeatFrom refuses a count that the array or the record has no room for", async () => {
  const layout = layoutOf({ fields: COUNTED, framing: "rdw" });
  for (const bytes of ["00090000 04C1C2C3E9", "00060000 FFE9", "00060000 03C1", "00090000 01C1C2C3E9"]) {
    const [rows, errors] = await readAll(hex(bytes), layout);
    assertEquals([rows, errors.length], [[], 1], bytes);
  }
  await assertRejects(() => written([{ n: 2, items: ["A"], last: "Z" }], layout), RecordError);
  await assertRejects(() => written([{ n: 4, items: [..."ABCD"], last: "Z" }], layout), RecordError);
});
