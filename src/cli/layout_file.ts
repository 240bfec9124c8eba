// The layout that a command's options describe.

import { readFileSync } from "node:fs";
import { LayoutError, type LayoutSpec } from "../../mod.ts";
import { detect } from "../text/detect.ts";
import { show } from "../text/show.ts";
import { type AnyLayout, layoutOf } from "./any_layout.ts";
import { copybookSpec, isCopybook } from "./copybook.ts";
import { Failure, showPath, systemFailure } from "./failure.ts";
import { parseSettings } from "./formats/json_text.ts";
import { type Arguments, COPYBOOK_OPTIONS } from "./options.ts";

export async function loadLayout(args: Arguments, path: string | undefined = args.text("layout")): Promise<AnyLayout> {
  try {
    if (path !== undefined && isCopybook(path)) {
      return layoutOf({ ...await copybookSpec(args, path, readText), ...args.has("strict") && { strict: true } });
    }
    refuseCopybookOptions(args);
    return layoutOf({ ...path === undefined ? { format: "csv" } : jsonSpec(path), ...overrides(args) } as LayoutSpec);
  } catch (thrown) {
    if (path === undefined || !(thrown instanceof LayoutError)) throw thrown;
    throw new Failure(`${path}: ${thrown.message}`);
  }
}

export function refuseCopybookOptions(args: Arguments): void {
  const given = COPYBOOK_OPTIONS.find((name) => args.has(name));
  if (given) throw new Failure(`Cannot use --${given} without a copybook, whose name ends in .cpy, .cob or .cbl`);
}

function overrides(args: Arguments): object {
  return {
    ...args.has("encoding") && { encoding: args.text("encoding") },
    ...args.has("framing") && { framing: args.text("framing") },
    ...args.has("strict") && { strict: true },
    ...args.has("no-multiline") && { multiline: false },
  };
}

function jsonSpec(path: string): object {
  const text = readText(path);
  if (/^\s*\{/.test(text)) return parseSettings(text, showPath(path));
  throw new Failure(
    `Cannot use ${showPath(path)} as a layout: expected a JSON object, or a copybook whose name ends in .cpy, ` +
      `.cob or .cbl, found ${show(text.trim())}`,
  );
}

/** Notepad and PowerShell save text with a byte-order mark, or as UTF-16. */
function readText(path: string): string {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (thrown) {
    throw systemFailure(`read ${showPath(path)}`, thrown);
  }
  const { encoding, markLength } = detect(bytes, true)!;
  const text = encoding.decode(bytes.subarray(markLength));
  // In a copybook, other bytes are likely to be in a comment.
  if (!text.includes("\ufffd") || isCopybook(path)) return text;
  const line = text.slice(0, text.indexOf("\ufffd")).split("\n").length;
  throw new Failure(`Cannot read ${showPath(path)}: line ${line} is not valid ${encoding.name}; save it as UTF-8`);
}
