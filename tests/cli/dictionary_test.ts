import { assertEquals, assertStringIncludes } from "@std/assert";
import { LINES, SAME_FILE } from "../dictionary/samples.ts";
import { cliTest, deno, jsonLines } from "./run.ts";

const files = {
  "a.txt": LINES,
  "setup": SAME_FILE["SPSS DATA LIST"],
  "a.xml": SAME_FILE.DDI,
  "old.sas": Uint8Array.from('input a 1; label a = "Año";', (char) => char.charCodeAt(0)),
  "two.sas": "data a; input x 1; data b; input y 2;",
  "bad.sas": "input a 1\nb;",
};

cliTest("takes a dictionary as the layout, whatever its name", files, async (folder) => {
  for (const name of ["setup", "a.xml"]) {
    const { out, err } = await folder.run(`read a.txt -l ${name}`, { launcher: deno("--allow-read") });
    assertEquals(jsonLines(out)[1], { zip: "00501", rent: null, age: null });
    assertStringIncludes(err, "read as null");
  }
  assertEquals(jsonLines((await folder.run("read a.txt -l setup --keep-missing")).out)[1].age, 99);
  assertEquals(jsonLines((await folder.run("read a.txt -l two.sas --table b")).out)[0], { y: 2 });
  assertEquals(JSON.parse((await folder.run("layout old.sas")).out).fields.a.description, "Año");
});

cliTest("says where a dictionary is not understood", files, async (folder) => {
  for (
    const [args, words] of [["layout bad.sas", "line 2"], ["layout two.sas", "--table"], [
      "layout nacha --table a",
      "dictionary",
    ]]
  ) {
    const { code, err } = await folder.run(args);
    assertEquals(code, 2);
    assertStringIncludes(err, words);
  }
});

const RULER = "-".repeat(20);
const TABLE =
  `Byte-by-byte Description of file: t\n${RULER}\nBytes Format Units Label\n${RULER}\n 1-2 I2 --- n\n${RULER}\n12\n`;

cliTest("reads a table that is its own dictionary", { "t.mrt": TABLE }, async (folder) => {
  await folder.run("read t.mrt -l t.mrt -o t.jsonl");
  assertEquals(folder.text("t.jsonl"), '{"n":12}\n');
  assertEquals((await folder.run("read t.mrt -l t.mrt -o t.mrt")).code, 2);
});

cliTest("gives a divided number a column that holds all its decimals", {
  "a.sas": "input free 1-5 fixed 6-10 .1; free = free / 100; fixed = fixed / 100;",
}, async (folder) => {
  const { out } = await folder.run("layout a.sas --to sql");
  assertStringIncludes(out, '"free" DECIMAL(10, 7)');
  assertStringIncludes(out, '"fixed" DECIMAL(5, 3)');
});

cliTest(
  "names the flag that reads a fraction in a narrow field",
  { "a.sps": "DATA LIST /v 1-2.", "a.txt": ".5\n" },
  async (folder) => {
    assertStringIncludes((await folder.run("read a.txt -l a.sps")).err, "--fractions");
    assertEquals(jsonLines((await folder.run("read a.txt -l a.sps --fractions")).out), [{ v: 0.5 }]);
  },
);
