// Takes one column's cells out of rows.

import { canGenerate, Program } from "../fast/program.ts";
import type { Values } from "../structure/record_type.ts";
import type { Cell, Convert } from "./cells.ts";

/** Throws a Fault. */
export type ReadColumn = (records: readonly Values[], key: string | number) => Cell[];

/** Fewer rows take less time than compiling does. */
const WORTH_GENERATING = 2000;

/** Every call must have the same key. */
export function columnReader(convert: Convert, jit: boolean): ReadColumn {
  let read: ReadColumn = (records, key) => records.map((record) => convert(record[key]));
  let rowsToWait = jit ? WORTH_GENERATING : Infinity;
  return (records, key) => {
    if ((rowsToWait -= records.length) < 0) {
      read = compiled(key, convert) ?? read;
      rowsToWait = Infinity;
    }
    return read(records, key);
  };
}

/** In a loop of its own, the engine knows where the key's value is, and how it is converted. */
function compiled(key: string | number, convert: Convert): ReadColumn | undefined {
  if (!canGenerate()) return undefined;
  const program = new Program();
  return program.compile(`function readColumn(records) {
    const cells = new Array(records.length);
    for (let n = 0; n < records.length; n++) cells[n] = ${program.value(convert)}(records[n][${JSON.stringify(key)}]);
    return cells;
  }`);
}
