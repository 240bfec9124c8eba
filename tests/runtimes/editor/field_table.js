// The table of fields, by keyboard.

import { deepStrictEqual, strictEqual } from "node:assert";
import {
  column,
  control,
  drop,
  eventually,
  expectFocus,
  expectRows,
  expectTexts,
  openWith,
  pageTest,
  press,
  savedLayout,
  type,
} from "./browser.js";

const pairs = (line) => Array.from({ length: 25 }, (_, n) => `${10 + n + line}`);
const NO_BLANKS = [0, 1].map((line) => `${pairs(line).join("")}\n`).join("");

pageTest("takes a typed spec of 25 fields for a file without blanks", async (page) => {
  await drop(page, "digits.txt", NO_BLANKS);
  await column(page, 0).waitFor();
  await press(page, "Start empty");
  await press(page, "Add field");
  for (let n = 1; n <= 25; n++) {
    await expectFocus(page, `Field ${n}`);
    await page.keyboard.insertText(`f${n}`);
    await page.keyboard.press("Tab");
    await page.keyboard.press("Tab");
    await page.keyboard.type(n < 25 ? "2\n" : "2");
  }
  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowDown");
  await expectRows(page, [pairs(0), pairs(1)]);
  const { fields } = await savedLayout(page);
  deepStrictEqual([fields.f1, fields.f25], [{ width: 2 }, { width: 2, type: "int" }]);
});

pageTest("takes a pasted spec, also for a file that it took for CSV, and moves and deletes fields", async (page) => {
  await drop(page, "a.txt", "x,y\nA,20240131\nB,20240229\n");
  await column(page, 1).waitFor();
  await press(page, "Paste a spec");
  await expectFocus(page, "Rows of the spec");
  await page.keyboard.insertText("Kind 1 1 A\nComma 2 1 A\nDue date 3 8 YYYYMMDD");
  await press(page, "Use these fields");
  await expectFocus(page, "Paste a spec");
  await type(page, "Lines to skip", "1");
  await expectRows(page, [["A", ",", "2024-01-31"], ["B", ",", "2024-02-29"]]);
  await control(page, "Field 3").press("Alt+ArrowUp");
  await expectRows(page, [["A", "2024-01-31", ","], ["B", "2024-02-29", ","]]);
  await expectFocus(page, "Field 2");
  await page.keyboard.press("ArrowDown");
  await expectFocus(page, "Field 3");
  await press(page, "Delete");
  await expectRows(page, [["A", "2024-01-31"], ["B", "2024-02-29"]]);
  await expectFocus(page, "Delete");
});

pageTest("marks an overlap, a gap and a bad entry, which leaves the last good value", async (page) => {
  await openWith(
    page,
    { format: "fixed", fields: { a: { start: 1, width: 3 }, b: { start: 4, width: 3 } } },
    "abcdef\n",
  );
  await type(page, "Width of field 1", "4");
  await expectTexts(page, ".table small", ["Overlaps b at 4", "Overlaps a at 4"]);
  strictEqual(await page.locator(".overlaps").count(), 1);
  await type(page, "Width of field 1", "1");
  await expectTexts(page, ".table small", ["Gap: no field takes 2 to 3"]);
  await page.keyboard.press("Control+z");
  await expectRows(page, [["abc", "def"]]);
  await expectFocus(page, "Width of field 1");

  for (const [label, text, kept] of [["Width of field 1", "2e", "3"], ["Field 1", "b", "a"], ["Encoding", "cp0", ""]]) {
    await type(page, label, text);
    await eventually(() => control(page, label).getAttribute("aria-invalid"), "true");
    await page.keyboard.press("Tab");
    await page.getByText(`did not take "${text}"`).waitFor();
    strictEqual(await control(page, label).inputValue(), kept);
    await expectRows(page, [["abc", "def"]]);
  }
});

pageTest("finds one field among 1,000, and the lines follow", async (page) => {
  const fields = Object.fromEntries(Array.from({ length: 1000 }, (_, n) => [`v${n}`, { width: 5 }]));
  await openWith(page, { format: "fixed", fields }, `${Object.keys(fields).map((name) => name.padEnd(5)).join("")}\n`);
  await type(page, "Find a field", "v876\n");
  await expectFocus(page, "Field 877");
  await expectTexts(page, ".band.selected", ["v876"]);
  for (const selector of [".band.selected", "thead .selected"]) {
    const { x, width } = await page.locator(selector).boundingBox();
    strictEqual(x > 0 && x + width < 950, true, selector);
  }
});

pageTest("makes a layout with several record types", async (page) => {
  await openWith(page, { format: "fixed", fields: { title: { start: 2, width: 5 } } }, "Hstock\nD12\nD34\n");
  await press(page, "Add record type");
  await expectFocus(page, "Record type");
  await page.keyboard.type("detail");
  await type(page, "Has the text", "D");
  await press(page, "Add field");
  await type(page, "Start of field 1", "2");
  await type(page, "End of field 1", "3");
  await expectRows(page, [["12"], ["34"]]);
  deepStrictEqual((await savedLayout(page)).records, {
    record1: { fields: { title: { start: 2, width: 5 } } },
    detail: { match: [{ start: 1, equals: "D" }], fields: { column1: { start: 2, width: 2 } } },
  });
});

pageTest("shows the values of a half-made layout, and says once what is left over", async (page) => {
  const fields = { a: { width: 1 }, n: { start: 3, width: 1, type: "int" } };
  await openWith(page, { format: "fixed", strict: true, fields }, "a 1 more\nb 2 more\nc-3\n");
  await expectTexts(page, "tbody td:not(.problem)", ["a", "1", "b", "2", "c", "3"]);
  await expectTexts(page, "tbody tr:has(.problem) th", ["1", "3"]);
  await expectTexts(page, ".rows header p", ["3 in the file, 3 with errors"]);
});

pageTest("suggests only patterns that the field's type takes", async (page) => {
  await openWith(page, { format: "fixed", fields: { at: { width: 20, optional: true } } }, "10/03/2004 18:00:00\n");
  for (const [kind, wanted] of [["date", "dd/MM/yyyy"], ["time", "HH:mm"], ["datetime", "dd/MM/yyyy HH:mm:ss"]]) {
    await control(page, "Type").selectOption(kind);
    await page.locator(`.field datalist [value="${wanted}"]`).waitFor({ state: "attached" });
    for (
      const pattern of await page.locator(".field datalist option").evaluateAll((all) => all.map((one) => one.value))
    ) {
      await control(page, "Pattern").fill(pattern);
      strictEqual(await control(page, "Pattern").getAttribute("aria-invalid"), "false", pattern);
    }
    await control(page, "Pattern").fill("");
    await page.keyboard.press("Tab");
  }
});
