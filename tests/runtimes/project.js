// Empty folders outside the checkout, with flatrec installed as a user would install it.

import { strictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const HERE = fileURLToPath(new URL(".", import.meta.url));
export const CHECKOUT = join(HERE, "../..");

/** The files here that import "flatrec", and so are copied to where it is installed. */
export const PROGRAMS = ["smoke.js", "main.js", "consumer.ts"];

const scratch = mkdtempSync(join(tmpdir(), "flatrec-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

// `npm test` passes its own settings on, such as the folder to install in.
const OWN_SETTINGS = /^(npm_config_(local_)?prefix|npm_package_|NODE_TEST_CONTEXT)/;
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !OWN_SETTINGS.test(name)),
);

/** A program that this folder or the checkout has installed. */
export function tool(name, home = HERE) {
  return join(home, "node_modules/.bin", name);
}

export class Folder {
  constructor(name) {
    this.path = join(scratch, name);
    mkdirSync(this.path);
  }

  /** Writes a file, and gives its name. */
  write(name, text) {
    writeFileSync(join(this.path, name), text);
    return name;
  }

  /** Gives the standard output of a command that must succeed. */
  run(command, ...args) {
    const options = {
      cwd: this.path,
      env: { ...env, NO_COLOR: "1" },
      encoding: "utf8",
      timeout: 600_000,
    };
    const { status, stdout, stderr, error } = spawnSync(command, args, options);
    strictEqual(
      status,
      0,
      `${[command, ...args].join(" ")} failed:\n${error ?? stdout + stderr}`,
    );
    return stdout;
  }
}

/** The path of the tarball of the package in `source`. */
export function pack(source) {
  const folder = new Folder("pack");
  folder.run("npm", "pack", source);
  return join(folder.path, readdirSync(folder.path)[0]);
}

export function install(name, specifier) {
  const project = new Folder(name);
  project.write(
    "package.json",
    JSON.stringify({ private: true, type: "module" }),
  );
  project.run("npm", "install", "--no-audit", "--no-fund", specifier);
  for (const file of [...PROGRAMS, "consumer_of_libraries.ts", "workbook.js"]) {
    copyFileSync(join(HERE, file), join(project.path, file));
  }
  return project;
}
