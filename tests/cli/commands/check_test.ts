import { assertEquals, assertStringIncludes } from "@std/assert";
import { BATCH, cliTest, PARTS } from "../run.ts";

const FILES = { "parts.json": PARTS, "batch.json": BATCH };

/** The two lines of each excerpt. */
function excerpts(out: string): string[] {
  return out.split("\n").filter((line) => /^[ \d]{6} \|/.test(line));
}

cliTest("check shows every error, then counts by type", FILES, async (folder) => {
  const { code, out } = await folder.run("check - -l batch.json", { stdin: "HMay\nI002\nI0x3\nX\nI001\n" });
  assertEquals(code, 1);
  assertEquals(out.match(/^standard input:\d.*/gm), [
    "standard input:3:2: value error",
    "standard input:4:1: no-match error",
    "standard input:5:1: order error",
  ]);
  assertEquals(excerpts(out), ["     3 | I0x3", "       |  ^", "     4 | X", "       | ^"]);
  assertEquals(out.split("\n").slice(-7), [
    "Record type          Good        Errors",
    "head                    1             0",
    "item                    2             1",
    "tail                    0             0",
    "",
    "standard input: 3 good records, 3 errors",
    "",
  ]);
});

cliTest("check passes a sound file, limits what it shows, and says when it had to stop", FILES, async (folder) => {
  const check = (args: string, stdin: string) => folder.run(`check - -l parts.json${args}`, { stdin });
  const sound = await check("", "bolt  012\n");
  assertEquals([sound.code, sound.out], [0, "standard input: 1 good record, no errors\n"]);
  const many = await check(" --max-errors 1", "bolt  0x2\n".repeat(1200));
  assertEquals(excerpts(many.out).length, 2);
  assertStringIncludes(many.out, "0 good records, 1,200 errors; 1 shown");
  const stopped = await check(" --max-errors 0", "%PDF-1.7\n");
  assertEquals(stopped.code, 1);
  assertStringIncludes(stopped.out, "a PDF document");
  assertStringIncludes(stopped.out, "the rest could not be read");
});

cliTest("check puts the caret under the fault, whatever stands before it", {}, async (folder) => {
  const long = { format: "fixed", fields: { a: { width: 300 }, b: { width: 1, type: "int" }, c: { width: 300 } } };
  const cases: [object, string, string, number][] = [
    [PARTS, "東京\x1b😀  0x2", "東京␛😀  0x2", 9],
    [{ ...PARTS, unit: "byte" }, "東é 0x2", "東é 0x2", 4],
    [{ ...PARTS, unit: "grapheme" }, "e\u0301     0x2", "e\u0301     0x2", 6],
    [{ ...PARTS, tabStops: 6 }, "a\t0x2", "a     0x2", 6],
    [{ format: "csv", fields: { a: {}, b: { type: "int" } } }, 'a,b\n"one\r\ntwo\nthree",x', 'three",x', 7],
    [long, `${"a".repeat(300)}x${"c".repeat(300)}`, `…${"a".repeat(54)}x${"c".repeat(54)}…`, 55],
  ];
  for (const [layout, stdin, line, indent] of cases) {
    folder.save({ "l.json": layout });
    const { out } = await folder.run("check - -l l.json", { stdin });
    assertEquals(excerpts(out).map((text) => text.slice(9)), [line, `${" ".repeat(indent)}^`]);
    assertEquals(out.includes("\x1b"), false);
  }
});

const TWO_NUMBERS = { "n.json": { format: "csv", fields: { a: { type: "int" }, b: {}, c: { type: "int" } } } };

cliTest("check shows a caret for each bad field, and counts the record once", TWO_NUMBERS, async (folder) => {
  const { out } = await folder.run("check - -l n.json", { stdin: "a,b,c\nx,ok,y\n" });
  assertEquals(excerpts(out), ["     2 | x,ok,y", "       | ^", "     2 | x,ok,y", "       |      ^"]);
  assertStringIncludes(out, "0 good records, 1 error\n");
});
