import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { inferAndRead, inferAndReadPast } from "./support.ts";

const pick = fc.constantFrom;
const word = pick("bolt", "nut", "washer", "Ann", "Bern", "Zoë", "red fox", "Oslo", "pale ale", "tin");
const day = fc.date({ min: new Date("1990-01-01"), max: new Date("2030-01-01"), noInvalidDate: true });
const CELLS = {
  qty: fc.integer({ min: -50, max: 99_999 }).map(String),
  price: fc.integer({ min: 0, max: 999_999 }).map((cents) => (cents / 100).toFixed(2)),
  item: word,
  due: day.map((at) => at.toJSON().slice(0, 10)),
  paid: pick("true", "false"),
  sku: fc.tuple(pick("A", "BX", "K-"), fc.nat(9999)).map((parts) => parts.join("")),
  note: fc.oneof(word, fc.tuple(word, pick(", ", "; ", ' "x" ', "|"), word).map((parts) => parts.join(""))),
  spare: fc.oneof(pick(""), fc.nat(500).map(String), fc.nat(9).map(String)),
};

const table = fc.shuffledSubarray(Object.keys(CELLS), { minLength: 2 }).chain((names) =>
  fc.record({
    names: fc.constant(names),
    rows: fc.array(fc.tuple(...names.map((name) => CELLS[name])), { minLength: 20, maxLength: 60 }),
    delimiter: pick(",", ";", "\t", "|"),
    quoteAll: fc.boolean(),
    eol: pick("\n", "\r\n"),
    // Without a column that always has figures, a first row of names cannot be told from one of data.
    header: names.some((name) => /qty|price|due|paid/.test(name)) ? fc.boolean() : pick(true),
  })
);
const damage = fc.record({ kind: pick("gain", "lose", "quote"), row: fc.nat(), cell: fc.nat(), at: fc.nat() });

function damaged(cells, delimiter, { kind, cell, at }) {
  const line = cells.join(delimiter);
  const n = cell % (kind === "lose" ? cells.length - 1 : cells.length);
  const start = cells.slice(0, n).reduce((sum, text) => sum + text.length + 1, 0);
  const end = start + cells[n].length;
  if (kind === "lose") return line.slice(0, end) + line.slice(end + 1);
  const place = kind === "gain" ? (at % 2 ? start : end) : start + at % (cells[n].length + 1);
  return line.slice(0, place) + (kind === "gain" ? delimiter : '"') + line.slice(place);
}

/** What a layout says of the dialect, the header and the types. */
function outline({ format, delimiter, quote, escape, header, skipLines, skipLinesAfterHeader, fields }) {
  const types = Object.entries(fields).map(([name, { type }]) => `${name}: ${type}`);
  return { format, delimiter, quote, escape, header, skipLines, skipLinesAfterHeader, types };
}

Deno.test("infer() describes a table with one damaged row as it describes the clean one", async () => {
  await fc.assert(
    fc.asyncProperty(table, damage, async ({ names, rows, delimiter, quoteAll, eol, header }, how) => {
      const quoted = (cell) =>
        quoteAll || cell.includes(delimiter) || cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell;
      const lines = rows.map((cells) => cells.map(quoted).join(delimiter));
      const textOf = (body) => [...header ? [names.map(quoted).join(delimiter)] : [], ...body, ""].join(eol);
      const hit = how.row % (rows.length - 1);
      const clean = await inferAndRead(textOf(lines));
      const found = await inferAndReadPast(textOf(lines.with(hit, damaged(rows[hit].map(quoted), delimiter, how))));

      assertEquals(outline(found.spec), outline(clean.spec));
      assertEquals(clean.rows.length, rows.length);
      const others = found.rows.length === rows.length ? found.rows.toSpliced(hit, 1) : found.rows;
      assertEquals(others, clean.rows.toSpliced(hit, 1));
    }),
    { seed: 1, numRuns: 500 },
  );
});
