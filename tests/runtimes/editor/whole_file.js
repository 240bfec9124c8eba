// Finding out why a file was rejected, and saving what is in it.

import { deepStrictEqual, match, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  check,
  column,
  control,
  countsIn,
  drop,
  eventually,
  example,
  expectFocus,
  expectRows,
  expectTexts,
  flatrec,
  flatrecOnBadData,
  folder,
  openData,
  openWith,
  pageTest,
  press,
  save,
  savedLayout,
  type,
} from "./browser.js";

/** The lines of a NACHA file with one batch of so many entries. */
function payroll(entries) {
  const [fileHeader, batchHeader, entry] = flatrec(
    "read",
    folder.write("small.ach", example("payroll.ach")),
    "-l",
    "nacha",
  ).split("\n");
  const { record: { traceSequence: _, ...record } } = JSON.parse(entry);
  const rows = [fileHeader, batchHeader, ...new Array(entries).fill(JSON.stringify({ type: "entry", record }))];
  folder.write(
    "rows.jsonl",
    [...rows, '{"type":"batchControl","record":{}}', '{"type":"fileControl","record":{}}'].join("\n"),
  );
  flatrec("write", "rows.jsonl", "-l", "nacha", "-o", "made.ach");
  return readFileSync(join(folder.path, "made.ach"), "utf8").split("\n");
}

const damaged = (line, at, text) => line.slice(0, at - 1) + text + line.slice(at - 1 + text.length);
const commandLineCounts = async (...args) =>
  countsIn((await flatrecOnBadData("check", ...args)).trim().split("\n").at(-1));

pageTest("shows the line of any error in a large file, with the command line's counts and rejects", async (page) => {
  const lines = payroll(30_000);
  for (const line of [5000, ...Array.from({ length: 60 }, (_, n) => 28_000 + n)]) {
    lines[line - 1] = damaged(lines[line - 1], 33, "x");
  }
  await openData(page, "pay.ach", lines.join("\n"));
  await press(page, "Read it as nacha");
  await type(page, "Go to line", "27000\n");
  await expectTexts(page, "li.target .number", ["27000"]);
  await expectTexts(page, ".types [aria-pressed=true]", ["entry"]);
  await expectFocus(page, "Go to line");
  await page.getByText("Checked:").waitFor();
  deepStrictEqual(
    countsIn(await page.getByText("Checked:").textContent()),
    await commandLineCounts("pay.ach", "-l", "nacha"),
  );
  match(await page.locator(".errors h3").first().textContent(), /^61 errors in amount/);

  for (const [button, line] of [["at line 5000", "5000"], ["Show last", "28059"]]) {
    await press(page, button);
    await expectTexts(page, "li.target.bad .number", [line]);
    await expectTexts(page, ".band.selected", ["amount"]);
    strictEqual(await page.locator("li.target .caret").getAttribute("style"), "left: 290px; width: 100px;");
    const [mark, pane] = await Promise.all(
      ["li.target .caret", ".lines .scroller"].map((one) => page.locator(one).boundingBox()),
    );
    strictEqual(mark.y > pane.y && mark.y + mark.height < pane.y + pane.height, true);
    await expectFocus(page, button);
  }
  await flatrecOnBadData("read", "pay.ach", "-l", "nacha", "--rejects", "rejects.jsonl", "-o", "good.jsonl");
  strictEqual(await save(page, "Save the rejects"), readFileSync(join(folder.path, "rejects.jsonl"), "utf8"));
  const listed = (await save(page, "list of errors")).trim().split("\n");
  deepStrictEqual([listed.length, listed[1].split(",", 5).join()], [62, "5000,30,entry,amount,type"]);
});

pageTest("counts one damaged batch header as the command line does", async (page) => {
  const lines = payroll(10_000);
  lines[1] = damaged(lines[1], 70, "99xx99");
  await control(page, "Ready format").selectOption("nacha");
  await openData(page, "header.ach", lines.join("\n"));
  await page.locator("li.bad").waitFor();
  const counts = await check(page);
  deepStrictEqual([counts, counts[1]], [await commandLineCounts("header.ach", "-l", "nacha"), 1]);
});

