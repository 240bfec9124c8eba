// Generates a function that writes a row's cells. With a loop of its own for each column, the engine knows each
// property's place, and the processor each column's habits.

import type { Values } from "../../structure/record_type.ts";
import type { Output } from "../../write/output.ts";
import { canGenerate, Program } from "../program.ts";
import { CELL_MARGIN, NOT_COMMON } from "./csv_cell.ts";
import type { Column } from "./csv_column.ts";
import { LONG_TEXT, PLAIN, type TextCells } from "./csv_text.ts";

/** Appends a cell and a delimiter by the table path. True if the cell has any text. */
export type WriteUncommon = (column: Column, value: unknown) => boolean;

/** The same for all the cells of a row. */
export type WriteCells = (row: Values, output: Output, uncommon: WriteUncommon) => boolean;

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
        if (uncommon(${program.value(column)}, value)) written = 1;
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
    if (length < ${LONG_TEXT} && code < 128 && ${program.value(texts.firstKinds)}[code] === ${PLAIN}) {
      do bytes[at + i++ | 0] = code;
      while (i < length && (code = value.charCodeAt(i)) < 128 && ${program.value(texts.kinds)}[code] === ${PLAIN});
    }
    end = i < length || code === 32 ? ${program.value(texts)}.putRest(bytes, at, value, i) : at + length | 0;
  }`;
}
