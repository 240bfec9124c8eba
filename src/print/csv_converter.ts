// The emitter for CSV. Its bytes are those that the CSV writer gives for the row's cells.

import type { RecordCode, ValueCode } from "../fast/convert/converter.ts";
import { DELIMITER, PLAIN, SPECIAL } from "../fast/convert/span_copier.ts";
import type { Program } from "../fast/program.ts";
import { CELL_MARGIN, NOT_COMMON } from "../fast/write/csv_cell.ts";
import { putShortest } from "../fast/write/csv_number.ts";
import { PLAIN as PLAIN_CODE, TextCells } from "../fast/write/csv_text.ts";
import { mayMislead } from "../fast/write/csv_writer.ts";
import type { CsvPlan } from "../layout/plan.ts";
import { Fault } from "../spec/fault.ts";
import { SPACE } from "../text/codes.ts";
import { CellWriter } from "../write/csv/cell.ts";
import { cellOf, pathCode } from "./cells.ts";
import { QUOTE } from "./json_bytes.ts";
import { LineConverter } from "./line_converter.ts";

/** For each cell, the name of a field and then the way into it. Undefined for all of a record's fields, in order. */
export type CellPaths = readonly (readonly (string | number)[])[] | undefined;

export class CsvConverter extends LineConverter {
  protected readonly takes = { arrays: true, kept: false };
  protected readonly quote = 0;
  protected readonly nullText = "";
  readonly #plan: CsvPlan;
  readonly #cells: CellWriter;
  readonly #texts: TextCells;
  readonly #paths: CellPaths;

  /** Undefined for a delimiter that a number or a day may hold, or that is not one byte. */
  static of(plan: CsvPlan, paths: CellPaths): CsvConverter | undefined {
    const texts = new TextCells(plan, plan.delimiter!);
    return texts.allowsBare && /^[\0-~]$/.test(plan.delimiter!) ? new CsvConverter(plan, texts, paths) : undefined;
  }

  private constructor(plan: CsvPlan, texts: TextCells, paths: CellPaths) {
    const delimiter = plan.delimiter!.charCodeAt(0);
    super((code) => code === delimiter ? DELIMITER : texts.kinds[code] === PLAIN_CODE ? PLAIN : SPECIAL);
    [this.#plan, this.#cells, this.#texts, this.#paths] = [plan, new CellWriter(plan), texts, paths];
  }

  protected emit({ values, isArray }: RecordCode, program: Program): string {
    const cellAt = ([name, ...steps]: readonly (string | number)[]): ValueCode => {
      // A later file may lack a column of the first.
      const value = values.get(name as string) ?? { code: "null", meaning: "itself" };
      return { ...value, code: value.code + pathCode(steps) };
    };
    const cells = this.#paths && !isArray ? this.#paths.map(cellAt) : [...values.values()];
    const parts = cells.flatMap((cell, n) => n === 0 ? [cell] : [this.#cells.delimiter, cell]);
    return this.lineCode([...parts, { statement: `${program.value(this)}.check(${cells.length});` }, "\n"], program);
  }

  /** Leaves to the writer a line that has no text, or whose start a reader might take for something else. */
  check(cellCount: number): void {
    const { start, output } = this;
    if (output.length - start < cellCount || mayMislead(output.bytes[start]!, this.#plan)) {
      throw new Fault("read-back", "found a line that needs quotes");
    }
  }

  protected textEndCode(start: string, program: Program): string {
    const first = `${program.value(this.#texts.firstKinds)}[source.getUint8(from)] === ${PLAIN_CODE}`;
    return `if (marks <= ${DELIMITER} && size > 0 && ${first} && source.getUint8(from + size - 1 | 0) !== ${SPACE}) {
      end = marks === ${PLAIN} ? ${start} + size | 0 : ${program.value(putInQuotes)}(out, ${start}, size);
    }`;
  }

  protected putOther(value: unknown): void {
    const { output } = this;
    const cell = cellOf(value);
    if (cell === "") return;
    output.reserve((typeof cell === "string" ? cell.length * 3 : 0) + CELL_MARGIN);
    const end = typeof cell === "string"
      ? this.#texts.put(output.bytes, output.length, cell)
      : putShortest(output.bytes, output.length, cell);
    if (end === NOT_COMMON) output.appendUtf8(this.#cells.valueCell(undefined, cell, this.#cells.untypedText(cell)));
    else output.length = end;
  }
}

/** Moves a text up by one, four bytes at a time, and gives the index after its closing quote. */
function putInQuotes(words: DataView, start: number, size: number): number {
  for (let at = start + (size - 1 & ~3); at >= start; at -= 4) words.setInt32(at + 1, words.getInt32(at));
  words.setInt8(start, QUOTE);
  words.setInt8(start + size + 1, QUOTE);
  return start + size + 2;
}
