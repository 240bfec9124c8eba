// What a sheet can hold, and how much of a workbook is read.

import { Fault } from "../spec/fault.ts";

/** The most that is read of a workbook. */
export interface XlsxLimits {
  /** Bytes of the file, of all that is unpacked from it, and of a sheet's text. @default {536870912} */
  readonly bytes?: number | undefined;
  /** A sheet's rows times its columns. @default {20000000} */
  readonly cells?: number | undefined;
  /** The number of the last row that holds something. @default {1048576} */
  readonly rows?: number | undefined;
}

export type Limits = Record<keyof XlsxLimits, number>;

/** Excel's own bounds. */
export const SHEET = { rows: 1_048_576, columns: 16_384, characters: 32_767, digits: 15, nameLength: 31 } as const;

const LARGEST_CELL = 1024 * 1024;

export const DEFAULT_LIMITS: Limits = { bytes: 512 * 1024 * 1024, cells: 20_000_000, rows: SHEET.rows };

/** Throws a Fault. */
export function checkLimit(limits: Limits, key: keyof Limits, count: number): void {
  if (count <= limits[key]) return;
  throw new Fault("limit", [`at most ${limits[key]} ${key} in a workbook`, "more"]);
}

/** Far more than Excel writes. The XML parser goes over an unfinished text again with each piece. Throws a Fault. */
export function checkCellSize(size: number): void {
  if (size > LARGEST_CELL) throw new Fault("limit", [`at most ${LARGEST_CELL} bytes in a cell`, "more"]);
}

export function damaged(what: string): Fault {
  return new Fault("not-text", ["a workbook", `a damaged one: ${what}`]);
}
