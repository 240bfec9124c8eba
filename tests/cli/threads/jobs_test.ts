import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { fileURLToPath } from "node:url";
import { BATCH, cliTest, deno, type Folder, jsonLines, MAIN, PARTS } from "../run.ts";

/** Enough for several ranges. */
function lines(line: (number: number) => string): string {
  return Array.from({ length: 40_000 }, (_, index) => line(index + 1)).join("");
}

const part = (n: number) => `${`${n}`.padEnd(6)}${n % 9001 === 0 ? "0x7" : "012"}`;
const FILES = {
  "parts.json": PARTS,
  "parts.txt": lines((n) => n % 1000 === 0 ? "\r\n" : `${part(n).replace(" ", "é")}\r\n`),
};

/** Runs with one job and with several, and checks that nothing differs. */
async function compare(folder: Folder, args: string, launcher = deno("--allow-read", "--allow-write")) {
  const outcomes = [];
  for (const jobs of [1, 3]) {
    folder.save({ r: "" });
    const { code, out, err } = await folder.run(`read ${args} --jobs ${jobs}`, { launcher });
    const note = /.*with one job.*\n/;
    outcomes.push({ tookOver: note.test(err), code, out, err: err.replace(note, ""), rejects: folder.text("r") });
  }
  const [one, many] = [outcomes[0]!, outcomes[1]!];
  assertEquals([many.code, many.err, many.rejects], [one.code, one.err, one.rejects], args);
  assert(many.out === one.out && one.out.length > 0, `The output differs: ${args}`);
  return { ...many, lines: jsonLines(many.rejects).map(({ line }) => line) };
}

cliTest("read --jobs keeps the order of rows and the lines of errors", FILES, async (folder) => {
  for (const to of ["jsonl", "json", "csv"]) {
    const { lines } = await compare(folder, `parts.txt -l parts.json --rejects r --to ${to}`);
    assertEquals(lines, [9001, 18002, 27003, 36004]);
  }
  const { code, err } = await compare(folder, "parts.txt -l parts.json");
  assertEquals(code, 1);
  assertStringIncludes(err, "at line 9001, column 7");
  await compare(folder, "parts.txt -l parts.json --rejects r --range 100001:400001");
});

cliTest("read --jobs numbers records where there are no lines", {
  "odd.json": {
    format: "fixed",
    framing: "fixed",
    unit: "byte",
    fields: { a: { width: 6 }, " at record 1": PARTS.fields.qty },
  },
  "parts.dat": lines(part),
}, async (folder) => {
  assertEquals((await compare(folder, "parts.dat -l odd.json --rejects r")).lines, [9001, 18002, 27003, 36004]);
});

cliTest("read --jobs splits CSV until a cell spans lines", {
  "flat.csv": `b;a\n${lines((n) => n % 15_000 === 0 ? "short\n" : `${n};"x;y"\n`)}`,
  "tall.csv": `b;a\n${lines((n) => n % 15_000 === 0 ? "short\n" : n === 25_000 ? '1;"x\n2;y\nz"\n' : `${n};"x;y"\n`)}`,
}, async (folder) => {
  const flat = await compare(folder, "flat.csv --rejects r --to csv");
  assertEquals([flat.tookOver, flat.lines], [false, [15_001, 30_001]]);
  const tall = await compare(folder, "tall.csv --rejects r --to json");
  assertEquals([tall.tookOver, tall.lines], [true, [15_001, 30_003]]);
});

cliTest("read --range gives each record once over ranges that tile the file", {
  "a.csv": "n,name\n1,é\n2,b\n3,c\n",
}, async (folder) => {
  const outputs = [];
  for (const range of [":7", "7:10", "10:16", "16:99", "99:"]) {
    outputs.push(jsonLines((await folder.run(`read a.csv --no-multiline --range ${range}`)).out).map(({ n }) => n));
  }
  assertEquals(outputs, [[], ["1"], ["2"], ["3"], []]);
});

cliTest("read --range says that its lines count from its start", FILES, async (folder) => {
  const { err } = await folder.run("read - -l parts.json", { stdin: "a     001\nb     00x\n" });
  folder.save({ "two.txt": "a     001\nb     00x\n" });
  const ranged = await folder.run("read two.txt -l parts.json --range 5:");
  assertEquals(
    ranged.err,
    err.replace("line 2", "line 1").replace("\n", " (byte 16; lines count from the start of --range)\n"),
  );
});

cliTest("read refuses to split what cannot be, with the reason", {
  "batch.json": BATCH,
  "a.csv": "a\n1\n",
  "a.csv.gz": "",
}, async (folder) => {
  const cases = {
    "a.csv -l batch.json --jobs 2": '"order"',
    "a.csv -l batch.json --range 0:2": '"order"',
    "a.csv --range 0:2": "--no-multiline",
    "a.csv.gz --jobs 2": "gzip",
    "- --jobs 2": "stream",
  };
  for (const [args, reason] of Object.entries(cases)) {
    const { code, out, err } = await folder.run(`read ${args}`);
    assertEquals([code, out], [2, ""], args);
    assertStringIncludes(err, reason);
  }
});

