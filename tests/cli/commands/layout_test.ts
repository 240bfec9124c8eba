import { assertEquals, assertStringIncludes } from "@std/assert";
import { cliTest, PARTS } from "../run.ts";

const MOD = new URL("../../../mod.ts", import.meta.url).href;
const DESCRIBED = { $schema: "./layout.schema.json", ...PARTS, fields: { name: { width: 6, description: "Part" } } };
const FILES = {
  "parts.txt": "bolt  012\n",
  "parts.json": PARTS,
  "described.json": DESCRIBED,
  "parts.cpy": "       01 PART.\n          05 NAME PIC X(6).\n",
  "plain.mjs": `export const layout = ${JSON.stringify(PARTS)};`,
  "common.cjs": `module.exports = { layout: ${JSON.stringify(PARTS)} };`,
  "decoding.ts": `import { defineLayout } from "${MOD}";
    export const layout = defineLayout({
      format: "fixed",
      fields: { name: { width: 6, decode: (name: string) => name.toUpperCase() }, qty: { width: 3, type: "int" } },
    });`,
  "flagged.mjs": 'export const layout = { format: "csv", skipPattern: /^total/i };',
  "other.mjs": "export const parts = {};",
  "throwing.mjs": 'throw new Error("No luck");',
};

cliTest("layout prints JSON, a copybook and a module", FILES, async (folder) => {
  const printed = async (source) => JSON.parse((await folder.run(`layout ${source}`)).out);
  assertEquals(await printed("described.json"), DESCRIBED);
  assertEquals(await printed("plain.mjs --strict"), { ...PARTS, strict: true });
  assertEquals(await printed("common.cjs"), PARTS);
  assertEquals((await printed("parts.cpy --encoding cp037")).encoding, "cp037");
});

cliTest("layout --to ts prints a module that --layout takes", FILES, async (folder) => {
  folder.save({ "parts.ts": (await folder.run("layout parts.json --to ts")).out.replace("@flatrec/flatrec", MOD) });
  assertEquals((await folder.run("read parts.txt -l parts.ts")).out, '{"name":"bolt","qty":12}\n');
  assertStringIncludes((await folder.run("layout flagged.mjs --to ts")).out, 'new RegExp("^total", "i")');
});

cliTest("--layout runs a module's functions, on one thread", FILES, async (folder) => {
  const { out, err } = await folder.run("read parts.txt -l decoding.ts --jobs 2");
  assertEquals(out, '{"name":"BOLT","qty":12}\n');
  assertStringIncludes(err, "one job");
});

cliTest("layout refuses what it cannot load or would lose", FILES, async (folder) => {
  const cases = {
    "decoding.ts --to ts": "it holds a function",
    "flagged.mjs": "it holds a RegExp with flags",
    "other.mjs": 'its export "layout", found none',
    "throwing.mjs": 'Cannot load "throwing.mjs": No luck',
    "absent.mjs": "no such file",
    "parts.json -o parts.json": "as both",
  };
  for (const [args, expected] of Object.entries(cases)) {
    const { code, out, err } = await folder.run(`layout ${args}`);
    assertStringIncludes(err, expected);
    assertEquals([code, out], [2, ""]);
  }
});

const numbers = (repeat) => ({ format: "fixed", fields: { n: { width: 1, type: "int", repeat } } });

cliTest("layout --to sql says which database cannot hold a table", {
  "1000.json": numbers(1000),
  "1100.json": numbers(1100),
  "1601.json": numbers(1601),
}, async (folder) => {
  const cases = {
    "1000.json": [0, ""],
    "1100.json": [0, "warning: PostgreSQL refuses a row of over 8,160 bytes"],
    "1601.json": [0, "warning: the table has 1,601 columns, but PostgreSQL takes at most 1,600;"],
    "1601.json --dialect postgres": [2, "Cannot make a table of 1,601 columns"],
    "1601.json --dialect sqlite": [0, ""],
    "bai2": [0, "PostgreSQL takes at most 1,600 and SQLite takes at most 2,000"],
    "bai2 --dialect sqlite": [2, "but SQLite takes at most 2,000"],
  };
  for (const [args, [status, message]] of Object.entries(cases)) {
    const { code, out, err } = await folder.run(`layout ${args} --to sql`);
    assertStringIncludes(err, message);
    assertEquals([code, out.startsWith("CREATE"), err === ""], [status, status === 0, message === ""], args);
  }
});
