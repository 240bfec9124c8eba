// No byte is lost, and no value is invented.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { defineLayout, parse } from "../../mod.ts";
import { type CopybookOptions, fromCopybook } from "../../src/cobol/mod.ts";
import { assertBothWays, assertReads, readAll, written } from "./io.ts";
import { hex } from "./support.ts";

const layoutOf = (items: string, options?: CopybookOptions) =>
  defineLayout(fromCopybook(/^\s*(01|FD)/.test(items) ? items : `01 R. ${items}`, { encoding: "cp037", ...options }));

async function assertFirstError(items: string, data: string, advice: string, options?: CopybookOptions) {
  const [, errors] = await readAll(hex(data), layoutOf(items, options));
  assertStringIncludes(errors[0]?.message ?? "no error", advice);
}

const PAYMENT = "05 KIND PIC X. 05 BODY PIC X(6). 05 PAY REDEFINES BODY. 10 N PIC 9(9) COMP. 10 CUR PIC XX.";

Deno.test("Bytes under a branch that is not chosen, and under FILLER, are written back", async () => {
  for (const [items, data] of [[PAYMENT, "D7 00000001 C5E4"], ["05 A PIC X. 05 FILLER PIC X(3).", "C1 00FF40"]]) {
    const layout = layoutOf(items);
    const [rows] = await readAll(hex(data), layout);
    assertEquals(await written(JSON.parse(JSON.stringify(rows)), layout), hex(data));
  }
});

Deno.test("A row has $kept only where it needs it, and a changed value outranks it", async () => {
  const layout = layoutOf(PAYMENT);
  await assertBothWays(hex("D7 C1C240404040"), layout, [{ KIND: "P", BODY: "AB" }]);
  const [[row]] = await readAll(hex("D7 00000001 C5E4"), layout);
  assertEquals(row, { KIND: "P", BODY: "\x01EU", $kept: "cp037 2:00000001C5E4" });
  assertEquals(await written([{ ...row, BODY: "AB" }], layout), hex("D7 C1C240404040"));
});

Deno.test("A number whose value leniency would change is an error", async () => {
  for (const data of ["F1F2404040", "F1F2000000", "F14BF2F3F4"]) {
    await assertFirstError("05 N PIC 9(3)V99.", data, 'field "N"');
  }
  await assertFirstError("05 N PIC S9(3) SIGN LEADING SEPARATE.", "F1F2F3F4", "a leading sign");
  await assertFirstError("05 N PIC S9(4) COMP-3.", "12345C", "no more digits than the picture");
});

Deno.test("Lines without their last blanks still read through a copybook", () => {
  const layout = defineLayout(fromCopybook("01 R. 05 N PIC 9V9. 05 T PIC X(4). 05 M PIC 9V9."));
  assertEquals(parse("12ab\n", layout), [{ N: "1.2", T: "ab", M: null }]);
});

Deno.test("Blanks in a binary item are a warning", () => {
  const codes: string[] = [];
  parse(hex("40404040"), layoutOf("05 N PIC S9(7)V99 COMP."), { onWarning: ({ code }) => codes.push(code) });
  assertEquals(codes, ["blank-bytes"]);
});

const TABLE = "05 N PIC 9. 05 T PIC X(2) OCCURS 0 TO 3 DEPENDING ON N. 05 AMT PIC S9(3)V99 COMP-3.";

Deno.test("Fields that did not slide are named in the error, and read by its advice", async () => {
  const data = "F1 C1C2 40404040 12345C";
  await assertFirstError(TABLE, data, '"slide": false');
  await assertBothWays(hex(data), layoutOf(TABLE, { slide: false }), [{ N: 1, T: ["AB"], AMT: "123.45" }]);
});

Deno.test("Unpadded records are named in the error, and read by its advice", async () => {
  const data = "F1 C1C2 12345C F0 00007C";
  await assertFirstError(TABLE, data, '"padded": false');
  const rows = [{ N: 1, T: ["AB"], AMT: "123.45" }, { N: 0, T: [], AMT: "0.07" }];
  await assertBothWays(hex(data), layoutOf(TABLE, { padded: false }), rows);
});

Deno.test("A record is as long as the area that it redefines, or as its FD says", async () => {
  const item = "05 CODE PIC XX. 05 QTY PIC 99.";
  const [data, rows] = [hex("C1C2F0F140404040 C3C4F0F240404040"), [{ CODE: "AB", QTY: 1 }, { CODE: "CD", QTY: 2 }]];
  await assertBothWays(data, layoutOf(`01 REC PIC X(8). 01 ITEM REDEFINES REC. ${item}`, { use: ["ITEM"] }), rows);
  await assertBothWays(data, layoutOf(`FD STOCK RECORD CONTAINS 8 CHARACTERS. 01 ITEM. ${item}`), rows);
});

const PERSON = "05 ID PIC 9(9) COMP. 05 NAME PIC X(3).";
const [ANN, BOB] = [{ ID: 1, NAME: "ANN" }, { ID: 2, NAME: "BOB" }];

