import { assertEquals, assertLess } from "@std/assert";
import { readdirSync } from "node:fs";
import { posix } from "node:path";

/** A folder imports only from itself and from those before it. */
const LAYERS =
  "text spec values structure layout read write fast io mini files formats infer cobol dictionary tables xlsx import compat print cli"
    .split(
      " ",
    );
const SOURCE = new URL("../src/", import.meta.url);

const files = readdirSync(SOURCE, { recursive: true }).filter((file) => file.endsWith(".ts"));
const imports = new Map(files.map((file) => {
  const specifiers = Deno.readTextFileSync(new URL(file, SOURCE)).matchAll(
    /^(?:import .*|export .*|\} )from "(\.[^"]+)";$/gm,
  );
  const paths = [...specifiers].map(([, specifier]) => posix.join(posix.dirname(file), specifier));
  return [file, paths.filter((path) => path !== "../mod.ts")];
}));

Deno.test("imports run one way between folders", () => {
  const layerOf = (file) => LAYERS.indexOf(file.split("/")[0]);
  const edges = [...imports].flatMap(([file, paths]) => paths.map((path) => [file, path]));
  assertLess(files.length, edges.length);
  assertEquals(edges.filter(([file, path]) => layerOf(path) < 0 || layerOf(path) > layerOf(file)), []);
});

Deno.test("no import cycle, not even of types", () => {
  const done = new Set();
  const cycles = [];
  function visit(file, trail) {
    if (trail.includes(file)) return void cycles.push([...trail.slice(trail.indexOf(file)), file].join(" > "));
    if (!done.has(file)) imports.get(file).forEach((path) => visit(path, [...trail, file]));
    done.add(file);
  }
  files.forEach((file) => visit(file, []));
  assertEquals(cycles, []);
});

Deno.test("the editor imports nothing that needs a host, and its model no user interface", () => {
  const importsOf = (folder) => {
    const url = new URL(`../editor/${folder}/`, import.meta.url);
    const texts = readdirSync(url).map((name) => Deno.readTextFileSync(new URL(name, url)));
    return texts.flatMap((text) => [...text.matchAll(/ from "(.*)";$/gm)].map(([, path]) => path));
  };
  const all = [...importsOf("model"), ...importsOf("view")];
  assertLess(0, all.filter((path) => path.includes("src/print/")).length);
  assertEquals(all.filter((path) => /^node:|src\/(cli|files|compat)\//.test(path)), []);
  assertEquals(importsOf("model").filter((path) => /preact|\/view\//.test(path)), []);
});
