// A sheet as the text that the CSV scanner is given, so that it has the same headers, rules and errors as any file.
//
// Each row is one line of comma-separated cells. A number, a date, a boolean or an error stands bare, in one spelling.
// Text that looks like one of those has quotes, which is how `sheet_scanner.ts` tells them apart.

import { checkLimit } from "./limits.ts";
import { type Cell, ERROR_VALUE, NO_RESULT, type SheetRow } from "./sheet_cells.ts";
import { type Workbook, workbookError } from "./workbook.ts";

/** Not a line feed, so that one in a cell begins no line. */
export const ROW_END = "\x1e";

/** All rows are made as long as the longest of so many first ones. */
const HEAD_ROWS = 1000;
const CHUNK_SIZE = 64 * 1024;

export type ValueKind = "number" | "moment" | "boolean" | "error";

/** What a bare cell with this text is. Undefined for text. */
export function kindOf(text: string): ValueKind | undefined {
  if (/^-?\d+(\.\d+)?$/.test(text)) return "number";
  if (/^-?\d+[-:][-\d:.T]*$/.test(text)) return "moment";
  if (text === "TRUE" || text === "FALSE") return "boolean";
  return text === NO_RESULT || ERROR_VALUE.test(text.trimStart()) ? "error" : undefined;
}

function cellText(cell: Cell | undefined, column: number): string {
  // An error must not make its row a comment.
  if (typeof cell === "object") return column === 0 && cell.value.startsWith("#") ? ` ${cell.value}` : cell.value;
  if (cell === undefined) return "";
  const needsQuotes = /[",\r\n\ufeff]/.test(cell) || cell.includes(ROW_END) || kindOf(cell);
  return needsQuotes ? `"${cell.replaceAll('"', '""')}"` : cell;
}

export interface SheetChoice {
  readonly sheet?: string | undefined;
  /** Hears how far into the file the reading has come, last with the whole size. */
  readonly onProgress?: ((progress: { bytes: number; total: number }) => unknown) | undefined;
}

/** With `fillsEmptyRows`, those have cells too. Throws a RecordError. */
export async function* sheetText(
  workbook: Workbook,
  { sheet, onProgress }: SheetChoice,
  fillsEmptyRows: boolean,
): AsyncGenerator<string> {
  const { limits, size: total } = workbook;
  let [line, width, length] = [0, 0, 0];
  function* chunks(rows: readonly SheetRow[]): Generator<string> {
    width ||= rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    let text = "";
    for (const { line: next, cells } of rows) {
      while (line < next) {
        const before = text.length;
        if (++line === next) {
          for (let n = 0; n < cells.length; n++) text += (n > 0 ? "," : "") + cellText(cells[n], n);
        }
        const missing = line === next ? width - cells.length : fillsEmptyRows ? width - 1 : 0;
        text += ",".repeat(Math.max(missing, 0)) + ROW_END;
        // One shared string can fill any number of cells.
        checkLimit(limits, "bytes", length += text.length - before);
        if (text.length < CHUNK_SIZE) continue;
        yield text;
        text = "";
      }
    }
    if (text) yield text;
  }
  let waiting: SheetRow[] = [];
  try {
    for await (const [rows, share] of workbook.rows(sheet)) {
      waiting = waiting.concat(rows);
      if (width > 0 || waiting.length >= HEAD_ROWS) yield* chunks(waiting.splice(0, width ? Infinity : HEAD_ROWS));
      if (share < 1) onProgress?.({ bytes: Math.floor(share * total), total });
    }
    yield* chunks(waiting);
  } catch (caught) {
    throw workbookError(caught, line + 1);
  }
  onProgress?.({ bytes: total, total });
}
