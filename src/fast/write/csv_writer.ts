// Writes the rows of CSV that need no preparing, cell by cell.

import type { CsvPlan } from "../../layout/plan.ts";
import { recentOf } from "../../layout/recent.ts";
import { asFault } from "../../spec/fault.ts";
import { hasRules } from "../../structure/checker.ts";
import { isFlat, type Slot, type Values } from "../../structure/record_type.ts";
import type { Field } from "../../values/field.ts";
import type { CsvEncoder } from "../../write/csv/encoder.ts";
import type { FastWriter } from "../../write/encoder.ts";
import type { Output } from "../../write/output.ts";
import { given, isRow } from "../../write/prepare.ts";
import { MOST_INLINE } from "../read/record_code.ts";
import { CELL_MARGIN, NOT_COMMON } from "./csv_cell.ts";
import { type Column, columnOf } from "./csv_column.ts";
import { compileCells, type WriteCells, type WriteUncommon } from "./csv_row_code.ts";
import { TextCells } from "./csv_text.ts";

/** Fewer rows take less time than compiling does. */
const WORTH_GENERATING = 100;
/** With more columns that are all written alike, one loop is as fast, and starts sooner. */
const MOST_INLINE_UNTYPED = 12;
/** By the columns' keys. They are kept with the layout, so that a second file starts warm. */
const functions = new WeakMap<CsvPlan, Map<string, WriteCells | undefined>>();

export function fastCsvWriter(encoder: CsvEncoder): FastWriter {
  const { plan: { quote, types, strict }, encoding, cells: { delimiter }, eol } = encoder;
  const slots = plainSlots(encoder);
  const keepsAscii = !encoding.ebcdic && encoding.kind !== "utf-16" && encoding.name !== "iso-2022-jp";
  const needsLook = strict || encoder.lineCheck.isNeeded;
  const suits = quote && keepsAscii && !needsLook && (slots || types.length === 0);
  return suits && delimiter.length === 1 && /^[\0-~]+$/.test(delimiter + eol)
    ? new RowWriter(encoder, slots)
    : { row: () => false };
}

class RowWriter implements FastWriter {
  readonly #encoder: CsvEncoder;
  readonly #output: Output;
  readonly #texts: TextCells;
  readonly #delimiter: number;
  readonly #isTyped: boolean;
  /** Without fields: the header. Without that too, rows are arrays. */
  readonly #names: readonly string[] | undefined;
  /** Empty for arrays. */
  readonly #columns: readonly Column[];
  readonly #untyped: Column;
  /** `length` is the number of cells that it writes. */
  #generated: { writeCells: WriteCells; length: number } | undefined;
  readonly #values: unknown[] = [];
  #known: ReadonlySet<string> | undefined;
  #rowCount = 0;

  constructor(encoder: CsvEncoder, slots: readonly Slot[] | undefined) {
    const { plan, cells: { delimiter } } = this.#encoder = encoder;
    this.#output = encoder.output;
    const texts = this.#texts = new TextCells(plan, delimiter);
    this.#delimiter = delimiter.charCodeAt(0);
    this.#isTyped = !!slots;
    this.#names = slots ? undefined : encoder.columns?.names;
    this.#untyped = columnOf(0, undefined, plan, texts);
    this.#columns = slots?.map(({ name, field }) => columnOf(name, field, plan, texts)) ??
      this.#names?.map((key) => ({ ...this.#untyped, key })) ?? [];
  }

  row(row: unknown): boolean {
    const output = this.#output;
    const start = output.length;
    try {
      if (this.#cells(row) && !mayMislead(output.bytes[start]!, this.#encoder.plan)) {
        this.#endLine();
        return true;
      }
    } catch (caught) {
      asFault(caught);
    }
    output.length = start;
    return false;
  }

