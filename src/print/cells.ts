// A record's values as the cells of a row.

import { canGenerate, Program } from "../fast/program.ts";
import { valueAt } from "../structure/record_type.ts";

/** A finite number stays one, since it is written faster so. */
export type TextCell = string | number;

/** The way to a value in a record, or a text that every row has there. */
export type CellSource = readonly (string | number)[] | string;

/** Gives a new array each time: storing new values in an old one costs the garbage collector more. */
type CellsOf = (record: unknown) => TextCell[];

/** Past this many, engines do not optimize generated code. */
const MOST_CELLS = 500;

export function cellOf(value: unknown): TextCell {
  if (typeof value === "string" || Number.isFinite(value)) return value as TextCell;
  if (value instanceof Date) return value.toISOString();
  // A later file may lack a column with a name such as `constructor`, which every object inherits.
  return typeof value === "function" || value === Object.prototype ? "" : String(value ?? "");
}

export function cellMaker(sources: readonly CellSource[]): CellsOf {
  return compiled(sources) ??
    ((record) => sources.map((source) => typeof source === "string" ? source : cellOf(valueAt(record, source))));
}

export function pathCode(steps: readonly (string | number)[]): string {
  return steps.map((step) => `?.[${JSON.stringify(step)}]`).join("");
}

function compiled(sources: readonly CellSource[]): CellsOf | undefined {
  if (sources.length > MOST_CELLS || !canGenerate()) return undefined;
  const program = new Program();
  const cells = sources.map((source) => {
    if (typeof source === "string") return program.value(source);
    return `typeof (value = record${pathCode(source)}) === "string" || Number.isFinite(value) ? value : ${
      program.value(cellOf)
    }(value)`;
  });
  return program.compile(`function cellsOf(record) { let value; return [${cells.join(",\n")}]; }`);
}
