import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { cliTest, jsonLines } from "./run.ts";

const REPEATS = { "joined.csv": `sku,qty\n${"A1,4\nsku,qty\n".repeat(8)}` };

cliTest(
  "prints the first few warnings and their count, and keeps its exit code unless strict",
  REPEATS,
  async (folder) => {
    const { code, err } = await folder.run("read joined.csv");
    const lines = err.trimEnd().split("\n");
    assertEquals([code, lines.length, lines.at(-1)], [0, 6, "flatrec: 8 warnings: 8 repeated-header"]);
    assert(lines.every((line) => line.includes("warning")), err);
    const checked = await folder.run("check joined.csv");
    assertEquals([checked.code, checked.out], [0, "joined.csv: 16 good records, no errors, 8 warnings\n"]);
    for (const command of ["read", "check", "view"]) {
      assertEquals(
        (await folder.run(`${command} joined.csv --strict`)).code,
        1,
      );
    }
  },
);

cliTest("check without a layout says that a fixed-width file needs one", {
  "payments.txt": Deno.readFileSync(new URL("../../examples/payments.txt", import.meta.url)),
}, async (folder) => {
  const { err } = await folder.run("check payments.txt");
  for (const words of ["warning", "fixed-width", "infer"]) assertStringIncludes(err, words);
});

cliTest("read without a layout names the columns of a header that it would refuse", {}, async (folder) => {
  const cases = [
    ["name,,,qty\nbolt,a,b,4\n", { name: "bolt", column2: "a", column3: "b", qty: "4" }, true],
    ["a,b,\n1,2,\n1,2,3\n", { a: "1", b: "2", column3: "" }, true],
    ['"x";"y"\n"r1";1;2\n', { column1: "r1", x: "1", y: "2" }, true],
    ["Meetings,,,\nwho,when,,\n", { Meetings: "who", column2: "when" }, true],
    ["n,n\nx,y\n", { n: "x", n_2: "y" }, true],
    [",a\nx,y\n", { "": "x", a: "y" }, false],
    ["a,b,,\n1,2,,\n", { a: "1", b: "2" }, false],
  ];
  for (const [stdin, row, warns] of cases) {
    const { code, out, err } = await folder.run("read -", { stdin });
    assertEquals([code, jsonLines(out)[0], err.includes("warning (column-names)")], [0, row, warns], stdin);
  }
});