pageTest("reads mostly packed EBCDIC by its copybook, asks if that is right, and has its options", async (page) => {
  // One letter, one zoned digit, and packed numbers whose bytes are ASCII digits and letters.
  const record = (letter) => [letter, 0xf7, ...[0x31, 0x32, 0x33, 0x4c, 0x41, 0x42, 0x43, 0x4c]];
  await drop(page, "packed.dat", Buffer.from([...record(0xc1), ...record(0xc2)]));
  await drop(
    page,
    "packed.cpy",
    `01 R. 05 KIND PIC X. 05 N PIC 9. 05 BOTH. 10 A PIC S9(7) COMP-3. 10 B PIC S9(7) COMP-3.
     05 WHOLE REDEFINES BOTH PIC S9(18) COMP.`,
  );
  await expectRows(page, ["A", "B"].map((kind) => [kind, "7", "3132334", "4142434"]));
  strictEqual(await control(page, "The data is").inputValue(), "ebcdic");
  await type(page, "Name", "letter");
  await page.reload();
  await drop(page, "packed.dat", readFileSync(join(folder.path, "packed.dat")));
  await press(page, "Copybook options");
  await control(page, "Use in place of BOTH").selectOption("WHOLE");
  await expectTexts(page, "thead b", ["letter", "N", "WHOLE"]);
  await control(page, "Records").selectOption("rdw");
  const { fields: { KIND, ...fields }, ...keys } = JSON.parse(
    flatrec("layout", "packed.cpy", "--encoding", "cp037", "--use", "WHOLE", "--framing", "rdw"),
  );
  deepStrictEqual(await savedLayout(page), { ...keys, fields: { letter: KIND, ...fields } });

  await drop(page, "packed.cpy", readFileSync(join(folder.path, "packed.cpy")));
  await expectTexts(page, "thead b", ["KIND", "N", "BOTH.A", "BOTH.B"]);
  await type(page, "BOTH", "A");
  await type(page, "WHOLE", "B");
  await expectTexts(page, ".types button", ["BOTH", "WHOLE"]);
  await expectRows(page, [["A", "7", "3132334", "4142434"]]);
});

pageTest("saves an array's columns as the command line does, also for Excel", async (page) => {
  await openWith(page, { format: "fixed", fields: { CARD: { width: 3, repeat: 2, type: "decimal" } } }, "1.52.5\n");
  strictEqual(await save(page, "rows as CSV"), "CARD_1,CARD_2\n1.5,2.5\n");
  await control(page, "Kind of CSV").press("ArrowDown");
  strictEqual(
    await save(page, "rows as CSV"),
    flatrec("read", "data.txt", "-l", "layout.json", "--to", "csv", "--bom"),
  );
  await control(page, "Kind of CSV").press("ArrowDown");
  strictEqual(await save(page, "rows as CSV"), "\ufeffCARD_1;CARD_2\n1,5;2,5\n");
});

pageTest("goes on saving through an edit, and checks a file of the same name afresh", async (page) => {
  await openWith(page, { format: "fixed", fields: { n: { width: 1, type: "int" } } }, "1\n2\n");
  await expectRows(page, [["1"], ["2"]]);
  // The save's first read of the file waits until the edit has been made.
  await page.evaluate(() => {
    const { arrayBuffer } = Blob.prototype;
    Blob.prototype.arrayBuffer = function () {
      Blob.prototype.arrayBuffer = arrayBuffer;
      return new Promise((resolve) => globalThis.goOn = resolve).then(() => this.arrayBuffer());
    };
  });
  const saved = save(page, "rows as CSV");
  await page.getByRole("progressbar").waitFor();
  await type(page, "Name", "m");
  await page.getByText("The save goes on with the layout as it was").waitFor();
  await page.evaluate(() => globalThis.goOn());
  strictEqual(await saved, "n\n1\n2\n");

  deepStrictEqual(await check(page), [2, 0, 0, false]);
  await openData(page, "data.txt", "3\nx\n4\n5\n");
  await expectTexts(page, ".outcome p", [""]);
  deepStrictEqual(await check(page), [3, 1, 0, false]);
});

pageTest("follows advice with a button that names the control", async (page) => {
  await openWith(page, { format: "fixed", fields: { n: { width: 3, type: "int" } } }, "Counts of May\n  1\n NA\n");
  await column(page, 0).waitFor();
  deepStrictEqual(await check(page), [1, 2, 0, false]);
  await press(page, 'Set “Null texts” of n to ["NA"]');
  await page.getByText("Checked: 2 good records, 1 error").waitFor();
  await expectFocus(page, "What is wrong");
  await eventually(() => control(page, "Null texts").inputValue(), "NA");
  await press(page, "Go to “Lines to skip”");
  await expectFocus(page, "Lines to skip");
  await page.keyboard.type("1");
  await expectRows(page, [["1"], ["null"]]);
});

pageTest("says what its counts are of, and which checks wait for a fix", async (page) => {
  const lines = payroll(3);
  lines[2] = lines[2].slice(0, 70);
  lines[3] = damaged(lines[3], 1, "4");
  await control(page, "Ready format").selectOption("nacha");
  await openData(page, "cut.ach", lines.join("\n"));
  await expectTexts(page, ".rows header p", ["1 of type fileHeader in the file and 1 of no type, 1 with errors"]);
  deepStrictEqual((await check(page))[1], 2);
  await page.getByText("A record with several errors counts once in the total.").waitFor();
  const waiting = /will be made once it is fixed\./;
  match(await page.locator(".errors header p").textContent(), waiting);
  match(await flatrecOnBadData("check", "cut.ach", "-l", "nacha"), waiting);
});
