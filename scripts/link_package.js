// Turns the folder of modules that tsc or dnt wrote into what the npm package ships: a few ES modules, which load
// much faster than hundreds, and the same as CommonJS in cjs/. Usage: node scripts/link_package.js FOLDER

import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import process from "node:process";
import { buildSync, transformSync } from "esbuild";

const folder = resolve(process.argv[2]);
const { exports } = JSON.parse(readFileSync(new URL("../deno.json", import.meta.url), "utf8"));
const compiled = (source) => join(folder, source.replace(/\.ts$/, ".js"));
const { "./cli": command, ...libraries } = exports;

function save(path, text, mode) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode });
}

function filesEndingIn(ending) {
  return readdirSync(folder, { recursive: true }).filter((path) => path.endsWith(ending));
}

/** Code that entry points share goes into chunks, so that there is one copy of each class. */
function bundle(sources) {
  return buildSync({
    entryPoints: sources.map(compiled),
    outbase: folder,
    outdir: folder,
    absWorkingDir: folder,
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "neutral",
    packages: "external",
    target: "node20",
    allowOverwrite: true,
    write: false,
  }).outputFiles;
}

// The command and its worker share no object with a program, and apart they do not cut the library into more chunks.
const libraryFiles = bundle(Object.values(libraries));
const commandFiles = bundle([command, "./src/cli/threads/worker.ts"]);

for (const path of filesEndingIn(".js")) rmSync(join(folder, path));
for (const path of filesEndingIn(".d.ts")) {
  if (!/^src.cli.(?!main\.d)/.test(path)) cpSync(join(folder, path), join(folder, "cjs", path));
  else rmSync(join(folder, path));
}
for (const { path, text } of [...libraryFiles, ...commandFiles]) {
  save(path, text, text.startsWith("#!") ? 0o755 : 0o644);
}
for (const { path, text } of libraryFiles) {
  // `platform` adds the hints by which Node finds named exports.
  const { code } = transformSync(text, { format: "cjs", platform: "node", target: "node20" });
  save(join(folder, "cjs", relative(folder, path)), `"use strict";\n${code}`);
}
save(join(folder, "cjs/package.json"), '{ "type": "commonjs" }\n');
