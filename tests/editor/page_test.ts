import { assertEquals, assertLess } from "@std/assert";
import { glyphsOf } from "../../editor/model/glyphs.ts";
import { likelyFormat, readySpec } from "../../editor/model/guess.ts";
import { LineIndex } from "../../editor/model/line_index.ts";
import { pageOf, withChecked } from "../../editor/model/page.ts";
import { layoutOf } from "../../editor/model/spec.ts";
import { FileCheck } from "../../editor/model/whole_file.ts";
import { sharedPath, sharedTest } from "../support/shared.ts";
import { dataOf, SAMPLES } from "./support.ts";

const firstPage = (content, spec, from = 1) =>
  pageOf({ file: dataOf(content).file, spec, from, index: new LineIndex() });
const sharedCases = (folder) => JSON.parse(Deno.readTextFileSync(sharedPath(`${folder}/cases.json`)));

/** Gives how many of the pages left out earlier records. */
async function compareJumps({ file }, spec, spacing, name) {
  const index = new LineIndex(spacing);
  const check = new FileCheck(layoutOf(spec));
  await check.run(file, index, new AbortController().signal);
  const seen = (page) =>
    withChecked(page, check.problems).lines.filter(({ kind }) => kind === "record").slice(0, 6).map((line) => [
      line.number,
      line.type,
      line.chars.join(""),
      [...line.parts.values()].map(({ value }) => value),
      line.problems.map(({ field, reason }) => [field, reason]),
    ]);
  const lines = check.tally.good + check.tally.errors;
  let jumps = 0;
  for (let from = 2; from <= lines; from += Math.ceil(lines / 12)) {
    const jumped = await pageOf({ file, spec, from, index });
    if (!jumped.isOutOfContext) continue;
    jumps++;
    assertEquals(
      seen(jumped),
      seen(await pageOf({ file, spec, from, index: new LineIndex() })),
      `${name} from ${from}`,
    );
  }
  return jumps;
}

Deno.test("a page that begins at a checkpoint is the page that reading from the start gives", async () => {
  const [linked, { head }] = SAMPLES.linked;
  assertLess(5, await compareJumps(dataOf(new TextDecoder().decode(head).repeat(4)), linked, 1, "linked"));
  const rows = Array.from({ length: 300 }, (_, n) => `"é\n${n}";${n % 9 ? `${n},5` : "x"}\n`);
  const csv = { format: "csv", fields: { a: {}, b: { type: "float" } } };
  assertLess(5, await compareJumps(dataOf(`\ufeffa;b\n${rows.join("")}`), csv, 50, "csv"));
});

sharedTest("so it is in real files", "corpus", async () => {
  let jumps = 0;
  for (
    const { file, layout } of sharedCases("corpus").filter(({ file, layout }) =>
      layout && /^(mainframe|cnab|pdb)/.test(file)
    )
  ) {
    const spec = JSON.parse(Deno.readTextFileSync(sharedPath(`corpus/${layout}`)));
    jumps += await compareJumps(dataOf(Deno.readFileSync(sharedPath(`corpus/${file}`))), spec, 1, file);
  }
  for (const { file, format } of sharedCases("formats").filter(({ file }) => !/zip$/i.test(file))) {
    jumps += await compareJumps(dataOf(Deno.readFileSync(sharedPath(`formats/${file}`))), readySpec(format), 1, file);
  }
  assertLess(100, jumps);
});

sharedTest("a valid file of a ready format is told, and no other file is taken for one", "formats", () => {
  const told = (path) => likelyFormat(dataOf(Deno.readFileSync(sharedPath(path))));
  const valid = sharedCases("formats").filter(({ file, valid }) => valid && !/zip$/i.test(file));
  assertEquals(valid.filter(({ file, format }) => told(`formats/${file}`) !== format).map(({ file }) => file), []);
  const others = sharedCases("corpus").filter(({ file }) => !/^(aba|ach|zengin|csv-multi)/.test(file));
  assertEquals(others.filter(({ file }) => told(`corpus/${file}`)).map(({ file }) => file), []);
});

Deno.test("lines that are no record show as what they are", async () => {
  const spec = {
    format: "csv",
    skipLines: 1,
    skipTrailingLines: 1,
    comment: "#",
    fields: { a: {}, b: { type: "int" } },
  };
  const { lines } = await firstPage('Title\na,b\n"x\ny",1\n# note\nz,2\nTotal,3\n', spec);
  assertEquals(lines.map(({ number, kind }) => `${number} ${kind}`), [
    "1 skipped",
    "2 header",
    "3 record",
    "5 skipped",
    "6 record",
    "7 skipped",
  ]);
  const long = await firstPage(`Title\na,b\n${"x,1\n".repeat(100)}Total,3\n`, spec);
  assertEquals([long.lines.length, long.lines.at(-1).kind, long.isLast], [103, "skipped", true]);
  const failed = await firstPage("c,d\n1,2\n", { format: "csv", fields: { a: {} } });
  assertEquals([failed.lines.map(({ kind }) => kind), failed.failure[0].reason], [
    ["unread", "unread"],
    "missing-column",
  ]);
});

Deno.test("past the end of a file, its last lines show", async () => {
  const { lines, isLast } = await firstPage(
    "a\n".repeat(500),
    { format: "fixed", fields: { a: { width: 1 } } },
    Infinity,
  );
  assertEquals([lines.at(-1).number, isLast], [500, true]);
});

Deno.test("a packed field shows its bytes wherever the data has put it", async () => {
  const fields = {
    n: { width: 1, type: "int" },
    marks: { width: 1, repeat: 3, repeatFrom: "n" },
    sum: { width: 2, type: "int", storage: "packed" },
  };
  const spec = { format: "fixed", unit: "byte", framing: "fixed", fields };
  const { lines } = await firstPage(Uint8Array.of(0x31, 0x61, 0x12, 0x3c, 0x32, 0x61, 0x62, 0x45, 0x6d), spec);
  assertEquals(lines.map((line) => glyphsOf(line).map(({ text }) => text)), [["1a", "12", "3C"], ["2ab", "45", "6D"]]);
});
