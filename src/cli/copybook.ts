// From command-line options to those of fromCopybook.

import type { LayoutSpec } from "../../mod.ts";
import { readdirSync, statSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import type { CopybookOptions, CopybookRecord } from "../cobol/mod.ts";
import { show } from "../text/show.ts";
import { Failure, showPath, systemFailure } from "./failure.ts";
import { parseSettings } from "./formats/json_text.ts";
import type { Arguments } from "./options.ts";

export function isCopybook(path: string): boolean {
  return /\.(cpy|cob|cbl)$/i.test(path);
}

export async function copybookSpec(
  args: Arguments,
  path: string,
  readText: (path: string) => string,
): Promise<LayoutSpec> {
  const given = args.text("copybook-options") ?? "{}";
  const options: Record<string, unknown> = /^\s*\{/.test(given)
    ? parseSettings(given, "--copybook-options")
    : parseSettings(readText(given), showPath(given));
  for (const name of ["encoding", "framing", "floats"] as const) {
    if (args.has(name)) options[name] = args.text(name);
  }
  if (args.has("use")) options.use = args.list("use");
  if (args.has("record")) options.records = recordTypes(args.all("record"));
  options.copy = memberFinder(
    [...args.all("copy-path").flatMap((list) => list.split(delimiter)), dirname(path)],
    readText,
  );
  // Loaded only now, so that other runs start sooner.
  const { fromCopybook } = await import("../cobol/mod.ts");
  return fromCopybook(readText(path), options as CopybookOptions);
}

/** Looks only in these folders and the ones inside that a library names, in any case and with the usual endings. */
function memberFinder(folders: string[], readText: (path: string) => string): NonNullable<CopybookOptions["copy"]> {
  function find(folder: string, names: string[], isFolder: boolean): string | undefined {
    let entries: string[];
    try {
      entries = readdirSync(folder).sort();
    } catch (thrown) {
      throw systemFailure(`list ${showPath(folder)}`, thrown);
    }
    return names.flatMap((name) => entries.filter((entry) => entry.toLowerCase() === name.toLowerCase()))
      .map((entry) => join(folder, entry)).find((path) =>
        statSync(path, { throwIfNoEntry: false })?.isDirectory() === isFolder
      );
  }
  return (member, library) => {
    const names = [".cpy", "", ".copy", ".cob", ".cbl"].map((ending) => member + ending);
    const inLibrary = folders.flatMap((folder) => (library && find(folder, [library], true)) || []);
    const path = [...inLibrary, ...folders].map((folder) => find(folder, names, false)).find(Boolean);
    return path && readText(path);
  };
}

/** Each text is an item's name, then after each colon `FIELD=VALUE,VALUE` or the name of a level-88 item. */
function recordTypes(texts: string[]): Record<string, CopybookRecord> {
  const types = new Map<string, CopybookRecord>();
  for (const text of texts) {
    const [name = "", ...conditions] = text.split(":");
    if (!/^[^=,]+$/.test(name) || types.has(name)) {
      throw new Failure(`Expected ITEM:FIELD=VALUE after --record, once for each item, found ${show(text)}`);
    }
    const match = conditions.map((condition) => {
      const [field = "", ...rest] = condition.split("=");
      const values = rest.join("=").split(",");
      return rest.length === 0 ? field : { field, equals: values.length === 1 ? values[0]! : values };
    });
    types.set(name, match.length ? { match } : {});
  }
  return Object.fromEntries(types);
}
