// What the SOURCE of `--layout` may be, and the spec that each kind gives.

import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { isObject, suggestion } from "../layout/keys.ts";
import { detect } from "../text/detect.ts";
import { findEncoding } from "../text/encoding.ts";
import { escapeControls, show } from "../text/show.ts";
import { copybookSpec, isCopybook } from "./copybook.ts";
import { dictionarySpec, refuseDictionaryOptions } from "./dictionary.ts";
import { Failure, showPath, systemCode, systemFailure } from "./failure.ts";
import { parseSettings } from "./formats/json_text.ts";
import type { Arguments } from "./options.ts";

export const READY_FORMATS: readonly string[] = ["nacha", "bai2", "aba", "zengin", "cfonb120", "nem12"];

/** The data, named by mistake, is refused before it is read. */
const MOST_BYTES = 128 * 1024 * 1024;

export interface SourcedSpec {
  /** Not yet checked, and without what other options override. */
  spec: object;
  /** What the user should check. */
  notes?: readonly string[];
}

export async function specFrom(source: string, args: Arguments): Promise<SourcedSpec> {
  const found = await specOrText(source, args);
  if (typeof found === "string") return await dictionarySpec(args, source, found);
  refuseDictionaryOptions(args);
  return { spec: found };
}

/** A dictionary has no extension of its own: it is any text that is nothing else. */
async function specOrText(source: string, args: Arguments): Promise<object | string> {
  if (READY_FORMATS.includes(source) && !isFile(source)) return await readySpec(source);
  if (isCopybook(source)) return await copybookSpec(args, source, (path) => readText(path, true));
  if (/\.[cm]?[jt]s$/i.test(source)) return await moduleSpec(source);
  const text = readText(source);
  return isJson(text) ? parseSettings(text, showPath(source)) : text;
}

function isJson(text: string): boolean {
  return text.trimStart().startsWith("{");
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
}

async function readySpec(name: string): Promise<object> {
  const formats = await import("../formats/mod.ts");
  return formats[name as keyof typeof formats].spec;
}

async function moduleSpec(path: string): Promise<object> {
  try {
    statSync(path);
  } catch (thrown) {
    throw systemFailure(`read ${showPath(path)}`, thrown);
  }
  let exported: { layout?: unknown; default?: { layout?: unknown } };
  try {
    exported = await import(pathToFileURL(resolve(path)).href);
  } catch (thrown) {
    const problem = systemCode(thrown) === "ERR_UNKNOWN_FILE_EXTENSION"
      ? `Node ${process.versions.node} does not run TypeScript; use Node 22.18 or later, Deno, or a .js module`
      : escapeControls(`${thrown instanceof Error ? thrown.message : thrown}`.split("\n")[0]!);
    throw new Failure(`Cannot load ${showPath(path)}: ${problem}`);
  }
  // The exports of a CommonJS module may be seen only under `default`.
  const layout = exported.layout ?? exported.default?.layout;
  if (isObject(layout)) return isObject(layout.spec) ? layout.spec : layout;
  const found = layout === undefined ? "none" : show(layout);
  throw new Failure(`Cannot use ${showPath(path)}: expected a layout as its export "layout", found ${found}`);
}

/** Notepad and PowerShell save text with a byte-order mark, or as UTF-16. */
function readText(path: string, isCobol = false): string {
  let bytes: Uint8Array;
  try {
    if (statSync(path).size > MOST_BYTES) {
      throw new Failure(`Cannot use ${showPath(path)} as a layout: it is over 128 MiB`);
    }
    bytes = readFileSync(path);
  } catch (thrown) {
    if (thrown instanceof Failure) throw thrown;
    if (systemCode(thrown) === "ENOENT" && /^\w+$/.test(path)) {
      throw new Failure(`Cannot find a layout file or ready format ${show(path)}${suggestion(path, READY_FORMATS)}`);
    }
    throw systemFailure(`read ${showPath(path)}`, thrown);
  }
  const { encoding, markLength } = detect(bytes, true)!;
  const text = encoding.decode(bytes.subarray(markLength));
  // In a copybook, other bytes are likely to be in a comment.
  if (!text.includes("\ufffd") || (isCobol && !/\.json$/i.test(path))) return text;
  // Dictionaries are older than UTF-8, and only their labels have accents.
  if (markLength === 0 && !isCobol && !isJson(text)) return findEncoding("windows-1252")!.decode(bytes);
  const line = text.slice(0, text.indexOf("\ufffd")).split("\n").length;
  throw new Failure(`Cannot read ${showPath(path)}: line ${line} is not valid ${encoding.name}; save it as UTF-8`);
}
