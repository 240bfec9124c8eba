import { assertEquals } from "@std/assert";
import { changed } from "../../editor/model/draft.ts";
import { setKeys } from "../../editor/model/field_edits.ts";
import { guessDraft } from "../../editor/model/guess.ts";
import { withHeaderFields } from "../../editor/model/header.ts";
import { adviceText, keyAt } from "../../editor/model/keys.ts";
import { setKey } from "../../editor/model/settings.ts";
import { dataOf, namelessReading } from "./support.ts";

const DATA = dataOf("item;a,b;count\nbolt;x,y;12\nnut;x,y;7\npin;x,y;30\n");
const set = (draft, key, value) => changed(draft, setKey(draft, DATA, [key], value), true);
const namesOf = ({ spec }) => Object.keys(spec.fields);

Deno.test("guessed fields give way to other columns, and come back with their types", async () => {
  const guess = await guessDraft(DATA);
  const other = set(guess, "delimiter", ",");
  assertEquals(namesOf(other), ["item;a", "b;count"]);
  assertEquals(set(other, "delimiter", ";").spec, guess.spec);
  const headless = set(guess, "header", false);
  assertEquals(namesOf(set(headless, "header", true)), namesOf(guess));
  assertEquals(set(set(guess, "skipLines", 1), "skipLines", undefined).spec, guess.spec);
});

Deno.test("edited fields stay when the columns change, until those of the header are asked for", async () => {
  const guess = await guessDraft(DATA);
  const own = changed(guess, setKeys({ spec: guess.spec, type: "" }, ["count"], { max: 20 }));
  const other = set(own, "delimiter", ",");
  assertEquals(other.spec.fields, own.spec.fields);
  assertEquals(Object.keys(withHeaderFields(DATA, other.spec).fields), ["item;a", "b;count"]);
});

Deno.test("fields keep their columns and names when a header comes or goes", () => {
  const draft = { spec: { format: "csv", delimiter: ";", fields: { count: {}, item: {} } }, notes: [] };
  const headless = set(draft, "header", false);
  assertEquals(namelessReading(DATA, headless.spec).rows.slice(0, 2), [["count", "item"], ["12", "bolt"]]);
  const typed = { spec: { format: "csv", delimiter: ";", header: false, fields: { p: {}, q: {}, r: {} } }, notes: [] };
  assertEquals(set(typed, "header", true).spec.fields, {
    p: { header: "item" },
    q: { header: "a,b" },
    r: { header: "count" },
  });
});

Deno.test("advice finds a field whose name has dots", () => {
  const spec = { format: "csv", fields: { a: {}, "a.nulls": {} } };
  assertEquals(keyAt(spec, "fields.a.nulls.optional").path, ["fields", "a.nulls", "optional"]);
  assertEquals(adviceText(spec, { path: "fields.a.optional", value: true }), "Turn on “Blank is null” of a");
});
