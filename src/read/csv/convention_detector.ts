// Shows each of the first rows to the columns' conventions, once and in order. Where a value has two
// readings, it looks at the rows after it until one of them decides.

import { asFault } from "../../spec/errors.ts";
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
  #isLooking = false;
  /** By cell, for columns that no field reads: whether all is numbers so far, and some with a decimal comma. */
  readonly #otherColumns: ("commas" | "other" | undefined)[] = [];

  constructor(reading: CsvReading, row: Row, records: CsvRecordReader) {
    [this.#reading, this.#row, this.#records] = [reading, row, records];
    this.#done = row.conventions!.closed;
  }

  get done(): boolean {
    return this.#done;
  }

  /** Values are being read for their spelling alone. */
  get isLooking(): boolean {
    return this.#isLooking;
  }

  /** Settles what can be for the scanned row, and leaves it scanned. False if that needs more input. */
  prepare(start: number): boolean {
    const row = this.#row;
    const { cursor, cursor: { lines }, filter } = this.#reading;
    const conventions = row.conventions!;
    let doubtful = this.#show(this.#prepared);
    let at = row.next;
    for (let number = this.#prepared + 1; doubtful && !conventions.closed;) {
      at = filter.afterMark(at);
      const lineEnd = at < lines.stop ? lines.find(at) : UNFINISHED;
      const isPassedOver = lineEnd !== UNFINISHED && filter.passesOver(at, lineEnd);
      const finished = isPassedOver || (lineEnd !== UNFINISHED && row.scan(at));
      const end = !finished ? row.window.text.length : isPassedOver ? at : row.end;
      if (at - start > FARTHEST || cursor.isTooLarge(at, end) || (!finished && row.window.last)) {
        this.#close();
        break;
      }
      if (!finished) return false;
      at = isPassedOver ? lines.next : row.next;
      if (isPassedOver || row.isBlank) continue;
      const later = number++;
      // An earlier try, which ran out of input, has shown this row already.
      if (later < this.#seen) continue;
      this.#show(later);
      row.scan(start);
      doubtful = this.#show(this.#prepared);
    }
    row.scan(start);
    this.#prepared++;
    this.#done = conventions.closed;
    return true;
  }

  /** Reads the scanned row's values for their spelling alone. True if one of them is in doubt. */
  #show(number: number): boolean {
    let doubtful = false;
    this.#isLooking = true;
    try {
      const type = this.#records.soundType();
      if (type && number >= this.#seen) this.#noteOtherColumns(type);
      if (type) doubtful = type.shrinks ? this.#showVariable(type) : this.#showShape(type, type, 0);
    } catch (caught) {
      asFault(caught);
    }
    this.#isLooking = false;
    this.#seen = Math.max(this.#seen, number + 1);
    if (this.#seen >= HEAD_ROWS) this.#close();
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

  #showShape(type: RecordType, { slots }: Shape, base: number): boolean {
    let doubtful = false;
    for (const slot of slots) {
      for (let n = 0; n < (slot.repeat ?? 1); n++) {
        const position = base + slot.start + n * slot.width;
        try {
          if (slot.shape) doubtful = this.#showShape(type, slot.shape, position) || doubtful;
          else if (hasConvention(slot.field!)) this.#row.value(slot, position, type);
        } catch (caught) {
          doubtful ||= asFault(caught).unsettled;
        }
      }
    }
    return doubtful;
  }

  /** Where arrays move the cells after them, only the offset table finds the values. */
  #showVariable(type: RecordType): boolean {
    try {
      new SlotReader(this.#row).read(type, type);
      return false;
    } catch (caught) {
      return asFault(caught).unsettled;
    }
  }
}
