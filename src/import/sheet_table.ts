// An upload that is a workbook.

import { withoutGuard } from "../values/formula_guard.ts";
import { sheetDecoder } from "../xlsx/sheet_feed.ts";
import { sheetText } from "../xlsx/sheet_text.ts";
import { openWorkbook, type Workbook } from "../xlsx/workbook.ts";
import type { Table } from "./table.ts";
import type { Target } from "./target.ts";

export async function sheetTable(file: Blob | Uint8Array, { options }: Target): Promise<Table> {
  const { sheet, limits, signal, onProgress } = options;
  const workbook = await openWorkbook(file, { limits, signal });
  const head: string[] = [];
  // A chunk has whole rows, so it may pass for all there is.
  for await (const chunk of sheetText(workbook, { sheet }, false)) if (head.push(chunk) > 1) break;
  return {
    isSheet: true,
    decoder: sheetDecoder,
    head,
    isWhole: true,
    guess: undefined,
    chunks: ({ skipBlankLines = true }, isGuarded) =>
      sheetText(isGuarded ? withoutGuards(workbook) : workbook, { sheet, onProgress }, !skipBlankLines),
  };
}

function withoutGuards(workbook: Workbook): Workbook {
  return {
    ...workbook,
    async *rows(sheet): ReturnType<Workbook["rows"]> {
      for await (const [rows, share] of workbook.rows(sheet)) {
        const bare = rows.map(({ line, cells }) => ({
          line,
          cells: cells.map((cell) => typeof cell === "string" ? withoutGuard(cell)! : cell),
        }));
        yield [bare, share];
      }
    },
  };
}
