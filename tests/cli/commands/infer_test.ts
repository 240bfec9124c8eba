import { assertEquals, assertStringIncludes } from "@std/assert";
import { specAsJson, specAsTypeScript } from "../../../src/spec/spec_text.ts";
import { cliTest, jsonLines } from "../run.ts";

const LIBRARY = new URL("../../../mod.ts", import.meta.url).href;

cliTest("infer gives a layout that read takes", { "a.txt": "qty  item\n  4  hex bolt\n120  nut\n" }, async (folder) => {
  assertEquals((await folder.run("infer a.txt -o a.json")).code, 0);
  const { out } = await folder.run("read a.txt -l a.json");
  assertEquals(jsonLines(out), [{ qty: 4, item: "hex bolt" }, { qty: 120, item: "nut" }]);
  assertEquals((await folder.run("infer -")).code, 1);
});

cliTest(
  "infer --to ts prints a typed layout of a copybook",
  { "a.cpy": "01 A.\n 05 N PIC 9(3).\n" },
  async (folder) => {
    const { code, out } = await folder.run("infer a.cpy --encoding cp037 --to ts");
    assertEquals(code, 0);
    for (
      const text of ['from "@flatrec/flatrec"', 'encoding: "cp037"', 'framing: "fixed"', "\n    N: { ", "type Row"]
    ) {
      assertStringIncludes(out, text);
    }
  },
);

Deno.test("names and notes stay text in generated layouts", async () => {
  const names = ["__proto__", "fields", 'a"b', "`${a}`", "*/\u2028", "\x1b[2J", "a b"];
  const spec = { format: "csv", fields: Object.fromEntries(names.map((name) => [name, { nulls: [name] }])) } as const;
  const code = specAsTypeScript(spec, ["one\nthrow 1;", "two\u2028throw 2;"], LIBRARY);
  const { layout } = await import(`data:application/typescript,${encodeURIComponent(code)}`);
  assertEquals(JSON.stringify(layout.spec), JSON.stringify(spec));
  assertEquals(JSON.stringify(JSON.parse(specAsJson(spec))), JSON.stringify(spec));
  assertEquals(code.includes("\x1b"), false);
});
