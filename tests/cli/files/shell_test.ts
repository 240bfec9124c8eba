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

shellTest("writes to no file that it reads, however the shell names it", { "l.json": PARTS }, async (sh, folder) => {
  const cases = {
    "read - --rejects one.csv < one.csv": '"one.csv" as both standard input and --rejects',
    "write - --from csv -o twin < one.csv": '"twin" as both standard input and --output',
    "stats /dev/stdin --rejects one.csv < one.csv": "as both FILE and --rejects",
    "read one.csv >> one.csv": '"one.csv" as both FILE and standard output',
    "check - < one.csv >> twin": "one file as both standard input and standard output",
    "read one.csv -o out --rejects - >> one.csv": "as both FILE and standard output",
    "view one.csv -l l.json >> l.json": "as both --layout and standard output",
    "read one.csv --rejects log > log": "as both standard output and --rejects",
  };
  await sh("ln one.csv twin");
  for (const [script, expected] of Object.entries(cases)) {
    const { code, err } = await sh(`flatrec ${script}`);
    assertStringIncludes(err, expected);
    assertEquals([code, folder.text("one.csv"), folder.text("twin")], [2, "a\n1\n", "a\n1\n"], script);
  }
  await sh("flatrec read - --rejects /dev/stderr < one.csv > log 2>&1");
  assertEquals(folder.text("log"), ROW);
});

const MANY = 1_500_000;

shellTest("never mixes the rows of two files", {
  old: `a\n${"1".repeat(9).concat("\n").repeat(MANY)}`,
  new: `a\n${"2".repeat(9).concat("\n").repeat(MANY + 1)}`,
}, async (sh) => {
  // The full pipe holds the command back until the change is made.
  const during = (change, flags) =>
    sh(`cp old in; cp new next
      flatrec read in --to csv ${flags} | { read -r; ${change}; cat; } | uniq -c | awk '{ print $2 ":" $1 }'`);
  for (const flags of ["", "--jobs 2", "--jobs 4"]) {
    const renamed = await during("mv next in", flags);
    if (renamed.code === 0) assertEquals(renamed.out, `111111111:${MANY}\n`);
    else assertStringIncludes(renamed.err, "changed or replaced");
    assert(!renamed.out.includes("222222222"), flags);
    for (const change of ["cat next 1<> in", ": > in"]) {
      const { code, out, err } = await during(change, flags);
      assertStringIncludes(err, 'Cannot read "in": it was changed or replaced');
      assertEquals([code, out.includes("222222222")], [2, false], `${change} ${flags}`);
    }
  }
  const grown = await during("echo 3 >> in", "");
  assertEquals([grown.code, grown.out], [0, `111111111:${MANY}\n3:1\n`]);
});
