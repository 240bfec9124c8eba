import { assertEquals, assertStringIncludes } from "@std/assert";
import { defineLayout } from "../../mod.ts";
import { type CopybookOptions, fromCopybook } from "../../src/cobol/mod.ts";
import { assertBothWays, assertReads, readAll } from "./io.ts";
import { hex } from "./support.ts";

/** Goes through JSON, as a spec that is saved to a file does. */
function layoutOf(copybook: string, options?: CopybookOptions) {
  return defineLayout(JSON.parse(JSON.stringify(fromCopybook(copybook, options))));
}

function ascii(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

Deno.test("A copybook's groups are objects, its tables arrays, and its FILLER is left out", async () => {
  const layout = layoutOf(`
    01 R.
       05 FILLER PIC X.
       05 THE-GROUP. 10 A PIC X. 10 PIC X. 10 A PIC 9. 88 NONE VALUE ZERO.
       05 FILLER. 10 LIFTED PIC X.
       05 SPARE. 10 FILLER PIC X.
       05 ROW OCCURS 2 TIMES ASCENDING KEY IS CELL INDEXED BY I, J. 10 CELL PIC 9 OCCURS 2. 10 FILLER PIC X.
       05 FILLER OCCURS 2. 10 B PIC X.
       05 __proto__ PIC X.`);
  await assertBothWays(ascii(" a 1b 23 45 cde\n"), layout, [{
    THE_GROUP: { A: "a", A_2: 1 },
    LIFTED: "b",
    ROW: [{ CELL: [2, 3] }, { CELL: [4, 5] }],
    FILLER: [{ B: "c" }, { B: "d" }],
    ["__proto__"]: "e",
  }]);
});

Deno.test("A copybook's framing is fixed for EBCDIC and for binary fields, and otherwise lines", () => {
  assertEquals(fromCopybook("01 A PIC X.").framing, "lines");
  assertEquals(fromCopybook("01 A PIC X.", { encoding: "IBM-1047" }).framing, "fixed");
  assertEquals(fromCopybook("01 R. 05 A PIC X. 05 FILLER PIC 9 COMP.").framing, "fixed");
  assertEquals(fromCopybook("01 A PIC X.", { encoding: "cp037", framing: "lines" }).framing, "lines");
});

const ORDER = `
  01 ORDER-RECORD.
     05 HEAD. 10 N PIC 9.
     05 ITEM PIC X OCCURS 0 TO 3 DEPENDING ON N OF HEAD.
     05 FILLER PIC X.
     05 CODE PIC XX.
     05 CODE-NUMBER REDEFINES CODE PIC 99.
     05 FILLER PIC XX.`;
const ORDERS = [{ HEAD: { N: 0 }, ITEM: [], CODE: "10" }, { HEAD: { N: 2 }, ITEM: ["a", "b"], CODE: "20" }];

Deno.test("Items after DEPENDING ON slide, in records of varying and of fixed length", async () => {
  await assertBothWays(
    ascii("\0\x0a\0\0" + "0 10  " + "\0\x0c\0\0" + "2ab 20  "),
    layoutOf(ORDER, { framing: "rdw" }),
    ORDERS,
  );
  await assertReads(ascii("0-10--\n2ab-20--\n"), layoutOf(ORDER, { keepBytes: false }), ORDERS);
  await assertBothWays(ascii("0 10     2ab 20   "), layoutOf(ORDER, { framing: "fixed" }), ORDERS);
  const both = layoutOf(ORDER, { use: ["CODE", "CODE-NUMBER"], keepBytes: false });
  await assertReads(ascii("2ab-20--\n"), both, [{ ...ORDERS[1], CODE_NUMBER: 20 }]);
});

Deno.test("Items after DEPENDING ON keep their place with slide: false", async () => {
  await assertBothWays(ascii("0    10  \n2ab  20  \n"), layoutOf(ORDER, { slide: false }), ORDERS);
});

Deno.test("DEPENDING ON nests, with a count inside each element or outside all", async () => {
  const copybook = `
    01 R.
       05 N PIC 9.
       05 M PIC 9.
       05 ROW OCCURS 2 DEPENDING N.
          10 K PIC 9.
          10 OWN PIC X OCCURS 2 DEPENDING K.
          10 SHARED PIC X OCCURS 2 DEPENDING M.
          10 FILLER PIC X.
       05 LAST-ONE PIC X.`;
  const rows = [{
    N: 2,
    M: 1,
    ROW: [{ K: 0, OWN: [], SHARED: ["a"] }, { K: 2, OWN: ["b", "c"], SHARED: ["d"] }],
    LAST_ONE: "z",
  }];
  await assertBothWays(ascii("210a 2bcd z\n"), layoutOf(copybook), rows);
  await assertBothWays(ascii("210  a  2bcd  z\n"), layoutOf(copybook, { slide: false }), rows);
});

Deno.test("FILLER of varying size is kept, since later items depend on it", async () => {
  const layout = layoutOf("01 R. 05 N PIC 9. 05 FILLER PIC X OCCURS 3 DEPENDING N. 05 A PIC X.");
  await assertBothWays(ascii("1-a\n"), layout, [{ N: 1, FILLER: ["-"], A: "a" }]);
});

const PARTY = `
  01 PARTY.
     05 KIND PIC X.
        88 IS-FIRM VALUE 'F' 'G'.
        88 IS-PERSON VALUE 'P'.
        88 IS-END VALUE HIGH-VALUES.
     05 FIRM. 10 NAME PIC X(2).
     05 PERSON REDEFINES FIRM. 10 AGE PIC 9(5) COMP-3.
     05 UNUSED REDEFINES FIRM. 10 RATE COMP-1.
     05 FLAG PIC 9 COMP-3.
        88 IS-LOW VALUE 1 THRU 3.`;
const EBCDIC = { encoding: "cp037" };

Deno.test("REDEFINES gives the first branch, in an area as large as the largest", async () => {
  await assertBothWays(hex("C6 C1C24040 1F"), layoutOf(PARTY, EBCDIC), [{ KIND: "F", FIRM: { NAME: "AB" }, FLAG: 1 }]);
  await assertReads(ascii("12\n"), layoutOf("01 R. 05 FILLER PIC XX. 05 N REDEFINES FILLER PIC 99."), [{ N: 12 }]);
});

Deno.test("Bytes that are not read need not be text", async () => {
  for (const options of [{}, { encoding: "ascii" }, { encoding: "utf-8" }]) {
    const layout = layoutOf("01 R. 05 A PIC X. 05 N REDEFINES A PIC S9(5) COMP-3.", options);
    await assertBothWays(hex("61 FF 9D"), layout, [{ A: "a", $kept: `${options.encoding ?? "utf-8"} 2:FF9D` }]);
  }
});

Deno.test("use chooses a branch by its name or by an item in it", async () => {
  for (const name of ["person", "AGE OF PARTY", "PERSON.AGE"]) {
    const layout = layoutOf(PARTY, { ...EBCDIC, use: [name] });
    await assertBothWays(hex("D7 00042F40 1F"), layout, [{ KIND: "P", PERSON: { AGE: 42 }, FLAG: 1 }]);
  }
});

Deno.test("records gives each type its branch, and the others raise no errors", async () => {
  const layout = layoutOf(PARTY, {
    ...EBCDIC,
    records: {
      firm: { match: ["IS-FIRM"] },
      young: { match: ["IS-PERSON", "IS-LOW"], use: ["PERSON"] },
      person: { match: [{ field: "kind", equals: "P" }] },
      end: { match: ["IS-END"] },
    },
  });
  await assertBothWays(hex("C7 C1C24040 1F  D7 00007F40 3F  D7 00042F40 4F  FF 40404040 0F"), layout, [
    { type: "firm", record: { KIND: "G", FIRM: { NAME: "AB" }, FLAG: 1 } },
    { type: "young", record: { KIND: "P", PERSON: { AGE: 7 }, FLAG: 3 } },
    { type: "person", record: { KIND: "P", PERSON: { AGE: 42 }, FLAG: 4 } },
    { type: "end", record: { KIND: "\x9f", FIRM: { NAME: "" }, FLAG: 0 } },
  ]);
});

Deno.test("match takes digits for a numeric item's value", async () => {
  const records = { known: { match: [{ field: "KIND", equals: ["01", "2"] }] }, other: {} };
  const [rows] = await readAll(ascii("01\n02\n03\n"), layoutOf("01 R. 05 KIND PIC 99.", { records }));
  assertEquals(rows, ["known", "known", "other"].map((type, index) => ({ type, record: { KIND: index + 1 } })));
});

Deno.test("Several 01 levels are told apart by their VALUE clauses or level-88 items", async () => {
  const copybook = `
    01 HEAD. 05 FILLER PIC X VALUE 'H'. 05 DAY-NO PIC 99 VALUE ZERO.
    01 BODY REDEFINES HEAD. 05 KIND PIC X. 88 KNOWN VALUES ARE 'A', 'B'. 05 NOTE PIC X(4).`;
  const rows = [{ type: "HEAD", record: { DAY_NO: 7 } }, { type: "BODY", record: { KIND: "B", NOTE: "text" } }];
  await assertBothWays(ascii("H07\nBtext\n"), layoutOf(copybook), rows);
  await assertBothWays(ascii("H07  Btext"), layoutOf(copybook, { framing: "fixed" }), rows);
  assertEquals((await readAll(ascii("Z07\n"), layoutOf(copybook)))[1].map(({ code }) => code), ["no-match"]);
});

Deno.test("Several 01 levels without codes are told apart by length, or one is chosen", async () => {
  const copybook = "01 SHORT. 05 A PIC X. 01 LONG. 05 B PIC XX.";
  await assertBothWays(ascii("\0\x06\0\0bb\0\x05\0\0a"), layoutOf(copybook, { framing: "rdw" }), [
    { type: "LONG", record: { B: "bb" } },
    { type: "SHORT", record: { A: "a" } },
  ]);
  await assertBothWays(ascii("bb\n"), layoutOf(copybook, { use: ["LONG"] }), [{ B: "bb" }]);
});

Deno.test("Several 01 levels that nothing tells apart give an error, never a guess", async () => {
  const attempt = async () => (await readAll(ascii("a\n"), layoutOf("01 R. 05 A PIC X. 01 S. 05 B PIC X.")))[1][0];
  assertStringIncludes(`${await attempt().catch((error) => error)}`, "match");
});

Deno.test("RENAMES is read where use names it", async () => {
  const copybook = "01 R. 05 A PIC 9. 05 B PIC X. 66 BOTH RENAMES A THRU B. 66 SAME RENAMES A.";
  await assertReads(ascii("1b\n"), layoutOf(copybook), [{ A: 1, B: "b" }]);
  await assertReads(ascii("1b\n"), layoutOf(copybook, { use: ["BOTH", "SAME"] }), [{
    A: 1,
    B: "b",
    BOTH: "1b",
    SAME: 1,
  }]);
});
