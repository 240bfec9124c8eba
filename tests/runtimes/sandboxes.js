// Runs the smoke test where code cannot be generated: in workerd, and in Chromium under a strict policy.

import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import process from "node:process";
import { buildSync } from "esbuild";
import { Miniflare } from "miniflare";
import { chromium } from "playwright-core";

const POLICY = "default-src 'none'; script-src 'self'; require-trusted-types-for 'script'";
const PAGE = '<!doctype html><meta charset="utf-8"><script type="module" src="page.js"></script>';

/** Bundling for a browser also fails on any `node:` import. */
function bundle(project, program, code) {
  const stdin = {
    contents: `import { report } from "./${program}";\n${code}`,
    resolveDir: project.path,
  };
  return buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  }).outputFiles[0].text;
}

export async function inWorkerd(project, program = "smoke.js") {
  const script = bundle(
    project,
    program,
    "export default { fetch: async () => new Response(await report()) };",
  );
  // `cf: false` keeps Miniflare from downloading request metadata.
  const worker = new Miniflare({
    modules: true,
    script,
    compatibilityDate: "2026-01-01",
    cf: false,
  });
  try {
    return await (await worker.dispatchFetch("http://localhost/")).text();
  } finally {
    await worker.dispose();
  }
}

export function findChromium() {
  const paths = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name))
  );
  return process.env.CHROMIUM ?? paths.find((path) => existsSync(path));
}

/** The report's `seen` is the number of policy violations after the cases with `jit: false`. */
export async function inChromium(project, program = "smoke.js") {
  // Violations are reported in order, so one of our own marks the end of flatrec's.
  const script = bundle(
    project,
    program,
    `const blocked = [];
    const marked = new Promise((resolve) => addEventListener("securitypolicyviolation", ({ effectiveDirective }) =>
      effectiveDirective === "img-src" ? resolve(blocked.length) : blocked.push(effectiveDirective)));
    globalThis.result = report(() => (new Image().src = "mark.png", marked));`,
  );
  const server = createServer(({ url }, response) => {
    const [type, body] = url === "/page.js" ? ["text/javascript", script] : ["text/html", PAGE];
    response.writeHead(200, {
      "content-type": `${type}; charset=utf-8`,
      "content-security-policy": POLICY,
    }).end(body);
  }).listen(0, "127.0.0.1").unref();
  await once(server, "listening");
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-quic"],
  });
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    // The debugger lifts the policy while its own code runs, so it only fetches what the page's script made.
    return await page.evaluate("globalThis.result");
  } finally {
    await browser.close();
    server.close();
  }
}
