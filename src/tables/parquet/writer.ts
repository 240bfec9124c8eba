// Parquet. hyparquet-writer writes the footer, and the columns of booleans, lists and groups. The pages of the others
// are our own: the library's work for each value would take most of a conversion's time.

import type * as Hyparquet from "hyparquet-writer";
import { Output } from "../../write/output.ts";
import type { Cell } from "../cells.ts";
import { CellBuffer } from "../column_buffer.ts";
import type { Column, ColumnType } from "../column_type.ts";
import type { Gatherer } from "../gatherer.ts";
import type { Encoded, Table, TableWriter } from "../table.ts";
import { type Chunk, ChunkEncoder } from "./chunk.ts";
import { descriptionsOf, type Element, schemaOf } from "./schema.ts";
import { snappy } from "./snappy.ts";

export type ParquetLibrary = Pick<typeof Hyparquet, "ByteWriter" | "ParquetWriter">;

/** A row group. Its chunks' offsets count from its own start. */
interface Outline {
  length: number;
  chunks: Chunk[];
}

export class ParquetWriter implements TableWriter<Outline> {
  readonly #parquet: ParquetLibrary;
  /** It gets the file's first and last bytes. */
  readonly #frame: Hyparquet.ByteWriter;
  readonly #file: Hyparquet.ParquetWriter;
  readonly #chunks = new ChunkEncoder();
  readonly #group = new Output();
  #size: number;

  constructor(parquet: ParquetLibrary, { columns }: Table) {
    this.#parquet = parquet;
    const descriptions = columns.flatMap((column) => descriptionsOf(column, ""));
    const kvMetadata = descriptions.length === 0
      ? []
      : [{ key: "descriptions", value: JSON.stringify(Object.fromEntries(descriptions)) }];
    this.#frame = new parquet.ByteWriter();
    this.#file = new parquet.ParquetWriter({ writer: this.#frame, schema: schemaOf(columns), kvMetadata });
    this.#size = this.#frame.offset;
  }

  encode({ columns, buffers, length }: Gatherer): Encoded<Outline> {
    const group = this.#group;
    group.length = 0;
    const chunks = buffers.flatMap((buffer, n) =>
      buffer instanceof CellBuffer
        ? this.#byLibrary(columns[n]!, buffer.cells.slice(0, length))
        : [this.#chunks.encode(columns[n]!, buffer, length, group)]
    );
    return { bytes: group.bytes.subarray(0, group.length), outline: { length, chunks } };
  }

  /** Has the column written as a file of its own, and takes the chunks of its leaves from there. */
  #byLibrary(column: Column, cells: Cell[]): Chunk[] {
    const writer = new this.#parquet.ByteWriter();
    const schema = schemaOf([column]).map(asStored);
    const file = new this.#parquet.ParquetWriter({ writer, schema, compressors: { SNAPPY: (bytes) => snappy(bytes) } });
    const start = writer.offset;
    const data = cells.map((cell) => withBigIntegers(cell, column.type));
    // A row group is small enough for one page in each column.
    file.write({
      columnData: [{ name: column.name, data, offsetIndex: false }],
      rowGroupSize: data.length,
      pageSize: 0,
    });
    const chunks = file.row_groups[0]!.columns.map(({ meta_data }) => moved(meta_data!, this.#group.length - start));
    this.#group.append(writer.getBytes().subarray(start));
    return chunks;
  }

  add({ bytes, outline: { length, chunks } }: Encoded<Outline>): Uint8Array[] {
    this.#file.row_groups.push({
      columns: chunks.map((chunk) => ({ file_offset: 0n, meta_data: moved(chunk, this.#size) })),
      num_rows: BigInt(length),
      total_byte_size: chunks.reduce((sum, chunk) => sum + chunk.total_uncompressed_size, 0n),
      total_compressed_size: BigInt(bytes.length),
    });
    this.#file.num_rows += BigInt(length);
    this.#size += bytes.length;
    return [this.#takeFrame(), bytes];
  }

  end(): Uint8Array[] {
    this.#file.finish();
    return [this.#takeFrame()];
  }

  #takeFrame(): Uint8Array {
    const bytes = this.#frame.getBytes().slice();
    this.#frame.index = 0;
    return bytes;
  }
}

function moved(chunk: Chunk, distance: number): Chunk {
  const { data_page_offset: data, dictionary_page_offset: dictionary } = chunk;
  return {
    ...chunk,
    data_page_offset: data + BigInt(distance),
    ...dictionary !== undefined && { dictionary_page_offset: dictionary + BigInt(distance) },
  };
}

/** Days, ticks and units are ready to store. Told what they mean, the library would convert each one again. */
function asStored(element: Element): Element {
  const { converted_type: _meaning, logical_type: _logicalMeaning, ...stored } = element;
  return element.type === "INT32" || element.type === "INT64" ? stored : element;
}

/** The library takes a 64-bit integer only as a `bigint`. */
function withBigIntegers(cell: Cell, type: ColumnType): Cell {
  if (cell === null) return null;
  if (type.kind === "integer") return BigInt(cell as number);
  if (type.kind === "list") return (cell as Cell[]).map((item) => withBigIntegers(item, type.item.type));
  if (type.kind !== "group") return cell;
  const group = cell as Record<string, Cell>;
  for (const column of type.columns) group[column.name] = withBigIntegers(group[column.name], column.type);
  return group;
}
