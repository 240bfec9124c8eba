import { assertEquals } from "@std/assert";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

/** The source files that have code in a bundle of this program. */
function bundled(contents) {
  const resolveDir = fileURLToPath(new URL("../../src/", import.meta.url));
  const options = {
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
    absWorkingDir: resolveDir,
  };
  const [{ inputs }] = Object.values(buildSync({ stdin: { contents, resolveDir }, ...options }).metafile.outputs);
  return Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
}

const PARTS = {
  dates: /^values\/time\//,
  numbers: /^values\/number\//,
  cobol: /^cobol\/|stored|overpunch|picture/,
  "code pages": /code_pages|^text\/decode/,
  generators: /^fast\/program|_code\.ts$/,
  "fixed-width": /^read\/fixed\//,
  checker: /^structure\/(totals|derived|sum)/,
};
const partsIn = (files) => Object.keys(PARTS).filter((part) => files.some((file) => PARTS[part].test(file)));

Deno.test("a reader holds only the parts that it is handed", () => {
  const files = bundled(`
    export { BatchFeed } from "./io/batch_feed.ts";
    export { BatchReader } from "./io/reader.ts";
    export { CsvScanner } from "./read/csv/scanner.ts";
    export { Decoder } from "./read/decoder.ts";
    export { TEXT_CODEC } from "./values/text.ts";`);
  assertEquals([files.includes("read/csv/row.ts"), partsIn(files)], [true, []]);
});

Deno.test("the main entry point hands in all of them", () => {
  assertEquals(partsIn(bundled('export { read } from "../mod.ts";')), Object.keys(PARTS));
});

Deno.test("a reader from mini holds only the builders that it imports", () => {
  const partsWith = (names) => partsIn(bundled(`export { read, ${names} } from "./mini/mod.ts";`));
  assertEquals(partsWith("csv, text, boolean"), []);
  assertEquals(partsWith("fixed, int"), ["numbers", "fixed-width"]);
  assertEquals(partsWith("csv, date").includes("dates"), true);
});
