// What only a shell can arrange, on both runtimes.

import { assert, assertEquals, assertNotEquals, assertStringIncludes } from "@std/assert";
import { gzipSync } from "node:zlib";
import { nodeBuild } from "../../support/node.ts";
import { cliTest, deno, PARTS } from "../run.ts";

const ROW = '{"a":"1"}\n';

/** `sh` runs a script in which `flatrec` is the command. */
function shellTest(name, files, fn) {
  for (const runtime of Deno.build.os === "linux" ? ["Deno", "Node"] : []) {
    cliTest(`${name}, on ${runtime}`, { "one.csv": "a\n1\n", ...files }, (folder) => {
      const command = runtime === "Deno" ? deno("-A") : ["node", `${nodeBuild()}/src/cli/main.js`];
      const prelude = `set -o pipefail; command=("$@"); flatrec() { "\${command[@]}" "$@"; }`;
      return fn((script) => folder.run(command, { launcher: ["bash", "-c", `${prelude}; ${script}`, "-"] }), folder);
    });
  }
}

shellTest("fails where the output reaches a limit on its size", { "s.csv": `a\n${"1\n".repeat(900)}` }, async (sh) => {
  assertEquals((await sh("flatrec read s.csv > out && wc -c < out")).out, "9000\n");
  for (const output of ["> out", "-o out"]) {
    assertNotEquals((await sh(`ulimit -f 4; flatrec read s.csv ${output}`)).code, 0);
  }
});

shellTest("writes all good records when nobody reads the rejects", {
  "parts.json": PARTS,
  "in.txt": "bolt  012\nnut   0x7\n".repeat(5000),
}, async (sh, folder) => {
  const { code } = await sh("flatrec read in.txt -l parts.json --rejects - -o good.jsonl | head -1");
  assertEquals([code, folder.text("good.jsonl")], [0, '{"name":"bolt","qty":12}\n'.repeat(5000)]);
});

const joined = (...parts) => Uint8Array.from(parts.flatMap((part) => [...part]));
const [FIRST, SECOND] = [gzipSync("a\n1\n"), gzipSync("1\n".repeat(200_000))];

shellTest("reads every member of a gzip file, and fails on anything else in it", {
  "near.gz": joined(FIRST, [0], SECOND, [0, 0]),
  "far.gz": joined(FIRST, new Uint8Array(2 * 256 * 1024 - FIRST.length), SECOND),
  "next.gz": joined(FIRST, SECOND),
  "junk.gz": joined(FIRST, [0, 0, 7, 7, 7, 7]),
  "cut.gz": joined(FIRST, [0], SECOND.subarray(0, -9)),
}, async (sh) => {
  for (const name of ["near", "far", "next"]) {
    const { code, out, err } = await sh(`flatrec read ${name}.gz`);
    assert(code === 0 && out === ROW.repeat(200_001), `${name}: ${out.length} ${err}`);
  }
  for (const name of ["junk", "cut"]) {
    const { code, err } = await sh(`flatrec read ${name}.gz`);
    assertEquals(code, 1, name);
    assertStringIncludes(err, "Cannot decompress");
  }
});

shellTest("-o writes through a link to a file that is yet to be made", {}, async (sh, folder) => {
  await sh("mkdir sub; ln -s ../made sub/link; ln -s sub/link first; flatrec read one.csv -o first");
  assertEquals([folder.text("made"), Deno.readLinkSync(`${folder.path}/first`)], [ROW, "sub/link"]);
  assertEquals((await sh("ln -s loop loop; flatrec read one.csv -o loop")).code, 2);
});

shellTest("-o adds to a file that the shell has opened", { log: "old\n" }, async (sh, folder) => {
  await sh(`ln -s /dev/stdout link; ln -s /proc/self/fd folder
    for path in /proc/self/fd/1 link folder/1 /proc/self/fd/7; do flatrec read one.csv -o $path >> log 7>> log; done`);
  assertEquals(folder.text("log"), `old\n${ROW.repeat(4)}`);
});
