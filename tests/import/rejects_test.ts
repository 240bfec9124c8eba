import { assertEquals, assertThrows } from "@std/assert";
import { z } from "zod";
import { parse, RecordError, stringify } from "../../mod.ts";
import { writeRejects } from "../../src/import/mod.ts";
import { readXlsx, writeXlsx } from "../../src/xlsx/mod.ts";
import { bytesOf, fileOf, imported } from "./support.ts";

const CELLS = { format: "csv", header: false };
const textOf = (stream) => new Response(stream).text();
const Entry = z.object({ id: z.int(), note: z.string(), amount: z.number(), day: z.iso.date() });
const Checked = Entry.extend({ id: z.int().max(1, "Too high") });

/** The rows of a file's rejects under `Entry`, beside what they would have been. */
async function roundTrip(file, format, options) {
  const { errors } = await imported(file, Checked, options);
  const again = await imported(await bytesOf(writeRejects(errors, { format })), Entry, options);
  return [again.rows, (await imported(file, Entry, options)).rows.filter(({ id }) => id > 1)];
}

Deno.test("rejects keep their columns, and have their faults in a last one", async () => {
  const file = fileOf("Title", "ID;Extra;Note;Amount;Day", "1;a;b;1;2024-01-01", '2;"x;y";b;z;');
  const { errors } = await imported(file, Checked);
  assertEquals(parse(await bytesOf(writeRejects(errors)), CELLS), [
    ["ID", "Extra", "Note", "Amount", "Day", "Import errors"],
    [
      "2",
      "x;y",
      "b",
      "z",
      "",
      'ID: Too high; Amount: expected a number, found "z"; Day: expected a value of type date, found a blank',
    ],
  ]);
  const text = await textOf(writeRejects(errors, { describe: ({ reason }) => reason }));
  assertEquals(text.split("\r\n")[1], '2;"x;y";b;z;;"schema; type; required"');
});

Deno.test("text that a spreadsheet would run is guarded, and imports as it was", async () => {
  const notes = ["=1+1", "+49 30 1234", "@cmd", "'=kept", "'tis", "-", "00123", 'say "hi",\nbye'];
  const rows = notes.map((note) => ["2", note, "-1,234.50", "2024-01-01", "=other"]);
  const file = new Blob([
    stringify([["id", "note", "amount", "day", "=x"], ...rows], { ...CELLS, escapeFormulas: false }),
  ]);
  const rejects = await bytesOf(writeRejects((await imported(file, Checked)).errors));
  assertEquals(parse(rejects, CELLS).flat().filter((cell) => /^[-=+@]/.test(cell) && cell !== "-1,234.50"), []);
  for (const format of ["csv", "xlsx"]) assertEquals((await roundTrip(file, format))[0].map(({ note }) => note), notes);

  const savedAsWorkbook = await bytesOf(writeXlsx(parse(rejects, CELLS), CELLS));
  assertEquals((await imported(savedAsWorkbook, Entry)).rows.map(({ note }) => note), notes);
  for (const again of [rejects, savedAsWorkbook]) {
    assertEquals(await bytesOf(writeRejects((await imported(again, Checked)).errors)), rejects);
  }
  const sheet = await readXlsx(writeRejects((await imported(file, Checked)).errors, { format: "xlsx" })).toArray();
  assertEquals(sheet[0].note, "=1+1");
});

Deno.test("a cell that other rows had settled imports as it would have", async () => {
  const files = [
    fileOf("id;note;amount;day", "1;a;1.234,50;31.03.2024", "2;b;1.234;03.04.2024", "3;c;-1,234;04.04.2024"),
    fileOf("id,note,amount,day", '1,a,"1.234,50",03/31/2024', "2,b,1.000,03/04/2024", '3,c,"1,000",1/2/2024'),
    fileOf("id,note,amount,day", '1,a,"1,234.50",2024-03-31', '2,b,"1,234",2024-03-04', "3,c,1.234,2024-01-01"),
  ];
  for (const file of files) {
    for (const format of ["csv", "xlsx"]) {
      const [again, expected] = await roundTrip(file, format);
      assertEquals([again, again.length], [expected, 2]);
    }
  }
});

Deno.test("the same options read the rejects, of a sheet too", async () => {
  const fields = { day: { pattern: "dd/MM/yyyy" }, amount: { decimalMark: "," } };
  const options = { fields, mapping: { note: 2 }, skipLines: 1, encoding: "windows-1252" };
  const layout = {
    format: "csv",
    skipLines: 1,
    fields: { id: {}, n: {}, amount: { type: "float" }, day: { type: "date" } },
  };
  const sheet = await bytesOf(writeXlsx([{ id: "2", n: "é", amount: 1.234, day: "2024-04-03" }], layout));
  const text = Uint8Array.from("x\nid;;amount;day\n2;é;1,234;03/04/2024\n", (char) => char.charCodeAt(0));
  for (const file of [sheet, text]) {
    assertEquals((await roundTrip(file, "csv", options))[0], [{ id: 2, note: "é", amount: 1.234, day: "2024-04-03" }]);
  }
});

Deno.test("a row that was cut wrongly loses nothing, and fails until it is mended", async () => {
  const file = fileOf("id,note,amount,day", "1,a,b,2,2024-01-01", "1,a", '1,"a"b,2,2024-01-01');
  const rejects = await bytesOf(writeRejects((await imported(file, Entry)).errors));
  assertEquals(parse(rejects, CELLS).slice(1).map((cells) => cells.slice(0, -1)), [
    ["1", "a", "b", "2", "2024-01-01"],
    ["1", "a", "", ""],
    ['1,"a"b,2,2024-01-01', "", "", ""],
  ]);
  const { errors } = await imported(rejects, Entry);
  assertEquals(errors.length, 3);
  assertEquals(parse(await bytesOf(writeRejects(errors)), CELLS)[1].slice(0, -1), ["1", "a", "b", "2", "2024-01-01"]);
});

Deno.test("empty cells past the header's end do not push the faults along", async () => {
  const [again, expected] = await roundTrip(fileOf("id,note,amount,day", "2,a,1,2024-01-01,", "3,b,1,2024-01-01,,"));
  assertEquals([again, again.length], [expected, 2]);
});

Deno.test("only the errors of one import can be written", async () => {
  const errorsOf = async () => (await imported(fileOf("id", "x"), Entry.pick({ id: true }))).errors;
  const mixed = [...await errorsOf(), ...await errorsOf()];
  assertThrows(() => writeRejects(mixed), TypeError, "one call of importRows()");
  assertThrows(() => writeRejects([new RecordError("x", { code: "value", line: 1 })]), TypeError, "importRows()");
  assertThrows(() => writeRejects([], { format: "xls" }), TypeError, '"csv" or "xlsx"');
  assertEquals(await textOf(writeRejects([])), "");
});
