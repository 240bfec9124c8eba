// Shows each of the first rows to the columns' conventions, once and in order. Where a value has two
// readings, or contradicts those before it, it first shows them the rest of those rows.

import { asFault } from "../../spec/fault.ts";
import type { RecordType, Shape } from "../../structure/record_type.ts";
import { HEAD_ROWS } from "../../values/conventions.ts";
import { hasConvention } from "../../values/field.ts";
import { UNFINISHED } from "../lines.ts";
import type { CsvReading } from "../parts.ts";
import { SlotReader } from "../slot_reader.ts";
import type { CsvRecordReader } from "./record_reader.ts";
import type { Row } from "./row.ts";

/** Characters past a doubtful row at which the search for a deciding one ends. */
const FARTHEST = 8 * 1024 * 1024;

export class ConventionDetector {
  readonly #reading: CsvReading;
  readonly #row: Row;
  readonly #records: CsvRecordReader;
  /** Rows that have been prepared, and rows that the conventions have seen. */
  #prepared = 0;
  #seen = 0;
  #done: boolean;
  /** By cell, for columns that no field reads: whether all is numbers so far, and some with a decimal comma. */
  readonly #otherColumns: ("commas" | "other" | undefined)[] = [];

  constructor(reading: CsvReading, row: Row, records: CsvRecordReader) {
    [this.#reading, this.#row, this.#records] = [reading, row, records];
    this.#done = row.conventions!.closed;
  }

  get done(): boolean {
    return this.#done;
  }

  /** Settles what can be for the scanned row, and leaves it scanned. False if that needs more input. */
  prepare(start: number): boolean {
    const row = this.#row;
    const { cursor, cursor: { lines }, filter } = this.#reading;
    const conventions = row.conventions!;
    // An earlier try, which ran out of input, has shown some rows already.
    const doubtful = !conventions.closed && (this.#seen > this.#prepared || this.#show());
    let at = row.next;
    for (let number = this.#prepared + 1; doubtful && !conventions.closed;) {
      at = filter.afterMark(at);
      const lineEnd = at < lines.stop ? lines.find(at) : UNFINISHED;
      const isPassedOver = lineEnd !== UNFINISHED && filter.passesOver(at, lineEnd, true);
      const finished = isPassedOver || (lineEnd !== UNFINISHED && row.scan(at));
      const end = !finished ? row.window.text.length : isPassedOver ? at : row.end;
      if (at - start > FARTHEST || cursor.isTooLarge(at, end) || (!finished && row.window.last)) {
        this.#close();
        break;
      }
      if (!finished) return false;
      at = isPassedOver ? lines.next : row.next;
      if (isPassedOver || row.isBlank) continue;
      if (number++ >= this.#seen) this.#show();
    }
    row.scan(start);
    this.#prepared++;
    this.#done = conventions.closed;
    return true;
  }

  /** Reads the scanned row's values for their spelling alone. True if one of them is in doubt. */
  #show(): boolean {
    const doubtful = this.#row.conventions!.lookAt(() =>
      ignoringFaults(() => {
        const type = this.#records.soundType();
        if (!type) return;
        this.#noteOtherColumns(type);
        // Where arrays move the cells after them, only the offset table finds the values.
        if (type.shrinks) new SlotReader(this.#row, this.#reading.queue.order?.earlier).read(type, type);
        else this.#showShape(type, type, 0);
      })
    );
    if (++this.#seen >= HEAD_ROWS) this.#close();
    return doubtful;
  }

  /** A decimal comma in a column that the layout leaves out says as much of the file as one in its own. */
  #noteOtherColumns(type: RecordType): void {
    const row = this.#row;
    const declared = new Set(row.cellsByType?.[type.index] ?? type.slots.map((slot) => slot.start));
    for (let cell = 0; cell < row.length && !this.#reading.plan.tagged; cell++) {
      if (declared.has(cell) || this.#otherColumns[cell] === "other") continue;
      const text = row.textAt(cell).replace(/[\p{Sc}%\s]/gu, "");
      // Between commas, "1,2" is as likely to be a list.
      const decimals = /^[-+]?(?:\d+|\d{1,3}(?:\.\d{3})+),(\d+)$/.exec(text)?.[1]?.length;
      if (decimals && decimals !== 3 && (decimals > 1 || row.delimiter !== ",")) this.#otherColumns[cell] = "commas";
      else if (!decimals && /\d/.test(text) && !/^[-+]?\d+(?:\.\d{3})*$/.test(text)) this.#otherColumns[cell] = "other";
    }
  }

  #close(): void {
    const conventions = this.#row.conventions!;
    if (!conventions.closed && this.#otherColumns.includes("commas")) conventions.continental = true;
    conventions.close();
  }

  #showShape(type: RecordType, { slots }: Shape, base: number): void {
    for (const slot of slots) {
      for (let n = 0; n < (slot.repeat ?? 1); n++) {
        const position = base + slot.start + n * slot.width;
        if (slot.shape) this.#showShape(type, slot.shape, position);
        else if (hasConvention(slot.field!)) ignoringFaults(() => this.#row.value(slot, position, type));
      }
    }
  }
}

/** What is wrong with a row is told when it is read. */
function ignoringFaults(look: () => unknown): void {
  try {
    look();
  } catch (caught) {
    asFault(caught);
  }
}
