import { assertStringIncludes } from "@std/assert";
import { defineLayout, parse } from "../../mod.ts";
import { fromCopybook } from "../../src/cobol/mod.ts";

Deno.test("docs/mainframe.md shows the sample's copybook and rows as they are", () => {
  const file = (path: string) => new URL(`../../${path}`, import.meta.url);
  const doc = Deno.readTextFileSync(file("docs/mainframe.md"));
  const copybook = Deno.readTextFileSync(file("examples/mainframe/accounts.cpy"));
  const layout = defineLayout(fromCopybook(copybook, { encoding: "cp037" }));
  const rows = parse(Deno.readFileSync(file("examples/mainframe/accounts.dat")), layout);

  assertStringIncludes(doc, "```cobol\n" + copybook.replace(/^ {7}/gm, "") + "```");
  assertStringIncludes(doc, "```jsonl\n" + rows.map((row) => JSON.stringify(row) + "\n").join("") + "```");
});