cliTest("read --jobs works where Deno loads the command over HTTP, as from JSR", FILES, async (folder) => {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const source = Deno.readFileSync(new URL(`../../..${new URL(request.url).pathname}`, import.meta.url));
    return new Response(source, { headers: { "content-type": "application/typescript" } });
  });
  const host = `127.0.0.1:${server.addr.port}`;
  const launcher = deno("--allow-read=.", "--allow-write=.", `--allow-import=${host}`, `--reload=http://${host}/`);
  try {
    await compare(folder, "parts.txt -l parts.json --rejects r", launcher.with(-1, `http://${host}/src/cli/main.ts`));
  } finally {
    await server.shutdown();
  }
});

cliTest(
  "read --jobs works on Node, once compiled",
  { ...FILES, "package.json": { type: "module" } },
  async (folder) => {
    const tsc = fileURLToPath(new URL("../../../node_modules/typescript/lib/tsc.js", import.meta.url));
    const flags =
      "--noCheck --target es2022 --module es2022 --moduleResolution bundler --rewriteRelativeImportExtensions";
    const compiled = await folder.run([...flags.split(" "), "--outDir", "js", MAIN], { launcher: ["node", tsc] });
    assertEquals([compiled.code, compiled.out], [0, ""]);
    const args = "parts.txt -l parts.json --rejects r";
    const { out, lines } = await compare(folder, args, ["node", "js/src/cli/main.js"]);
    assertEquals(lines, [9001, 18002, 27003, 36004]);
    assert(out === (await folder.run(`read ${args}`)).out, "Node and Deno differ");
  },
);

const dated = (n: number) => n === 20_000 ? "13/04/2024" : n === 39_000 ? "04/13/2024" : "2024-01-01";

cliTest("read --jobs reads a column's convention as one job does", {
  "days.json": { format: "csv", fields: { day: { type: "date" }, note: {} } },
  "late.csv": `day,note\n${lines((n) => `${dated(n)},x\n`)}`,
  "inner.csv": `day,note\n03/04/2024,x\n2024-01-01,"a\n04/13/2024,b\nc"\n13/04/2024,x\n${
    lines(() => "01/02/2024,x\n")
  }`,
}, async (folder) => {
  assertEquals((await compare(folder, "late.csv -l days.json --rejects r")).lines, [39_001]);
  assertEquals((await compare(folder, "late.csv -l days.json")).code, 1);
  const { code, out } = await compare(folder, "inner.csv -l days.json");
  assertEquals([code, jsonLines(out)[0].day], [0, "2024-04-03"]);
});

cliTest("read --jobs gives the warnings of one job", {
  "pairs.json": { format: "fixed", fields: { a: { width: 4 }, b: { width: 4 } } },
  "rare.txt": lines((n) => n > 39_000 ? "abcdefg\n" : n === 20_000 ? "abcdef \n" : "abcdefgh\n"),
  "common.txt": lines((n) => n > 30_000 || n === 7 ? "abcd\n" : "abcdefgh\n"),
  "counts.json": { format: "csv", fields: { n: { type: "int" }, m: {} } },
  "joined.csv": `Stock in March\nn,m\n${lines((n) => n % 9000 === 0 ? "1.000,x\n" : "1234,x\n")}`,
  "unnamed.csv": `Stock in March\n\nn,,\n${lines((n) => n % 9000 === 0 ? "n,,\n" : "1234,x,y\n")}`.replace(
    "n,,",
    "n,n,m",
  ),
}, async (folder) => {
  const rare = await compare(folder, "rare.txt -l pairs.json");
  assertEquals(rare.err.match(/(?<=At line )\d+/g), ["20000", "39001", "39002", "39003", "39004"]);
  assertStringIncludes(rare.err, "1,001 warnings: 1,001 short-line");
  assertEquals((await compare(folder, "common.txt -l pairs.json")).err, "");
  assertStringIncludes((await compare(folder, "joined.csv -l counts.json")).err, "1 warning: 1 decimal-mark");
  assertStringIncludes((await compare(folder, "unnamed.csv")).err, "2 warnings: 1 title, 1 column-names");
});

/** The first hundred rows fill two ranges, and only the last of them shows that days come first. */
const wideRow = (n: number) => `${n === 99 ? 25 : 3}/4/2024,"1,5",${"x".repeat(1200)}\n`;

cliTest("read --jobs settles conventions by the file's head, for a range inside it and for those after it", {
  "wide.csv": `day,amount,note\n${Array.from({ length: 1000 }, (_, n) => wideRow(n)).join("")}`,
  "wide.json": { format: "csv", fields: { day: { type: "date" }, amount: { type: "float" } } },
}, async (folder) => {
  const { out, err } = await folder.run("read wide.csv -l wide.json --jobs 3");
  const expected = Array.from({ length: 1000 }, (_, n) => ({ day: `2024-04-${n === 99 ? 25 : "03"}`, amount: 1.5 }));
  assertEquals([jsonLines(out), err], [expected, ""]);
});
