import { assertEquals, assertLess, assertStringIncludes } from "@std/assert";
import { Random } from "../../../bench/random.ts";
import { stringify } from "../../../mod.ts";
import { Hash } from "../../../src/cli/diff/hash.ts";
import { Spool } from "../../../src/cli/files/spool.ts";
import { BATCH, cliTest, jsonLines } from "../run.ts";

const STOCK = { format: "csv", fields: { id: { type: "int" }, price: { type: "decimal" }, note: { optional: true } } };
const FILES = {
  "stock.json": STOCK,
  "a.csv": "id,price,note\n0012,1.50,x\n7,100,y\n8,-0.00,z\n",
  "same.csv": "note,id,price\nz,8,0\ny,7,100.0\nx,12,01.5\n",
  "b.csv": "id,price,note\n9,3,\n8,0,z\n7,10,y\n",
  "twice.csv": "id,price,note\n7,1,a\n8,1,a\n07,2,b\n",
  "bad.csv": "id,price,note\nx,1,a\n",
  "batch.json": BATCH,
};

cliTest("diff compares typed values in any order", FILES, async (folder) => {
  for (const key of ["", " --key id", " --key price,id"]) {
    const { code, out } = await folder.run(`diff a.csv same.csv -l stock.json${key}`);
    assertEquals([code, out], [0, "0 changed, 0 removed, 0 added, 3 the same\n"]);
  }
});

cliTest("diff prints each change for people and for programs, also from a pipe", FILES, async (folder) => {
  const { code, out } = await folder.run("diff - b.csv -l stock.json --key id", { stdin: FILES["a.csv"] });
  assertEquals([code, out.split("\n")], [1, [
    "removed record id 12: line 2",
    '  id 12, price "1.50", note "x"',
    "changed record id 7: line 3 -> line 4",
    '  price  "100" -> "10"',
    "added record id 9: line 2",
    '  id 9, price "3"',
    "1 changed, 1 removed, 1 added, 1 the same",
    "",
  ]]);
  await folder.run("diff a.csv - -l stock.json --key id --to jsonl -o d.jsonl", { stdin: FILES["b.csv"] });
  const whole = { id: [null, 9], price: [null, "3"], note: [null, null] };
  assertEquals(jsonLines(folder.text("d.jsonl")).slice(1), [
    { change: "changed", type: null, key: { id: 7 }, lines: [3, 4], fields: { price: ["100", "10"] } },
    { change: "added", type: null, key: { id: 9 }, lines: [null, 2], fields: whole },
  ]);
});

cliTest("diff matches whole rows, one for one, in a type that lacks the key", FILES, async (folder) => {
  folder.save({ "a.txt": "Hmon\nI  1\nI  1\nI  2\nT   4\n", "b.txt": "Hmon\nI  2\nI  1\nI  2\nT   5\n" });
  for (const key of ["", " --key title"]) {
    const { out } = await folder.run(`diff a.txt b.txt -l batch.json --to jsonl${key}`);
    assertEquals(jsonLines(out).map(({ change, type, key, fields }) => [change, type, key, fields]), [
      ["removed", "item", null, { qty: [1, null] }],
      ["removed", "tail", null, { sum: [4, null] }],
      ["added", "item", null, { qty: [null, 2] }],
      ["added", "tail", null, { sum: [null, 5] }],
    ]);
  }
});

cliTest("diff without a layout goes by the columns' names, or their numbers", {}, async (folder) => {
  folder.save({ "a.csv": "id,x,__proto__\n1,a,p\n", "b.csv": "__proto__,x,id\np,a,1\n", "c.csv": "id,y\n1,\x1b\n" });
  assertEquals((await folder.run("diff a.csv b.csv")).code, 0);
  const { out } = await folder.run("diff a.csv c.csv --key id");
  assertStringIncludes(out, '  x          "a" -> null\n  __proto__  "p" -> null\n  y          null -> "\\u001b"\n');
  assertStringIncludes((await folder.run("diff a.csv c.csv --no-header --key column1")).out, 'column2  "x" -> "y"');
});

cliTest("diff ignores $kept, and names the item of an array that changed", {}, async (folder) => {
  const fields = { id: { width: 1 }, days: { start: 3, repeat: 2, fields: { rate: { width: 4, type: "decimal" } } } };
  const layout = { format: "fixed", keepBytes: true, fields };
  folder.save({ "l.json": layout, "a": "1x1.50 2.0\n2x1.50 2.0\n", "b": "1y 1.5   2\n2y 1.5   3\n" });
  assertEquals(
    (await folder.run("diff a b -l l.json --key id")).out,
    'changed record id "2": line 2 -> line 2\n  days[1].rate  "2.0" -> "3"\n1 changed, 0 removed, 0 added, 1 the same\n',
  );
});

