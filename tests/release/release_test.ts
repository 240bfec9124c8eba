// Each folder here holds what one release offered and wrote. Never change one: add a folder for a new release.
// NAME.layout.json is a layout, NAME.dat what the release wrote with it, and NAME.jsonl what it read from that.

import { assertEquals, assertLess } from "@std/assert";
import { fileURLToPath } from "node:url";
import { defineLayout, parse, write } from "../../mod.ts";
import { cliTest, Folder, PARTS } from "../cli/run.ts";
import { commandSurface, exportedSurface } from "./surface.ts";

const HERE = fileURLToPath(new URL(".", import.meta.url));
const releases = [...Deno.readDirSync(HERE)].filter((entry) => entry.isDirectory).map((entry) => entry.name);

for (const [name, surfaceNow] of Object.entries({ exports: exportedSurface, flags: commandSurface })) {
  Deno.test(`the ${name} of every release are still there`, async () => {
    const now = new Set(await surfaceNow());
    const released = releases.flatMap((release) =>
      Deno.readTextFileSync(`${HERE}${release}/${name}.txt`).trim().split("\n")
    );
    assertLess(50, released.length);
    assertEquals(released.filter((line) => !now.has(line)), []);
  });
}

for (const release of releases) {
  for (const { name } of [...Deno.readDirSync(HERE + release)].filter(({ name }) => name.endsWith(".dat"))) {
    const base = `${HERE}${release}/${name.replace(/\.dat$/, "")}`;
    Deno.test(`${name} of release ${release} reads and writes as it did`, async () => {
      using folder = new Folder();
      const { code, out } = await folder.run(["read", `${base}.dat`, "--layout", `${base}.layout.json`]);
      assertEquals([code, out], [0, Deno.readTextFileSync(`${base}.jsonl`)]);

      const layout = defineLayout(JSON.parse(Deno.readTextFileSync(`${base}.layout.json`)));
      const bytes = Deno.readFileSync(`${base}.dat`);
      assertEquals(await new Response(write(parse(bytes, layout), layout)).bytes(), bytes);
    });
  }
}

const FILES = {
  "parts.json": PARTS,
  "wrong.json": { ...PARTS, width: 3 },
  "good.txt": "bolt   12\n",
  "bad.txt": "bolt   1x\n",
  "good.jsonl": '{"name":"bolt","qty":12}\n',
  "bad.jsonl": '{"name":"bolt","qty":1200}\n',
};

cliTest("keeps its exit codes", FILES, async (folder) => {
  const expected = {
    "--version": 0,
    "read good.txt -l parts.json": 0,
    "read bad.txt -l parts.json --rejects rejects.jsonl": 0,
    "write good.jsonl -l parts.json": 0,
    "check good.txt -l parts.json": 0,
    "view good.txt -l parts.json": 0,
    "infer good.txt": 0,
    "read bad.txt -l parts.json": 1,
    "write bad.jsonl -l parts.json": 1,
    "check bad.txt -l parts.json": 1,
    "view bad.txt -l parts.json": 1,
    "read absent.txt -l parts.json": 2,
    "read good.txt -l wrong.json": 2,
    "read good.txt --no-such-flag": 2,
    "no-such-command": 2,
  };
  const found = {};
  for (const args of Object.keys(expected)) found[args] = (await folder.run(args)).code;
  assertEquals(found, expected);
});
