// Other projects' files, which are in `shared` beside the checkout: the page against the command line.

import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { CHECKOUT } from "../project.js";
import { control, countsIn, flatrecOnBadData, pageTest, save } from "./browser.js";

const shared = (path) => join(CHECKOUT, "../shared", path);
const absent = (folder) => !existsSync(shared(folder)) && `../shared/${folder} is absent`;
const casesIn = (folder) => JSON.parse(readFileSync(shared(`${folder}/cases.json`), "utf8"));

/** The layout is open already, and `options` name the same one. */
async function compare(page, paths, ...options) {
  const checked = flatrecOnBadData("check", ...paths, ...options);
  const status = page.locator(".bar > p");
  // One run of the command line takes all files up to one that cannot be read to its end, and prints their header once.
  let run = { paths: [], csv: "" };
  for (const path of paths) {
    if (await status.textContent() !== basename(path)) await page.locator("[type=file]").first().setInputFiles(path);
    await status.getByText(basename(path), { exact: true }).waitFor();
    const csv = await save(page, "rows as CSV");
    const counts = countsIn(await page.locator(".outcome").getByText("Saved").textContent());
    deepStrictEqual(counts, countsIn((await checked).split("\n").find((line) => line.startsWith(`${path}: `))), path);

    const header = run.csv.slice(0, run.csv.indexOf("\n") + 1);
    ok(csv.startsWith(header), path);
    run = { paths: [...run.paths, path], csv: run.csv + csv.slice(header.length) };
    const isCutShort = counts.at(-1);
    if (!isCutShort && path !== paths.at(-1)) continue;
    strictEqual(
      run.csv,
      await flatrecOnBadData("read", ...run.paths, ...options, "--to", "csv", "--rejects", "rejects.jsonl"),
    );
    run = { paths: [], csv: "" };
  }
}

pageTest("has the command line's counts and CSV for each file of a ready format", async (page) => {
  const cases = casesIn("formats").filter(({ file }) => !/\.zip$/i.test(file));
  ok(cases.length > 50);
  for (const format of new Set(cases.map(({ format }) => format))) {
    await control(page, "Ready format").selectOption(format);
    await compare(
      page,
      cases.filter((one) => one.format === format).map(({ file }) => shared(`formats/${file}`)),
      "-l",
      format,
    );
  }
}, absent("formats"));

pageTest("has them for each mainframe file, by its layout and by its copybook", async (page) => {
  const cases = casesIn("corpus").filter(({ needs }) => needs === "mainframe");
  ok(cases.length > 5);
  for (const { file, layout, copybook } of cases) {
    const path = shared(`corpus/${file}`);
    await control(page, "Open layout").setInputFiles(shared(`corpus/${layout}`));
    await compare(page, [path], "-l", shared(`corpus/${layout}`));
    // These need options that nothing in the file tells.
    if (!copybook || /header-footer/.test(file)) continue;
    await control(page, "Open layout").setInputFiles(shared(`corpus/${copybook}`));
    strictEqual(await control(page, "The data is").inputValue(), "ebcdic", file);
    await page.getByRole("tab", { name: "Copybook" }).press("Enter");
    const options = await control(page, "The copybook's options").inputValue();
    await compare(page, [path], "-l", shared(`corpus/${copybook}`), "--copybook-options", options);
    await page.getByRole("button", { name: "Forget layout" }).press("Enter");
  }
}, absent("corpus"));
