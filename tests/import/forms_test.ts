import { assert, assertEquals, assertLess, assertRejects } from "@std/assert";
import { z } from "zod";
import { RecordError, write } from "../../mod.ts";
import { importRows, inspect } from "../../src/import/mod.ts";
import { writeXlsx } from "../../src/xlsx/mod.ts";
import { bytesOf, imported } from "./support.ts";

const Contact = z.object({
  firstName: z.string().min(1),
  email: z.email(),
  zip: z.string().length(5),
  balance: z.number().min(0),
  born: z.date().optional(),
  active: z.boolean(),
});
const HEADERS = ["First Name", "E-Mail", "ZIP", "Balance", "Born", "Active"];
const NAMES = ["Zoë", "José", "Jürgen", "François", "Åsa", "O’Neil", "Smith, Jr."];

/** As a sheet holds them. Some cells are bad, and some rows have several such. */
const CONTACTS = Array.from({ length: 1000 }, (_, n) => [
  n % 97 === 5 ? "" : NAMES[n % NAMES.length],
  n % 50 === 7 ? "nobody" : `user${n % 101 === 100 ? n - 99 : n}@example.com`,
  `${n * 37}`.padStart(5, "0"),
  n % 75 === 7 ? "much" : n % 83 === 9 ? -1.5 : n * 12.25,
  n % 61 === 3 ? "never" : n % 4 === 0 ? "" : new Date(Date.UTC(1950, 0, 1 + n * 17)),
  n % 89 === 2 ? "maybe" : n % 3 === 0,
]);

function savedAsText(locale, keys) {
  const number = new Intl.NumberFormat(locale, { minimumFractionDigits: 2 });
  const day = new Intl.DateTimeFormat(locale, { timeZone: "UTC", day: "2-digit", month: "2-digit", year: "numeric" });
  const typed = (cell) =>
    cell instanceof Date ? day.format(cell) : typeof cell === "number" ? number.format(cell) : `${cell}`;
  const rows = [HEADERS, ...CONTACTS.map((cells) => cells.map(typed))];
  return bytesOf(write(rows, { format: "csv", header: false, eol: "\r\n", escapeFormulas: false, ...keys }));
}

const savedAsSheet = (rows, options) => bytesOf(writeXlsx(rows, { format: "csv", header: false }, options));

Deno.test("the same contacts give the same rows and issues in four forms", async () => {
  const files = [
    await savedAsText("en-US", {}),
    await savedAsText("de-DE", { encoding: "windows-1252", delimiter: ";" }),
    await savedAsText("en-GB", { encoding: "utf-16le", delimiter: "\t" }),
    await savedAsSheet([HEADERS, ...CONTACTS]),
  ];
  const results = await Promise.all(files.map((file) => imported(new Blob([file]), Contact, { unique: ["email"] })));
  const [{ rows, marks, errors }] = results;
  assertEquals(rows.length + errors.length, 1000);
  assertEquals(rows[1], {
    firstName: "José",
    email: "user1@example.com",
    zip: "00037",
    balance: 12.25,
    born: new Date("1950-01-18"),
    active: false,
  });
  assertEquals(marks.slice(0, 6), [
    "4:6 active type",
    "5:5 born type",
    "7:1 firstName required",
    "9:2 email schema",
    "9:4 balance type",
    "11:4 balance schema",
  ]);
  assert(marks.includes("102:2 email unique"));
  for (const result of results) assertEquals([result.rows, result.marks], [rows, marks]);
  assertEquals(results.map(({ warnings }) => warnings.map(({ code }) => code)), [[], ["encoding"], [], []]);
  for (const file of files) assertEquals((await inspect(file, Contact)).headers, HEADERS);
});

Deno.test("a guessed encoding is a warning, which `encoding` settles, however late the first accent comes", async () => {
  const Row = z.object({ name: z.string() });
  for (const plainRows of [0, 250_000]) {
    const file = Uint8Array.from(`name\n${"Smithers\n".repeat(plainRows)}Müller\n`, (char) => char.charCodeAt(0));
    const { rows, warnings } = await imported(file, Row);
    assertEquals([rows.at(-1), warnings.map(({ advice }) => advice)], [{ name: "Müller" }, [[{ path: "encoding" }]]]);
    assertEquals((await imported(file, Row, { encoding: "windows-1252" })).warnings, []);
  }
  const cyrillic = await bytesOf(write([{ name: "Светлана Иванова" }], { format: "csv", encoding: "windows-1251" }));
  assertEquals((await imported(cyrillic, Row)).rows, [{ name: "Светлана Иванова" }]);
  assertEquals((await imported(cyrillic, Row, { strict: true })).marks, ["2:1 undefined encoding"]);
});

Deno.test("a sheet is chosen by name, and may have a title", async () => {
  const file = await savedAsSheet([["Staff"], [""], ["Age", "", "Age"], [1, "Al", 2.5]], { sheet: "Staff" });
  const Row = z.object({ name: z.string(), age: z.int() });
  assertEquals((await inspect(file, Row, { sheet: "Staff" })).rows, [["1", "Al", "2.5"]]);
  assertEquals((await imported(file, Row, { mapping: { name: 2, age: 3 } })).marks, ["4:3 age precision"]);
  await assertRejects(() => inspect(file, Row, { sheet: "Stuff" }), RecordError, '"Staff"');
});

const Numbered = z.object({ n: z.int() });
const NUMBERS = [["n"], ...Array.from({ length: 60_000 }, (_, n) => [n + 100_000])];
const numberFiles = async () => [new Blob([NUMBERS.join("\n")]), new Blob([await savedAsSheet(NUMBERS)])];

Deno.test("progress rises to the whole size", async () => {
  for (const file of await numberFiles()) {
    const heard = [];
    await importRows(file, Numbered, { onProgress: (progress) => heard.push(progress) }).toArray();
    assertLess(2, heard.length);
    assertEquals(heard.at(-1), { bytes: file.size, total: file.size });
    assertEquals(heard, heard.toSorted((a, b) => a.bytes - b.bytes));
  }
});

Deno.test("a signal stops the import within a window, and other tasks get their turn", async () => {
  for (const file of await numberFiles()) {
    const controller = new AbortController();
    let judged = 0;
    const Slow = Numbered.refine(() => {
      if (judged++ > 0) return true;
      setTimeout(() => controller.abort());
      for (const until = performance.now() + 30; performance.now() < until;);
      return true;
    });
    await assertRejects(() => importRows(file, Slow, { signal: controller.signal }).toArray(), DOMException);
    assertLess(judged, 20_000);
  }
  const signal = AbortSignal.abort();
  await assertRejects(() => importRows(new Blob(["n\n1"]), Numbered, { signal }).next(), DOMException);
});
