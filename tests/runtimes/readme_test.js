// Follows the README as a new user would: in an empty folder, beside a clone of the last commit.

import { ok, strictEqual } from "node:assert";
import { existsSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { before, describe, test } from "node:test";
import { assertShown, blocksOf } from "../docs/pages.js";
import { CHECKOUT, Folder, tool } from "./project.js";

const blocks = blocksOf("README.md");
const [denoSetup, nodeSetup] = blocks.filter(({ mark }) => mark === "install");
const [first, ...onDeno] = blocks.filter(({ language }) => language === "ts");
const onNode = blocks.filter(({ language }) => language === "js");
const DENO = tool("deno", CHECKOUT);

describe("The README", { skip: !existsSync(join(CHECKOUT, ".git")) && "needs a git clone" }, () => {
  let clone;
  before(() => {
    clone = new Folder("flatrec");
    clone.run("git", "clone", "--quiet", CHECKOUT, ".");
  });

  test("begins with an example that runs in a bare clone, with no network and no permissions", () => {
    const emptyCache = `DENO_DIR=${new Folder("deno-cache").path}`;
    assertShown(first, clone.run("env", emptyCache, DENO, "run", "--cached-only", clone.write("main.ts", first.code)));
  });

  test("gives typed rows and the command on Deno", () => {
    const app = new Folder("deno-app");
    const path = `PATH=${join(DENO, "..")}:${app.path}/bin:${process.env.PATH}`;
    const shell = (code) => app.run("env", path, `DENO_INSTALL_ROOT=${app.path}`, "sh", "-ec", code);
    shell(denoSetup.code);
    for (const block of onDeno) assertShown(block, shell(`deno run --allow-read ${app.write("main.ts", block.code)}`));
    ok(shell("flatrec read examples/people.csv --to table").includes("Zoë Martin"));
  });

  test("gives typed rows and the command on Node", () => {
    const app = new Folder("node-app");
    app.run("sh", "-ec", nodeSetup.code);
    strictEqual(onNode.length, 1);
    assertShown(onNode[0], app.run(process.execPath, app.write("main.mjs", onNode[0].code)));
    ok(app.run("npx", "--no", "flatrec", "read", "examples/people.csv").includes("Zoë Martin"));
  });
});
