// Parquet, through hyparquet-writer: a row group for each call.

import type * as Hyparquet from "hyparquet-writer";
import type { Cell } from "./cells.ts";
import type { Column, ColumnType } from "./column_type.ts";
import type { Packed } from "./packed.ts";
import { snappy } from "./snappy.ts";
import type { Table, TableWriter } from "./table.ts";
import { statisticsOf } from "./statistics.ts";

export type ParquetLibrary = Pick<typeof Hyparquet, "ByteWriter" | "ParquetWriter">;

type Element = ConstructorParameters<typeof Hyparquet.ParquetWriter>[0]["schema"][number];
type ColumnData = Parameters<Hyparquet.ParquetWriter["write"]>[0]["columnData"][number];

export class ParquetWriter implements TableWriter {
  readonly #columns: readonly Column[];
  readonly #schema: Element[];
  readonly #bytes: Hyparquet.ByteWriter;
  readonly #file: Hyparquet.ParquetWriter;

  constructor(parquet: ParquetLibrary, { columns }: Table) {
    this.#columns = columns;
    this.#bytes = new parquet.ByteWriter();
    this.#schema = [{ name: "root", num_children: columns.length }, ...columns.flatMap(elementsOf)];
    const descriptions = columns.flatMap((column) => descriptionsOf(column, ""));
    const kvMetadata = descriptions.length === 0
      ? []
      : [{ key: "descriptions", value: JSON.stringify(Object.fromEntries(descriptions)) }];
    this.#file = new parquet.ParquetWriter({
      writer: this.#bytes,
      schema: this.#schema.map(asStored),
      kvMetadata,
      compressors: { SNAPPY: snappy },
    });
  }

  add(buffers: readonly Packed[], length: number): Uint8Array {
    const bounds = new Map(this.#columns.map(({ name }, n) => [name, statisticsOf(buffers[n]!)]));
    const columnData = this.#columns.map((column, n) => sourceOf(column, buffers[n]!, !!bounds.get(column.name)));
    // A row group is small enough for one page in each column.
    this.#file.write({ columnData, rowGroupSize: length, pageSize: 0 });
    for (const { meta_data: chunk } of this.#file.row_groups.at(-1)!.columns) {
      const statistics = bounds.get(chunk!.path_in_schema[0]!);
      if (statistics) chunk!.statistics = statistics;
    }
    return this.#take();
  }

  end(): Uint8Array {
    this.#file.schema = this.#schema;
    this.#file.finish();
    return this.#take();
  }

  #take(): Uint8Array {
    const bytes = this.#bytes.getBytes().slice();
    this.#bytes.index = 0;
    return bytes;
  }
}

/** Days, ticks and units are ready to store. Told what they mean, the library would convert each one again. */
function asStored(element: Element): Element {
  const { converted_type: _meaning, logical_type: _logicalMeaning, ...stored } = element;
  return element.type === "INT32" || element.type === "INT64" ? stored : element;
}

function sourceOf({ name, type }: Column, buffer: Packed, hasStatistics: boolean): ColumnData {
  if (buffer.form === "cells") {
    return { name, data: withBigIntegers(buffer.cells, type) as Cell[], statistics: !hasStatistics };
  }
  return {
    name,
    // Made as its turn comes, so that the garbage collector never has all columns' values to move.
    get data() {
      return withNulls(buffer.form === "texts" ? textsOf(buffer.bytes, buffer.offsets) : buffer.values, buffer.nulls);
    },
    encoding: "PLAIN",
    statistics: false,
  };
}

function withNulls(values: ColumnData["data"], nulls: readonly number[]): ColumnData["data"] {
  if (nulls.length === 0) return values;
  const cells = Array.isArray(values) ? values : Array.from<Cell>(values);
  for (const index of nulls) cells[index] = null;
  return cells;
}

function textsOf({ buffer }: Uint8Array, offsets: Int32Array): Uint8Array[] {
  const length = offsets.length - 1;
  const texts = new Array<Uint8Array>(length);
  for (let n = 0; n < length; n++) texts[n] = new Uint8Array(buffer, offsets[n], offsets[n + 1]! - offsets[n]!);
  return texts;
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
  return /list|group/.test(type.kind) ? cells.map((cell) => widen(cell, type)) : cells;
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
