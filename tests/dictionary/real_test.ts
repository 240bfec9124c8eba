// The dictionaries of ../shared/dictionaries.json. Each file is at ../shared/dictionaries/REPO/PATH, or /MEMBER below it.

import { assertEquals } from "@std/assert";
import { existsSync } from "node:fs";
import { fromDictionary } from "../../src/dictionary/mod.ts";
import { readFile } from "../../src/files/mod.ts";
import { sharedPath, sharedTest } from "../support/shared.ts";

const list = sharedPath("dictionaries.json");
const entries = existsSync(list) ? JSON.parse(Deno.readTextFileSync(list)) : [];
const placeOf = ({ repo, path, member }) => ["dictionaries", repo, path, member ?? []].flat().join("/");

sharedTest("real dictionaries are listed", "dictionaries.json", () => assertEquals(entries.length > 0, true));

for (const entry of entries) {
  sharedTest(`${placeOf(entry)} gives its fields and rows`, placeOf(entry), async () => {
    const text = Deno.readTextFileSync(sharedPath(placeOf(entry)));
    // The list has the codes as they stand in the data.
    const { spec } = fromDictionary(text, { table: entry.table, keepMissing: true });
    const fields = Object.entries(spec.fields);
    assertEquals(fields.map(([, { start, width }]) => [start, width]), entry.fields.map(([, ...place]) => place));
    const seen = new Set();
    for (const [n, [name]] of entry.fields.entries()) {
      if (!seen.has(name)) assertEquals(fields[n][0].toLowerCase(), name.toLowerCase());
      seen.add(name);
    }
    if (!entry.data) return;
    const path = sharedPath(placeOf(entry.data));
    let [count, first] = [0];
    for await (const row of readFile(path, spec, { onWarning: ({ message }) => assertEquals(message, "") })) {
      if (count++ === 0) first = row;
    }
    const values = fields.map(([name, { type }]) => type && first[name] !== null ? Number(first[name]) : first[name]);
    assertEquals([values, count], [entry.firstRow, entry.rows]);
  });
}
