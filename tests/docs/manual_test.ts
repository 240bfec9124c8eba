// The manual's links work, it names all that a user can use, and an editor's help agrees with it.

import { assert, assertEquals } from "@std/assert";
import { existsSync } from "node:fs";
import { posix } from "node:path";
import { blocksOf, PAGES, ROOT, tableRows, textOf } from "./pages.js";

const prose = (page) => textOf(page).replace(/^```[^]*?^```$/gm, "");
const config = JSON.parse(textOf("deno.json"));
const schema = JSON.parse(textOf("layout.schema.json"));

function linksOf(page) {
  return [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
    path: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));
}

function anchorsOf(page) {
  const headings = [...prose(page).matchAll(/^#+ (.*)/gm)];
  return headings.map(([, title]) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"));
}

Deno.test("every link in the manual leads to a file, and to a heading in it", () => {
  const broken = PAGES.flatMap((page) =>
    linksOf(page).filter(({ path, anchor }) => !existsSync(ROOT + path) || anchor && !anchorsOf(path).includes(anchor))
      .map(({ path, anchor }) => `${page}: ${path}#${anchor}`)
  );
  assertEquals(broken, []);
});

Deno.test("the README links to every page, and both packages hold all that it links to", () => {
  const paths = linksOf("README.md").map(({ path }) => path);
  assertEquals(PAGES.filter((page) => page !== "README.md" && !paths.includes(page)), []);
  for (const published of [config.publish.include, JSON.parse(textOf("package.json")).files]) {
    assertEquals(paths.filter((path) => !published.includes(path.split("/")[0])), []);
  }
});

Deno.test("the manual names every key of a layout, and every function and class that is exported", async () => {
  const code = PAGES.filter((page) => page.startsWith("docs/"))
    .flatMap((page) => [...prose(page).match(/`[^`]+`/g) ?? [], ...blocksOf(page).map(({ code }) => code)]);
  const named = new Set(code.join(" ").match(/[$\w]+/g));
  const keys = [schema, ...Object.values(schema.definitions)].flatMap(({ properties }) => Object.keys(properties));
  const entryPoints = Object.entries(config.exports).filter(([name]) => name !== "./cli");
  const modules = await Promise.all(entryPoints.map(([, path]) => import(`../../${path}`)));
  assertEquals([...keys, ...modules.flatMap(Object.keys)].filter((name) => !named.has(name)), []);
});

Deno.test("an editor's help for each everyday key begins with the manual's words", () => {
  const rows = tableRows("docs/layouts.md", "Everyday keys");
  assert(rows.length >= 20);
  for (const { "Key of the layout": ofLayout, "Key of a field": ofField, Meaning } of rows) {
    const { description } =
      (ofLayout ? schema : schema.definitions.field).properties[(ofLayout ?? ofField).slice(1, -1)];
    const words = Meaning.replace(/\[(.*?)\]\(.*?\)/g, "$1");
    assertEquals(description.slice(0, words.length), words);
  }
});
