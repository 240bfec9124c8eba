// Tests the npm package from outside. By default that is the one that tsc builds from this checkout;
// FLATREC_PACKAGE names another one's folder, from the checkout's root: `npm` for dnt's.

import { deepStrictEqual, doesNotMatch, strictEqual } from "node:assert";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { assertReport } from "./expected.js";
import { CHECKOUT, Folder, install, pack, PROGRAMS, tool } from "./project.js";
import { findChromium, inChromium, inWorkerd } from "./sandboxes.js";

const { FLATREC_PACKAGE, CI } = process.env;
const DENO = tool("deno", CHECKOUT);
const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));
const config = readJson(CHECKOUT, "deno.json");

/** Outside CI, a test may be skipped for want of something. */
const needs = (found, what) => ({ skip: !found && !CI && `needs ${what}` });

function assertCommandWorks(project, ...command) {
  strictEqual(
    project.run(...command, "--version"),
    `flatrec ${config.version}\n`,
  );
  const layout = project.write(
    "layout.json",
    '{"format":"fixed","fields":{"id":{"width":6,"type":"int"}}}',
  );
  const ids = Array.from({ length: 30_000 }, (_, id) => id);
  const data = project.write(
    "ids.txt",
    ids.map((id) => `${String(id).padStart(6)}\n`).join(""),
  );
  for (const jobs of ["1", "2"]) {
    const output = project.run(
      ...command,
      "read",
      data,
      "--layout",
      layout,
      "--jobs",
      jobs,
    );
    strictEqual(output, ids.map((id) => `{"id":${id}}\n`).join(""));
  }
}

/** Under Node's types alone, and under a browser's alone. The package's declarations are checked too. */
function assertTypesWork(project, tsc) {
  const nodeOnly = project.write(
    "files.ts",
    'export * from "flatrec/compat/files";',
  );
  const typeRoots = [join(CHECKOUT, "node_modules/@types")];
  for (
    const [options, ...files] of [
      [
        { module: "nodenext", lib: ["es2022"], types: ["node"], typeRoots },
        nodeOnly,
      ],
      [{ module: "preserve", lib: ["es2022", "dom"], types: [] }],
    ]
  ) {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      target: "es2022",
      ...options,
    };
    project.write(
      "tsconfig.check.json",
      JSON.stringify({ compilerOptions, files: ["consumer.ts", ...files] }),
    );
    project.run(tsc, "-p", "tsconfig.check.json");
  }
}

/** What must hold however the package was installed. */
function testInstalled(getProject) {
  test("brings no other package", () => {
    const names = readdirSync(join(getProject().path, "node_modules"));
    deepStrictEqual(names.filter((name) => !name.startsWith(".")), ["flatrec"]);
  });

  test(`runs on Node ${process.versions.node}`, () => {
    assertReport(getProject().run(process.execPath, "main.js"), {
      generatesCode: true,
    });
  });

  test("has types", () => assertTypesWork(getProject(), tool("tsc", CHECKOUT)));

  test("has the flatrec command", () => assertCommandWorks(getProject(), tool("flatrec", getProject().path)));
}

describe("The tarball", () => {
  let tarball, project;
  before(() => {
    tarball = pack(resolve(CHECKOUT, FLATREC_PACKAGE ?? "."));
    project = install("from-tarball", tarball);
  });

  testInstalled(() => project);

  test("has the version and the entry points of deno.json", () => {
    const { version, exports } = readJson(
      project.path,
      "node_modules/flatrec/package.json",
    );
    strictEqual(version, config.version);
    deepStrictEqual(Object.keys(exports), [
      ...Object.keys(config.exports),
      "./package.json",
    ]);
  });

  test("has types for the newest TypeScript", () => assertTypesWork(project, tool("tsc")));

  test("has types for Deno", () => void project.run(DENO, "check", "consumer.ts"));

  test("passes publint", () => void project.run(tool("publint"), "run", tarball, "--strict"));

  test("passes @arethetypeswrong/cli", () => void project.run(tool("attw"), tarball, "--profile", "esm-only"));

  test(
    "can be required, and reads a file",
    needs(process.features.require_module, "Node 20.19"),
    () => {
      const code = `const { CsvFileIterator } = require("flatrec/compat/files");
      new CsvFileIterator("a.csv").next().then(console.log);`;
      project.write("a.csv", "a,b\n");
      strictEqual(
        project.run(process.execPath, project.write("required.cjs", code)),
        "true\n",
      );
    },
  );

  test("runs on Node with code generation turned off", () => {
    const output = project.run(
      process.execPath,
      "--disallow-code-generation-from-strings",
      "main.js",
    );
    assertReport(output, { generatesCode: false });
  });

  test("runs on Deno", () => assertReport(project.run(DENO, "run", "main.js"), { generatesCode: true }));

  test("runs on Bun", () => assertReport(project.run(tool("bun"), "main.js"), { generatesCode: true }));

  test("runs in workerd", async () => assertReport(await inWorkerd(project), { generatesCode: false }));

  test(
    "runs in Chromium under a strict content security policy",
    needs(findChromium(), "Chromium"),
    async () => {
      assertReport(await inChromium(project), {
        generatesCode: false,
        seen: 0,
      });
    },
  );
});

if (!FLATREC_PACKAGE) {
  describe(
    "The last commit, installed from git",
    needs(existsSync(join(CHECKOUT, ".git")), "a git clone"),
    () => {
      let project;
      before(() => void (project = install("from-git", `git+${pathToFileURL(CHECKOUT)}`)));

      testInstalled(() => project);
    },
  );

  describe("The checkout", () => {
    const url = (path) => pathToFileURL(join(CHECKOUT, path)).href;

    test("is imported by Deno from outside, with no configuration and no permissions", () => {
      const folder = new Folder("deno-import");
      for (const file of PROGRAMS) {
        const code = readFileSync(new URL(file, import.meta.url), "utf8");
        folder.write(
          file,
          code.replace(
            /"flatrec(.*?)"/g,
            (_, path) => `"${url(config.exports[`.${path}`])}"`,
          ),
        );
      }
      folder.run(DENO, "check", "consumer.ts");
      assertReport(folder.run(DENO, "run", "main.js"), { generatesCode: true });
    });

    test("has a command that Deno runs from outside", () => {
      assertCommandWorks(
        new Folder("deno-command"),
        DENO,
        "run",
        "--allow-read",
        url(config.exports["./cli"]),
      );
    });

    test("has lock files that name no registry", () => {
      for (const folder of [".", "bench", "tests/runtimes"]) {
        doesNotMatch(
          readFileSync(join(CHECKOUT, folder, "package-lock.json"), "utf8"),
          /"resolved": "http/,
        );
      }
    });
  });
}
