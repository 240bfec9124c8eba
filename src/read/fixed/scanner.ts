// Finds where fixed-width records begin and end: it settles the framing, and frames lines itself.

import type { FixedPlan } from "../../layout/plan.ts";
import type { RawRecord } from "../../structure/choose.ts";
import { skipBlanks, SPACE } from "../../text/codes.ts";
import { BlankLines } from "../blank_lines.ts";
import type { Spot } from "../cursor.ts";
import { lineEndFault, UNFINISHED } from "../lines.ts";
import type { Findings, FixedReading, Progress, Scanner } from "../parts.ts";
import { DescriptorFraming } from "./descriptor_framing.ts";
import { LengthFraming } from "./length_framing.ts";
import { FixedRecordReader } from "./record_reader.ts";
import { rareShortLines } from "./short_lines.ts";

export class FixedScanner implements Scanner {
  readonly #reading: FixedReading;
  readonly #records: FixedRecordReader;
  readonly #byLength: LengthFraming;
  readonly #described: DescriptorFraming;
  readonly #blankLines: BlankLines;
  #framing: FixedPlan["framing"];

  constructor(reading: FixedReading) {
    this.#reading = reading;
    this.#records = new FixedRecordReader(reading);
    this.#byLength = new LengthFraming(reading, this.#records);
    this.#described = new DescriptorFraming(reading, this.#records);
    this.#blankLines = new BlankLines(reading);
    this.#framing = reading.plan.framing;
  }

  get ready(): boolean {
    return this.#framing !== "auto";
  }

  get endsAnywhere(): boolean {
    return this.#framing !== "lines" || this.#reading.plan.binary;
  }

  get raw(): RawRecord {
    return this.#records.line;
  }

  revisit(start: number, end: number, type: number): void {
    this.#records.revisit(start, end, type);
  }

  locate(position: number | undefined, width: number | undefined): Spot {
    return this.#records.locate(position, width);
  }

  scan(from: number, until: number): Progress {
    const waiting = this.#framing === "auto" && this.#settleFraming(from);
    if (waiting) return waiting;
    if (this.#framing === "rdw") return { at: this.#described.scan(from) };
    return { at: this.endsAnywhere ? this.#byLength.scan(from, until) : this.#scanLines(from, until) };
  }

  endRecords(isCutOff: boolean, sharesFindings: boolean): void {
    if (isCutOff) this.#blankLines.tell();
    if (sharesFindings) return;
    for (const [doubt, line] of rareShortLines(this.#records.shortLines)) this.#reading.queue.warn(doubt, line);
  }

  get findings(): Findings {
    return { shortLines: this.#records.shortLines };
  }

  #scanLines(at: number, until: number): number {
    const { cursor, cursor: { lines, window: { codes } }, filter, queue, plan: { skipBlankLines } } = this.#reading;
    const fastLoop = this.#records.fastLoop();
    for (const stop = Math.min(until, lines.stop); at < stop && !queue.isFull; cursor.advance(1)) {
      if (fastLoop && !this.#blankLines.isWaiting && (at = fastLoop(at, stop)) >= stop) break;
      const end = lines.find(at);
      if (end === UNFINISHED) break;
      const next = lines.next;
      const needsLook = filter.initials[codes[at]!] === 1;
      const start = needsLook ? filter.afterMark(at) : at;
      if (needsLook && filter.passesOver(start, end)) cursor.checkSize(start, end);
      else if (skipBlankLines && (start === end || codes[start]! <= SPACE) && skipBlanks(codes, start, end) === end) {
        this.#records.passOverBlank(start, end, this.#blankLines);
      } else {
        this.#blankLines.tell();
        this.#records.read(start, end, undefined, lineEndFault(lines, start, end));
      }
      at = next;
    }
    return at;
  }

  /** There are lines if one ends within the first two records. Gives a progress only while that is not known. */
  #settleFraming(from: number): Progress | undefined {
    const { cursor, cursor: { window, lines }, plan } = this.#reading;
    const { longest, uniform } = this.#byLength;
    const [firstEnd, secondEnd] = [1, 2].map((count) => this.#byLength.advance(from, longest * count, lines.stop));
    const lineEnd = lines.find(plan.binary ? firstEnd ?? from : from);
    const broken = lineEnd !== UNFINISHED && lineEnd < lines.stop &&
      (plan.binary ? lineEnd === firstEnd : lineEnd < (secondEnd ?? Infinity));
    const waitsForLineFeed = window.text.indexOf("\r", from) === window.text.length - 1;
    if (!broken && !window.last && (secondEnd === undefined || waitsForLineFeed)) {
      return { at: from, looksAhead: !cursor.isTooLarge(from, firstEnd ?? lines.stop) };
    }
    const isOneLine = (firstEnd ?? lines.stop) === lines.stop && uniform;
    const hasComment = plan.comment !== undefined && window.text.startsWith(plan.comment, from);
    this.#framing = broken || isOneLine || hasComment ? "lines" : "fixed";
    if (this.#framing === "fixed") cursor.countRecords();
  }
}
