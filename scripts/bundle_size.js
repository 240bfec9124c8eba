// Prints what an application pays for each set of imports, after esbuild's minifier and gzip.

import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync, version } from "esbuild";

const resolveDir = fileURLToPath(new URL("..", import.meta.url));
const kilobytes = ({ length }) => `${(length / 1000).toFixed(1)} KB`.padStart(9);

console.log(` Minified    Gzipped  Imports (esbuild ${version})`);
for (const names of ["{ defineLayout, read }", "{ defineLayout, read, write }", "*"]) {
  const stdin = { contents: `export ${names} from "./mod.ts";`, resolveDir };
  const [{ contents }] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  console.log(`${kilobytes(contents)}  ${kilobytes(gzipSync(contents, { level: 9 }))}  ${names}`);
}
