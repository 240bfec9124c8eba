import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { pathToFileURL } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { RecordError } from "../../mod.ts";
import { readFile, writeFile } from "../../src/files/mod.ts";
import { Folder, PARTS } from "../cli/run.ts";
import { onBoth } from "../support/node.ts";

const rows = [{ name: "bolt", qty: 12 }, { name: "nut", qty: 7 }];
const text = "bolt   12\nnut     7\n";

function fileTest(name, files, fn) {
  Deno.test(name, async () => {
    using folder = new Folder();
    folder.save(files);
    await fn((file) => `${folder.path}/${file}`, folder);
  });
}

fileTest(
  "readFile takes a path or a file URL, with a layout or none",
  { "a b.csv": "a;b\n1;é\n", p: text },
  async (at) => {
    const url = pathToFileURL(at("a b.csv"));
    for (const path of [at("a b.csv"), url, url.href]) {
      assertEquals(await readFile(path).toArray(), [{
        a: "1",
        b: "é",
      }]);
    }
    assertEquals(await readFile(at("p"), PARTS).toArray(), rows);
    assertEquals(await readFile(at("p"), PARTS, { select: ["qty"] }).toArray(), [{ qty: 12 }, { qty: 7 }]);
    await assertRejects(() => readFile(at("none.csv")).toArray(), Error, "none.csv");
    assertThrows(() => readFile(new URL("http://localhost/a.csv")), TypeError, "file URL");
  },
);

fileTest("gzip goes by the name, with every member, and a cut file is an error", {
  "two.gz": new Uint8Array([...gzipSync(text), ...gzipSync(text)]),
  "cut.gz": gzipSync(text).subarray(0, -6),
}, async (at) => {
  assertEquals(await readFile(at("two.gz"), PARTS).toArray(), [...rows, ...rows]);
  await assertRejects(() => readFile(at("cut.gz"), PARTS).toArray());
  await writeFile(at("out.txt.gz"), rows, PARTS);
  assertEquals(gunzipSync(Deno.readFileSync(at("out.txt.gz"))).toString(), text);
});

fileTest("writeFile leaves the old file, and no other, after an error", { old: "old" }, async (at, folder) => {
  const many = [...Array(50_000).fill(rows[0]), { name: "too long", qty: 1 }];
  for (const name of ["old", "new", "new.gz"]) await assertRejects(() => writeFile(at(name), many, PARTS), RecordError);
  assertEquals([folder.names(), folder.text("old")], [["old"], "old"]);
});

fileTest("writeFile keeps permissions and links, and can replace its own input", { p: text }, async (at, folder) => {
  Deno.chmodSync(at("p"), 0o640);
  Deno.symlinkSync("p", at("link"));
  await writeFile(at("link"), readFile(at("link"), PARTS));
  assertEquals(folder.text("p"), "name,qty\nbolt,12\nnut,7\n");
  assertEquals([Deno.statSync(at("p")).mode & 0o777, Deno.lstatSync(at("link")).isSymlink], [0o640, true]);
});

Deno.test("writeFile takes rows only as fast as it stores their gzip", async () => {
  const lags = await onBoth("src/files/mod.ts", async ({ writeFile }) => {
    const [fs, os, crypto] = await Promise.all([import("node:fs"), import("node:os"), import("node:crypto")]);
    const folder = fs.mkdtempSync(`${os.tmpdir()}/flatrec`);
    let lag = 0;
    function* rows() {
      // Random bytes do not shrink, so the file shows how many have been stored.
      for (let made = 0; made < 8e6; made += 4000) {
        const stored = fs.readdirSync(folder).reduce((sum, name) => sum + fs.statSync(`${folder}/${name}`).size, 0);
        lag = Math.max(lag, made - stored);
        yield { text: `x${crypto.randomBytes(4000).toString("base64")}` };
      }
    }
    await writeFile(`${folder}/rows.csv.gz`, rows());
    fs.rmSync(folder, { recursive: true });
    return lag;
  });
  assert(lags.every((lag) => lag < 1e6), `${lags}`);
});
