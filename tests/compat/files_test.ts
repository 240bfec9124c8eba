import { assertEquals } from "@std/assert";
import { constants } from "node:fs";
import {
  CsvFileIterator,
  CsvFileWriter,
  FixedLengthFileIterator,
  FixedLengthFileWriter,
} from "../../src/compat/files.ts";
import { assertCode, collect } from "./support.ts";

const SPEC = { t: { v: { length: 2 } } };

function fileTest(name: string, fn: (path: string) => Promise<void>): void {
  Deno.test(name, async () => {
    const path = await Deno.makeTempFile();
    await Deno.writeTextFile(path, "what was there before\n");
    await fn(path).finally(() => Deno.remove(path));
  });
}

fileTest("FixedLengthFileWriter empties its file or appends, and the iterator reads it twice", async (path) => {
  const rows = ["é", "b"].map((v) => ({ type: "t", record: { v } }));
  const writer = new FixedLengthFileWriter(path, SPEC, { encoding: "cp850" });
  await writer.write(rows[0]!);
  await new FixedLengthFileWriter(path, SPEC, { file_flags: constants.O_APPEND }).write([rows[1]!]);
  const lines = new FixedLengthFileIterator(path, SPEC, { encoding: "cp850" });
  assertEquals([await collect(lines), await collect(lines)], [rows, rows]);
  assertEquals([writer.getFileName(), lines.getFileName(), lines.getEncoding()], [path, path, "cp850"]);
  assertEquals([lines.hstat().size, lines.stat()[7]], [6, 6]);
  assertEquals(writer.getRecordType(), {
    type: { name: "type", type: "string" },
    record: { name: "record", type: "hash" },
  });
});

fileTest("CsvFileWriter and CsvFileIterator carry more than one chunk", async (path) => {
  const rows = Array.from({ length: 15_000 }, (_, n) => ({ n, text: "äöü" }));
  const writer = new CsvFileWriter(path);
  await writer.write(rows);
  const iterator = new CsvFileIterator(path, { header_names: true, fields: { n: "int" } });
  for await (const _ of iterator) break;
  assertEquals(await collect(iterator), rows);
  assertEquals([writer.getFileName(), iterator.getFileName(), iterator.getEncoding()], [path, path, "UTF-8"]);
});

fileTest("A file writer with a bad spec leaves the file alone", async (path) => {
  await assertCode(() => new CsvFileWriter(path, { eol: "?" }), "CSVFILEWRITER-ERROR");
  await assertCode(() => new FixedLengthFileWriter(path, SPEC, { eol: "?" }), "RECORD-WRITER-ERROR");
  await assertCode(() => new FixedLengthFileWriter(path, SPEC, { file_flags: constants.O_EXCL }), "EEXIST");
  assertEquals(await Deno.readTextFile(path), "what was there before\n");
  await assertCode(() => new CsvFileIterator(`${path}.absent`).next(), "ENOENT");
  await new CsvFileWriter(path, { headers: ["a"] }).close();
  assertEquals(await Deno.readTextFile(path), "a\n");
});
