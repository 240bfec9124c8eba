// Writes the rows of CSV that need no preparing, cell by cell.

import { asFault } from "../../spec/errors.ts";
import { hasRules } from "../../structure/checker.ts";
import { isFlat, type Slot, type Values } from "../../structure/record_type.ts";
import type { Field } from "../../values/field.ts";
import { EXACT_DIGITS, smallUnits } from "../../values/number/decimal.ts";
import { ISO_DAY } from "../../values/time/pattern.ts";
import type { CsvEncoder } from "../../write/csv/encoder.ts";
import type { FastWriter } from "../../write/encoder.ts";
import type { Output } from "../../write/output.ts";
import { isRow } from "../../write/prepare.ts";
import { isFastField } from "../keys.ts";
import { CELL_MARGIN, NOT_COMMON, putExact, putIsoDay, putShortest, putUnits, TextCells } from "./csv_cell.ts";

/** Which of a column's values are common. */
const [NONE, UNTYPED, TEXT, SCALED, FLOAT, EXACT, DAY] = [0, 1, 2, 3, 4, 5, 6];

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
  readonly #slots: readonly Slot[] | undefined;
  readonly #names: readonly string[] | undefined;
  readonly #texts: TextCells;
  readonly #delimiter: number;
  readonly #kinds: number[];
  readonly #untypedKind: number;
  /** An empty cell is written as nothing. */
  readonly #emptyIsBare: boolean;
  #isBlank = true;

  constructor(encoder: CsvEncoder, slots: readonly Slot[] | undefined) {
    const { plan, cells: { delimiter } } = this.#encoder = encoder;
    this.#output = encoder.output;
    this.#slots = slots;
    this.#names = encoder.columns?.names;
    this.#texts = new TextCells(plan, delimiter);
    this.#delimiter = delimiter.charCodeAt(0);
    const isPlain = !plan.quoteAll && !/[-.\d]/.test(delimiter + plan.quote + plan.escape + encoder.eol);
    this.#kinds = slots?.map(({ field }) => isPlain ? kindOf(field!) : NONE) ?? [];
    this.#untypedKind = isPlain ? UNTYPED : NONE;
    this.#emptyIsBare = plan.quotedNulls && !plan.escapeSequences && !plan.mergeDelimiters;
  }

  row(row: unknown): boolean {
    const output = this.#output;
    const start = output.length;
    this.#isBlank = true;
    try {
      const isWhole = this.#slots ? this.#typed(row) : this.#names ? this.#keyed(row) : this.#listed(row);
      if (isWhole && !this.#isBlank && !this.#mayMislead(output.bytes[start]!)) {
        this.#endLine();
        return true;
      }
    } catch (caught) {
      asFault(caught);
    }
    output.length = start;
    return false;
  }

  /** A comment or a byte-order mark may begin with this byte. */
  #mayMislead(byte: number): boolean {
    const { comment } = this.#encoder.plan;
    if (byte === 0xef || byte === 0x84) return true;
    return comment !== undefined && (byte >= 0x80 || byte === comment.charCodeAt(0));
  }

  #typed(row: unknown): boolean {
    if (!isRow(row)) return false;
    const slots = this.#slots!;
    for (let n = 0; n < slots.length; n++) {
      const { name, field } = slots[n]!;
      const value = row[name];
      this.#cell(this.#kinds[n]!, field, value === undefined ? field!.default : value);
    }
    return true;
  }

  /** Only a row with just the header's keys, in their order. */
  #keyed(row: unknown): boolean {
    if (!isRow(row)) return false;
    const names = this.#names!;
    const output = this.#output;
    const isPlain = this.#untypedKind === UNTYPED;
    let count = 0;
    for (const key in row) {
      if (key !== names[count++] || !Object.prototype.hasOwnProperty.call(row, key)) return false;
      const value = (row as Values)[key];
      const { bytes, length: at } = output;
      // Plain text, the commonest cell of all, is worth a way of its own.
      const fits = isPlain && typeof value === "string" && value !== "" &&
        at + value.length * 3 + CELL_MARGIN <= bytes.length;
      const end = fits ? this.#texts.put(bytes, at, value) : NOT_COMMON;
      if (end === NOT_COMMON) this.#cell(this.#untypedKind, undefined, value);
      else {
        bytes[end] = this.#delimiter;
        output.length = end + 1;
        this.#isBlank = false;
      }
    }
    return count === names.length;
  }

  #listed(row: unknown): boolean {
    if (!Array.isArray(row)) return false;
    for (let n = 0; n < row.length; n++) this.#cell(this.#untypedKind, undefined, row[n]);
    return true;
  }

  /** Appends a cell and a delimiter. Throws a Fault. */
  #cell(kind: number, field: Field | undefined, value: unknown): void {
    const output = this.#output;
    const at = output.length;
    const room = CELL_MARGIN + (typeof value === "string" ? value.length * 3 : 0);
    if (at + room > output.bytes.length) output.reserve(room);
    const { bytes } = output;
    const end = kind === UNTYPED && typeof value === "string" && value !== ""
      ? this.#texts.put(bytes, at, value)
      : this.#put(bytes, at, kind, field, value);
    if (end === NOT_COMMON) return this.#uncommonCell(field, value);
    if (end > at) this.#isBlank = false;
    bytes[end] = this.#delimiter;
    output.length = end + 1;
  }

  #put(bytes: Uint8Array, at: number, kind: number, field: Field | undefined, value: unknown): number {
    if (typeof value === "string" && value !== "") {
      if (kind === TEXT && (!field!.values || field!.values.has(value))) return this.#texts.put(bytes, at, value);
      if (kind === DAY) return putIsoDay(bytes, at, value);
      if (kind === EXACT && value.length < 100) return putExact(bytes, at, value);
    } else if (typeof value === "number") {
      if (kind === UNTYPED || kind === FLOAT || kind === EXACT) return putShortest(bytes, at, value);
    } else {
      const isNull = value === null || value === undefined;
      const fits = value === "" ? kind === TEXT && !field!.optional && !field!.values : isNull && field?.optional;
      const isEmpty = kind === UNTYPED ? isNull || value === "" : kind !== NONE && fits;
      return isEmpty && this.#emptyIsBare ? at : NOT_COMMON;
    }
    if (kind !== SCALED) return NOT_COMMON;
    const scale = field!.decimals ?? 0;
    return putUnits(bytes, at, smallUnits(field!, value, scale), scale);
  }

  #uncommonCell(field: Field | undefined, value: unknown): void {
    const { cells } = this.#encoder;
    const text = field ? cells.textOf(field, value) : cells.untypedText(value);
    if (text !== "") this.#isBlank = false;
    this.#encoder.append(cells.valueCell(field, value, text) + cells.delimiter);
  }

  /** In place of the last delimiter. */
  #endLine(): void {
    const output = this.#output;
    const { eol } = this.#encoder;
    output.length--;
    output.reserve(eol.length);
    for (let i = 0; i < eol.length; i++) output.bytes[output.length++] = eol.charCodeAt(i);
  }
}

function kindOf(field: Field): number {
  const { type, decimals } = field;
  if (!isFastField(field, "write") || field.nulls.length > 0 || field.formulaText) return NONE;
  if (type === "string") return TEXT;
  if (type === "date") return field.dayLayout === ISO_DAY ? DAY : NONE;
  const hasStyle = field.decimalMark === "," || field.groupMark || field.picture || field.sign ||
    field.impliedDecimals !== undefined;
  if (hasStyle || (type !== "int" && type !== "float" && type !== "decimal")) return NONE;
  if (decimals !== undefined || type === "int") return (decimals ?? 0) < EXACT_DIGITS ? SCALED : NONE;
  return type === "float" ? FLOAT : EXACT;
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
