// Tests the npm package from outside. By default that is the one that tsc builds from this checkout;
// FLATREC_PACKAGE names another one's folder, from the checkout's root: `npm` for dnt's.

import { deepStrictEqual, doesNotMatch, ok, strictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { copyFileSync, cpSync, existsSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import process from "node:process";
import { before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { assertReport } from "./expected.js";
import { CHECKOUT, Folder, HERE, install, pack, PROGRAMS, tool } from "./project.js";
import { findChromium, inChromium, inWorkerd } from "./sandboxes.js";

const { FLATREC_PACKAGE, OLDEST_NODE, CI } = process.env;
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
      JSON.stringify({
        compilerOptions,
        files: ["consumer.ts", "consumer_of_libraries.ts", ...files],
      }),
    );
    project.run(tsc, "-p", "tsconfig.check.json");
  }
}

/** What must hold however the package was installed. */
function testInstalled(getProject) {
  test("has a main entry point that needs no other package", () => {
    const alone = new Folder(`${basename(getProject().path)}-alone`);
    cpSync(
      join(getProject().path, "node_modules/flatrec"),
      join(alone.path, "node_modules/flatrec"),
      {
        recursive: true,
      },
    );
    const code = 'import { parse } from "flatrec"; console.log(parse("a\\n1")[0].a);';
    strictEqual(
      alone.run(process.execPath, alone.write("alone.mjs", code)),
      "1\n",
    );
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
    const asCommonJs = {
      bundle: true,
      packages: "external",
      format: "cjs",
      platform: "node",
    };
    buildSync({
      ...asCommonJs,
      entryPoints: [join(HERE, "main.js")],
      outfile: join(project.path, "main.cjs"),
    });
    copyFileSync(
      join(HERE, "under_jest.cjs"),
      join(project.path, "under_jest.cjs"),
    );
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
      "./layout.schema.json",
      "./package.json",
    ]);
  });

  test("has types for the newest TypeScript", () =>
    assertTypesWork(project, join(HERE, "node_modules/typescript/bin/tsc")));

  test("has types for Deno", () => void project.run(DENO, "check", "consumer.ts"));

  test("passes publint", () => void project.run(tool("publint"), "run", tarball, "--strict"));

  test("passes @arethetypeswrong/cli", () => {
    project.run(tool("attw"), tarball, "--exclude-entrypoints", "./cli");
  });

  test("has types for the oldest TypeScript, also with node10 resolution", () => {
    const tsc = join(HERE, "node_modules/oldest-typescript/bin/tsc");
    assertTypesWork(project, tsc);
    const options = [
      "--strict",
      "--noEmit",
      "--target",
      "es2022",
      "--module",
      "commonjs",
    ];
    project.run(tsc, ...options, "--moduleResolution", "node10", "consumer.ts");
  });

  test("type-checks a layout of 500 fields, and a wrong row in it has a short error", () => {
    const kinds = [
      'type: "int"',
      'type: "decimal", optional: true',
      'type: "date"',
      'values: ["a", "b"]',
    ];
    const fields = Array.from(
      { length: 500 },
      (_, n) => `f${n}: { width: 10, ${kinds[n % 4]} },`,
    );
    project.write(
      "wide.ts",
      `import { defineLayout, parse, stringify } from "flatrec";
      const layout = defineLayout({ format: "fixed", fields: { ${fields.join("\n")} } });
      stringify([{ ...parse("", layout)[0], f4: true }], layout);`,
    );
    const options = [
      "--strict",
      "--noEmit",
      "--skipLibCheck",
      "--target",
      "es2022",
      "--module",
      "nodenext",
      "wide.ts",
    ];
    const { stdout } = spawnSync(tool("tsc", CHECKOUT), options, {
      cwd: project.path,
      encoding: "utf8",
    });
    strictEqual(stdout.match(/error TS/g).length, 1);
    ok(stdout.startsWith("wide.ts(502,") && stdout.length < 400, stdout);
  });

  const required = (node, ...flags) =>
    assertReport(project.run(node, ...flags, "main.cjs"), {
      generatesCode: true,
    });

  test("is CommonJS where Node cannot require an ES module", () => {
    required(
      process.execPath,
      ...process.features.require_module ? ["--no-experimental-require-module"] : [],
    );
  });

  test("runs on an early Node 20", {
    skip: !OLDEST_NODE && "needs OLDEST_NODE",
  }, () => {
    required(OLDEST_NODE);
    assertReport(project.run(OLDEST_NODE, "main.js"), { generatesCode: true });
    assertCommandWorks(project, OLDEST_NODE, tool("flatrec", project.path));
  });

  test(
    "is one copy for require and import where Node can",
    needs(process.features.require_module, "Node 20.19"),
    () => {
      const code = 'import("flatrec").then(({ parse }) => console.log(parse === require("flatrec").parse));';
      strictEqual(
        project.run(process.execPath, project.write("same.cjs", code)),
        "true\n",
      );
    },
  );

  test("converts to Arrow and Parquet from CommonJS, and on the command line", () => {
    const code = `const spec = require("flatrec/dictionary").fromDictionary("input a 1-3 .2;").spec;
      const streams = [require("flatrec/arrow").toArrow(["125"], spec, { format: "file" }), require("flatrec/parquet").toParquet(["125"], spec)];
      Promise.all(streams.map((stream) => new Response(stream).text())).then((all) => console.log(all.map((text) => text.slice(-4)).join()));`;
    strictEqual(
      project.run(
        OLDEST_NODE ?? process.execPath,
        project.write("tables.cjs", code),
      ),
      "ROW1,PAR1\n",
    );
    const read = (to) =>
      project.run(
        tool("flatrec", project.path),
        "read",
        project.write("t.csv", "a\nZoë\n"),
        "--to",
        to,
      );
    ok(read("arrow").includes("Zoë") && read("parquet").endsWith("PAR1"));
  });

  test("writes and reads a workbook on every runtime", async () => {
    const main = project.write(
      "workbook.cjs",
      'import("./workbook.js").then(({ report }) => report()).then(console.log);',
    );
    const results = [[OLDEST_NODE ?? process.execPath], [
      DENO,
      "run",
      "--allow-read",
    ], [tool("bun")]]
      .map((command) => project.run(...command, main).trim());
    results.push(await inWorkerd(project, "workbook.js"));
    if (findChromium()) results.push(await inChromium(project, "workbook.js"));
    deepStrictEqual(
      new Set(results),
      new Set(['{"name":"Zoë 😀","n":2999,"day":"2027-01-31"}']),
    );
  });

  test("has the editor, which flatrec edit hands to the browser", () => {
    const address = project.run(
      "env",
      "BROWSER=true",
      tool("flatrec", project.path),
      "edit",
    ).trim();
    ok(
      readFileSync(new URL(address), "utf8").includes(
        "<title>flatrec layout editor",
      ),
    );
  });

  test("runs under Jest", () =>
    void project.run(
      tool("jest"),
      "--rootDir",
      ".",
      "--testMatch",
      "**/under_jest.cjs",
    ));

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
