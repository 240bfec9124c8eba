// The emitter for Arrow and Parquet. It puts the cells that `cells.ts` gives for the row.

import { Converter, MOST_INLINE_VALUES, type RecordCode } from "../fast/convert/converter.ts";
import { COPY_MARGIN, PLAIN } from "../fast/convert/span_copier.ts";
import { daysOf, decimalTextOf, LONGEST_SPAN, type Meaning, scaleOf, sizeOf } from "../fast/convert/stand_ins.ts";
import type { Program } from "../fast/program.ts";
import { POWERS_OF_TEN } from "../values/number/decimal.ts";
import type { NumberBuffer } from "./column_buffer.ts";
import { type Column, type ColumnType, MOST_PRECISION } from "./column_type.ts";
import { Gatherer } from "./gatherer.ts";

export class ColumnConverter extends Converter {
  protected readonly takes = { arrays: false, kept: false };
  readonly #columnsOf: (names: string[]) => readonly Column[];
  /** A window's rows wait here for the others that come between them. */
  #waiting: Gatherer | undefined;

  /** `columnsOf` gives the table's columns. The fields' names settle them if nothing else has. */
  constructor(columnsOf: (names: string[]) => readonly Column[]) {
    super(() => PLAIN);
    this.#columnsOf = columnsOf;
  }

  /** Of the next `count` rows, adds `length` to the gatherer, after the first `skip`. */
  moveTo(gatherer: Gatherer, count: number, skip: number, length: number): void {
    gatherer.append(this.#waiting!, this.release(count) + skip, length);
  }

  protected emit({ values }: RecordCode, program: Program): string {
    const waiting = this.#waiting ??= new Gatherer(this.#columnsOf([...values.keys()]));
    const setUp = this.spans.setUpCode(program);
    const steps = waiting.columns.map(({ name, type }, n) => {
      // A later file may lack a column of the first.
      const { code, meaning } = values.get(name) ?? { code: "null", meaning: "itself" };
      const [buffer, convert] = [program.value(waiting.buffers[n]), program.value(waiting.converts[n])];
      const put = `if (typeof value === "number") { ${this.#numberCode(meaning, type, program)} } else ${
        putCode("value")
      }`;
      return waiting.columns.length <= MOST_INLINE_VALUES
        ? `{ const buffer = ${buffer}, convert = ${convert}, value = ${code}; ${put} }`
        : `${
          program.helper(`(buffer, convert, row, value) => { ${setUp} ${put} }`)
        }(${buffer}, ${convert}, row, ${code});`;
    });
    const reserve = `const row = ${program.value(this)}.count; ${program.value(waiting)}.reserve(row + 1);`;
    return [reserve, setUp, ...steps].join("\n");
  }

  /** Code that puts what the number in `value` means in the `row` of `buffer`. */
  #numberCode(meaning: Meaning, type: ColumnType, program: Program): string {
    if (meaning === "text") return this.#spanCode(program);
    if (meaning === "day") return `buffer.putInteger(row, ${program.value(daysOf)}(value));`;
    if (meaning === "decimal") {
      const fromText = putCode(`${program.value(decimalTextOf)}(value)`);
      if (type.kind !== "decimal") return fromText;
      return `if (!${program.value(putUnits)}(buffer, row, value, ${type.precision}, ${type.scale})) ${fromText}`;
    }
    if (type.kind === "integer") return "buffer.putInteger(row, value);";
    return type.kind === "float" ? "buffer.putFloat(row, value);" : putCode("value");
  }

  #spanCode(program: Program): string {
    const room = LONGEST_SPAN + COPY_MARGIN;
    return `const { offsets, output } = buffer, to = offsets[row];
      if (to + ${room} > output.bytes.length) buffer.reserveAfter(row, ${room});
      const out = output.words;
      ${this.spans.copyCode("to", program)}
      if (marks === ${PLAIN}) { offsets[row + 1] = to + size; buffer.nulls[row] = 0; }
      else buffer.put(row, ${program.value(this.spans)}.textOf(value));`;
  }
}

function putCode(value: string): string {
  return `buffer.put(row, convert(${value}));`;
}

const BIG_POWERS = Array.from({ length: MOST_PRECISION + 1 }, (_, n) => 10n ** BigInt(n));

/** False unless the column surely holds the decimal. */
function putUnits(buffer: NumberBuffer, row: number, packed: number, precision: number, scale: number): boolean {
  const size = sizeOf(packed);
  const zeros = scale - scaleOf(packed);
  if (zeros < 0 || size >= (POWERS_OF_TEN[precision - zeros] ?? Infinity)) return false;
  const signed = packed < 0 ? -size : size;
  const units = signed * (POWERS_OF_TEN[zeros] ?? NaN);
  if (Math.abs(units) <= Number.MAX_SAFE_INTEGER) buffer.putInteger(row, units);
  else buffer.putBigInt(row, BigInt(signed) * BIG_POWERS[zeros]!);
  return true;
}
