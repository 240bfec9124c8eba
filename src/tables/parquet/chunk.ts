// One flat column of a row group: its dictionary page if it has few values, and one data page.

import type * as Hyparquet from "hyparquet-writer";
import { Output } from "../../write/output.ts";
import { NumberBuffer, TextBuffer } from "../column_buffer.ts";
import type { Column } from "../column_type.ts";
import { type ByteValues, DictionaryMaker } from "./dictionary.ts";
import { putBigEndian, putByte, putDeltas, putHybrid, putWithSizes, putZigzag } from "./encodings.ts";
import { leafOf } from "./schema.ts";
import { mostCompressed, snappy } from "./snappy.ts";
import { type Bounds, boundsOfFloats, boundsOfTexts, integerAt, rangeOfIntegers } from "./statistics.ts";

export type Chunk = NonNullable<Hyparquet.ParquetWriter["row_groups"][number]["columns"][number]["meta_data"]>;
type Flat = NumberBuffer | TextBuffer;

/** Their numbers in parquet.thrift. Texts would be smaller as DELTA_LENGTH_BYTE_ARRAY, which fastparquet cannot read. */
const ENCODINGS = { PLAIN: 0, RLE: 3, DELTA_BINARY_PACKED: 5, RLE_DICTIONARY: 8 } as const;
const DATA_PAGE = { type: 0, headerField: 5 };
const DICTIONARY_PAGE = { type: 2, headerField: 7 };
type Encoding = keyof typeof ENCODINGS;

/** A dictionary pays if a value comes so often on average. Integers that lie close together are small without one. */
const LEAST_USES = 2;
const LEAST_USES_IF_CLOSE = 32;

/** Differences then take 28 bits at most. fastparquet gives wrong values for more. */
const WIDEST_CLOSE = 2n ** 27n;

export class ChunkEncoder {
  readonly #dictionaries = new DictionaryMaker();
  readonly #page = new Output();
  readonly #compressed = new Output();
  #ids = new Int32Array(0);
  #levels = new Int32Array(0);
  /** By a number's stride, its offsets. */
  #offsets: Int32Array[] = [];
  /** What the chunk's pages would take without Snappy. */
  #plainSize = 0;

