// Uses the app of examples/upload in Chromium, as a person would.

import { deepStrictEqual, match, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import process from "node:process";
import { createInterface } from "node:readline";
import { after, before, describe, test } from "node:test";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { CHECKOUT, tool } from "./project.js";
import { findChromium } from "./sandboxes.js";

/** As Excel saves it in Germany. */
const CONTACTS = Buffer.from(
  [
    "First Name;Email address;Geburtstag;Balance",
    "Zoë;Zoe@example.com;31.03.1990;1.234,50",
    "<b>Jürgen</b>;nobody;01.02.1985;much",
    "=Åsa;asa@example.com;;7",
    "Ida;zoe@example.com;;",
  ].join("\r\n"),
  "latin1",
);

describe("The upload example", {
  skip: !findChromium() && !process.env.CI && "needs Chromium",
}, () => {
  let server, browser, address;
  before(async () => {
    const args = [
      "serve",
      "--host=127.0.0.1",
      "--port=0",
      "--allow-read=examples/upload",
      "examples/upload/main.ts",
    ];
    const env = { ...process.env, NO_COLOR: "1" };
    server = spawn(tool("deno", CHECKOUT), args, {
      cwd: CHECKOUT,
      env,
      stdio: ["ignore", "ignore", "pipe"],
      detached: true,
    });
    let said = "";
    for await (const line of createInterface(server.stderr)) {
      if ((address = /http:\S+/.exec(said += `${line}\n`)?.[0])) break;
    }
    match(said, /Listening/);
    server.stderr.resume();
    browser = await chromium.launch({ executablePath: findChromium() });
  });
  after(async () => {
    await browser?.close();
    // The whole group, since npm's `deno` is a script that starts the real one.
    if (server) process.kill(-server.pid);
  });

  function pageTest(name, use) {
    test(name, async () => {
      const page = await browser.newPage();
      const errors = [];
      page.on("pageerror", (error) => errors.push(`${error}`))
        .setDefaultTimeout(20_000);
      await page.goto(address);
      await use(page);
      deepStrictEqual(errors, []);
      await page.close();
    });
  }

  const shown = (page, text) => page.getByRole("status").getByText(text).waitFor();
  const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

  async function choose(page, name, buffer, answer = "Check the columns") {
    await page.getByLabel("A CSV or Excel file").setInputFiles({
      name,
      buffer,
      mimeType: "application/octet-stream",
    });
    await shown(page, answer);
  }

  async function importContacts(page) {
    await choose(page, "contacts.csv", CONTACTS);
    await page.getByLabel("born").selectOption("Geburtstag");
    await press(page, "Import");
    await shown(page, "2 imported, 2 rejected.");
  }

  async function save(page, button) {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      press(page, button),
    ]);
    return readFileSync(await download.path());
  }

  const marks = (page) =>
    page.locator("td[aria-invalid]").evaluateAll((cells) =>
      cells.map((
        cell,
      ) => [
        cell.parentElement.cells[0].textContent,
        cell.cellIndex,
        cell.textContent,
      ])
    );

  pageTest(
    "maps columns, shows progress and marks the bad cells",
    async (page) => {
      await importContacts(page);
      await page.getByText("email (please check)").waitFor();
      await shown(page, "windows-1252");
      strictEqual(
        await page.getByLabel("Progress").evaluate(({ value }) => value),
        1,
      );
      deepStrictEqual(await marks(page), [
        ["3", 2, "nobody"],
        ["3", 4, "much"],
        ["5", 2, "zoe@example.com"],
      ]);
      await page.getByLabel("Rejected rows").getByText("<b>Jürgen</b>")
        .waitFor();
    },
  );

  pageTest(
    "exports CSV, and a workbook that it imports again",
    async (page) => {
      await importContacts(page);
      const csv = "\ufefffirstName,email,born,balance,active\n" +
        "Zoë,zoe@example.com,1990-03-31T00:00:00.000Z,1234.5,true\n'=Åsa,asa@example.com,,7,true\n";
      strictEqual(`${await save(page, "Export CSV")}`, csv);
      await choose(page, "contacts.xlsx", await save(page, "Export XLSX"));
      await press(page, "Import");
      await shown(page, "2 imported, 0 rejected.");
      strictEqual(`${await save(page, "Export CSV")}`, csv);
    },
  );

  pageTest("takes the rejected rows back", async (page) => {
    await importContacts(page);
    await choose(
      page,
      "rejects.xlsx",
      await save(page, "Download the rejected rows"),
    );
    await press(page, "Import");
    await shown(page, "1 imported, 1 rejected.");
    deepStrictEqual(await marks(page), [["2", 2, "nobody"], ["2", 4, "much"]]);
  });

  pageTest("an import in the page itself lets a timer stop it", async (page) => {
    const contents = 'export { importRows } from "./src/import/mod.ts"; export { z } from "zod";';
    const options = { stdin: { contents, resolveDir: CHECKOUT }, bundle: true, globalName: "library", write: false };
    await page.addScriptTag({ content: (await build(options)).outputFiles[0].text });
    const outcome = await page.evaluate(() => {
      const { importRows, z } = globalThis.library;
      const stop = new AbortController();
      // Bytes are at hand, so only the import's own pauses give the timer a turn.
      const file = new TextEncoder().encode(`n\n${"12345\n".repeat(3_000_000)}`);
      const options = { signal: stop.signal, onProgress: () => setTimeout(() => stop.abort()) };
      return importRows(file, z.object({ n: z.int() }), options).toArray().then(() => "done", ({ name }) => name);
    });
    strictEqual(outcome, "AbortError");
  });

  pageTest("says what is wrong with a file or a mapping", async (page) => {
    await choose(page, "scan.csv", Buffer.from("%PDF-1.7\n"), "a PDF document");
    await choose(page, "contacts.csv", CONTACTS);
    await page.getByLabel("firstName").selectOption("(none)");
    await press(page, "Import");
    await shown(page, 'found no column "firstName"');
  });
});
