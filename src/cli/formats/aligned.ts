// `read --to table`: lines of cells, lined up for a person to read.

import { escapeControls } from "../../text/show.ts";
import type { Output } from "../files/output.ts";
import { displayWidth, padEnd, padStart } from "../terminal/width.ts";

/** Rows that are held back to size the columns. A later cell that is wider pushes its own line along. */
const SAMPLE_ROWS = 1000;
const SAMPLE_BYTES = 4 * 1024 * 1024;
/** One long cell should not spread every line. */
const WIDEST = 80;

interface ColumnStyle {
  width: number;
  isNumber: boolean;
}

/** Takes whole lines that are each a JSON array of strings. The first is the header, or empty. */
export function aligned(output: Output): Output {
  const held: string[][] = [];
  let heldBytes = 0;
  let columns: ColumnStyle[] | undefined;

  async function flush(): Promise<void> {
    if (!columns) {
      const header = held.shift() ?? [];
      columns = columnsOf(header, held);
      if (header.length > 0) held.unshift(header, columns.map(({ width }) => "-".repeat(width)));
    }
    await output.write(held.splice(0).map((cells) => lineOf(cells, columns!)).join(""));
  }
  return {
    isTerminal: output.isTerminal,
    async write(data) {
      const text = typeof data === "string" ? data : new TextDecoder().decode(data);
      for (const line of text.split("\n")) if (line) held.push((JSON.parse(line) as string[]).map(escapeControls));
      // The empty closing is the sign that no more rows will come.
      if (columns || data === "" || held.length > SAMPLE_ROWS || (heldBytes += data.length) > SAMPLE_BYTES) {
        await flush();
      }
    },
    commit: () => output.commit(),
  };
}

function columnsOf(header: readonly string[], rows: readonly string[][]): ColumnStyle[] {
  const length = rows.reduce((most, cells) => Math.max(most, cells.length), header.length);
  return Array.from({ length }, (_, n) => {
    const cells = rows.map((row) => row[n] ?? "").filter((cell) => cell !== "");
    const widest = cells.reduce((most, cell) => Math.max(most, Math.min(displayWidth(cell), WIDEST)), 1);
    return {
      width: Math.max(widest, displayWidth(header[n] ?? "")),
      isNumber: cells.length > 0 && cells.every((cell) => /^[-+]?\d+(\.\d+)?(e[-+]?\d+)?$/.test(cell)),
    };
  });
}

function lineOf(cells: readonly string[], columns: readonly ColumnStyle[]): string {
  const padded = cells.map((cell, n) => (columns[n]?.isNumber ? padStart : padEnd)(cell, columns[n]?.width ?? 0));
  return `${padded.join("  ").trimEnd()}\n`;
}
