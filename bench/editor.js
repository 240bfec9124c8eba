// Times the layout editor in Chromium: the first screen of a 1 GB file, its check and a late line, and scrolling through 1,000 fields.
// Needs `deno task editor` and `npm ci --prefix tests/runtimes`. Run: node bench/editor.js

import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";

const { chromium } = createRequire(new URL("../tests/runtimes/", import.meta.url))("playwright-core");
const folder = mkdtempSync(join(tmpdir(), "flatrec-"));
const linesOf = (count, line) => Array.from({ length: count }, (_, n) => `${line(n)}\n`).join("");
const block = linesOf(
  100_000,
  (n) => `${n + 100000} ${`Payee ${n % 977}`.padEnd(22)}${(n * 1.37).toFixed(2).padStart(10)} 2024-03-1${n % 10}`,
);
for (let size = 0; size < 1e9; size += block.length) appendFileSync(join(folder, "big.txt"), block);
const fields = Object.fromEntries(Array.from({ length: 1000 }, (_, n) => [`v${n}`, { width: 5, type: "int" }]));
writeFileSync(join(folder, "wide.json"), JSON.stringify({ format: "fixed", fields }));
writeFileSync(
  join(folder, "wide.txt"),
  linesOf(500, (n) => Array.from({ length: 1000 }, (_, k) => `${n * k % 9973}`.padStart(5)).join("")),
);

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
const open = (label, name) => page.getByLabel(label).setInputFiles(join(folder, name));
async function until(test) {
  while (!await page.evaluate(`!!(${test})()`)) await page.waitForTimeout(10);
}

/** The gaps between frames, in order of size, while `each` runs on every frame until it gives false. */
const frameGaps = (each) =>
  page.evaluate(`(async (each) => {
    const gaps = [];
    for (let last = performance.now(); each(gaps.length); last += gaps.at(-1)) {
      await new Promise(requestAnimationFrame);
      gaps.push(performance.now() - last);
    }
    gaps.sort((a, b) => a - b);
    return [0.5, 0.95, 1].map((part) => Math.round(gaps[Math.ceil(part * gaps.length) - 1])).join(" / ");
  })(${each})`);

try {
  await page.goto(new URL("../dist/editor.html", import.meta.url).href);
  let start = performance.now();
  const report = (what) => console.log(`${what}: ${Math.round(performance.now() - start)} ms`);
  await open("Open data", "big.txt");
  await until(() => document.querySelector("ol li"));
  report("1 GB, first lines");
  await until(() => document.querySelectorAll("tbody tr:first-child td").length > 1);
  report("1 GB, typed columns");
  start = performance.now();
  await page.getByRole("button", { name: "Check the whole file" }).click();
  await until(() => document.querySelector("progress"));
  console.log(
    "Frames while checking (median / 95% / longest, ms):",
    await frameGaps(() => !!document.querySelector("progress")),
  );
  report("1 GB, checked");
  start = performance.now();
  await page.getByLabel("Go to line").fill("19000000");
  await page.keyboard.press("Enter");
  await until(() => document.querySelector("li.target"));
  report("1 GB, line 19,000,000 shown");

  await open("Open layout", "wide.json");
  await open("Open data", "wide.txt");
  await until(() => document.querySelector("tbody td.figure") && document.body.textContent.includes("of 1000"));
  for (const pane of ["lines", "rows"]) {
    const scroll = `(n) => (document.querySelector(".${pane} .scroller").scrollLeft = n * 40, n < 300)`;
    console.log(`Frames while scrolling the ${pane} of 1,000 fields:`, await frameGaps(scroll));
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
