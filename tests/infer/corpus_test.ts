import { assertEquals } from "@std/assert";
import { sharedPath, sharedTest } from "../support/shared.ts";
import { inferAndRead } from "./support.ts";

const readCorpus = (path: string) => Deno.readFileSync(sharedPath(`corpus/${path}`));

function expectedRows(path: string): unknown[][] {
  const text = new TextDecoder().decode(readCorpus(`${path}.expected.jsonl`));
  return text.trim().split("\n").map((line) => Object.values(JSON.parse(line)));
}

/** The corpus reads a blank text, and the "?" of ps, as null; an inferred layout keeps them as text. */
const blankAsNull = (value: unknown) => value === "" || value === "?" ? null : value;

const TABLES = [
  "fwf-sample.txt",
  "massey-rating.txt",
  "ps-ef.txt",
  "lsblk.txt",
  "pip-list-centos.txt",
  "fixed_width_2_line.txt",
];

for (const name of TABLES) {
  sharedTest(`infer() finds the columns and types of ${name}`, "corpus/tables", async () => {
    const { cells } = await inferAndRead(readCorpus(`tables/${name}`));
    assertEquals(cells.map((row) => row.map(blankAsNull)), expectedRows(`tables/${name}`));
  });
}

sharedTest("infer() finds the columns of testfixed that blanks separate", "corpus/tables", async () => {
  const { cells } = await inferAndRead(readCorpus("tables/testfixed"));
  assertEquals(cells.map((row) => row.slice(0, 3)), expectedRows("tables/testfixed").map((row) => row.slice(0, 3)));
  assertEquals(cells[2]![3], "False41800000.01, 0:00:001920-01-01T00:00:00");
});

/** Keys that differ from a plain comma-separated file; the second field's name; the number of rows. */
const DIALECTS: Record<string, [object, string, number]> = {
  "clevercsv-airedale.csv": [{}, "Entity", 53],
  "clevercsv-imdb.csv": [{ escape: "\\" }, "tid", 100],
  "clevercsv-milk.csv": [{ delimiter: "\t" }, "column2", 370],
  "w3c-EG.csv": [{}, "نسبة موافق", 29],
  "w3c-HXL-multilingual.csv": [{}, "Fuente", 34],
  "w3c-cambornedata.csv": [{}, "mm", 439],
  "w3c-mth-10-january-2014.csv": [{ encoding: "windows-1252" }, "Entity", 89],
  "w3c-test-utf16-bom.csv": [{}, "test number", 3],
  "w3c-test-utf16.csv": [{ encoding: "utf-16le" }, "test number", 3],
  "w3c-test-utf8-bom.csv": [{}, "test number", 3],
  "w3c-test-utf8.csv": [{}, "test number", 3],
};

for (const [name, [keys, second, count]] of Object.entries(DIALECTS)) {
  sharedTest(`infer() finds the dialect and header of ${name}`, "corpus/csv-real", async () => {
    const { spec: { format, delimiter, quote, escape, encoding }, names, rows } = await inferAndRead(
      readCorpus(`csv-real/${name}`),
    );
    const usual = { format: "csv", delimiter: ",", quote: undefined, escape: undefined, encoding: undefined };
    assertEquals<object>({ format, delimiter, quote, escape, encoding }, { ...usual, ...keys });
    assertEquals([names[1], rows.length], [second, count]);
  });
}
