// Runs on Node before tsc, in `npm ci`, `npm pack` and installs from git.

import { existsSync, lstatSync, readlinkSync, rmSync, symlinkSync } from "node:fs";

rmSync("dist", { recursive: true, force: true });

// The `deno` package's install script points this link at the native binary, which `deno task` then tries to run
// as JavaScript. `allowScripts` turns that script off, but only for an npm that knows the key.
const link = "node_modules/.bin/deno";
if (existsSync(link) && lstatSync(link).isSymbolicLink() && readlinkSync(link) === "../deno/deno") {
  rmSync(link);
  symlinkSync("../deno/bin.cjs", link);
}
