import { assertEquals } from "@std/assert";
import { type CopybookOptions, fromCopybook } from "../../src/cobol/mod.ts";

const ZONED = { optional: true, pad: "0" };
const PACKED = { optional: true, storage: "packed" };
const BINARY = { storage: "binary" };
const UNSIGNED = { type: "int", sign: "none" };

const CASES: [clauses: string, width: number, keys: object, options?: CopybookOptions][] = [
  ["PIC X(3)XX", 5, {}],
  ["PIC X(5) JUSTIFIED RIGHT", 5, { align: "right" }],
  ["PIC XXBXX/99", 8, {}],
  ["PIC 9(15)", 15, { ...UNSIGNED, ...ZONED }],
  ["PIC 9(16)", 16, { ...UNSIGNED, ...ZONED, type: "bigint" }],
  ["PIC 9(6) DATE FORMAT YYXXXX", 6, { ...UNSIGNED, ...ZONED }],
  ["PIC S9(3)V", 3, { type: "int", sign: "overpunch", ...ZONED }],
  ["PIC S9(3)V99", 5, { type: "decimal", impliedDecimals: 2, sign: "overpunch", ...ZONED }],
  ["PIC S99 SIGN LEADING", 2, { type: "int", sign: "leading-overpunch", ...ZONED }],
  ["PIC S99 SIGN IS LEADING SEPARATE CHARACTER", 3, { type: "int", sign: "leading", ...ZONED }],
  ["TRAILING SEPARATE PIC S99", 3, { type: "int", sign: "trailing", ...ZONED }],
  ["PIC 99PPP", 2, { type: "decimal", impliedDecimals: -3, sign: "none", ...ZONED }],
  ["PIC VP(2)99", 2, { type: "decimal", impliedDecimals: 4, sign: "none", ...ZONED }],
  ["PIC S9(4) COMP-3", 3, { type: "int", ...PACKED, picture: "S9(4)" }],
  ["PIC 9(5) USAGE IS PACKED-DECIMAL", 3, { ...UNSIGNED, ...PACKED }],
  ["PIC S9(36)V99 COMPUTATIONAL-3", 20, { type: "decimal", impliedDecimals: 2, ...PACKED, picture: "S9(36)V99" }],
  ["PIC S9 COMP", 2, { type: "int", ...BINARY }],
  ["PIC S9 COMP", 1, { type: "int", ...BINARY }, { binarySize: "1-2-4-8" }],
  ["PIC 9(7) COMP", 3, { ...UNSIGNED, ...BINARY }, { binarySize: "1--8" }],
  ["PIC S9(7) COMP", 4, { type: "int", ...BINARY }, { binarySize: "1--8" }],
  ["PIC 9(5) COMP-4", 4, { ...UNSIGNED, ...BINARY }, { nativeByteOrder: "little" }],
  ["PIC S9(10) BINARY", 8, { type: "int", ...BINARY }],
  ["PIC S9(10) COMP-5", 8, { type: "bigint", ...BINARY }],
  ["PIC S9(4) COMP-5", 2, { type: "int", ...BINARY, byteOrder: "little" }, { nativeByteOrder: "little" }],
  ["PIC S9(37) BINARY", 16, { type: "bigint", ...BINARY }],
  ["PIC 99 COMP-X", 1, { ...UNSIGNED, ...BINARY }],
  ["PIC XXX COMP-X", 3, { ...UNSIGNED, ...BINARY }],
  ["BINARY-LONG UNSIGNED", 4, { ...UNSIGNED, ...BINARY }],
  ["COMP-1", 4, { type: "float", storage: "hexfloat" }, { floats: "hexfloat", nativeByteOrder: "little" }],
  ["USAGE COMP-2", 8, { type: "float", storage: "ieee" }, { floats: "ieee" }],
  ["PIC 99/99/9999", 10, {}],
  ["PIC 999-99-9999", 11, {}],
  ["PIC 999,99", 6, {}],
  ["PIC +9.99E+99", 9, {}],
];

for (const [clauses, width, keys, options] of CASES) {
  Deno.test(`fromCopybook maps ${clauses}${options ? ` under ${JSON.stringify(options)}` : ""}`, () => {
    assertEquals<unknown>(fromCopybook(`01 A ${clauses}.`, options).fields, { A: { start: 1, width, ...keys } });
  });
}

Deno.test("fromCopybook hands a group's USAGE and SIGN down to the items that they fit", () => {
  const { fields } = fromCopybook(`
    01 R SIGN LEADING SEPARATE.
       05 COMP-3.
          10 FILLER.
             15 PACKED PIC S9(5).
          10 LABEL PIC X(2).
          10 OWN PIC S9(4) COMP.
       05 SIGNED PIC S99.
       05 UNSIGNED PIC 99.`);
  const widths = Object.entries(fields!).map(([name, { width }]) => [name, width]);
  assertEquals(Object.fromEntries(widths), { PACKED: 3, LABEL: 2, OWN: 2, SIGNED: 3, UNSIGNED: 2 });
});

Deno.test("fromCopybook inserts the slack bytes of SYNCHRONIZED items", () => {
  const table = fromCopybook(`
    01 R.
       05 CODE PIC X.
       05 ROW OCCURS 10.
          10 KIND PIC X.
          10 PAY PIC S9(6) COMP SYNC.
          10 HOURS PIC S9(3) COMP SYNC.
          10 NAME PIC X(5).`);
  const { start, width, fields } = table.fields!.ROW!;
  assertEquals([table.length, start, width, fields!.PAY!.start, fields!.HOURS!.start], [161, 2, 16, 4, 8]);

  const long = "01 R. 05 A PIC X. 05 G. 10 B PIC S9(18) COMP SYNC.";
  assertEquals(fromCopybook(long, { encoding: "cp037" }).fields!.G!.start, 5);
  assertEquals(fromCopybook(long).fields!.G!.start, 9);
});
