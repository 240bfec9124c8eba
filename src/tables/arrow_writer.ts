// Arrow's IPC formats, through flechette. That library encodes whole tables, so each batch is encoded as a table of
// its own, and its message is cut out.

import type * as Flechette from "@uwdata/flechette";
import { CellBuffer, type ColumnBuffer, type NumberBuffer, TextBuffer } from "./column_buffer.ts";
import type { Column, ColumnType } from "./column_type.ts";
import type { Gatherer } from "./gatherer.ts";
import type { Encoded, Table, TableWriter } from "./table.ts";

export type ArrowLibrary = typeof Flechette;
export type ArrowFormat = "stream" | "file";

type ArrowBatch = Flechette.Batch<unknown>;

/** A column of a batch, with the sizes of its buffers in their place. */
interface Outline {
  length: number;
  nullCount: number;
  sizes: (number | undefined)[];
  children: Outline[] | undefined;
}

const END_MARK_SIZE = 8;

export class ArrowWriter implements TableWriter<Outline[]> {
  readonly #columns: readonly Column[];
  readonly #arrow: ArrowLibrary;
  readonly #format: ArrowFormat;
  readonly #schema: Flechette.Schema;
  readonly #storedTypes: Flechette.DataType[];
  /** Where the schema ends, and a batch would begin. */
  readonly #headSize: number;
  /** For a file's footer: each batch's columns. */
  readonly #outlines: Outline[][] = [];
  #nothing = new ArrayBuffer(0);
  /** A stream that stops after a message looks whole, so a message's last byte waits for what follows it. */
  #withheld: Uint8Array;
  #size: number;

