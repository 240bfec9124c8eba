// Every byte range of a CSV file begins with its first hundred rows, which settle how values are spelled. A thread
// reads those once.

import type { ConventionDetector } from "../../read/csv/convention_detector.ts";
import { CsvScanner } from "../../read/csv/scanner.ts";
import type { CsvReading, Progress } from "../../read/parts.ts";
import { Conventions } from "../../values/conventions.ts";

/** What is known of one file's head. */
export interface HeadMemory {
  /** `end` is the offset by which the conventions were settled. */
  settled?: { conventions: Conventions; end: number };
}

export class RangeScanner extends CsvScanner {
  readonly #reading: CsvReading;
  readonly #memory: HeadMemory;
  readonly #start: number;

  /** `start` is the offset of the range. */
  constructor(reading: CsvReading, namesColumns: boolean, memory: HeadMemory, start: number) {
    super(reading, namesColumns);
    [this.#reading, this.#memory, this.#start] = [reading, memory, start];
  }

  override scan(from: number, until: number): Progress {
    const progress = super.scan(from, until);
    const { plan, queue, cursor: { window } } = this.#reading;
    if (queue.muted && this.ready && !this.#memory.settled) {
      const conventions = new Conventions(plan.fields, "");
      conventions.adopt(this.raw.conventions!);
      this.#memory.settled = { conventions, end: window.base + window.byteAt(progress.at) };
    }
    return progress;
  }

  /** A range that begins within the head has to see it being settled. */
  protected override createDetector(): ConventionDetector {
    const { settled } = this.#memory;
    return super.createDetector(settled && settled.end <= this.#start ? settled.conventions : undefined);
  }
}