Deno.test("Block descriptors are named in the error, and read by its advice", async () => {
  const block = "000F0000 000B0000 00000001 C1D5D5";
  await assertFirstError(PERSON, block, '"blocks": true', { framing: "rdw" });
  await assertBothWays(hex(block), layoutOf(PERSON, { rdw: { blocks: true } }), [ANN]);
  const [ann, bob] = ["000B0000 00000001 C1D5D5", "000B0000 00000002 C2D6C2"];
  const blocks = hex(`001A0000 ${ann} ${bob} 000F0000 ${ann}`);
  await assertBothWays(blocks, layoutOf(PERSON, { rdw: { blocks: 30 } }), [ANN, BOB, ANN]);
  await assertFirstError(PERSON, `00120000 ${ann} ${bob}`, "block", { rdw: { blocks: true } });
});

Deno.test("A spanned record is put together from its segments, across blocks", async () => {
  const options = { rdw: { blocks: true, spanned: true } };
  const data = "000A0000 00060100 0000  000B0000 00070300 0001C1  00150000 00060200 D5D5 000B0000 00000002 C2D6C2";
  await assertReads(hex(data), layoutOf(PERSON, options), [ANN, BOB]);
  const small = layoutOf(PERSON, { rdw: { blocks: 12, spanned: true } });
  await assertReads(await written([ANN, BOB], small), small, [ANN, BOB]);
  await assertFirstError(PERSON, "000A0000 00060100 0000", "segment", options);
  await assertFirstError(PERSON, "000A0000 00060200 D5D5", "segment", options);
});

Deno.test("A record's length may be one of its fields, and a prefix may stand before it", async () => {
  const sized = layoutOf("05 SIZE PIC 99. 05 TEXT PIC X(5).", { lengthFrom: { field: "SIZE", plus: 2 } });
  await assertBothWays(hex("F0F1C1 F0F3C1C2C3"), sized, [{ SIZE: 1, TEXT: "A" }, { SIZE: 3, TEXT: "ABC" }]);
  await assertBothWays(hex("FFFE 00000001 C1D5D5"), layoutOf(PERSON, { prefix: 2 }), [{
    ...ANN,
    $kept: "cp037 1:FFFE",
  }]);
});

Deno.test("The first error names the option that fits the data", async () => {
  const packed = "05 NAME PIC X(3). 05 N PIC S9(3) COMP-3.";
  await assertFirstError(packed, "00090000 C1D5D5001C 00090000 C2D6C2002C", '"framing": "rdw"');
  await assertFirstError(packed, "C1D5D5001C 15 C2D6C2002C 15", '"framing": "lines"');
  await assertFirstError(packed, "C1D5D5001C 4040 C2D6C2002C 4040", '"length"');
  await assertFirstError(packed, "C1D5D5001C C2D6", '"length"');
  await assertFirstError("05 NAME PIC X(6).", "416E6E204C65", '"encoding"');
});

Deno.test("Fujitsu's signs are read by an option", () => {
  const layout = defineLayout(fromCopybook("01 N PIC S9V99.", { defaults: { overpunch: "fujitsu" } }));
  assertEquals(parse("02Q\n02A\n", layout), [{ N: "-0.21" }, { N: "0.21" }]);
});

Deno.test("NL may end the lines of an EBCDIC file", async () => {
  const layout = layoutOf("05 A PIC XX.", { framing: "lines", eol: "\x85" });
  await assertBothWays(hex("C1C2 15 C3C4 15"), layout, [{ A: "AB" }, { A: "CD" }]);
});

Deno.test("An unsigned number may end in a plus, and a packed one may have a null", async () => {
  await assertBothWays(hex("F1F2C3"), layoutOf("05 N PIC 9(3)."), [{ N: 123, $kept: "cp037 1:F1F2C3" }]);
  await assertFirstError("05 N PIC 9(3).", "F1F2D3", 'field "N"');
  await assertBothWays(hex("FFFF"), layoutOf("05 N PIC S9(3) COMP-3.", { fields: { N: { nulls: ["FFFF"] } } }), [{
    N: null,
  }]);
});

Deno.test("A date may have one digit for its century, also when packed", async () => {
  const cases = [
    ["9(6)", "CYYDDD", "F1F2F6F0F4F5"],
    ["9(7)", "CYYMMDD", "F1F2F6F0F2F1F4"],
    ["S9(7) COMP-3", "CYYMMDD", "1260214C"],
    ["9(7) COMP-3", "CYYMMDD", "1260214F"],
    ["S9(7) COMP-3", "CYYDDD", "0126045C"],
  ];
  for (const [picture, pattern, data] of cases) {
    const layout = layoutOf(`05 D PIC ${picture}.`, { fields: { D: { type: "date", pattern } } });
    const [[row]] = await readAll(hex(data), layout);
    assertEquals(row.D, "2026-02-14", picture);
    assertEquals(await written([row], layout), hex(data), picture);
  }
});

Deno.test("POINTER, INDEX, COMP-6 and two-byte text take their bytes", async () => {
  const items = "05 P POINTER. 05 I INDEX. 05 B PIC 9(4) COMP-6. 05 U PIC N(2).";
  await assertBothWays(hex("00000010 00000002 1234 67710020"), layoutOf(items), [{ P: 16, I: 2, B: 1234, U: "東" }]);
  await assertBothWays(hex("4557 4040"), layoutOf("05 G PIC G(2) DISPLAY-1.", { encoding: "cp939" }), [{ G: "東" }]);
});
