// The classes' short ways through common lines, each against a longer way to the same answer.

import { assertEquals, assertRejects } from "@std/assert";
import fc from "fast-check";
import { CsvIterator, FixedLengthIterator, FixedWidthParser } from "../../src/compat/mod.ts";
import { collect } from "./support.ts";

const outcome = (promise) => promise.catch((error) => error.code);
const twoDigits = (most) =>
  fc.oneof({ weight: 12, arbitrary: fc.nat(most).map((n) => `${n}`.padStart(2, "0")) }, fc.constantFrom(" 1", "1x"));
const parts = fc.record({
  c: fc.constantFrom("19", "20"),
  y: twoDigits(99),
  m: twoDigits(13),
  d: twoDigits(32),
  H: twoDigits(24),
  M: twoDigits(60),
  S: twoDigits(60),
});
const shape = fc.constantFrom(..."cymd ymd d.m.y m/d/cy cy-m-dTH:M:S cymdHM cymdH cymdM cymdm cymdHS ym".split(" "));
const spell = (shape, spellings) => shape.replace(/cy|[ymdHMS]/g, (key) => spellings[key]);
const textOf = (shape, parts) => spell(shape, { ...parts, cy: parts.c + parts.y });

Deno.test("a date of full width is read as one with text after it is", async () => {
  await fc.assert(
    fc.asyncProperty(shape, parts, async (shape, parts) => {
      const text = textOf(shape, parts);
      const format = spell(shape, { cy: "YYYY", y: "YY", m: "MM", d: "DD", H: "HH", M: "mm", S: "SS" });
      const byQore = (text) =>
        outcome(collect(new CsvIterator(`"${text}"\n`, { fields: { at: { type: "date", format } } })));
      assertEquals(await byQore(text), await byQore(`${text}#`));

      // Perl takes a space for a zero only where the date fills the field.
      if (text.includes(" ")) return;
      const parser = new FixedWidthParser({
        StringMapper: { at: [1, 30] },
        TimestampToEpochFields: ["at"],
        DefaultDatePattern: spell(shape, { cy: "%Y", y: "%y", m: "%m", d: "%d", H: "%H", M: "%M", S: "%S" }),
      });
      assertEquals(await parser.readAll(`${text}\n`), await parser.readAll(`${text}#\n`));
    }),
    { numRuns: 1500 },
  );
});

Deno.test("a part that a mask has twice must be a number both times", async () => {
  const fields = { at: { type: "date", format: "MMYYYYMMDD" } };
  assertEquals(await outcome(collect(new CsvIterator("xx20240131\n", { fields }))), "INVALID-DATE");
});

Deno.test("a plain number is read as one in a number format is", async () => {
  const text = fc.array(fc.constantFrom(..."0019.-+ ", "000000", "999999"), { maxLength: 8 }).map((all) =>
    all.join("")
  );
  await fc.assert(
    fc.asyncProperty(text, fc.constantFrom("int", "float", "number"), async (text, type) => {
      const spec = { line: { n: { length: 50, type } } };
      const read = (options) =>
        Promise.all([
          outcome(collect(new CsvIterator(`x,${text}\n`, { fields: { x: "string", n: type }, ...options }))),
          outcome(collect(new FixedLengthIterator(`${text.padStart(50)}\n`, spec, options))),
        ]);
      assertEquals(await read({}), await read({ number_format: "?." }));
    }),
    { numRuns: 1500 },
  );
});

const ITERATORS = [
  [CsvIterator, { fields: { n: "int" } }, (row) => row.n],
  [FixedLengthIterator, { line: { n: { length: 1, type: "int" } } }, (row) => row.record.n],
];

for (const [Iterator, spec, numberOf] of ITERATORS) {
  Deno.test(`for await over ${Iterator.name} calls a next of the user's own`, async () => {
    class EverySecond extends Iterator {
      async next() {
        return await super.next() && await super.next();
      }
    }
    assertEquals((await collect(new EverySecond("1\n2\n3\n4\n5\n6\n", spec))).map(numberOf), [2, 4, 6]);
  });

  Deno.test(`${Iterator.name} answers calls in their order, and gives nothing after an error or a return`, async () => {
    const valuesOf = (text) => new Iterator(text, spec)[Symbol.asyncIterator]();
    const numberIn = ({ done, value }) => done ? "done" : numberOf(value);
    const values = valuesOf("1\n2\n3\n4\n5\n");
    const take = async () => numberIn(await values.next());
    assertEquals([await take(), ...await Promise.all([take(), take()])], [1, 2, 3]);
    assertEquals((await Promise.all([values.return(), values.next()])).map(numberIn), ["done", "done"]);
    assertEquals(await take(), "done");

    const failing = valuesOf("1\n2\nx\n4\n");
    assertEquals([await failing.next(), await failing.next()].map(numberIn), [1, 2]);
    await assertRejects(() => failing.next(), Error, "line 3");
    assertEquals(numberIn(await failing.next()), "done");
  });
}
