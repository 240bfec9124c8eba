// Drawing a layout, and what is saved of it.

import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT } from "../project.js";
import { column, drop, example, expectRows, flatrec, folder, pageTest, save } from "./browser.js";

const PARTS = "bolt   0012531012024\nnut    0000729022024\nwasher 1000031122024\n";

pageTest(
  "saves a layout that gives the command line the rows that it showed",
  async (page) => {
    await drop(page, "parts.txt", PARTS);
    await column(page, 1).waitFor();
    await page.locator(".ruler").click({ position: { x: 100, y: 10 } });
    const box = await page.getByRole("slider", {
      name: "between column2 and column3",
    }).boundingBox();
    await page.mouse.move(box.x + 4, box.y + 40);
    await page.mouse.down();
    await page.mouse.move(box.x + 24, box.y + 40, { steps: 4 });
    await page.mouse.up();
    await page.getByLabel("Name").fill("due");
    await page.getByLabel("Type", { exact: true }).selectOption("date");
    await page.locator("td.problem").first().getByText('found "31012024"')
      .waitFor();
    await page.getByLabel("Pattern").fill("ddMMyyyy");
    await column(page, 1).click();
    await page.getByLabel("Type", { exact: true }).selectOption("decimal");
    await page.getByLabel("Implied decimals").fill("2");
    const rows = [["bolt", "1.25", "2024-01-31"], [
      "nut",
      "0.07",
      "2024-02-29",
    ], ["washer", "100.00", "2024-12-31"]];
    await expectRows(page, rows);

    await save(page, "layout as JSON");
    await save(page, "as TypeScript");
    const printed = flatrec(
      "read",
      "parts.txt",
      "--layout",
      "parts.layout.json",
    );
    deepStrictEqual(
      printed.trim().split("\n").map((line) => Object.values(JSON.parse(line))),
      rows,
    );
    strictEqual(await save(page, "JSON Lines"), printed);
    strictEqual(
      await save(page, "rows as CSV"),
      flatrec("read", "parts.txt", "-l", "parts.layout.json", "--to", "csv"),
    );
    match(
      readFileSync(join(folder.path, "parts.layout.ts"), "utf8"),
      /export const layout = defineLayout\(\{[^]* due: /,
    );
  },
);

pageTest(
  "moves, adds and removes boundaries by keyboard, and undoes each",
  async (page) => {
    await drop(
      page,
      "a.json",
      '{"format":"fixed","fields":{"a":{"width":2},"b":{"width":4}}}',
    );
    await page.getByText("Now open the data").waitFor();
    await drop(page, "a.txt", "abcdef\n");
    await expectRows(page, [["ab", "cdef"]]);
    await page.getByRole("slider", { name: "between a and b" }).press(
      "ArrowRight",
    );
    await expectRows(page, [["abc", "def"]]);
    await page.getByRole("slider", { name: "Ruler" }).press("Enter");
    await expectRows(page, [["a", "bc", "def"]]);
    await page.getByRole("slider", { name: "and b" }).press("Delete");
    await expectRows(page, [["a", "bcdef"]]);
    for (const rows of [["a", "bc", "def"], ["abc", "def"], ["ab", "cdef"]]) {
      await page.keyboard.press("Control+z");
      await expectRows(page, [rows]);
    }
  },
);

pageTest("shows markup in a file as text", async (page) => {
  const markup = "<img src=x onerror=alert(1)>";
  await drop(
    page,
    `${markup}.csv`,
    `name,${markup}\n${markup},</script>\nb,=1+1\nc,x\n`,
  );
  await expectRows(page, [[markup, "</script>"], ["b", "=1+1"], ["c", "x"]]);
  match(await save(page, "rows as CSV"), /\nb,'=1\+1\n/);
  await page.getByLabel("Type", { exact: true }).selectOption("int");
  await page.locator("td.problem").getByText(markup).waitFor();
  strictEqual(await page.locator("img").count(), 0);
  match(
    await page.locator("meta[http-equiv]").getAttribute("content"),
    /^default-src 'none';/,
  );
});

pageTest(
  "shows each bad cell of a row, and checks the whole file",
  async (page) => {
    await drop(
      page,
      "b.txt",
      `${"123\n".repeat(500)}12x\n`.replace("123", "x2y"),
    );
    await column(page, 0).waitFor();
    await drop(page, "b.sas", "input a 1 b 2 c 3;");
    await page.locator("td.problem").nth(1).waitFor();
    match(
      await page.locator("tbody tr").first().textContent(),
      /found "x".*2.*found "y"/,
    );
    await page.getByRole("button", { name: "Check the whole file" }).click();
    await page.getByText("499 good records, 2 errors").waitFor();
    await page.getByText("at line 501").waitFor();
  },
);

pageTest("takes a copybook and shows packed bytes", async (page) => {
  await drop(page, "accounts.dat", example("mainframe/accounts.dat"));
  await column(page, 0).waitFor();
  await drop(page, "accounts.cpy", example("mainframe/accounts.cpy"));
  await page.getByRole("cell", { name: "Harbor Café" }).waitFor();
  ok(
    (await page.locator("ol li").first().locator(".hex").allTextContents())
      .join("").startsWith("00000123450C"),
  );
});

pageTest(
  "places fields and names columns as the command line does",
  async (page) => {
    const fields = {
      type: { end: 4, width: 2 },
      _type: { width: 1 },
      cards: {
        gap: 1,
        repeat: 2,
        fields: { kind: { width: 1 }, limit: { width: 2, type: "int" } },
      },
    };
    await drop(
      page,
      "c.json",
      JSON.stringify({ format: "fixed", records: { one: { fields } } }),
    );
    await page.getByText("Now open the data").waitFor();
    await drop(page, "c.txt", "..abc.x10y20\n");
    await expectRows(page, [["ab", "c", "x", "10", "y", "20"]]);
    const lefts = await page.locator(".band").evaluateAll((bands) => bands.map((band) => parseFloat(band.style.left)));
    deepStrictEqual(
      lefts.map((left) => 3 + 2 * (left - lefts[0]) / (lefts[1] - lefts[0])),
      [3, 5, 7, 8, 10, 11],
    );
    strictEqual(
      await save(page, "rows as CSV"),
      flatrec("read", "c.txt", "-l", "c.json", "--to", "csv"),
    );
    strictEqual(
      await save(page, "layout as JSON"),
      flatrec("layout", "c.json"),
    );
  },
);

pageTest(
  "takes a ready format, with a tab for each record type in the file",
  async (page) => {
    await page.getByLabel("Open data").setInputFiles(
      join(CHECKOUT, "examples/payroll.ach"),
    );
    await column(page, 0).waitFor();
    await page.getByLabel("Ready format").selectOption("nacha");
    await page.getByRole("button", { name: "entry", exact: true }).click();
    await page.getByRole("cell", { name: "2841.17" }).waitFor();
  },
);
