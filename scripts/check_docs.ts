// Type-checks and runs the examples in JSDoc and in the manual: all of them, or those of the files named.

const named = Deno.args.map((path) => path.replace(/^\.\//, ""));
const pages = named.filter((path) => path.endsWith(".md"));
const sources = named.filter((path) => !path.endsWith(".md"));

const paths = named.length === 0
  ? ["mod.ts", "src", "tests/docs/run_examples.js", "tests/docs/run_libraries.js"]
  : [...sources, ...pages.length > 0 ? ["tests/docs/run_examples.js", "--", ...pages] : []];
const args = ["test", "-A", "--doc", "--import-map=tests/support/offline.json", ...paths];
Deno.exit((await new Deno.Command(Deno.execPath(), { args }).spawn().status).code);