cliTest("diff exits with 2 for any trouble, prints nothing, and says what to do", FILES, async (folder) => {
  const cases = {
    "a.csv twice.csv -l stock.json --key id":
      "twice.csv: Cannot match records by --key: found id 7 at line 2 and again at line 4; add",
    "twice.csv a.csv -l stock.json --key id":
      "twice.csv: Cannot match records by --key: found id 7 at line 2 and again at line 4",
    "a.csv bad.csv -l stock.json": 'bad.csv: Cannot parse field "id" at line 2',
    "a.csv b.csv -l stock.json --key prize": 'Cannot find the --key field "prize"; the nearest is "price"',
    "a.csv b.csv --key prize": 'a.csv: Cannot find the --key field "prize"; the nearest is "price"',
    "a.csv b.csv -l batch.json --key qty,sum": 'no record type has "qty" and "sum"',
    "a.csv": 'Expected two files, OLD NEW, found "a.csv"',
    "a.csv none.csv": "no such file",
    "a.csv b.csv -o b.csv": "as both FILE and --output",
  };
  for (const [args, message] of Object.entries(cases)) {
    const { code, out, err } = await folder.run(`diff ${args}`);
    assertEquals([code, out], [2, ""], args);
    assertStringIncludes(err, message);
  }
});

cliTest("diff --key gives what turns the old rows into the new ones", {}, async (folder) => {
  const layout = {
    format: "csv",
    fields: {
      region: {},
      id: { type: "bigint" },
      at: { type: "datetime", optional: true },
      rate: { type: "float", nonFinite: true },
      open: { type: "boolean", optional: true },
      tags: { repeat: 2 },
      cost: { fields: { net: { type: "decimal", decimals: 2 }, note: { optional: true } } },
    },
  };
  const random = new Random();
  const pick = (...values) => values[random.below(values.length)];
  const values = () => ({
    at: pick(null, new Date(0), new Date(1)),
    rate: pick(0.1, 1e21, Infinity, NaN),
    open: pick(null, true, false),
    tags: [pick("", "a", "ab"), pick("", "b", "é\n")],
    cost: { net: pick("1.00", "10.00", "-1.10"), note: pick(null, "x") },
  });
  const keyOf = ({ region, id }) => `${region}|${id}`;
  for (const size of [0, 1, 5, 50, 5000]) {
    const all = Array.from(
      { length: size },
      (_, n) => ({ region: "1".repeat(n % 3), id: BigInt(n / 3 | 0), ...values() }),
    );
    const edited = all.map((row) => ({
      ...row,
      ...Object.fromEntries(Object.entries(values()).filter(() => !random.below(6))),
    }));
    const some = (rows) =>
      rows.filter(() => random.below(5)).map((row) => [random.below(1e9), row])
        .sort((a, b) => a[0] - b[0]).map(([, row]) => row);
    folder.save({ "l.json": layout, "a": stringify(some(all), layout), "b": stringify(some(edited), layout) });
    const [old, now] = await Promise.all(["a", "b"].map(async (file) => {
      const { out } = await folder.run(`read ${file} -l l.json`);
      return new Map(jsonLines(out).map((row) => [keyOf(row), row]));
    }));
    const { code, out, err } = await folder.run("diff a b -l l.json --key region,id --to jsonl");
    assertEquals([code, err], [out ? 1 : 0, ""]);
    for (const { change, key, fields } of jsonLines(out)) {
      const side = (n) => Object.fromEntries(Object.entries(fields).map(([name, pair]) => [name, pair[n]]));
      const row = old.get(keyOf(key));
      assertEquals(row, change === "added" ? undefined : { ...change === "changed" && row, ...side(0) });
      if (change === "removed") old.delete(keyOf(key));
      else old.set(keyOf(key), { ...row, ...side(1) });
    }
    assertEquals(old, now);
  }
});

Deno.test("a spool gives its items back, from memory and from its file", () => {
  const spool = new Spool();
  const itemOf = (n) => new Uint8Array(n % 50 ? n % 300 : 1_000_000).fill(n % 251);
  const facts = (item) => [item.length, item[0], item.at(-1)];
  const places = Array.from({ length: 2000 }, (_, n) => spool.add(itemOf(n)));
  assertLess(32 * 1024 * 1024, places.at(-1));
  assertEquals(
    places.toReversed().map((place) => facts(spool.at(place))),
    places.map((_, n) => facts(itemOf(n))).reverse(),
  );
  assertEquals(Array.from(spool.items(), facts), places.map((_, n) => facts(itemOf(n))));
  spool.close();
});

Deno.test("the hash of diff tells apart values that differ a little, or only in where they are cut", () => {
  const hash = new Hash();
  const rows = [["ab", ""], ["a", "b"], ["", "ab"], [null], [""], [0], [false], [[]], [[], []], [[[]]], ["a\0"], ["a"]];
  for (let n = 1; n < 100_000; n++) rows.push([n], [`${n}`], [n % 317, `${n / 317 | 0}`.padStart(9, "0")]);
  for (const last of ["", "a", "b"]) rows.push([1, "x".repeat(5000) + last, 2]);
  const shorts = rows.map((values) => {
    hash.begin(0);
    values.forEach((value) => hash.add(value));
    return hash.endShort();
  });
  assertEquals(new Set(shorts).size, rows.length);
});
