// Reads the records that begin in a range of bytes. It first reads the head of the file with its rows
// muted, until the encoding, the header and the conventions are known; then it jumps.

import type { FixedPlan, Plan } from "../layout/plan.ts";
import { LayoutError } from "../spec/errors.ts";
import { show } from "../text/show.ts";
import type { Window } from "../text/window.ts";
import { isUniform } from "./fixed/length.ts";
import { UNFINISHED } from "./lines.ts";
import type { Progress, Reading, Scanner } from "./parts.ts";

/** Bytes before a range that are enough to hold the line end of the record before it. */
export const LOOK_BACK = 8;

const HEAD_STEP = 256;

export interface RangeProgress extends Progress {
  /** The offset that the input has to go on from. */
  readonly jumpTo?: number;
  readonly done?: true;
}

export class RangeFilter {
  readonly #reading: Reading;
  readonly #start: number;
  readonly #end: number;
  readonly #isReady: () => boolean;
  readonly #scan: Scanner["scan"];
  #jumped = false;

  constructor(reading: Reading, start: number, end: number, isReady: () => boolean, scan: Scanner["scan"]) {
    refuseUnsplittable(reading.plan);
    [this.#reading, this.#start, this.#end, this.#isReady, this.#scan] = [reading, start, end, isReady, scan];
    reading.queue.mute(true);
  }

  scan(): RangeProgress {
    const { cursor, cursor: { window }, queue, options } = this.#reading;
    const offsetOf = ({ at }: Progress) => window.base + window.byteAt(at);
    let progress: Progress = { at: 0 };
    if (queue.muted) {
      const first = indexAt(window, this.#start);
      progress = this.#readHead(first);
      const step = this.#step();
      if (offsetOf(progress) < this.#start) {
        if (!this.#isReady() || this.#jumped || window.last) return progress;
        this.#jumped = true;
        const here = offsetOf(progress);
        const jumpTo = here + Math.floor((this.#start - (cursor.hasLines ? LOOK_BACK : 0) - here) / step) * step;
        return jumpTo <= window.base + window.bytes.length ? progress : { at: window.text.length, jumpTo };
      }
      queue.mute(false);
      cursor.advance((options.firstLine ?? 1) - cursor.line);
    }
    progress = this.#scan(progress.at, indexAt(window, this.#end));
    this.#step();
    return offsetOf(progress) >= this.#end ? { ...progress, done: true } : progress;
  }

  /** A jump must be a multiple of this many bytes. Refuses a file that has turned out to have no lines. */
  #step(): number {
    const { cursor, plan } = this.#reading;
    return cursor.hasLines ? 2 : recordBytes(plan as FixedPlan);
  }

  /** Reads no more of the lines before `until` than it takes to know the head. */
  #readHead(until: number): Progress {
    const { cursor } = this.#reading;
    for (let at = 0;;) {
      if (this.#isReady() && cursor.hasLines) return this.#passLines(at, until);
      const stop = Math.min(at + HEAD_STEP, until);
      const progress = this.#scan(at, stop);
      if (progress.at < stop || progress.at >= until) return progress;
      at = progress.at;
    }
  }

  #passLines(at: number, until: number): Progress {
    const { lines } = this.#reading.cursor;
    while (at < Math.min(until, lines.stop) && lines.find(at) !== UNFINISHED) at = lines.next;
    return { at };
  }
}

function refuse(key: string, why: string): never {
  const error = new LayoutError(key, why);
  error.message = `Cannot read a byte range because of ${show(key)}: ${why}`;
  throw error;
}

function refuseUnsplittable(plan: Plan): void {
  const needsEarlier = "it can only be checked from the start of the file";
  if (plan.order) refuse("order", needsEarlier);
  if (plan.checkTransition) refuse("checkTransition", needsEarlier);
  if (plan.totals.length > 0) refuse("total", needsEarlier);
  if (plan.sequences.length > 0) refuse("sequence", needsEarlier);
  if (plan.ascending.length > 0) refuse("ascending", needsEarlier);
  if (plan.padding) refuse("padding", needsEarlier);
  if (plan.references.length > 0) refuse(plan.references[0]!.text, needsEarlier);
  if (plan.valueRules.some((rules) => rules.some((rule) => rule.next))) refuse("next", needsEarlier);
  if (plan.eol !== undefined && plan.eol.length > 1 && plan.eol !== "\r\n") {
    refuse("eol", "a line end of several characters cannot be found from the middle of a file");
  }
  if (plan.encoding?.sequences && /[0-9@-~]/.test(plan.eol ?? "")) {
    refuse("eol", "its byte may be part of another character");
  }
  if (plan.format === "csv") {
    const key = plan.continuation ? "continuation" : plan.terminator && "terminator";
    if (key) refuse(key, "a record and a line need not begin together");
    if (!plan.multiline || !(plan.quote || plan.escape)) return;
    refuse("multiline", 'a line may be the middle of a cell; set "multiline": false if no cell holds a line break');
  }
  if (plan.framing === "rdw") refuse("framing", "a record descriptor can only be found from the one before");
  if (plan.lengthFrom) refuse("lengthFrom", "a record can only be found from the one before");
  if (plan.binary && plan.framing !== "fixed") refuse("storage", "a byte of a number may look like a line end");
  if (plan.framing === "fixed") recordBytes(plan);
}

/** The size of every record in a file without line ends. */
function recordBytes(plan: FixedPlan): number {
  if (plan.framing === "auto") {
    refuse("framing", 'the file has no lines, so its records can only be counted under "fixed"');
  }
  if (!isUniform(plan)) refuse("length", "records without line ends must all have the same length");
  if (plan.unit === "byte" || plan.encoding?.kind === "single-byte") return plan.types[0]!.length;
  refuse("unit", 'records without line ends must have the same size in bytes; set "unit": "byte"');
}

/** The index of the first character that begins at or after a byte offset of the input. */
function indexAt(window: Window, offset: number): number {
  const wanted = offset - window.base;
  if (wanted > window.bytes.length) return Infinity;
  let [low, high] = [0, window.text.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (window.byteAt(middle) < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}
