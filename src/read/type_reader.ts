// Reads the records of one type: by a fast path where there is one, and by the offset table otherwise.

import { asFault, type Fault } from "../spec/fault.ts";
import type { RawRecord } from "../structure/choose.ts";
import { countValues, type RecordType, type Values } from "../structure/record_type.ts";
import type { FastRecord, Reading } from "./parts.ts";
import type { RowQueue } from "./row_queue.ts";
import { countsOnly, selectFrom, type Selection } from "./selection.ts";
import { SlotReader } from "./slot_reader.ts";

/** Past so many values in a record, a window of short ones could take too much memory. */
const WIDE = 1000;

export class TypeReader<Raw extends RawRecord> {
  readonly selection: Selection;
  readonly #raw: Raw;
  readonly #table: SlotReader;
  readonly #queue: RowQueue;
  readonly #valueCount: number;
  readonly #fast: FastRecord<Raw> | undefined;

  /** `raw` stands for each record in turn. */
  constructor(
    { plan, options, queue }: Reading,
    type: RecordType,
    raw: Raw,
    fastPathFor: (selection: Selection) => FastRecord<Raw> | undefined,
  ) {
    this.selection = selectFrom(type, plan, options);
    this.#raw = raw;
    this.#valueCount = countValues(this.selection.shape);
    this.#table = new SlotReader(raw, queue.order?.earlier);
    this.#queue = queue;
    this.#fast = fastPathFor(this.selection);
    queue.columns?.shapeAs(this.selection.visible);
  }

  /** How long the record should be, with its arrays as long as its counts say. Throws a Fault. */
  expectedLength(): number {
    const { type } = this.selection;
    if (!type.shrinks) return type.length;
    this.#table.read(type, countsOnly(type));
    return this.#table.extent;
  }

  /** The record, or what is wrong with it. */
  read(mayBeFast: boolean): Values | Fault {
    if (this.#valueCount > WIDE && !this.selection.type.shrinks) {
      this.#queue.countMissing(Math.max(this.#valueCount - this.#raw.length, 0));
    }
    try {
      const record = mayBeFast && this.#fast?.(this.#raw);
      if (record) return record;
    } catch (caught) {
      asFault(caught);
    }
    try {
      return this.#table.read(this.selection.type, this.selection.shape);
    } catch (caught) {
      return asFault(caught);
    }
  }
}
