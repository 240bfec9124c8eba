// No reload, file or setting loses what the user has set.

import { deepStrictEqual, match, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import {
  check,
  column,
  control,
  drop,
  eventually,
  example,
  expectFocus,
  expectRows,
  expectTexts,
  openData,
  openWith,
  pageTest,
  press,
  savedLayout,
  type,
} from "./browser.js";

const STOCK = "item;count\nbolt;12\nnut;7\nwasher;100\n";
const ROWS = [["bolt", "12"], ["nut", "7"], ["washer", "100"]];
const expectNames = (page, names) => expectTexts(page, "thead b", names);

async function openStock(page) {
  await drop(page, "stock.csv", STOCK);
  await expectRows(page, ROWS);
  await type(page, "Name", "part");
  await expectNames(page, ["part", "count"]);
}

pageTest("keeps the layout over a reload, in this tab alone, until it is forgotten", async (page) => {
  await openStock(page);
  await expectFocus(page, "Name");
  await page.reload();
  await page.getByText("Now open the data").waitFor();
  await expectNames(page, ["part", "count"]);
  const [others, kept] = await page.evaluate(() => [localStorage.length, JSON.stringify(sessionStorage)]);
  deepStrictEqual([others, kept.includes("bolt")], [0, false]);
  await drop(page, "stock.csv", STOCK);
  await expectRows(page, ROWS);
  await expectNames(page, ["part", "count"]);
  await press(page, "Forget layout");
  await page.reload();
  await page.getByText("Drop a fixed-width or CSV file here").waitFor();
  strictEqual(await page.evaluate(() => sessionStorage.length), 0);
});

pageTest("asks before it opens a kept layout that the last load never showed", async (page) => {
  await openStock(page);
  // On this one load, nothing runs after the layout has been taken up.
  await page.addInitScript(() => {
    if (globalThis.name === "") document.createElementNS = undefined;
    globalThis.name = "has stopped once";
    addEventListener("error", (event) => event.preventDefault());
  });
  await page.reload();
  await page.reload();
  await press(page, "Open it anyway");
  await expectNames(page, ["part", "count"]);
});

pageTest("keeps the layout for the next file, and guesses only when asked", async (page) => {
  await openStock(page);
  await drop(page, "next.csv", "count;item\n5;screw\n6;pin\n");
  await expectRows(page, [["screw", "5"], ["pin", "6"]]);
  await press(page, "Guess again");
  await expectNames(page, ["count", "item"]);
  await expectFocus(page, "Guess again");
  await page.keyboard.press("Control+z");
  await expectNames(page, ["part", "count"]);
});

pageTest("keeps names and types, bound by name, through any change of a setting and back", async (page) => {
  await openStock(page);
  await press(page, "Next");
  await control(page, "Type").selectOption("decimal");
  const before = await savedLayout(page);
  deepStrictEqual(before.fields.part, { header: "item" });
  for (const [label, other, back] of [["Delimiter", ",", ";"], ["Format", "fixed", "csv"]]) {
    await control(page, label).selectOption(other);
    await expectRows(page, []);
    await control(page, label).blur();
    await control(page, label).selectOption(back);
    await expectRows(page, ROWS);
  }
  await control(page, "Has a header").press("Space");
  await eventually(() => page.locator("tbody tr").count(), 4);
  await control(page, "Has a header").press("Space");
  await expectRows(page, ROWS);
  deepStrictEqual(await savedLayout(page), { ...before, header: true });
});

pageTest("has the fields follow the header when the encoding or the lines to skip change", async (page) => {
  await drop(page, "latin.csv", Buffer.from("Stück;Preis\nMenge;Wert\n3;4\n", "latin1"));
  await column(page, 1).waitFor();
  await type(page, "Lines to skip", "0");
  await type(page, "Encoding", "latin1");
  await expectNames(page, ["Stück", "Preis"]);
  await type(page, "Description", "mine");
  await type(page, "Encoding", "windows-1251");
  await expectNames(page, ["Stьck", "Preis"]);
  await type(page, "Lines to skip", "1");
  await expectNames(page, ["Menge", "Wert"]);
  await expectRows(page, [["3", "4"]]);
  strictEqual((await savedLayout(page)).fields.Menge.description, "mine");
});

pageTest("shows every key in force, and which lines are skipped", async (page) => {
  await drop(page, "total.csv", "item;count\nbolt;1\nnut;2\npin;3\nTotal;6\n");
  await expectTexts(page, "li.skipped .text", ["Total;6"]);
  const saved = await savedLayout(page);
  await openWith(page, { ...saved, comment: "#" }, STOCK);
  await expectTexts(page, "li.skipped .text", ["washer;100"]);
  strictEqual(await control(page, "Footer lines").inputValue(), "1");
  await type(page, "Footer lines", "0");
  await expectRows(page, ROWS);

  await press(page, 'comment: "#"');
  await expectFocus(page, "The layout's JSON");
  await page.keyboard.type('"coment"');
  await page.getByText("Not in use yet").getByText("coment").waitFor();
  await page.keyboard.press("Shift+Home");
  await page.keyboard.insertText('"skipPattern": "^nut", "comment"');
  await expectRows(page, [ROWS[0], ROWS[2]]);
  await press(page, "Remove skipPattern");
  await expectRows(page, ROWS);
  strictEqual(await page.evaluate(() => document.activeElement.className), "settings");
});

pageTest("carries the rules along with a name", async (page) => {
  await openWith(
    page,
    { format: "fixed", fields: { k: { width: 1, type: "int" } }, rules: [{ field: "k", max: 2 }] },
    "1\n3\n",
  );
  await type(page, "Name", "kind");
  deepStrictEqual((await savedLayout(page)).rules, [{ field: "kind", max: 2 }]);
  deepStrictEqual(await check(page), [1, 1, 0, false]);

  await control(page, "Ready format").selectOption("nacha");
  await openData(page, "pay.ach", `${example("payroll.ach")}`.replace("6228888888847", "6278888888847"));
  const before = await check(page);
  await page.getByRole("tab", { name: "Fields" }).press("Enter");
  await press(page, /^entry$/);
  await type(page, "Find a field", "transactionCode");
  await control(page, "Name").fill("code");
  await page.getByText("Also renamed").waitFor();
  deepStrictEqual(await check(page), before);
  match(await page.locator(".errors").textContent(), /error in code/);
});

pageTest("asks which table of a dictionary to take", async (page) => {
  await drop(page, "both.sas", "data pets; input name $ 1-4; run; data cars; input make $ 1-3 year 4-7; run;");
  await page.getByText("found several tables").waitFor();
  await page.getByLabel("Table", { exact: true }).pressSequentially("cars");
  await expectNames(page, ["make", "year"]);
});
