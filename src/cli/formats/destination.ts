// Where `read` sends its pieces: one file, a file for each record type, or a workbook.

import { mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { planOf } from "../../layout/define.ts";
import type { ReadRequest } from "../../print/output_format.ts";
import { Printer } from "../../print/printer.ts";
import { chosenTables } from "../../print/table.ts";
import { showChoices } from "../../text/show.ts";
import type { Table } from "../../tables/table.ts";
import { Failure, showPath, systemFailure } from "../failure.ts";
import { openOutput, type Output } from "../files/output.ts";
import { refuseOverwriting } from "../files/overwriting.ts";
import type { Arguments } from "../options.ts";
import { OUTPUT_FORMATS } from "./catalog.ts";
import { TypeFiles } from "./type_files.ts";

export interface Destination {
  printer: Pick<Printer, "add" | "during" | "headers">;
  outputs: Output[];
}

/** It ends in a slash, or is there already. */
export function namesFolder(path: string | undefined): boolean {
  try {
    return path !== undefined && path !== "-" && (/[\\/]$/.test(path) || statSync(path).isDirectory());
  } catch {
    return false;
  }
}

export async function openDestination(args: Arguments, request: ReadRequest): Promise<Destination> {
  const to = OUTPUT_FORMATS[request.to]!;
  const path = args.text("output");
  const tables = to.kind !== "text" || request.sortsTypes ? chosenTables(planOf(request.spec), request) : [];
  const extension = to.kind === "text" && to.extension || request.to;
  const open = (isFolder: boolean) => isFolder ? openFolder(args, tables, extension) : [openOutput(path)];

  if (to.kind === "workbook") {
    if (namesFolder(path)) throw new Failure(`Cannot write a workbook as the folder ${showPath(path!)}; name a file`);
    const [{ Sheets }, book] = await Promise.all([import("./sheets.ts"), to.loadWriter()]);
    const outputs = open(false);
    return { printer: new Sheets(book, request, tables, outputs[0]!), outputs };
  }
  if (to.kind === "tables") {
    if (tables.length > 1 && /^-$|\.(arrow|feather|parquet|gz)$/i.test(path ?? "-")) {
      const names = showChoices(tables.map(({ name }) => name));
      throw new Failure(
        `Cannot put several record types in one table; name a folder with -o, or set --type to ${names}`,
      );
    }
    const [{ TableFiles }, writerOf] = await Promise.all([
      import("./table_files.ts"),
      to.loadWriter((path ?? "-") === "-"),
    ]);
    const outputs = open(tables.length > 1 || namesFolder(path));
    return { printer: new TableFiles(tables, outputs, writerOf), outputs };
  }
  const formats = request.sortsTypes
    ? tables.map(({ name }) => to.formatOf({ ...request, type: name }))
    : [to.formatOf(request)];
  const outputs = open(namesFolder(path));
  const ends = await Promise.all(outputs.map((output) => to.through?.(output) ?? output));
  return { printer: request.sortsTypes ? new TypeFiles(formats, ends) : new Printer(formats[0]!, ends[0]!), outputs };
}

/** A type's name may hold anything, and some file systems ignore case. */
function openFolder(args: Arguments, tables: readonly Table[], extension: string): Output[] {
  const folder = args.text("output")!;
  const taken = new Set<string>();
  const paths = (tables.length > 0 ? tables : [{ name: undefined }]).map(({ name = "records" }) => {
    let stem = name.replace(/[^\p{L}\p{N}_-]/gu, "_").slice(0, 60);
    while (taken.has(stem.toLowerCase())) stem += "_";
    taken.add(stem.toLowerCase());
    return join(folder, `${stem}.${extension}`);
  });
  for (const path of paths) refuseOverwriting(args, path);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (thrown) {
    throw systemFailure(`make the folder ${showPath(folder)}`, thrown);
  }
  return paths.map((path) => openOutput(path));
}
