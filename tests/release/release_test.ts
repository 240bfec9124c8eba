// Each folder here holds what one release offered and wrote. Never change one: add a folder for a new release.
// NAME.layout.json is a layout, NAME.dat what the release wrote with it, and NAME.jsonl what it read from that.
// NAME.in has the same rows, spelled as the writer does not spell them. program.ts printed program.txt.

import { assert, assertEquals, assertLess } from "@std/assert";
import { fileURLToPath } from "node:url";
import { defineLayout, parse, write } from "../../mod.ts";
import "../../src/cobol/mod.ts"; // For its code pages.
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
  const names = [...Deno.readDirSync(HERE + release)].map(({ name }) => name);
  for (const name of names.filter((name) => name.endsWith(".dat"))) {
    const base = `${HERE}${release}/${name.replace(/\.dat$/, "")}`;
    Deno.test(`${name} of release ${release} reads and writes as it did`, async () => {
      using folder = new Folder();
      for (const kind of names.includes(name.replace(/dat$/, "in")) ? ["dat", "in"] : ["dat"]) {
        const { code, out } = await folder.run(["read", `${base}.${kind}`, "--layout", `${base}.layout.json`]);
        assertEquals([code, out], [0, Deno.readTextFileSync(`${base}.jsonl`)]);
      }

      const layout = defineLayout(JSON.parse(Deno.readTextFileSync(`${base}.layout.json`)));
      const bytes = Deno.readFileSync(`${base}.dat`);
      assertEquals(await new Response(write(parse(bytes, layout), layout)).bytes(), bytes);
    });
  }

  if (!names.includes("program.ts")) continue;
  Deno.test(`a program for release ${release} compiles, and prints what it did`, async () => {
    const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
      args: [
        "run",
        "--check",
        "--allow-read",
        "--allow-write",
        "--import-map=../support/offline.json",
        `${release}/program.ts`,
      ],
      cwd: HERE,
    }).output();
    assert(success, new TextDecoder().decode(stderr));
    assertEquals(new TextDecoder().decode(stdout), Deno.readTextFileSync(`${HERE}${release}/program.txt`));
  });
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
