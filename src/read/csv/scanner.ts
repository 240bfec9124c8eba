// Finds the rows of CSV: the head first, then each row that holds a record.

import { lineWarning } from "../../spec/warnings.ts";
import { SPACE } from "../../text/codes.ts";
import { detach, show } from "../../text/show.ts";
import { Conventions } from "../../values/conventions.ts";
import type { Spot } from "../cursor.ts";
import { UNFINISHED } from "../lines.ts";
import type { CsvReading, FastLoop, Progress, Scanner } from "../parts.ts";
import { ConventionDetector } from "./convention_detector.ts";
import { HeadFinder, isPassedOver } from "./head.ts";
import { textFieldOf } from "./header.ts";
import { CsvRecordReader } from "./record_reader.ts";
import { Row } from "./row.ts";

export class CsvScanner implements Scanner {
  readonly endsAnywhere = false;
  readonly #reading: CsvReading;
  readonly #row: Row;
  readonly #records: CsvRecordReader;
  /** What `delimiter` or a `sep=` line says. */
  #declared: string | undefined;
  #atFirstLine = true;
  /** Set once the head has been read. */
  #detector: ConventionDetector | undefined;
  /** Null where the layout or the dialect rules one out. */
  #fastLoop: FastLoop | null | undefined;

  constructor(reading: CsvReading) {
    const { plan, cursor } = this.#reading = reading;
    this.#row = new Row(plan, cursor.lines, textFieldOf(plan));
    this.#records = new CsvRecordReader(reading, this.#row);
    this.#declared = plan.delimiter;
  }

  get ready(): boolean {
    return !!this.#row.conventions?.closed;
  }

  get headers(): readonly string[] | undefined {
    return this.#records.headers;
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
    const { cursor, cursor: { lines, window }, queue, plan: { comment } } = this.#reading;
    const row = this.#row;
    row.watch(window);
    const head = this.#detector ? { at: from } : this.#readHead(from, until);
    const detector = this.#detector;
    if (!detector) return head;
    let { at } = head;
    for (const stop = Math.min(until, lines.stop); at < stop;) {
      if (this.#fastLoop && !queue.muted && (at = this.#fastLoop(at, stop)) >= stop) break;
      if (comment !== undefined && window.text.startsWith(comment, at)) {
        const end = lines.find(at);
        if (end === UNFINISHED) break;
        cursor.checkSize(at, end);
        cursor.advance(1);
        at = lines.next;
        continue;
      }
      if (!row.scan(at)) break;
      cursor.begin(at, row.end);
      if (!this.#isSkipped(at)) {
        if (!detector.done && !detector.prepare(at)) return { at, looksAhead: true };
        this.#records.read();
        queue.endRecord(row);
        if (this.#fastLoop === undefined && detector.done) this.#fastLoop = this.#records.fastLoop() ?? null;
      }
      cursor.advance(row.breaks + 1);
      at = row.next;
    }
    return { at };
  }

  /** Whether the scanned row counts as blank, and blank rows are passed over. */
  #isSkipped(start: number): boolean {
    const row = this.#row;
    if (!this.#reading.plan.skipBlankLines || (row.ends[0]! > start && row.window.codes[start]! > SPACE)) return false;
    return row.isBlank && (!this.#records.givesArrays || (row.length === 1 && row.textAt(0) === ""));
  }

  /** Gives where the first row begins; or, without setting the detector, where to go on later. */
  #readHead(at: number, until: number): Progress {
    const { plan, cursor, cursor: { lines }, queue } = this.#reading;
    const row = this.#row;
    for (; at < Math.min(until, lines.stop) && this.#isPreamble(at); at = lines.next) cursor.advance(1);
    if (at >= Math.min(until, lines.stop) || lines.find(at) === UNFINISHED) return { at };
    const head = new HeadFinder(this.#reading, row, this.#declared).find(at);
    if (!head) return { at, looksAhead: true };
    row.delimiter = head.delimiter;
    if (head.fault) cursor.failAt(at, lines.find(at), head.fault);
    if (plan.header === true && !row.scan(head.start)) return { at };

    cursor.advance(head.lines);
    at = head.start;
    if (plan.header === true) {
      cursor.begin(at, row.end);
      this.#records.checkText();
      if (row.fault) queue.fail(row.fault);
      this.#records.useHeader(row.whole().map(detach));
      cursor.advance(row.breaks + 1);
      at = row.next;
    } else if (plan.header) {
      cursor.begin(at, at);
      row.length = row.breaks = 0;
      this.#records.useHeader(plan.header);
    }
    row.conventions = new Conventions(plan.fields, head.delimiter, (field, code, problem) => {
      if (this.#detector!.isLooking || queue.muted) return false;
      queue.warn(lineWarning(code, cursor.line, `in field ${show(field.name)}, ${problem}`));
      return true;
    });
    this.#detector = new ConventionDetector(this.#reading, row, this.#records);
    return { at };
  }

  /** Takes a `sep=` line, or a comment or blank line above the header or the first row. */
  #isPreamble(start: number): boolean {
    const { plan, cursor } = this.#reading;
    const end = cursor.lines.find(start);
    if (end === UNFINISHED) return false;
    cursor.checkSize(start, end);
    const line = cursor.window.text.slice(start, end);
    const separator = this.#atFirstLine ? /^("?)sep=([^\p{L}\p{N}"])\1[,;\t]*$/iu.exec(line)?.[2] : undefined;
    this.#atFirstLine = false;
    this.#declared ??= separator;
    if (separator !== undefined) return true;
    if (plan.header === true) return isPassedOver(this.#reading, start);
    return (plan.skipBlankLines && line === "") || (plan.comment !== undefined && line.startsWith(plan.comment));
  }
}
