// Standard error: messages, and a progress bar that makes way for them.

import process from "node:process";
import { escapeControls } from "../../text/show.ts";

/** Work that ends sooner than this, in milliseconds, shows no bar. */
const PATIENCE = 500;
const REDRAW = 100;

let barIsDrawn = false;

export function eraseBar(): void {
  if (barIsDrawn) process.stderr.write("\r\x1b[K");
  barIsDrawn = false;
}

export function say(message: string): void {
  eraseBar();
  process.stderr.write(`flatrec: ${escapeControls(message)}\n`);
}

/** Told how many bytes of the input are done. */
export type Progress = (done: number) => void;

/** A bar for an input of `total` bytes, drawn only if `wanted` and standard error is a terminal. */
export function progressBar(total: number | undefined, wanted: boolean): Progress {
  const start = Date.now();
  let due = start + PATIENCE;
  return (done) => {
    const now = Date.now();
    if (!wanted || now < due) return;
    wanted = process.stderr.isTTY === true;
    if (!wanted) return;
    due = now + REDRAW;
    process.stderr.write(`\r${progressLine(done, total, (now - start) / 1000, process.stderr.columns || 80)}\x1b[K`);
    barIsDrawn = true;
  };
}

export function progressLine(done: number, total: number | undefined, seconds: number, columns: number): string {
  const megabytes = (bytes: number) => (bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0);
  let line = `${megabytes(done)} MB  ${megabytes(done / seconds)} MB/s`;
  if (total && done > 0) {
    const part = Math.min(done / total, 1);
    const width = Math.max(Math.min(columns - 45, 30), 0);
    const bar = "█".repeat(Math.round(part * width)).padEnd(width, "░");
    line = `${bar} ${String(Math.floor(part * 100)).padStart(3)}%  ${line}  ${
      Math.ceil(seconds / part - seconds)
    } s left`;
  }
  // A line that wrapped could not be erased.
  return line.slice(0, columns - 1);
}
