// Builds the npm release in npm/ with dnt. Its manifest is package.json's, so that this package and the one that
// tsc builds differ only in the folder that holds the code.

import { build, emptyDir } from "@deno/dnt";
import config from "../deno.json" with { type: "json" };
import manifest from "../package.json" with { type: "json" };

Deno.chdir(new URL("..", import.meta.url));

const { name, version, description, keywords, license, type, engines, dependencies } = manifest;
const { main, types, exports, typesVersions, sideEffects } = manifest;
const paths = JSON.parse(
  JSON.stringify({ main, types, exports, typesVersions, sideEffects }).replaceAll("dist/", "esm/"),
);
// npm accepts provenance only for a package that names the repository that built it.
const repository = Deno.env.get("GITHUB_REPOSITORY");

await emptyDir("npm");
await build({
  entryPoints: [
    ...Object.entries(config.exports).map(([name, path]) => ({ name, path })),
    { kind: "bin", name, path: config.exports["./cli"] },
  ],
  outDir: "npm",
  // Only the names of the libraries come from deno.json. The source uses nothing that Node 20 lacks.
  configFile: false,
  importMap: "deno.json",
  shims: {},
  polyfills: false,
  // link_package.js makes the CommonJS, and leaves out the command, which needs `import.meta`.
  scriptModule: false,
  skipSourceOutput: true,
  // The tests need Deno. tests/runtimes/ tests the package that this makes.
  test: false,
  compilerOptions: { target: "ES2023", lib: ["ES2023", "DOM", "DOM.Iterable"] },
  package: {
    ...{ name, version, description, keywords, license, type, engines, dependencies, ...paths },
    ...(repository && { repository: { type: "git", url: `git+https://github.com/${repository}.git` } }),
    devDependencies: Object.fromEntries(
      Object.entries(manifest.devDependencies).filter(([name]) => name.startsWith("@types/")),
    ),
  },
  async postBuild() {
    for (const args of [["scripts/link_package.js", "npm/esm"], ["scripts/build_editor.js", "npm/esm/editor.html"]]) {
      if (!(await new Deno.Command("node", { args }).spawn().status).success) throw new Error(`${args[0]} failed`);
    }
    await Deno.mkdir("npm/docs");
    const docs = [...Deno.readDirSync("docs")].filter((entry) => entry.isFile).map(({ name }) => `docs/${name}`);
    for (const file of ["LICENSE", "README.md", "CONTRIBUTING.md", "layout.schema.json", ...docs]) {
      await Deno.copyFile(file, `npm/${file}`);
    }
  },
});
