// Finds the rows of CSV that hold records, once the head has been read.

import { SPACE } from "../../text/codes.ts";
import { Conventions } from "../../values/conventions.ts";
import { BlankLines } from "../blank_lines.ts";
import type { Spot } from "../cursor.ts";
import { UNFINISHED } from "../lines.ts";
import type { CsvReading, FastLoop, Findings, Progress, Scanner } from "../parts.ts";
import { ConventionDetector } from "./convention_detector.ts";
import { PreambleReader } from "./preamble_reader.ts";
import { CsvRecordReader } from "./record_reader.ts";
import { Row } from "./row.ts";

export class CsvScanner implements Scanner {
  readonly endsAnywhere = false;
  readonly #reading: CsvReading;
  readonly #row: Row;
  readonly #records: CsvRecordReader;
  readonly #head: PreambleReader;
  readonly #blankLines: BlankLines;
  /** Set once the head has been read. */
  #detector: ConventionDetector | undefined;
  /** Null where the layout or the dialect rules one out. */
  #fastLoop: FastLoop | null | undefined;

  constructor(reading: CsvReading, namesColumns: boolean, row: Row = new Row(reading.plan, reading.cursor.lines)) {
    this.#reading = reading;
    this.#row = row;
    this.#records = new CsvRecordReader(reading, this.#row);
    this.#head = new PreambleReader(reading, this.#row, this.#records, namesColumns);
    this.#blankLines = new BlankLines(reading);
  }

  get ready(): boolean {
    return !!this.#row.conventions?.closed;
  }

  get headers(): readonly string[] | undefined {
    return this.#records.headers;
  }

  get findings(): Findings {
    return { conventions: this.#row.conventions?.masks };
  }

  endRecords(isCutOff: boolean): void {
    if (isCutOff) this.#blankLines.tell();
  }

  get raw(): Row {
    return this.#row;
  }

  revisit(start: number, end: number, type: number): void {
    const { cursor } = this.#reading;
    this.#row.scan(start);
    cursor.begin(start, end);
    cursor.identify(this.#records.types[type]);
  }

  locate(position: number | undefined, width: number | undefined): Spot {
    const { record: { type }, line } = this.#reading.cursor;
    const cell = position === undefined ? undefined : this.#row.cellOf(position, type);
    const spot = this.#row.spotOf(cell, line, this.headers);
    return width ? spot : { ...spot, found: undefined };
  }

  scan(from: number, until: number): Progress {
    const { cursor, cursor: { lines, window }, filter, queue } = this.#reading;
    const row = this.#row;
    row.watch(window);
    const head = this.#detector ? { at: from } : this.#head.read(from, until);
    if (!this.#head.done) return head;
    const detector = this.#detector ??= this.createDetector();
    let { at } = head;
    for (const stop = Math.min(until, lines.stop); at < stop && !queue.isFull;) {
      const mayBeFast = !queue.muted && !this.#blankLines.isWaiting;
      if (this.#fastLoop && mayBeFast && (at = this.#fastLoop(at, stop)) >= stop) break;
      let start = at;
      if (filter.initials[window.codes[at]!] === 1) {
        const end = lines.find(start = filter.afterMark(at));
        if (end === UNFINISHED) break;
        if (filter.passesOver(start, end)) {
          cursor.checkSize(start, end);
          cursor.advance(1);
          at = lines.next;
          continue;
        }
      }
      if (!row.scan(start)) break;
      cursor.begin(start, row.end);
      if (this.#isSkipped(start)) this.#records.passOverBlank(this.#blankLines);
      else {
        if (!detector.done && !detector.prepare(start)) return { at, looksAhead: true };
        this.#blankLines.tell();
        this.#records.read();
        if (row.parts) queue.countContinuations(row.parts.continuations);
        queue.endRecord(row);
        row.conventions!.endRow();
        if (this.#fastLoop === undefined && detector.done) this.#fastLoop = this.#records.fastLoop();
      }
      cursor.advance(row.lineCount);
      at = row.next;
    }
    return { at };
  }

  protected createDetector(head?: Conventions): ConventionDetector {
    const { plan, queue } = this.#reading;
    this.#row.conventions = new Conventions(plan.fields, this.#row.delimiter, (doubt) => {
      queue.warn(doubt);
      return !queue.muted;
    });
    if (head) this.#row.conventions.adopt(head);
    return new ConventionDetector(this.#reading, this.#row, this.#records);
  }

  /** Whether the scanned row counts as blank, and blank rows are passed over. */
  #isSkipped(start: number): boolean {
    const row = this.#row;
    if (!this.#reading.plan.skipBlankLines || (row.ends[0]! > start && row.window.codes[start]! > SPACE)) return false;
    return row.isBlank && (!this.#records.givesArrays || (row.length === 1 && row.textAt(0) === ""));
  }
}
