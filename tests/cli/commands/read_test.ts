import { assertEquals, assertStringIncludes } from "@std/assert";
import { gunzipSync, gzipSync } from "node:zlib";
import { BATCH, cliTest, jsonLines, PARTS } from "../run.ts";

const FILES = {
  "parts.json": PARTS,
  "batch.json": BATCH,
  "good.txt": "bolt  012\nnut   007\n",
  "bad.txt": "bolt  012\n\nnut   0x7\nscrew 003\nwasher-y-\n",
};
const GOOD = '{"name":"bolt","qty":12}\n{"name":"nut","qty":7}\n';

cliTest("read prints JSON Lines, JSON or CSV", { ...FILES, "empty.txt": "" }, async (folder) => {
  const cases = {
    "good.txt": GOOD,
    "good.txt --to json": '[\n{"name":"bolt","qty":12},\n{"name":"nut","qty":7}\n]\n',
    "good.txt --to csv": "name,qty\nbolt,12\nnut,7\n",
    "good.txt --to csv --select qty,name --limit 1": "qty,name\n12,bolt\n",
    "good.txt --to json --limit 0": "[\n]\n",
    "empty.txt --to json": "[\n]\n",
    "empty.txt --to csv": "name,qty\n",
    "bad.txt --select name --limit 2": '{"name":"bolt"}\n{"name":"nut"}\n',
    "bad.txt --limit 1": '{"name":"bolt","qty":12}\n',
  };
  for (const [args, expected] of Object.entries(cases)) {
    const { code, out, err } = await folder.run(`read ${args} -l parts.json`);
    assertEquals([code, out, err], [0, expected, ""], args);
  }
});

cliTest("read takes CSV without a layout, and keeps its columns in order", {}, async (folder) => {
  const stdin = 'name;2024;__proto__\n=A1;-2.50;" x"\n"";;\n';
  assertEquals(
    (await folder.run("read - --limit 1", { stdin })).out,
    '{"2024":"-2.50","name":"=A1","__proto__":" x"}\n',
  );
  assertEquals((await folder.run("read - --to csv", { stdin })).out, `name,2024,__proto__\n'=A1,-2.50," x"\n"",,\n`);
  assertStringIncludes((await folder.run("read - --to csv --keep-formulas", { stdin })).out, "\n=A1,");
  assertEquals((await folder.run("read - --to csv", { stdin: "a,b\n" })).out, "a,b\n");
  const latin = Uint8Array.of(0x61, 0x0a, 0xa3, 0x0a);
  assertEquals((await folder.run("read - --encoding windows-1252", { stdin: latin })).out, '{"a":"£"}\n');
});

cliTest("read --to csv gives record types a column, and shares the others", FILES, async (folder) => {
  const { out } = await folder.run("read - -l batch.json --to csv", { stdin: "HMay\nI002\nT0002\n" });
  assertEquals(out, "type,title,qty,sum\nhead,May,,\nitem,,2,\ntail,,,2\n");
});

cliTest("read stops at bad data, after the rows before it", FILES, async (folder) => {
  const { code, out, err } = await folder.run("read bad.txt -l parts.json");
  assertEquals([code, out, err.split("\n").length], [1, '{"name":"bolt","qty":12}\n', 2]);
  assertStringIncludes(err, 'flatrec: Cannot parse field "qty" at line 3, column 7');
});

cliTest("read --rejects lists bad records and goes on", FILES, async (folder) => {
  const { code, out, err } = await folder.run("read bad.txt -l parts.json --rejects r");
  assertEquals([code, jsonLines(out).map(({ name }) => name)], [0, ["bolt", "screw"]]);
  assertEquals(err, 'flatrec: 2 records rejected: see "r"\n');
  const [{ message, issues, ...first } = {}, second] = jsonLines(folder.text("r"));
  const place = { line: 3, column: 7, field: "qty" };
  const fault = { code: "value", reason: "type", ...place, expected: "a whole number", found: "0x7", advice: [] };
  assertEquals([first, issues], [{ ...fault, byteOffset: 17, text: "nut   0x7" }, [{ ...fault, message }]]);
  assertStringIncludes(`${message}`, '"0x7"');
  assertEquals(second!.line, 5);

  await folder.run("read bad.txt -l parts.json --rejects r --limit 2");
  assertEquals(jsonLines(folder.text("r")).length, 1);
  await folder.run("read good.txt -l parts.json --rejects r");
  assertEquals(folder.text("r"), "");
});

cliTest("read exits with 1 after an order or total error, even with --rejects", FILES, async (folder) => {
  for (const [stdin, expected] of [["HMay\nI002\nT0003\n", "total"], ["HMay\nI002\n", "order"]] as const) {
    const { code } = await folder.run("read - -l batch.json --rejects r -o out", { stdin });
    assertEquals([code, jsonLines(folder.text("r")).map(({ code }) => code)], [1, [expected]]);
    assertEquals(folder.names().includes("out"), false);
  }
});

cliTest("read takes and makes gzip files, and notices a cut one", FILES, async (folder) => {
  const member = gzipSync(FILES["good.txt"]);
  folder.save({
    "two.gz": Uint8Array.of(...member, ...member),
    "cut.gz": member.subarray(0, member.length - 6),
    "plain.gz": FILES["good.txt"],
  });
  assertEquals((await folder.run("read two.gz -l parts.json -o out.gz")).code, 0);
  assertEquals(gunzipSync(Deno.readFileSync(`${folder.path}/out.gz`)).toString(), GOOD + GOOD);
  for (const name of ["cut.gz", "plain.gz"]) {
    const { code, err } = await folder.run(`read ${name} -l parts.json`);
    assertEquals(code, 1);
    assertStringIncludes(err, `Cannot decompress "${name}"`);
  }
});

cliTest("read takes a copybook, with its record types chosen by options", {
  "stock.cpy": [
    "       01 STOCK.",
    "          05 KIND PIC X.",
    "             88 IS-NOTE VALUE 'N'.",
    "          05 PART.",
    "             10 PRICE PIC S9(5)V99 COMP-3.",
    "          05 REMARK REDEFINES PART PIC X(4).",
    "          05 WEIGHT REDEFINES PART COMP-1.",
  ].join("\n"),
  "stock.dat": Uint8Array.of(0xd7, 0x00, 0x01, 0x99, 0x5d, 0xd5, 0xd6, 0xd2, 0x40, 0x40),
  "weight.dat": Uint8Array.of(0, 9, 0, 0, 0xe6, 0x41, 0x18, 0, 0),
}, async (folder) => {
  const read = (args: string) => folder.run(`read ${args} -l stock.cpy --encoding cp037`);
  assertEquals(jsonLines((await read("stock.dat --record PART:KIND=P,Q --record REMARK:IS-NOTE")).out), [
    { type: "PART", record: { KIND: "P", PART: { PRICE: "-19.95" } } },
    { type: "REMARK", record: { KIND: "N", REMARK: "OK" } },
  ]);
  const weight = '{"KIND":"W","WEIGHT":1.5}\n';
  assertEquals((await read("weight.dat --use WEIGHT --framing rdw --floats hexfloat")).out, weight);
  const options = '{"use":["WEIGHT"],"skipBytes":4,"floats":"hexfloat"}';
  assertEquals((await read(`weight.dat --copybook-options ${options}`)).out, weight);
  const { code, err } = await read("weight.dat --use WEIGHT");
  assertEquals(code, 2);
  assertStringIncludes(err, "floats");
});
