// Finds the rows of CSV that hold records, once the head has been read.

import { lineWarning } from "../../spec/warnings.ts";
import { SPACE } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import { Conventions } from "../../values/conventions.ts";
import { BlankLines } from "../blank_lines.ts";
import type { Spot } from "../cursor.ts";
import { UNFINISHED } from "../lines.ts";
import type { CsvReading, FastLoop, Findings, Progress, Scanner } from "../parts.ts";
import { ConventionDetector } from "./convention_detector.ts";
import { HeadReader } from "./head_reader.ts";
import { textFieldOf } from "./header.ts";
import { CsvRecordReader } from "./record_reader.ts";
import { Row } from "./row.ts";

export class CsvScanner implements Scanner {
  readonly endsAnywhere = false;
  readonly #reading: CsvReading;
  readonly #row: Row;
  readonly #records: CsvRecordReader;
  readonly #head: HeadReader;
  readonly #blankLines: BlankLines;
  /** Set once the head has been read. */
  #detector: ConventionDetector | undefined;
  /** Null where the layout or the dialect rules one out. */
  #fastLoop: FastLoop | null | undefined;

  constructor(reading: CsvReading, namesColumns: boolean) {
    const { plan, cursor } = this.#reading = reading;
    this.#row = new Row(plan, cursor.lines, textFieldOf(plan));
    this.#records = new CsvRecordReader(reading, this.#row);
    this.#head = new HeadReader(reading, this.#row, this.#records, namesColumns);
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

  endRange(): void {
    this.#blankLines.tell();
  }

  locate(position: number | undefined): Spot {
    const { lines, window, record: { start, type }, line: firstLine } = this.#reading.cursor;
    const row = this.#row;
    let index = position === undefined ? start : row.indexOf(row.cellOf(position, type));
    if (position === undefined && row.fault) index = row.faultAt;
    let [line, lineStart] = [firstLine, start];
    for (; line < firstLine + row.breaks && lines.find(lineStart) < index; line++) lineStart = lines.next;
    const before = window.text.slice(lineStart, index);
    return [index, line, before.length - (before.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0) + 1];
  }

  scan(from: number, until: number): Progress {
    const { cursor, cursor: { lines, window }, filter, queue } = this.#reading;
    const row = this.#row;
    row.watch(window);
    const head = this.#detector ? { at: from } : this.#head.read(from, until);
    if (!this.#head.done) return head;
    const detector = this.#detector ??= this.#createDetector();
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
        if (this.#fastLoop === undefined && detector.done) this.#fastLoop = this.#records.fastLoop();
      }
      cursor.advance(row.lineCount);
      at = row.next;
    }
    return { at };
  }

  #createDetector(): ConventionDetector {
    const { plan, cursor, queue } = this.#reading;
    this.#row.conventions = new Conventions(plan.fields, this.#row.delimiter, (field, code, problem) => {
      if (this.#detector!.isLooking || queue.muted) return false;
      queue.warn(lineWarning(code, cursor.line, `in field ${show(field.name)}, ${problem}`));
      return true;
    });
    return new ConventionDetector(this.#reading, this.#row, this.#records);
  }

  /** Whether the scanned row counts as blank, and blank rows are passed over. */
  #isSkipped(start: number): boolean {
    const row = this.#row;
    if (!this.#reading.plan.skipBlankLines || (row.ends[0]! > start && row.window.codes[start]! > SPACE)) return false;
    return row.isBlank && (!this.#records.givesArrays || (row.length === 1 && row.textAt(0) === ""));
  }
}
