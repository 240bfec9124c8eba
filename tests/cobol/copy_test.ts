import { assertEquals, assertThrows } from "@std/assert";
import { LayoutError } from "../../mod.ts";
import { fromCopybook } from "../../src/cobol/mod.ts";
import { inTempDir, run } from "./support.ts";

const MEMBERS: Record<string, string> = {
  TAGGED: "05 :TAG:-ID PIC X(2).\n05 :TAG:-NAME PIC X(4).",
  QUOTED: "05 'X'-CLE PIC X.",
  PLAIN: "05 OLD-A PIC X(3).\n05 OLD-AB PIC 9.",
  OUTER: "05 FIRST PIC X.\nCOPY PLAIN.",
  HEN: "COPY EGG.",
  EGG: "COPY HEN.",
  BAD: "05 A PIC X.\n05 B PIC Q.",
};
const copy = (member: string) => MEMBERS[member];

const CASES: [statement: string, widths: Record<string, number>][] = [
  ["COPY TAGGED REPLACING ==:TAG:== BY ==CUST==.", { CUST_ID: 2, CUST_NAME: 4 }],
  ["COPY QUOTED REPLACING =='X'== BY ==ART==.", { ART_CLE: 1 }],
  ["COPY QUOTED REPLACING 'X' BY ART.", { ART_CLE: 1 }],
  ["COPY PLAIN REPLACING OLD-A BY NEW-A\n ==PIC 9== BY ==PIC 99==.", { NEW_A: 3, OLD_AB: 2 }],
  ["COPY 'PLAIN' OF LIB REPLACING LEADING ==OLD== BY ==NEW==.", { NEW_A: 3, NEW_AB: 1 }],
  ["COPY OUTER REPLACING TRAILING ==-AB== BY ==-Z==.", { FIRST: 1, OLD_A: 3, OLD_Z: 1 }],
  ["EXEC SQL INCLUDE PLAIN END-EXEC.", { OLD_A: 3, OLD_AB: 1 }],
];

for (const [statement, widths] of CASES) {
  Deno.test(`fromCopybook follows ${statement}`, () => {
    const { fields } = fromCopybook(`01 R.\n${statement}`, { copy });
    assertEquals(Object.fromEntries(Object.entries(fields).map(([name, { width }]) => [name, width])), widths);
  });
}

Deno.test("The option replacing does to a copybook what COPY would", () => {
  assertEquals(Object.keys(fromCopybook(MEMBERS.QUOTED, { replacing: { "'X'": "ART" } }).fields), ["ART_CLE"]);
  assertThrows(() => fromCopybook(MEMBERS.QUOTED), LayoutError, '"replacing"');
});

Deno.test("A cycle of members, endless depth and a fault in a member are errors that name the member", () => {
  assertThrows(() => fromCopybook("COPY HEN.", { copy }), LayoutError, "EGG");
  assertThrows(() => fromCopybook("COPY A.", { copy: (member) => `COPY ${member}A.` }), LayoutError, "20");
  assertThrows(() => fromCopybook("01 R.\nCOPY BAD.", { copy }), LayoutError, "BAD");
});

Deno.test("The command line finds members beside the copybook and in --copy-path", () =>
  inTempDir(async (directory) => {
    await Deno.mkdir(`${directory}/lib`);
    await Deno.writeTextFile(`${directory}/main.cpy`, "01 R.\nCOPY OUTER.");
    await Deno.writeTextFile(`${directory}/OUTER.cpy`, MEMBERS.OUTER);
    await Deno.writeTextFile(`${directory}/lib/plain.cbl`, MEMBERS.PLAIN);
    await Deno.writeTextFile(`${directory}/data`, "xabc7\n");
    const cli = ["run", "-A", "--no-config", `${import.meta.dirname}/../../src/cli/main.ts`];
    const output = run(Deno.execPath(), [...cli, "read", "data", "-l", "main.cpy", "--copy-path", "lib"], directory);
    assertEquals(JSON.parse(output), { FIRST: "x", OLD_A: "abc", OLD_AB: 7 });
  }));