  /** Appends each cell with a delimiter. False for a row that is blank, or does not fit. Throws a Fault. */
  #cells(row: unknown): boolean {
    const names = this.#names;
    const isList = !this.#isTyped && !names;
    if (isList ? !Array.isArray(row) : !isRow(row)) return false;
    const length = isList ? (row as unknown[]).length : this.#columns.length;
    if (++this.#rowCount === WORTH_GENERATING) this.#generate(length);
    const generated = this.#generated;
    if (generated?.length === length && (!names || hasKeys(row as Values, names))) {
      return generated.writeCells(row as Values, this.#output, this.#uncommon);
    }
    const values = isList ? row as unknown[] : this.#valuesOf(row as Values);
    return !!values && this.#writeCells(values);
  }

  /** In the order of the cells. Undefined for a row with a key that the header lacks. */
  #valuesOf(row: Values): unknown[] | undefined {
    const names = this.#names;
    if (!names) return this.#columns.map(({ key, field }) => orDefault(row[key], field!));
    if (hasKeys(row, names, this.#values)) return this.#values;
    const known = this.#known ??= new Set(names);
    for (const key in row) if (!known.has(key)) return undefined;
    return names.map((name) => given(row, name));
  }

  /** As the generated `WriteCells`. */
  #writeCells(values: readonly unknown[]): boolean {
    const output = this.#output;
    // Asking for all the lengths first also has the processor fetch the texts side by side.
    let room = values.length * CELL_MARGIN;
    for (let n = 0; n < values.length; n++) {
      const value = values[n];
      if (typeof value === "string") room += value.length * 3;
    }
    output.reserve(room);
    let { bytes, length: at } = output;
    let hasText = false;
    for (let n = 0; n < values.length; n++) {
      const value = values[n];
      const column = this.#isTyped ? this.#columns[n]! : this.#untyped;
      const isText = typeof value === "string" && value.length > 0 && column.takesAnyText;
      const end = isText ? this.#texts.put(bytes, at, value) : column.put(bytes, at, value);
      if (end === NOT_COMMON) {
        output.length = at;
        hasText = this.#uncommon(column, value) || hasText;
        output.reserve(room);
        ({ bytes, length: at } = output);
      } else {
        hasText ||= end > at;
        bytes[end] = this.#delimiter;
        at = end + 1;
      }
    }
    output.length = at;
    return hasText;
  }

  #generate(length: number): void {
    const { plan, options, cells: { delimiter } } = this.#encoder;
    if (options.jit === false || length > (this.#isTyped ? MOST_INLINE : MOST_INLINE_UNTYPED)) return;
    const columns = Array.from({ length }, (_, key) => this.#columns[key] ?? { ...this.#untyped, key });
    const variant = [delimiter, columns.map(({ key }) => key)];
    const writeCells = recentOf(functions, plan, variant, () => compileCells(columns, this.#texts, this.#delimiter));
    this.#generated = writeCells && { writeCells, length };
  }

  readonly #uncommon: WriteUncommon = ({ field }, value) => {
    const { cells } = this.#encoder;
    const text = field ? cells.textOf(field, value) : cells.untypedText(value);
    this.#encoder.append(cells.valueCell(field, value, text) + cells.delimiter);
    return text !== "";
  };

  /** In place of the last delimiter. */
  #endLine(): void {
    const output = this.#output;
    const { eol } = this.#encoder;
    output.length--;
    output.reserve(eol.length);
    for (let i = 0; i < eol.length; i++) output.bytes[output.length++] = eol.charCodeAt(i);
  }
}

/** A comment, a byte-order mark or `\.` may begin with this byte. */
export function mayMislead(byte: number, { comment }: CsvPlan): boolean {
  if (byte === 0xef || byte === 0x84 || byte === 0x5c) return true;
  return comment !== undefined && (byte >= 0x80 || byte === comment.charCodeAt(0));
}

function orDefault(value: unknown, field: Field): unknown {
  return value === undefined ? field.default : value;
}

/** Whether the row has just these keys, in this order. It fills `values` too, which `for…in` finds without a search. */
function hasKeys(row: Values, names: readonly string[], values?: unknown[]): boolean {
  let count = 0;
  for (const key in row) {
    if (key !== names[count] || !Object.prototype.hasOwnProperty.call(row, key)) return false;
    if (values) values[count] = row[key];
    count++;
  }
  return count === names.length;
}

/** The slots in the order of their cells, if the rows need no preparing and each cell has a value of its own. */
function plainSlots(encoder: CsvEncoder): readonly Slot[] | undefined {
  const { plan: { types: [type], tagged }, columns } = encoder;
  const needsCare = ({ encode, decode, name, field }: Slot) =>
    encode || decode || name in Object.prototype || encoder.mayBeInDoubt(field!);
  if (!type || tagged || hasRules(encoder.plan) || !isFlat(type) || type.slots.some(needsCare)) return undefined;
  const cellOf = (slot: Slot) => columns?.cellsByType[0]?.[slot.start] ?? slot.start;
  const slots = type.slots.toSorted((a, b) => cellOf(a) - cellOf(b));
  const fillsRow = slots.length === (columns?.names.length ?? type.length);
  return fillsRow && slots.every((slot, cell) => cellOf(slot) === cell) ? slots : undefined;
}