  constructor(arrow: ArrowLibrary, { columns }: Table, format: ArrowFormat) {
    [this.#arrow, this.#columns, this.#format] = [arrow, columns, format];
    this.#schema = { fields: columns.map((column) => this.#fieldOf(column, false)) };
    this.#storedTypes = columns.map((column) => this.#fieldOf(column, true).type);
    this.#headSize = this.#encode([], "stream")!.length - END_MARK_SIZE;
    const magicSize = format === "file" ? 8 : 0;
    this.#withheld = this.#encode([], format)!.subarray(0, this.#size = magicSize + this.#headSize);
  }

  encode({ buffers, length }: Gatherer): Encoded<Outline[]> {
    const batches = buffers.map((buffer, n) => this.#batchOf(buffer, length, n));
    const bytes = this.#encode([batches], "stream")!.subarray(this.#headSize, -END_MARK_SIZE);
    return { bytes, outline: batches.map(outlineOf) };
  }

  add({ bytes, outline }: Encoded<Outline[]>): Uint8Array[] {
    if (this.#format === "file") this.#outlines.push(outline);
    this.#size += bytes.length;
    const before = this.#withheld;
    this.#withheld = bytes.slice(-1);
    return [before, bytes.subarray(0, -1)];
  }

  /** The footer says where each batch is. Encoding their outlines finds that, and all before it is dropped. */
  end(): Uint8Array[] {
    const kept = [this.#withheld];
    let position = 0;
    const write = (bytes: Uint8Array) => {
      if (position + bytes.length > this.#size) kept.push(bytes.slice(Math.max(this.#size - position, 0)));
      position += bytes.length;
    };
    const sink = { write, pad: (count: number) => write(new Uint8Array(count)), finish: () => null };
    const hollowed = (columns: Outline[]) =>
      columns.map((column, n) => this.#hollowBatch(column, this.#storedTypes[n]!));
    if (this.#format === "file") this.#encode(this.#outlines.map(hollowed), "file", sink);
    else kept.push(this.#encode([], "stream")!.subarray(this.#headSize));
    return kept;
  }

  #batchOf(buffer: ColumnBuffer, length: number, column: number): ArrowBatch {
    const type = this.#storedTypes[column]!;
    if (buffer instanceof CellBuffer) return this.#arrow.columnFromArray(buffer.cells.slice(0, length), type).data[0]!;
    const nulls = buffer.nulls.subarray(0, length);
    const validity = new Uint8Array(nulls.includes(1) ? Math.ceil(length / 8) : 0).fill(0xff);
    let nullCount = 0;
    for (let row = -1; (row = nulls.indexOf(1, row + 1)) >= 0; nullCount++) validity[row >> 3]! &= ~(1 << (row & 7));
    const data = buffer instanceof TextBuffer
      ? {
        values: buffer.output.bytes.subarray(0, buffer.offsets[length]),
        offsets: buffer.offsets.subarray(0, length + 1),
      }
      : { values: wordsOf(buffer, length, this.#columns[column]!.type.kind === "decimal") };
    return new this.#arrow.Batch({ length, nullCount, type, validity, ...data } as never);
  }

  #encode(batches: readonly ArrowBatch[][], format: ArrowFormat, sink?: object): Uint8Array | null {
    const { Column, Table, tableToIPC } = this.#arrow;
    const columns = this.#storedTypes.map((type, n) => new Column(batches.map((batch) => batch[n]!), type));
    return tableToIPC(new Table(this.#schema, columns), { format, ...sink && { sink: sink as never } });
  }

  /** Its buffers have the right sizes, and hold nothing. */
  #hollowBatch({ length, nullCount, sizes, children }: Outline, type: Flechette.DataType): ArrowBatch {
    const [validity, values, offsets] = sizes.map((size) => {
      if (size !== undefined && size > this.#nothing.byteLength) this.#nothing = new ArrayBuffer(size * 2);
      return size === undefined ? undefined : new Uint8Array(this.#nothing, 0, size);
    });
    const inner = children?.map((child, n) =>
      this.#hollowBatch(child, (type as Flechette.StructType).children[n]!.type)
    );
    return new this.#arrow.Batch({ length, nullCount, type, validity, values, offsets, children: inner } as never);
  }

  /** Days and times are `stored` as plain integers, which flechette does not convert. */
  #fieldOf({ name, type, nullable, description }: Column, stored: boolean): Flechette.Field {
    const metadata = description ? new Map([["description", description]]) : undefined;
    return this.#arrow.field(name, this.#typeOf(type, stored), nullable, metadata);
  }

  #typeOf(type: ColumnType, stored: boolean): Flechette.DataType {
    const arrow = this.#arrow;
    switch (type.kind) {
      case "text":
        return arrow.utf8();
      case "integer":
        return arrow.int64();
      case "float":
        return arrow.float64();
      case "boolean":
        return arrow.bool();
      case "decimal":
        return arrow.decimal(type.precision, type.scale);
      case "date":
        return stored ? arrow.int32() : arrow.dateDay();
      case "time":
      case "localTimestamp":
      case "timestamp": {
        const unit = type.digits === 6 ? arrow.TimeUnit.MICROSECOND : arrow.TimeUnit.NANOSECOND;
        return stored
          ? arrow.int64()
          : type.kind === "time"
          ? arrow.time(unit)
          : arrow.timestamp(unit, type.kind === "timestamp" ? "UTC" : null);
      }
      case "list":
        return arrow.list(this.#fieldOf(type.item, stored));
      case "group":
        return arrow.struct(type.columns.map((column) => this.#fieldOf(column, stored)));
    }
  }
}

function outlineOf({ length, nullCount, validity, values, offsets, children }: ArrowBatch): Outline {
  const sizes = [validity, values, offsets].map((buffer) => buffer?.byteLength);
  return { length, nullCount, sizes, children: children?.map(outlineOf) };
}

/** A decimal always has 128 bits. */
function wordsOf({ words, stride }: NumberBuffer, length: number, isDecimal: boolean): Int32Array {
  if (!isDecimal || stride === 4) return words.subarray(0, length * stride);
  const wide = new Int32Array(length * 4);
  for (let n = 0; n < length; n++) {
    wide[n * 4] = words[n * 2]!;
    wide[n * 4 + 2] = wide[n * 4 + 3] = (wide[n * 4 + 1] = words[n * 2 + 1]!) >> 31;
  }
  return wide;
}
