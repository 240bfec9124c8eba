import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { cliTest, deno, PARTS } from "./run.ts";

const FILES = { "parts.json": PARTS, "parts.txt": "bolt  012\n", "a.csv": "a\n1\n" };

cliTest("--version gives that of both packages, and needs no permission", {}, async (folder) => {
  const { out } = await folder.run("--version", { launcher: deno() });
  for (const name of ["deno.json", "package.json"]) {
    const { version } = JSON.parse(Deno.readTextFileSync(new URL(`../../${name}`, import.meta.url)));
    assertEquals(out, `flatrec ${version}\n`);
  }
});

cliTest("--help has examples, and the manual has every option", {}, async (folder) => {
  const manual = Deno.readTextFileSync(new URL("../../docs/cli.md", import.meta.url));
  const overview = await folder.run("--help");
  for (const command of ["read", "write", "check", "infer", "view"]) {
    assertStringIncludes(overview.out, `  flatrec ${command} `);
    const { code, out } = await folder.run([command, "--help"]);
    assertEquals(code, 0);
    assertStringIncludes(out, `Examples:\n  flatrec ${command} `);
    for (const [option] of out.matchAll(/--[a-z-]+/g)) assertStringIncludes(manual, option);
  }
  const bare = await folder.run([]);
  assertEquals([bare.code, bare.out, bare.err], [2, "", overview.out]);
});

cliTest("answers bad usage and bad layouts with one line and exit code 2", {
  ...FILES,
  "typo.json": { format: "fixed", fields: { a: { widht: 1 } } },
  "broken.json": '{\n"format": "fixed",\n}',
  "twice.json": '{"format":"fixed","fields":{"pad":{"width":1},"a":{"width":1},\n"pad":{"width":2}}}',
  "latin.json": Uint8Array.from('{"comment":"\xa7"}', (char) => char.charCodeAt(0)),
}, async (folder) => {
  const cases = {
    "raed a.csv": 'found "raed"',
    "read": "Expected one FILE",
    "view a.csv parts.txt": 'found "a.csv" and "parts.txt"',
    "read a.csv --layuot x": 'Unknown option "--layuot"',
    "check a.csv --jobs 2": 'Unknown option "--jobs" for check',
    "read a.csv --layout --to csv": "Expected a value after --layout",
    "read a.csv --to xml": 'Expected "jsonl", "json", "csv", "tsv", "table", "arrow", "parquet" or "xlsx"',
    "read a.csv --to csv --to json": "only once",
    "read a.csv --limit 1.5": "Expected a whole number",
    "read a.csv --jobs 0": "from 1 to",
    "read a.csv --range 9:3": "Expected A:B",
    "read a.csv --encoding klingon": 'found "klingon"',
    "read a.csv --floats ieee": "without a copybook",
    "read missing.csv": 'Cannot read "missing.csv": no such file',
    "read .": "it is a folder",
    "read a.csv -o missing/out": 'Cannot write "missing/out"',
    "read a.csv -o ./a.csv": "as both FILE and --output",
    "read a.csv -o x --rejects x": "as both --output and --rejects",
    "read parts.txt -l parts.json --select qyt": '"qty"',
    "read parts.txt -l parts.txt": "expected a JSON object",
    "read parts.txt -l typo.json": 'typo.json: Cannot define layout at "fields.a.widht"',
    "read parts.txt -l broken.json": "as JSON at line 3",
    "read parts.txt -l twice.json": 'found the key "pad" again at line 2',
    "read parts.txt -l latin.json": "save it as UTF-8",
  };
  for (const [args, expected] of Object.entries(cases)) {
    const { code, out, err } = await folder.run(args);
    assertStringIncludes(err, expected, args);
    assertEquals([code, out, err.split("\n").length], [2, "", 2], args);
  }
  assertEquals(folder.text("a.csv"), FILES["a.csv"]);
});

cliTest("takes a layout that was saved with a byte-order mark or as UTF-16", {
  ...FILES,
  "bom.json": `\ufeff${JSON.stringify(PARTS)}`,
  "wide.json": new Uint8Array(Uint16Array.from(`\ufeff${JSON.stringify(PARTS)}`, (char) => char.charCodeAt(0)).buffer),
}, async (folder) => {
  for (const layout of ["bom.json", "wide.json"]) {
    assertEquals((await folder.run(`read parts.txt -l ${layout}`)).out, '{"name":"bolt","qty":12}\n');
  }
});

cliTest("needs Deno's leave only for the files that it uses", FILES, async (folder) => {
  const piped = await folder.run("read -", { stdin: "a\n1\n", launcher: deno() });
  assertEquals([piped.code, piped.out], [0, '{"a":"1"}\n'], piped.err);
  for (const command of ["read", "check", "view"]) {
    const launcher = deno("--allow-read=parts.txt,parts.json");
    const { code, err } = await folder.run(`${command} parts.txt -l parts.json`, { launcher });
    assertEquals([code, err], [0, ""]);
  }
  const refused = await folder.run("read a.csv -o out", { launcher: deno("--allow-read") });
  assertEquals(refused.code, 2);
  assertStringIncludes(refused.err, "--allow-write");
  assert(!refused.err.includes("    at "), refused.err);
  const allowed = await folder.run("read a.csv -o out", { launcher: deno("--allow-read=.", "--allow-write=.") });
  assertEquals([allowed.code, folder.text("out")], [0, '{"a":"1"}\n']);
});
