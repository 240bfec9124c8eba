// Prints what an application pays for each set of imports, after esbuild's minifier and gzip.
// esbuild comes with the other test tools: `npm ci --prefix tests/runtimes`, then `node scripts/bundle_size.js`.

import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

const { buildSync, version } = createRequire(new URL("../tests/runtimes/", import.meta.url))("esbuild");
const resolveDir = fileURLToPath(new URL("..", import.meta.url));
const kilobytes = ({ length }) => `${(length / 1000).toFixed(1)} KB`.padStart(9);

console.log(` Minified    Gzipped  Imports (esbuild ${version})`);
for (const names of ["{ defineLayout, read }", "{ defineLayout, read, write }", "*"]) {
  const stdin = { contents: `export ${names} from "./mod.ts";`, resolveDir };
  const [{ contents }] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  console.log(`${kilobytes(contents)}  ${kilobytes(gzipSync(contents, { level: 9 }))}  ${names}`);
}
