// What converting to JSON and to CSV share: each record is a line, of fixed pieces with values between them.

import { Converter, MOST_INLINE_VALUES, type ValueCode } from "../fast/convert/converter.ts";
import { putDay, putDecimal, putInteger, putNumber } from "../fast/convert/digits.ts";
import { decimalTextOf, LONGEST_SPAN, type Meaning } from "../fast/convert/stand_ins.ts";
import type { Program } from "../fast/program.ts";
import { CELL_MARGIN, NOT_COMMON } from "../fast/write/csv_cell.ts";
import { Output } from "../write/output.ts";
import { fixedCode, fixedText, putFixed } from "./fixed_text.ts";

export abstract class LineConverter extends Converter {
  readonly output: Output = new Output();
  /** The most that a line takes, but for the values that go through `putOther`. */
  #room = 0;
  /** By row, and one more for the next. */
  #starts = new Int32Array(1024);
  readonly #merged = new Output();

  /** Adds any value that a row may hold. */
  protected abstract putOther(value: unknown): void;
  /** Code that follows `copyCode`, and sets `end` if the text that begins at `start` can stay. */
  protected abstract textEndCode(start: string, program: Program): string;
  protected abstract readonly nullText: string;
  /** The code that goes around a text, a day and a decimal, or 0 for none. */
  protected abstract readonly quote: number;

  /** A batch's bytes, which are valid until the next call. `print` is for the rows that were not converted. */
  bytesOf(rows: unknown[], print: (rows: unknown[]) => Uint8Array): Uint8Array {
    const runs = this.runsIn(rows);
    this.#merged.length = 0;
    for (const [from, to, isConverted] of runs) {
      const bytes = isConverted ? this.#take(to - from) : print(rows.slice(from, to));
      if (runs.length === 1) return bytes;
      this.#merged.append(bytes);
    }
    return this.#merged.bytes.subarray(0, this.#merged.length);
  }

  #take(length: number): Uint8Array {
    const first = this.release(length);
    return this.output.bytes.subarray(this.#starts[first], this.#starts[first + length]);
  }

  /** Code for a line. A string in `parts` is written as it is, and a `statement` runs in its turn. */
  protected lineCode(parts: readonly (string | ValueCode | { statement: string })[], program: Program): string {
    const [self, words] = [program.value(this), `${program.value(this.output)}.words`];
    const setUp = `let out = ${words}; ${this.spans.setUpCode(program)}`;
    const isInline = parts.length <= MOST_INLINE_VALUES * 2;
    let room = 0;
    const steps = parts.map((part) => {
      if (typeof part === "string") {
        const text = fixedText(part);
        room += text.length + CELL_MARGIN;
        if (isInline || text.words.length === 1) return fixedCode(text, isInline ? "out" : words, "to");
        return `to = ${program.value(putFixed)}(${words}, to, ${program.value(text)});`;
      }
      if ("statement" in part) return this.#outOfLine(part.statement, program);
      room += LONGEST_SPAN + CELL_MARGIN;
      const code = this.#valueCode(part.meaning, program);
      if (isInline) return `{ const value = ${part.code}; ${code} }`;
      return `to = ${program.helper(`(value, to) => { ${setUp} ${code} return to; }`)}(${part.code}, to);`;
    });
    return `let to = ${self}.begin(${room}) | 0; ${setUp} ${steps.join("\n")} ${self}.end(to);`;
  }

  /** Code that writes `value` at `to`, and moves that on. */
  #valueCode(meaning: Meaning, program: Program): string {
    return `let end = ${NOT_COMMON};
      if (typeof value === "number") { ${this.#numberCode(meaning, program)} }
      if (end !== ${NOT_COMMON}) to = end;
      else if (value === null) { ${fixedCode(fixedText(this.nullText), "out", "to")} }
      else ${this.#outOfLine(`${program.value(this)}.other(value, "${meaning}");`, program)}`;
  }

  /** Code that writes what the number in `value` means, and sets `end` if that is all it takes. */
  #numberCode(meaning: Meaning, program: Program): string {
    if (meaning === "integer") return `end = ${program.value(putInteger)}(out, to, value);`;
    if (meaning === "itself") return `end = ${program.value(putNumber)}(out, to, value);`;
    const { quote } = this;
    const start = quote ? "to + 1" : "to";
    const put = meaning === "text"
      ? `${this.spans.copyCode(start, program)} ${this.textEndCode(start, program)}`
      : `end = ${program.value(meaning === "day" ? putDay : putDecimal)}(out, ${start} | 0, value);`;
    const enclose = `out.setInt8(to, ${quote}); out.setInt8(end, ${quote}); end = end + 1 | 0;`;
    return quote ? `${put} if (end !== ${NOT_COMMON}) { ${enclose} }` : put;
  }

  /** Around a statement that uses the output itself, and may move it. */
  #outOfLine(statement: string, program: Program): string {
    const output = program.value(this.output);
    return `{ ${output}.length = to; ${statement} ({ words: out, length: to } = ${output}); }`;
  }

  /** Gives where the line begins. */
  begin(room: number): number {
    this.output.length = this.start;
    this.output.reserve(this.#room = room);
    return this.output.length;
  }

  protected get start(): number {
    return this.#starts[this.count]!;
  }

  end(at: number): void {
    if (this.count + 1 === this.#starts.length) {
      const grown = new Int32Array(this.#starts.length * 2);
      grown.set(this.#starts);
      this.#starts = grown;
    }
    this.#starts[this.count + 1] = at;
  }

  /** Adds a value the long way. */
  other(value: unknown, meaning: Meaning): void {
    if (typeof value === "number" && meaning === "text") value = this.spans.textOf(value);
    else if (typeof value === "number" && meaning === "decimal") value = decimalTextOf(value);
    this.putOther(value);
    this.output.reserve(this.#room);
  }
}
