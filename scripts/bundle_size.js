// Prints what an application pays for each set of imports, after esbuild's minifier and gzip.

import process from "node:process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync, version } from "esbuild";

const resolveDir = fileURLToPath(new URL("..", import.meta.url));
const kilobytes = ({ length }) => `${(length / 1000).toFixed(1)} KB`.padStart(9);

/** Entry points and their imports, some with the most bytes that they may take gzipped. */
const BUNDLES = [
  ["./src/mini/mod.ts", "{ read, csv }", 14_000],
  ["./src/mini/mod.ts", "{ read, fixed, text, int, decimal, date }", 22_000],
  ["./src/mini/mod.ts", "*"],
  ["./mod.ts", "{ defineLayout, read }", 109_100],
  ["./mod.ts", "{ defineLayout, read, write }"],
  ["./mod.ts", "*"],
];

console.log(` Minified    Gzipped  Imports (esbuild ${version})`);
for (const [entry, names, mostBytes = Infinity] of BUNDLES) {
  const stdin = { contents: `export ${names} from "${entry}";`, resolveDir };
  const [{ contents }] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  const gzipped = gzipSync(contents, { level: 9 });
  const excess = gzipped.length > mostBytes ? `: ${gzipped.length - mostBytes} bytes too many` : "";
  console.log(`${kilobytes(contents)}  ${kilobytes(gzipped)}  ${names} from ${entry}${excess}`);
  if (excess) process.exitCode = 1;
}
