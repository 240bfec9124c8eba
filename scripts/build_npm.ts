// Builds the npm release in npm/ with dnt. Its manifest is package.json's, so that this package and the one that
// tsc builds differ only in the folder that holds the code.

import { build, emptyDir } from "@deno/dnt";
import config from "../deno.json" with { type: "json" };
import manifest from "../package.json" with { type: "json" };

Deno.chdir(new URL("..", import.meta.url));

const { name, version, description, keywords, license, type, engines, exports, sideEffects } = manifest;
const paths = JSON.parse(JSON.stringify({ exports, sideEffects }).replaceAll("dist/", "esm/"));
// npm accepts provenance only for a package that names the repository that built it.
const repository = Deno.env.get("GITHUB_REPOSITORY");

await emptyDir("npm");
await build({
  entryPoints: [
    ...Object.entries(config.exports).map(([name, path]) => ({ name, path })),
    { kind: "bin", name, path: config.exports["./cli"] },
  ],
  outDir: "npm",
  // The source imports only itself and `node:` modules, and uses nothing that Node 20 lacks.
  configFile: false,
  shims: {},
  polyfills: false,
  scriptModule: false,
  skipSourceOutput: true,
  // The tests need Deno. tests/runtimes/ tests the package that this makes.
  test: false,
  compilerOptions: { target: "ES2023", lib: ["ES2023", "DOM", "DOM.Iterable"] },
  package: {
    ...{ name, version, description, keywords, license, type, engines, ...paths },
    ...(repository && { repository: { type: "git", url: `git+https://github.com/${repository}.git` } }),
    devDependencies: { "@types/node": manifest.devDependencies["@types/node"] },
  },
  async postBuild() {
    await Deno.mkdir("npm/docs");
    const docs = (await Array.fromAsync(Deno.readDir("docs"))).filter((entry) => entry.isFile);
    for (const file of ["LICENSE", "README.md", ...docs.map((entry) => `docs/${entry.name}`)]) {
      await Deno.copyFile(file, `npm/${file}`);
    }
  },
});
