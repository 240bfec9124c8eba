// A column's cells, packed as soon as they are read. As objects they would cost the garbage collector, or the way
// to another thread, more time than writing them does.

import { detach } from "../text/show.ts";
import { utf8Length } from "../text/window.ts";
import type { Cell } from "./cells.ts";
import { type ColumnType, INT64_DIGITS } from "./column_type.ts";

type Numbers = Float64Array | Int32Array | BigInt64Array;

/** `nulls` are indexes. `offsets` has where each text begins, and then where the last one ends. */
export type Packed =
  | { form: "numbers"; values: Numbers; nulls: number[] }
  | { form: "texts"; bytes: Uint8Array; offsets: Int32Array; nulls: number[] }
  | { form: "cells"; cells: Cell[] };

export type Pack = (cells: Cell[]) => Packed;

type In<Form> = Extract<Packed, { form: Form }>;

/** Roughly the bytes that a value takes as an object. */
const OBJECT_WEIGHT = 24;
const SAMPLE_SIZE = 40;
const ROWS_FOR_SAMPLE = 10_000;

/** With `keepsRepeats`, texts that repeat stay strings, for a dictionary to be made of. */
export function packerOf(type: ColumnType, keepsRepeats: boolean): Pack {
  switch (type.kind) {
    case "text":
      return keepsRepeats ? textPacker() : packTexts;
    case "float":
      return (cells) => packNumbers(cells, new Float64Array(cells.length));
    case "date":
      return (cells) => packNumbers(cells, new Int32Array(cells.length));
    case "boolean":
    case "list":
    case "group":
      return asCells;
    default:
      return type.kind === "decimal" && type.precision > INT64_DIGITS ? asCells : packInt64;
  }
}

function asCells(cells: Cell[]): Packed {
  return { form: "cells", cells };
}

function textPacker(): Pack {
  let [repeats, untilSample] = [true, 0];
  return (cells) => {
    if (untilSample <= 0 && cells.length >= SAMPLE_SIZE) {
      const sample = cells.slice(0, SAMPLE_SIZE) as (string | null)[];
      // A code of one or two characters has few values, even if the sample shows none twice.
      repeats = sample.every((text) => (text ?? "").length <= 2) || new Set(sample).size < SAMPLE_SIZE;
      untilSample = ROWS_FOR_SAMPLE;
    }
    untilSample -= cells.length;
    // A slice would hold on to the input that it was cut from.
    return repeats ? asCells(cells.map((text) => text && detach(text as string))) : packTexts(cells);
  };
}

function nullsIn(cells: readonly Cell[]): number[] {
  const nulls = [];
  for (let at = -1; (at = cells.indexOf(null, at + 1)) >= 0;) nulls.push(at);
  return nulls;
}

function packNumbers(cells: readonly Cell[], values: Float64Array | Int32Array): Packed {
  for (let n = 0; n < cells.length; n++) values[n] = cells[n] as number ?? 0;
  return { form: "numbers", values, nulls: nullsIn(cells) };
}

export function packInt64(cells: readonly Cell[]): Packed {
  const values = new BigInt64Array(cells.length);
  // Making a `bigint` of each number would take most of the time.
  const halves = new DataView(values.buffer);
  for (let n = 0; n < cells.length; n++) {
    const cell = cells[n];
    if (typeof cell === "bigint") values[n] = cell;
    else if (typeof cell === "number") {
      halves.setInt32(n * 8, cell | 0, true);
      halves.setInt32(n * 8 + 4, Math.floor(cell / 2 ** 32), true);
    }
  }
  return { form: "numbers", values, nulls: nullsIn(cells) };
}

/** Encodes all at once, which is several times as fast as text by text. */
function packTexts(cells: readonly Cell[]): In<"texts"> {
  const texts = cells as (string | null)[];
  const all = texts.join("");
  const bytes = new TextEncoder().encode(all);
  const offsets = new Int32Array(texts.length + 1);
  for (let n = 0; n < texts.length; n++) {
    const text = texts[n] ?? "";
    offsets[n + 1] = offsets[n]! + (bytes.length === all.length ? text.length : utf8Length(text, 0, text.length));
  }
  return { form: "texts", bytes, offsets, nulls: nullsIn(texts) };
}

/** The parts of one column as one. */
export function joinParts(parts: readonly Packed[]): Packed {
  if (parts[0]!.form === "numbers") return joinNumbers(parts as In<"numbers">[]);
  if (parts.some(({ form }) => form === "texts")) {
    return joinTexts(
      parts.map((part) => part.form === "cells" ? packTexts(part.cells) : part as In<"texts">),
    );
  }
  return { form: "cells", cells: ([] as Cell[]).concat(...(parts as In<"cells">[]).map(({ cells }) => cells)) };
}

function joinNumbers(parts: readonly In<"numbers">[]): In<"numbers"> {
  const Values = parts[0]!.values.constructor as new (length: number) => Numbers;
  const values = new Values(parts.reduce((sum, part) => sum + part.values.length, 0));
  const nulls: number[] = [];
  let at = 0;
  for (const part of parts) {
    values.set(part.values as never, at);
    for (const index of part.nulls) nulls.push(at + index);
    at += part.values.length;
  }
  return { form: "numbers", values, nulls };
}

function joinTexts(parts: readonly In<"texts">[]): In<"texts"> {
  const offsets = new Int32Array(parts.reduce((sum, part) => sum + part.offsets.length - 1, 1));
  const nulls: number[] = [];
  let at = 0;
  for (const part of parts) {
    const before = offsets[at]!;
    for (const index of part.nulls) nulls.push(at + index);
    for (let n = 1; n < part.offsets.length; n++) offsets[++at] = before + part.offsets[n]!;
  }
  return { form: "texts", bytes: joinBytes(parts.map(({ bytes }) => bytes)), offsets, nulls };
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** Roughly the bytes that it takes to write. */
export function weightOf(part: Packed): number {
  if (part.form === "numbers") return part.values.length * 8;
  if (part.form === "texts") return part.bytes.length + part.offsets.length * OBJECT_WEIGHT;
  return weightOfCell(part.cells);
}

function weightOfCell(cell: Cell): number {
  if (typeof cell === "string") return OBJECT_WEIGHT + cell.length;
  if (typeof cell !== "object" || cell === null) return OBJECT_WEIGHT;
  const items: Cell[] = Array.isArray(cell) ? cell : Object.values(cell);
  let weight = OBJECT_WEIGHT;
  for (let n = 0; n < items.length; n++) weight += weightOfCell(items[n]);
  return weight;
}
