// A user's folder, set up as the README says for Deno, in which the manual's examples run.

import { assertEquals } from "@std/assert";
import { cpSync } from "node:fs";
import { Folder, MAIN } from "../cli/run.ts";
import { assertShown, ROOT, textOf } from "./pages.js";

/** Taken from the clone, so that nothing is downloaded. */
const PACKAGES = [
  ...["zod", "@types", ...Object.keys(JSON.parse(textOf("package.json")).dependencies)].map((name) => [name, "."]),
  ["papaparse", "bench"],
  ["csv-parse", "bench"],
];

export class Project extends Folder {
  constructor(imports = {}) {
    super();
    this.save({ "deno.json": { links: [ROOT], imports, nodeModulesDir: "manual" } });
    cpSync(`${ROOT}examples`, `${this.path}/examples`, { recursive: true });
    for (const [name, home] of PACKAGES) {
      const link = `${this.path}/node_modules/${name}`;
      Deno.mkdirSync(link.replace(/\/[^/]+$/, ""), { recursive: true });
      Deno.symlinkSync(`${ROOT}${home}/node_modules/${name}`, link);
    }
    const named = PACKAGES.filter(([name]) => name !== "@types").map(([name]) => [name, "*"]);
    this.save({ "package.json": { type: "module", dependencies: Object.fromEntries(named) } });
  }

  async #expect(name, launcher, exitCode = 0) {
    const { code, out, err } = await this.run([], { launcher });
    assertEquals(code, exitCode, `${name} ended with\n${out}${err}`);
    return out + err;
  }

  checkTypes(blocks) {
    const files = Object.fromEntries(blocks.map(({ name, code }) => [`${name.replace(/\W/g, "_")}.ts`, code]));
    this.save(files);
    return this.#expect("deno check", [Deno.execPath(), "check", ...Object.keys(files)]);
  }

  /** Gives what the block printed. */
  async runBlock(block) {
    const isShell = block.language === "sh";
    const command = `deno=$0 main=$1\nflatrec() { BROWSER=true "$deno" run -A --quiet "$main" "$@"; }`;
    const path = `export PATH="${Deno.env.get("PATH")}"`;
    const launcher = isShell
      ? ["bash", "-eo", "pipefail", "-c", `${path}\n${command}\n${block.code}`, Deno.execPath(), MAIN]
      : [Deno.execPath(), "run", "--no-prompt", "--allow-read", "--allow-write", "main.ts"];
    if (!isShell) this.save({ "main.ts": block.code });
    const printed = await this.#expect(block.name, launcher, Number(/exit=(\d)/.exec(block.mark)?.[1] ?? 0));
    assertShown(block, printed);
    return printed;
  }
}

export const needsJsr = ({ code }) => code.includes('from "@std/');
