// Type-checks and runs the examples in JSDoc and Markdown: all of them, or those of the files named.
// A Markdown block marked `ts no-run` is only type-checked; Deno by itself would run it or, with `ignore`, skip it.

const pages = [...Deno.readDirSync("docs")].map(({ name }) => `docs/${name}`);
const paths = Deno.args.length > 0 ? Deno.args : ["mod.ts", "src", "README.md", ...pages];

/** Patterns for the names that Deno gives to the blocks to run, such as `README.md#12-20.ts`. */
function blocksToRun(page: string): string[] {
  return Deno.readTextFileSync(page).split("\n").flatMap((line, index) =>
    /^[\s>]*```+\w/.test(line) && !line.includes("no-run") ? [`${page.replace(/^\.\//, "")}#${index + 1}-`] : []
  );
}

const filter = ["\\.ts#", ...paths.filter((path) => path.endsWith(".md")).flatMap(blocksToRun)].join("|");
const args = ["test", "-A", "--doc", "--import-map=tests/support/offline.json", `--filter=/${filter}/`, ...paths];
Deno.exit((await new Deno.Command(Deno.execPath(), { args }).spawn().status).code);
