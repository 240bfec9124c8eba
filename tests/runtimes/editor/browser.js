// Builds the editor and the command line, and gives the tests a page.

import { deepStrictEqual } from "node:assert";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual, promisify } from "node:util";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { CHECKOUT, Folder } from "../project.js";
import { findChromium } from "../sandboxes.js";

const PATIENCE_MS = 30_000;

export const folder = new Folder("editor");
const address = pathToFileURL(join(folder.path, "editor.html")).href;
let launched;

function launch() {
  folder.run(process.execPath, join(CHECKOUT, "scripts/build_editor.js"), "editor.html");
  // One file starts sooner, which counts where it is run for each of many files.
  const entryPoints = [join(CHECKOUT, "src/cli/main.ts")];
  buildSync({ entryPoints, bundle: true, format: "esm", platform: "node", outfile: join(folder.path, "flatrec.mjs") });
  return chromium.launch({ executablePath: findChromium() });
}
after(async () => (await launched)?.close());

/** Each test also holds that the page throws nothing and asks for nothing. */
export function pageTest(name, use, skip = false) {
  test(`The editor ${name}`, { skip: skip || (!findChromium() && !process.env.CI && "needs Chromium") }, async () => {
    const page = await (await (launched ??= launch())).newPage({ viewport: { width: 1400, height: 900 } });
    const events = new Set();
    page.on("pageerror", (error) => events.add(`${error}`)).on("dialog", () => events.add("dialog"));
    page.on("console", (message) => events.add(message.text())).on("request", (request) => events.add(request.url()));
    page.setDefaultTimeout(PATIENCE_MS);
    try {
      await page.goto(address);
      await use(page);
      deepStrictEqual([...events], [address]);
    } finally {
      await page.close();
    }
  });
}

export const example = (name) => readFileSync(join(CHECKOUT, "examples", name));

/** The output of a command that must succeed. */
export const flatrec = (...args) => folder.run(process.execPath, "flatrec.mjs", ...args);

/** The output of one that may meet bad data. */
export async function flatrecOnBadData(...args) {
  const options = { cwd: folder.path, maxBuffer: Infinity };
  const result = await promisify(execFile)(process.execPath, ["flatrec.mjs", ...args], options).catch((failure) =>
    failure
  );
  if (result.code && result.code !== 1) throw result;
  return result.stdout;
}

export async function drop(page, name, content) {
  folder.write(name, content);
  await page.evaluate(([name, bytes]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, [name, [...readFileSync(join(folder.path, name))]]);
}

export function openData(page, name, content) {
  return page.getByLabel("Open data").setInputFiles(join(folder.path, folder.write(name, content)));
}

export async function openWith(page, spec, content, name = "data.txt") {
  await drop(page, "layout.json", JSON.stringify(spec));
  await openData(page, name, content);
  await page.locator("ol li").first().waitFor();
}

/** Waits until the function gives that value. */
export async function eventually(get, expected) {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end;) {
    if (isDeepStrictEqual(await get(), expected)) return;
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  deepStrictEqual(await get(), expected);
}

export const expectTexts = (page, selector, expected) =>
  eventually(() => page.locator(selector).allTextContents(), expected);

export function expectRows(page, expected) {
  const shown = () =>
    [...document.querySelectorAll("tbody tr")].map((row) =>
      [...row.querySelectorAll("td")].map((cell) => cell.textContent)
    );
  return eventually(() => page.evaluate(shown), expected);
}

/** By its label, or else its text. */
export function expectFocus(page, name) {
  return eventually(
    () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent),
    name,
  );
}

/** By keyboard, as all these tests do unless they are about the mouse. */
export const press = (page, name) => page.locator("button:visible", { hasText: name }).first().press("Enter");

let lastDownload = 0;

export async function save(page, button) {
  // Chromium drops the eleventh download in one second.
  await page.waitForTimeout(Math.max(lastDownload + 120 - Date.now(), 0));
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  lastDownload = Date.now();
  await download.saveAs(join(folder.path, download.suggestedFilename()));
  return readFileSync(join(folder.path, download.suggestedFilename()), "utf8");
}

export const savedLayout = async (page) => JSON.parse(await save(page, "layout as JSON"));
export const column = (page, n) => page.locator("thead button").nth(n);
export const control = (page, label) => page.getByLabel(label, { exact: true });

/** Selects the text of a box, and types over it. */
export async function type(page, label, text) {
  await control(page, label).press("Control+a");
  await page.keyboard.type(text);
}

/** The counts in a verdict of the page, or of the command line. */
export function countsIn(text) {
  const count = (noun) => Number(new RegExp(`([\\d,]+) ${noun}`).exec(text)?.[1].replaceAll(",", "") ?? 0);
  return [count("good record"), count("error"), count("warning"), /rest could not/.test(text)];
}

export async function check(page) {
  await press(page, "Check the whole file");
  return countsIn(await page.getByText("Checked:").textContent());
}