  /** Appends the pages to `group`. The buffer loses its nulls. */
  encode(column: Column, buffer: Flat, rowCount: number, group: Output): Chunk {
    if (this.#ids.length <= rowCount) {
      const room = Math.ceil(rowCount * 1.1);
      [this.#ids, this.#levels, this.#offsets] = [new Int32Array(room), new Int32Array(room), []];
    }
    const start = group.length;
    this.#plainSize = 0;
    const values = this.#valuesOf(buffer, dropNulls(buffer, rowCount));
    const { length } = values;
    const range = buffer instanceof NumberBuffer && !buffer.isFloat && length > 0 && rangeOfIntegers(buffer, length);
    const isClose = !!range && (buffer as NumberBuffer).stride < 4 && range[1]! - range[0]! < WIDEST_CLOSE;
    const most = Math.floor(length / (isClose ? LEAST_USES_IF_CLOSE : LEAST_USES));
    const distinct = most > 0 ? this.#dictionaries.make(values, most, this.#ids) : undefined;
    if (distinct) {
      putPlain(this.#page, buffer, distinct);
      this.#endPage(group, DICTIONARY_PAGE, [distinct.length, ENCODINGS.PLAIN]);
    }

    const dataStart = group.length;
    if (column.nullable) this.#putLevels(buffer, rowCount);
    const encoding = distinct ? this.#putIds(length, distinct.length) : this.#putValues(buffer, values, isClose);
    this.#endPage(group, DATA_PAGE, [rowCount, ENCODINGS[encoding], ENCODINGS.RLE, ENCODINGS.RLE]);

    return {
      type: leafOf(column.type).type!,
      path_in_schema: [column.name],
      codec: "SNAPPY",
      encodings: distinct ? ["PLAIN", "RLE", encoding] : ["RLE", encoding],
      num_values: BigInt(rowCount),
      total_uncompressed_size: BigInt(this.#plainSize),
      total_compressed_size: BigInt(group.length - start),
      data_page_offset: BigInt(dataStart),
      ...distinct && { dictionary_page_offset: BigInt(start) },
      statistics: { ...boundsOf(buffer, distinct ?? values, length, range), null_count: BigInt(rowCount - length) },
    };
  }

  #valuesOf(buffer: Flat, length: number): ByteValues {
    if (buffer instanceof TextBuffer) {
      const { output, offsets } = buffer;
      output.length = offsets[length]!;
      output.reserve(4);
      return { length, bytes: output.bytes, view: output.words, offsets };
    }
    const offsets = this.#offsets[buffer.stride] ??= multiples(buffer.stride * 4, this.#ids.length);
    return { length, bytes: new Uint8Array(buffer.words.buffer), view: new DataView(buffer.words.buffer), offsets };
  }

  /** 1 for a value and 0 for a null, after their size. */
  #putLevels({ nulls }: Flat, rowCount: number): void {
    const [page, levels] = [this.#page, this.#levels];
    invert(nulls, levels, rowCount);
    page.reserve(4);
    page.length = 4;
    putHybrid(page, levels, rowCount, 1);
    page.words.setInt32(0, page.length - 4, true);
  }

  #putIds(length: number, distinct: number): Encoding {
    const width = 32 - Math.clz32(distinct - 1 | 1);
    putByte(this.#page, width);
    putHybrid(this.#page, this.#ids, length, width);
    return "RLE_DICTIONARY";
  }

  #putValues(buffer: Flat, values: ByteValues, isClose: boolean): Encoding {
    if (buffer instanceof NumberBuffer && isClose) {
      putDeltas(this.#page, buffer.words, buffer.stride, values.length, integerAt(buffer, 0));
      return "DELTA_BINARY_PACKED";
    }
    putPlain(this.#page, buffer, values);
    return "PLAIN";
  }

  /** The header is a Thrift struct of three integers, and of a struct of the `details`. */
  #endPage(group: Output, { type, headerField }: typeof DATA_PAGE, details: readonly number[]): void {
    const [page, start] = [this.#page, group.length];
    this.#compressed.reserve(mostCompressed(page.length));
    const compressed = snappy(page.bytes.subarray(0, page.length), this.#compressed.bytes);
    putFields(group, [type, page.length, compressed.length]);
    putByte(group, headerField - 3 << 4 | THRIFT_STRUCT);
    putFields(group, details);
    putByte(group, THRIFT_END);
    putByte(group, THRIFT_END);
    this.#plainSize += group.length - start + page.length;
    group.append(compressed);
    page.length = 0;
  }
}

const [THRIFT_END, THRIFT_INTEGER, THRIFT_STRUCT] = [0, 5, 12];

/** Each field says how far its number is from the last one's. */
function putFields(output: Output, integers: readonly number[]): void {
  for (const integer of integers) {
    putByte(output, 1 << 4 | THRIFT_INTEGER);
    putZigzag(output, integer);
  }
}

function putPlain(output: Output, buffer: Flat, values: ByteValues): void {
  if (buffer instanceof TextBuffer) putWithSizes(output, values);
  else if (buffer.stride === 4) putBigEndian(output, values);
  else output.append(values.bytes.subarray(0, values.offsets[values.length]));
}

function multiples(step: number, count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let n = 0; n < count; n++) numbers[n] = n * step;
  return numbers;
}

function invert(flags: Uint8Array, into: Int32Array, length: number): void {
  for (let n = 0; n < length; n++) into[n] = flags[n]! ^ 1;
}

/** Moves the values together, and gives their number. */
function dropNulls(buffer: Flat, rowCount: number): number {
  const { nulls } = buffer;
  let kept = nulls.subarray(0, rowCount).indexOf(1);
  if (kept < 0) return rowCount;
  // A text's own word is the offset of its end.
  const [words, stride] = buffer instanceof TextBuffer
    ? [buffer.offsets.subarray(1), 1]
    : [buffer.words, buffer.stride];
  for (let row = kept + 1; row < rowCount; row++) {
    for (let n = 0; n < stride; n++) words[kept * stride + n] = words[row * stride + n]!;
    kept += nulls[row]! ^ 1;
  }
  return kept;
}

/** `length` is the number of values that are not null. Of texts, the distinct ones will do. */
function boundsOf(buffer: Flat, texts: ByteValues, length: number, range: bigint[] | false): Bounds {
  if (buffer instanceof TextBuffer) return length > 0 ? boundsOfTexts(texts) : {};
  if (buffer.isFloat) return boundsOfFloats(buffer, length);
  const [least, greatest] = range ? range.map((bound) => buffer.stride === 1 ? Number(bound) : bound) : [];
  return range ? { min_value: least!, max_value: greatest! } : {};
}
