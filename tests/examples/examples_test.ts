import { assertEquals, assertStringIncludes } from "@std/assert";
import { tableFromIPC } from "apache-arrow";
import { defineLayout, stringify } from "../../mod.ts";
import { toArrowFile } from "../../examples/arrow.ts";
import { usageByMeter } from "../../examples/meter_data.ts";
import nachaSpec from "../release/e0b80b6/nacha.layout.json" with { type: "json" };
import { payrollFile } from "../../examples/payroll.ts";
import { assertUnreadable, outcome, rowsOf } from "../support/reading.ts";
import { sharedPath, sharedTest } from "../support/shared.ts";

const example = (name) => new URL(`../../examples/${name}`, import.meta.url);
const nacha = defineLayout(nachaSpec);
const payments = ["10.01", "20.02"].map((amount) => ({ name: "A", routing: "999999992", account: "1", amount }));
const payroll = payrollFile(payments, "2027-01-29");

Deno.test("the demo prints typed records", async () => {
  const args = ["run", "--allow-read", example("demo.ts").href];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args, env: { NO_COLOR: "1" } }).output();
  assertStringIncludes(new TextDecoder().decode(stdout), 'id: 1002, payee: "Café Müller GmbH", amount: "-42.75"');
});

Deno.test("the payroll example writes whole blocks with their totals", () => {
  assertEquals(payroll.split("\n").map((line) => line.length), [...new Array(10).fill(94), 0]);
  assertEquals(rowsOf(payroll, nacha)[5].record, {
    batchCount: 1,
    blockCount: 1,
    entryAddendaCount: 2,
    entryHash: 199999998,
    totalDebit: "0.00",
    totalCredit: "30.03",
  });
});

function assertTamperingIsCaught(text) {
  const lines = text.split(/\r?\n/);
  const entry = lines.findIndex((line) => line.startsWith("6"));
  const changed = lines.with(entry, `${lines[entry].slice(0, 29)}9${lines[entry].slice(30)}`);
  assertUnreadable(changed.join("\n"), nacha, { code: "total", recordType: "batchControl" });
  assertUnreadable(lines.toSpliced(1, 1).join("\n"), nacha, { code: "order", line: 2 });
  const cutOff = lines.slice(0, lines.findIndex((line) => line.startsWith("9")));
  assertUnreadable(cutOff.join("\n"), nacha, { code: "order", says: '"fileControl"' });
}

Deno.test("the NACHA layout catches a changed amount, a lost batch header and a cut-off file", () => {
  assertTamperingIsCaught(payroll);
});

sharedTest("the NACHA layout passes sound files and reports wrong totals", "corpus", () => {
  const cases = JSON.parse(Deno.readTextFileSync(sharedPath("corpus/cases.json")));
  const files = cases.filter(({ file }) => file.startsWith("ach/"));
  assertEquals(files.length, 9);
  for (const { file, rows, rejected, wrongTotals = [] } of files) {
    const layout = file.endsWith("nonascii.ach") ? defineLayout({ ...nachaSpec, encoding: "windows-1252" }) : nacha;
    const found = outcome(Deno.readFileSync(sharedPath(`corpus/${file}`)), layout);
    const totals = found.errors.filter((error) => error.code === "total");
    const wrong = wrongTotals.map((words) => words.split(" ")[0]);
    // This file's 20 lines are two blocks and it says one, which the list leaves out.
    if (file.endsWith("nonascii.ach")) wrong.push("fileControl.blockCount");
    assertEquals(totals.map((error) => `${error.recordType}.${error.field}`), wrong, file);
    assertEquals([found.rows.length, found.errors.length - totals.length], [rows, rejected], file);
    if (found.errors.length === 0) assertEquals(rowsOf(stringify(found.rows, layout), layout), found.rows, file);
  }
  assertTamperingIsCaught(Deno.readTextFileSync(sharedPath("corpus/ach/ctx-debit.ach")));
});

Deno.test("the meter example adds up each meter", async () => {
  assertEquals(await usageByMeter(await Deno.readFile(example("meter_data.csv"))), [
    { site: "SITE000001", days: 2, usage: "36.000 kWh" },
    { site: "SITE000002", days: 2, usage: "216.000 kWh" },
  ]);
});

sharedTest("the meter example reads real NEM12 files", "corpus", async () => {
  for (const name of ["nem12-multiple_quality.csv", "nem12-multiple_meters.csv"]) {
    const text = await Deno.readTextFile(sharedPath(`corpus/csv-multirecord/${name}`));
    assertEquals((await usageByMeter([text])).length, text.match(/^200,/gm).length);
  }
});

Deno.test("the Arrow example writes a file that Arrow reads", async () => {
  const lines = `00001${"Zoë".padEnd(22)}0000000150\n00002Al\n`;
  const table = tableFromIPC(await toArrowFile([lines.repeat(5000)]));
  assertEquals(table.numRows, 10_000);
  assertEquals([table.get(9998).toJSON(), table.get(9999).toJSON()], [
    { id: 1, payee: "Zoë", amount: 1.5 },
    { id: 2, payee: "Al", amount: null },
  ]);
});
