import { assertEquals, assertStringIncludes } from "@std/assert";
import { BATCH, cliTest, PARTS } from "../run.ts";

const FILES = { "parts.json": PARTS, "batch.json": BATCH };

cliTest("view shows a record under a ruler, with its values", {
  "l.json": {
    format: "fixed",
    fields: {
      n: { width: 1, type: "int" },
      items: { repeat: 3, repeatFrom: "n", fields: { id: { width: 2, type: "bigint" } } },
      note: { width: "rest" },
    },
  },
}, async (folder) => {
  const { code, out } = await folder.run("view - -l l.json", { stdin: "\n20708a\x1b[0mbc\n" });
  assertEquals([code, out.split("\n")], [0, [
    "line 2",
    "  1···:···10··",
    "  20708a␛[0mbc",
    "  ╵└┘└┘└─────┘",
    "     1  n            2",
    "   2-3  items[0].id  7",
    "   4-5  items[1].id  8",
    '  6-12  note         "a\\u001b[0mbc"',
    "",
    "",
  ]]);
});

cliTest("view shows what can be read of a bad record, and errors that have no record", FILES, async (folder) => {
  const { code, out } = await folder.run("view - -l parts.json", { stdin: "bolt  0x2\n" });
  assertEquals(code, 1);
  assertStringIncludes(out, '  └────┘^─┘\n  1-6  name  "bolt"\n  7-9  qty   cannot be read  ("0x2")\n  Cannot parse');
  const cut = await folder.run("view - -l batch.json", { stdin: "HMay\nI002\n" });
  assertEquals([cut.code, cut.out.match(/^line .*/gm)], [1, ["line 1: head", "line 2: item"]]);
  assertEquals(cut.out.match(/at the end of the input/g)?.length, 1);
});

cliTest("view shows only the lines asked for, and only their errors", FILES, async (folder) => {
  const stdin = `bad   0x2\n${"bolt  012\n".repeat(20_000)}bad   0x2\n`;
  const cases = { "--lines 3": [3], "--lines 15000:15001": [15000, 15001], "--lines 2: --limit 2": [2, 3] };
  for (const [args, lines] of Object.entries(cases)) {
    const { code, out } = await folder.run(`view - -l parts.json ${args}`, { stdin });
    assertEquals([code, out.match(/^\S.*/gm)], [0, lines.map((line) => `line ${line}`)]);
  }
  assertStringIncludes(
    (await folder.run("view - -l parts.json --lines 30000", { stdin })).err,
    "no record at line 30000",
  );
});

cliTest("view finds CSV cells by their header", {
  "l.json": { format: "csv", fields: { qty: { type: "int" }, name: {} } },
}, async (folder) => {
  const { out } = await folder.run("view - -l l.json", { stdin: 'name,x,qty\n"a,東",?,12\n' });
  assertStringIncludes(out, '  "a,東",?,12\n  └────┘   └┘\n  3  qty   12\n  1  name  "a,東"\n');
});

cliTest("view counts bytes where the layout does, and shows those of a packed field", {
  "l.json": {
    format: "fixed",
    unit: "byte",
    framing: "fixed",
    fields: { name: { width: 5 }, price: { width: 2, type: "int", storage: "packed" } },
  },
}, async (folder) => {
  const stdin = Uint8Array.of(...new TextEncoder().encode("東é"), 0x99, 0x5d);
  const { out } = await folder.run("view - -l l.json", { stdin });
  assertStringIncludes(out, "record 1\n  1···:··\n  東 é ··\n  └───┘└┘\n");
  assertStringIncludes(out, "6-7  price  -995  (bytes 99 5D)");
});

cliTest("view gives each field its color when asked", FILES, async (folder) => {
  const { out } = await folder.run("view - -l parts.json --color always", { stdin: "bolt  012\n" });
  assertStringIncludes(out, "\x1b[36mbolt  \x1b[0m\x1b[33m012\x1b[0m");
  assertStringIncludes(out, "\x1b[33mqty \x1b[0m");
});

cliTest("view misses no record of a long CSV file", {}, async (folder) => {
  const { out } = await folder.run("view -", { stdin: `a,b\n${"1,2\n".repeat(300)}` });
  assertEquals(out.match(/^line /gm)?.length, 300);
});
