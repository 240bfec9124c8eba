// Parquet, through hyparquet-writer: a row group for each call.

import type * as Hyparquet from "hyparquet-writer";
import { utf8Length } from "../text/window.ts";
import type { Cell } from "./cells.ts";
import type { Column, ColumnType } from "./column_type.ts";
import type { Rows, Table, TableWriter } from "./table.ts";

export type ParquetLibrary = Pick<typeof Hyparquet, "ByteWriter" | "ParquetWriter">;

type Element = ConstructorParameters<typeof Hyparquet.ParquetWriter>[0]["schema"][number];
type ColumnData = Parameters<Hyparquet.ParquetWriter["write"]>[0]["columnData"][number];

/** A column is given a dictionary if this many of its values, evenly spread, hold at most half as many kinds. */
const SAMPLE_SIZE = 1000;

export class ParquetWriter implements TableWriter {
  readonly #columns: readonly Column[];
  readonly #bytes: Hyparquet.ByteWriter;
  readonly #file: Hyparquet.ParquetWriter;

  constructor(parquet: ParquetLibrary, { columns }: Table) {
    this.#columns = columns;
    this.#bytes = new parquet.ByteWriter();
    const schema = [{ name: "root", num_children: columns.length }, ...columns.flatMap(elementsOf)];
    const descriptions = columns.flatMap((column) => descriptionsOf(column, ""));
    const kvMetadata = descriptions.length === 0
      ? []
      : [{ key: "descriptions", value: JSON.stringify(Object.fromEntries(descriptions)) }];
    this.#file = new parquet.ParquetWriter({ writer: this.#bytes, schema, kvMetadata });
  }

  add({ length, cells }: Rows): Uint8Array {
    const columnData = this.#columns.map(({ name, type }, n) => ({ name, ...dataOf(cells[n]!, type) }));
    this.#file.write({ columnData, rowGroupSize: length });
    return this.#take();
  }

  end(): Uint8Array {
    this.#file.finish();
    return this.#take();
  }

  #take(): Uint8Array {
    const bytes = this.#bytes.getBytes().slice();
    this.#bytes.index = 0;
    return bytes;
  }
}

function dataOf(cells: Cell[], type: ColumnType): Omit<ColumnData, "name"> {
  if (type.kind !== "text" || repeatsOften(cells)) return { data: withBigIntegers(cells, type) as Cell[] };
  // The least and the greatest of free text take long to find, and help no query.
  return { data: asUtf8(cells as (string | null)[]), encoding: "PLAIN", statistics: false };
}

function repeatsOften(cells: readonly Cell[]): boolean {
  const step = Math.ceil(cells.length / SAMPLE_SIZE);
  return new Set(cells.filter((_, n) => n % step === 0)).size <= SAMPLE_SIZE / 2;
}

/** Encodes ASCII all at once, which is several times as fast as text by text. */
function asUtf8(texts: readonly (string | null)[]): (Uint8Array | null)[] {
  const bytes = new TextEncoder().encode(texts.join(""));
  const isAscii = bytes.length === texts.reduce((sum, text) => sum + (text?.length ?? 0), 0);
  let at = 0;
  return texts.map((text) => {
    if (text === null) return null;
    const length = isAscii ? text.length : utf8Length(text, 0, text.length);
    return new Uint8Array(bytes.buffer, bytes.byteOffset + (at += length) - length, length);
  });
}

/** The library takes a 64-bit integer only as a `bigint`. */
function withBigIntegers(cells: Cell[], type: ColumnType): Cell {
  const widen = (cell: Cell, type: ColumnType): Cell => {
    if (cell === null) return null;
    if (type.kind === "integer") return BigInt(cell as number);
    if (type.kind === "list") return (cell as Cell[]).map((item) => widen(item, type.item.type));
    if (type.kind !== "group") return cell;
    const group = cell as Record<string, Cell>;
    for (const column of type.columns) group[column.name] = widen(group[column.name], column.type);
    return group;
  };
  return /integer|list|group/.test(type.kind) ? cells.map((cell) => widen(cell, type)) : cells;
}

function descriptionsOf({ name, type, description }: Column, outer: string): [path: string, text: string][] {
  const inner = type.kind === "list" ? type.item.type : type;
  const members = inner.kind === "group" ? inner.columns.flatMap((one) => descriptionsOf(one, `${outer}${name}.`)) : [];
  return description ? [[outer + name, description], ...members] : members;
}

function elementsOf({ name, type, nullable }: Column): Element[] {
  const own = { name, repetition_type: nullable ? "OPTIONAL" : "REQUIRED" } as const;
  if (type.kind === "group") {
    return [{ ...own, num_children: type.columns.length }, ...type.columns.flatMap(elementsOf)];
  }
  if (type.kind !== "list") return [{ ...own, ...leafOf(type) }];
  return [
    { ...own, converted_type: "LIST", num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    ...elementsOf({ ...type.item, name: "element" }),
  ];
}

function leafOf(type: ColumnType): Partial<Element> {
  switch (type.kind) {
    case "text":
      return { type: "BYTE_ARRAY", converted_type: "UTF8" };
    case "float":
      return { type: "DOUBLE" };
    case "boolean":
      return { type: "BOOLEAN" };
    case "date":
      return { type: "INT32", converted_type: "DATE" };
    case "decimal": {
      const { precision, scale } = type;
      const storage = precision <= 18
        ? { type: "INT64" } as const
        : { type: "FIXED_LEN_BYTE_ARRAY", type_length: 16 } as const;
      return { ...storage, converted_type: "DECIMAL", precision, scale };
    }
    case "time":
    case "timestamp": {
      const unit = type.digits === 6 ? "MICROS" : "NANOS";
      const isInstant = type.kind === "timestamp";
      return {
        type: "INT64",
        logical_type: { type: isInstant ? "TIMESTAMP" : "TIME", isAdjustedToUTC: isInstant, unit },
      };
    }
    default:
      return { type: "INT64" };
  }
}
