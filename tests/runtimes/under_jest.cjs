// Jest gives each test file its own Uint8Array, Date and RegExp, which `instanceof` tells from Node's.

const { createReadStream, readFileSync } = require("node:fs");
const { RecordError, parse, read } = require("flatrec");
const { CsvFileIterator } = require("flatrec/compat/files");
const { readFile, writeFile } = require("flatrec/files");
const { nacha } = require("flatrec/formats");

test("files are written and read", async () => {
  const spec = { format: "csv", fields: { name: { regex: /\D+/ }, at: { type: "datetime" } } };
  const rows = [{ name: "Zoë", at: new Date(0) }];
  await writeFile("jest.csv.gz", rows, spec);
  await writeFile("jest.csv", readFile("jest.csv.gz", spec), spec);
  const bytes = readFileSync("jest.csv");
  expect(parse(bytes, spec)).toEqual(rows);
  expect(parse(new TextEncoder().encode(bytes.toString()).buffer, spec)).toEqual(rows);
  expect(await read(createReadStream("jest.csv"), spec).toArray()).toEqual(rows);
  expect(await new CsvFileIterator("jest.csv").next()).toBe(true);
  expect(() => parse("x", nacha)).toThrow(RecordError);
});
