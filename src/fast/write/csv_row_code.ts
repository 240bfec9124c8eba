// Generates a function that writes a row's cells. With a loop of its own for each column, the engine knows each
// property's place, and the processor each column's habits.

import type { Values } from "../../structure/record_type.ts";
import type { Output } from "../../write/output.ts";
import { canGenerate, Program } from "../program.ts";
import { CELL_MARGIN, NOT_COMMON } from "./csv_cell.ts";
import type { Column } from "./csv_column.ts";
import { PLAIN, type TextCells } from "./csv_text.ts";

/** Appends each cell with a delimiter, or has `uncommon` do that. True if it wrote any text itself. */
export type WriteCells = (row: Values, output: Output, uncommon: (column: Column, value: unknown) => void) => boolean;

export function compileCells(columns: readonly Column[], texts: TextCells, delimiter: number): WriteCells | undefined {
  if (!canGenerate()) return undefined;
  const program = new Program();
  const loads = columns.map(({ key, field }, n) =>
    `let value${n} = row[${JSON.stringify(key)}];
    ${field?.default === undefined ? "" : `if (value${n} === undefined) value${n} = ${program.value(field.default)};`}
    if (typeof value${n} === "string") room += value${n}.length * 3;`
  );
  const cells = columns.map((column, n) =>
    `{
      const value = value${n};
      let end = ${NOT_COMMON};
      ${column.takesAnyText ? plainText(texts, program) : ""}
      if (end === ${NOT_COMMON}) end = ${program.value(column.put)}(bytes, at, value);
      if (end === ${NOT_COMMON}) {
        output.length = at;
        uncommon(${program.value(column)}, value);
        output.reserve(room);
        ({ bytes, length: at } = output);
      } else {
        written |= end - at;
        bytes[end] = ${delimiter};
        at = end + 1 | 0;
      }
    }`
  );
  return program.compile(`function writeCells(row, output, uncommon) {
    let room = ${columns.length * CELL_MARGIN}, written = 0;
    ${loads.join("\n")}
    output.reserve(room);
    let { bytes, length: at } = output;
    ${cells.join("\n")}
    output.length = at;
    return written !== 0;
  }`);
}

/** As `TextCells.put`. */
function plainText(texts: TextCells, program: Program): string {
  return `if (typeof value === "string" && value.length > 0) {
    const { length } = value;
    let i = 0, code = value.charCodeAt(0);
    if (code < 128 && ${program.value(texts.firstKinds)}[code] === ${PLAIN}) {
      do bytes[at + i++ | 0] = code;
      while (i < length && (code = value.charCodeAt(i)) < 128 && ${program.value(texts.kinds)}[code] === ${PLAIN});
    }
    if (i < length) end = ${program.value(texts)}.putRest(bytes, at, value, i);
    else if (code !== 32) end = at + length | 0;
  }`;
}
