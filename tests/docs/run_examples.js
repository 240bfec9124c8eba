// Runs the examples of the manual, or of the pages that are named after "--": `deno task check:docs`.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { blocksOf, PAGES } from "./pages.js";
import { needsJsr, Project } from "./project.js";

/** The benchmarks take many minutes, and `tests/warehouse/` has the databases that the commands of one page need. */
const isLeftOut = ({ name, language, code }) =>
  language === "sh" && (/^(deno|node) .*\bbench\b/m.test(code) || name.startsWith("docs/tables.md"));

/** What the text beside a block promises, by some words of that block. */
const PROMISES = {
  "-o people.ts"(project, printed) {
    assertStringIncludes(printed, "3 good records, no errors");
    assertStringIncludes(project.text("people.ts"), "export const layout");
  },
  "guests.csv"(project) {
    assertEquals([...Deno.readFileSync(`${project.path}/guests.csv`).subarray(0, 3)], [0xef, 0xbb, 0xbf]);
    assertEquals(project.text("guests.xlsx").slice(0, 2), "PK");
  },
  "--head examples/company.jsonl"(project) {
    assertEquals(project.text("payroll.ach"), project.text("examples/payroll.ach"));
  },
  "--recompute -o resend.ach"(project, printed) {
    assertStringIncludes(printed, 'Recomputed "totalCredit" of "fileControl" at line 6: 7961.16 -> 4841.16\n');
    assertStringIncludes(printed, 'Recomputed the number of "filler" records: 3 -> 4\n');
    assertStringIncludes(printed, 'removed entry traceSequence "0000002"');
    assertEquals(project.text("resend.ach").match(/EMPLOYEE \d+/g), ["EMPLOYEE 0001", "EMPLOYEE 0003"]);
  },
  "-o entries.csv"(project) {
    assertStringIncludes(project.text("entries.csv"), "\n4;1;2;22;99999999;2;40050060;3120,00;");
    assertStringIncludes(project.text("payroll/batchHeader.csv"), "\n2,1,220,EXAMPLE CO,");
    assertEquals(project.text("payroll.xlsx").slice(0, 2), "PK");
  },
};

const pages = Deno.args.length > 0 ? Deno.args : PAGES;
const runsHere = (block) => /^(ts|sh)$/.test(block.language) && block.mark !== "install" && !needsJsr(block);

Deno.test("the manual's TypeScript compiles in a project that links the clone", async () => {
  const blocks = pages.flatMap(blocksOf).filter((block) => runsHere(block) && block.language === "ts");
  using project = new Project();
  if (blocks.length > 0) await project.checkTypes(blocks);
});

for (const page of pages) {
  for (const block of blocksOf(page).filter(runsHere).filter((block) => !isLeftOut(block))) {
    Deno.test(`the example at ${block.name} runs`, async () => {
      using project = new Project();
      const printed = await project.runBlock(block);
      for (const [words, check] of Object.entries(PROMISES)) if (block.code.includes(words)) check(project, printed);
    });
  }
}

Deno.test("each promise is about an example that exists", () => {
  const blocks = PAGES.flatMap(blocksOf);
  for (const words of Object.keys(PROMISES)) assert(blocks.some(({ code }) => code.includes(words)), words);
});
