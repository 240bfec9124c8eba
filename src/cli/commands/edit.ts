// flatrec edit

import { existsSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { DONE, Failure } from "../failure.ts";
import { openOutput } from "../files/output.ts";
import type { Command } from "../options.ts";
import { say } from "../terminal/status.ts";

/** From this module in a clone, and from the file that holds it in the npm package. */
const PLACES = ["../../../dist/editor.html", "../../editor.html", "../editor.html"];

export const editCommand: Command = {
  name: "edit",
  summary: "Open the layout editor in a browser",
  operand: { name: "", help: "Drop your file on the page. BROWSER names the program to open it with" },
  takesNothing: true,
  options: [],
  examples: ["flatrec edit"],
  run,
};

async function run(): Promise<number> {
  const page = PLACES.map((place) => new URL(place, import.meta.url))
    .find((url) => url.protocol === "file:" && existsSync(fileURLToPath(url)));
  if (!page) {
    throw new Failure(
      'Cannot find the editor; it comes with the npm package, and in a clone "deno task editor" builds it',
    );
  }
  await openOutput().write(`${page}\n`);
  if (!await opens(page.href)) say("Cannot start a browser; open that address in one");
  return DONE;
}

async function opens(url: string): Promise<boolean> {
  try {
    const { spawn } = await import("node:child_process");
    const usual = process.platform === "darwin" ? "open" : process.platform === "win32" ? "explorer" : "xdg-open";
    const child = spawn(process.env.BROWSER || usual, [url], { detached: true, stdio: "ignore" });
    child.unref();
    return await new Promise((resolve) => child.on("spawn", () => resolve(true)).on("error", () => resolve(false)));
  } catch {
    // Deno was given no leave to run programs.
    return false;
  }
}
