import { assertEquals, assertThrows } from "@std/assert";
import { defineLayout, parse, RecordError, stringify } from "../../mod.ts";
import { type CopybookOptions, fromCopybook } from "../../src/cobol/mod.ts";
import { inTempDir, run, testWithProgram } from "./support.ts";

function layoutOf(picture: string, options?: CopybookOptions) {
  return defineLayout(fromCopybook(`01 N PIC ${picture}.`, options));
}

const CASES: [picture: string, value: string | number, text: string][] = [
  ["ZZ9", 0, "  0"],
  ["ZZ9-", 12, " 12 "],
  ["ZZ9-", -12, " 12-"],
  ["-ZZ9", -12, "- 12"],
  ["+9(3)", 12, "+012"],
  ["-9(3)", 12, " 012"],
  ["----9", -12, "  -12"],
  ["--,--9", -999, "  -999"],
  ["+,+++,+++", -123456, " -123,456"],
  ["++++.++", "0.05", "   +.05"],
  ["999,999", 1234, "001,234"],
  ["ZZ,999", 12, "   012"],
  ["Z,ZZ9.99", "1234.50", "1,234.50"],
  ["ZZZ.ZZ", "0.05", "   .05"],
  ["Z(3)VZZ-", "-0.05", "   05-"],
  ["9(3).9(2)", "7.10", "007.10"],
  ["$$,$$9.99CR", "-234.50", "  $234.50CR"],
  ["$$,$$9.99CR", "1234.50", "$1,234.50  "],
  ["$ZZ9.99BDB", "-1.00", "$  1.00 DB"],
  ["-$$$9", -5, "-  $5"],
  ["**,**9.99", "12.50", "****12.50"],
  ["$**,**9.99-", "-1234.50", "$*1,234.50-"],
  ["BZZ9B", 7, "   7 "],
  ["Z(17)9", 12, " ".repeat(16) + "12"],
];

for (const [picture, value, text] of CASES) {
  Deno.test(`PIC ${picture} has ${value} as "${text}"`, () => {
    const layout = layoutOf(picture);
    assertEquals(`${parse(text, layout)[0]!.N}`, `${value}`);
    assertEquals(stringify([{ N: value }], layout), `${text}\n`);
  });
}

testWithProgram("GnuCOBOL edits those numbers the same way", "cobc", () =>
  inTempDir(async (directory) => {
    const program = [
      "IDENTIFICATION DIVISION. PROGRAM-ID. EDITS. DATA DIVISION. WORKING-STORAGE SECTION.",
      ...CASES.map(([picture], i) => `01 N${i} PIC ${picture}.`),
      "PROCEDURE DIVISION.",
      ...CASES.map(([, value], i) => `MOVE ${value} TO N${i} DISPLAY N${i}.`),
    ];
    await Deno.writeTextFile(`${directory}/edits.cob`, program.join("\n") + "\n");
    run("cobc", ["-x", "-free", "edits.cob"], directory);
    assertEquals(run(`${directory}/edits`, []).split("\n").slice(0, -1), CASES.map(([, , text]) => text));
  }));

Deno.test("A zero keeps a digit where COBOL would leave only blanks, so that it reads back", () => {
  assertEquals(stringify([{ N: 0 }], layoutOf("ZZZ")), "  0\n");
  assertEquals(stringify([{ N: "0.00" }], layoutOf("$$$.$$")), "  $.00\n");
});

Deno.test("Edited pictures follow DECIMAL-POINT IS COMMA and other currencies", () => {
  const layout = layoutOf("€Z.ZZ9,99", { decimalMark: ",", encoding: "windows-1252" });
  assertEquals(stringify([{ N: "1234.50" }], layout), "€1.234,50\n");
  assertEquals(parse(Uint8Array.of(0x80, ...new TextEncoder().encode("1.234,50")), layout), [{ N: "1234.50" }]);
});

Deno.test("A number that its picture has no room for is refused", () => {
  for (const [picture, N] of [["-999", 1000], ["$$9", 100], ["Z,ZZ9", 10000], ["ZZ9", -1]] as const) {
    assertThrows(() => stringify([{ N }], layoutOf(picture)), RecordError);
  }
});

Deno.test("picture refuses to write what the field's other keys would not read back", () => {
  const cases = [["ZZVZZ", '"impliedDecimals": 2'], ["$ZZ9", "currency"], ["Z,ZZ9", "groupMark"], [
    "9/9",
    "reads back",
  ]];
  for (const [picture, message] of cases as [string, string][]) {
    const layout = defineLayout({ format: "fixed", fields: { n: { width: 5, type: "decimal", picture } } });
    assertThrows(() => stringify([{ n: "1" }], layout), RecordError, message);
  }
});
