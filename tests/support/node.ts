// Runs the source on Node, which needs it without its types.

import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";

const ROOT = new URL("../../", import.meta.url);
let built;

/** A folder that holds `mod.js` and `src/`. It is removed when the tests of the file have run. */
export function nodeBuild() {
  if (built) return built;
  const ts = createRequire(import.meta.url)("../../node_modules/typescript");
  const compilerOptions = { target: "ES2023", module: "ESNext", rewriteRelativeImportExtensions: true };
  built = Deno.makeTempDirSync({ prefix: "flatrec" });
  addEventListener("unload", () => rmSync(built, { recursive: true }));
  Deno.writeTextFileSync(`${built}/package.json`, '{ "type": "module" }');
  const sources = readdirSync(new URL("src", ROOT), { recursive: true }).filter((file) => file.endsWith(".ts"));
  for (const file of ["mod.ts", ...sources.map((file) => `src/${file}`)]) {
    const { outputText } = ts.transpileModule(Deno.readTextFileSync(new URL(file, ROOT)), { compilerOptions });
    mkdirSync(dirname(`${built}/${file}`), { recursive: true });
    Deno.writeTextFileSync(`${built}/${file.replace(/ts$/, "js")}`, outputText);
  }
  return built;
}

/** What a function gives on Node, through JSON. It gets the exports of one module, and sees nothing around it. */
export async function onNode(module, work) {
  const url = JSON.stringify(pathToFileURL(`${nodeBuild()}/${module.replace(/ts$/, "js")}`));
  const program = `process.stdout.write(JSON.stringify(await (${work})(await import(${url}))))`;
  const args = ["--input-type=module", "--eval", program];
  const { code, stdout, stderr } = await new Deno.Command("node", { args }).output();
  if (code !== 0) throw new Error(new TextDecoder().decode(stderr));
  return JSON.parse(new TextDecoder().decode(stdout));
}

/** What the function gives on Deno, and then on Node. */
export async function onBoth(module, work) {
  return [await work(await import(new URL(module, ROOT).href)), await onNode(module, work)];
}
