import { assertEquals, assertStringIncludes } from "@std/assert";
import { BATCH, cliTest, deno, type Folder, jsonLines, PARTS } from "../run.ts";

/** By field, in the order of the output. */
async function statsOf(folder: Folder, args: string, launcher?: string[]) {
  const { out, err, code } = await folder.run(`stats ${args} --to json`, { launcher });
  assertEquals(code, 0, err);
  return new Map(JSON.parse(out).fields.map((summary) => [summary.field, summary]));
}

const figures = (all, ...keys) => [...all.values()].map((summary) => keys.map((key) => summary[key]));

cliTest("stats prints a paragraph for each field, over all its files", {
  "p.json": PARTS,
  "a.txt": "bolt    1\nnut     4\n",
  "b.txt": "bolt    4\n",
}, async (folder) => {
  assertEquals((await folder.run("stats a.txt b.txt -l p.json")).out.split("\n"), [
    "name (string)",
    "  count      3",
    "  nulls      0",
    '  least      "bolt"',
    '  greatest   "nut"',
    "  distinct   2",
    '  commonest  "bolt" (2), "nut" (1)',
    "",
    "qty (int)",
    "  count      3",
    "  nulls      0",
    "  least      1",
    "  greatest   4",
    "  sum        9",
    "  distinct   2",
    "  commonest  4 (2), 1 (1)",
    "  histogram  ▄  █",
    "",
    "3 rows",
    "",
  ]);
});

cliTest("stats without a layout takes plain numbers for numbers, and keeps the header's order", {
  "a.csv": "zip,2024,1999,note\n01234,9,1.5,\n98765,10,x,\n",
}, async (folder) => {
  assertEquals(figures(await statsOf(folder, "a.csv"), "field", "type", "nulls", "least", "greatest", "sum"), [
    ["zip", "string", 0, "01234", "98765", undefined],
    ["2024", "number", 0, "9", "10", "19"],
    ["1999", "string", 0, "1.5", "x", undefined],
    ["note", "string", 2, undefined, undefined, undefined],
  ]);
  assertEquals([...(await statsOf(folder, "a.csv --select note,1999")).keys()], ["note", "1999"]);
  assertEquals(figures(await statsOf(folder, "a.csv --no-header"), "field", "count")[1], ["column2", 3]);
});

cliTest("stats counts an array as one field, and a group that is left out as nulls", {
  "n.json": {
    format: "fixed",
    fields: {
      count: { width: 1, type: "int" },
      cards: { repeat: 2, repeatFrom: "count", fields: { limit: { width: 2, type: "int" } } },
      extra: { when: { count: 2 }, fields: { note: { width: 1 }, tags: { width: 1, repeat: 2 } } },
      last: { width: 1 },
    },
  },
  "some.txt": "0a\n21020nxyb\n105c\n",
  "none.txt": "0a\n",
}, async (folder) => {
  assertEquals(figures(await statsOf(folder, "some.txt -l n.json"), "field", "count", "nulls", "sum"), [
    ["count", 3, 0, "3"],
    ["cards.limit", 3, 0, "35"],
    ["extra.note", 1, 2, undefined],
    ["extra.tags", 2, 0, undefined],
    ["last", 3, 0, undefined],
  ]);
  assertEquals(figures(await statsOf(folder, "none.txt -l n.json --select cards"), "field", "count"), [[
    "cards.limit",
    0,
  ]]);
});

cliTest("stats names the fields of each record type that the file has", {
  "b.json": { ...BATCH, order: undefined },
  "b.txt": "I  2\nI  3\nT   5\n",
}, async (folder) => {
  assertEquals(figures(await statsOf(folder, "b.txt -l b.json"), "field", "sum"), [["item.qty", "5"], [
    "tail.sum",
    "5",
  ]]);
  assertEquals([...(await statsOf(folder, "b.txt -l b.json --select sum")).keys()], ["tail.sum"]);
});

