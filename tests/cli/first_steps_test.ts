// What works with no layout file: flags for a layout, tables, several inputs, suggestions and stats.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { cliTest, jsonLines, PARTS } from "./run.ts";

const files = {
  "p.txt": "bolt   12\nnut     7\n",
  "p.json": PARTS,
  "a.csv": "name,n\n東京,1\nZoe\u0308,22\n",
  "b.csv": "name,n\nx,3\n",
  "c.csv": "other\nx\n",
};

cliTest("read takes a layout from flags", files, async (folder) => {
  const rows = async (args, stdin) => jsonLines((await folder.run(args, { stdin })).out);
  assertEquals((await rows("read p.txt --widths name:6,qty:3"))[1], { name: "nut", qty: "7" });
  assertEquals(Object.values((await rows("read p.txt --widths 6,3"))[0]), ["bolt", "12"]);
  assertEquals(await rows("read - --delimiter :", "a:b\n1,5:2\n"), [{ a: "1,5", b: "2" }]);
  assertEquals(await rows("read - --no-header --delimiter \\t", "a\tb\n"), [["a", "b"]]);
  assertEquals((await rows("read p.txt --widths a:1,rest"))[1], { a: "n", column2: "ut     7" });
  const short = await folder.run("read p.txt --widths 6");
  assertEquals([short.code, short.out], [1, ""]);
  for (
    const args of [
      "--widths 6,x",
      "--widths 0",
      "--widths rest,3",
      "--widths 6,3 --delimiter ,",
      "--widths 6,3 -l p.json",
    ]
  ) {
    assertEquals((await folder.run(`read p.txt ${args}`)).code, 2, args);
  }
});

cliTest("read prints TSV, and a table aligned by display width", files, async (folder) => {
  assertEquals((await folder.run("read p.txt -l p.json --to tsv")).out.split(/\r?\n/)[1], "bolt\t12");
  assertEquals((await folder.run("read a.csv --to table")).out, "name   n\n----  --\n東京   1\nZoe\u0308   22\n");
  const { out } = await folder.run("read - --to table", { stdin: 'a\n"x\x1b[2J\ny"\n' });
  assert(!out.includes("\x1b") && out.split("\n").length === 4, out);
});

cliTest("read warns when the name of -o is another format's", files, async (folder) => {
  const { code, err } = await folder.run("read b.csv -o out.csv");
  assertEquals([code, folder.text("out.csv")], [0, '{"name":"x","n":"3"}\n']);
  assertStringIncludes(err, "--to csv");
  assertEquals((await folder.run("read b.csv -o out.jsonl")).err, "");
});

cliTest("takes several files as one", files, async (folder) => {
  assertEquals((await folder.run("read b.csv b.csv --to csv")).out, "name,n\nx,3\nx,3\n");
  assertEquals(JSON.parse((await folder.run("read a.csv b.csv --to json")).out).length, 3);
  assertEquals(jsonLines((await folder.run("read a.csv b.csv a.csv --limit 3")).out).at(-1), { name: "x", n: "3" });
  const unlike = await folder.run("read b.csv c.csv --to csv");
  assertEquals(unlike.code, 1);
  assertStringIncludes(unlike.err, "c.csv");
  const checked = await folder.run("check p.txt b.csv -l p.json");
  assertEquals(checked.code, 1);
  assertStringIncludes(checked.out, "b.csv:1");
});

cliTest("suggests the command or flag that was meant", files, async (folder) => {
  assertStringIncludes((await folder.run("raed a.csv")).err, 'mean "read"');
  assertStringIncludes((await folder.run("read a.csv --delimeter ;")).err, 'mean "--delimiter"');
});

cliTest("stats counts, and sums exactly", {
  "m.json": { format: "csv", fields: { kind: {}, amount: { type: "decimal", optional: true } } },
  "m.csv": "kind,amount\na,0.10\nb,\na,9007199254740993.20\na,-5.00\n",
}, async (folder) => {
  const { out } = await folder.run("stats m.csv -l m.json --to json");
  const [kind, amount] = JSON.parse(out).fields;
  assertEquals(kind.commonest[0], { value: "a", count: 3 });
  const { count, nulls, least, greatest, sum } = amount;
  assertEquals([count, nulls, least, greatest, sum], [3, 1, "-5.00", "9007199254740993.20", "9007199254740988.30"]);
  assertStringIncludes((await folder.run("stats m.csv -l m.json")).out, "9007199254740988.30");
});
