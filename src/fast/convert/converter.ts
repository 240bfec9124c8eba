// The fast path of a conversion: from a field's bytes to an output, with no row and no string in between.
//
// It is the readers' generated loop, with every check of theirs. Values come out of it as stand-ins, or from their
// codecs, and a subclass emits the code that puts them in its output. The queue gets the converter itself in place of
// each such row. Any other record is read as usual, and so lies between them in its batch.

import type { Plan } from "../../layout/plan.ts";
import type { Line } from "../../read/fixed/line.ts";
import type { CsvReading, FastLoop, FastReading, FixedReading, LoopParts, Reading } from "../../read/parts.ts";
import type { Selection } from "../../read/selection.ts";
import { KEPT, type Shape, type Values } from "../../structure/record_type.ts";
import { canGenerate, type Program } from "../program.ts";
import { csvArrayLoop, csvLoop } from "../read/csv_loop.ts";
import { fixedLoop } from "../read/fixed_loop.ts";
import { fastReading } from "../read/mod.ts";
import { canCompile, type Conversion } from "../read/record_code.ts";
import { SpanCopier } from "./span_copier.ts";
import { type Meaning, meaningOf, STAND_INS } from "./stand_ins.ts";

/** Past so many values, each is put by a call. Engines take long to optimize a large function, or never do. */
export const MOST_INLINE_VALUES = 16;

/** The value of a field, a group or an array, as code. */
export interface ValueCode {
  readonly code: string;
  readonly meaning: Meaning;
}

/** What an emitter is told of the records. */
export interface RecordCode {
  readonly shape: Shape;
  /** By name, in the order of the layout, of `select` or of the header. */
  readonly values: ReadonlyMap<string, ValueCode>;
  /** A row would be an array of the values. */
  readonly isArray: boolean;
  /** An expression for the record's `$kept` or undefined, in a layout that has them. */
  readonly kept: string | undefined;
}

interface RowForm {
  readonly isArray: boolean;
  /** Where a header alone names the fields: by slot, its cell. Slots list the names that are whole numbers first. */
  readonly cells?: readonly number[] | undefined;
}

/** Rows of a batch that follow each other. */
export type Run = [from: number, to: number, isConverted: boolean];

export abstract class Converter {
  /** Rows in the output, of which `release` has given the first `#given`. */
  count = 0;
  protected readonly spans: SpanCopier;
  readonly #functions: Conversion["functions"] = new WeakMap();
  #given = 0;
  #keptOf: ((line: Line) => unknown) | undefined;

  constructor(markOf: ConstructorParameters<typeof SpanCopier>[0]) {
    this.spans = new SpanCopier(markOf);
  }

  /** Statements that add one record to the output. After a Fault they must have changed nothing that counts. */
  protected abstract emit(record: RecordCode, program: Program): string;

  /** Whether the output has a use for rows that are arrays, and for `$kept`. */
  protected abstract readonly takes: { readonly arrays: boolean; readonly kept: boolean };

  /** The fast paths for one decoder. What an earlier one has left in the output is dropped. */
  fastPaths(plan: Plan): FastReading | undefined {
    this.count = this.#given = 0;
    const usual = fastReading(plan);
    if (!usual || !canGenerate()) return usual;
    const csvLoopOf = (isArray: boolean): typeof csvLoop => (reading, selection, row, width) => {
      const cells = plan.types.length === 0 && !reading.options.select ? row.cellsByType?.[0] : undefined;
      const make = (reading: CsvReading) => csvLoop(reading, selection, row, width);
      return this.#loop(reading, selection, { isArray, cells }, make) ?? make(reading);
    };
    return {
      ...usual,
      csvLoop: csvLoopOf(false),
      csvArrayLoop: (reading, row) => csvArrayLoop(reading, row, this.takes.arrays ? csvLoopOf(true) : csvLoop),
      fixedLoop: (reading, selection, parts) => {
        this.#keptOf = this.takes.kept ? keptFinder(selection, parts) : undefined;
        const make = (reading: FixedReading) => fixedLoop(reading, selection, { ...parts, keeper: undefined });
        return this.#loop(reading, selection, { isArray: false }, make) ?? fixedLoop(reading, selection, parts);
      },
    };
  }

  #loop<Some extends Reading>(
    reading: Some,
    { shape, direct }: Selection,
    form: RowForm,
    make: (reading: Some) => FastLoop | undefined,
  ): FastLoop | undefined {
    if (!direct || reading.options.jit === false || !canCompile(shape) || shape.slots.length === 0) return undefined;
    const loop = make({ ...reading, conversion: this.#conversion(shape, form) });
    return loop && ((from, until) => {
      this.spans.watch(reading.cursor.window);
      return loop(from, until);
    });
  }

  #conversion(shape: Shape, { isArray, cells }: RowForm): Conversion {
    const meanings = shape.slots.map(meaningOf);
    return {
      functions: this.#functions,
      standIns: new Map(meanings.flatMap((is, n) => STAND_INS[is] ? [[shape.slots[n]!.field!, STAND_INS[is]]] : [])),
      code: (codes, program) => {
        const order = [...shape.slots.keys()].sort((a, b) => cells ? cells[a]! - cells[b]! : 0);
        const values = new Map(order.map((n) => [shape.slots[n]!.name, { code: codes[n]!, meaning: meanings[n]! }]));
        const kept = this.#keptOf && `${program.value((line: Line) => this.#keptOf!(line))}(raw.movedTo(start))`;
        const self = program.value(this);
        return [`${this.emit({ shape, values, isArray, kept }, program)} ${self}.count++;`, self];
      },
    };
  }

  /** A batch's rows, cut where converted ones begin and end. */
  runsIn(rows: readonly unknown[]): Run[] {
    const runs: Run[] = [];
    for (let from = 0; from < rows.length;) {
      const isConverted = rows[from] === this;
      runs.push([from, from = endOfRun(rows, from, this, isConverted), isConverted]);
    }
    return runs;
  }

  /** Gives the index of the next `length` rows in the output. They stay there until the decoder goes on. */
  protected release(length: number): number {
    const first = this.#given;
    if ((this.#given += length) === this.count) this.count = this.#given = 0;
    return first;
  }
}

function endOfRun(rows: readonly unknown[], at: number, converter: Converter, isConverted: boolean): number {
  while (at < rows.length && (rows[at] === converter) === isConverted) at++;
  return at;
}

function keptFinder({ type }: Selection, { keeper }: LoopParts): ((line: Line) => unknown) | undefined {
  const record: Values = {};
  return keeper && ((line) => {
    record[KEPT] = undefined;
    keeper.keep(type, line, record);
    return record[KEPT];
  });
}
