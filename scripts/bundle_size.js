// Prints what an application pays for each set of imports, after esbuild's minifier and gzip.

import process from "node:process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync, version } from "esbuild";

const resolveDir = fileURLToPath(new URL("..", import.meta.url));
const kilobytes = ({ length }) => `${(length / 1000).toFixed(1)} KB`.padStart(9);

/** For `defineLayout` and `read`, gzipped. It keeps the size from growing unnoticed. */
const MOST_BYTES = 96_000;

console.log(` Minified    Gzipped  Imports (esbuild ${version})`);
for (const names of ["{ defineLayout, read }", "{ defineLayout, read, write }", "*"]) {
  const stdin = { contents: `export ${names} from "./mod.ts";`, resolveDir };
  const [{ contents }] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  console.log(`${kilobytes(contents)}  ${kilobytes(gzipSync(contents, { level: 9 }))}  ${names}`);
  if (names === "{ defineLayout, read }" && gzipSync(contents, { level: 9 }).length > MOST_BYTES) process.exitCode = 1;
}