cliTest("stats orders instants to the nanosecond, and bins local times alike in every zone", {
  "t.json": {
    format: "csv",
    fields: { at: { type: "datetime", as: "string" }, local: { type: "datetime", as: "local" }, day: { type: "date" } },
  },
  "t.csv": "at,local,day\n" +
    "2024-01-01T00:00:00.0002Z,1970-01-02T00:00:00.0002,1970-01-03\n" +
    "2024-01-01T00:00:00Z,1970-01-02T00:00:00,1969-12-31\n" +
    "2024-01-01T00:00:00.00021Z,1970-01-02T00:00:00.00021,1970-01-03\n",
}, async (folder) => {
  const all = await statsOf(folder, "t.csv -l t.json", ["env", "TZ=Asia/Tokyo", ...deno("--allow-read")]);
  const rows = jsonLines((await folder.run("read t.csv -l t.json")).out);
  assertEquals(figures(all, "least", "greatest"), ["at", "local", "day"].map((name) => [rows[1][name], rows[2][name]]));
  assertEquals(all.get("local").histogram.from, 1);
  assertEquals(all.get("day").histogram, { from: -1, width: 1, counts: [1, 0, 0, 2] });
});

cliTest("stats sums floats as they are written, and has no sum beside an infinity", {
  "f.json": {
    format: "csv",
    defaults: { type: "float", nonFinite: true },
    fields: { a: {}, b: {}, c: { type: "bigint" } },
  },
  "f.csv": "a,b,c\n0.1,NaN,9007199254740993\n0.2,-Infinity,9007199254740992\n1e-7,1e308,-1\n",
}, async (folder) => {
  assertEquals(figures(await statsOf(folder, "f.csv -l f.json"), "least", "greatest", "sum"), [
    ["1e-7", "0.2", "0.3000001"],
    ["-Infinity", "1e+308", undefined],
    ["-1", "9007199254740993", "18014398509481984"],
  ]);
});

cliTest("stats gives lower bounds past 1,000 distinct values, and exact bins", {
  "n.csv": `n\n${Array.from({ length: 6000 }, (_, n) => n % 3 === 0 ? 7 : 10_000 + n).join("\n")}\n`,
}, async (folder) => {
  const { exact, distinct, commonest: [{ value, count }], histogram } = (await statsOf(folder, "n.csv")).get("n");
  assertEquals([exact, distinct, value, count > 1990 && count <= 2000], [false, undefined, "7", true]);
  assertEquals([histogram.from, histogram.counts[0], histogram.counts.reduce((a, b) => a + b)], [0, 2000, 6000]);
  assertStringIncludes((await folder.run("stats n.csv")).out, "7 (at least 1,99");
});

cliTest("stats takes what decode gives as text, a bigint inside it too", {
  "d.js": `export const layout = { format: "fixed", fields: {
    pair: { decode: (pair) => pair, fields: { id: { width: 1, type: "bigint" } } },
    twice: { width: 1, type: "int", decode: (n) => 2 * n },
  } };`,
  "d.txt": "13\n14\n",
}, async (folder) => {
  assertEquals(figures(await statsOf(folder, "d.txt -l d.js"), "field", "least", "sum"), [
    ["pair", '{"id":"1"}', undefined],
    ["twice", "6", "14"],
  ]);
});

cliTest("stats stops at a bad record, or lists it and counts the others", {
  "p.json": PARTS,
  "p.txt": "bolt    1\nnut     x\n\x1b[2Jz   2\n",
}, async (folder) => {
  const stopped = await folder.run("stats p.txt -l p.json");
  assertEquals([stopped.code, stopped.out], [1, ""]);
  const { out } = await folder.run("stats p.txt -l p.json --rejects bad.jsonl");
  assertEquals([/sum +3\n/.test(out), out.endsWith("2 rows\n"), out.includes("\x1b")], [true, true, false]);
  assertEquals(jsonLines(folder.text("bad.jsonl")).map(({ line }) => line), [2]);
});
