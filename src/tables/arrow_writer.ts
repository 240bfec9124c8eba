// Arrow's IPC formats, through flechette. That library encodes whole tables, so each batch is encoded as a table of
// its own, and its message is cut out.

import type * as Flechette from "@uwdata/flechette";
import type { Column, ColumnType } from "./column_type.ts";
import { joinBytes, type Packed } from "./packed.ts";
import type { Table, TableWriter } from "./table.ts";

export type ArrowLibrary = typeof Flechette;
export type ArrowFormat = "stream" | "file";

type Batch = Flechette.Batch<unknown>;

const END_MARK_SIZE = 8;

export class ArrowWriter implements TableWriter {
  readonly #columns: readonly Column[];
  readonly #arrow: ArrowLibrary;
  readonly #format: ArrowFormat;
  readonly #schema: Flechette.Schema;
  readonly #storedTypes: Flechette.DataType[];
  /** Where the schema ends, and a batch would begin. */
  readonly #headSize: number;
  /** For a file's footer: each batch's columns, with buffers of the right sizes that hold nothing. */
  readonly #outlines: Batch[][] = [];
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

  add(columns: readonly Packed[], length: number): Uint8Array {
    const batches = columns.map((buffer, n) => this.#batchOf(buffer, length, n));
    const message = this.#encode([batches], "stream")!.subarray(this.#headSize, -END_MARK_SIZE);
    if (this.#format === "file") this.#outlines.push(batches.map((batch) => this.#outlineOf(batch)));
    this.#size += message.length;
    const bytes = joinBytes([this.#withheld, message.subarray(0, -1)]);
    this.#withheld = message.slice(-1);
    return bytes;
  }

  /** The footer says where each batch is. Encoding their outlines finds that, and all before it is dropped. */
  end(): Uint8Array {
    const kept = [this.#withheld];
    let position = 0;
    const write = (bytes: Uint8Array) => {
      if (position + bytes.length > this.#size) kept.push(bytes.slice(Math.max(this.#size - position, 0)));
      position += bytes.length;
    };
    const sink = { write, pad: (count: number) => write(new Uint8Array(count)), finish: () => null };
    if (this.#format === "file") this.#encode(this.#outlines, "file", sink);
    else kept.push(this.#encode([], "stream")!.subarray(this.#headSize));
    return joinBytes(kept);
  }

  #batchOf(buffer: Packed, length: number, column: number): Batch {
    const type = this.#storedTypes[column]!;
    if (buffer.form === "cells") return this.#arrow.columnFromArray(buffer.cells, type).data[0]!;
    const { nulls } = buffer;
    const validity = new Uint8Array(nulls.length === 0 ? 0 : Math.ceil(length / 8)).fill(0xff);
    for (const index of nulls) validity[index >> 3]! &= ~(1 << (index & 7));
    const isDecimal = this.#columns[column]!.type.kind === "decimal";
    const data = buffer.form === "texts"
      ? { values: buffer.bytes, offsets: buffer.offsets }
      : { values: isDecimal ? as128Bits(buffer.values as BigInt64Array) : buffer.values };
    return new this.#arrow.Batch({ length, nullCount: nulls.length, type, validity, ...data } as never);
  }

  #encode(batches: readonly Batch[][], format: ArrowFormat, sink?: object): Uint8Array | null {
    const { Column, Table, tableToIPC } = this.#arrow;
    const columns = this.#storedTypes.map((type, n) => new Column(batches.map((batch) => batch[n]!), type));
    return tableToIPC(new Table(this.#schema, columns), { format, ...sink && { sink: sink as never } });
  }

  #outlineOf({ length, nullCount, type, validity, values, offsets, children }: Batch): Batch {
    const hollow = (buffer: ArrayBufferView | undefined) => {
      if (buffer && buffer.byteLength > this.#nothing.byteLength) {
        this.#nothing = new ArrayBuffer(buffer.byteLength * 2);
      }
      return buffer && new Uint8Array(this.#nothing, 0, buffer.byteLength);
    };
    const buffers = { validity: hollow(validity), values: hollow(values), offsets: hollow(offsets) };
    const inner = children?.map((child) => this.#outlineOf(child));
    return new this.#arrow.Batch({ length, nullCount, type, ...buffers, children: inner } as never);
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
      case "timestamp": {
        const unit = type.digits === 6 ? arrow.TimeUnit.MICROSECOND : arrow.TimeUnit.NANOSECOND;
        return stored ? arrow.int64() : type.kind === "time" ? arrow.time(unit) : arrow.timestamp(unit, "UTC");
      }
      case "list":
        return arrow.list(this.#fieldOf(type.item, stored));
      case "group":
        return arrow.struct(type.columns.map((column) => this.#fieldOf(column, stored)));
    }
  }
}

function as128Bits(units: BigInt64Array): BigInt64Array {
  const wide = new BigInt64Array(units.length * 2);
  for (let n = 0; n < units.length; n++) wide[n * 2 + 1] = (wide[n * 2] = units[n]!) >> 63n;
  return wide;
}
