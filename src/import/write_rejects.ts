import { write } from "../io/write.ts";
import { defineLayout } from "../layout/define.ts";
import { checkOptionNames } from "../layout/keys.ts";
import type { RecordError, RecordIssue } from "../spec/errors.ts";
import type { CsvSpec, Layout } from "../spec/layout.ts";
import { reportOf, wordsOf } from "../spec/messages.ts";
import { show } from "../text/show.ts";
import { needsGuard, withoutGuard } from "../values/formula_guard.ts";
import { writeXlsx } from "../xlsx/mod.ts";
import { cellsSpec, FAULTS_HEADER, usedCells } from "./head.ts";
import { type Origin, originOf, type Rejected } from "./origin.ts";
import { standingAlone } from "./standing_alone.ts";
import { firstRows } from "./table.ts";

/** Options for {@linkcode writeRejects}. */
export interface RejectsOptions {
  /** In a workbook each cell is text, so a spreadsheet keeps the zeros of `00123`. @default {"csv"} */
  readonly format?: "csv" | "xlsx" | undefined;
  /** Words one fault, as in the user's language. Default: its column's header, and what is wrong. */
  readonly describe?: ((issue: RecordIssue) => string) | undefined;
}

/** No spreadsheet runs it, and a guard would keep it from being a number. */
const SIGNED_NUMBER = /^[-+][\d.,' \xa0]+$/;

/**
 * Gives the rows that an import rejected as a file to fix and upload again: the same columns, and the faults in a
 * last one. Cells that nobody changes import as they would have.
 *
 * CSV is UTF-8 with a byte-order mark, and has the upload's delimiter. `03/04/2024` becomes `2024-04-03`, and `1.234`
 * becomes `1234` or `1.2340`, where only other rows said what they mean. A row with too many cells keeps them all, and
 * one with a stray quote has its whole text in the first cell.
 *
 * @param errors What `onError` got in one call of `importRows`.
 * @param options See {@linkcode RejectsOptions}.
 * @returns The file's bytes.
 *
 * @example The file for one bad row
 * ```ts
 * import type { RecordError } from "@flatrec/flatrec";
 * import { importRows, writeRejects } from "@flatrec/flatrec/import";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const errors: RecordError[] = [];
 * const Stock = z.object({ item: z.string(), count: z.int().min(0, "Too few") });
 * await importRows(new Blob(["Item;Count\nbolt;4\nnut;-1\n"]), Stock, { onError: (one) => errors.push(one) }).toArray();
 *
 * assertEquals(await new Response(writeRejects(errors)).text(), "Item;Count;Import errors\r\nnut;-1;Count: Too few\r\n");
 * ```
 */
export function writeRejects(
  errors: Iterable<RecordError>,
  options: RejectsOptions = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  checkOptionNames(options, ["format", "describe"]);
  const { format = "csv", describe } = options;
  if (format !== "csv" && format !== "xlsx") {
    throw new TypeError(`Cannot write rejects as "format" must be "csv" or "xlsx": found ${show(format)}`);
  }
  const all = [...errors];
  const origin = all[0] && originOf(all[0])?.origin;
  const stranger = all.findIndex((error) => !origin || originOf(error)?.origin !== origin);
  if (stranger >= 0) {
    const found = `${show(all[stranger]?.message ?? all[stranger])} is not one`;
    throw new TypeError(`Cannot write rejects as the errors must all come from one call of importRows(): ${found}`);
  }
  const rows = origin ? rowsOf(all, origin, describe) : [];
  if (format === "xlsx") return writeXlsx(rows.map((cells) => cells.map(forSheet)), { format: "csv", header: false });
  const { spec = { format: "csv" } } = origin ?? {};
  const dialect: CsvSpec = { ...cellsSpec(spec), bom: true, eol: spec.eol ?? "\r\n", escapeFormulas: false };
  return write(rows, defineLayout(dialect) as Layout<unknown, unknown>);
}

/** The header and a row for each error, with their guards. */
function rowsOf(
  errors: RecordError[],
  { headers, isOfRejects }: Origin,
  describe: RejectsOptions["describe"],
): string[][] {
  const old = isOfRejects ? headers.indexOf(FAULTS_HEADER) : -1;
  function withFaults(cells: string[], faults: string): string[] {
    // Cells too many have pushed the old faults along.
    const kept = old < 0 ? cells : cells.toSpliced(old + cells.length - headers.length, 1);
    return [...kept, guarded(faults)];
  }
  const rows = errors.map((error) => {
    const faults = error.issues.map((issue, n) => describe?.(issue) ?? described(error, n));
    return withFaults(cellsOf(error, originOf(error)!), faults.join("; "));
  });
  return [withFaults(headers.map(guarded), FAULTS_HEADER), ...rows];
}

/** A cell of text needs no guard, unless it looks as if it had one. */
function forSheet(cell: string): string {
  return cell.startsWith("''") ? cell : withoutGuard(cell)!;
}

function guarded(text: string): string {
  return needsGuard(text, true) ? `'${text}` : text;
}

/** Without the place, which is another in this file, and without advice, which is for the app. */
function described(error: RecordError, n: number): string {
  const { header, field, code, expected } = error.issues[n]!;
  const [{ problem }] = reportOf(error).faults[n]!;
  const isOfSchema = code === "value" && typeof problem === "string" && error.issues[n]!.reason !== "unique";
  const words = isOfSchema && expected ? expected : wordsOf({ problem, hints: [] });
  return header || field ? `${header || field}: ${words}` : words;
}

/** At least one for each header. A row with too many keeps them, so that it fails again until it is mended. */
function cellsOf({ text, code }: RecordError, { origin, values }: Rejected): string[] {
  const { headers, spec, columns, leaves, decoder, isSheet, isOfRejects } = origin;
  const cut = () => firstRows({ decoder, head: [text], isWhole: true }, cellsSpec(spec, /^eol$/), 1)[0]?.cells ?? [];
  // Where a quote is astray, nobody knows where the cells end.
  const typed = code === "quote" ? [text] : cut();
  const cells = Array.from({ length: Math.max(usedCells(typed), headers.length) }, (_, cell) => typed[cell] ?? "");
  // In CSV that we wrote, text still has its guards.
  const safe = cells.map((cell) => isOfRejects && !isSheet && cell.startsWith("'") ? cell : guarded(cell));
  for (const [path, [cell]] of columns) {
    const { slot } = leaves.get(path)!;
    if (cell === undefined) continue;
    if (values.has(path)) {
      safe[cell] = slot.decode ? cells[cell]! : standingAlone(cells[cell]!, slot.field!, values.get(path), isSheet);
    } else if (slot.field!.type !== "string" && SIGNED_NUMBER.test(cells[cell]!)) safe[cell] = cells[cell]!;
  }
  return safe;
}
